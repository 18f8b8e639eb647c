"""result == max(views); a minimum is the same on negated views. Bounds consistent; O(n).

Bounds are only copied, so any 64-bit values will do.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, Propagator
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store

# A hint is a position times RULES, plus the rule that was applied.
RAISE_RESULT: Final = 0
LOWER_RESULT: Final = 1
RAISE_ENTRY: Final = 2
LOWER_ENTRY: Final = 3
RULES: Final = 4


@final
class Maximum(Propagator):
    def __init__(self, result: i64, views: vec[i64]) -> None:
        super().__init__(CHEAP, views)
        self.result = result

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_bounds(self.result, self)
        for view in self.scope:
            engine.watch_bounds(view, self)

    def propagate(self, store: Store) -> bool:
        views = self.scope
        result = self.result
        count: i64 = len(views)
        store.spend(2 * count)
        ceiling = store.high(result)
        leader: i64 = 0
        floor: i64 = -LIMIT
        highest: i64 = -LIMIT
        for position in range(count):
            view = views[position]
            if store.high(view) > ceiling and not store.set_high(view, ceiling, self.lazily(LOWER_ENTRY)):
                return False
            highest = max(highest, store.high(view))
            if store.low(view) > floor:
                floor = store.low(view)
                leader = position
        if not store.set_low(result, floor, self.lazily(leader * RULES + RAISE_RESULT)):
            return False
        if not store.set_high(result, highest, self.lazily(LOWER_RESULT)):
            return False
        least = store.low(result)
        if least == floor:
            return True
        candidate: i64 = -1
        for position in range(count):
            if store.high(views[position]) >= least:
                if candidate >= 0:
                    return True
                candidate = position
        return candidate < 0 or store.set_low(views[candidate], least, self.lazily(candidate * RULES + RAISE_ENTRY))

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        views = self.scope
        rule = hint % RULES
        chosen = hint // RULES
        if rule == RAISE_RESULT:
            store.because_low(views[chosen], needed)
        elif rule == LOWER_ENTRY:
            store.because_low(self.result ^ 1, needed)
        elif rule == LOWER_RESULT:
            for view in views:
                store.because_low(view ^ 1, needed)
        else:
            for position in range(i64(len(views))):
                if position != chosen:
                    needed = max(needed, store.high_before(views[position], event) + 1)
            store.because_low(self.result, needed)
            for position in range(i64(len(views))):
                if position != chosen:
                    store.because_high(views[position], needed - 1)

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        rule = hint % RULES
        if rule == RAISE_RESULT:
            return [self.scope[hint // RULES]]
        if rule == LOWER_RESULT:
            return [view ^ 1 for view in self.scope]
        return [self.result ^ 1] if rule == LOWER_ENTRY else []
