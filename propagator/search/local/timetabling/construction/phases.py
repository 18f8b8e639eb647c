"""Where bins are nearly full, the construction alternates with phases in which they may overflow."""

from typing import final

from mypy_extensions import i64

from propagator.parameters import FRESH_LENGTH, OVERFLOW_STEPS, ROUNDS_BEFORE_OVERFLOW
from propagator.search.complete.restarts import luby
from propagator.search.local.timetabling.construction.insertion import Construction
from propagator.search.local.timetabling.construction.overflow import Overflow
from propagator.search.local.violation.kernel import ENDLESS


@final
class Phases:
    def __init__(self, construction: Construction) -> None:
        self.construction = construction
        self.overflow = Overflow(construction.placement, construction.random)
        self.is_overflowing = False
        self.count: i64 = 0
        self.fresh_starts: i64 = 0
        self.last_step: i64 = 0  # of the overflow, in this phase
        self.began: i64 = 0  # on the walk's clock
        self.next_start: i64 = 0

    def step(self) -> None:
        construction, overflow = self.construction, self.overflow
        work = construction.walk.work()
        if self.is_overflowing:
            if not overflow.step() or overflow.steps >= self.last_step:
                overflow.lift_excess()
                construction.keep_lifted(0)
                self.is_overflowing = False
                self.next_start = work + ((work - self.began) >> 1)
        elif work < self.next_start or construction.steps < ROUNDS_BEFORE_OVERFLOW * construction.walk.count:
            construction.step()
        else:
            self._begin(luby(self.count + 1))

    def _begin(self, length: i64) -> None:
        construction = self.construction
        self.count += 1
        self.began = construction.walk.work()
        for place in range(construction.waiting.count - 1, -1, -1):
            variable = construction.waiting.members[place]
            if self.overflow.squeeze_in(variable, list(range(construction.walk.width))):
                construction.waiting.remove(variable)
        construction.untried = 0
        self.is_overflowing = True
        self.last_step = self.overflow.steps + length * OVERFLOW_STEPS * len(self.overflow.bins.space)

    def follow(self, choices: list[list[int]]) -> None:
        """Starts afresh from some values for each variable. Those with only one go first, and then the heaviest."""
        construction = self.construction
        placement, walk = construction.placement, construction.walk
        for variable in range(walk.count):
            placement.lift(variable)
        placement.keep()
        construction.waiting.count = 0
        order = sorted([(min(len(choices[v]), 2), -int(walk.difficulty[v]), int(v)) for v in range(walk.count)])
        for _, _, number in order:
            if not (self.overflow.squeeze_in(number, choices[number]) or self._is_forced_in(number, choices[number])):
                construction.waiting.add(number)
        self.fresh_starts += 1
        self._begin(FRESH_LENGTH * luby(self.fresh_starts))

    def _is_forced_in(self, variable: i64, choices: list[int]) -> bool:
        """For one that overflow does not move. It may lift nothing."""
        placement = self.construction.placement
        width = placement.cost_model.width
        for value in choices:
            if placement.cost_model.allowed[variable * width + value]:
                if self.construction.eviction.force(variable, value, 1.0) != ENDLESS:
                    placement.keep()
                    return True
                placement.undo()
        return False
