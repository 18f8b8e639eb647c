"""The kernel of every search by weighted violations (Morris 1993; Nagata and Bräysy 2009).

Variables without a value wait. One of them takes the value that evicts the least weight, and grows heavier if none is
free, until it is worth more than what stands in its way. Weights fade, so that old troubles are forgotten. What a
value is, and what it evicts, is left to the moves of a subclass.
"""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.randomness import Random
from propagator.vectors import IndexSet, counting

ENDLESS: Final = 1e300


@final
class Weights:
    """One for each of some things that can be violated."""

    def __init__(self, bases: list[float]) -> None:
        self.bases = vec[float](bases)
        self.of = vec[float](bases)

    def reset(self, rise: float) -> None:
        for index in range(i64(len(self.of))):
            self.of[index] = self.bases[index] + rise

    def fade(self, share: float, is_whole: bool = False) -> None:
        """Each loses this share of its rise. Whole weights let moves tie, and so cross a plateau."""
        weights, bases = self.of, self.bases
        for index in range(i64(len(weights))):
            rise = (1.0 - share) * (weights[index] - bases[index])
            weights[index] = bases[index] + (float(math.floor(rise)) if is_whole else rise)


class Kernel:
    def __init__(self, weights: Weights, random: Random) -> None:
        self.count: i64 = len(weights.of)
        self.weights = weights
        self.random = random
        self.waiting = IndexSet(self.count)
        self.leader = counting(self.count)  # interchangeable variables share the weight of one
        self.least_growth = 1.0
        self.more_growth = 0.0  # at most, drawn at random
        self.fading = 0.0  # in a round: as many steps as there are variables
        self.steps: i64 = 0

    def find_move(self, variable: i64, is_forced: bool) -> bool:
        """Notes its cheapest move, if that pays or is forced. True if that is known to evict nothing."""
        raise NotImplementedError

    def make_move(self) -> None:
        """Makes the move that is noted, if any. Those that it evicts wait."""
        raise NotImplementedError

    def end_round(self) -> None:
        self.weights.fade(self.fading)

    def any_waiting(self) -> i64:
        return self.waiting.members[self.random.below(self.waiting.count)]

    def insert(self, variable: i64, is_forced: bool) -> bool:
        """For one that waits. True if it found a free value."""
        is_free = self.find_move(variable, is_forced)
        if not is_free:
            growth = self.least_growth + (self.more_growth * self.random.fraction() if self.more_growth else 0.0)
            self.weights.of[self.leader[variable]] += growth
        self.make_move()
        return is_free

    def count_step(self) -> None:
        self.steps += 1
        if self.steps % self.count == 0:
            self.end_round()
