"""A first placement, by guided ejection (after Nagata and Bräysy 2009).

The rules hold among the variables that have values, so the only violations are the variables that wait for one. Each
has a weight. It takes the value that ejects the least weight, if that is no more than its own, and grows heavier
whenever no value is free. Between ejections a walk stirs the others, which opens new gaps.
"""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.randomness import Random
from propagator.search.local.annealing.ejection import Ejection, difficulties
from propagator.search.local.annealing.landscape import MAX_AMOUNT, NO_MOVE, NONE, Landscape
from propagator.search.local.annealing.placement import Placement
from propagator.search.local.annealing.walk import Walk

# The most that a weight grows at once, and the share of its growth that it loses in a round: as many ejections as there
# are variables. Tight bins want weights that stay near the sizes. Tight conflicts want a long memory, so every other
# spell of rounds tries a setting at random between the two.
LEAST_GROWTH: Final = 300.0
MOST_GROWTH: Final = 10000.0
MOST_FADING: Final = 0.3
LEAST_FADING: Final = 0.01
SPELL: Final = 30
STIRRING: Final = 0.7  # the walk's work, against that of the ejections


@final
class Construction:
    def __init__(self, landscape: Landscape, random: Random) -> None:
        placement = Placement(landscape, False)
        self.placement = placement
        self.random = random
        self.walk = Walk(placement, random)
        self.walk.set_temperature(float(MAX_AMOUNT))
        self.weights = difficulties(placement)
        self.ejection = Ejection(placement, self.weights)
        by_weight = sorted([(int(self.weights[variable]), int(variable)) for variable in range(landscape.count)])
        self.waiting = vec[i64]([variable for _, variable in by_weight])
        self.waiting_count = landscape.count
        self.untried = landscape.count  # those at the front of `waiting`, which go from the heaviest
        self.growth = LEAST_GROWTH
        self.fading = MOST_FADING
        self.ejections: i64 = 0
        self.stirring_due: i64 = 0

    def step(self) -> None:
        """Tries to place one of the variables that wait."""
        placement = self.placement
        before = self.walk.work()
        place = self.untried - 1 if self.untried else self.random.below(self.waiting_count)
        self.untried = max(self.untried - 1, 0)
        variable = self.waiting[place]
        value = self._least_disturbing_value(variable)
        if value != NONE and self.ejection.force(variable, value, NO_MOVE) != NO_MOVE:
            self.stop_waiting(place)
            ejected = placement.moved_count - 1
            self.keep_lifted(1)
            if not ejected:
                return
        placement.undo()
        self._reweigh(variable)
        if not self.untried:
            self._stir(int(STIRRING * float(self.walk.work() - before)))

    def unsettle(self) -> None:
        """Lifts a few variables at random, so as to reach another placement."""
        count = self.placement.landscape.count
        self._stir(100 * count)
        for _ in range(1 + (count >> 3)):
            self.placement.lift(self.random.below(count))
        self.keep_lifted(0)

    def stop_waiting(self, place: i64) -> None:
        self.waiting_count -= 1
        self.waiting[place] = self.waiting[self.waiting_count]

    def keep_lifted(self, first: i64) -> None:
        for place in range(first, self.placement.moved_count):
            self.waiting[self.waiting_count] = self.placement.moved[place]
            self.waiting_count += 1
        self.placement.keep()

    def _reweigh(self, variable: i64) -> None:
        weights = self.weights
        difficulty = self.walk.difficulty
        weights[variable] += 1 + int(self.growth * self.random.fraction())
        self.ejections += 1
        if self.ejections % self.walk.count == 0:
            for other in range(self.walk.count):
                weights[other] -= int(self.fading * float(weights[other] - difficulty[other]))
        spell = SPELL * self.walk.count
        if self.ejections % spell == 0:
            memory = self.random.fraction() if self.ejections // spell & 1 else 0.0
            self.growth = LEAST_GROWTH * math.pow(MOST_GROWTH / LEAST_GROWTH, memory)
            self.fading = MOST_FADING * math.pow(LEAST_FADING / MOST_FADING, memory)

    def _stir(self, work: i64) -> None:
        walk = self.walk
        self.stirring_due += work + walk.work()
        while walk.work() < self.stirring_due:
            walk.step()
        self.stirring_due -= walk.work()

    def _least_disturbing_value(self, variable: i64) -> i64:
        placement = self.placement
        landscape = placement.landscape
        width = landscape.width
        chosen: i64 = NONE
        least = self.weights[variable] + 1
        value = landscape.suggested[variable]
        if value == NONE:
            value = self.random.below(width)
        placement.own_work += width
        for _ in range(width):
            if least and landscape.allowed[variable * width + value]:
                weight = self.ejection.force(variable, value, least)
                placement.undo()
                if weight < least:
                    least = weight
                    chosen = value
            value = value + 1 if value + 1 < width else i64(0)
        return chosen
