"""Packs tight bins by weighted violations: bins may overflow, and one that stays overfull grows dearer.

Ejection must gather a whole item's space in one bin. An overflow can instead be traded away a seat at a time, by
swapping items of nearly the same size. Clashes, limits and every measure but the first hold throughout.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.parameters import BIN_BASE_WEIGHT, BIN_FADING_PERIOD, BIN_MAX_WEIGHT, LEAST_FULLNESS, MAX_PAIRED
from propagator.search.local.timetabling.state.clashes import COUNT_MASK
from propagator.search.local.timetabling.state.cost_model import NO_MOVE, NONE
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.violation.kernel import ENDLESS, Weights
from propagator.search.randomness import Random


def _total(numbers: vec[i64]) -> float:
    return sum([float(number) for number in numbers])


def is_tight(placement: Placement) -> bool:
    """Whether some grid is nearly full, and only the last has rooms to choose from."""
    seatings = [seating for seating in placement.seatings]
    is_full = any(_total(seating.bulk) >= LEAST_FULLNESS * _total(seating.bins.capacity) for seating in seatings)
    return is_full and all(seating.rooms == 1 for seating in seatings[:-1])


@final
class Overflow:
    """It moves the variables that have one item in the last grid. A *bin* is of that grid unless another is named."""

    def __init__(self, placement: Placement, random: Random) -> None:
        self.placement = placement
        self.random = random
        self.last: i64 = len(placement.seatings) - 1
        self.seating = placement.seatings[self.last]
        self.bins = self.seating.bins
        self.weights = vec[Weights]([Weights([BIN_BASE_WEIGHT] * len(s.bins.space)) for s in placement.seatings])
        self.steps: i64 = 0
        # The best move yet: an item, the bin it goes to, and up to two items that come back.
        self.least = 0.0
        self.item: i64 = NONE
        self.target: i64 = NONE
        self.partner: i64 = NONE
        self.second: i64 = NONE

    def _is_movable(self, variable: i64) -> bool:
        return self.seating.first_item[variable + 1] - self.seating.first_item[variable] == 1

    def squeeze_in(self, variable: i64, values: list[int]) -> bool:
        """Places a variable at the one of these values where it overflows least. False if no place will do."""
        if not self._is_movable(variable):
            return False
        self.least, self.item = ENDLESS, NONE
        rooms = self.seating.rooms
        count = len(values) * rooms
        start = self.random.below(count)
        self.placement.own_work += 6 * count
        for step in range(count):
            place = (start + step) % count
            self._weigh(self.seating.first_item[variable], i64(values[place // rooms]) * rooms + place % rooms, NONE)
        return self._make_best_move()

    def step(self) -> bool:
        """Relieves one overfull bin of any grid, or makes it dearer. False if there is none."""
        for grid in range(self.last, -1, -1):
            bin = self._overfull_bin(grid)
            if bin != NONE:
                self._relieve(grid, bin)
                return True
        return False

    def lift_excess(self) -> None:
        """Begins a move that leaves no bin overfull."""
        for grid in range(self.last, -1, -1):
            seating = self.placement.seatings[grid]
            for bin in range(i64(len(seating.bins.space))):
                while seating.bins.space[bin] < 0:
                    self.placement.lift(seating.owner[seating.bins.first[bin]])

    def _overfull_bin(self, grid: i64) -> i64:
        space = self.placement.seatings[grid].bins.space
        bin = self.random.below(len(space))
        self.placement.own_work += len(space) >> 1
        for _ in range(len(space)):
            bin = bin + 1 if bin + 1 < len(space) else i64(0)
            if space[bin] < 0:
                return bin
        return NONE

    def _relieve(self, grid: i64, bin: i64) -> None:
        seating = self.placement.seatings[grid]
        owners: list[int] = []
        resident = seating.bins.first[bin]
        while resident != NONE:
            owners.append(seating.owner[resident])
            resident = seating.bins.next[resident]
        self.least, self.item = 1.0, NONE
        for owner in owners:
            if self._is_movable(owner):
                self._weigh_moves(self.seating.first_item[owner])
                self._weigh_swaps(self.seating.first_item[owner])
        if self.least >= 0.0 and grid == self.last and len(owners) <= MAX_PAIRED:
            self._weigh_uneven_swaps(bin)
        self._make_best_move()
        if self.least >= 0.0:
            weights = self.weights[grid].of
            weights[bin] = min(weights[bin] + 1.0, BIN_MAX_WEIGHT)
        self.steps += 1
        if self.steps % (BIN_FADING_PERIOD * len(self.bins.space)) == 0:
            for each in self.weights:
                each.fade(0.5, True)

    def _weigh_moves(self, item: i64) -> None:
        count: i64 = len(self.bins.space)
        bin = self.random.below(count)
        self.placement.own_work += 3 * count
        for _ in range(count):
            bin = bin + 1 if bin + 1 < count else i64(0)
            if bin != self.bins.bin[item]:
                self._weigh(item, bin, NONE)

    def _weigh_swaps(self, item: i64) -> None:
        count: i64 = len(self.bins.bin)
        partner = self.random.below(count)
        self.placement.own_work += 3 * count
        for _ in range(count):
            partner = partner + 1 if partner + 1 < count else i64(0)
            bin = self.bins.bin[partner]
            if bin != NONE and bin != self.bins.bin[item] and self._is_movable(self.seating.owner[partner]):
                self._weigh(item, bin, partner)

    def _weigh_uneven_swaps(self, bin: i64) -> None:
        """Where bins hold few items, their numbers must change too."""
        own = self._movable_items(bin)
        for other in range(i64(len(self.bins.space))):
            theirs = self._movable_items(other)
            if other != bin and len(theirs) <= MAX_PAIRED:
                self._weigh_one_for_two(own, other, theirs)
                self._weigh_one_for_two(theirs, bin, own)

    def _movable_items(self, bin: i64) -> vec[i64]:
        found = vec[i64]()
        resident = self.bins.first[bin]
        while resident != NONE:
            if self._is_movable(self.seating.owner[resident]):
                found = append(found, resident)
            resident = self.bins.next[resident]
        return found

    def _weigh_one_for_two(self, items: vec[i64], target: i64, partners: vec[i64]) -> None:
        self.placement.own_work += 8 + len(items) * len(partners) * len(partners)
        for item in items:
            for place in range(i64(len(partners))):
                for earlier in range(place):
                    self._weigh(item, target, partners[place], partners[earlier])

    def _price(self, grid: i64, bin: i64, added: i64) -> float:
        if bin == NONE:
            return 0.0
        space = self.placement.seatings[grid].bins.space[bin]
        return self.weights[grid].of[bin] * float(max(0, added - space) - max(0, -space))

    def _owner(self, item: i64) -> i64:
        return self.seating.owner[item] if item != NONE else i64(NONE)

    def _shift(self, amounts: vec[i64], out: i64, back: i64, also_back: i64) -> i64:
        shifted = amounts[out] - (amounts[back] if back != NONE else i64(0))
        return shifted - (amounts[also_back] if also_back != NONE else i64(0))

    def _weigh(self, item: i64, target: i64, partner: i64, second: i64 = NONE) -> None:
        values = self.placement.values
        source = self.bins.bin[item]
        shifted = self._shift(self.seating.total, item, partner, second)
        price = self._price(self.last, source, -shifted) + self._price(self.last, target, shifted)
        if price >= self.least and (not self.last or price > 0.0):
            return
        variable, other, third = self._owner(item), self._owner(partner), self._owner(second)
        value = target // self.seating.rooms
        for grid in range(self.last if value != values[variable] else i64(0)):
            shifted = self._shift(self.placement.seatings[grid].bulk, variable, other, third)
            price += self._price(grid, values[variable], -shifted) + self._price(grid, value, shifted)
        if price >= self.least or not self._may_enter(item, target, other, third):
            return
        if self._may_enter(partner, source, variable, NONE) and self._may_enter(second, source, variable, NONE):
            is_legal = self._move(item, target, partner, second)
            self.placement.undo()
            if is_legal:
                self.least, self.item, self.target, self.partner, self.second = price, item, target, partner, second

    def _may_enter(self, item: i64, bin: i64, leaving: i64, also_leaving: i64) -> bool:
        if item == NONE:
            return True
        bins, clashes = self.bins, self.placement.clashes
        variable = self.seating.owner[item]
        if bins.room_costs[item * bins.rooms + bins.room_of[bin]] == NONE:
            return False
        cell = clashes.cells[variable * clashes.width + bin // bins.rooms]
        gone = i64(leaving != NONE and clashes.are_rivals(variable, leaving))
        gone += i64(also_leaving != NONE and clashes.are_rivals(variable, also_leaving))
        return cell >= 0 and cell & COUNT_MASK <= gone and self.seating.total[item] <= bins.capacity[bin]

    def _make_best_move(self) -> bool:
        if self.item == NONE:
            return False
        self._move(self.item, self.target, self.partner, self.second)
        self.placement.keep()
        return True

    def _move(self, item: i64, target: i64, partner: i64, second: i64) -> bool:
        source = self.bins.bin[item]
        self.placement.own_work += 40
        self.placement.lift(self._owner(item))
        if partner != NONE:
            self.placement.lift(self._owner(partner))
        if second != NONE:
            self.placement.lift(self._owner(second))
        return self._put(item, target) and self._put(partner, source) and self._put(second, source)

    def _put(self, item: i64, bin: i64) -> bool:
        if item == NONE:
            return True
        variable = self.seating.owner[item]
        value = bin // self.seating.rooms
        if not self.placement.set_value(variable, value):
            return False
        for grid in range(self.last + 1):
            seating = self.placement.seatings[grid]
            place = bin if grid == self.last else value
            for own in range(seating.first_item[variable], seating.first_item[variable + 1]):
                if not seating.bins.fits(own, place, -NO_MOVE):
                    return False
                seating.bins.put(own, place, seating.total[own])
        return True
