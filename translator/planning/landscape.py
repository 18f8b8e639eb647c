"""What the Kempe chains should know of a model that minimises a distance cost."""

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.distance_cost import DistanceCost
from propagator.search.local.chains import MAX_VARIABLES, MAX_WEIGHT, Landscape
from translator.lowering.constraints.costs import merged_pairs, tabled_cost
from translator.lowering.context import Context, entries, integers
from translator.model import Model
from translator.presolve.distances import find_distances


def _hidden_cost(context: Context, model: Model) -> DistanceCost | None:
    distances = find_distances(model, context.engine)
    if distances is None:
        return None
    variables = list(dict.fromkeys([variable for first, second, _ in distances.pairs for variable in (first, second)]))
    place = {variable: index for index, variable in enumerate(variables)}
    pairs = {place[first] * len(place) + place[second]: weight for first, second, weight in distances.pairs}
    return tabled_cost(context, context.views(variables), pairs, distances.penalty, context.view(model.objective))


def _stated_cost(context: Context, args: list[object]) -> DistanceCost | None:
    views, penalty = context.views(args[0]), integers(args[4])
    pairs = merged_pairs(context, len(views), integers(args[1]), integers(args[2]), integers(args[3]))
    return tabled_cost(context, views, pairs, penalty, context.view(args[5])) if penalty else None


def find_landscape(context: Context, model: Model) -> Landscape | None:
    stated = [constraint.args for constraint in model.constraints if constraint.name == "hallset_distance_cost"]
    if stated:
        cost = _stated_cost(context, max(stated, key=lambda args: len(entries(args[0]))))
    else:
        cost = _hidden_cost(context, model)
    if cost is None or len(cost.views) > MAX_VARIABLES:
        return None
    if any(number > MAX_WEIGHT for partners in cost.table.partners for number in partners):
        return None
    place = {int(cost.views[index]): index for index in range(len(cost.views))}
    differs = {view: set(context.network.differs.get(view, set())) for view in place}
    for group in context.network.groups + context.network.annotated_groups:
        inside = [view for view in group if view in place]
        for view in inside:
            context.engine.spend(len(inside))
            differs[view].update(inside)
    lists = [[place[other] for other in differs[view] if other in place and other != view] for view in cost.views]
    landscape = Landscape(cost, vec[vec[i64]]([vec[i64](others) for others in lists]))
    for constraint in model.constraints:
        args = constraint.args
        if constraint.name == "hallset_cumulative" and all(context.low(view) == 1 for view in context.views(args[1])):
            sizes = dict(zip(context.views(args[0]), context.views(args[2]), strict=True))
            taken = [context.low(sizes[view]) if view in sizes else 0 for view in cost.views]
            landscape.sizes = append(landscape.sizes, vec[i64](taken))
            landscape.capacities = append(landscape.capacities, context.high(context.view(args[3])))
    return landscape
