"""All that a propagator may do: read domains, narrow them, and say why."""

from collections.abc import Callable

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import (
    AT_LEAST,
    EQUAL,
    FALSE,
    KIND_BITS,
    KIND_MASK,
    LIMIT,
    NEVER,
    OPEN,
    PLAIN,
    TRUE,
)
from propagator.reasons import BY_BOUND, FIXED, SKIPPED, STORED, TAG_BITS, by_literal, packed
from propagator.trail import OLD, PREVIOUS, Trail
from propagator.vectors import doubled


class Store(Trail):
    """A narrowing method returns False on a conflict, and otherwise leaves bounds and literals in agreement.

    To give a reason: `start = begin_reason()`, call the `because` methods, and pass `reason(start)`.
    Propagators use these methods, `spend`, the cells and `explaining`, and none of the trail's arrays.
    """

    def __init__(self, poll: Callable[[], None]) -> None:
        super().__init__(poll)
        # The change that could not be made: a literal, or ~view with the bound wanted.
        self.conflict_fact: i64 = NEVER
        self.conflict_value: i64 = 0
        self.conflict_reason: i64 = 0
        self.unbounded: set[int] = set()  # views whose upper bound LIMIT is ours and not the model's
        self.limit_reached = False  # such a bound took part in the reasoning, so nothing is proved
        self.runs: dict[int, vec[i64]] = {}  # the initial domain of each variable that has holes and is not dense

    def low(self, view: i64) -> i64:
        return self.lows[view]

    def high(self, view: i64) -> i64:
        return -self.lows[view ^ 1]

    def root_low(self, view: i64) -> i64:
        return self.root_lows[view]

    def root_high(self, view: i64) -> i64:
        return -self.root_lows[view ^ 1]

    def is_true(self, literal: i64) -> bool:
        return self.truth[literal] == TRUE

    def is_false(self, literal: i64) -> bool:
        return self.truth[literal] == FALSE

    def is_open(self, literal: i64) -> bool:
        return self.truth[literal] >= OPEN

    def holds_at_root(self, literal: i64) -> bool:
        """For a literal that is true."""
        return self.event_of[literal >> 1] == 0

    def is_dense(self, view: i64) -> bool:
        return self.dense[view >> 1] != 0

    def now(self) -> i64:
        """The event that the next change will be."""
        return self.top

    def is_fixed(self, view: i64) -> bool:
        return self.lows[view] == -self.lows[view ^ 1]

    def root_half_width(self, view: i64) -> i64:
        """Roughly; the whole width might not fit in 64 bits."""
        return -(self.root_lows[view] >> 1) - (self.root_lows[view ^ 1] >> 1)

    def equality(self, view: i64, value: i64) -> i64:
        """The literal `view == value`, for a dense variable and a value within its root bounds."""
        if view & 1:
            value = -value
        return self.dense[view >> 1] + 2 * (value - self.origin[view >> 1])

    def may_equal(self, view: i64, value: i64) -> bool:
        if value < self.lows[view] or value > -self.lows[view ^ 1]:
            return False
        return not self.dense[view >> 1] or self.truth[self.equality(view, value)] != FALSE

    def low_before(self, view: i64, event: i64) -> i64:
        value = self.lows[view]
        latest = self.last[view]
        while latest >= event:
            value = self.events[latest + OLD]
            latest = self.events[latest + PREVIOUS]
        return value

    def high_before(self, view: i64, event: i64) -> i64:
        return -self.low_before(view ^ 1, event)

    def event_before(self, view: i64, event: i64) -> i64:
        latest = self.last[view]
        while latest >= event:
            latest = self.events[latest + PREVIOUS]
        return latest

    def was_true(self, literal: i64, event: i64) -> bool:
        return self.truth[literal] == TRUE and self.event_of[literal >> 1] < event

    def fail(self, reason: i64) -> bool:
        return self._conflict(NEVER, 0, reason)

    def _conflict(self, fact: i64, value: i64, reason: i64) -> bool:
        self.conflict_fact = fact
        self.conflict_value = value
        self.conflict_reason = reason
        return False

    def set_low(self, view: i64, value: i64, reason: i64) -> bool:
        old = self.lows[view]
        if value <= old:
            return True
        if value > -self.lows[view ^ 1]:
            return self._conflict(~view, value, reason)
        if value == LIMIT and view in self.unbounded:
            self.limit_reached = True
        event = self.top
        self.record_bound(view, value, reason)
        if self.dense[view >> 1]:
            self._strike_values(view, old, value, event << TAG_BITS | BY_BOUND)
            self._settle(view)
        return True

    def set_high(self, view: i64, value: i64, reason: i64) -> bool:
        return self.set_low(view ^ 1, -value, reason)

    def fix(self, view: i64, value: i64, reason: i64) -> bool:
        if self.dense[view >> 1] and self.lows[view] <= value and value <= -self.lows[view ^ 1]:
            return self.assign(self.equality(view, value), reason)
        return self.set_low(view, value, reason) and self.set_high(view, value, reason)

    def assign(self, literal: i64, reason: i64) -> bool:
        state = self.truth[literal]
        if state == TRUE:
            return True
        if state == FALSE:
            return self._conflict(literal, 0, reason)
        meaning = self.meaning[literal]
        if meaning == PLAIN:
            self.record_literal(literal, reason)
            return True
        kind = meaning & KIND_MASK
        view = meaning >> KIND_BITS
        value = self.threshold[literal]
        if kind == AT_LEAST:
            return self.set_low(view, value, reason)
        self.record_literal(literal, reason)
        if kind == EQUAL:
            self._close_in(view, value, by_literal(literal))
            self._close_in(view ^ 1, -value, by_literal(literal))
        else:
            self.size[view >> 1] -= 1
            if value == self.lows[view]:
                self._settle(view)
            elif value == -self.lows[view ^ 1]:
                self._settle(view ^ 1)
        return True

    def impose(self, fact: i64, value: i64, reason: i64) -> bool:
        """A fact is a literal, or ~view with the lower bound `value`."""
        return self.assign(fact, reason) if fact >= 0 else self.set_low(~fact, value, reason)

    def remove_value(self, view: i64, value: i64, start: i64) -> bool:
        """Rules out a value within the bounds, given the premises from `start` on.

        A variable that is not dense loses it only at a bound, so the caller must look again when it is fixed.
        """
        if self.dense[view >> 1]:
            return self.assign(self.equality(view, value) ^ 1, self.reason(start))
        if self.is_fixed(view):
            self.because_fixed(view)
            return self.fail(self.reason(start))
        if value == self.high(view):
            view ^= 1
            value = -value
        if value != self.lows[view]:
            self.premise_top = start
            return True
        if value == -LIMIT and view ^ 1 in self.unbounded:
            self.limit_reached = True
        self.because_low(view, value)
        return self.set_low(view, value + 1, self.reason(start))

    def _close_in(self, view: i64, value: i64, reason: i64) -> None:
        old = self.lows[view]
        if old < value:
            self.record_bound(view, value, reason)
            self._strike_values(view, old, value, reason)

    def _strike_values(self, view: i64, first: i64, end: i64, reason: i64) -> None:
        literal = self.equality(view, first)
        step: i64 = 2 - 4 * (view & 1)
        struck: i64 = 0
        for _ in range(first, end):
            if self.truth[literal] != FALSE:
                self.record_literal(literal ^ 1, reason)
                struck += 1
            literal += step
        self.size[view >> 1] -= struck

    def _settle(self, view: i64) -> None:
        """Moves a dense view's lower bound onto a value that remains, and notes if that is the only one."""
        value = self.lows[view]
        literal = self.equality(view, value)
        if self.truth[literal] == FALSE:
            step: i64 = 2 - 4 * (view & 1)
            while self.truth[literal] == FALSE:
                literal += step
                value += 1
            self.record_bound(view, value, SKIPPED)
        if value == -self.lows[view ^ 1]:
            self.record_literal(literal, FIXED)

    def begin_reason(self) -> i64:
        return self.premise_top

    def reason(self, start: i64) -> i64:
        return packed(STORED, start, self.premise_top)

    def because(self, literal: i64) -> None:
        if self.explaining:
            event = self.event_of[literal >> 1]
            if event:
                self.push_premise(event, self.threshold[literal])

    def because_low(self, view: i64, value: i64) -> None:
        if self.explaining and value > self.root_lows[view]:
            event = self.last[view]
            while self.events[event + OLD] >= value:
                event = self.events[event + PREVIOUS]
                self.work += 1
            self.push_premise(event, value)

    def because_high(self, view: i64, value: i64) -> None:
        self.because_low(view ^ 1, -value)

    def because_bounds(self, view: i64) -> None:
        self.because_low(view, self.lows[view])
        self.because_low(view ^ 1, self.lows[view ^ 1])

    def because_fixed(self, view: i64) -> None:
        if self.dense[view >> 1]:
            self.because(self.equality(view, self.lows[view]))
        else:
            self.because_bounds(view)

    def because_missing(self, view: i64, value: i64) -> None:
        """The premise for a value on which `may_equal` is False."""
        if value < self.lows[view]:
            self.because_low(view, value + 1)
        elif value > self.high(view):
            self.because_high(view, value - 1)
        else:
            self.because(self.equality(view, value) ^ 1)

    def push_premise(self, event: i64, needed: i64) -> None:
        top = self.premise_top
        if top == len(self.premises):
            self.premises = doubled(self.premises)
        premises = self.premises
        premises[top] = event
        premises[top + 1] = needed
        self.premise_top = top + 2
