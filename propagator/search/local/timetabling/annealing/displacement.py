"""For costs on single variables alone: annealing in which a variable may evict others, and they wait for a value.

Under tight conflicts, few moves lead from one whole placement to another. A variable's weight is the price of its
waiting, which starts a little above its dearest value. It fades fastest when nobody waits.
"""

import math
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import (
    DISPLACEMENT_FADING,
    DISPLACEMENT_HASTE,
    DISPLACEMENT_LEAST_GROWTH,
    DISPLACEMENT_MARGIN,
    DISPLACEMENT_MOST_GROWTH,
    DISPLACEMENT_TEMPERATURE,
    WAITING_SHARE,
)
from propagator.search.local.timetabling.annealing.walk import Walk
from propagator.search.local.timetabling.state.clashes import COUNT_MASK
from propagator.search.local.timetabling.state.cost_model import NONE, CostModel
from propagator.search.local.timetabling.state.moves import Moves
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.violation.kernel import ENDLESS, Weights
from propagator.search.randomness import Random


@final
class Displacement(Moves):
    def __init__(self, cost_model: CostModel, random: Random) -> None:
        placement = Placement(cost_model, True)
        stakes = [float(stake) for stake in placement.prices.stakes]
        unit = max(1.0, sum(stakes) / len(stakes))
        weights = Weights([stake + DISPLACEMENT_MARGIN * unit for stake in stakes])
        super().__init__(placement, weights, vec[float](stakes), random)
        self.unit = unit
        self.walk = Walk(placement, random)  # for the rooms
        self.least_growth = 0.0

    def begin(self) -> None:
        """From the placement as it stands, and with a new rate of growth."""
        span = DISPLACEMENT_MOST_GROWTH / DISPLACEMENT_LEAST_GROWTH
        growth = DISPLACEMENT_LEAST_GROWTH * math.pow(span, self.random.fraction())
        self.more_growth, self.fading = growth * self.unit, growth * DISPLACEMENT_FADING
        self.weights.reset(0.0)
        self.waiting.count = 0
        for variable in range(self.count):
            self._reprice(variable)
            if self.placement.values[variable] == NONE:
                self.waiting.add(variable)

    def _cost(self, variable: i64) -> float:
        value = self.placement.values[variable]
        return self.weights.of[variable] if value == NONE else float(self.placement.prices.of(variable, value))

    def _reprice(self, variable: i64) -> None:
        self.eviction.penalties[variable] = self.weights.of[variable] - self._cost(variable)

    def step(self) -> None:
        self.count_step()
        is_urgent = self.waiting.count > 0 and self.random.fraction() < WAITING_SHARE
        variable = self.any_waiting() if is_urgent else self.random.below(self.count)
        if self.placement.values[variable] == NONE:
            self.insert(variable, False)
        else:
            if self.placement.relief(variable):
                self.walk.change_room(variable, 0)
            self.find_move(variable, False)
            self.make_move()
        self._reprice(variable)

    def find_move(self, variable: i64, is_forced: bool) -> bool:
        placement = self.placement
        width, margin = self.walk.width, DISPLACEMENT_MARGIN * self.unit
        least = self._cost(variable) - DISPLACEMENT_TEMPERATURE * self.unit * math.log(self.random.fraction())
        self.variable, self.value = variable, NONE
        is_free = False
        value = self.random.below(width)
        placement.own_work += 12 + width
        for _ in range(width):
            value = value + 1 if value + 1 < width else i64(0)
            cell = placement.clashes.cells[variable * width + value]
            price = float(placement.prices.of(variable, value))
            if cell >= 0 and value != placement.values[variable] and price + float(cell & COUNT_MASK) * margin < least:
                paid = self.evicted_by(variable, value, least - price)
                if paid != ENDLESS:
                    least, self.value, is_free = price + paid, value, not paid
        return is_free

    def end_round(self) -> None:
        self.weights.fade(self.fading * (1.0 if self.waiting.count else DISPLACEMENT_HASTE))
        self.placement.own_work += 2 * self.count
        for variable in range(self.count):
            self._reprice(variable)
