"""A timetable as near as can be to an earlier one: first the fewest moves, and then the best place for what moves."""

import time
from collections.abc import Callable
from dataclasses import replace

from hallset.timetable import check
from hallset.timetable.conflicts import conflict_graph
from hallset.timetable.data import OFFICE_MODEL, as_office_dzn
from hallset.timetable.goals import Objective
from hallset.timetable.instance import GONE, Instance, Plan
from hallset.timetable.prices import Prices, goal_prices, with_moves
from hallset.timetable.search import Question, Result, Search, solve
from hallset.timetable.wording import counted

SHARE_FOR_MOVES = 0.75  # of the time
PEER_INTEGERS = 2**31 - 2


def moves_question(instance: Instance, clique: list[int], earlier: Plan) -> Question:
    data = as_office_dzn(instance, clique, with_moves(Prices(), instance, earlier, 1), earlier)
    return Question(OFFICE_MODEL, data, lambda plan: _upheaval(instance, plan, earlier))


def replan(instance: Instance, clique: list[int], earlier: Plan, search: Search, tell: Callable[[str], None]) -> Result:
    """The proof, if there is one, is that no timetable moves fewer exams."""
    if not any(GONE in rooms for rooms in earlier.seating) and not check.faults(
        instance, earlier.periods, earlier.seating
    ):
        return Result(earlier, proved=True)
    move = _move_cost(instance, earlier)
    seconds = search.limit.deadline - time.monotonic()
    hurried = search if search.objective is Objective.NONE else _within(search, SHARE_FOR_MOVES * seconds)
    question = moves_question(instance, clique, earlier)

    def on_cost(cost: int) -> None:
        tell(f"best so far: {counted(cost // move, 'exam')} moved")

    result = solve(instance, question, hurried, on_cost)
    if result.plan is None:
        return result if result.proved else solve(instance, question, search, on_cost)
    if search.objective is Objective.NONE or result.plan.periods == earlier.periods:
        return result
    tell("finding the best periods for the exams that move")
    rest = _within(search, (1 - SHARE_FOR_MOVES) * seconds)
    return replace(result, plan=_improved(instance, clique, earlier, result.plan, rest))


def _within(search: Search, seconds: float) -> Search:
    return replace(search, limit=search.limit.within(seconds))


def _improved(instance: Instance, clique: list[int], earlier: Plan, plan: Plan, search: Search) -> Plan:
    """Only the exams that moved may move again, or else those that they made way for."""

    def goal(plan: Plan) -> int:
        return check.cost(instance, plan.periods, search.objective, plan.seating)

    def cost(plan: Plan) -> int:
        return weight * _upheaval(instance, plan, earlier) + goal(plan)

    weight = goal(plan) + 1  # so that no gain is worth one more change
    if search.solver != "hallset" and weight * _move_cost(instance, earlier) * len(instance.exams) > PEER_INTEGERS:
        return plan
    graph = conflict_graph(instance)
    moved = {exam for exam, period in enumerate(plan.periods) if period != earlier.periods[exam]}
    free = moved | {rule.exam for rule in instance.rules if rule.other in moved}
    free |= {rule.other for rule in instance.rules if rule.exam in moved}
    free |= {
        other
        for exam in moved
        for other, period in enumerate(earlier.periods)
        if period == earlier.periods[exam] and graph[exam] >> other & 1
    }
    pins = {exam: frozenset([period]) for exam, period in enumerate(plan.periods) if exam not in free}
    prices = with_moves(goal_prices(instance, search.objective), instance, earlier, weight)
    data = as_office_dzn(replace(instance, windows={**instance.windows, **pins}), clique, prices, plan)
    better = solve(instance, Question(OFFICE_MODEL, data, cost), search, lambda _: None).plan
    return min(plan, better or plan, key=cost)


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
