"""The distance cost, and what neighbourhood search should know of the rules on its variables."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.distance_cost import CostTable, DistanceCost
from propagator.literals import ALWAYS, NARROW, NEVER
from propagator.search.chains import MAX_VARIABLES, MAX_WEIGHT
from propagator.search.plan import Landscape
from translator.errors import FlatZincError
from translator.lowering.arithmetic import post_absolute
from translator.lowering.builder import Builder, integers
from translator.lowering.sums import Sum, difference, post_zero

MAX_TABLE: Final = 2000000


def distance_cost(builder: Builder, args: list[object]) -> None:
    views, total = builder.views(args[0]), builder.view(args[5])
    firsts, seconds, weights, penalty = integers(args[1]), integers(args[2]), integers(args[3]), integers(args[4])
    if not len(firsts) == len(seconds) == len(weights):
        raise FlatZincError(builder.line, "the pairs and their weights differ in number")
    if not all(1 <= index <= len(views) for index in firsts + seconds):
        raise FlatZincError(builder.line, f"a pair has an index outside 1..{len(views)}")
    if min([0, *weights, *penalty]) < 0:
        raise FlatZincError(builder.line, "weights and penalties may not be negative")
    pairs: dict[int, int] = {}
    for index in range(len(weights)):
        builder.engine.spend(8)
        key = (min(firsts[index], seconds[index]) - 1) * len(views) + max(firsts[index], seconds[index]) - 1
        if weights[index] and penalty:
            pairs[key] = pairs.get(key, 0) + weights[index]
    low = min([builder.low(view) for view in views] or [0])
    width = max([builder.high(view) for view in views] or [0]) - low + 1
    if (
        pairs
        and width * len(views) <= MAX_TABLE
        and abs(low) + sum(weights) * max(max(penalty), 1) <= NARROW
        and builder.is_bounded(total)
        and all(key // len(views) != key % len(views) for key in pairs)
    ):
        _post_native(builder, views, pairs, penalty, total, low, width)
    else:
        _post_by_pairs(builder, views, pairs, penalty, total)


def _post_native(
    builder: Builder, views: list[int], pairs: dict[int, int], penalty: list[int], total: i64, low: int, width: int
) -> None:
    partners = vec[vec[i64]]([vec[i64]() for _ in views])
    for key, weight in pairs.items():
        builder.engine.spend(8)
        first, second = key // len(views), key % len(views)
        partners[first] = append(append(partners[first], second), weight)
        partners[second] = append(append(partners[second], first), weight)
    for view in views:
        builder.densify(view)
    cost = DistanceCost(vec[i64](views), low, CostTable(partners, vec[i64](penalty[:width]), width), total)
    cost.post(builder.engine)
    if len(views) <= MAX_VARIABLES and max(pairs.values()) <= MAX_WEIGHT:
        builder.distance_costs.append(cost)


def _post_by_pairs(builder: Builder, views: list[int], pairs: dict[int, int], penalty: list[int], total: i64) -> None:
    terms = Sum(builder, 0).add_view(-1, total)
    for key, weight in pairs.items():
        first, second = views[key // len(views)], views[key % len(views)]
        size = max(builder.high(first) - builder.low(second), builder.high(second) - builder.low(first))
        gap, distance = builder.new_view(-size, size), builder.new_view(0, size)
        post_zero(difference(builder, first, second).add_view(-1, gap), ALWAYS, NEVER)
        post_absolute(builder, gap, distance)
        for apart, price in enumerate(penalty):
            terms.add_literal(weight * price, builder.equals(distance, apart))
    post_zero(terms, ALWAYS, NEVER)


def find_landscape(builder: Builder) -> Landscape | None:
    if not builder.distance_costs:
        return None
    cost = max(builder.distance_costs, key=lambda candidate: len(candidate.views))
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
