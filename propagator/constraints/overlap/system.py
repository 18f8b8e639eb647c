"""The difference constraints that have a solution exactly when a sunflower of intervals has one.

With p[k] the number of values before point k that are reserved for the core, for all points a < b and petals g:

    core intervals inside [a, b)  <=  p[b] - p[a]  <=  values in [a, b) - intervals of g inside [a, b)

Bellman-Ford solves them, and each round relaxes all the edges, which are never listed, in two near-linear sweeps.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.hall import NO_POINT, Sweep
from propagator.constraints.intervals import Intervals
from propagator.trail import Trail
from propagator.vectors import filled

CORE: Final = 0  # petals are the groups from 1 on
NOBODY: Final = -1


@final
class Potential:
    """Values of p, each with the edge that last lowered it: the point it came from, and its group."""

    def __init__(self, capacity: i64) -> None:
        self.value = filled(capacity, 0)
        self.parent = filled(capacity, NO_POINT)
        self.via = filled(capacity, CORE)

    def copy(self, other: "Potential", count: i64) -> None:
        value = self.value
        parent = self.parent
        via = self.via
        for point in range(count):
            value[point] = other.value[point]
            parent[point] = other.parent[point]
            via[point] = other.via[point]


@final
class System:
    def __init__(self, intervals: Intervals, group: vec[i64], petal_count: i64) -> None:
        capacity: i64 = len(intervals.points)
        self.intervals = intervals
        self.group = group
        self.sweeps = vec[Sweep]([Sweep(capacity) for _ in range(petal_count + 1)])
        self.petal_count = petal_count
        self.visited = filled(capacity, 0)
        self.stamp: i64 = 0
        # One interval may be narrowed, on trial, to the stretch between a point and the next.
        self.probe: i64 = NOBODY
        self.probe_point: i64 = 0

    def relax(self, trail: Trail, potential: Potential, floor: vec[i64]) -> i64:
        """Lowers the potential until it is a solution, and gives NO_POINT.

        Failing that, gives a point on a negative cycle, or one that has sunk below its floor (if there are floors).
        """
        settled_sweeps: i64 = 0
        backwards = self.probe == NOBODY or self.group[self.probe] == CORE
        if self.probe != NOBODY:
            settled_sweeps = 1  # the other direction held before the probe
        rounds: i64 = 0
        while settled_sweeps < 2:
            trail.spend(self.intervals.count + self.intervals.point_count * self.petal_count)
            changed = self._sweep_core(potential) if backwards else self._sweep_petals(potential)
            backwards = not backwards
            settled_sweeps = i64(1) if changed else settled_sweeps + 1
            rounds += 1
            if changed and (rounds > 1 or len(floor) > 0):
                point = self._find_failure(potential, floor)
                if point != NO_POINT:
                    return point
        return NO_POINT

    def _sweep_petals(self, potential: Potential) -> bool:
        intervals = self.intervals
        value = potential.value
        sweeps = self.sweeps
        probe = self.probe
        probed_petal = i64(CORE) if probe == NOBODY else self.group[probe]
        for petal in range(1, self.petal_count + 1):
            sweeps[petal].begin(value[0] - intervals.points[0])
        changed = False
        cursor: i64 = 0
        for point in range(1, intervals.point_count):
            while cursor < intervals.count and intervals.end[intervals.by_end[cursor]] == point:
                index = intervals.by_end[cursor]
                cursor += 1
                if self.group[index] != CORE and index != probe:
                    sweeps[self.group[index]].lower_through(intervals.start[index])
            if probed_petal != CORE and point == self.probe_point + 1:
                sweeps[probed_petal].lower_through(self.probe_point)
            position = intervals.points[point]
            key = value[point] - position
            for petal in range(1, self.petal_count + 1):
                if sweeps[petal].least < key:
                    key = sweeps[petal].least
                    value[point] = key + position
                    potential.parent[point] = sweeps[petal].best
                    potential.via[point] = petal
                    changed = True
            for petal in range(1, self.petal_count + 1):
                sweeps[petal].append(point, key)
        return changed

    def _sweep_core(self, potential: Potential) -> bool:
        """Runs right to left, so the sweep's positions count down from the last point."""
        intervals = self.intervals
        value = potential.value
        sweep = self.sweeps[CORE]
        probe = self.probe
        probes_core = probe != NOBODY and self.group[probe] == CORE
        last = intervals.point_count - 1
        sweep.begin(value[last])
        changed = False
        cursor = intervals.count - 1
        for point in range(last - 1, -1, -1):
            while cursor >= 0 and intervals.start[intervals.by_start[cursor]] == point:
                index = intervals.by_start[cursor]
                cursor -= 1
                if self.group[index] == CORE and index != probe:
                    sweep.lower_through(last - intervals.end[index])
            if probes_core and point == self.probe_point:
                sweep.lower_through(last - point - 1)
            if sweep.least < value[point]:
                value[point] = sweep.least
                potential.parent[point] = last - sweep.best
                potential.via[point] = CORE
                changed = True
            sweep.append(last - point, value[point])
        return changed

    def _find_failure(self, potential: Potential, floor: vec[i64]) -> i64:
        """Any cycle of parents is negative."""
        visited = self.visited
        before = self.stamp
        for first in range(self.intervals.point_count):
            self.stamp += 1
            point = first
            while point != NO_POINT and visited[point] <= before:
                visited[point] = self.stamp
                point = potential.parent[point]
            if point != NO_POINT and visited[point] == self.stamp:
                return point
        for point in range(i64(len(floor))):
            if potential.value[point] < floor[point]:
                return point
        return NO_POINT

    def is_counted(self, index: i64, potential: Potential, point: i64) -> bool:
        """Whether an interval, as it stands, counts towards the edge into `point`."""
        if self.group[index] != potential.via[point]:
            return False
        parent = potential.parent[point]
        return self.intervals.is_inside(index, min(point, parent), max(point, parent))
