"""equal -> left + gap == right, and unequal -> left + gap != right. O(1).

Bounds consistent, and a fixed side is also checked against the other's holes.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, Propagator
from propagator.engine import Engine
from propagator.store import Store

# Bits of a hint.
UPPER: Final = 1
FROM_RIGHT: Final = 2


@final
class Equality(Propagator):
    def __init__(self, left: i64, gap: i64, right: i64, equal: i64, unequal: i64) -> None:
        super().__init__(CHEAP, vec[i64]([left, right]))
        self.left = left
        self.gap = gap
        self.right = right
        self.equal = equal
        self.unequal = unequal

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            if engine.is_false(self.equal):
                engine.watch_fix(view, self)
            else:
                engine.watch_bounds(view, self)
        engine.watch_true(self.equal, self)
        engine.watch_true(self.unequal, self)

    def propagate(self, store: Store) -> bool:
        left = self.left
        right = self.right
        gap = self.gap
        if store.is_fixed(left):
            if not self._pass_value(store, left, store.low(left) + gap, right):
                return False
        elif store.is_fixed(right) and not self._pass_value(store, right, store.low(right) - gap, left):
            return False
        if store.is_false(self.equal):
            return True
        return (
            self._pass_bound(store, left, gap, right, 0)
            and self._pass_bound(store, right, -gap, left, FROM_RIGHT)
            and self._pass_bound(store, left ^ 1, -gap, right ^ 1, UPPER)
            and self._pass_bound(store, right ^ 1, gap, left ^ 1, FROM_RIGHT | UPPER)
        )

    def _pass_value(self, store: Store, fixed: i64, value: i64, other: i64) -> bool:
        start = store.begin_reason()
        if not store.may_equal(other, value):
            if store.is_false(self.equal) or value < store.low(other) or value > store.high(other):
                return True  # the bounds give a weaker premise
            store.because_fixed(fixed)
            store.because_missing(other, value)
            return store.assign(self.equal ^ 1, store.reason(start))
        if store.is_fixed(other):
            if store.is_false(self.unequal):
                return True
            store.because_fixed(fixed)
            store.because_fixed(other)
            return store.assign(self.unequal ^ 1, store.reason(start))
        if store.is_true(self.unequal):
            store.because_fixed(fixed)
            store.because(self.unequal)
            return store.remove_value(other, value, start)
        if store.is_true(self.equal) and store.is_dense(other):
            store.because_fixed(fixed)
            store.because(self.equal)
            return store.fix(other, value, store.reason(start))
        return True

    def _pass_bound(self, store: Store, source: i64, gap: i64, target: i64, hint: i64) -> bool:
        value = store.low(source) + gap
        if value <= store.low(target):
            return True
        start = store.begin_reason()
        most = store.high(target)
        if value > most:
            if store.is_false(self.equal):
                return True
            store.because_low(source, most + 1 - gap)
            store.because_high(target, most)
            return store.assign(self.equal ^ 1, store.reason(start))
        return not store.is_true(self.equal) or store.set_low(target, value, self.lazily(hint))

    def _source(self, hint: i64) -> i64:
        return (self.right if hint & FROM_RIGHT else self.left) ^ (hint & UPPER)

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        store.because(self.equal)
        store.because_low(self._source(hint), needed + (self.gap if hint == UPPER or hint == FROM_RIGHT else -self.gap))

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        store.because(self.equal)
        return [self._source(hint)]
