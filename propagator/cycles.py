"""Cuts short the creep of bounds round a cycle such as x < y < x, which would last as long as the domains are wide.

A step says `view >= source + constant` for one of some sources. Follow the latest step of each view from source to
source. The current bounds miss each step by some slack, and every cycle has slack, because one of its views has risen
since the step that used it. So the path must end at a view with no step, and the first view exceeds its bound by at
least the slack of the shortest such path. If there is no such path there is no solution.
"""

from heapq import heappop, heappush
from typing import Final

from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.queue import PropagationQueue
from propagator.reasons import LAZY, TAG_MASK, first_field, second_field
from propagator.store import Store
from propagator.trail import FACT, PREVIOUS, REASON, STRIDE

RISES: Final = 4
MAX_PASSED: Final = 32  # literals, in looking for a bound


def _latest_rise(store: Store, since: i64) -> i64:
    event = store.top - STRIDE
    while event > since and store.events[event + FACT] >= 0:
        event -= STRIDE
    return event if event > since else i64(0)


def is_creeping(store: Store, since: i64) -> bool:
    """Whether the latest bound has risen several times since that event."""
    event = _latest_rise(store, max(since, store.top - MAX_PASSED * STRIDE))
    for _ in range(RISES):
        if event:
            event = store.events[event + PREVIOUS]
    return event > since


def skip_creep(store: Store, queue: PropagationQueue) -> bool:
    """Raises the latest bound to where its creep would end. False means a conflict."""
    event = _latest_rise(store, 0)
    if not event:
        return True
    first = ~store.events[event + FACT]
    start = store.begin_reason()
    frontier: list[tuple[int, int]] = [(0, first)]
    followed: set[int] = set()
    while frontier:
        slack, view = frontier[0]
        if view not in followed:
            sources = _sources(store, queue, view)
            if not sources:
                break
            followed.add(view)
            used = min([int(store.low_before(source, store.last[view])) for source in sources])
            heappop(frontier)
            for source in sources:
                heappush(frontier, (slack + int(store.low(source)) - used, source))
        else:
            heappop(frontier)
    if not frontier:
        return store.fail(store.reason(start))
    value = min(int(store.low(first)) + frontier[0][0], LIMIT)
    if value == store.low(first):
        store.premise_top = start
        return True
    for _, view in frontier:
        if view not in followed:
            store.because_low(view, store.low(view))
    return store.set_low(first, value, store.reason(start))


def _sources(store: Store, queue: PropagationQueue, view: i64) -> list[int]:
    event = store.last[view]
    reason = store.events[event + REASON]
    store.spend(64)
    if not event or reason & TAG_MASK != LAZY:
        return []
    return queue.propagators[first_field(reason)].explain_step(store, second_field(reason), event)
