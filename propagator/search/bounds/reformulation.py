"""The cost as a weighted sum whose terms are merged core by core (Gange, Berg, Demirović and Stuckey 2020)."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.linear import Linear
from propagator.constraints.long_linear import linear
from propagator.engine import Engine
from propagator.literals import ALWAYS, NEVER
from propagator.reasons import GIVEN
from propagator.search import items
from propagator.variables import bound_literal, new_variable
from propagator.vectors import unzipped


@final
class Reformulation:
    """cost == constant + the sum of each item times its weight. Weights are positive, and the sum is narrow.

    Every method is for the root.
    """

    def __init__(self, engine: Engine, cost: i64, weights: dict[int, int], constant: int) -> None:
        self.engine = engine
        self.cost = cost
        self.weights = weights
        self.constant = constant
        self.posted: Linear | None = None
        self.is_changed = False
        self.least = constant  # the sum at its lower bounds, when it was last tightened

    def merge(self, core: dict[int, int]) -> i64:
        """One of these items must pass its ceiling. Gives the item that now stands for their sum."""
        engine = self.engine
        lows = {item: int(items.low(engine, item)) for item in core}
        least = sum(lows.values()) + max(0, min([ceiling + 1 - lows[item] for item, ceiling in core.items()]))
        engine.add_clause(vec[i64]([self._above(item, ceiling) for item, ceiling in core.items()]))
        most = sum([int(items.high(engine, item)) for item in core])
        if len(core) == 1 or engine.infeasible:
            return next(iter(core))
        weight = min([self.weights[item] for item in core])
        for item in core:
            self.weights[item] -= weight
            if not self.weights[item]:
                del self.weights[item]
        total = new_variable(engine, min(least, most), most)
        for sign in (1, -1):
            self._sum([(sign, item) for item in core] + [(-sign, int(total))], 0).post(engine)
        self.weights[total] = weight
        self.is_changed = True
        return total

    def _above(self, item: i64, ceiling: i64) -> i64:
        return bound_literal(self.engine, item, ceiling + 1) if item >= 0 else ~item

    def _sum(self, terms: list[tuple[int, int]], limit: int) -> Linear:
        views = [(abs(weight), item if weight > 0 else item ^ 1) for weight, item in terms if item >= 0]
        flags = [(abs(weight), ~item if weight > 0 else ~item ^ 1) for weight, item in terms if item < 0]
        weights, scope = unzipped(views)
        literal_weights, literals = unzipped(sorted(flags, reverse=True))
        limit -= sum([weight for weight, item in terms if item < 0 and weight < 0])
        return linear(weights, scope, literal_weights, literals, limit, ALWAYS)

    def tighten(self) -> None:
        """Passes bounds between the cost and the terms, and drops those that are fixed."""
        engine = self.engine
        engine.spend(16 * len(self.weights))
        least = self.constant + sum([weight * int(items.low(engine, item)) for item, weight in self.weights.items()])
        self.least = least
        slack = int(engine.high(self.cost)) - least
        engine.require(engine.set_low(self.cost, least, GIVEN))
        if slack < 0:
            return
        # Narrowing one term may raise another, whose room must still be counted from where it was.
        for item, weight, low in [(item, w, int(items.low(engine, item))) for item, w in self.weights.items()]:
            most = low + slack // weight
            if most < int(items.high(engine, item)):
                engine.require(engine.set_high(item, most, GIVEN) if item >= 0 else engine.assign(~item ^ 1, GIVEN))
            if items.is_fixed(engine, item):
                self.constant += self.weights.pop(item) * int(items.low(engine, item))

    def post(self) -> None:
        """Gives every search the sum as it now stands, in place of the last one."""
        if self.is_changed:
            self.is_changed = False
            if self.posted is not None:
                self.posted.condition = NEVER
            terms = [(weight, item) for item, weight in self.weights.items()]
            self.posted = self._sum(terms + [(-1, int(self.cost))], -self.constant)
            self.posted.post(self.engine)
