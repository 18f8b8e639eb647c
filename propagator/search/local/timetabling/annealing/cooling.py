"""How hot the walk is, and when. The temperatures come from the instance, and the pace from the deadline if any."""

import math
from time import time
from typing import final

from mypy_extensions import i64

from propagator.parameters import (
    COLD_OF_LOW,
    COLD_OF_MEAN,
    COOLING_GROWTH,
    COOLING_HOT,
    FIRST_COOLING,
    LAST_STRETCH,
    LEAST_MARGIN,
    MEASURED_BARRIERS,
    MOST_MARGIN,
    USUAL_MARGIN,
)
from propagator.search.local.timetabling.annealing.walk import Walk
from propagator.search.local.timetabling.state.cost_model import NO_MOVE, NONE


@final
class Cooling:
    """The first cooling only descends, so that there is a local optimum to measure."""

    def __init__(self, walk: Walk, deadline: float, work: i64) -> None:
        self.walk = walk
        self.deadline = deadline
        self.hot = 0.0
        self.cold = 0.0
        self.start_work = work
        self.length = FIRST_COOLING * walk.count
        self.start_time = time()
        self.seconds = 0.0  # of a cooling that is paced to the deadline

    def progress(self, work: i64) -> float:
        if self.seconds:
            return (time() - self.start_time) / self.seconds
        return float(work - self.start_work) / float(self.length)

    def temperature(self, progress: float) -> float:
        return self.hot * math.pow(self.cold / self.hot, progress) if self.hot and progress < 1.0 else 0.0

    def reheat(self, work: i64) -> None:
        """After the last cooling it stays cold, unless the deadline passes and the search goes on."""
        now = time()
        left = self.deadline - now
        if self.seconds and left > 0.0:
            return
        is_last = 0.0 < left < LAST_STRETCH * (now - self.start_time) and self.hot > 0.0
        self.seconds = left - min(max(USUAL_MARGIN, LEAST_MARGIN * left), MOST_MARGIN * left) if is_last else 0.0
        self.start_time = now
        self.start_work = work
        self.length *= COOLING_GROWTH
        barriers = sorted(_barriers(self.walk)) or [1]
        self.hot = COOLING_HOT * float(barriers[97 * len(barriers) // 100])
        self.cold = max(COLD_OF_MEAN * sum(barriers) / len(barriers), COLD_OF_LOW * barriers[len(barriers) // 10])
        self.cold = min(self.cold, self.hot / 3.0)


def _barriers(walk: Walk) -> list[int]:
    """For a sample of variables, the least rise in price from moving one; and the same for its rooms."""
    barriers: list[int] = []
    placement = walk.placement
    for variable in range(0, walk.count, 1 + walk.count // MEASURED_BARRIERS):
        least: i64 = NO_MOVE
        for value in range(walk.width):
            if value != placement.values[variable]:
                change = walk.chain.grow(variable, NONE, value, least)
                if 0 < change < least:
                    least = change
        barriers.append(least)
        for seating in placement.seatings:
            for item in range(seating.first_item[variable], seating.first_item[variable + 1]):
                steps = [seating.grid.mixing_weight, *seating.items[item].room_costs]
                barriers.append(min([step for step in steps if step > 0] or [NO_MOVE]))
    return [barrier for barrier in barriers if barrier != NO_MOVE]
