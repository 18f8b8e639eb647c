"""The store with its clauses and propagators, and the loop that runs them to a fixpoint."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.base import Propagator
from propagator.clauses import Clauses
from propagator.cycles import is_creeping, skip_creep
from propagator.literals import FALSE, OPEN, TRUE
from propagator.queue import NOBODY, PropagationQueue
from propagator.reasons import GIVEN
from propagator.store import Store
from propagator.trail import FACT, FIRST_ATOM, NEW, STRIDE
from propagator.vectors import doubled, filled

NO_HINT: Final = -1
# Of events, after which to look for a cycle: at first, and at most. At the root that also makes room.
SHORT_RUN: Final = 64 * STRIDE
LONG_RUN: Final = 4096 * STRIDE


@final
class Engine(Store):
    def __init__(self, poll: Callable[[], None]) -> None:
        super().__init__(poll)
        self.queue = PropagationQueue()
        self.clauses = Clauses()
        self.on_rise = vec[vec[i64]]()  # subscriptions, by view
        self.on_fix = vec[vec[i64]]()  # by variable
        self.infeasible = False
        self.propagations: i64 = 0
        self.scratch = filled(64, 0)

    def require(self, held: bool) -> None:
        """Takes the result of a change made at the root."""
        if not held:
            self.infeasible = True

    def add_clause(self, literals: vec[i64]) -> None:
        """Adds a clause for good. The engine must be at the root, also between two searches."""
        while len(self.scratch) < len(literals):
            self.scratch = doubled(self.scratch)
        kept = self.scratch
        truth = self.truth
        count: i64 = 0
        satisfied = False
        # Each literal taken is false for the moment, which drops its repeats and exposes its negation.
        for literal in literals:
            if truth[literal] == TRUE:
                satisfied = True
                break
            if truth[literal] != FALSE:
                kept[count] = literal
                self.pinned[literal >> 1] = 1
                count += 1
                truth[literal] = FALSE
                truth[literal ^ 1] = TRUE
        for position in range(count):
            truth[kept[position]] = OPEN
            truth[kept[position] ^ 1] = OPEN
        self.spend(count + 1)
        if satisfied:
            return
        if count > 2:
            self.clauses.add(kept, count, 0)
        elif count == 2:
            self.clauses.add_binary(kept[0], kept[1])
        else:
            self.require(count == 1 and self.assign(kept[0], GIVEN))

    def add_implication(self, condition: i64, consequence: i64) -> None:
        if self.truth[condition] == TRUE:
            self.require(self.assign(consequence, GIVEN))
        elif self.truth[consequence] == FALSE or condition == consequence ^ 1:
            self.require(self.assign(condition ^ 1, GIVEN))
        elif self.truth[condition] != FALSE and self.truth[consequence] != TRUE and condition != consequence:
            self.pinned[condition >> 1] = self.pinned[consequence >> 1] = 1
            self.clauses.add_binary(condition ^ 1, consequence)

    def add(self, propagator: Propagator) -> None:
        self.queue.add(propagator)
        self.spend(len(propagator.scope) + 8)

    def watch_low(self, view: i64, propagator: Propagator, hint: i64 = NO_HINT) -> None:
        if not self.is_fixed(view):
            while len(self.on_rise) <= view:
                self.on_rise = append(self.on_rise, vec[i64]())
            self.on_rise[view] = append(self.on_rise[view], self._subscription(propagator, hint))

    def watch_bounds(self, view: i64, propagator: Propagator, hint: i64 = NO_HINT) -> None:
        self.watch_low(view, propagator, hint)
        self.watch_low(view ^ 1, propagator, hint)

    def watch_fix(self, view: i64, propagator: Propagator, hint: i64 = NO_HINT) -> None:
        if not self.is_fixed(view):
            variable = view >> 1
            while len(self.on_fix) <= variable:
                self.on_fix = append(self.on_fix, vec[i64]())
            self.on_fix[variable] = append(self.on_fix[variable], self._subscription(propagator, hint))

    def watch_true(self, literal: i64, propagator: Propagator, hint: i64 = NO_HINT) -> None:
        if self.truth[literal] >= OPEN:
            self.pinned[literal >> 1] = 1
            self.clauses.subscribe(literal, self._subscription(propagator, hint))

    def _subscription(self, propagator: Propagator, hint: i64) -> i64:
        self.spend(8)
        return 2 * propagator.number if hint == NO_HINT else self.queue.new_notice(propagator, hint)

    def propagate(self) -> bool:
        """Runs to a fixpoint, or to a conflict, which the store then describes."""
        queue = self.queue
        queue.culprit = NOBODY
        if not self.infeasible and self._reach_fixpoint(queue, self.clauses):
            if not self.level:
                self.forget_root_events()
            return True
        queue.clear()
        if not self.level:
            self.infeasible = True
        return False

    def _reach_fixpoint(self, queue: PropagationQueue, clauses: Clauses) -> bool:
        began = self.head
        next_check = began + SHORT_RUN
        while True:
            self.spend(4)
            event = self.head
            if event < self.top:
                self.head = event + STRIDE
                fact = self.events[event + FACT]
                if fact >= 0:
                    if clauses.is_watched(fact) and not clauses.visit(self, queue, fact):
                        return False
                elif not self._announce_bound(queue, clauses, ~fact, event):
                    return False
                if event > next_check:
                    is_long = event - began > LONG_RUN
                    if (is_long or is_creeping(self, began)) and not skip_creep(self, queue):
                        return False
                    next_check = self.top + min(LONG_RUN, (event - began) >> 1)
                    if is_long and not self.level:
                        self.forget_root_events()
                        began, next_check = self.head, self.top + LONG_RUN
                continue
            number = queue.take()
            if number == NOBODY:
                return True
            self.propagations += 1
            if not queue.propagators[number].propagate(self):
                queue.culprit = number
                return False

    def _announce_bound(self, queue: PropagationQueue, clauses: Clauses, view: i64, event: i64) -> bool:
        atom = self.events[event + FIRST_ATOM]
        value = self.events[event + NEW]
        while atom and self.threshold[atom] <= value:
            if clauses.is_watched(atom) and not clauses.visit(self, queue, atom):
                return False
            atom = self.above[atom]
        if self.last[view] != event:
            return True  # a later event will speak for this one
        if view < len(self.on_rise):
            self.work += len(self.on_rise[view])
            for subscription in self.on_rise[view]:
                if not queue.wake(self, subscription):
                    return False
        if value == -self.lows[view ^ 1] and self.last[view ^ 1] < event and view >> 1 < len(self.on_fix):
            for subscription in self.on_fix[view >> 1]:
                if not queue.wake(self, subscription):
                    return False
        return True
