"""Reads a model's resources, and the time lags that reach their tasks, for list scheduling."""

from typing import Final

from propagator.search.base import Search
from propagator.search.local.listing.project import Lag, Resource
from propagator.search.local.listing.search import ListSearch
from propagator.search.tree import Tree
from translator.lowering.context import Context, entries
from translator.model import Constraint, Model
from translator.presolve.energy import RESOURCES
from translator.presolve.rows import row_of

MAX_NUMBER: Final = 1 << 40  # so that all the durations and lags can be added up
MAX_ROOM: Final = 2000000  # tasks times resources
MAX_LAG_TERMS: Final = 4


def list_searches(model: Model, context: Context, tree: Tree) -> list[Search]:
    resources = [_resource(context, constraint) for constraint in model.constraints if constraint.name in RESOURCES]
    starts = {view for resource in resources for view in resource.starts}
    durations = {view for resource in resources for view in resource.durations}
    amounts = {view for resource in resources for view in [*resource.demands, resource.capacity]}
    if (
        not resources
        or len(starts) * len(resources) > MAX_ROOM
        or not _are_small(context, starts | durations | amounts)
    ):
        return []
    lags = [lag for constraint in model.constraints for lag in _lags(context, constraint, durations)]
    return [ListSearch(tree, resources, _reaching(lags, starts))]


def _resource(context: Context, constraint: Constraint) -> Resource:
    args = constraint.args
    starts = context.views(args[0])
    demands: object = args[2] if len(args) > 2 else [1] * len(starts)
    return Resource(
        starts, context.views(args[1]), context.views(demands), context.view(args[3] if len(args) > 2 else 1)
    )


def _are_small(context: Context, views: set[int]) -> bool:
    return all(-MAX_NUMBER <= context.low(view) and context.high(view) <= MAX_NUMBER for view in views)


def _lags(context: Context, constraint: Constraint, durations: set[int]) -> list[Lag]:
    context.engine.spend(16)
    name, args = constraint.name, constraint.args
    if name == "array_int_maximum" or name == "int_max":
        top, below = (args[2], args[:2]) if name == "int_max" else (args[0], entries(args[1]))
        orders = [Constraint("int_le", [entry, top], "", 0) for entry in below]
        return [lag for order in orders for lag in _lags(context, order, durations)]
    row = row_of(constraint)
    if row is None or len(row.weights) > MAX_LAG_TERMS or any(context.item(term) < 0 for term in row.weights):
        return []
    weights = {int(context.item(term)): weight for term, weight in row.weights.items()}
    times = sorted([(weight, view) for view, weight in weights.items() if view not in durations])
    if [weight for weight, _ in times] != [-1, 1] or not _are_small(context, set(weights)):
        return []
    weights = {view: weight for view, weight in weights.items() if view in durations}
    is_small = abs(row.limit) + sum([abs(w) * context.high(view) for view, w in weights.items()]) <= MAX_NUMBER
    return [Lag(times[1][1], times[0][1], -row.limit, weights, row.is_equation)] if is_small else []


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
