"""A timetable as near as can be to an earlier one: the fewest exams moved, then the fewest students, then the goal."""

from collections.abc import Callable, Collection
from dataclasses import replace

from hallset.timetable.goals import Objective
from hallset.timetable.instance import GONE, Instance, Plan, exams_by_period
from hallset.timetable.rules import check, scoring
from hallset.timetable.rules.seats import unreserved_seats
from hallset.timetable.rules.upheaval import Upheaval
from hallset.timetable.solving.data import office_data
from hallset.timetable.solving.prices import Prices, goal_prices, with_moves
from hallset.timetable.solving.search import Question, Result, Search, failed_check, solve
from hallset.timetable.solving.splitting import in_fewest_rooms
from hallset.timetable.wording import counted

SHARE = 0.3  # of the time: the most for each step but the search of the whole, which leaves as much
AMPLE_PERIODS = 4, 8, 0  # each local repair that fails opens this many periods to each exam for the next
PEER_INTEGERS = 2**31 - 2


def moves_question(instance: Instance, clique: list[int], earlier: Plan, start: Plan | None = None) -> Question:
    """Counts exams and not students, and rooms that are new to an exam: costs that the engine's own searches read."""
    rooms = range(len(instance.rooms))
    room = [[int(bool(had) and r not in had) for r in rooms] for had in earlier.seating] if rooms else []
    move = 1 + sum(instance.rooms_needed(exam) for exam, row in enumerate(room) if any(row))

    def cost(plan: Plan) -> int:
        taken = (unreserved_seats(instance, exam, seats) for exam, seats in enumerate(plan.seating))
        new_rooms = sum(row[r] for row, seats in zip(room, taken, strict=False) for r in seats)
        return move * len(scoring.moves(plan, earlier)) + new_rooms

    prices = with_moves(Prices(room=room), instance, earlier, [move] * len(instance.exams))
    return Question(*office_data(instance, clique, prices, start or earlier), cost, unit=move)


class Replanning:
    def __init__(self, instance: Instance, earlier: Plan, search: Search, tell: Callable[[str], None]) -> None:
        self._strict, self._search, self._tell = instance, search, tell
        self._seconds = search.limit.left()
        # Students do not move merely because fewer rooms would now hold their exam.
        self._instance = replace(instance, split_reasons=dict.fromkeys(range(len(instance.exams)), ""))
        self._upheaval = Upheaval(self._instance, earlier)
        self._earlier = self._upheaval.start
        self._troubled = self._upheaval.troubled(self._instance)

    def unchanged(self) -> Plan | None:
        return None if self._troubled else self._earlier

    def run(self, clique: list[int]) -> Result:
        """The proof, if there is one, is that no timetable moves fewer exams."""
        upheaval, everything = self._upheaval, range(len(self._instance.exams))
        plan, proved = self._repaired(), False
        if plan is None or len(upheaval.moved(plan)) > upheaval.least_moves:
            whole = self._whole(clique, plan)
            if not (whole.plan or plan):
                return whole
            plan, proved = self._nearer(plan, whole.plan), whole.proved and whole.plan is not None
        assert plan is not None
        plan = self._reseated(self._returned(plan))
        if not upheaval.is_least(plan):
            self._tell("sparing as many students as can be")
            plan = self._nearer(plan, self._mend(plan, everything, everything, self._search.limit.left() / 3))
        if self._search.objective is not Objective.NONE and plan.periods != self._earlier.periods:
            self._tell("finding the best periods for the exams that move")
            plan = self._improved(plan)
        placed_anew = [exam for exam in everything if plan.periods[exam] != self._earlier.periods[exam]]
        plan = in_fewest_rooms(self._instance, plan, placed_anew)
        for fault in check.faults(replace(self._instance, staffed=False), plan.periods, plan.seating):
            raise failed_check(self._search.solver, fault)
        return Result(plan, proved or len(upheaval.moved(plan)) <= upheaval.least_moves)

    def _nearer(self, *plans: Plan | None) -> Plan:
        return min(filter(None, plans), key=self._upheaval.of)

    def _repaired(self) -> Plan | None:
        """Most changes are local. So first only the exams in a fault may change, with any that stand in their way."""
        instance, upheaval, search = self._instance, self._upheaval, self._search.within(SHARE * self._seconds)
        plan, free = None, self._troubled | upheaval.blockers(self._troubled, 1)
        for ample in AMPLE_PERIODS:
            plan = self._mend(self._earlier, free, free, search.limit.left())
            if plan or free >= (wider := upheaval.blockers(free, ample)):
                break
            free |= wider
        if instance.rooms and (plan is None or len(upheaval.moved(plan)) > upheaval.least_moves):
            # Others may change rooms, so that an exam whose fault is one of rooms keeps its period.
            barred = {exam for exam in self._troubled if not upheaval.may_stay(exam)}
            barred |= upheaval.troubled(instance.without_rooms())
            everything = range(len(instance.exams))
            other = self._mend(self._earlier, barred | free - self._troubled, everything, SHARE * self._seconds / 2)
            plan = self._nearer(plan, other) if other else plan
        return plan

    def _whole(self, clique: list[int], start: Plan | None) -> Result:
        """It leaves time for the later steps, unless there is no timetable yet."""
        question = moves_question(self._strict, clique, self._earlier, start)
        question = replace(question, lower_bound=self._upheaval.least_moves * question.unit)
        result = self._ask(self._instance, question, self._search.limit.left() - SHARE * self._seconds)
        return result if start or result.plan or result.proved else self._ask(self._instance, question, self._seconds)

    def _ask(self, instance: Instance, question: Question, seconds: float) -> Result:
        def on_cost(cost: int) -> None:
            self._tell(f"best so far: {counted(cost // question.unit, 'exam')} moved")

        return solve(instance, question, self._search.within(seconds), on_cost)

    def _returned(self, plan: Plan) -> Plan:
        """A search that was cut short may have moved exams that can simply go back."""
        earlier, upheaval = self._earlier, self._upheaval
        for exam in upheaval.moved(plan):
            there = (other for other, period in enumerate(plan.periods) if period == earlier.periods[exam])
            if upheaval.may_stay(exam) and not any(upheaval.rivals[exam] >> other & 1 for other in there):
                periods, seating = list(plan.periods), list(plan.seating)
                periods[exam], seating[exam : exam + 1] = earlier.periods[exam], earlier.seating[exam : exam + 1]
                own = {name: exams for name, exams in self._instance.students.items() if exam in exams}
                if not any(GONE in rooms for rooms in seating):
                    if not check.faults(replace(self._instance, students=own), periods, seating):
                        plan = Plan(periods, seating or ())
        return plan

    def _reseated(self, plan: Plan) -> Plan:
        """A search that is busy with periods leaves rooms in disorder. Each period is put back by itself."""
        instance, upheaval, earlier = self._instance, self._upheaval, self._earlier
        crowded, rooms_only = [], replace(instance, students={}, minutes={})
        for period, exams in exams_by_period(instance, plan.periods).items():
            if any(upheaval.displaced(plan, exam) > upheaval.evicted(exam) for exam in exams):
                back = {exam for exam in exams if earlier.periods[exam] == period and GONE not in earlier.seating[exam]}
                seating = [earlier.seating[e] if e in back else rooms for e, rooms in enumerate(plan.seating)]
                if check.faults(rooms_only, plan.periods, seating):
                    crowded.append(exams)
                else:
                    plan = Plan(plan.periods, seating)
        for done, exams in enumerate(crowded):
            seconds = self._search.limit.left() / (len(crowded) - done + 1)
            plan = self._reseated_among(plan, exams, seconds)
        return plan

    def _reseated_among(self, plan: Plan, exams: list[int], seconds: float) -> Plan:
        """The exams of one period are a re-planning of their own, and a small one."""
        earlier = replace(self._earlier, places=self._upheaval.places).with_exams(exams)
        alone = Replanning(self._strict.with_students([]).with_exams(exams), earlier, self._search, lambda _: None)
        found = alone._mend(plan.with_exams(exams), (), range(len(exams)), seconds)
        rooms = dict(zip(exams, found.seating, strict=True)) if found else {}
        other = Plan(plan.periods, [rooms.get(exam, had) for exam, had in enumerate(plan.seating)])
        if self._instance.staffed and any(check.staff_faults(self._instance, other)):
            return plan
        return self._nearer(plan, other)

    def _improved(self, plan: Plan) -> Plan:
        """Only the exams that moved may move again, or else those that they made way for."""
        instance, earlier = self._instance, self._earlier
        moved = {exam for exam, period in enumerate(plan.periods) if period != earlier.periods[exam]}
        free = moved | {
            e for rule in instance.rules if {rule.exam, rule.other} & moved for e in (rule.exam, rule.other)
        }
        free |= {
            other
            for exam in moved
            for other, period in enumerate(earlier.periods)
            if period == earlier.periods[exam] and self._upheaval.rivals[exam] >> other & 1
        }
        objective = self._search.objective
        better = self._mend(plan, free, free, SHARE * self._seconds, objective) or plan
        return min(
            plan, better, key=lambda p: (self._upheaval.of(p), check.cost(instance, p.periods, objective, p.seating))
        )

    def _mend(
        self,
        start: Plan,
        free: Collection[int],
        unseated: Collection[int],
        seconds: float,
        objective: Objective = Objective.NONE,
    ) -> Plan | None:
        """The nearest plan in which only `free` exams leave their periods in `start`, and `unseated` their seats."""
        if self._search.limit.is_reached():
            return None
        instance, upheaval = self._instance, self._upheaval
        part = self._part(start, set(free), unseated)

        def goal(plan: Plan) -> int:
            return check.cost(part, plan.periods, objective, plan.seating)

        student = goal(start) + 1 if objective is not Objective.NONE else 1  # no gain is worth one more
        move = student * (1 + sum(instance.sizes[exam] for exam in {*free, *unseated}))
        if self._search.solver != "hallset" and move * (len(free) + 1) > PEER_INTEGERS:
            return None
        prices = goal_prices(instance, objective)
        costs = [(move + student * size) * (exam in free) for exam, size in enumerate(instance.sizes)]
        held = [
            [exam, self._earlier.periods[exam], room, seats]
            for exam in (unseated if upheaval.held else ())
            for room, seats in upheaval.held[exam].items()
        ]
        prices = replace(with_moves(prices, instance, self._earlier, costs), held=held, held_weight=student)
        settled_rooms = sum(  # which the model leaves out of the goal
            prices.room[exam][room]
            for exam, rooms in part.settled.items()
            for room in (unreserved_seats(instance, exam, rooms) if prices.room else ())
        )

        def cost(plan: Plan) -> int:
            displaced = sum(upheaval.displaced(plan, exam) for exam in unseated)
            changes = sum(costs[exam] for exam in upheaval.moved(plan)) + student * displaced
            return changes + goal(plan) - settled_rooms

        question = Question(*office_data(part, [], prices, start), cost, unit=move)
        return self._ask(part, question, seconds).plan

    def _part(self, start: Plan, free: Collection[int], unseated: Collection[int]) -> Instance:
        instance = self._instance
        pins = {exam: frozenset([period]) for exam, period in enumerate(start.periods) if exam not in free}
        settled = {exam: rooms for exam, rooms in enumerate(start.seating) if exam not in unseated}
        splits = dict(instance.splits)
        for exam, rooms in self._upheaval.kept_splits.items():
            if start.periods[exam] == self._earlier.periods[exam] and self._upheaval.may_stay(exam):
                splits[exam] = rooms
        # A student whose exams all stay adds neither a rule nor a choice.
        students = {name: exams for name, exams in instance.students.items() if not exams.isdisjoint(free)}
        return replace(
            instance, students=students, windows={**instance.windows, **pins}, settled=settled, splits=splits
        )
