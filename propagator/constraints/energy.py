"""The work that tasks must do within a window fits the capacity. It adds to `Cumulative`; O(n^2) a run.

Windows run from an earliest start to a latest end. Each task counts with its least overlap (Baptiste, Le Pape and
Nuijten 1999), and a reason spends any excess on dropping tasks.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import LAST, Backoff, Propagator
from propagator.engine import Engine
from propagator.store import Store
from propagator.vectors import counting, filled, sort_by_key

LONGEST_REST: Final = 200


@final
class Energy(Propagator):
    """The horizon, times all the demands and the capacity together, is narrow."""

    def __init__(self, starts: vec[i64], durations: vec[i64], demands: vec[i64], capacity: i64) -> None:
        super().__init__(LAST, starts)
        count: i64 = len(starts)
        self.durations = durations
        self.demands = demands
        self.capacity = capacity
        self.backoff = Backoff(LONGEST_REST)
        self.earliest = filled(count, 0)
        self.latest = filled(count, 0)
        self.length = filled(count, 0)
        self.need = filled(count, 0)
        self.first_end = filled(count, 0)
        self.last_end = filled(count, 0)
        self.span = filled(count, 0)  # earliest start plus latest end
        self.by_earliest = counting(count)
        self.by_latest = counting(count)
        self.by_first_end = counting(count)
        self.by_last_end = counting(count)
        self.by_span = counting(count)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_low(self.capacity ^ 1, self)
        for task in range(i64(len(self.scope))):
            engine.watch_bounds(self.scope[task], self)
            engine.watch_low(self.durations[task], self)
            engine.watch_low(self.demands[task], self)

    def propagate(self, store: Store) -> bool:
        if self.backoff.is_resting(store):
            return True
        count: i64 = len(self.scope)
        self._read(store)
        before = store.now()
        for place in range(count):
            task = self.by_earliest[place]
            begin = self.earliest[task]
            if not place or begin > self.earliest[self.by_earliest[place - 1]]:
                store.spend(4 * count)
                if not self._check_from(store, begin):
                    self.backoff.record(True)
                    return False
        self.backoff.record(store.now() > before)
        return True

    def _read(self, store: Store) -> None:
        for task in range(i64(len(self.scope))):
            self.earliest[task], self.latest[task] = store.low(self.scope[task]), store.high(self.scope[task])
            self.length[task], self.need[task] = store.low(self.durations[task]), store.low(self.demands[task])
            self.first_end[task] = self.earliest[task] + self.length[task]
            self.last_end[task] = self.latest[task] + self.length[task]
            self.span[task] = self.earliest[task] + self.last_end[task]
        sort_by_key(self.by_earliest, self.earliest)
        sort_by_key(self.by_latest, self.latest)
        sort_by_key(self.by_first_end, self.first_end)
        sort_by_key(self.by_last_end, self.last_end)
        sort_by_key(self.by_span, self.span)

    def _check_from(self, store: Store, begin: i64) -> bool:
        """As the window lengthens, a task's overlap grows from its latest start, and stops at one of three times."""
        count: i64 = len(self.scope)
        capacity = store.low(self.capacity)
        work: i64 = 0  # in the window up to `end`, it is work + slope * end
        slope: i64 = 0
        started: i64 = 0
        ended: i64 = 0
        turned: i64 = 0
        for closing in self.by_last_end:
            end = self.last_end[closing]
            if end <= begin:
                continue
            while started < count and self.latest[self.by_latest[started]] < end:
                task = self.by_latest[started]
                started += 1
                if self.first_end[task] > begin and self.length[task]:
                    slope += self.need[task]
                    work -= self.need[task] * max(begin, self.latest[task])
            while ended < count and self.first_end[self.by_first_end[ended]] <= end:
                task = self.by_first_end[ended]
                ended += 1
                if self.earliest[task] < begin and self.latest[task] <= begin and begin < self.first_end[task]:
                    slope -= self.need[task]
                    work += self.need[task] * self.first_end[task]
            while turned < count and self.span[self.by_span[turned]] - begin <= end:
                task = self.by_span[turned]
                turned += 1
                if self.earliest[task] < begin and begin < min(self.latest[task], self.first_end[task]):
                    slope -= self.need[task]
                    work += self.need[task] * (self.span[task] - begin)
            if self.earliest[closing] >= begin and self.length[closing]:
                slope -= self.need[closing]
                work += self.need[closing] * end
            if work + slope * end > capacity * (end - begin):
                if not self._raise_capacity(store, begin, end):
                    return False
                capacity = store.low(self.capacity)
        return True

    def _overlap(self, task: i64, begin: i64, end: i64) -> i64:
        inside = min(self.first_end[task] - begin, end - self.latest[task])
        return max(0, min(inside, min(self.length[task], end - begin)))

    def _raise_capacity(self, store: Store, begin: i64, end: i64) -> bool:
        count: i64 = len(self.scope)
        store.spend(4 * count)
        work: i64 = 0
        for task in range(count):
            work += self.need[task] * self._overlap(task, begin, end)
        needed = min((work - 1) // (end - begin), store.high(self.capacity)) + 1
        if needed <= store.low(self.capacity):
            return True
        spare = work - (needed - 1) * (end - begin) - 1
        start = store.begin_reason()
        for task in range(count):
            overlap = self._overlap(task, begin, end) if self.need[task] else i64(0)
            if overlap and self.need[task] * overlap <= spare:
                spare -= self.need[task] * overlap
            elif overlap:
                store.because_low(self.scope[task], begin + overlap - self.length[task])
                store.because_high(self.scope[task], end - overlap)
                store.because_low(self.durations[task], self.length[task])
                store.because_low(self.demands[task], self.need[task])
        return store.set_low(self.capacity, needed, store.reason(start))
