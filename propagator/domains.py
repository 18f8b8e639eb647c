"""Questions about the values left in a domain, for search and for display."""

from mypy_extensions import i64

from propagator.literals import FALSE, LIMIT, NARROW
from propagator.store import Store


def domain_size(store: Store, view: i64) -> i64:
    """The number of values, or LIMIT if there may be more than that."""
    if store.dense[view >> 1]:
        return store.size[view >> 1]
    low = store.lows[view]
    high = store.high(view)
    if store.runs and view >> 1 in store.runs:
        runs = domain_runs(store, view)
        return min(sum(runs[1::2]) - sum(runs[::2]) + len(runs) // 2, LIMIT)
    if low < -NARROW or high > NARROW:
        return min(int(high) - int(low) + 1, LIMIT)
    return high - low + 1


def domain_runs(store: Store, view: i64) -> list[int]:
    """The values of an even view as [low, high, low, high, ...]."""
    low = store.lows[view]
    high = store.high(view)
    runs: list[int] = []
    if store.dense[view >> 1]:
        for offset in range(high - low + 1):
            value = low + offset
            if store.truth[store.equality(view, value)] != FALSE:
                if runs and runs[-1] == value - 1:
                    runs[-1] = value
                else:
                    runs += [value, value]
    elif view >> 1 in store.runs:
        initial = store.runs[view >> 1]
        for run in range(i64(len(initial) // 2)):
            if initial[2 * run] <= high and initial[2 * run + 1] >= low:
                runs += [max(initial[2 * run], low), min(initial[2 * run + 1], high)]
    else:
        runs += [low, high]
    return runs or [int(low), int(low)]  # both bounds lie in one hole, which propagation has yet to find


def nth_value(runs: list[int], rank: int) -> int:
    for index in range(0, len(runs), 2):
        length = runs[index + 1] - runs[index] + 1
        if rank < length:
            return runs[index] + rank
        rank -= length
    return runs[-1]


def nearest_to_middle(runs: list[int]) -> int:
    """The value nearest the mean of the bounds, and the lower one on a tie."""
    twice_middle = runs[0] + runs[-1]
    best = runs[0]
    for index in range(0, len(runs), 2):
        value = min(max(twice_middle // 2, runs[index]), runs[index + 1])
        if abs(2 * value - twice_middle) < abs(2 * best - twice_middle):
            best = value
    return best
