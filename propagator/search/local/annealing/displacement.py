"""For costs on single variables alone: annealing in which a variable may push others out, and they wait for a value.

Under tight conflicts, few moves lead from one whole placement to another. Waiting has a price, a little above the
variable's dearest value. It rises while the variable finds no free value, and fades, fastest when nobody waits.
"""

import math
from typing import Final, final

from mypy_extensions import i64

from propagator.randomness import Random
from propagator.search.local.annealing.clashes import COUNT_MASK
from propagator.search.local.annealing.ejection import Ejection
from propagator.search.local.annealing.landscape import MAX_AMOUNT, NO_MOVE, NONE, Landscape
from propagator.search.local.annealing.placement import Placement
from propagator.search.local.annealing.walk import Walk
from propagator.vectors import IndexSet, filled

SCALE: Final = 256  # penalties count in so many parts of a unit of cost
# Against the mean of what a variable can cost.
TEMPERATURE: Final = 0.12
MARGIN: Final = 0.1
LEAST_GROWTH: Final = 0.03
MOST_GROWTH: Final = 0.3
FADING: Final = 0.03  # of the growth: the share of its rise that a price loses in as many steps as there are variables
HASTE: Final = 20.0
WAITING_SHARE: Final = 0.3  # of the steps


@final
class Displacement:
    def __init__(self, landscape: Landscape, random: Random) -> None:
        placement = Placement(landscape, True)
        count = landscape.count
        self.placement = placement
        self.random = random
        self.walk = Walk(placement, random)  # for the rooms
        self.unit = float(SCALE) * max(
            1.0, float(sum([int(stake) for stake in placement.prices.stakes])) / float(count)
        )
        self.margin: i64 = int(MARGIN * self.unit)
        self.rise = filled(count, 0)
        self.penalties = filled(count, 0)  # the price of waiting, less what the variable costs at present
        self.ejection = Ejection(placement, self.penalties)
        self.waiting = IndexSet(count)
        self.growth = LEAST_GROWTH
        self.steps: i64 = 0

    def begin(self) -> None:
        """From the placement as it stands, and with a new rate of growth."""
        self.growth = LEAST_GROWTH * math.pow(MOST_GROWTH / LEAST_GROWTH, self.random.fraction())
        self.waiting.count = 0
        for variable in range(self.walk.count):
            self.rise[variable] = 0
            self._reprice(variable)
            if self.placement.values[variable] == NONE:
                self.waiting.add(variable)

    def _reprice(self, variable: i64) -> None:
        prices, value = self.placement.prices, self.placement.values[variable]
        spared = prices.stakes[variable] - (i64(0) if value == NONE else prices.of(variable, value))
        self.penalties[variable] = SCALE * spared + self.margin + self.rise[variable]

    def step(self) -> None:
        placement, random, waiting = self.placement, self.random, self.waiting
        self.steps += 1
        if self.steps % self.walk.count == 0:
            self._fade()
        if waiting.count and random.fraction() < WAITING_SHARE:
            variable = waiting.members[random.below(waiting.count)]
        else:
            variable = random.below(self.walk.count)
        old = placement.values[variable]
        if old != NONE and placement.relief(variable):
            self.walk.change_room(variable, 0)
        present = self.penalties[variable] if old == NONE else SCALE * placement.prices.of(variable, old)
        value = self._best_value(variable, present - int(TEMPERATURE * self.unit * math.log(random.fraction())))
        is_stuck = old == NONE
        if value != NONE and self.ejection.force(variable, value, NO_MOVE) != NO_MOVE:
            is_stuck = is_stuck and placement.moved_count > 1
            if old == NONE:
                waiting.remove(variable)
            for place in range(1, placement.moved_count):
                waiting.add(placement.moved[place])
                self._reprice(placement.moved[place])
            placement.keep()
        placement.undo()
        if is_stuck:
            grown = float(self.rise[variable]) + self.growth * self.unit * random.fraction()
            self.rise[variable] = int(min(grown, float(MAX_AMOUNT)))
        self._reprice(variable)

    def _best_value(self, variable: i64, least: i64) -> i64:
        """The one that costs least with the penalties of those that it pushes out, if that is below `least`."""
        placement = self.placement
        width = self.walk.width
        chosen: i64 = NONE
        value = self.random.below(width)
        placement.own_work += 12 + width
        for _ in range(width):
            value = value + 1 if value + 1 < width else i64(0)
            cell = placement.clashes.cells[variable * width + value]
            price = SCALE * placement.prices.of(variable, value)
            if cell >= 0 and value != placement.values[variable] and price + (cell & COUNT_MASK) * self.margin < least:
                paid = self.ejection.force(variable, value, least - price)
                placement.undo()
                if paid != NO_MOVE:
                    least, chosen = price + paid, value
        return chosen

    def _fade(self) -> None:
        share = FADING * self.growth * (1.0 if self.waiting.count else HASTE)
        self.placement.own_work += self.walk.count
        for variable in range(self.walk.count):
            if self.rise[variable]:
                self.rise[variable] -= int(share * float(self.rise[variable]) + self.random.fraction())
                self._reprice(variable)
