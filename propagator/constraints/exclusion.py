"""view + offsets[k] != others[k] for every k. When the view is fixed, its value leaves the others; O(n).

This is all-different at value strength, and every plain disequality, gathered by variable.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, CONFLICT, DONE, Propagator
from propagator.engine import Engine
from propagator.reasons import by_literal
from propagator.store import Store

AT_ONCE: Final = 0


@final
class Exclusion(Propagator):
    """`others` may hold the view itself, which is passed over, so that a whole group can share one vector."""

    def __init__(self, view: i64, others: vec[i64], offsets: vec[i64], spares_zero: bool) -> None:
        super().__init__(CHEAP, vec[i64]([view]))
        self.view = view
        self.others = others
        self.offsets = offsets
        self.spares_zero = spares_zero

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_fix(self.view, self, AT_ONCE)

    def propagate(self, store: Store) -> bool:
        return not store.is_fixed(self.view) or self.notify(store, AT_ONCE) == DONE

    def notify(self, store: Store, hint: i64) -> i64:
        view = self.view
        taken = store.low(view)
        if self.spares_zero and taken == 0:
            return DONE
        count: i64 = len(self.others)
        store.spend(count)
        is_dense = store.is_dense(view)
        reason = by_literal(store.equality(view, taken)) if is_dense else i64(0)
        for index in range(count):
            other = self.others[index]
            value = taken + self.offsets[index]
            if value < store.low(other) or value > store.high(other) or other == view:
                continue
            if is_dense and store.is_dense(other):
                literal = store.equality(other, value)
                if not store.is_false(literal) and not store.assign(literal ^ 1, reason):
                    return CONFLICT
            else:
                start = store.begin_reason()
                store.because_fixed(view)
                if not store.remove_value(other, value, start):
                    return CONFLICT
        return DONE
