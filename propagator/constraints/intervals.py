"""The bounds of some views as half-open intervals over a short list of points, so that width costs nothing."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.store import Store
from propagator.vectors import counting, filled, sort_by_key


@final
class Intervals:
    """Interval i runs from points[start[i]] up to, and not including, points[end[i]]."""

    def __init__(self, views: vec[i64], capacity: i64) -> None:
        count: i64 = len(views)
        self.views = views
        self.count = count
        self.start = filled(count, 0)
        self.end = filled(count, 0)
        self.by_start = counting(count)
        self.by_end = counting(count)
        self.points = filled(capacity, 0)
        self.point_count: i64 = 0

    def _read(self, store: Store) -> None:
        start = self.start
        end = self.end
        for index in range(self.count):
            view = self.views[index]
            start[index] = store.low(view)
            end[index] = store.high(view) + 1
        sort_by_key(self.by_start, start)
        sort_by_key(self.by_end, end)
        store.spend(6 * self.count)

    def load(self, store: Store) -> None:
        """Takes the distinct bounds as the points."""
        self._read(store)
        start = self.start
        end = self.end
        points = self.points
        count = self.count
        latest: i64 = 0
        points[0] = start[self.by_start[0]]
        opened: i64 = 0
        for index in self.by_end:
            value = end[index]
            while opened < count and start[self.by_start[opened]] <= value:
                other = self.by_start[opened]
                if start[other] != points[latest]:
                    latest += 1
                    points[latest] = start[other]
                start[other] = latest
                opened += 1
            if value != points[latest]:
                latest += 1
                points[latest] = value
            end[index] = latest
        self.point_count = latest + 1

    def load_on_grid(self, store: Store, origin: i64, point_count: i64) -> None:
        """Takes every value from `origin` on as a point."""
        self._read(store)
        start = self.start
        end = self.end
        points = self.points
        for index in range(self.count):
            start[index] -= origin
            end[index] -= origin
        for point in range(point_count):
            points[point] = origin + point
        self.point_count = point_count

    def reflect(self, other: "Intervals") -> None:
        """Loads the mirror image of `other`, whose views are the negations of these."""
        last = other.point_count - 1
        count = self.count
        start = self.start
        end = self.end
        by_start = self.by_start
        by_end = self.by_end
        points = self.points
        for index in range(count):
            start[index] = last - other.end[index]
            end[index] = last - other.start[index]
            by_start[index] = other.by_end[count - 1 - index]
            by_end[index] = other.by_start[count - 1 - index]
        for point in range(last + 1):
            points[point] = 1 - other.points[last - point]
        self.point_count = last + 1

    def is_inside(self, index: i64, first: i64, last: i64) -> bool:
        return self.start[index] >= first and self.end[index] <= last

    def because_inside(self, store: Store, index: i64, first: i64, last: i64) -> None:
        store.because_low(self.views[index], self.points[first])
        store.because_high(self.views[index], self.points[last] - 1)


def negated(views: vec[i64]) -> vec[i64]:
    return vec[i64]([view ^ 1 for view in views])
