"""Costs on pairs and on mixed bins: one propagator where numbers are small, and otherwise a sum over the pairs."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.constraints.mixing_cost import MixingCost
from propagator.constraints.pair_cost import PairCost
from propagator.constraints.pair_table import Pairing, PairTable, block_table, distance_table
from propagator.literals import ALWAYS, NARROW, NEVER
from translator.errors import FlatZincError
from translator.lowering.constraints.arithmetic import post_absolute
from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, difference, post_zero
from translator.model import global_records

MAX_PRICES: Final = 2000000  # variables times values, unless the model's own table is as wide


@final
class StatedPairs:
    """A pair cost with each pair once, and its table from both sides."""

    def __init__(self, clock: Clock, record: global_records.PairCost) -> None:
        firsts, seconds, weights = record.firsts, record.seconds, record.weights
        self.costs = record.costs
        self.is_by_distance = not record.corner
        self.top, self.left, self.columns = record.corner or [0, 0, 1]
        self.rows = len(self.costs) // self.columns
        columns = range(min(self.columns, len(self.costs)))
        self.turned = [cost for column in columns for cost in self.costs[column :: self.columns]]
        self.is_symmetric = (self.top, self.costs) == (self.left, self.turned) and (
            self.is_by_distance or self.rows == self.columns
        )
        self.weights: dict[tuple[int, int], int] = {}  # by places that count from 0
        for index in range(len(weights) if any(self.costs) else 0):
            clock.spend(8)
            first, second = firsts[index] - 1, seconds[index] - 1
            pair = (second, first) if self.is_symmetric and second < first else (first, second)
            if weights[index]:
                self.weights[pair] = self.weights.get(pair, 0) + weights[index]
        self.most = sum(self.weights.values()) * max([0, *self.costs])

    def at(self, first: int, second: int) -> int:
        if self.is_by_distance:
            return self.costs[abs(first - second)] if abs(first - second) < len(self.costs) else 0
        row, column = first - self.top, second - self.left
        return self.costs[row * self.columns + column] if 0 <= row < self.rows and 0 <= column < self.columns else 0

    def tables(self, origin: int, width: int) -> list[PairTable]:
        """As the first of a pair sees it and, unless that is the same, as the second does."""
        if self.is_by_distance:
            return [distance_table(self.costs, width)]
        top, left = self.top - origin, self.left - origin
        table = block_table(self.costs, top, left, self.columns, width)
        return [table] if self.is_symmetric else [table, block_table(self.turned, left, top, self.rows, width)]


def pair_cost(context: Context, record: global_records.PairCost) -> None:
    stated = StatedPairs(context.engine, record)
    views, total = context.views(record.terms), context.view(record.total)
    if stated.weights and context.is_bounded(total) and stated.most <= NARROW:
        places = views if stated.is_by_distance else [_near_table(context, view, stated) for view in views]
        low = min([context.low(view) for view in places])
        width = max([context.high(view) for view in places]) - low + 1
        if abs(low) <= NARROW and (width * len(views) <= MAX_PRICES or width <= stated.columns + 2):
            _post_whole(context, places, low, width, stated, total)
            return
    terms = LinearExpression(context, 0).add_view(-1, total)
    for (first, second), weight in stated.weights.items():
        if stated.is_by_distance:
            _add_distance(terms, views[first], views[second], weight, stated.costs)
        else:
            _add_cells(terms, views[first], views[second], weight, stated)
    post_zero(terms, ALWAYS, NEVER)


def _near_table(context: Context, view: i64, stated: StatedPairs) -> i64:
    """The view, or one that takes a single value in place of all those far outside the table."""
    low = min(stated.top, stated.left)
    end = max(stated.top + stated.rows, stated.left + stated.columns)
    is_near = low - 1 <= context.low(view) and context.high(view) <= end
    if is_near or end - low > 2 * (stated.rows + stated.columns) or abs(low) > NARROW:
        return view
    place = context.new_view(low, end)
    context.densify(place)
    for value in range(low, end):
        context.equate(context.equals(place, value), context.equals(view, value))
    return place


def _post_whole(context: Context, views: list[int], low: int, width: int, stated: StatedPairs, total: i64) -> None:
    # A variable that is paired with itself gets a second place.
    doubled = [first for first, second in stated.weights if first == second]
    double_of = {first: len(views) + index for index, first in enumerate(doubled)}
    views = views + [views[first] for first in doubled]
    pairings = [Pairing(table, len(views)) for table in stated.tables(low, width)]
    for (first, second), weight in stated.weights.items():
        context.engine.spend(8)
        other = double_of[first] if first == second else second
        pairings[0].add(first, other, weight)
        pairings[-1].add(other, first, weight)
    for view in views:
        context.densify(view)
    PairCost(vec[i64](views), low, pairings, total).post(context.engine)


def _add_distance(terms: LinearExpression, first: i64, second: i64, weight: int, penalty: list[int]) -> None:
    context = terms.context
    size = max(context.high(first) - context.low(second), context.high(second) - context.low(first))
    gap, distance = context.new_view(-size, size), context.new_view(0, size)
    post_zero(difference(context, first, second).add_view(-1, gap), ALWAYS, NEVER)
    post_absolute(context, gap, distance)
    for apart, price in enumerate(penalty):
        terms.add_literal(weight * price, context.equals(distance, apart))


def _add_cells(terms: LinearExpression, first: i64, second: i64, weight: int, stated: StatedPairs) -> None:
    context = terms.context
    for cell, price in enumerate(stated.costs):
        if price:
            in_row = context.equals(first, stated.top + cell // stated.columns)
            in_column = context.equals(second, stated.left + cell % stated.columns)
            both = context.new_literal()
            context.imply(both, in_row)
            context.imply(both, in_column)
            context.clause([in_row ^ 1, in_column ^ 1, both])
            terms.add_literal(weight * price, both)


def mixing_cost(context: Context, record: global_records.MixingCost) -> None:
    views, kinds, total = context.views(record.bins), record.kinds, context.view(record.total)
    rank = {kind: place for place, kind in enumerate(dict.fromkeys(kinds))}
    items = sorted([(rank[kind], view) for kind, view in zip(kinds, views, strict=True)])
    context.raise_bound(total, 0)
    context.raise_bound(total ^ 1, -len(views))
    if not all(context.is_bounded(view) for view in views):
        raise FlatZincError(context.line, "every bin must have bounds")
    MixingCost(vec[i64]([view for _, view in items]), vec[i64]([kind for kind, _ in items]), total).post(context.engine)
