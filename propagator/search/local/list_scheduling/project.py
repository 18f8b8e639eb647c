"""Tasks, resources and time lags, as an engine's present bounds have them."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.store import Store
from propagator.vectors import Lists, counting


@final
class Resource:
    """All its parts are views."""

    def __init__(self, starts: list[int], durations: list[int], demands: list[int], capacity: int) -> None:
        self.starts = starts
        self.durations = durations
        self.demands = demands
        self.capacity = capacity


@final
class Lag:
    """`after` is at least, or exactly, `before` plus a constant and some weighted views, such as a duration."""

    def __init__(self, before: int, after: int, constant: int, weights: dict[int, int], is_exact: bool) -> None:
        self.before = before
        self.after = after
        self.constant = constant
        self.weights = weights
        self.is_exact = is_exact

    def gap(self, store: Store) -> int:
        return self.constant + sum([weight * int(store.low(view)) for view, weight in self.weights.items()])


@final
class Direction:
    """The tasks' windows and lags, with time running one way. `ranked` has each task after those that it waits for."""

    def __init__(self, earliest: list[int], latest: list[int], arcs: list[tuple[int, int, int]], ranked: list[int]):
        self.earliest = vec[i64](earliest)
        self.latest = vec[i64](latest)
        self.ranked = vec[i64](ranked)
        self.order = counting(len(ranked))  # as they were last placed
        owners, entries = vec[i64](), vec[i64]()
        for before, after, gap in arcs:
            owners, entries = append(append(owners, after), after), append(append(entries, before), gap)
        self.waits = Lists(len(ranked), owners, entries)  # pairs: a task and a gap


@final
class Project:
    """It may leave rules out, such as a lag that would close a cycle, so an engine must check each schedule.

    Durations, demands and capacities must be fixed. A time that no resource sees, such as the end of the whole, is a
    task of no duration, unless it keeps an exact distance from a start.
    """

    def __init__(self, store: Store, resources: list[Resource], lags: list[Lag]) -> None:
        self.views: list[int] = []  # by task, its start
        self.lengths: list[int] = []
        self.places: dict[int, tuple[int, int]] = {}  # by view that is no constant: a task, and the time from its start
        self.capacities = vec[i64]([store.low(resource.capacity) for resource in resources])
        uses = self._read_uses(store, resources)
        arcs = self._read_lags(store, lags)
        count = len(self.views)
        owners, entries = vec[i64](), vec[i64]()
        for (task, resource), demand in uses.items():
            owners = append(append(owners, task), task)
            entries = append(append(entries, resource), min(demand, self.capacities[resource]))
        self.uses = Lists(count, owners, entries)  # pairs: a resource and a demand
        self.durations = vec[i64](self.lengths)
        # The windows say all that there is to say of a lag to or from a fixed task.
        arcs = [arc for arc in arcs if not (store.is_fixed(self.views[arc[0]]) or store.is_fixed(self.views[arc[1]]))]
        ranked = _ranked(count, arcs)
        rank = {task: place for place, task in enumerate(ranked)}
        arcs = [arc for arc in arcs if rank[arc[0]] < rank[arc[1]]]
        lows, highs = [int(store.low(v)) for v in self.views], [int(store.high(v)) for v in self.views]
        self.forwards = Direction(lows, highs, arcs, ranked)
        mirrored = [(after, before, gap + self.lengths[after] - self.lengths[before]) for before, after, gap in arcs]
        self.backwards = Direction(self._mirrored(highs), self._mirrored(lows), mirrored, ranked[::-1])

    def _mirrored(self, starts: list[int]) -> list[int]:
        return [-start - length for start, length in zip(starts, self.lengths, strict=True)]

    def _task(self, store: Store, view: int) -> int:
        if view not in self.places:
            self.views.append(view)
            self.lengths.append(0)
            if _is_constant(store, view):
                return len(self.views) - 1
            self.places[view] = (len(self.views) - 1, 0)
        return self.places[view][0]

    def _read_uses(self, store: Store, resources: list[Resource]) -> dict[tuple[int, int], int]:
        """A task holds all its resources for the longest of its durations."""
        uses: dict[tuple[int, int], int] = {}
        for number, resource in enumerate(resources):
            store.spend(32 * len(resource.starts))
            for start, duration, demand in zip(resource.starts, resource.durations, resource.demands, strict=True):
                if store.low(duration) > 0 and store.low(demand) > 0:
                    task = self._task(store, start)
                    self.lengths[task] = max(self.lengths[task], int(store.low(duration)))
                    uses[task, number] = uses.get((task, number), 0) + int(store.low(demand))
        return uses

    def _read_lags(self, store: Store, lags: list[Lag]) -> list[tuple[int, int, int]]:
        store.spend(64 * len(lags))
        places = self.places
        lags = [lag for lag in lags if not (_is_constant(store, lag.before) or _is_constant(store, lag.after))]
        for lag in lags:
            if lag.is_exact and (lag.before in places) != (lag.after in places):
                known, other, sign = (lag.before, lag.after, 1) if lag.before in places else (lag.after, lag.before, -1)
                places[other] = (places[known][0], places[known][1] + sign * lag.gap(store))
        gaps: dict[tuple[int, int], int] = {}
        for lag in lags:
            before, after = self._task(store, lag.before), self._task(store, lag.after)
            gap = lag.gap(store) + places[lag.before][1] - places[lag.after][1]
            if lag.is_exact and gap < 0:
                before, after, gap = after, before, -gap
            if before != after and gap >= 0:
                gaps[before, after] = max(gap, gaps.get((before, after), 0))
        return [(before, after, gap) for (before, after), gap in gaps.items()]


def _is_constant(store: Store, view: int) -> bool:
    return store.root_low(view) == store.root_high(view)


def _ranked(count: int, arcs: list[tuple[int, int, int]]) -> list[int]:
    """In topological order. Those on or after a cycle come last."""
    waiting = [0] * count
    followers: list[list[int]] = [[] for _ in range(count)]
    for before, after, _ in arcs:
        waiting[after] += 1
        followers[before].append(after)
    ranked = [task for task in range(count) if not waiting[task]]
    for task in ranked:  # which grows
        for follower in followers[task]:
            waiting[follower] -= 1
            if not waiting[follower]:
                ranked.append(follower)
    return ranked + [task for task in range(count) if waiting[task]]
