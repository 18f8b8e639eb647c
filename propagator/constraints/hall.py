"""Finding Hall intervals in one left-to-right pass, in near-linear time (after López-Ortiz et al. 2003)."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.intervals import Intervals
from propagator.vectors import filled

NO_POINT: Final = -1


@final
class Sweep:
    """Keeps the least of some keys while keys are appended and prefixes of them are lowered by one.

    A key no smaller than an earlier one can never be the only least, so it is merged into its predecessor.
    The keys that are left descend, and only their differences are stored.
    """

    def __init__(self, capacity: i64) -> None:
        self.owner = filled(capacity, 0)
        self.drop = filled(capacity, 0)  # down to the next key that is left
        self.following = filled(capacity, 0)
        self.best: i64 = 0  # the first position that holds the least key
        self.least: i64 = 0

    def begin(self, key: i64) -> None:
        self.owner[0] = 0
        self.best = 0
        self.least = key

    def append(self, position: i64, key: i64) -> None:
        if key < self.least:
            self.drop[self.best] = self.least - key
            self.following[self.best] = position
            self.best = position
            self.least = key
        self.owner[position] = self.best

    def lower_through(self, position: i64) -> None:
        if position >= self.best:
            self.least -= 1
            return
        owner = self.owner
        while owner[position] != position:
            owner[position] = owner[owner[position]]
            position = owner[position]
        drop = self.drop[position] - 1
        if not drop:
            merged = self.following[position]
            owner[merged] = position
            if merged == self.best:
                self.best = position
                return
            drop = self.drop[merged]
            self.following[position] = self.following[merged]
        self.drop[position] = drop


@final
class HallScan:
    def __init__(self, capacity: i64, count: i64) -> None:
        self.sweep = Sweep(capacity)
        self.exit = filled(capacity, 0)  # leads from a point inside Hall intervals towards the first one past them
        self.full_from = filled(capacity, 0)
        self.raised = filled(count, 0)

    def scan(self, intervals: Intervals, order: vec[i64], room: vec[i64]) -> i64:
        """Sets `raised[i]` to the first point at which interval i can start, or gives the end of an overfull stretch.

        `order` lists the intervals concerned by their ends. Between points a and b, room[b] - room[a] of them fit.
        """
        sweep = self.sweep
        exits = self.exit
        full_from = self.full_from
        raised = self.raised
        count: i64 = len(order)
        cursor: i64 = 0
        sweep.begin(-room[0])
        exits[0] = 0
        for point in range(1, intervals.point_count):
            exits[point] = point
            while cursor < count and intervals.end[order[cursor]] == point:
                index = order[cursor]
                cursor += 1
                start = intervals.start[index]
                sweep.lower_through(start)
                while exits[start] != start:
                    exits[start] = exits[exits[start]]
                    start = exits[start]
                raised[index] = start
            if cursor == count and room[point] + sweep.least >= 0:
                break
            slack = room[point] + sweep.least
            if slack < 0:
                return point
            full_from[point] = point
            if slack == 0:
                first = sweep.best
                full_from[point] = first
                inner = point - 1
                while inner >= first:
                    exits[inner] = point
                    inner = (full_from[inner] if inner else i64(0)) - 1
            sweep.append(point, -room[point])
        return NO_POINT
