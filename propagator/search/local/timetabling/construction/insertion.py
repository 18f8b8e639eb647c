"""A first placement. Between insertions that evict, a walk stirs the other variables, which opens new gaps."""

import math
from typing import final

from mypy_extensions import i64

from propagator.parameters import (
    INSERTION_LEAST_FADING,
    INSERTION_LEAST_GROWTH,
    INSERTION_MOST_FADING,
    INSERTION_MOST_GROWTH,
    INSERTION_ROUNDS,
    STIRRING,
)
from propagator.search.local.timetabling.annealing.walk import Walk
from propagator.search.local.timetabling.state.cost_model import MAX_AMOUNT, NONE, CostModel
from propagator.search.local.timetabling.state.eviction import difficulties
from propagator.search.local.timetabling.state.moves import Moves
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.violation.kernel import Weights
from propagator.search.randomness import Random


@final
class Construction(Moves):
    def __init__(self, cost_model: CostModel, random: Random) -> None:
        placement = Placement(cost_model, False)
        weights = Weights(difficulties(placement))
        super().__init__(placement, weights, weights.of, random)
        self.walk = Walk(placement, random)
        self.walk.set_temperature(float(MAX_AMOUNT))
        for _, variable in sorted([(weights.of[variable], int(variable)) for variable in range(self.count)]):
            self.waiting.add(variable)
        self.untried = self.count  # those at the front of `waiting`, which go from the heaviest
        self.more_growth = INSERTION_LEAST_GROWTH
        self.fading = INSERTION_MOST_FADING
        self.stirring_due: i64 = 0

    def step(self) -> None:
        before = self.walk.work()
        variable = self.waiting.members[self.untried - 1] if self.untried else self.any_waiting()
        self.untried = max(self.untried - 1, 0)
        if not self.insert(variable, False):
            self.count_step()
            if not self.untried:
                self._stir(int(STIRRING * float(self.walk.work() - before)))

    def end_round(self) -> None:
        self.weights.fade(self.fading)
        stretch = INSERTION_ROUNDS * self.count
        if self.steps % stretch == 0:
            memory = self.random.fraction() if self.steps // stretch & 1 else 0.0
            self.more_growth = INSERTION_LEAST_GROWTH * math.pow(INSERTION_MOST_GROWTH / INSERTION_LEAST_GROWTH, memory)
            self.fading = INSERTION_MOST_FADING * math.pow(INSERTION_LEAST_FADING / INSERTION_MOST_FADING, memory)

    def unsettle(self) -> None:
        """Lifts a few variables at random, so as to reach another placement."""
        self._stir(100 * self.count)
        for _ in range(1 + (self.count >> 3)):
            self.placement.lift(self.random.below(self.count))
        self.keep_lifted(0)

    def _stir(self, work: i64) -> None:
        walk = self.walk
        self.stirring_due += work + walk.work()
        while walk.work() < self.stirring_due:
            walk.step()
        self.stirring_due -= walk.work()

    def find_move(self, variable: i64, is_forced: bool) -> bool:
        cost_model = self.placement.cost_model
        width = cost_model.width
        self.variable, self.value = variable, NONE
        least = self.weights.of[variable] + 1.0
        value = cost_model.suggested[variable]
        if value == NONE:
            value = self.random.below(width)
        self.placement.own_work += width
        for _ in range(width):
            if least and cost_model.allowed[variable * width + value]:
                weight = self.evicted_by(variable, value, least)
                if weight < least:
                    least, self.value = weight, value
            value = value + 1 if value + 1 < width else i64(0)
        return not least
