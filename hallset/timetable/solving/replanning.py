"""A timetable as near as can be to an earlier one: first the fewest moves, and then the best place for what moves."""

import time
from collections.abc import Callable
from dataclasses import replace

from hallset.timetable.goals import Objective
from hallset.timetable.instance import GONE, Instance, Plan
from hallset.timetable.rules import check, scoring
from hallset.timetable.rules.conflicts import conflict_graph
from hallset.timetable.solving.data import OFFICE_MODEL, REPAIR_MODEL, as_office_dzn, as_repair_dzn
from hallset.timetable.solving.prices import Prices, goal_prices, with_moves
from hallset.timetable.solving.reseating import reseated
from hallset.timetable.solving.search import Question, Result, Search, solve
from hallset.timetable.solving.splitting import in_fewest_rooms
from hallset.timetable.wording import counted

SHARE = 0.25  # of the time: the most for each local repair, and for the steps after the search of the whole
PEER_INTEGERS = 2**31 - 2


def moves_question(instance: Instance, clique: list[int], earlier: Plan, start: Plan | None = None) -> Question:
    data = as_office_dzn(instance, clique, with_moves(Prices(), instance, earlier, 1), start or earlier)
    return Question(OFFICE_MODEL, data, lambda plan: _upheaval(instance, plan, earlier))


def replan(instance: Instance, clique: list[int], earlier: Plan, search: Search, tell: Callable[[str], None]) -> Result:
    """The proof, if there is one, is that no timetable moves fewer exams."""
    return _Replanning(instance, clique, earlier, search, tell).run()


class _Replanning:
    def __init__(
        self, instance: Instance, clique: list[int], earlier: Plan, search: Search, tell: Callable[[str], None]
    ) -> None:
        self._instance, self._clique, self._earlier, self._search, self._tell = instance, clique, earlier, search, tell
        self._seconds = search.limit.deadline - time.monotonic()
        self._graph = conflict_graph(instance)
        self._move = _move_cost(instance, earlier)
        self._least_moves = self._unavoidable_moves()

    def run(self) -> Result:
        instance, earlier, search = self._instance, self._earlier, self._search
        troubled = _troubled(instance, earlier)
        if not troubled:
            return Result(earlier, proved=True)
        plan, proved = self._repaired(troubled), False
        if plan is None or self._could_be_nearer(plan):
            whole = self._whole(plan)
            found = [other for other in (whole.plan, plan) if other]
            if not found:
                return whole
            plan, proved = min(found, key=self._cost), whole.proved and whole.plan is not None
            if not proved and scoring.moves(plan, earlier)[1]:
                plan = self._reseated(plan)
        if search.objective is not Objective.NONE and plan.periods != earlier.periods:
            self._tell("finding the best periods for the exams that move")
            plan = self._improved(plan)
        return Result(plan, proved or len(scoring.moves(plan, earlier)[0]) == self._least_moves)

    def _cost(self, plan: Plan) -> int:
        return _upheaval(self._instance, plan, self._earlier)

    def _left(self) -> float:
        return self._search.limit.deadline - time.monotonic()

    def _whole(self, start: Plan | None) -> Result:
        """It leaves time for the later steps, unless there is no timetable yet."""
        question = moves_question(self._instance, self._clique, self._earlier, start)
        result = self._ask(question, self._left() - SHARE * self._seconds)
        return result if start or result.plan or result.proved else self._ask(question, self._left())

    def _reseated(self, plan: Plan) -> Plan:
        other = in_fewest_rooms(self._instance, reseated(self._instance, plan, self._earlier))
        return plan if check.faults(self._instance, other.periods, other.seating) else min(plan, other, key=self._cost)

    def _mend(self, start: Plan, free: set[int], keep_rooms: set[int], seconds: float) -> Plan | None:
        data = self._part(start, free, keep_rooms, with_moves(Prices(), self._instance, self._earlier, 1))
        return self._ask(Question(REPAIR_MODEL, data, self._cost), seconds).plan

    def _ask(self, question: Question, seconds: float) -> Result:
        def on_cost(cost: int) -> None:
            self._tell(f"best so far: {counted(cost // self._move, 'exam')} moved")

        search = replace(self._search, limit=self._search.limit.within(seconds))
        return solve(self._instance, replace(question, lower_bound=self._least_moves * self._move), search, on_cost)

    def _unavoidable_moves(self) -> int:
        """Each exam that may not stay, and one of each of some separate pairs that may not stay together."""
        moves = 0
        unpaired: dict[int, int] = {}
        for exam, period in enumerate(self._earlier.periods):
            rivals = self._graph[exam] & unpaired.get(period, 0)
            if period and period not in self._instance.available(exam):
                moves += 1
            elif period:
                moves += bool(rivals)
                unpaired[period] = unpaired.get(period, 0) ^ (rivals & -rivals or 1 << exam)
        return moves

    def _could_be_nearer(self, plan: Plan) -> bool:
        moved, rehoused = scoring.moves(plan, self._earlier)
        return len(moved) > self._least_moves or bool(rehoused)

    def _repaired(self, troubled: set[int]) -> Plan | None:
        """Most changes are local. So first only the exams in a fault may change, and then the others' rooms too."""
        instance, earlier = self._instance, self._earlier
        exams = set(range(len(instance.exams)))
        attempts = [(troubled, exams - troubled)] if troubled != exams else []
        if instance.rooms:
            attempts.append((_troubled(instance.without_rooms(), Plan(earlier.periods)), set()))
        for free, keep_rooms in attempts:
            if plan := self._mend(earlier, free, keep_rooms, SHARE * self._seconds):
                return plan
        return None

    def _part(self, start: Plan, free: set[int], keep_rooms: set[int], prices: Prices) -> str:
        """The data in which only the `free` exams may leave their periods."""
        instance = self._instance
        pins = {exam: frozenset([period]) for exam, period in enumerate(start.periods) if exam not in free}
        pinned = replace(instance, windows={**instance.windows, **pins})
        return as_repair_dzn(pinned, self._clique, prices, start, keep_rooms)

    def _improved(self, plan: Plan) -> Plan:
        """Only the exams that moved may move again, or else those that they made way for."""
        instance, earlier, search = self._instance, self._earlier, self._search

        def goal(plan: Plan) -> int:
            return check.cost(instance, plan.periods, search.objective, plan.seating)

        def cost(plan: Plan) -> int:
            return weight * self._cost(plan) + goal(plan)

        weight = goal(plan) + 1  # so that no gain is worth one more change
        if search.solver != "hallset" and weight * self._move * len(instance.exams) > PEER_INTEGERS:
            return plan
        moved = {exam for exam, period in enumerate(plan.periods) if period != earlier.periods[exam]}
        free = moved | {
            e for rule in instance.rules if {rule.exam, rule.other} & moved for e in (rule.exam, rule.other)
        }
        free |= {
            other
            for exam in moved
            for other, period in enumerate(earlier.periods)
            if period == earlier.periods[exam] and self._graph[exam] >> other & 1
        }
        prices = with_moves(goal_prices(instance, search.objective), instance, earlier, weight)
        data = self._part(plan, free, set(range(len(instance.exams))) - free, prices)
        search = replace(search, limit=search.limit.within(SHARE * self._seconds))
        better = solve(instance, Question(REPAIR_MODEL, data, cost), search, lambda _: None).plan
        return min(plan, better or plan, key=cost)


def _troubled(instance: Instance, earlier: Plan) -> set[int]:
    """The exams that have no place now, or a part in some fault."""
    placed = [
        exam
        for exam, period in enumerate(earlier.periods)
        if 0 < period <= instance.periods and not (earlier.seating and GONE in earlier.seating[exam])
    ]
    part = Plan([earlier.periods[e] for e in placed], [earlier.seating[e] for e in placed if earlier.seating])
    faulty = {placed[exam] for exams, _ in check.breaches(instance.with_exams(placed), part) for exam in exams}
    return faulty | set(range(len(instance.exams))).difference(placed)


def _move_cost(instance: Instance, earlier: Plan) -> int:
    """More than all changes of room together."""
    rooms = set(range(len(instance.rooms)))
    return 1 + sum(
        instance.splits.get(exam, 1) for exam, had in enumerate(earlier.seating) if had and rooms - had.keys()
    )


def _upheaval(instance: Instance, plan: Plan, earlier: Plan) -> int:
    moved = sum(had not in (0, has) for had, has in zip(earlier.periods, plan.periods, strict=True))
    new_rooms = sum(
        len(has.keys() - had.keys()) for had, has in zip(earlier.seating, plan.seating, strict=False) if had
    )
    return moved * _move_cost(instance, earlier) + new_rooms
