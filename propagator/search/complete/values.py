"""Choosing how to split the chosen variable."""

from typing import Final, final

from librt.vecs import extend, vec
from mypy_extensions import i64, u8

from propagator.domains import domain_runs, domain_size, nearest_to_middle, nth_value
from propagator.literals import AT_LEAST, EQUAL, KIND_BITS, KIND_MASK, LIMIT, OPEN_WAS_TRUE, PLAIN
from propagator.parameters import FIRST_WINDOW, MAX_REMEMBERED, MAX_WHITTLED
from propagator.search import items
from propagator.search.complete.deepest import Deepest
from propagator.search.plan import (
    INTERVAL,
    MAXIMUM,
    MEDIAN,
    MIDDLE,
    MINIMUM,
    NOT_MAXIMUM,
    NOT_MEDIAN,
    NOT_MINIMUM,
    NOT_RANDOM,
    PREFERRED,
    RANDOM_SPLIT,
    RANDOM_VALUE,
    REVERSE_SPLIT,
    SPLIT,
)
from propagator.search.randomness import Random
from propagator.store import Store
from propagator.vectors import filled

NO_VIEW: Final = -1


@final
class Chooser:
    """Leaves its decision in `fact` and `value`: a literal to make true, or ~view and the lower bound to give it."""

    def __init__(self, store: Store, random: Random) -> None:
        self.store = store
        self.random = random
        self.fact: i64 = 0
        self.value: i64 = 0
        self.deepest = Deepest(store)
        self.has_preference = vec[u8]()
        self.preference = vec[i64]()
        # A variable that is not dense takes a value by two decisions. This is the one that awaits its second.
        self.half_fixed: i64 = NO_VIEW
        self.half_fixed_value: i64 = 0

    def grow(self) -> None:
        """Makes room for the variables that the store has now."""
        missing = items.slot_count(self.store) - len(self.preference)
        self.has_preference = extend(self.has_preference, vec[u8]([0] * missing))
        self.preference = extend(self.preference, filled(missing, 0))

    def prefer(self, item: i64, value: i64) -> None:
        slot = items.slot(item)
        self.has_preference[slot] = 1
        self.preference[slot] = value if item >= 0 else value ^ (~item & 1)

    def remember(self, item: i64, value: i64) -> None:
        """Prefers a solution's value from now on."""
        if item < 0 or self.store.dense[item >> 1] or self.store.root_half_width(item) <= MAX_REMEMBERED // 2:
            self.prefer(item, value)
        elif not self.has_preference[item]:
            self.prefer(item, self.store.root_lows[item])

    def finish_fixing(self) -> bool:
        view = self.half_fixed
        self.half_fixed = NO_VIEW
        if view == NO_VIEW or self.store.lows[view] != self.half_fixed_value or self.store.is_fixed(view):
            return False
        self.at_most(view, self.half_fixed_value)
        return True

    def at_least(self, view: i64, value: i64) -> None:
        self.fact = ~view
        self.value = value

    def at_most(self, view: i64, value: i64) -> None:
        self.at_least(view ^ 1, -value)

    def equal(self, item: i64, value: i64) -> None:
        if item < 0:
            self.fact = ~item ^ (1 - value)
        elif self.store.dense[item >> 1]:
            self.fact = self.store.equality(item, value)
        elif value == self.store.lows[item]:
            self.at_most(item, value)
        else:
            self.at_least(item, value)
            self.half_fixed = item
            self.half_fixed_value = value

    def _unequal(self, view: i64, value: i64) -> None:
        if self.store.dense[view >> 1]:
            self.fact = self.store.equality(view, value) ^ 1
        elif value == self.store.lows[view]:
            self.at_least(view, value + 1)
        else:
            self.at_most(view, value - 1)

    def polarise(self, boolean: i64) -> None:
        """Decides a Boolean as the deepest branch or the best solution had it, or else as it last was."""
        store = self.store
        literal = 2 * boolean
        meaning = store.meaning[literal]
        slot = literal | 1 if meaning == PLAIN else meaning >> KIND_BITS
        if self.deepest.is_followed and (self.deepest.has(literal) or self.deepest.has(literal ^ 1)):
            wanted = self.deepest.has(literal)
        elif not self.has_preference[slot]:
            wanted = store.truth[literal] == OPEN_WAS_TRUE
        elif meaning & KIND_MASK == AT_LEAST:
            wanted = self.preference[slot] >= store.threshold[literal]
        elif meaning & KIND_MASK == EQUAL:
            wanted = self.preference[slot] == store.threshold[literal]
        else:
            wanted = self.preference[slot] == 1
        self.fact = literal if wanted else literal ^ 1
        view = meaning >> KIND_BITS
        if not wanted and meaning & KIND_MASK == EQUAL and store.size[view >> 1] > MAX_WHITTLED:
            is_open = self.has_preference[view] != 0 and store.may_equal(view, self.preference[view])
            self.fact = store.equality(view, self.preference[view]) if is_open else literal

    def split(self, item: i64, rule: i64) -> None:
        if item < 0:
            self._split_boolean(~item, rule)
            return
        store = self.store
        low = store.lows[item]
        high = store.high(item)
        if rule == PREFERRED and self.has_preference[item]:
            value = min(max(self.preference[item], low), high)
            if store.may_equal(item, value):
                self.equal(item, value)
                return
        if (low == -LIMIT or high == LIMIT) and (self.window(item) or self.window(item ^ 1)):
            return
        middle = (low >> 1) + (high >> 1) + (low & high & 1)
        if rule == MINIMUM or rule == PREFERRED:
            self.equal(item, low)
        elif rule == MAXIMUM:
            self.equal(item, high)
        elif rule == SPLIT or (rule == RANDOM_SPLIT and self.random.below(2) == 0):
            self.at_most(item, middle)
        elif rule == REVERSE_SPLIT or rule == RANDOM_SPLIT:
            self.at_least(item, middle + 1)
        elif rule == NOT_MINIMUM or rule == NOT_MAXIMUM:
            self._unequal(item, low if rule == NOT_MINIMUM else high)
        else:
            self._split_by_values(item, rule, middle)

    def _split_by_values(self, view: i64, rule: i64, middle: i64) -> None:
        runs = domain_runs(self.store, view)
        if rule == INTERVAL:
            self.at_most(view, i64(runs[1]) if len(runs) > 2 else middle)
        elif rule == MIDDLE:
            self.equal(view, nearest_to_middle(runs))
        else:
            size = domain_size(self.store, view)
            value = nth_value(
                runs, (size - 1) >> 1 if rule == MEDIAN or rule == NOT_MEDIAN else self.random.below(size)
            )
            if rule == MEDIAN or rule == RANDOM_VALUE:
                self.equal(view, value)
            else:
                self._unequal(view, value)

    def _split_boolean(self, literal: i64, rule: i64) -> None:
        if rule == PREFERRED:
            self.polarise(literal >> 1)
        elif rule == RANDOM_VALUE or rule == RANDOM_SPLIT or rule == NOT_RANDOM:
            self.fact = literal ^ self.random.below(2)
        elif rule == MAXIMUM or rule == REVERSE_SPLIT or rule == NOT_MINIMUM or rule == NOT_MEDIAN:
            self.fact = literal
        else:
            self.fact = literal ^ 1

    def window(self, view: i64) -> bool:
        """Tries an unbounded side near zero first, and then ever further out."""
        store = self.store
        if store.lows[view] != -LIMIT or view ^ 1 not in store.unbounded:
            return False
        high = store.high(view)
        if high < -(LIMIT >> 2):
            return False
        self.at_least(view, i64(0) if high == LIMIT else 2 * min(high, 0) - FIRST_WINDOW)
        return True
