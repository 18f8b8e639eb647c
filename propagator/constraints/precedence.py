"""condition -> source + gap <= target, for all such constraints on one source view. Bounds consistent; O(1) each.

They run the moment the source rises, without queueing. Each constraint is also posted on minus its target.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.base import CHEAP, CONFLICT, DONE, Propagator
from propagator.engine import Engine
from propagator.store import Store

# An arc is an offset into `Precedences.arcs`, where these fields lie.
TARGET: Final = 0
GAP: Final = 1
CONDITION: Final = 2
ARC: Final = 3
EVERY_ARC: Final = -2


@final
class Precedences(Propagator):
    def __init__(self, source: i64) -> None:
        super().__init__(CHEAP, vec[i64]([source]))
        self.source = source
        self.arcs = vec[i64]()

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_low(self.source, self, EVERY_ARC)

    def add_arc(self, engine: Engine, target: i64, gap: i64, condition: i64) -> None:
        engine.watch_true(condition, self, len(self.arcs))
        self.arcs = append(append(append(self.arcs, target), gap), condition)

    def propagate(self, store: Store) -> bool:
        return self.notify(store, EVERY_ARC) == DONE

    def notify(self, store: Store, hint: i64) -> i64:
        arcs = self.arcs
        least = store.low(self.source)
        if hint != EVERY_ARC:
            return DONE if store.set_low(arcs[hint + TARGET], least + arcs[hint + GAP], self.lazily(hint)) else CONFLICT
        end: i64 = len(arcs)
        store.spend(end >> 1)
        for arc in range(0, end, ARC):
            condition = arcs[arc + CONDITION]
            if store.is_false(condition):
                continue
            target = arcs[arc + TARGET]
            value = least + arcs[arc + GAP]
            if store.is_true(condition):
                if value > store.low(target) and not store.set_low(target, value, self.lazily(arc)):
                    return CONFLICT
            elif value > store.high(target) and not store.assign(condition ^ 1, self.lazily(~arc)):
                return CONFLICT
        return DONE

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        if hint >= 0:
            store.because(self.arcs[hint + CONDITION])
            store.because_low(self.source, needed - self.arcs[hint + GAP])
            return
        target = self.arcs[~hint + TARGET]
        most = store.high_before(target, event)
        store.because_high(target, most)
        store.because_low(self.source, most + 1 - self.arcs[~hint + GAP])

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        if hint < 0:
            return []
        store.because(self.arcs[hint + CONDITION])
        return [self.source]
