"""Overload checking and edge finding for tasks that may not overlap (after Nuijten 1994). O(n^2) a run.

It only adds to the pairwise order of the tasks, which enforces the constraint, so it backs off when it finds nothing.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import LAST, Backoff, Propagator
from propagator.engine import Engine
from propagator.literals import NARROW
from propagator.store import Store
from propagator.vectors import counting, filled, sort_by_key

LONGEST_REST: Final = 256
LONG_AGO: Final = -4 * NARROW


@final
class EdgeFinding(Propagator):
    """Durations count at their lower bounds. With `side` 1, time runs backwards and the latest ends are lowered."""

    def __init__(self, starts: vec[i64], durations: vec[i64], side: i64) -> None:
        super().__init__(LAST, starts)
        count: i64 = len(starts)
        self.count = count
        self.durations = durations
        self.side = side
        self.length = filled(count, 0)
        self.release = filled(count, 0)
        self.deadline = filled(count, 0)
        self.by_release = counting(count)
        self.load = filled(count, 0)  # by rank: the work from that task on that is due by the horizon
        self.backoff = Backoff(LONGEST_REST)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for task in range(self.count):
            engine.watch_bounds(self.scope[task], self)
            engine.watch_low(self.durations[task], self)

    def _shift(self, task: i64) -> i64:
        """What turns a task's start in this direction of time into the value of its view."""
        return self.side * self.length[task]

    def propagate(self, store: Store) -> bool:
        if self.backoff.is_resting(store):
            return True
        before = store.now()
        for task in range(self.count):
            view = self.scope[task] ^ self.side
            self.length[task] = store.low(self.durations[task])
            self.release[task] = store.low(view) - self._shift(task)
            self.deadline[task] = store.high(view) - self._shift(task) + self.length[task]
        sort_by_key(self.by_release, self.release)
        held = True
        for task in range(self.count):
            held = held and (not self.length[task] or self._examine(store, self.deadline[task]))
        self.backoff.record(not held or store.now() != before)
        return held

    def _is_due(self, task: i64, horizon: i64) -> bool:
        return self.deadline[task] <= horizon and self.length[task] > 0

    def _examine(self, store: Store, horizon: i64) -> bool:
        store.spend(3 * self.count)
        load: i64 = 0
        finish: i64 = LONG_AGO  # the earliest that the due tasks can all be done
        critical: i64 = 0  # the rank from which on they show it
        for rank in range(self.count - 1, -1, -1):
            task = self.by_release[rank]
            if self._is_due(task, horizon):
                load += self.length[task]
                if self.release[task] + load > finish:
                    finish = self.release[task] + load
                    critical = rank
                    if finish > horizon:
                        start = store.begin_reason()
                        self._because_due(store, rank, rank, horizon, finish - 1)
                        return store.fail(store.reason(start))
            self.load[rank] = load
        first: i64 = 0  # among the ranks so far, the one from which the due tasks finish last
        for rank in range(self.count):
            task = self.by_release[rank]
            if self.release[task] >= finish:
                break
            if self._finish_from(rank) >= self._finish_from(first):
                first = rank
            if self.length[task] and not self._is_due(task, horizon):
                if self._finish_from(first) + self.length[task] > horizon:
                    if not self._put_last(store, task, min(first, critical), critical, horizon):
                        return False
        return True

    def _finish_from(self, rank: i64) -> i64:
        return self.release[self.by_release[rank]] + self.load[rank]

    def _put_last(self, store: Store, task: i64, first: i64, critical: i64, horizon: i64) -> bool:
        view = self.scope[task] ^ self.side
        bound = self._finish_from(critical) + self._shift(task)
        if bound <= store.low(view):
            return True
        start = store.begin_reason()
        self._because_due(store, first, critical, horizon, self._finish_from(first) + self.length[task] - 1)
        store.because_low(view, self.release[self.by_release[first]] + self._shift(task))
        store.because_low(self.durations[task], self.length[task])
        return store.set_low(view, bound, store.reason(start))

    def _because_due(self, store: Store, first: i64, critical: i64, horizon: i64, latest_end: i64) -> None:
        for rank in range(first, self.count):
            task = self.by_release[rank]
            if self._is_due(task, horizon):
                view = self.scope[task] ^ self.side
                release = self.release[self.by_release[critical if rank >= critical else first]]
                store.because_low(view, release + self._shift(task))
                store.because_high(view, latest_end - self.length[task] + self._shift(task))
                store.because_low(self.durations[task], self.length[task])
