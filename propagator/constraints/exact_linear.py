"""condition -> sum of weighted views <= limit, for numbers of any size. Bounds consistent; O(n)."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import MODERATE, Propagator
from propagator.constraints.linear import because_all_but_latest
from propagator.engine import Engine
from propagator.exact import INFINITY, exact_low, raise_exactly
from propagator.literals import LIMIT
from propagator.store import Store


@final
class ExactLinear(Propagator):
    def __init__(self, weights: list[int], views: vec[i64], limit: int, condition: i64) -> None:
        super().__init__(MODERATE, views)
        self.weights = weights
        self.limit = limit
        self.condition = condition

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            engine.watch_bounds(view, self)  # a view fixed at the end of our range stops counting as infinite
        engine.watch_true(self.condition, self)

    def propagate(self, store: Store) -> bool:
        if store.is_false(self.condition):
            return True
        views = self.scope
        count: i64 = len(views)
        store.spend(8 * count)
        slack = self.limit
        endless: i64 = -1
        for term in range(count):
            least = exact_low(store, views[term])
            if least != -INFINITY:
                slack -= self.weights[term] * least
            elif endless >= 0:
                return True
            else:
                endless = term
        if endless >= 0:
            return not store.is_true(self.condition) or self._cap(store, endless, slack // self.weights[endless])
        if slack < 0:
            return store.assign(self.condition ^ 1, self.lazily(count))
        if store.is_true(self.condition):
            for term in range(count):
                if not self._cap(store, term, int(store.low(views[term])) + slack // self.weights[term]):
                    return False
        return True

    def _cap(self, store: Store, term: i64, most: int) -> bool:
        if most >= int(store.high(self.scope[term])):
            return True
        if most >= -LIMIT:
            return store.set_high(self.scope[term], most, self.lazily(term))
        start = store.begin_reason()
        self.explain(store, term, store.now(), 0)
        return raise_exactly(store, self.scope[term] ^ 1, -most, start)

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        if hint < len(self.scope):
            store.because(self.condition)
        for term in range(i64(len(self.scope))):
            if term != hint:
                store.because_low(self.scope[term], store.low_before(self.scope[term], event))

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        if hint >= len(self.scope):
            return []
        source = because_all_but_latest(store, self.scope, hint, event)
        if source < 0 or self.weights[source] != self.weights[hint]:
            return []
        store.because(self.condition)
        return [self.scope[source]]
