"""condition -> any propagator's constraint, with that propagator's own strength and reasons."""

from typing import cast, final

from mypy_extensions import i64

from propagator.base import CONFLICT, DONE, SCHEDULE, Backoff, Propagator
from propagator.engine import Engine
from propagator.learning.cores import trace_conflict
from propagator.parameters import LONGEST_REST
from propagator.reasons import BY_LITERAL, DECISION, STORED, TAG_BITS, TAG_MASK, first_field, second_field
from propagator.store import Store
from propagator.trail import REASON, STRIDE
from propagator.vectors import doubled, filled


@final
class Conditional(Propagator):
    """It takes the inner one's place in the queue, holds back its notices until the condition is true, and adds the
    condition to each of its reasons. While the condition is open it tries it out, and makes it false if that fails.
    """

    def __init__(self, inner: Propagator, condition: i64) -> None:
        super().__init__(inner.priority, inner.scope)
        self.inner = inner
        self.condition = condition
        self.hints = filled(4, 0)  # of the notices held back
        self.held_back: i64 = 0  # a cell that counts them
        self.is_running: i64 = 0  # another
        self.trials = Backoff(LONGEST_REST)

    def post(self, engine: Engine) -> None:
        """The inner one has just been posted."""
        self.held_back = engine.new_cell(0)
        self.is_running = engine.new_cell(0)
        engine.queue.replace(self.inner.number, self)
        engine.watch_true(self.condition, self)

    def notify(self, store: Store, hint: i64) -> i64:
        if store.cell(self.is_running):
            first = store.now()
            answer = self.inner.notify(store, hint)
            self._add_condition(store, first, answer == CONFLICT)
            return answer
        if store.is_false(self.condition):
            return DONE  # this change is undone no later than the condition is
        count = store.cell(self.held_back)
        if count == len(self.hints):
            self.hints = doubled(self.hints)
        self.hints[count] = hint
        store.set_cell(self.held_back, count + 1)
        return SCHEDULE

    def propagate(self, store: Store) -> bool:
        if store.is_true(self.condition):
            return self._run(store)
        return store.is_false(self.condition) or self.trials.is_resting(store) or self._try(cast(Engine, store))

    def _run(self, store: Store) -> bool:
        first = store.now()
        held = True
        if not store.cell(self.is_running):
            store.set_cell(self.is_running, 1)
            for place in range(store.cell(self.held_back)):
                held = held and self.inner.notify(store, self.hints[place]) != CONFLICT
        held = held and self.inner.propagate(store)
        self._add_condition(store, first, not held)
        return held

    def _try(self, engine: Engine) -> bool:
        condition, is_explained = self.condition, engine.explaining
        phase, opposite_phase = engine.truth[condition], engine.truth[condition ^ 1]
        first = engine.now()
        engine.spend(16)
        engine.open_level()
        held = engine.assign(condition, DECISION) and self._run(engine)
        causes = trace_conflict(engine, first)[1] if is_explained and not held else {}
        engine.backtrack(engine.level - 1)
        engine.truth[condition], engine.truth[condition ^ 1] = phase, opposite_phase
        self.trials.record(not held)
        start = engine.begin_reason()
        for event, needed in causes.items():
            engine.push_premise(event, needed)
        return held or engine.assign(condition ^ 1, engine.reason(start))

    def _add_condition(self, store: Store, first: i64, has_failed: bool) -> None:
        """To the reasons given from that event on. A lazy one gets it when it is asked for."""
        if not store.explaining:
            return
        given: i64 = DECISION
        extended: i64 = DECISION
        for event in range(first, store.now(), STRIDE):
            if store.events[event + REASON] != given:
                given = store.events[event + REASON]
                extended = self._extended(store, given)
            store.events[event + REASON] = extended
        if has_failed:
            store.conflict_reason = self._extended(store, store.conflict_reason)

    def _extended(self, store: Store, reason: i64) -> i64:
        start = store.begin_reason()
        if reason & TAG_MASK == BY_LITERAL:
            store.because(reason >> TAG_BITS)
        elif reason & TAG_MASK == STORED:
            for position in range(first_field(reason), second_field(reason), 2):
                store.push_premise(store.premises[position], store.premises[position + 1])
        else:
            return reason
        store.because(self.condition)
        store.work += store.premise_top - start
        return store.reason(start)

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        store.because(self.condition)
        self.inner.explain(store, hint, event, needed)

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        store.because(self.condition)
        return self.inner.explain_step(store, hint, event)
