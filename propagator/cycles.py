"""Refutes a cycle such as x < y < x, round which bounds would otherwise creep for as long as the domains are wide."""

from propagator.base import NO_SOURCE
from propagator.queue import PropagationQueue
from propagator.reasons import LAZY, TAG_MASK, first_field, second_field
from propagator.store import Store
from propagator.trail import FACT, REASON, STRIDE


def has_no_rising_cycle(store: Store, queue: PropagationQueue) -> bool:
    """Traces the latest bound back through steps `view >= source + constant`, and fails if it raised itself."""
    events = store.events
    start = store.premise_top
    event = store.top - STRIDE
    while event and events[event + FACT] >= 0:
        event -= STRIDE
    met: set[int] = set()
    while event and events[event + REASON] & TAG_MASK == LAZY:
        met.add(~events[event + FACT])
        reason = events[event + REASON]
        source = queue.propagators[first_field(reason)].explain_step(store, second_field(reason), event)
        if source == NO_SOURCE:
            break
        earlier = store.event_before(source, event)
        if earlier and source in met:
            return store.fail(store.reason(start))
        event = earlier
    store.premise_top = start
    return True
