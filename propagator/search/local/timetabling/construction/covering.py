"""Where equal bins hold few items each and are nearly full, few sets of items fill one well. This lists those sets, and
looks for some that cover each item once, always going on with the item that has the fewest left (Knuth 2000).
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.parameters import (
    COVER_BINS,
    COVER_LISTING_WORK,
    COVER_MEAN_ITEMS,
    COVER_SETS,
    COVER_SHORTEST_TRY,
    COVER_WASTE_RATIOS,
)
from propagator.search.complete.restarts import luby
from propagator.search.local.timetabling.state.cost_model import NONE
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.randomness import Random
from propagator.vectors import filled


def is_coverable(placement: Placement) -> bool:
    width = placement.cost_model.width
    if not len(placement.seatings) or width > COVER_BINS or placement.cost_model.count > COVER_MEAN_ITEMS * width:
        return False
    seating = placement.seatings[len(placement.seatings) - 1]
    return seating.rooms == 1 and len({int(capacity) for capacity in seating.bins.capacity}) == 1


@final
class Covering:
    """Its items are the variables. It knows their weights and conflicts, and no other rule."""

    def __init__(self, placement: Placement, random: Random, clock: Clock) -> None:
        seating = placement.seatings[len(placement.seatings) - 1]
        count = placement.cost_model.count
        self.clashes = placement.clashes
        self.random = random
        self.clock = clock
        self.bulk = seating.bulk
        self.bins = placement.cost_model.width
        self.capacity = seating.bins.capacity[0]
        self.slack: i64 = int(self.bins * self.capacity) - sum([int(bulk) for bulk in self.bulk])
        self.heaviest_first = vec[i64]([v for _, v in sorted([(-int(self.bulk[v]), int(v)) for v in range(count)])])
        self.sets = vec[vec[i64]]()
        self.waste = vec[i64]()  # by set
        self.holding = vec[vec[i64]]([vec[i64]() for _ in range(count)])  # by item
        self.limit = clock.work + COVER_LISTING_WORK
        self._list([], 0, self.capacity)
        self.blocks = filled(len(self.sets), 0)  # by set: the reasons why it cannot be taken
        self.options = vec[i64]([len(sets) for sets in self.holding])  # by item: its sets that can
        self.is_covered = filled(count, 0)
        self.taken: list[int] = []
        self.tries: i64 = 0

    def _most_waste(self, ratio: i64) -> i64:
        return ratio * self.slack // self.bins + 1

    def _list(self, members: list[int], first: i64, space: i64) -> None:
        if members and space <= self._most_waste(COVER_WASTE_RATIOS):
            for member in members:
                self.holding[member] = append(self.holding[member], len(self.sets))
            self.sets, self.waste = append(self.sets, vec[i64](members)), append(self.waste, space)
        self.clock.spend(8 + 4 * (len(self.bulk) - first))
        for place in range(first, i64(len(self.bulk)) if len(members) < 2 * COVER_MEAN_ITEMS else i64(0)):
            item = self.heaviest_first[place]
            if self.bulk[item] <= space and len(self.sets) < COVER_SETS and self.clock.work < self.limit:
                if not any(self.clashes.are_rivals(item, member) for member in members):
                    self._list([*members, item], place + 1, space - self.bulk[item])

    def attempt(self) -> list[list[int]]:
        """One short search. The items of each bin, or nothing."""
        most = self._most_waste(1 + self.tries % COVER_WASTE_RATIOS)
        self.limit = self.clock.work + COVER_SHORTEST_TRY * luby(1 + self.tries // COVER_WASTE_RATIOS)
        self.tries += 1
        wasteful = [number for number in range(len(self.sets)) if self.waste[number] > most]
        for number in wasteful:
            self._block(number, 1)
        self.taken = []
        self._cover(self.slack)
        for number in wasteful:
            self._block(number, -1)
        self.clock.spend(16 * len(self.sets))
        return [[int(item) for item in self.sets[number]] for number in self.taken]

    def _cover(self, slack: i64) -> bool:
        chosen: i64 = NONE
        for item in range(i64(len(self.options))):
            if not self.is_covered[item] and (chosen == NONE or self.options[item] < self.options[chosen]):
                chosen = item
        if chosen == NONE:
            return True
        self.clock.spend(32 + len(self.options) + len(self.holding[chosen]))
        noise = self._most_waste(1)
        usable = [int(number) for number in self.holding[chosen] if not self.blocks[number]]
        for _, number in sorted([(int(self.waste[n] + self.random.below(noise + 1)), n) for n in usable]):
            if self.waste[number] <= slack and self.clock.work < self.limit:
                self._take(number, 1)
                is_found = self._cover(slack - self.waste[number])
                self._take(number, -1)
                if is_found:
                    self.taken.append(number)
                    return True
        return False

    def _take(self, number: i64, sign: i64) -> None:
        for item in self.sets[number]:
            self.is_covered[item] += sign
            self.clock.work += len(self.holding[item]) >> 1
            for other in self.holding[item]:
                self._block(other, sign)

    def _block(self, number: i64, sign: i64) -> None:
        before = self.blocks[number]
        self.blocks[number] = before + sign
        if not before or not before + sign:
            for item in self.sets[number]:
                self.options[item] -= sign
