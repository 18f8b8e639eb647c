"""An item is a variable as the model sees it: a view, or ~literal for a Boolean that counts as 0 or 1."""

from mypy_extensions import i64

from propagator.domains import domain_size
from propagator.literals import FALSE, OPEN, TRUE
from propagator.store import Store
from propagator.trail import LEVEL


def is_fixed(store: Store, item: i64) -> bool:
    return store.is_fixed(item) if item >= 0 else store.truth[~item] < OPEN


def low(store: Store, item: i64) -> i64:
    return store.lows[item] if item >= 0 else i64(store.truth[~item] == TRUE)


def high(store: Store, item: i64) -> i64:
    return store.high(item) if item >= 0 else i64(store.truth[~item] != FALSE)


def size(store: Store, item: i64) -> i64:
    return domain_size(store, item) if item >= 0 else 1 + i64(store.truth[~item] >= OPEN)


def may_equal(store: Store, item: i64, value: i64) -> bool:
    return store.may_equal(item, value) if item >= 0 else low(store, item) <= value and value <= high(store, item)


def fix(store: Store, item: i64, value: i64, reason: i64) -> bool:
    return store.fix(item, value, reason) if item >= 0 else store.assign(~item ^ (1 - value), reason)


def level_fixed(store: Store, item: i64) -> i64:
    event = max(store.last[item], store.last[item ^ 1]) if item >= 0 else store.event_of[~item >> 1]
    return store.events[event + LEVEL]


def slot(item: i64) -> i64:
    """A small number for the variable or Boolean behind an item, to index tables by."""
    return item & ~1 if item >= 0 else ~item | 1


def slot_count(store: Store) -> i64:
    return max(len(store.lows), len(store.truth))
