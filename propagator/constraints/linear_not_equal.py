"""condition -> sum of weighted views != total. It acts once at most one view is unfixed; O(n)."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, Propagator
from propagator.engine import Engine
from propagator.store import Store


@final
class LinearNotEqual(Propagator):
    def __init__(self, weights: vec[i64], views: vec[i64], total: i64, condition: i64) -> None:
        super().__init__(CHEAP, views)
        self.weights = weights
        self.total = total
        self.condition = condition

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            engine.watch_fix(view, self)
        engine.watch_true(self.condition, self)

    def propagate(self, store: Store) -> bool:
        if store.is_false(self.condition):
            return True
        views = self.scope
        unfixed: i64 = -1
        rest = self.total
        for term in range(i64(len(views))):
            if store.is_fixed(views[term]):
                rest -= self.weights[term] * store.low(views[term])
            elif unfixed >= 0:
                return True
            else:
                unfixed = term
        if unfixed < 0:
            return rest != 0 or store.assign(self.condition ^ 1, store.reason(self._because_others(store, unfixed)))
        weight = self.weights[unfixed]
        if not store.is_true(self.condition) or rest % weight or not store.may_equal(views[unfixed], rest // weight):
            return True
        start = self._because_others(store, unfixed)
        store.because(self.condition)
        return store.remove_value(views[unfixed], rest // weight, start)

    def _because_others(self, store: Store, skipped: i64) -> i64:
        start = store.begin_reason()
        for term in range(i64(len(self.scope))):
            if term != skipped:
                store.because_fixed(self.scope[term])
        return start
