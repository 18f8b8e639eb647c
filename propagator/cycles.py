"""Refutes a cycle such as x < y < x, round which bounds would otherwise creep for as long as the domains are wide."""

from propagator.agenda import Agenda
from propagator.base import NO_SOURCE
from propagator.reasons import LAZY, TAG_MASK, first_field, second_field
from propagator.store import Store
from propagator.trail import ITEM, REASON, STRIDE


def has_no_rising_cycle(store: Store, agenda: Agenda) -> bool:
    """Traces the latest bound back through steps `view >= source + constant`, and fails if it raised itself."""
    events = store.events
    start = store.premise_top
    event = store.top - STRIDE
    while event and events[event + ITEM] >= 0:
        event -= STRIDE
    met: set[int] = set()
    while event and events[event + REASON] & TAG_MASK == LAZY:
        met.add(~events[event + ITEM])
        reason = events[event + REASON]
        source = agenda.propagators[first_field(reason)].explain_step(store, second_field(reason), event)
        if source == NO_SOURCE:
            break
        earlier = store.event_before(source, event)
        if earlier and source in met:
            return store.fail(store.stored(start))
        event = earlier
    store.premise_top = start
    return True
