"""total == the sum, over the bins in use, of the number of kinds of item in each less one.

The fixed items give the lower bound, and each other item can add at most 1. No bin is ruled out. O(n) a run.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import LAST, Propagator
from propagator.engine import Engine
from propagator.store import Store
from propagator.vectors import filled


@final
class MixingCost(Propagator):
    """Items of one kind are next to each other."""

    def __init__(self, views: vec[i64], kinds: vec[i64], total: i64) -> None:
        super().__init__(LAST, views)
        self.kinds = kinds
        self.total = total
        self.witnesses = filled(2 * len(views), 0)  # pairs of items of different kinds in one bin

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            engine.watch_fix(view, self)

    def propagate(self, store: Store) -> bool:
        latest: dict[int, int] = {}  # for each bin, an item of the last kind that was seen in it
        mixed: i64 = 0
        loose: i64 = 0
        store.spend(8 * len(self.scope))
        for item in range(i64(len(self.scope))):
            view = self.scope[item]
            if not store.is_fixed(view):
                loose += 1
                continue
            other: i64 = latest.setdefault(store.low(view), item)
            if self.kinds[other] != self.kinds[item]:
                latest[store.low(view)] = item
                self.witnesses[2 * mixed] = other
                self.witnesses[2 * mixed + 1] = item
                mixed += 1
        if mixed > store.low(self.total):
            start = store.begin_reason()
            for position in range(2 * mixed):
                store.because_fixed(self.scope[self.witnesses[position]])
            if not store.set_low(self.total, mixed, store.reason(start)):
                return False
        return store.set_high(self.total, mixed + loose, self.lazily(0))

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        store.spend(8 * len(self.scope))
        for view in self.scope:
            value = store.low_before(view, event)
            if value == store.high_before(view, event):
                store.because_low(view, value)
                store.because_high(view, value)
