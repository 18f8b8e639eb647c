"""Bin packing by the relaxation over *patterns*, the sets of sizes that fit a bin (Gilmore and Gomory 1961).

It gives each size a price. Whatever the prices are, it takes as many bins as their total over that of the dearest
pattern, which a knapsack in exact integers finds. Dives then fix one pattern after another, for a packing.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64, u8

from propagator.parameters import PATTERN_DIVES, PATTERNS_SPENT
from propagator.reasons import GIVEN
from propagator.search.bounds.base import BoundSearch
from propagator.search.bounds.simplex import OPTIMAL, Simplex
from propagator.search.complete.tree import Tree
from propagator.search.local.proposals import complete
from propagator.vectors import filled

BIN_PRICE: Final = 1 << 20
SOLVE_WORK: Final = 30000


@final
class Patterns(BoundSearch):
    """Each of `bins` is numbered from `first`. With n bins in use, `top` is at least n + `offset`.

    Proposals are completed on `second`, where no symmetry has been broken. Raises ImportError without highspy.
    """

    def __init__(
        self,
        tree: Tree,
        second: Tree,
        bins: vec[i64],
        sizes: list[int],
        capacity: i64,
        first: i64,
        top: i64,
        offset: i64,
    ) -> None:
        super().__init__(tree, top)
        self.second = second
        self.bins = bins
        self.capacity = capacity
        self.first = first
        self.offset = offset
        self.sizes = sorted(set(sizes))
        self.members = [[item for item, size in enumerate(sizes) if size == each] for each in self.sizes]
        self.dives = 0
        self.patterns: list[list[int]] = []  # each lists kinds of item, with repeats
        self.fixed: list[list[int]] = []
        self.left = [len(members) for members in self.members]
        self.simplex = Simplex()
        self._start()

    def _start(self) -> None:
        """A column for the price of each kind, and a row for each pattern."""
        self.simplex.clear()
        kinds = len(self.sizes)
        gains = vec[i64]([-count for count in self.left])
        self.simplex.add_columns(gains, filled(kinds, 0), vec[i64]([min(count, 1) for count in self.left]))
        self._add_rows(self.patterns)

    def _add_rows(self, patterns: list[list[int]]) -> None:
        starts, kinds, counts = vec[i64](), vec[i64](), vec[i64]()
        for pattern in patterns:
            starts = append(starts, len(kinds))
            for kind in dict.fromkeys(pattern):
                kinds, counts = append(kinds, kind), append(counts, pattern.count(kind))
        self.engine.spend(20 * len(kinds))
        self.simplex.add_rows(filled(len(starts), 1), filled(len(starts), 0), starts, kinds, counts)

    def own_wait_ratio(self, earned: float) -> float:
        return earned if self.dives < PATTERN_DIVES else PATTERNS_SPENT

    def advance(self) -> None:
        while not self.is_over():
            if self.dives < PATTERN_DIVES:
                self._step()
            else:
                self.engine.spend(self.limit - self.engine.work)

    def _step(self) -> None:
        engine = self.engine
        state = self.simplex.solve(len(self.bins) * 100)
        engine.spend(SOLVE_WORK + self.simplex.iterations * 4 * len(self.patterns))
        values, duals = self.simplex.solution()
        if state != OPTIMAL or len(values) != len(self.sizes) or len(duals) != len(self.patterns):
            self.dives = PATTERN_DIVES
            return
        prices = [int(min(max(0.0, value), 1.0) * BIN_PRICE) for value in values]
        dearest, pattern = self._dearest(prices)
        total = sum([price * count for price, count in zip(prices, self.left, strict=True)])
        least = self.offset + len(self.fixed) - (-total // max(1, dearest))
        if not self.fixed:
            engine.require(engine.set_low(self.cost, least, GIVEN))
        if least > engine.high(self.cost):
            self._end_dive()
        elif dearest > BIN_PRICE + len(pattern) and pattern not in self.patterns:
            self.patterns.append(pattern)
            self._add_rows([pattern])
        else:
            # The pattern that the relaxation uses most, give or take.
            uses = [(-dual * (1.0 + self.tree.random.fraction()), row) for row, dual in enumerate(duals)]
            useful = [(use, row) for use, row in uses if any(self.left[kind] for kind in self.patterns[row])]
            self._fix(self.patterns[max(useful)[1]] if useful and max(useful)[0] > 0.0 else self._largest())

    def _largest(self) -> list[int]:
        return [max([kind for kind, count in enumerate(self.left) if count])]

    def _dearest(self, prices: list[int]) -> tuple[int, list[int]]:
        """Of the items that are left."""
        width = self.capacity + 1
        kinds = [kind for kind, count in enumerate(self.left) for _ in range(count if prices[kind] else 0)]
        best, is_taken = filled(width, 0), vec[u8]([0] * (width * len(kinds)))
        for row in range(i64(len(kinds))):
            size: i64 = self.sizes[kinds[row]]
            price: i64 = prices[kinds[row]]
            self.engine.spend(width >> 1)
            for load in range(self.capacity, size - 1, -1):
                if best[load - size] + price > best[load]:
                    best[load] = best[load - size] + price
                    is_taken[row * width + load] = 1
        pattern: list[int] = []
        room = self.capacity
        for place in reversed(range(len(kinds))):
            if is_taken[place * width + room]:
                pattern.append(kinds[place])
                room -= self.sizes[kinds[place]]
        return best[self.capacity], pattern

    def _fix(self, pattern: list[int]) -> None:
        self.fixed.append([])
        for kind in pattern:
            if self.left[kind]:
                self.left[kind] -= 1
                self.fixed[-1].append(self.members[kind][self.left[kind]])
        if any(self.left):
            self._start()
            return
        values = filled(len(self.bins), 0)
        for number, members in enumerate(self.fixed):
            for member in members:
                values[member] = self.first + number
        found, plan = complete(self.second, self.bins, values, descends=True), self.tree.plan
        if len(found) and plan.objective_value(found) >= self.tree.target.bound:
            self.solution = found
        self._end_dive()

    def _end_dive(self) -> None:
        self.dives += 1
        self.fixed = []
        self.left = [len(members) for members in self.members]
        self._start()
