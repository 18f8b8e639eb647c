"""What neighbourhood search should know of a model that minimises a distance cost."""

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.distance_cost import DistanceCost
from propagator.search.chains import MAX_VARIABLES, MAX_WEIGHT
from propagator.search.plan import Landscape
from translator.lowering.builder import Builder
from translator.lowering.costs import tabled_cost
from translator.lowering.hidden_distances import find_distances
from translator.model import Model


def _hidden_cost(builder: Builder, model: Model) -> DistanceCost | None:
    distances = find_distances(model, builder.engine)
    if distances is None:
        return None
    variables = list(dict.fromkeys([variable for first, second, _ in distances.pairs for variable in (first, second)]))
    place = {variable: index for index, variable in enumerate(variables)}
    pairs = {place[first] * len(place) + place[second]: weight for first, second, weight in distances.pairs}
    return tabled_cost(builder, builder.views(variables), pairs, distances.penalty, builder.view(model.objective))


def find_landscape(builder: Builder, model: Model) -> Landscape | None:
    stated = builder.distance_costs
    cost = max(stated, key=lambda candidate: len(candidate.views)) if stated else _hidden_cost(builder, model)
    if cost is None or len(cost.views) > MAX_VARIABLES:
        return None
    if any(number > MAX_WEIGHT for partners in cost.table.partners for number in partners):
        return None
    place = {int(cost.views[index]): index for index in range(len(cost.views))}
    rivals = {view: set(builder.rivals.get(view, set())) for view in place}
    for group in builder.groups + builder.annotated_groups:
        inside = [view for view in group if view in place]
        for view in inside:
            builder.engine.spend(len(inside))
            rivals[view].update(inside)
    lists = [[place[other] for other in rivals[view] if other in place and other != view] for view in cost.views]
    landscape = Landscape(cost, vec[vec[i64]]([vec[i64](others) for others in lists]))
    for sizes, capacity in builder.period_limits:
        landscape.sizes = append(landscape.sizes, vec[i64]([sizes.get(view, 0) for view in cost.views]))
        landscape.capacities = append(landscape.capacities, capacity)
    return landscape
