"""The same constraint as `Linear`, for many terms: the slack is kept up to date, at O(1) for each change.

The terms are read only when one of them may be wider than the slack. The widest, which is often the sum's own
variable and moves with every other, is looked at alone.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import DONE, SCHEDULE
from propagator.constraints.linear import Linear
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store

LEAST_TERMS: Final = 12

# Offsets from the first cell.
SLACK: Final = 0
OTHERS: Final = 1  # no term but the widest can rise by more than this
FIRST_OPEN: Final = 2  # the literals before it are fixed
COUNTED: Final = 3  # from here, the lower bound of each view that the slack has taken in


@final
class LongLinear(Linear):
    def __init__(
        self,
        weights: vec[i64],
        views: vec[i64],
        literal_weights: vec[i64],
        literals: vec[i64],
        limit: i64,
        condition: i64,
    ) -> None:
        super().__init__(weights, views, literal_weights, literals, limit, condition)
        self.cells: i64 = 0
        self.widest: i64 = -1

    def post(self, engine: Engine) -> None:
        engine.add(self)
        self.cells = engine.new_cell(0)
        engine.new_cell(LIMIT)
        engine.new_cell(0)
        slack = self.limit
        for term in range(i64(len(self.scope))):
            view = self.scope[term]
            engine.new_cell(engine.low(view))
            engine.watch_low(view, self, term)
            slack -= self.weights[term] * engine.low(view)
            if self.widest < 0 or self._width(engine, term) > self._width(engine, self.widest):
                self.widest = term
        for term in range(i64(len(self.literals))):
            engine.watch_true(self.literals[term], self, len(self.scope) + term)
            slack -= self.literal_weights[term] * i64(engine.is_true(self.literals[term]))
        engine.watch_true(self.condition, self)
        engine.set_cell(self.cells + SLACK, slack)

    def _width(self, store: Store, term: i64) -> i64:
        view = self.scope[term]
        return self.weights[term] * (store.high(view) - store.low(view))

    def notify(self, store: Store, hint: i64) -> i64:
        if store.is_false(self.condition):
            return DONE  # this change is undone no later than the condition is
        slack = store.cell(self.cells + SLACK)
        if hint < len(self.scope):
            least = store.low(self.scope[hint])
            slack -= self.weights[hint] * (least - store.cell(self.cells + COUNTED + hint))
            store.set_cell(self.cells + COUNTED + hint, least)
        else:
            slack -= self.literal_weights[hint - len(self.scope)]
        store.set_cell(self.cells + SLACK, slack)
        store.spend(2)
        if slack < 0:
            return SCHEDULE
        if not store.is_true(self.condition):
            return DONE
        if slack < store.cell(self.cells + OTHERS) or (self.widest >= 0 and slack < self._width(store, self.widest)):
            return SCHEDULE
        return DONE

    def propagate(self, store: Store) -> bool:
        slack = store.cell(self.cells + SLACK)
        if slack < 0:
            return store.assign(self.condition ^ 1, self.lazily(len(self.scope) + len(self.literals)))
        if not store.is_true(self.condition):
            return True
        if slack >= store.cell(self.cells + OTHERS):
            return self.widest < 0 or self._narrow(store, self.widest, slack)
        others: i64 = 0
        for term in range(i64(len(self.scope))):
            if not self._narrow(store, term, slack):
                return False
            if term != self.widest:
                others = max(others, self._width(store, term))
        first = store.cell(self.cells + FIRST_OPEN)
        skipped = first
        while first < len(self.literals):
            if store.is_open(self.literals[first]):
                if self.literal_weights[first] <= slack:
                    others = max(others, self.literal_weights[first])
                    break
                if not store.assign(self.literals[first] ^ 1, self.lazily(len(self.scope) + first)):
                    return False
            first += 1
        store.spend(len(self.scope) + first - skipped)
        store.set_cell(self.cells + FIRST_OPEN, first)
        store.set_cell(self.cells + OTHERS, others)
        return True

    def _narrow(self, store: Store, term: i64, slack: i64) -> bool:
        if self._width(store, term) <= slack:
            return True
        weight = self.weights[term]
        least = store.cell(self.cells + COUNTED + term)
        return store.set_high(self.scope[term], least + (slack if weight == 1 else slack // weight), self.lazily(term))


def linear(
    weights: vec[i64], views: vec[i64], literal_weights: vec[i64], literals: vec[i64], limit: i64, condition: i64
) -> Linear:
    """Whichever of the two suits its length."""
    if len(views) + len(literals) < LEAST_TERMS:
        return Linear(weights, views, literal_weights, literals, limit, condition)
    return LongLinear(weights, views, literal_weights, literals, limit, condition)
