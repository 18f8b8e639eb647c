"""A move that the rules would refuse, made by finding other values for the few variables in its way.

This is how two variables that must share a day change days, and how a large item gets into a full room.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import MAX_RESETTLED, MAX_SEATINGS
from propagator.search.local.timetabling.state.clashes import COUNT_MASK
from propagator.search.local.timetabling.state.cost_model import NO_MOVE, NONE
from propagator.search.local.timetabling.state.eviction import Eviction
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.violation.kernel import ENDLESS
from propagator.search.randomness import Random
from propagator.vectors import filled


@final
class Resettling:
    def __init__(self, placement: Placement, penalties: vec[float], random: Random) -> None:
        self.placement = placement
        self.eviction = Eviction(placement, penalties)
        self.random = random
        self.width = placement.cost_model.width
        self.blocked = filled(self.width, 0)

    def move(self, variable: i64, target: i64) -> bool:
        """Makes the move, but for `keep` or `undo`. False if some variable is left without a value."""
        placement = self.placement
        if self.eviction.force(variable, target, ENDLESS) == ENDLESS or placement.moved_count > 1 + MAX_RESETTLED:
            return False
        for place in range(1, placement.moved_count):
            if not self._settle(placement.moved[place]):
                return False
        return True

    def _settle(self, variable: i64) -> bool:
        """Puts it down at one of its cheapest values, by the prices from before the move."""
        placement = self.placement
        self._find_blocked(variable)
        seatings: i64 = 0
        while seatings < MAX_SEATINGS:
            value = self._cheapest_unblocked(variable)
            if value == NONE:
                return False
            self.blocked[value] = 1
            if placement.loads.admits(variable, NONE, value):
                seatings += 1
                if placement.put(variable, value):
                    return True
                placement.lift(variable)
        return False

    def _find_blocked(self, variable: i64) -> None:
        placement = self.placement
        blocked = self.blocked
        for value in range(self.width):
            cell = placement.clashes.cells[variable * self.width + value]
            blocked[value] = cell & COUNT_MASK if cell >= 0 else i64(NO_MOVE)
        for place in range(placement.moved_count):
            other = placement.moved[place]
            if placement.clashes.are_rivals(variable, other):
                blocked[placement.kept[other]] -= 1
                if placement.values[other] != NONE:
                    blocked[placement.values[other]] += 1

    def _cheapest_unblocked(self, variable: i64) -> i64:
        prices = self.placement.prices
        chosen: i64 = NONE
        least: i64 = NO_MOVE
        value = self.random.below(self.width)
        self.placement.own_work += 2 * self.width
        for _ in range(self.width):
            value = value + 1 if value + 1 < self.width else i64(0)
            if not self.blocked[value] and prices.of(variable, value) < least:
                least = prices.of(variable, value)
                chosen = value
        return chosen
