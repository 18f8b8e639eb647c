"""Draws moves at random, and takes them by the Metropolis rule."""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import (
    CHAIN_SLACK,
    FORCE_SHARE,
    KICK_SHARE,
    MOLTEN,
    ROOM_SHARE,
    STIRRING_SWAP_SHARE,
    SWAP_SHARE,
)
from propagator.search.local.timetabling.annealing.chains import Chain
from propagator.search.local.timetabling.annealing.resettling import Resettling
from propagator.search.local.timetabling.state.clashes import COUNT_MASK, NUMBER_SHIFT, WEIGHT_MASK, WEIGHT_SHIFT
from propagator.search.local.timetabling.state.cost_model import MAX_AMOUNT, NONE
from propagator.search.local.timetabling.state.eviction import difficulties
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.randomness import Random
from propagator.vectors import filled

ALLOWANCES: Final = 512


@final
class Walk:
    """Each move draws an allowance beforehand, and is taken if it adds no more than that to the cost."""

    def __init__(self, placement: Placement, random: Random) -> None:
        cost_model = placement.cost_model
        self.placement = placement
        self.prices = placement.prices
        self.clashes = placement.clashes
        self.random = random
        self.count = cost_model.count
        self.width = cost_model.width
        self.chain = Chain(placement)
        self.difficulty = vec[float](difficulties(placement))
        self.resettling = Resettling(placement, self.difficulty, random)
        has_rules = placement.has_limits or len(placement.seatings) > 0
        has_rooms = any(seating.rooms > 1 for seating in placement.seatings)
        self.rooms_end: i64 = ROOM_SHARE if has_rooms else 0
        swap_share = SWAP_SHARE if placement.is_priced else STIRRING_SWAP_SHARE
        self.swaps_end: i64 = self.rooms_end + (swap_share if has_rules else 0)
        self.kicks_end: i64 = self.swaps_end + (KICK_SHARE if len(self.prices.pairings) else 0)
        self.force_share: i64 = FORCE_SHARE if placement.is_priced else 0
        self.allowances = filled(ALLOWANCES, 0)
        self.slack: i64 = 0
        self.molten: i64 = 0
        self.own_work: i64 = 0
        self.tried: i64 = 0
        self.taken: i64 = 0

    def work(self) -> i64:
        return self.own_work + self.chain.work + self.placement.work()

    def set_temperature(self, temperature: float) -> None:
        for place in range(i64(ALLOWANCES)):
            self.allowances[place] = int(min(-temperature * math.log(self.random.fraction()), float(MAX_AMOUNT)))
        self.slack = int(min(CHAIN_SLACK * temperature, float(MAX_AMOUNT)))
        self.molten = int(min(MOLTEN * temperature, float(MAX_AMOUNT))) if len(self.prices.pairings) else 0
        self.own_work += 4 * ALLOWANCES

    def step(self) -> bool:
        """Tries moves of one variable, of one kind, until one is taken. True if that happens."""
        variable = self.random.below(self.count)
        draw = self.random.word()
        kind = draw & 255
        turn = draw >> 16  # where to start in the allowances
        self.own_work += 4
        if self.placement.values[variable] == NONE:
            return False
        if kind < self.rooms_end:
            is_taken = self.change_room(variable, self.allowances[turn & ALLOWANCES - 1])
        elif self.prices.stakes[variable] < self.molten * ((draw >> 8 & 255) - 8) >> 8:
            return False
        elif kind < self.swaps_end:
            is_taken = self._swap(variable, turn)
        elif kind < self.kicks_end:
            is_taken = self._kick(variable, turn)
        else:
            is_taken = self._sweep(variable, turn)
        self.taken += i64(is_taken)
        return is_taken

    def _sweep(self, variable: i64, turn: i64) -> bool:
        """Tries each other value, by a chain. Most are refused on the price of its first member."""
        prices = self.prices
        packed = prices.packed
        cells = self.clashes.cells
        amends = self.chain.amends
        allowances = self.allowances
        width = self.width
        row = variable * prices.words
        source = self.placement.values[variable]
        relief = self.placement.relief(variable)
        slack = relief + self.slack
        present = prices.of(variable, source) + slack
        target = self.random.below(width)
        for step in range(width):
            target = target + 1 if target + 1 < width else i64(0)
            cell = cells[variable * width + target]
            allowance = allowances[turn + step & ALLOWANCES - 1]
            price = packed[row + prices.word[target]] >> prices.shift[target] & prices.mask
            price += amends[source * width + target] * (cell >> WEIGHT_SHIFT & WEIGHT_MASK) >> 1
            if price - present > allowance or cell < 0 or target == source:
                continue
            change = self.chain.grow(variable, NONE, target, allowance + slack)
            if change > allowance + relief:
                continue
            if self._trade(source + target, change, allowance) or self._force(variable, target, allowance):
                self.tried += step + 1
                self.own_work += 2 * step
                return True
        self.tried += width - 1
        self.own_work += 2 * width
        return False

    def _swap(self, variable: i64, turn: i64) -> bool:
        """Tries to trade values with others, which helps where space is short."""
        values = self.placement.values
        source = values[variable]
        other = self.random.below(self.count)
        self.own_work += 4 * self.width
        for step in range(self.width):
            other = other + 1 if other + 1 < self.count else i64(0)
            target = values[other]
            if target != NONE and target != source:
                allowance = self.allowances[turn + step & ALLOWANCES - 1]
                change = self.chain.grow(variable, other, target, allowance + self.slack)
                self.tried += 1
                if change <= allowance and self._trade(source + target, change, allowance):
                    return True
        return False

    def _kick(self, variable: i64, turn: i64) -> bool:
        """Tries each value that has a lone blocker, which moves on to its cheapest free value."""
        prices = self.prices
        placement = self.placement
        cells = self.clashes.cells
        width = self.width
        table = prices.pairings[0].table
        source = placement.values[variable]
        present = prices.of(variable, source)
        target = self.random.below(width)
        self.own_work += 2 * width
        for step in range(width):
            target = target + 1 if target + 1 < width else i64(0)
            cell = cells[variable * width + target]
            if cell < 0 or cell & COUNT_MASK != 1:
                continue
            self.tried += 1
            weight = cell >> WEIGHT_SHIFT & WEIGHT_MASK
            allowance = self.allowances[turn + step & ALLOWANCES - 1]
            change = prices.of(variable, target) - present
            change += weight * (table.at(source, target) - table.at(target, target))
            if change > allowance + self.slack:
                continue
            blocker = cell >> NUMBER_SHIFT
            refuge = self._refuge(blocker, weight, source, allowance - change + prices.of(blocker, target))
            if refuge != NONE:
                rooms_before = placement.room_cost()
                placement.lift(variable)
                placement.lift(blocker)
                is_legal = placement.put(variable, target) and placement.put(blocker, refuge)
                if self._conclude(is_legal and placement.change(rooms_before) <= allowance):
                    return True
        return False

    def _refuge(self, blocker: i64, weight: i64, source: i64, most: i64) -> i64:
        """Its cheapest free value within a price, once a rival of this weight has come from the source to its own."""
        prices = self.prices
        table = prices.pairings[0].table
        cells = self.clashes.cells
        own = self.placement.values[blocker]
        row = blocker * self.width
        chosen: i64 = NONE
        self.own_work += 2 * self.width
        for value in range(self.width):
            if not cells[row + value] and value != own:
                price = prices.of(blocker, value) + weight * (table.at(own, value) - table.at(source, value))
                if price <= most:
                    most = price - 1
                    chosen = value
        return chosen

    def change_room(self, variable: i64, allowance: i64) -> bool:
        seatings = self.placement.seatings
        seating = seatings[len(seatings) - 1]
        first = seating.first_item[variable]
        count = seating.first_item[variable + 1] - first
        if not count:
            return False
        before = seating.bins.cost
        self.tried += 1
        is_legal = seating.shuffle(first + self.random.below(count), self.random)
        return self._conclude(is_legal and seating.bins.cost - before <= allowance)

    def _trade(self, both: i64, change: i64, allowance: i64) -> bool:
        """Moves the chain between two values that add up to `both`, if the rules and the allowance let it."""
        placement = self.placement
        members = self.chain.members
        length = self.chain.length
        if not placement.may_trade(members, length, both):
            return False
        rooms_before = placement.room_cost()
        hardest: i64 = 0  # it has the first pick of the rooms
        for place in range(length):
            placement.lift(members[place])
            if self.difficulty[members[place]] > self.difficulty[members[hardest]]:
                hardest = place
        for step in range(length):
            variable = members[hardest + step if hardest + step < length else hardest + step - length]
            if not placement.put(variable, both - placement.kept[variable]):
                return self._conclude(False)
        if length > 1 and not self.clashes.weighs_all:
            return self._conclude(placement.change(rooms_before) <= allowance)
        return self._conclude(change + placement.room_cost() - rooms_before <= allowance)

    def _force(self, variable: i64, target: i64, allowance: i64) -> bool:
        if self.random.below(256) >= self.force_share:
            return False
        rooms_before = self.placement.room_cost()
        self.tried += 1
        is_legal = self.resettling.move(variable, target)
        return self._conclude(is_legal and self.placement.change(rooms_before) <= allowance)

    def _conclude(self, is_taken: bool) -> bool:
        if is_taken:
            self.placement.keep()
        else:
            self.placement.undo()
        return is_taken
