"""The sunflower's reasoning about lower bounds. Upper bounds are the lower bounds of its mirror image."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.hall import NO_POINT, HallScan
from propagator.constraints.intervals import Intervals
from propagator.constraints.overlap.system import CORE, NOBODY, Potential, System
from propagator.store import Store
from propagator.vectors import filled


@final
class Side:
    """`counts`, unless it is empty, has a view for each point, which equals p there."""

    def __init__(self, intervals: Intervals, group: vec[i64], petal_count: i64, counts: vec[i64]) -> None:
        capacity: i64 = len(intervals.points)
        self.intervals = intervals
        self.system = System(intervals, group, petal_count)
        self.counts = counts
        self.floor = filled(len(counts), 0)
        self.no_floor = vec[i64]()
        self.base = Potential(capacity)  # the greatest solution
        self.trial = Potential(capacity)
        self.hall = HallScan(capacity, intervals.count)
        self.room = filled(capacity, 0)
        self.members = vec[vec[i64]]([filled(_occurrences(group, number), 0) for number in range(petal_count + 1)])
        self.filling = filled(petal_count + 1, 0)
        self.doubted = filled(intervals.count, 0)  # 1 while a lower bound has no known support
        self.lower = filled(intervals.count, 0)  # the point that each lower bound has reached

    def solve(self, store: Store) -> bool:
        """Finds the greatest solution, and lowers the counts to it."""
        base = self.base
        counted = len(self.counts) > 0
        for point in range(self.intervals.point_count):
            base.parent[point] = NO_POINT
            base.value[point] = store.high(self.counts[point]) if counted else i64(0)
        self.system.probe = NOBODY
        failure = self.system.relax(store, base, self.no_floor)
        if failure != NO_POINT:
            return store.fail(store.reason(self._because_path(store, base, failure, NOBODY)))
        for point in range(i64(len(self.counts))):
            if not self._lower_count(store, point):
                return False
        return True

    def _lower_count(self, store: Store, point: i64) -> bool:
        """Parents go first, so that each reason is one edge and the count at its other end."""
        base = self.base
        parent = base.parent[point]
        if parent == NO_POINT:
            return True
        if not self._lower_count(store, parent):
            return False
        start = store.begin_reason()
        self._because_edge(store, base, point, NOBODY)
        store.because_high(self.counts[parent], base.value[parent])
        base.parent[point] = NO_POINT
        return store.set_high(self.counts[point], base.value[point], store.reason(start))

    def prune(self, store: Store, mirror: "Side") -> bool:
        """Raises every lower bound to one that has a support. Both sides must have been solved."""
        intervals = self.intervals
        for point in range(i64(len(self.counts))):
            self.floor[point] = -mirror.base.value[intervals.point_count - 1 - point]
        for group in range(i64(len(self.members))):
            self.filling[group] = 0
        for index in intervals.by_end:
            group = self.system.group[index]
            self.members[group][self.filling[group]] = index
            self.filling[group] += 1
            self.lower[index] = intervals.start[index]
            self.doubted[index] = i64(intervals.end[index] - intervals.start[index] > 1)
        for group in range(i64(len(self.members))):
            # Reserving values early suits the core's lower bounds, and reserving them late suits a petal's.
            if not self._clear_doubts(store, group, self.base if group == CORE else mirror.base, group != CORE):
                if not self._probe_group(store, group):
                    return False
        return True

    def _clear_doubts(self, store: Store, group: i64, witness: Potential, is_mirrored: bool) -> bool:
        """With p given, a group is a plain all-different on its share of the values. True if no doubt is left."""
        members = self.members[group]
        if self._first_doubted(members) == NOBODY:
            return True
        intervals = self.intervals
        room = self.room
        last = intervals.point_count - 1
        store.spend(2 * (last + len(members)))
        for point in range(last + 1):
            reserved = -witness.value[last - point] if is_mirrored else witness.value[point]
            room[point] = reserved if group == CORE else intervals.points[point] - reserved
        self.hall.scan(intervals, members, room)
        cleared = True
        for index in members:
            if self.hall.raised[index] == self.lower[index]:
                self.doubted[index] = 0
            elif self.doubted[index]:
                cleared = False
        return cleared

    def _first_doubted(self, members: vec[i64]) -> i64:
        """The leftmost, and among those the longest: if that one can start there, so can the shorter ones."""
        best: i64 = NOBODY
        for index in members:
            if self.doubted[index] and (best == NOBODY or self.lower[index] <= self.lower[best]):
                best = index
        return best

    def _probe_group(self, store: Store, group: i64) -> bool:
        system = self.system
        members = self.members[group]
        while True:
            index = self._first_doubted(members)
            if index == NOBODY:
                return True
            system.probe = index
            system.probe_point = self.lower[index]
            self.trial.copy(self.base, self.intervals.point_count)
            failure = system.relax(store, self.trial, self.floor)
            if failure == NO_POINT:
                self.doubted[index] = 0
                self._clear_doubts(store, group, self.trial, False)
            elif not self._push_past(store, members, failure):
                return False

    def _push_past(self, store: Store, members: vec[i64], failure: i64) -> bool:
        """Moves the probed interval, and any like it, out of the edges that its probe made too tight."""
        intervals = self.intervals
        trial = self.trial
        probe = self.system.probe
        tried = self.system.probe_point
        first: i64 = 0  # all those edges span [first, last)
        last = intervals.point_count
        right: i64 = 0
        point = failure
        while trial.parent[point] != NO_POINT:
            parent = trial.parent[point]
            if trial.via[point] == self.system.group[probe] and min(point, parent) <= tried < max(point, parent):
                first = max(first, min(point, parent))
                last = min(last, max(point, parent))
                if not self.system.is_counted(probe, trial, point):
                    right = max(right, max(point, parent))
            point = parent
            if point == failure:
                break
        for index in members:
            # One that outreaches the edges that the probe was new to would be new to them too.
            if index == probe or (self.doubted[index] and self.lower[index] == tried and intervals.end[index] > right):
                start = self._because_path(store, trial, failure, index)
                store.because_low(intervals.views[index], intervals.points[first])
                if not store.set_low(intervals.views[index], intervals.points[last], store.reason(start)):
                    return False
                self.lower[index] = last
        return True

    def _because_path(self, store: Store, potential: Potential, failure: i64, skipped: i64) -> i64:
        """Premises for a negative cycle, or for a path from one count's upper bound to another's lower."""
        start = store.begin_reason()
        if store.explaining:
            point = failure
            while potential.parent[point] != NO_POINT:
                self._because_edge(store, potential, point, skipped)
                point = potential.parent[point]
                if point == failure:
                    return start
            store.because_high(self.counts[point], potential.value[point])
            store.because_low(self.counts[failure], potential.value[failure] + 1)
        return start

    def _because_edge(self, store: Store, potential: Potential, point: i64, skipped: i64) -> None:
        if store.explaining:
            store.spend(self.intervals.count)
            parent = potential.parent[point]
            for index in range(self.intervals.count):
                if index != skipped and self.system.is_counted(index, potential, point):
                    self.intervals.because_inside(store, index, min(point, parent), max(point, parent))


def _occurrences(items: vec[i64], wanted: i64) -> i64:
    count: i64 = 0
    for item in items:
        count += i64(item == wanted)
    return count
