"""The distance cost: one propagator where values are few, and otherwise a sum over the pairs."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.distance_cost import CostTable, DistanceCost
from propagator.literals import ALWAYS, NARROW, NEVER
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
    cost = tabled_cost(builder, views, pairs, penalty, total) if builder.is_bounded(total) else None
    if cost is None:
        _post_by_pairs(builder, views, pairs, penalty, total)
    else:
        cost.post(builder.engine)
        builder.distance_costs.append(cost)


def tabled_cost(
    builder: Builder, views: list[int], pairs: dict[int, int], penalty: list[int], total: i64
) -> DistanceCost | None:
    """None unless the values are few and the numbers small. A pair's key is first * len(views) + second."""
    if not pairs or any(key // len(views) == key % len(views) for key in pairs):
        return None
    low = min([builder.low(view) for view in views])
    width = max([builder.high(view) for view in views]) - low + 1
    if width * len(views) > MAX_TABLE or abs(low) + sum(pairs.values()) * max(max(penalty), 1) > NARROW:
        return None
    partners = vec[vec[i64]]([vec[i64]() for _ in views])
    for key, weight in pairs.items():
        builder.engine.spend(8)
        first, second = key // len(views), key % len(views)
        partners[first] = append(append(partners[first], second), weight)
        partners[second] = append(append(partners[second], first), weight)
    for view in views:
        builder.densify(view)
    return DistanceCost(vec[i64](views), low, CostTable(partners, vec[i64](penalty[:width]), width), total)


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
