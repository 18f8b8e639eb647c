"""The kernel's moves on a network of all-different, where a variable is a block.

Needed cells that are empty gain weight too, so a group with no value to spare pulls lessons into its gaps as well as
pushing them out. So do the other constraints, while they are violated.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, u8

from propagator.search.local.violation.kernel import ENDLESS, Kernel, Weights
from propagator.search.local.violation.layout import Layout
from propagator.search.local.violation.violations import NO_NODE, Violations
from propagator.search.randomness import Random
from propagator.vectors import IndexSet, Lists, counting, filled

NONE: Final = -1
# As the end of a tabu.
BANNED: Final = 4611686018427387904
TAKEN: Final = 4611686018427387903


@final
class Manner:
    """An eager walk makes the best move whatever it costs. Any other waits until the weights make a move pay."""

    def __init__(self, is_eager: bool, gap_share: float, tabu: i64, first_weight: float, fading: float) -> None:
        self.is_eager = is_eager
        self.gap_share = gap_share  # of the steps, that start from an empty cell
        self.tabu = tabu  # the most steps for which an evicted block may not go back
        self.first_weight = first_weight
        self.fading = fading


@final
class Walk(Kernel):
    def __init__(self, layout: Layout, violations: Violations, variables: vec[i64], random: Random) -> None:
        """`variables` has each block's node, or NO_NODE."""
        blocks: i64 = len(layout.leader)
        options: i64 = len(layout.block)
        cells: i64 = len(layout.is_needed)
        super().__init__(Weights([0.0] * blocks), random)
        self.leader = layout.leader
        self.layout = layout
        self.violations = violations
        self.variables = variables
        self.block_of = filled(len(violations.value), NONE)  # by node
        self.clock = violations.clock
        self.claimants = layout.claimants()
        self.manner = Manner(True, 0.0, 0, 1.0, 0.0)
        self.fits_first = False  # ties go to the first option
        # By block. One that is out keeps its last option, which the violations go by.
        self.chosen = layout.first_option[:blocks]
        self.is_placed = vec[u8]([0] * blocks)
        self.held = Weights([0.0] * blocks)  # what evicting it would lose
        self.seen = filled(blocks, 0)
        self.stamp: i64 = 0
        # By option. Twins share their leader's tabu, so that none takes another's place to no purpose.
        self.free_from = filled(options, 0)
        self.shared = filled(options, 0)
        self.every_option = counting(options)
        self.gain = Weights([0.0] * options)  # the weight of its cells
        # By cell.
        self.holder = filled(cells, NONE)
        self.gaps = IndexSet(cells)
        # The move being chosen.
        self.best: i64 = NONE
        self.best_price = ENDLESS
        self.tally = vec[float]([0.0] * (layout.rank_count))  # by rank
        for block in range(blocks):
            self.waiting.add(block)
            first, end = layout.first_option[block], layout.first_option[block + 1]
            if variables[block] != NO_NODE:
                self.block_of[variables[block]] = block
            for option in range(first, end):
                self.shared[option] = option - first + layout.first_option[layout.leader[block]]
        for cell in range(cells):
            if layout.is_needed[cell]:
                self.gaps.add(cell)
        for option in layout.self_clashing:
            self.ban(option)

    def faults(self) -> i64:
        return self.waiting.count + self.violations.violated.count

    def begin(self, manner: Manner) -> None:
        """Takes every block out, and forgets the weights."""
        self.manner = manner
        self.fading = manner.fading
        for block in range(self.count):
            self.lift(block)
        self.weights.reset(manner.first_weight)
        self.gain.reset(0.0)
        self.violations.weights.reset(manner.first_weight)
        self.clock.spend(len(self.gain.of))

    def fill(self, fits_first: bool) -> None:
        """As many placements as there are blocks out."""
        self.fits_first = fits_first
        for _ in range(self.waiting.count):
            self.insert(self.any_waiting(), True)
        self.fits_first = False

    def ban(self, option: i64) -> None:
        self.free_from[self.shared[option]] = BANNED

    def discourage(self, block: i64) -> None:
        """Takes a block out, and makes its option dearer."""
        self.gain.of[self.chosen[block]] -= 1.0
        self.lift(block)

    def step(self) -> None:
        self.count_step()
        random = self.random
        if self.violations.violated.count and (not self.waiting.count or random.below(2)):
            self._mend_one()
        elif self.gaps.count and random.fraction() < self.manner.gap_share:
            self._fill_gap()
        else:
            self.insert(self.any_waiting(), self.manner.is_eager)

    def end_round(self) -> None:
        if self.fading:
            for weights in [self.weights, self.held, self.gain, self.violations.weights]:
                weights.fade(self.fading)
                self.clock.work += len(weights.of) >> 2

    def find_move(self, variable: i64, is_forced: bool) -> bool:
        self._try_block(variable)
        self._decide(is_forced)
        return False

    def _fill_gap(self) -> None:
        cell = self.gaps.members[self.random.below(self.gaps.count)]
        claimants = self.claimants.entries
        first, end = self.claimants.starts[cell], self.claimants.starts[cell + 1]
        self._try_all(claimants, first, end)
        gain = self.gain.of
        for position in range(first, end):
            gain[claimants[position]] += 1.0
        self._decide(self.manner.is_eager)
        self.make_move()

    def _mend_one(self) -> None:
        violations = self.violations
        node = violations.violated.members[self.random.below(violations.violated.count)]
        variable, _ = violations.remedy(node, self.random)
        if variable != NO_NODE:
            self._try_block(self.block_of[variable])
        self._decide(False)
        self.make_move()
        violations.weights.of[node] += 1.0

    def _try_block(self, block: i64) -> None:
        neighbours = self.layout.neighbours
        if neighbours is None or self.variables[block] != NO_NODE:
            self._try_all(self.every_option, self.layout.first_option[block], self.layout.first_option[block + 1])
        else:
            self._try_by_neighbours(block, neighbours)

    def _try_by_neighbours(self, block: i64, neighbours: Lists) -> None:
        """The same prices from one pass over the neighbours, which is far quicker for an exam in dozens of groups."""
        rank, tally, chosen, others = self.layout.rank, self.tally, self.chosen, neighbours.entries
        held = self.held.of
        first, end = self.layout.first_option[block], self.layout.first_option[block + 1]
        for option in range(first, end):
            tally[rank[option]] = held[block] - self.weights.of[self.leader[block]] - self.gain.of[option]
        for position in range(neighbours.starts[block], neighbours.starts[block + 1]):
            other = others[position]
            tally[rank[chosen[other]]] += held[other]
        option = first if self.fits_first else first + self.random.below(end - first)
        for _ in range(first, end):
            if tally[rank[option]] < self.best_price and self.free_from[self.shared[option]] <= self.steps:
                self.best_price = tally[rank[option]]
                self.best = option
            option = option + 1 if option + 1 < end else first
        self.clock.work += 2 * (end - first) + neighbours.starts[block + 1] - neighbours.starts[block]

    def _try_all(self, options: vec[i64], first: i64, end: i64) -> None:
        """Finds the cheapest move among options[first:end]. Starting anywhere breaks ties at random."""
        turn = first if self.fits_first else first + self.random.below(end - first)
        self._try(options, turn, end)
        self._try(options, first, turn)

    def _try(self, options: vec[i64], first: i64, end: i64) -> None:
        first_claim, claims, block_of = self.layout.first_claim, self.layout.claims, self.layout.block
        shared, free_from, gain, holder, held, seen = (
            self.shared,
            self.free_from,
            self.gain.of,
            self.holder,
            self.held.of,
            self.seen,
        )
        steps, stamp, least = self.steps, self.stamp, self.best_price
        block: i64 = NONE
        base = 0.0
        is_measured = False
        work = 2 * (end - first)
        for place in range(first, end):
            option = options[place]
            if free_from[shared[option]] > steps:
                continue
            if block_of[option] != block:
                block = block_of[option]
                base = held[block] - self.weights.of[self.leader[block]]
                is_measured = self.variables[block] != NO_NODE
            price = base - gain[option]
            if is_measured:
                price += self._shift(block, option)
                self.violations.undo()
            stamp += 1
            seen[block] = stamp
            position, last = first_claim[option], first_claim[option + 1]
            while position < last and price < least:
                other = holder[i64(claims[position])]
                if other != NONE and seen[other] != stamp:
                    seen[other] = stamp
                    price += held[other]
                position += 1
                work += 1
            if price < least:
                least = price
                self.best = option
        self.stamp = stamp
        self.best_price = least
        self.clock.work += work

    def _shift(self, block: i64, option: i64) -> float:
        self.violations.assign(self.variables[block], self.layout.value[option])
        return self.violations.settle()

    def _decide(self, is_forced: bool) -> None:
        if not is_forced and self.best_price > 0.0:
            self.best = NONE

    def make_move(self) -> None:
        if self.best != NONE:
            self.place(self.best)
        self.best = NONE
        self.best_price = ENDLESS
        self.clock.spend(8)

    def place(self, option: i64) -> None:
        layout = self.layout
        block = layout.block[option]
        self.lift(block)
        for position in range(layout.first_claim[option], layout.first_claim[option + 1]):
            cell = i64(layout.claims[position])
            if self.holder[cell] != NONE:
                self.lift(self.holder[cell])
            self.holder[cell] = block
            if layout.is_needed[cell]:
                self.gaps.remove(cell)
        if self.variables[block] != NO_NODE:
            self._shift(block, option)
            self.violations.keep()
        self.chosen[block] = option
        self.is_placed[block] = 1
        if self.free_from[self.shared[option]] != BANNED:
            self.free_from[self.shared[option]] = TAKEN
        self.held.of[block] = self.weights.of[self.leader[block]] + self.gain.of[option]
        self.waiting.remove(block)
        self.clock.work += 3 * (layout.first_claim[option + 1] - layout.first_claim[option])

    def lift(self, block: i64) -> None:
        if not self.is_placed[block]:
            return
        layout = self.layout
        option = self.chosen[block]
        for position in range(layout.first_claim[option], layout.first_claim[option + 1]):
            cell = i64(layout.claims[position])
            self.holder[cell] = NONE
            if layout.is_needed[cell]:
                self.gaps.add(cell)
        shared = self.shared[option]
        if self.free_from[shared] != BANNED:
            tabu = self.manner.tabu
            self.free_from[shared] = self.steps + 2 + self.random.below(tabu) if tabu else i64(0)
        self.held.of[block] = 0.0
        self.is_placed[block] = 0
        self.waiting.add(block)
