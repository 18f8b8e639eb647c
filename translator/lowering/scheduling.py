"""Cumulative, by time-tabling, and disjunctive, by an order literal for each pair with edge finding on top."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.cumulative import Cumulative
from propagator.constraints.edge_finding import EdgeFinding
from propagator.literals import ALWAYS, NARROW
from translator.errors import FlatZincError
from translator.lowering.builder import Builder
from translator.lowering.sums import Sum, difference, post_at_most

MAX_ORDERED: Final = 400  # tasks; beyond it, time-tabling stands in for the pairs


def _amounts(builder: Builder, argument: object, count: int, what: str) -> list[int]:
    views = builder.views(argument)
    if len(views) != count:
        raise FlatZincError(builder.line, f"{len(views)} {what} are given for {count} tasks")
    for view in views:
        builder.raise_bound(view, 0)
    return views


def _fits_machine_words(builder: Builder, starts: list[int], amounts: list[int]) -> bool:
    return all(builder.is_narrow(view) for view in starts) and sum(builder.high(view) for view in amounts) <= NARROW


def cumulative(builder: Builder, args: list[object]) -> None:
    starts, capacity = builder.views(args[0]), builder.view(args[3])
    durations = _amounts(builder, args[1], len(starts), "durations")
    demands = _amounts(builder, args[2], len(starts), "demands")
    builder.raise_bound(capacity, 0)
    if builder.engine.infeasible:
        return
    for duration, demand in zip(durations, demands, strict=True):
        post_at_most(difference(builder, demand, capacity), 1, 0, builder.at_least(duration, 1))
    if not _fits_machine_words(builder, starts, [*durations, *demands, capacity]):
        _post_by_tasks(builder, starts, durations, demands, capacity)
        return
    Cumulative(vec[i64](starts), vec[i64](durations), vec[i64](demands), capacity).post(builder.engine)
    if all(builder.low(duration) == 1 for duration in durations):
        sizes = {start: builder.low(demand) for start, demand in zip(starts, demands, strict=True)}
        builder.period_limits.append((sizes, builder.high(capacity)))


def _post_by_tasks(
    builder: Builder, starts: list[int], durations: list[int], demands: list[int], capacity: int
) -> None:
    """For numbers of any size: the use at each task's start is within the capacity."""
    for start in starts:
        use = Sum(builder, 0).add_view(-1, capacity)
        for other, duration, demand in zip(starts, durations, demands, strict=True):
            later, over, running = builder.new_literal(), builder.new_literal(), builder.new_literal()
            share = builder.new_view(0, builder.high(demand))
            builder.clause([later, over, running])
            post_at_most(difference(builder, start, other), 1, -1, later)
            _post_before(builder, other, duration, start, over)
            post_at_most(difference(builder, demand, share), 1, 0, running)
            use.add_view(1, share)
        post_at_most(use, 1, 0, ALWAYS)


def _post_before(builder: Builder, start: int, duration: int, other: int, condition: i64) -> None:
    post_at_most(difference(builder, start, other).add_view(1, duration), 1, 0, condition)


def _post_disjunctive(builder: Builder, args: list[object], is_strict: bool) -> None:
    starts = builder.views(args[0])
    durations = _amounts(builder, args[1], len(starts), "durations")
    if builder.engine.infeasible:
        return
    is_narrow = _fits_machine_words(builder, starts, durations)
    is_tabled = is_narrow and len(starts) > MAX_ORDERED
    if is_tabled:
        one = builder.constant(1)
        Cumulative(vec[i64](starts), vec[i64](durations), vec[i64]([one] * len(starts)), one).post(builder.engine)
    if is_narrow and len(starts) > 2:
        for side in range(2):
            EdgeFinding(vec[i64](starts), vec[i64](durations), side).post(builder.engine)
    instants = [int(builder.at_most(duration, 0)) for duration in durations]
    for task in range(len(starts)):
        builder.engine.spend(8 * task)
        for other in range(task):
            may_be_instant = builder.low(durations[task]) == 0 or builder.low(durations[other]) == 0
            if is_tabled and not (is_strict and may_be_instant):
                continue
            before = builder.new_literal()
            after = before ^ 1
            if may_be_instant and not is_strict:
                after = builder.new_literal()
                builder.clause([before, after, instants[task], instants[other]])
            _post_before(builder, starts[task], durations[task], starts[other], before)
            _post_before(builder, starts[other], durations[other], starts[task], after)


def disjunctive(builder: Builder, args: list[object]) -> None:
    _post_disjunctive(builder, args, False)


def disjunctive_strict(builder: Builder, args: list[object]) -> None:
    _post_disjunctive(builder, args, True)
