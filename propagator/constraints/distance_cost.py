"""total == the sum over pairs of weight * penalty[distance between their values].

The lower bound is the cost among fixed variables plus each other variable's cheapest value against them
(forward checking; Freuder and Wallace 1992). Values too dear for the total go. O(nd) a run.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.base import COSTLY, Propagator
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store
from propagator.vectors import filled

UNPLACED: Final = -1


@final
class CostTable:
    """What each value of each variable costs against the variables placed so far. Values count from 0."""

    def __init__(self, partners: vec[vec[i64]], penalty: vec[i64], width: i64) -> None:
        count: i64 = len(partners)
        self.partners = partners  # pairs: another variable and a weight
        self.penalty = penalty
        self.width = width
        self.price = filled(count * width, 0)
        self.placed = filled(count, UNPLACED)
        self.cost: i64 = 0  # among the placed variables

    def move(self, variable: i64, value: i64) -> None:
        if self.placed[variable] != UNPLACED:
            self._charge(variable, self.placed[variable], -1)
        self.placed[variable] = value
        if value != UNPLACED:
            self._charge(variable, value, 1)

    def _charge(self, variable: i64, value: i64, sign: i64) -> None:
        price = self.price
        penalty = self.penalty
        partners = self.partners[variable]
        reach: i64 = len(penalty)
        first = max(0, value - reach + 1)
        end = min(self.width, value + reach)
        self.cost += sign * price[variable * self.width + value]
        for position in range(0, i64(len(partners)), 2):
            row = partners[position] * self.width
            weight = sign * partners[position + 1]
            for other in range(first, end):
                price[row + other] += weight * penalty[abs(other - value)]


@final
class DistanceCost(Propagator):
    """The views are dense and lie within origin..origin + width - 1. Weights and penalties are not negative."""

    def __init__(self, views: vec[i64], origin: i64, table: CostTable, total: i64) -> None:
        super().__init__(COSTLY, vec[i64]())
        self.views = views
        self.origin = origin
        self.table = table
        self.total = total
        self.cheapest = filled(len(views), 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_low(self.total ^ 1, self)
        for view in self.views:
            engine.watch_fix(view, self)

    def propagate(self, store: Store) -> bool:
        table = self.table
        count: i64 = len(self.views)
        all_fixed = True
        for variable in range(count):
            view = self.views[variable]
            value = store.low(view) - self.origin if store.is_fixed(view) else i64(UNPLACED)
            all_fixed = all_fixed and value != UNPLACED
            if value != table.placed[variable]:
                table.move(variable, value)
                store.spend(len(table.partners[variable]) * len(table.penalty))
        if all_fixed:
            start = store.begin_reason()
            for view in self.views:
                store.because_fixed(view)
            return store.fix(self.total, table.cost, store.reason(start))
        bound = table.cost
        dearest: i64 = 0
        for variable in range(count):
            if table.placed[variable] == UNPLACED:
                dearest = max(dearest, self._survey(store, variable))
                bound += self.cheapest[variable]
        store.spend(2 * count)
        if not store.set_low(self.total, bound, self.lazily(0)):
            return False
        slack = store.high(self.total) - bound
        if dearest > slack:
            for variable in range(count):
                if table.placed[variable] == UNPLACED and not self._drop_dear_values(store, variable, slack):
                    return False
        return True

    def _survey(self, store: Store, variable: i64) -> i64:
        """Notes the variable's cheapest price, and gives how much more its dearest is."""
        view = self.views[variable]
        row = variable * self.table.width - self.origin
        least: i64 = LIMIT
        most: i64 = 0
        for value in range(store.low(view), store.high(view) + 1):
            if not store.is_false(store.equality(view, value)):
                least = min(least, self.table.price[row + value])
                most = max(most, self.table.price[row + value])
        store.spend(self.table.width)
        self.cheapest[variable] = least
        return most - least

    def _drop_dear_values(self, store: Store, variable: i64, slack: i64) -> bool:
        view = self.views[variable]
        row = variable * self.table.width - self.origin
        for value in range(store.low(view), store.high(view) + 1):
            if self.table.price[row + value] - self.cheapest[variable] > slack:
                if not store.assign(store.equality(view, value) ^ 1, self.lazily(1)):
                    return False
        return True

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        """Every domain as it was, but for variables with no fixed partner, which added nothing."""
        if hint:
            store.because_high(self.total, store.high_before(self.total, event))
        loose = vec[i64]()
        for variable in range(i64(len(self.views))):
            view = self.views[variable]
            value = store.low_before(view, event)
            if value == store.high_before(view, event):
                store.because(store.equality(view, value))
            else:
                loose = append(loose, variable)
        for variable in loose:
            if self._had_fixed_partner(store, variable, event):
                view = self.views[variable]
                for value in range(store.root_low(view), store.root_high(view) + 1):
                    if store.was_true(store.equality(view, value) ^ 1, event):
                        store.because(store.equality(view, value) ^ 1)

    def _had_fixed_partner(self, store: Store, variable: i64, event: i64) -> bool:
        partners = self.table.partners[variable]
        for position in range(0, i64(len(partners)), 2):
            view = self.views[partners[position]]
            if store.low_before(view, event) == store.high_before(view, event):
                return True
        return False
