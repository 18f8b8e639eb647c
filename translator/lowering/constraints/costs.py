"""The distance cost: one propagator where values are few, and otherwise a sum over the pairs."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.distance_cost import CostTable, DistanceCost
from propagator.literals import ALWAYS, NARROW, NEVER
from translator.errors import FlatZincError
from translator.lowering.constraints.arithmetic import post_absolute
from translator.lowering.context import Context, integers
from translator.lowering.linear_expression import LinearExpression, difference, post_zero

MAX_TABLE: Final = 2000000


def distance_cost(context: Context, args: list[object]) -> None:
    views, total = context.views(args[0]), context.view(args[5])
    firsts, seconds, weights, penalty = integers(args[1]), integers(args[2]), integers(args[3]), integers(args[4])
    if not len(firsts) == len(seconds) == len(weights):
        raise FlatZincError(context.line, "the pairs and their weights differ in number")
    if not all(1 <= index <= len(views) for index in firsts + seconds):
        raise FlatZincError(context.line, f"a pair has an index outside 1..{len(views)}")
    if min([0, *weights, *penalty]) < 0:
        raise FlatZincError(context.line, "weights and penalties may not be negative")
    pairs = merged_pairs(context, len(views), firsts, seconds, weights) if penalty else {}
    cost = tabled_cost(context, views, pairs, penalty, total) if context.is_bounded(total) else None
    if cost is None:
        _post_by_pairs(context, views, pairs, penalty, total)
    else:
        cost.post(context.engine)


def merged_pairs(
    context: Context, count: int, firsts: list[int], seconds: list[int], weights: list[int]
) -> dict[int, int]:
    """The weight of each pair, keyed first * count + second with places that count from 0."""
    pairs: dict[int, int] = {}
    for index in range(len(weights)):
        context.engine.spend(8)
        key = (min(firsts[index], seconds[index]) - 1) * count + max(firsts[index], seconds[index]) - 1
        if weights[index]:
            pairs[key] = pairs.get(key, 0) + weights[index]
    return pairs


def tabled_cost(
    context: Context, views: list[int], pairs: dict[int, int], penalty: list[int], total: i64
) -> DistanceCost | None:
    """None unless the values are few and the numbers small."""
    if not pairs or any(key // len(views) == key % len(views) for key in pairs):
        return None
    low = min([context.low(view) for view in views])
    width = max([context.high(view) for view in views]) - low + 1
    if width * len(views) > MAX_TABLE or abs(low) + sum(pairs.values()) * max(max(penalty), 1) > NARROW:
        return None
    partners = vec[vec[i64]]([vec[i64]() for _ in views])
    for key, weight in pairs.items():
        context.engine.spend(8)
        first, second = key // len(views), key % len(views)
        partners[first] = append(append(partners[first], second), weight)
        partners[second] = append(append(partners[second], first), weight)
    for view in views:
        context.densify(view)
    return DistanceCost(vec[i64](views), low, CostTable(partners, vec[i64](penalty[:width]), width), total)


def _post_by_pairs(context: Context, views: list[int], pairs: dict[int, int], penalty: list[int], total: i64) -> None:
    terms = LinearExpression(context, 0).add_view(-1, total)
    for key, weight in pairs.items():
        first, second = views[key // len(views)], views[key % len(views)]
        size = max(context.high(first) - context.low(second), context.high(second) - context.low(first))
        gap, distance = context.new_view(-size, size), context.new_view(0, size)
        post_zero(difference(context, first, second).add_view(-1, gap), ALWAYS, NEVER)
        post_absolute(context, gap, distance)
        for apart, price in enumerate(penalty):
            terms.add_literal(weight * price, context.equals(distance, apart))
    post_zero(terms, ALWAYS, NEVER)
