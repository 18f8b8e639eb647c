"""Reads a model's resources, and the time lags that reach their tasks, for list scheduling."""

from typing import Final

from propagator.search.base import Search
from propagator.search.local.list_scheduling.project import Lag, Resource
from propagator.search.local.list_scheduling.search import ListSearch
from translator.lowering.context import Context
from translator.model import global_records
from translator.model.records import AT_MOST, Extremum, Record, compare
from translator.model.sums import as_row, excess
from translator.searches.workspace import Workspace

MAX_NUMBER: Final = 1 << 40  # so that all the durations and lags can be added up
MAX_ROOM: Final = 2000000  # tasks times resources
MAX_LAG_TERMS: Final = 4


def scheduling(space: Workspace) -> Search | None:
    """A timetable is better left to annealing."""
    model = space.facts().model
    records = [each for each in model.constraints if isinstance(each, global_records.Resource) and each.is_plain()]
    if not records or space.is_colouring or space.built.get("annealing") is not None:
        return None
    context, views = space.second().context, space.second().context.views
    resources = [
        Resource(views(r.starts), views(r.durations), views(r.demands), context.view(r.capacity)) for r in records
    ]
    starts = {view for resource in resources for view in resource.starts}
    durations = {view for resource in resources for view in resource.durations}
    amounts = {view for resource in resources for view in [*resource.demands, resource.capacity]}
    if len(starts) * len(resources) > MAX_ROOM or not _are_small(context, starts | durations | amounts):
        return None
    lags = [lag for record in model.constraints for lag in _lags(context, record, durations)]
    return ListSearch(space.second().tree, resources, _reaching(lags, starts))


def _are_small(context: Context, views: set[int]) -> bool:
    return all(-MAX_NUMBER <= context.low(view) and context.high(view) <= MAX_NUMBER for view in views)


def _lags(context: Context, record: Record, durations: set[int]) -> list[Lag]:
    context.engine.spend(16)
    if isinstance(record, Extremum) and record.sign > 0 and record.is_plain():
        return [
            lag for term in record.terms for lag in _lags(context, compare(term, AT_MOST, record.result), durations)
        ]
    row = as_row(record)
    if row is None:
        return []
    total = excess(row)
    if len(total.weights) > MAX_LAG_TERMS or any(context.item(term) < 0 for term in total.weights):
        return []
    weights = {int(context.item(term)): weight for term, weight in total.weights.items()}
    times = sorted([(weight, view) for view, weight in weights.items() if view not in durations])
    if [weight for weight, _ in times] != [-1, 1] or not _are_small(context, set(weights)):
        return []
    weights = {view: weight for view, weight in weights.items() if view in durations}
    is_small = abs(total.constant) + sum([abs(w) * context.high(view) for view, w in weights.items()]) <= MAX_NUMBER
    return [Lag(times[1][1], times[0][1], total.constant, weights, row.is_equation())] if is_small else []


def _reaching(lags: list[Lag], starts: set[int]) -> list[Lag]:
    """Those that are linked to a start, the nearest first."""
    touching: dict[int, list[Lag]] = {}
    for lag in lags:
        touching.setdefault(lag.before, []).append(lag)
        touching.setdefault(lag.after, []).append(lag)
    found: dict[Lag, None] = {}
    views = sorted(starts)
    for view in views:  # which grows
        for lag in touching.pop(view, []):
            found[lag] = None
            views += [lag.before, lag.after]
    return list(found)
