"""Serial schedule generation (Kolisch 1996): each task in turn takes the first time at which it fits."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.literals import LIMIT
from propagator.search.local.list_scheduling.project import Direction, Project
from propagator.vectors import filled, sort_by_key

FIRST: Final = 0
LAST: Final = 1  # it starts when time ends


@final
class Serial:
    """What is left of the resources is a linked list of *steps*, each from its time to that of the next."""

    def __init__(self, project: Project, clock: Clock) -> None:
        count: i64 = len(project.durations)
        self.project = project
        self.clock = clock
        self.width: i64 = len(project.capacities)
        self.times = filled(2 * count + 2, LIMIT)
        self.next = filled(2 * count + 2, LAST)
        self.room = filled((2 * count + 2) * self.width, 0)  # by step, and then by resource
        self.steps: i64 = 0
        self.step_of = filled(count, FIRST)  # by task: one that starts no later than it does
        self.keys = filled(count, 0)
        self.times[FIRST] = -LIMIT

    def place_all(self, direction: Direction, starts: vec[i64]) -> None:
        """Takes the tasks in the order of `starts`, as far as lags allow, and leaves their new starts there.

        It keeps the lags, the capacities and the earliest starts, and of the latest starts only those of fixed tasks.
        """
        self._sort(direction, starts)
        self.steps = 2
        self.next[FIRST] = LAST
        for resource in range(self.width):
            self.room[resource] = self.project.capacities[resource]
        firsts, waits, durations = direction.waits.starts, direction.waits.entries, self.project.durations
        for task in direction.order:
            start, step = direction.earliest[task], i64(FIRST)
            for place in range(firsts[task], firsts[task + 1], 2):
                other = waits[place]
                if starts[other] + waits[place + 1] > start:
                    start = starts[other] + waits[place + 1]
                    step = self.step_of[other] if waits[place + 1] >= 0 else i64(FIRST)
            if durations[task]:
                step = self._reach(step, start)
                if direction.earliest[task] < direction.latest[task]:
                    step = self._first_fit(task, step, start)
                    start = max(start, self.times[step])
                step = self._occupy(task, step, start)
            starts[task], self.step_of[task] = start, step
            self.clock.spend(4 + self.width)

    def _sort(self, direction: Direction, starts: vec[i64]) -> None:
        keys, firsts, waits = self.keys, direction.waits.starts, direction.waits.entries
        for task in direction.ranked:
            key = starts[task] if direction.earliest[task] < direction.latest[task] else i64(-LIMIT)
            for place in range(firsts[task], firsts[task + 1], 2):
                key = max(key, keys[waits[place]] + 1)
            keys[task] = key
        sort_by_key(direction.order, keys)
        self.clock.work += len(waits) >> 2

    def _reach(self, step: i64, time: i64) -> i64:
        times, following = self.times, self.next
        passed: i64 = 0
        while times[following[step]] <= time:
            step = following[step]
            passed += 1
        self.clock.work += passed >> 2
        return step

    def _first_fit(self, task: i64, step: i64, start: i64) -> i64:
        """The step in which it starts. That is the one given, or else it starts with the step."""
        times, following, room, width = self.times, self.next, self.room, self.width
        uses, duration = self.project.uses.entries, self.project.durations[task]
        first, last = self.project.uses.starts[task], self.project.uses.starts[task + 1]
        end = start + duration
        probe = step
        passed: i64 = 0
        while times[probe] < end:
            place = first
            while place < last and room[probe * width + uses[place]] >= uses[place + 1]:
                place += 2
            probe = following[probe]
            passed += 1
            if place < last:
                step = probe
                end = times[probe] + duration
        self.clock.work += passed >> 1
        return step

    def _occupy(self, task: i64, step: i64, start: i64) -> i64:
        """Gives the step that begins with the task."""
        uses, room, width = self.project.uses.entries, self.room, self.width
        first, last = self.project.uses.starts[task], self.project.uses.starts[task + 1]
        end = start + self.project.durations[task]
        step = begun = self._split(step, start) if self.times[step] < start else step
        while self.times[step] < end:
            if self.times[self.next[step]] > end:
                self._split(step, end)
            for place in range(first, last, 2):
                room[step * width + uses[place]] -= uses[place + 1]
            step = self.next[step]
            self.clock.work += 1
        return begun

    def _split(self, step: i64, time: i64) -> i64:
        new, room, width = self.steps, self.room, self.width
        self.steps += 1
        self.times[new] = time
        self.next[new] = self.next[step]
        self.next[step] = new
        for resource in range(width):
            room[new * width + resource] = room[step * width + resource]
        return new
