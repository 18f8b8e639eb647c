"""One array comes before another of the same length, or unless `is_strict` equals it (Frisch et al. 2002).

Bounds consistent on distinct variables. A change costs O(1) unless it lies in the stretch after the tied positions that
could still decide the order. Any 64-bit values will do.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import DONE, MODERATE, SCHEDULE, Propagator
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store


@final
class Lexicographic(Propagator):
    """A hint is 4 times a position, plus 2 if it must differ, plus 1 for the upper bound of the earlier array."""

    def __init__(self, earlier: vec[i64], later: vec[i64], is_strict: bool) -> None:
        super().__init__(MODERATE, earlier)
        self.later = later
        self.is_strict = is_strict
        self.tied: i64 = 0  # a cell that counts the positions tied from the start; the next has the last one looked at

    def post(self, engine: Engine) -> None:
        engine.add(self)
        self.tied = engine.new_cell(0)
        engine.new_cell(0)
        for position in range(i64(len(self.later))):
            engine.watch_low(self.scope[position], self, position)
            engine.watch_low(self.later[position] ^ 1, self, position)

    def notify(self, store: Store, hint: i64) -> i64:
        return SCHEDULE if hint <= store.cell(self.tied + 1) else DONE

    def propagate(self, store: Store) -> bool:
        earlier, later = self.scope, self.later
        count: i64 = len(later)
        first = store.cell(self.tied)
        while first < count and store.low(earlier[first]) >= store.high(later[first]):
            if not self._order(store, first, 0):
                return False
            first += 1
        last = first + 1
        while last < count and store.low(earlier[last]) == store.high(later[last]):
            last += 1
        store.spend(4 + last - store.cell(self.tied))
        store.set_cell(self.tied, first)
        store.set_cell(self.tied + 1, last)
        if first == count:
            if not self.is_strict:
                return True
            start = store.begin_reason()
            self._because_no_less(store, 0, count, store.now())
            return store.fail(store.reason(start))
        must_differ = store.low(earlier[last]) > store.high(later[last]) if last < count else self.is_strict
        is_bounded = store.low(earlier[first]) > -LIMIT and store.high(later[first]) < LIMIT
        return self._order(store, first, i64(must_differ and is_bounded))

    def _order(self, store: Store, position: i64, gap: i64) -> bool:
        earlier, later, hint = self.scope[position], self.later[position], 4 * position + 2 * gap
        least, most = store.low(earlier) + gap, store.high(later) - gap
        return store.set_low(later, least, self.lazily(hint)) and store.set_high(earlier, most, self.lazily(hint + 1))

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        position, gap = hint >> 2, hint >> 1 & 1
        self._because_no_less(store, 0, position, event)
        if gap:
            self._because_no_less(store, position + 1, len(self.later), event)
        store.because_low(self.later[position] ^ 1 if hint & 1 else self.scope[position], needed - gap)

    def _because_no_less(self, store: Store, first: i64, end: i64, event: i64) -> None:
        """Premises that the earlier array is no less at these positions, up to the first at which it is greater."""
        store.spend(2 * (end - first))
        for position in range(first, end):
            most = store.high_before(self.later[position], event)
            is_greater = store.low_before(self.scope[position], event) > most
            store.because_high(self.later[position], most)
            store.because_low(self.scope[position], most + i64(is_greater))
            if is_greater:
                return
