"""result == entries[k] for the one k whose literal choices[k] is true.

Bounds consistent on the result and the entries; a choice goes when its entry cannot meet the result.
A change to one entry costs O(1) unless it held up a bound of the result; otherwise O(n). Any 64-bit values will do.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CONFLICT, DONE, MODERATE, SCHEDULE, Propagator
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store

# A hint is (a position times RULES, plus the rule that was applied) times 2, plus 1 for upper bounds.
RAISE_RESULT: Final = 0
RAISE_ENTRY: Final = 1
RULES: Final = 2


@final
class Element(Propagator):
    def __init__(self, result: i64, choices: vec[i64], entries: vec[i64]) -> None:
        super().__init__(MODERATE, vec[i64]([result]))
        self.result = result
        self.choices = choices
        self.entries = entries
        self.supports: i64 = 0  # two cells: the positions that hold up the result's lower and upper bound

    def post(self, engine: Engine) -> None:
        engine.add(self)
        self.supports = engine.new_cell(0)
        engine.new_cell(0)
        engine.watch_bounds(self.result, self)
        for position in range(i64(len(self.entries))):
            engine.watch_bounds(self.entries[position], self, position)
            engine.watch_true(self.choices[position] ^ 1, self, ~position - 1)
            engine.watch_true(self.choices[position], self)

    def notify(self, store: Store, hint: i64) -> i64:
        position = hint if hint >= 0 else ~(hint + 1)
        if position == store.cell(self.supports) or position == store.cell(self.supports + 1):
            return SCHEDULE
        if store.is_false(self.choices[position]):
            return DONE
        return DONE if self._check_choice(store, position) else CONFLICT

    def _check_choice(self, store: Store, position: i64) -> bool:
        entry = self.entries[position]
        result = self.result
        if store.high(entry) < store.low(result):
            entry ^= 1
            result ^= 1
        start = store.begin_reason()
        most = store.high(result)
        if store.low(entry) > most:
            store.because_low(entry, most + 1)
            store.because_high(result, most)
        elif store.is_fixed(entry) and not store.may_equal(result, store.low(entry)):
            store.because_fixed(entry)
            store.because_missing(result, store.low(entry))
        else:
            return True
        return store.assign(self.choices[position] ^ 1, store.reason(start))

    def propagate(self, store: Store) -> bool:
        count: i64 = len(self.entries)
        store.spend(2 * count)
        lowest: i64 = -1
        highest: i64 = -1
        floor: i64 = LIMIT
        ceiling: i64 = -LIMIT
        for position in range(count):
            if store.is_false(self.choices[position]):
                continue
            if not self._check_choice(store, position):
                return False
            if store.is_false(self.choices[position]):
                continue
            entry = self.entries[position]
            if store.low(entry) <= floor:
                floor = store.low(entry)
                lowest = position
            if store.high(entry) >= ceiling:
                ceiling = store.high(entry)
                highest = position
        if lowest < 0:
            return True  # the index has no value left, which its own clauses are about to find
        store.set_cell(self.supports, lowest)
        store.set_cell(self.supports + 1, highest)
        return self._tighten(store, 0, lowest, floor) and self._tighten(store, 1, highest, -ceiling)

    def _tighten(self, store: Store, side: i64, position: i64, bound: i64) -> bool:
        result = self.result ^ side
        if not store.set_low(result, bound, self.lazily(2 * RAISE_RESULT + side)):
            return False
        if not store.is_true(self.choices[position]):
            return True
        reason = self.lazily(2 * (position * RULES + RAISE_ENTRY) + side)
        return store.set_low(self.entries[position] ^ side, store.low(result), reason)

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        side = hint & 1
        if (hint >> 1) % RULES == RAISE_ENTRY:
            store.because(self.choices[(hint >> 1) // RULES])
            store.because_low(self.result ^ side, needed)
            return
        count: i64 = len(self.entries)
        for position in range(count):
            entry = self.entries[position] ^ side
            if store.was_true(self.choices[position], event) and store.low_before(entry, event) >= needed:
                store.because(self.choices[position])
                store.because_low(entry, needed)
                return
        for position in range(count):
            entry = self.entries[position] ^ side
            if store.root_low(entry) >= needed:
                continue
            if store.was_true(self.choices[position] ^ 1, event):
                store.because(self.choices[position] ^ 1)
            else:
                store.because_low(entry, needed)

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        side = hint & 1
        if (hint >> 1) % RULES == RAISE_ENTRY:
            store.because(self.choices[(hint >> 1) // RULES])
            return [self.result ^ side]
        count: i64 = len(self.entries)
        store.spend(2 * count)
        left = [position for position in range(count) if not store.was_true(self.choices[position] ^ 1, event)]
        if len(left) == 1 and store.was_true(self.choices[left[0]], event):
            store.because(self.choices[left[0]])
        else:
            for choice in self.choices:
                if store.was_true(choice ^ 1, event):
                    store.because(choice ^ 1)
        return [self.entries[position] ^ side for position in left]
