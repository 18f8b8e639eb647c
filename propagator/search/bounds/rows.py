"""Linear rows in whole numbers that every solution meets, on the engine's variables."""

import math
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.literals import ALWAYS, AT_LEAST, EQUAL, KIND_BITS, KIND_MASK, PLAIN
from propagator.search import items
from propagator.store import Store

Terms = list[tuple[int, int]]  # weights and items
Bit = tuple[int, int, int]  # 0 or 1, as a column, its weight and a constant

ONE: Final = -1  # the item ~ALWAYS
# Items from here on are 0 or 1, and unknown to the engine. Every solution has values for them that meet the rows.
HELPERS: Final = 1099511627776
MAX_SIZE: Final = 1125899906842624  # of a row: its limit and all its terms at their largest


@final
class Network:
    """Each node that is wanted can be reached from the source, the last node, along arcs that are taken."""

    def __init__(self, source: int, arcs: list[tuple[int, int, Bit]], wanted: list[tuple[int, Bit]]) -> None:
        self.source = source
        self.arcs = arcs
        self.wanted = wanted
        self.turn = 0  # the last of those to have been checked


@final
class Rows:
    """Row r says that the entries from starts[r] up to starts[r + 1] add up to limits[r], or to no more than that.

    Each column is an even view, ~ an even literal, or a helper. Rows that are given as terms are added at the root.
    """

    def __init__(self, store: Store, cost: i64) -> None:
        self.store = store
        self.cost = cost  # the view to minimise; its variable is column 0, even if it is fixed
        self.items = vec[i64]()
        self.column_of: dict[int, int] = {}
        self.helpers = 0
        self.networks: list[Network] = []  # whose rows are too many to list
        self.starts = vec[i64]([0])
        self.columns = vec[i64]()
        self.weights = vec[i64]()
        self.limits = vec[i64]()
        self.is_equation = vec[i64]()
        self.sizes = vec[float]()
        self.norms = vec[float]()
        self.column(cost & ~1)

    def new_helper(self) -> int:
        self.helpers += 1
        return HELPERS + self.helpers

    def low(self, item: i64) -> i64:
        return i64(0) if item >= HELPERS else items.low(self.store, item)

    def high(self, item: i64) -> i64:
        return i64(1) if item >= HELPERS else items.high(self.store, item)

    def column(self, item: int) -> i64:
        if item not in self.column_of:
            self.column_of[item] = len(self.items)
            self.items = append(self.items, item)
        return self.column_of[item]

    def has_literal(self, item: int) -> bool:
        return item < 0 and ~(~item & ~1) in self.column_of

    def at_most(self, terms: Terms, limit: int, condition: i64 = ALWAYS) -> None:
        """Where the condition is false, the limit rises to the most that the sum can be."""
        store = self.store
        if store.is_false(condition):
            return
        weights, constant = self._gathered(terms)
        most = constant + sum([w * int(self.high(item) if w > 0 else self.low(item)) for item, w in weights.items()])
        if most > limit and store.is_true(condition):
            for item, weight in weights.items():
                # A term whose first step from its worst meets the row needs no more weight than that takes.
                kept = max(limit - most, min(weight, most - limit))
                constant += (weight - kept) * int(self.high(item) if weight > 0 else self.low(item))
                weights[item] = kept
            self.add(weights, limit - constant, False)
        elif most > limit:
            self.at_most([*terms, (most - limit, ~int(condition))], most)

    def equal(self, terms: Terms, limit: int, condition: i64 = ALWAYS) -> None:
        if self.store.is_true(condition):
            weights, constant = self._gathered(terms)
            self.add(weights, limit - constant, True)
        else:
            self.at_most(terms, limit, condition)
            self.at_most(negated(terms), -limit, condition)

    def bit(self, item: int) -> Bit:
        """At the root, for a Boolean item."""
        weights, constant = self._gathered([(1, item)])
        for own, weight in weights.items():
            return int(self.column(own)), weight, constant
        return 0, 0, constant

    def at_least_as_many(self, bits: list[Bit], other: Bit) -> None:
        weights = {int(self.items[other[0]]): other[1]}
        limit = -other[2]
        for column, weight, constant in bits:
            weights[self.items[column]] = weights.get(self.items[column], 0) - weight
            limit += constant
        self.add(weights, limit, False)

    def add(self, weights: dict[int, int], limit: int, is_equation: bool) -> None:
        """The weights are by the items of columns. A row too large for 64 bits is left out."""
        store = self.store
        divisor = size = 0
        for item, weight in weights.items():
            divisor = divisor if divisor == 1 else math.gcd(divisor, weight)
            is_view = 0 <= item < HELPERS
            size += abs(weight) * (max(-int(store.root_low(item)), int(store.root_high(item)), 1) if is_view else 1)
        if not divisor or (is_equation and limit % divisor) or size + abs(limit) > MAX_SIZE * divisor:
            return
        squares = 0.0
        for item, weight in weights.items():
            if weight:
                self.columns = append(self.columns, self.column(item))
                self.weights = append(self.weights, weight // divisor)
                squares += float(weight // divisor) * float(weight // divisor)
        self.starts = append(self.starts, len(self.columns))
        self.limits = append(self.limits, limit // divisor)
        self.is_equation = append(self.is_equation, i64(is_equation))
        self.sizes = append(self.sizes, float((size + abs(limit)) // divisor + 1))
        self.norms = append(self.norms, math.sqrt(squares))

    def _gathered(self, terms: Terms) -> tuple[dict[int, int], int]:
        self.store.spend(64 + 32 * len(terms))
        weights: dict[int, int] = {}
        constant = 0
        for weight, item in terms:
            constant += self._gather(weights, weight, item)
        return weights, constant

    def _gather(self, weights: dict[int, int], weight: int, item: i64) -> int:
        """Adds a term under the one name that its column has, and gives the constant that is left over."""
        store = self.store
        constant = 0
        if item >= HELPERS:
            pass
        elif items.is_fixed(store, item) and item >> 1 != self.cost >> 1:
            return weight * int(items.low(store, item))
        elif item >= 0:
            weight = -weight if item & 1 else weight
            item &= ~1
        else:
            literal = ~item
            if store.meaning[literal] != PLAIN:
                view, kind = store.meaning[literal] >> KIND_BITS, store.meaning[literal] & KIND_MASK
                low, high, value = store.low(view), store.high(view), store.threshold[literal]
                if low + 1 == high:
                    if kind == AT_LEAST or (kind == EQUAL) == (value == high):
                        return self._gather(weights, weight, view) - weight * int(low)
                    return self._gather(weights, -weight, view) + weight * int(high)
                if kind == AT_LEAST and store.is_dense(view) and (value == high or value == low + 1):
                    literal = store.equality(view, high) if value == high else store.equality(view, low) ^ 1
            if literal & 1:
                constant, weight = weight, -weight
            item = ~(literal & ~1)
        weights[item] = weights.get(item, 0) + weight
        return constant


def negated(terms: Terms) -> Terms:
    return [(-weight, item) for weight, item in terms]
