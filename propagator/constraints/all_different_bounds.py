"""All-different at bounds strength, by Hall intervals. Near linear a run, and O(n) for each reason.

A reason names the views inside the shortest Hall interval that does the job.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import COSTLY, Backoff, Propagator
from propagator.constraints.hall import NO_POINT, HallScan
from propagator.constraints.intervals import Intervals, negated
from propagator.engine import Engine
from propagator.store import Store


@final
class AllDifferentBounds(Propagator):
    """With `longest_rest` above 0 it backs off, and something else must enforce the constraint."""

    def __init__(self, views: vec[i64], longest_rest: i64) -> None:
        super().__init__(COSTLY, views)
        count: i64 = len(views)
        self.rising = Intervals(views, 2 * count)
        self.falling = Intervals(negated(views), 2 * count)
        self.hall = HallScan(2 * count, count)
        self.backoff = Backoff(longest_rest)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            engine.watch_bounds(view, self)

    def propagate(self, store: Store) -> bool:
        if self.backoff.is_resting(store):
            return True
        before = store.now()
        self.rising.load(store)
        self.falling.reflect(self.rising)
        held = self._raise_bounds(store, self.rising) and self._raise_bounds(store, self.falling)
        self.backoff.record(not held or store.now() != before)
        return held

    def _raise_bounds(self, store: Store, intervals: Intervals) -> bool:
        store.spend(6 * intervals.count)
        overfull = self.hall.scan(intervals, intervals.by_end, intervals.points)
        if overfull != NO_POINT:
            return store.fail(store.reason(_because_full(store, intervals, overfull, overfull, -1)))
        for index in range(intervals.count):
            point = self.hall.raised[index]
            if point != intervals.start[index]:
                reason = store.reason(_because_full(store, intervals, intervals.start[index], point, index))
                if not store.set_low(intervals.views[index], intervals.points[point], reason):
                    return False
        return True


def _because_full(store: Store, intervals: Intervals, reach: i64, last: i64, pushed: i64) -> i64:
    """Premises for the shortest full stretch from `reach` or earlier to `last`; overfull, if none is pushed."""
    start = store.begin_reason()
    if not store.explaining:
        return start
    store.spend(intervals.count)
    inside: i64 = -1 if pushed < 0 else 0
    first: i64 = 0
    rank = intervals.count
    while rank:
        rank -= 1
        index = intervals.by_start[rank]
        if intervals.end[index] <= last:
            inside += 1
            first = intervals.start[index]
            if first <= reach and inside >= intervals.points[last] - intervals.points[first]:
                break
    for position in range(rank, intervals.count):
        if intervals.end[intervals.by_start[position]] <= last:
            intervals.because_inside(store, intervals.by_start[position], first, last)
    if pushed >= 0:
        store.because_low(intervals.views[pushed], intervals.points[first])
    return start
