"""Breeds schedules (after Debels and Vanhoucke 2007). Whenever it stalls, it starts afresh with twice as many."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import MAX_POPULATION, MOST_MOVED_TASKS, MOVE_REACH, POPULATION_STALL
from propagator.search.local.list_scheduling.project import Direction
from propagator.search.local.list_scheduling.schedules import Schedule
from propagator.search.randomness import Random


@final
class Population:
    """Its members may have different capacities and windows, but have the same tasks. It needs one to start from."""

    def __init__(self, random: Random) -> None:
        self.random = random
        self.members: list[Schedule] = []
        self.size: i64 = 1
        self.idle: i64 = 0

    def best(self) -> Schedule:
        best = self.members[0]
        for member in self.members:
            if member.lateness < best.lateness:
                best = member
        return best

    def draw(self) -> Schedule:
        return self.members[self.random.below(len(self.members))]

    def child_of(self, mother: Schedule) -> vec[i64]:
        """Times to order the tasks by."""
        random, project = self.random, mother.serial.project
        if len(self.members) < self.size:
            return vec[i64]([self._any_start(project.forwards, task) for task in range(i64(len(mother.starts)))])
        father = self.draw()
        starts = self._crossed(mother.starts, father.starts)
        for _ in range(random.below(MOST_MOVED_TASKS) + i64(father is mother)):
            task = random.below(len(starts))
            reach = MOVE_REACH * project.durations[task]
            near = starts[task] + random.below(2 * reach + 1) - reach
            starts[task] = near if random.below(2) else self._any_start(project.forwards, task)
        return starts

    def _any_start(self, direction: Direction, task: i64) -> i64:
        return direction.earliest[task] + self.random.below(direction.latest[task] - direction.earliest[task] + 1)

    def _crossed(self, mother: vec[i64], father: vec[i64]) -> vec[i64]:
        """The tasks in one stretch of the mother's time take the father's order."""
        one, other = mother[self.random.below(len(mother))], mother[self.random.below(len(mother))]
        begin, end = min(one, other), max(one, other)
        first, last = begin, end
        for task in range(i64(len(mother))):
            if begin <= mother[task] and mother[task] <= end:
                first, last = min(first, father[task]), max(last, father[task])
        scale = float(end - begin) / float(max(1, last - first))
        starts = mother[:]
        for task in range(i64(len(mother))):
            if begin <= mother[task] and mother[task] <= end:
                starts[task] = begin + int(scale * float(father[task] - first))
        return starts

    def admit(self, child: Schedule) -> None:
        """It takes the place of one that is just as late, so that copies do not take over, or else of the worst."""
        members = self.members
        self.idle = self.idle + 1 if members and child.lateness >= self.best().lateness else i64(0)
        if self.idle > POPULATION_STALL * self.size + len(child.starts):
            self.size = min(2 * self.size, MAX_POPULATION)
            self.idle = 0
            members.clear()
        if len(members) < self.size:
            members.append(child)
            return
        weakest = 0
        for place, member in enumerate(members):
            if member.lateness == child.lateness:
                weakest = place
                break
            if member.lateness > members[weakest].lateness:
                weakest = place
        if child.lateness <= members[weakest].lateness:
            members[weakest] = child
