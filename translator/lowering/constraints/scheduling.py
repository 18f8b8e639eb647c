"""Cumulative, by time-tabling and energy, and disjunctive, by an order literal for each pair and edge finding."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.cumulative import Cumulative
from propagator.constraints.edge_finding import EdgeFinding
from propagator.constraints.energy import Energy
from propagator.exact import INFINITY
from propagator.literals import ALWAYS, NARROW
from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, confine, difference, post_at_most
from translator.model.global_records import SHARED, STRICT, Resource
from translator.model.variables import Term

MAX_WEIGHED: Final = 200  # tasks whose energy is checked
MAX_ORDERED: Final = 400  # tasks; beyond it, time-tabling stands in for the pairs


def resource(context: Context, record: Resource) -> None:
    starts, capacity = context.views(record.starts), _amounts(context, [record.capacity])[0]
    durations, demands = _amounts(context, record.durations), _amounts(context, record.demands)
    if context.is_refuted():
        return
    if record.kind == SHARED:
        _post_cumulative(context, starts, durations, demands, capacity)
    else:
        _post_disjunctive(context, starts, durations, record.kind == STRICT)


def _amounts(context: Context, terms: list[Term]) -> list[int]:
    return [confine(context, view, [0, INFINITY]) for view in context.views(terms)]


def _fits_machine_words(context: Context, starts: list[int], amounts: list[int]) -> bool:
    return all(context.is_narrow(view) for view in starts) and sum(context.high(view) for view in amounts) <= NARROW


def _narrow_tasks(context: Context, starts: list[int], amounts: list[list[int]]) -> list[int]:
    """Reasoning on these alone is sound, so a task with no horizon need not switch it off for the others."""
    return [
        task
        for task in range(len(starts))
        if _fits_machine_words(context, [starts[task]], [views[task] for views in amounts])
    ]


def _some(views: list[int], tasks: list[int]) -> list[int]:
    return [views[task] for task in tasks]


def _post_cumulative(
    context: Context, starts: list[int], durations: list[int], demands: list[int], capacity: int
) -> None:
    for duration, demand in zip(durations, demands, strict=True):
        post_at_most(difference(context, demand, capacity), 1, 0, context.at_least(duration, 1))
    if not _fits_machine_words(context, starts, [*durations, *demands, capacity]):
        _post_by_tasks(context, starts, durations, demands, capacity)
        tasks = _narrow_tasks(context, starts, [durations, demands])
        starts, durations, demands = _some(starts, tasks), _some(durations, tasks), _some(demands, tasks)
        if not tasks or not _fits_machine_words(context, starts, [*durations, *demands, capacity]):
            return
    Cumulative(vec[i64](starts), vec[i64](durations), vec[i64](demands), capacity).post(context.engine)
    if 2 < len(starts) <= MAX_WEIGHED:
        reach = max([max(-context.low(view), context.high(view)) for view in starts])
        reach += max([context.high(view) for view in durations])
        if 4 * (reach + 1) * sum([context.high(view) for view in [*demands, capacity]]) <= NARROW:
            Energy(vec[i64](starts), vec[i64](durations), vec[i64](demands), capacity).post(context.engine)


def _post_by_tasks(
    context: Context, starts: list[int], durations: list[int], demands: list[int], capacity: int
) -> None:
    """For numbers of any size: the use at each task's start is within the capacity."""
    for start in starts:
        use = LinearExpression(context, 0).add_view(-1, capacity)
        for other, duration, demand in zip(starts, durations, demands, strict=True):
            later, over, running = context.new_literal(), context.new_literal(), context.new_literal()
            share = context.new_view(0, context.high(demand))
            context.clause([later, over, running])
            post_at_most(difference(context, start, other), 1, -1, later)
            _post_before(context, other, duration, start, over)
            post_at_most(difference(context, demand, share), 1, 0, running)
            use.add_view(1, share)
        post_at_most(use, 1, 0, ALWAYS)


def _post_before(context: Context, start: int, duration: int, other: int, condition: i64) -> None:
    post_at_most(difference(context, start, other).add_view(1, duration), 1, 0, condition)


def _post_disjunctive(context: Context, starts: list[int], durations: list[int], is_strict: bool) -> None:
    is_narrow = _fits_machine_words(context, starts, durations)
    is_tabled = is_narrow and len(starts) > MAX_ORDERED
    if is_tabled:
        one = context.constant(1)
        Cumulative(vec[i64](starts), vec[i64](durations), vec[i64]([one] * len(starts)), one).post(context.engine)
    tasks = _narrow_tasks(context, starts, [durations])
    if len(tasks) > 2 and _fits_machine_words(context, [], _some(durations, tasks)):
        for side in range(2):
            EdgeFinding(vec[i64](_some(starts, tasks)), vec[i64](_some(durations, tasks)), side).post(context.engine)
    instants = [int(context.at_most(duration, 0)) for duration in durations]
    for task in range(len(starts)):
        context.engine.spend(8 * task)
        for other in range(task):
            may_be_instant = context.low(durations[task]) == 0 or context.low(durations[other]) == 0
            if is_tabled and not (is_strict and may_be_instant):
                continue
            before = context.new_literal()
            after = before ^ 1
            if may_be_instant and not is_strict:
                after = context.new_literal()
                context.clause([before, after, instants[task], instants[other]])
            _post_before(context, starts[task], durations[task], starts[other], before)
            _post_before(context, starts[other], durations[other], starts[task], after)
