"""Tasks that run at one time use no more than the capacity. Time-tabling on compulsory parts; O(n^2) at worst.

Durations and demands count at their lower bounds. A duration is cut where its task would run into a full stretch, and a
demand where there is room for it at no start, which is how an optional task becomes absent.
Reasons are pointwise (Schutt, Feydy, Stuckey and Wallace 2011).
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.base import COSTLY, Propagator
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store
from propagator.vectors import counting, filled, sort_by_key

# A push of more than this many durations is made in one step, so that the cost does not follow the horizon.
MAX_STEPS: Final = 8


@final
class Cumulative(Propagator):
    def __init__(self, starts: vec[i64], durations: vec[i64], demands: vec[i64], capacity: i64) -> None:
        super().__init__(COSTLY, starts)
        count: i64 = len(starts)
        self.count = count
        self.durations = durations
        self.demands = demands
        self.capacity = capacity
        # As they were when the run began. A task's compulsory part is [part_start, part_end), if that is not empty.
        self.length = filled(count, 0)
        self.need = filled(count, 0)
        self.part_start = filled(count, 0)
        self.part_end = filled(count, 0)
        self.by_start = counting(count)
        self.by_end = counting(count)
        # The profile: from times[k] to times[k + 1] the use is heights[k].
        self.times = filled(2 * count + 1, 0)
        self.heights = filled(2 * count + 1, 0)
        self.steps: i64 = 0
        self.running = vec[vec[i64]]([vec[i64]() for _ in range(2 * count + 1)])  # by step
        self.listed_in = filled(2 * count + 1, 0)  # the run for which that holds
        self.runs: i64 = 0
        self.points = filled(MAX_STEPS, 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_low(self.capacity ^ 1, self)
        for task in range(self.count):
            engine.watch_bounds(self.scope[task], self)
            engine.watch_low(self.durations[task], self)
            engine.watch_low(self.demands[task], self)

    def propagate(self, store: Store) -> bool:
        store.spend(8 * self.count)
        self.runs += 1
        peak = self._build_profile(store)
        if not self.steps:
            return True
        height = self.heights[peak]
        if height > store.low(self.capacity):
            height = min(height, store.high(self.capacity) + 1)
            start = store.begin_reason()
            middle = (self.times[peak] + self.times[peak + 1] - 1) >> 1
            self._because_use(store, middle, middle + 1, height, -1)
            if not store.set_low(self.capacity, height, store.reason(start)):
                return False
        capacity = store.high(self.capacity)
        for task in range(self.count):
            room = capacity - store.high(self.demands[task])
            if room < height and not store.is_fixed(self.demands[task]) and not self._lighten(store, task, room):
                return False
            room = capacity - self.need[task]
            if room < height and not store.is_fixed(self.durations[task]) and not self._shorten(store, task, room):
                return False
            if room < height and self.length[task] and not store.is_fixed(self.scope[task]):
                if not (self._push_later(store, task, room) and self._push_earlier(store, task, room)):
                    return False
                if self.length[task] == 1 and store.is_dense(self.scope[task]) and not self._punch(store, task, room):
                    return False
        return True

    def _build_profile(self, store: Store) -> i64:
        """Gives the highest step."""
        count = self.count
        part_start = self.part_start
        part_end = self.part_end
        length = self.length
        need = self.need
        for task in range(count):
            view = self.scope[task]
            need[task] = store.low(self.demands[task])
            length[task] = store.low(self.durations[task]) if need[task] else i64(0)
            part_start[task] = store.high(view)
            part_end[task] = store.low(view) + length[task]
        sort_by_key(self.by_start, part_start)
        sort_by_key(self.by_end, part_end)
        self.steps = 0
        height: i64 = 0
        opened: i64 = 0
        for task in self.by_end:
            if part_start[task] >= part_end[task]:
                continue
            while opened < count and part_start[self.by_start[opened]] < part_end[task]:
                other = self.by_start[opened]
                opened += 1
                if part_start[other] < part_end[other]:
                    height += need[other]
                    self._add_step(part_start[other], height)
            height -= need[task]
            self._add_step(part_end[task], height)
        peak: i64 = 0
        for step in range(self.steps):
            if self.heights[step] > self.heights[peak]:
                peak = step
        return peak

    def _add_step(self, time: i64, height: i64) -> None:
        if not self.steps or self.times[self.steps - 1] != time:
            self.times[self.steps] = time
            self.steps += 1
        self.heights[self.steps - 1] = height

    def _blocks(self, step: i64, task: i64, room: i64) -> bool:
        time = self.times[step]
        return self.heights[step] > room and not (self.part_start[task] <= time and time < self.part_end[task])

    def _step_at(self, time: i64) -> i64:
        """The last step that starts by `time`, or the first of all."""
        low: i64 = 0
        high = self.steps - 2
        while low < high:
            middle = (low + high + 1) >> 1
            if self.times[middle] <= time:
                low = middle
            else:
                high = middle - 1
        return low

    def _push_later(self, store: Store, task: i64, room: i64) -> bool:
        view = self.scope[task]
        length = self.length[task]
        for step in range(self._step_at(store.low(view)), self.steps - 1):
            if self.times[step] >= store.low(view) + length:
                break
            end = self.times[step + 1]
            while store.low(view) < end and self._blocks(step, task, room):
                time = min(end, store.low(view) + length) - 1
                after = end if (end - time) // MAX_STEPS > length else time + 1
                start = self._because_blocked(store, task, time, after, room)
                store.because_low(view, time + 1 - length)
                if not store.set_low(view, after, store.reason(start)):
                    return False
        return True

    def _push_earlier(self, store: Store, task: i64, room: i64) -> bool:
        view = self.scope[task]
        length = self.length[task]
        for step in range(self._step_at(store.high(view) + length - 1), -1, -1):
            if self.times[step + 1] <= store.high(view):
                break
            begin = self.times[step]
            while store.high(view) + length > begin and self._blocks(step, task, room):
                time = max(begin, store.high(view))
                first = begin if (time - begin) // MAX_STEPS > length else time
                start = self._because_blocked(store, task, first, time + 1, room)
                store.because_high(view, time)
                if not store.set_high(view, first - length, store.reason(start)):
                    return False
        return True

    def _shorten(self, store: Store, task: i64, room: i64) -> bool:
        """A task must end by the first time, from its latest start on, that has no room for it."""
        view = self.scope[task]
        duration = self.durations[task]
        latest = store.high(view)
        for step in range(self._step_at(latest), self.steps - 1):
            time = max(self.times[step], latest)
            if time - store.low(view) >= store.high(duration):
                break
            if time < self.times[step + 1] and self._blocks(step, task, room):
                start = self._because_blocked(store, task, time, time + 1, room)
                store.because_low(view, store.low(view))
                store.because_high(view, time)
                return store.set_high(duration, time - store.low(view), store.reason(start))
        return True

    def _lighten(self, store: Store, task: i64, room: i64) -> bool:
        """Looks for a few times with a use above `room`, of which the task must cover one."""
        view = self.scope[task]
        length = store.low(self.durations[task])
        earliest, latest = store.low(view), store.high(view)
        if not length:
            return True
        count: i64 = 0
        least: i64 = LIMIT
        step = self._step_at(earliest)
        while earliest <= latest and count < MAX_STEPS:
            found: i64 = -1
            while step < self.steps - 1 and self.times[step] < earliest + length:
                if self.times[step + 1] > earliest and self._blocks(step, task, room):
                    found = step
                step += 1
            if found < 0:
                return True
            step = found
            least = min(least, self.heights[step])
            earliest = min(self.times[step + 1], earliest + length)
            self.points[count] = earliest - 1
            count += 1
        if earliest <= latest:
            return True
        start = store.begin_reason()
        for place in range(count):
            self._because_use(store, self.points[place], self.points[place] + 1, least, task)
        store.because_low(view, self.points[0] + 1 - length)
        store.because_high(view, earliest - 1)
        store.because_low(self.durations[task], length)
        capacity = store.high(self.capacity)
        store.because_high(self.capacity, capacity)
        return store.set_high(self.demands[task], capacity - least, store.reason(start))

    def _punch(self, store: Store, task: i64, room: i64) -> bool:
        """Takes the full periods out of the middle of a unit task's domain."""
        view = self.scope[task]
        store.spend(self.steps)
        for step in range(self.steps - 1):
            if self._blocks(step, task, room):
                for time in range(max(self.times[step], store.low(view)), min(self.times[step + 1], store.high(view))):
                    if store.may_equal(view, time):
                        if not store.remove_value(view, time, self._because_blocked(store, task, time, time + 1, room)):
                            return False
        return True

    def _because_blocked(self, store: Store, task: i64, begin: i64, end: i64, room: i64) -> i64:
        start = store.begin_reason()
        self._because_use(store, begin, end, room + 1, task)
        store.because_low(self.durations[task], self.length[task])
        store.because_low(self.demands[task], self.need[task])
        store.because_high(self.capacity, room + self.need[task])
        return start

    def _running(self, store: Store, step: i64) -> vec[i64]:
        """The tasks whose compulsory parts cover it. One full step often pushes many tasks, so they are kept."""
        if self.listed_in[step] != self.runs:
            store.spend(self.count)
            time, tasks = self.times[step], vec[i64]()
            for task in range(self.count):
                if self.part_start[task] <= time and time < self.part_end[task]:
                    tasks = append(tasks, task)
            self.running[step], self.listed_in[step] = tasks, self.runs
        store.spend(len(self.running[step]))
        return self.running[step]

    def _because_use(self, store: Store, begin: i64, end: i64, height: i64, skipped: i64) -> None:
        """Premises that tasks use at least `height` all through [begin, end)."""
        if not store.explaining:
            return
        step = self._step_at(begin)
        spare = self.heights[step] - height
        for task in self._running(store, step):
            if end <= self.part_end[task] and task != skipped:
                if self.need[task] <= spare:
                    spare -= self.need[task]
                    continue
                store.because_high(self.scope[task], begin)
                store.because_low(self.scope[task], end - self.length[task])
                store.because_low(self.durations[task], self.length[task])
                store.because_low(self.demands[task], self.need[task])
