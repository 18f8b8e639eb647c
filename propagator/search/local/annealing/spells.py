"""Where bins are nearly full, the construction alternates with spells in which they may overflow."""

from typing import Final, final

from mypy_extensions import i64

from propagator.search.local.annealing.construction import Construction
from propagator.search.local.annealing.landscape import NO_MOVE
from propagator.search.local.annealing.overflow import Overflow
from propagator.search.restarts import luby

ROUNDS_BEFORE_OVERFLOW: Final = 5  # of ejections
SPELL_STEPS: Final = 16  # for each bin, in the shortest spell
FRESH_LENGTH: Final = 2  # of the first spell that starts afresh, in shortest spells


@final
class Spells:
    def __init__(self, construction: Construction) -> None:
        self.construction = construction
        self.overflow = Overflow(construction.placement, construction.random)
        self.is_overflowing = False
        self.count: i64 = 0
        self.fresh_starts: i64 = 0
        self.last_step: i64 = 0  # of the overflow, in this spell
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
        elif work < self.next_start or construction.ejections < ROUNDS_BEFORE_OVERFLOW * construction.walk.count:
            construction.step()
        else:
            self._begin(luby(self.count + 1))

    def _begin(self, length: i64) -> None:
        construction = self.construction
        self.count += 1
        self.began = construction.walk.work()
        for place in range(construction.waiting_count - 1, -1, -1):
            if self.overflow.squeeze_in(construction.waiting[place], list(range(construction.walk.width))):
                construction.stop_waiting(place)
        construction.untried = 0
        self.is_overflowing = True
        self.last_step = self.overflow.steps + length * SPELL_STEPS * len(self.overflow.bins.space)

    def follow(self, choices: list[list[int]]) -> None:
        """Starts afresh from some values for each variable. Those with only one go first, and then the heaviest."""
        construction = self.construction
        placement, walk = construction.placement, construction.walk
        for variable in range(walk.count):
            placement.lift(variable)
        placement.keep()
        construction.waiting_count = 0
        order = sorted([(min(len(choices[v]), 2), -int(walk.difficulty[v]), int(v)) for v in range(walk.count)])
        for _, _, number in order:
            if self.overflow.squeeze_in(number, choices[number]) or self._is_forced_in(number, choices[number]):
                continue
            construction.waiting[construction.waiting_count] = number
            construction.waiting_count += 1
        self.fresh_starts += 1
        self._begin(FRESH_LENGTH * luby(self.fresh_starts))

    def _is_forced_in(self, variable: i64, choices: list[int]) -> bool:
        """For one that overflow does not move. It may lift nothing."""
        placement = self.construction.placement
        width = placement.landscape.width
        for value in choices:
            if placement.landscape.allowed[variable * width + value]:
                if self.construction.ejection.force(variable, value, 1) != NO_MOVE:
                    placement.keep()
                    return True
                placement.undo()
        return False
