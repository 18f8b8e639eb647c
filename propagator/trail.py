"""The state of every variable, and the record of changes that lets search undo and explain them."""

from collections.abc import Callable
from typing import Final

from librt.vecs import append, extend, vec
from mypy_extensions import i64, u8

from propagator.clock import Clock
from propagator.literals import FALSE, KIND_BITS, KIND_MASK, OPEN, OPEN_WAS_TRUE, TRUE, UNEQUAL
from propagator.vectors import doubled, filled

# An event is an offset into `Trail.events`, where these fields lie. Event 0 stands for all that holds at the root.
FACT: Final = 0  # a literal that became true, or ~view for a lower bound that rose
REASON: Final = 1
LEVEL: Final = 2
MARK: Final = 3  # scratch for conflict analysis, and 0 outside it
OLD: Final = 4  # the remaining fields are for bounds only
NEW: Final = 5
PREVIOUS: Final = 6  # the view's event before this one
FIRST_ATOM: Final = 7  # the view's weakest bound literal that was not yet true
STRIDE: Final = 8

MAX_EVENTS: Final = 16777216
COPIED_AT_ONCE: Final = 262144


class TrailOverflow(Exception):
    """One branch of the search made more than MAX_EVENTS changes."""


class Trail(Clock):
    """Bound literals exist only where a clause needs one. Those of a view are chained from weak to strong by
    `above`, follow the bound at once, and share its event, so a bound moves in time independent of the distance.
    """

    def __init__(self, poll: Callable[[], None]) -> None:
        super().__init__(poll)
        # By literal.
        self.truth = vec[u8]([TRUE, FALSE])
        self.meaning = filled(2, 0)  # view << KIND_BITS | kind
        self.threshold = filled(2, 0)
        self.above = filled(2, 0)
        # By Boolean.
        self.event_of = filled(1, 0)
        self.pinned = vec[u8]([1])  # 0 while only learnt clauses use it, so that it may be released
        self.released: list[int] = []  # even literals that are free to be used again
        # By view.
        self.lows = vec[i64]()
        self.root_lows = vec[i64]()
        self.last = vec[i64]()  # its latest event
        self.ahead = vec[i64]()  # its weakest bound literal that is not true, or 0
        # By variable. A dense one has an equality literal for each value, and so can have holes.
        self.dense = vec[i64]()  # the literal for the value `origin`, or 0
        self.origin = vec[i64]()
        self.size = vec[i64]()
        self.finger = vec[i64]()  # some bound literal of its even view, near the one last asked for

        self.events = filled(256 * STRIDE, 0)
        self.top: i64 = STRIDE
        self.head: i64 = STRIDE  # the first event not yet propagated
        self.premises = filled(256, 0)  # pairs: an event, and the bound that is needed of it
        self.premise_top: i64 = 0
        self.cells = vec[i64]()  # numbers that propagators want restored on backtracking
        self.cell_log = filled(64, 0)
        self.cell_top: i64 = 0
        self.level: i64 = 0
        self.given_level: i64 = 0  # up to here, all follows from the constraints and a caller's assumptions
        self.level_tops = filled(96, 0)  # for each level, the three tops as they were when it opened

        self.declared: i64 = 0  # how many variables and plain Booleans have been made
        self.learning = True
        self.explaining = False  # learning, and not at the root

    def new_cell(self, value: i64) -> i64:
        self.cells = append(self.cells, value)
        return len(self.cells) - 1

    def cell(self, cell: i64) -> i64:
        return self.cells[cell]

    def set_cell(self, cell: i64, value: i64) -> None:
        old = self.cells[cell]
        if old == value:
            return
        if self.level:
            if self.cell_top == len(self.cell_log):
                self.cell_log = doubled(self.cell_log)
            self.cell_log[self.cell_top] = cell
            self.cell_log[self.cell_top + 1] = old
            self.cell_top += 2
        self.cells[cell] = value

    def record_literal(self, literal: i64, reason: i64) -> None:
        event = self._new_event(literal, reason)
        truth = self.truth
        truth[literal] = TRUE
        truth[literal ^ 1] = FALSE
        self.event_of[literal >> 1] = event

    def record_bound(self, view: i64, value: i64, reason: i64) -> None:
        event = self._new_event(~view, reason)
        events = self.events
        atom = self.ahead[view]
        events[event + OLD] = self.lows[view]
        events[event + NEW] = value
        events[event + PREVIOUS] = self.last[view]
        events[event + FIRST_ATOM] = atom
        self.lows[view] = value
        self.last[view] = event
        if not self.level:
            self.root_lows[view] = value
        if atom and self.threshold[atom] <= value:
            truth = self.truth
            event_of = self.event_of
            while atom and self.threshold[atom] <= value:
                truth[atom] = TRUE
                truth[atom ^ 1] = FALSE
                event_of[atom >> 1] = event
                atom = self.above[atom]
            self.ahead[view] = atom

    def _new_event(self, fact: i64, reason: i64) -> i64:
        event = self.top
        if event == len(self.events):
            self._grow()
        events = self.events
        events[event + FACT] = fact
        events[event + REASON] = reason
        events[event + LEVEL] = self.level
        self.top = event + STRIDE
        return event

    def _grow(self) -> None:
        if self.top >= MAX_EVENTS * STRIDE:
            raise TrailOverflow
        longer = vec[i64](capacity=2 * self.top)
        for start in range(0, 2 * self.top, COPIED_AT_ONCE):
            end = min(start + COPIED_AT_ONCE, 2 * self.top)
            longer = extend(longer, self.events[start:end])
            longer = extend(longer, filled(end - len(longer), 0))
            self.spend((end - start) >> 2)
        self.events = longer

    def open_level(self) -> None:
        self.level += 1
        slot = 3 * self.level
        if slot == len(self.level_tops):
            self.level_tops = doubled(self.level_tops)
        tops = self.level_tops
        tops[slot] = self.top
        tops[slot + 1] = self.premise_top
        tops[slot + 2] = self.cell_top
        self.explaining = self.learning

    def first_event(self, level: i64) -> i64:
        return self.level_tops[3 * level]

    def backtrack(self, level: i64) -> None:
        if level >= self.level:
            return
        slot = 3 * (level + 1)
        self._undo_events(self.level_tops[slot])
        self.premise_top = self.level_tops[slot + 1]
        while self.cell_top > self.level_tops[slot + 2]:
            self.cell_top -= 2
            self.cells[self.cell_log[self.cell_top]] = self.cell_log[self.cell_top + 1]
        self.level = level
        self.explaining = self.learning and level > 0

    def _undo_events(self, bottom: i64) -> None:
        events = self.events
        truth = self.truth
        low = self.lows
        last = self.last
        ahead = self.ahead
        size = self.size
        event = self.top
        while event > bottom:
            event -= STRIDE
            fact = events[event + FACT]
            if fact >= 0:
                truth[fact] = OPEN_WAS_TRUE
                truth[fact ^ 1] = OPEN
                meaning = self.meaning[fact]
                if meaning & KIND_MASK == UNEQUAL:
                    size[meaning >> (KIND_BITS + 1)] += 1
            else:
                view = ~fact
                low[view] = events[event + OLD]
                last[view] = events[event + PREVIOUS]
                atom = events[event + FIRST_ATOM]
                end = ahead[view]
                ahead[view] = atom
                while atom != end:
                    truth[atom] = OPEN_WAS_TRUE
                    truth[atom ^ 1] = OPEN
                    atom = self.above[atom]
        self.top = bottom
        if self.head > bottom:
            self.head = bottom

    def forget_root_events(self) -> None:
        """At the root, drops the events already propagated: nothing there is ever undone or explained."""
        events = self.events
        kept: i64 = STRIDE
        event: i64 = STRIDE
        while event < self.top:
            fact = events[event + FACT]
            pending = event >= self.head
            if fact >= 0:
                self.event_of[fact >> 1] = 0
            else:
                events[event + PREVIOUS] = 0
                self.last[~fact] = kept if pending else i64(0)
                atom = events[event + FIRST_ATOM]
                while atom and self.threshold[atom] <= events[event + NEW]:
                    self.event_of[atom >> 1] = 0
                    atom = self.above[atom]
            if pending:
                for field in range(i64(STRIDE)):
                    events[kept + field] = events[event + field]
                kept += STRIDE
            event += STRIDE
        self.head = STRIDE
        self.top = kept
