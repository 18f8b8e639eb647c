"""Bounds as Python integers, for propagators whose arithmetic could overflow 64 bits."""

from typing import Final

from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.store import Store

# So large that whatever is worked out from it is again beyond 64 bits, or would be the same from a true infinity.
INFINITY: Final = 1 << 512


def exact_low(store: Store, view: i64) -> int:
    """The lower bound, or -INFINITY where it is only the end of our range."""
    low = store.lows[view]
    if low == -LIMIT and view ^ 1 in store.unbounded and not store.is_fixed(view):
        return -INFINITY
    return low


def exact_high(store: Store, view: i64) -> int:
    return -exact_low(store, view ^ 1)


def raise_exactly(store: Store, view: i64, value: int, start: i64) -> bool:
    """Raises a bound to any integer above it, given the premises from `start` on."""
    if value <= LIMIT:
        return store.set_low(view, value, store.reason(start))
    if exact_high(store, view) == INFINITY:
        store.limit_reached = True
    store.because_high(view, store.high(view))
    return store.fail(store.reason(start))
