"""total == the sum over pairs of weight * table[the first's value, the second's value].

The lower bound is the cost among fixed variables plus each other variable's cheapest value against them
(forward checking; Freuder and Wallace 1992). O(nd) a run. Values too dear for the total go, once few variables are
left: each has a reason that is as long as the domains, and one conflict may ask for them all.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.base import COSTLY, Propagator
from propagator.constraints.pair_table import Pairing
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store
from propagator.vectors import filled

UNPLACED: Final = -1
MAX_EXPLAINING: Final = 1000000  # the values that could go, times the length of a reason


@final
class PairCost(Propagator):
    """The views are dense and lie within the tables, whose value 0 is `origin`. No weight or cost is negative."""

    def __init__(self, views: vec[i64], origin: i64, pairings: list[Pairing], total: i64) -> None:
        super().__init__(COSTLY, vec[i64]())
        count: i64 = len(views)
        self.views = views
        self.origin = origin
        self.pairings = pairings
        self.total = total
        self.width = pairings[0].table.width
        self.placed = filled(count, UNPLACED)
        self.price = filled(count * self.width, 0)  # of each value of each variable, against those placed
        self.cost: i64 = 0  # among those placed
        self.cheapest = filled(count, 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_low(self.total ^ 1, self)
        for view in self.views:
            engine.watch_fix(view, self)

    def propagate(self, store: Store) -> bool:
        count: i64 = len(self.views)
        all_fixed = True
        for variable in range(count):
            view = self.views[variable]
            value = store.low(view) - self.origin if store.is_fixed(view) else i64(UNPLACED)
            all_fixed = all_fixed and value != UNPLACED
            if value != self.placed[variable]:
                self._charge(store, variable, -1)
                self.placed[variable] = value
                self._charge(store, variable, 1)
        if all_fixed:
            start = store.begin_reason()
            for view in self.views:
                store.because_fixed(view)
            return store.fix(self.total, self.cost, store.reason(start))
        bound = self.cost
        dearest: i64 = 0
        open_values: i64 = 0
        for variable in range(count):
            if self.placed[variable] == UNPLACED:
                dearest = max(dearest, self._survey(store, variable))
                bound += self.cheapest[variable]
                open_values += self.width
        store.spend(2 * count)
        if not store.set_low(self.total, bound, self.lazily(0)):
            return False
        slack = store.high(self.total) - bound
        if dearest > slack and open_values * (count + open_values) <= MAX_EXPLAINING:
            for variable in range(count):
                if self.placed[variable] == UNPLACED and not self._drop_dear_values(store, variable, slack):
                    return False
        return True

    def _charge(self, store: Store, variable: i64, sign: i64) -> None:
        value = self.placed[variable]
        if value == UNPLACED:
            return
        price = self.price
        self.cost += sign * price[variable * self.width + value]
        for pairing in self.pairings:
            table = pairing.table
            entries = table.entries
            start = table.start[value]
            first = table.first[value]
            end = table.end[value]
            partners = pairing.partners[variable]
            store.spend(len(partners) * (1 + end - first) >> 1)
            for position in range(0, i64(len(partners)), 2):
                row = partners[position] * self.width
                weight = sign * partners[position + 1]
                for other in range(first, end):
                    price[row + other] += weight * entries[start + other]

    def _survey(self, store: Store, variable: i64) -> i64:
        """Notes the variable's cheapest price, and gives how much more its dearest is."""
        view = self.views[variable]
        row = variable * self.width - self.origin
        least: i64 = LIMIT
        most: i64 = 0
        for value in range(store.low(view), store.high(view) + 1):
            if not store.is_false(store.equality(view, value)):
                least = min(least, self.price[row + value])
                most = max(most, self.price[row + value])
        store.spend(self.width)
        self.cheapest[variable] = least
        return most - least

    def _drop_dear_values(self, store: Store, variable: i64, slack: i64) -> bool:
        view = self.views[variable]
        row = variable * self.width - self.origin
        for value in range(store.low(view), store.high(view) + 1):
            if self.price[row + value] - self.cheapest[variable] > slack:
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
        store.spend(4 * (len(self.views) + len(loose) * self.width))
        for variable in loose:
            if self._had_fixed_partner(store, variable, event):
                view = self.views[variable]
                for value in range(store.root_low(view), store.root_high(view) + 1):
                    if store.was_true(store.equality(view, value) ^ 1, event):
                        store.because(store.equality(view, value) ^ 1)

    def _had_fixed_partner(self, store: Store, variable: i64, event: i64) -> bool:
        for pairing in self.pairings:
            partners = pairing.partners[variable]
            for position in range(0, i64(len(partners)), 2):
                view = self.views[partners[position]]
                if store.low_before(view, event) == store.high_before(view, event):
                    return True
        return False
