"""What each value of each variable would cost against the others, kept up to date as they move.

Keeping it so is most of a walk's work. So one machine word holds the prices of as many values as fit, and one addition
changes them all.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.pair_table import Pairing
from propagator.search.local.timetabling.state.cost_model import NONE, CostModel
from propagator.vectors import filled


@final
class PackedPairing:
    def __init__(self, pairing: Pairing, lanes: i64, bits: i64, words: i64) -> None:
        table = pairing.table
        self.table = table
        self.partners = pairing.partners
        self.rows = filled((table.width + 1) * words, 0)  # the first is for a variable that has no value
        self.first = filled(table.width + 1, 0)  # each row's words that are not 0
        self.end = filled(table.width + 1, 0)
        for value in range(table.width):
            for other in range(table.first[value], table.end[value]):
                self.rows[(value + 1) * words + other // lanes] += table.at(value, other) << bits * (other % lanes)
            if table.first[value] < table.end[value]:
                self.first[value + 1] = table.first[value] // lanes
                self.end[value + 1] = (table.end[value] - 1) // lanes + 1


def stakes(cost_model: CostModel, pairings: list[Pairing]) -> list[int]:
    """The most that each variable can cost."""
    width = cost_model.width
    rows = [cost_model.own_costs[number * width : (number + 1) * width] for number in range(cost_model.count)]
    most = [max([int(cost) for cost in row]) for row in rows]
    for pairing in pairings:
        dearest = max([int(entry) for entry in pairing.table.entries])
        for variable in range(cost_model.count):
            partners = pairing.partners[variable]
            most[variable] += dearest * sum([int(partners[place]) for place in range(1, len(partners), 2)])
    return most


@final
class Prices:
    def __init__(self, cost_model: CostModel, pairings: list[Pairing]) -> None:
        width = cost_model.width
        most = stakes(cost_model, pairings)
        self.stakes = vec[i64](most)
        bits: i64 = max([1, *most]).bit_length()
        lanes = 62 // bits
        words = (width + lanes - 1) // lanes
        self.words = words
        self.mask: i64 = (1 << bits) - 1
        self.word = vec[i64]([value // lanes for value in range(width)])
        self.shift = vec[i64]([bits * (value % lanes) for value in range(width)])
        self.packed = filled(cost_model.count * words, 0)
        for variable in range(cost_model.count):
            for value in range(width):
                cost = cost_model.own_costs[variable * width + value]
                self.packed[variable * words + self.word[value]] += cost << self.shift[value]
        self.pairings = vec[PackedPairing]()
        for pairing in pairings:
            self.pairings = append(self.pairings, PackedPairing(pairing, lanes, bits, words))
        self.cost: i64 = 0
        self.work: i64 = 0

    def of(self, variable: i64, value: i64) -> i64:
        return self.packed[variable * self.words + self.word[value]] >> self.shift[value] & self.mask

    def move(self, variable: i64, old: i64, new: i64) -> None:
        """Either value may be NONE."""
        if old != NONE:
            self.cost -= self.of(variable, old)
        if new != NONE:
            self.cost += self.of(variable, new)
        packed = self.packed
        words = self.words
        for pairing in self.pairings:
            partners = pairing.partners[variable]
            rows = pairing.rows
            end: i64 = len(partners)
            first = min(pairing.first[old + 1], pairing.first[new + 1])
            for word in range(first, max(pairing.end[old + 1], pairing.end[new + 1])):
                change = rows[(new + 1) * words + word] - rows[(old + 1) * words + word]
                if change:
                    self.work += end >> 2
                    for place in range(0, end, 2):
                        packed[partners[place] * words + word] += partners[place + 1] * change

    def joint_change(self, variable: i64, old: vec[i64], new: vec[i64]) -> i64:
        """What the prices miss when its partners move too. Over all that move, this counts each pair twice."""
        missed: i64 = 0
        was = old[variable]
        now = new[variable]
        for pairing in self.pairings:
            partners = pairing.partners[variable]
            table = pairing.table
            self.work += len(partners) >> 1
            for place in range(0, i64(len(partners)), 2):
                before = old[partners[place]]
                after = new[partners[place]]
                if before != after:
                    turn = table.at(now, after) - table.at(now, before) - table.at(was, after) + table.at(was, before)
                    missed += partners[place + 1] * turn
        return missed
