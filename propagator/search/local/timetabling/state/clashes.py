"""For each value of each variable, the variables that have it and must differ from that one: its blockers."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.pair_table import Pairing
from propagator.search.local.timetabling.state.cost_model import NONE, CostModel
from propagator.vectors import filled

# A cell holds three sums over the blockers: their count, their weights in the largest pair cost, and their numbers.
# So a lone blocker is known at once. The cell of a value outside the domain is negative.
COUNT_MASK: Final = 32767
WEIGHT_SHIFT: Final = 15
WEIGHT_MASK: Final = 524287
NUMBER_SHIFT: Final = 34
BARRED: Final = -9223372036854775807 - 1

SET_BITS: Final = 62
BIT_MODULUS: Final = 67  # every power of two in a word leaves a different remainder


@final
class Clashes:
    def __init__(self, cost_model: CostModel, pair_costs: list[list[Pairing]]) -> None:
        count = cost_model.count
        width = cost_model.width
        words = count // SET_BITS + 1
        self.width = width
        self.words = words
        self.cells = vec[i64]([i64(0) if allowed else i64(BARRED) for allowed in cost_model.allowed])
        self.rivals = filled(count * words, 0)  # sets of variables: those that must differ from each variable
        self.holders = filled(width * words, 0)  # and those that have each value
        self.bit_of = filled(BIT_MODULUS, 0)
        for bit in range(SET_BITS):
            self.bit_of[(1 << bit) % BIT_MODULUS] = bit
        weights = _weights(cost_model, pair_costs[0] if pair_costs else [])
        fits = all(sum(own.values()) <= WEIGHT_MASK for own in weights)
        # Whether every pair with a cost must also differ, and has its weight in the cells.
        self.weighs_all = fits and len(pair_costs) <= 1
        self.marks = vec[vec[i64]]([filled(2 * len(others), 0) for others in cost_model.conflicts])
        for variable in range(count):
            own = weights[variable]
            self.weighs_all = self.weighs_all and own.keys() <= cost_model.conflicts[variable]
            marks = self.marks[variable]  # pairs: a rival's row of cells, and what this variable adds to one
            place: i64 = 0
            for rival in sorted(cost_model.conflicts[variable]):
                other: i64 = rival
                weight: i64 = own.get(rival, 0) if fits else 0
                marks[place] = other * width
                marks[place + 1] = 1 | weight << WEIGHT_SHIFT | variable << NUMBER_SHIFT
                place += 2
                self.rivals[variable * words + other // SET_BITS] |= 1 << other % SET_BITS
        self.found = filled(count, 0)

    def move(self, variable: i64, old: i64, new: i64) -> None:
        """Either value may be NONE."""
        cells = self.cells
        marks = self.marks[variable]
        word = variable // SET_BITS
        bit = 1 << variable % SET_BITS
        if old != NONE:
            self.holders[old * self.words + word] ^= bit
            for place in range(0, i64(len(marks)), 2):
                cells[marks[place] + old] -= marks[place + 1]
        if new != NONE:
            self.holders[new * self.words + word] ^= bit
            for place in range(0, i64(len(marks)), 2):
                cells[marks[place] + new] += marks[place + 1]

    def are_rivals(self, variable: i64, other: i64) -> bool:
        return self.rivals[variable * self.words + other // SET_BITS] >> other % SET_BITS & 1 != 0

    def find_blockers(self, variable: i64, value: i64, known: i64) -> i64:
        """Lists in `found` all but the one that is known, which may be NONE, and gives how many those are."""
        cell = self.cells[variable * self.width + value]
        count = cell & COUNT_MASK
        rest = cell >> NUMBER_SHIFT  # what is left of their sum is the last of them
        if known != NONE:
            count -= 1
            rest -= known
        rivals = variable * self.words
        holders = value * self.words
        listed: i64 = 0
        word: i64 = 0
        while listed < count - 1:
            bits = self.rivals[rivals + word] & self.holders[holders + word]
            while bits:
                lowest = bits & -bits
                bits ^= lowest
                blocker = word * SET_BITS + self.bit_of[lowest % BIT_MODULUS]
                if blocker != known:
                    self.found[listed] = blocker
                    rest -= blocker
                    listed += 1
            word += 1
        self.found[listed] = rest
        return count


def _weights(cost_model: CostModel, pairings: list[Pairing]) -> list[dict[int, int]]:
    weights: list[dict[int, int]] = [{} for _ in range(cost_model.count)]
    for pairing in pairings:
        for variable in range(cost_model.count):
            own = weights[variable]
            partners = pairing.partners[variable]
            for place in range(0, i64(len(partners)), 2):
                own[partners[place]] = own.get(partners[place], 0) + int(partners[place + 1])
    return weights
