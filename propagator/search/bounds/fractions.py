"""Decisions from the relaxation's values: by pseudo-costs (Achterberg, Koch and Martin 2005), or diving."""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.bounds.program import ABSENT, TOLERANCE, Program
from propagator.search.bounds.rows import HELPERS
from propagator.search.complete.values import Chooser

LEAST_RISE: Final = 1e-6


@final
class Fractions:
    """A *move* is twice a column, to round it down, or one more, to round it up."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.rows = program.rows
        # By move: how much the cost rose for each unit of distance, in all, and how often it was made.
        self.rises = vec[float]([0.0] * (2 * len(program.values)))
        self.counts = vec[float]([0.0] * (2 * len(program.values)))
        self.usual_rise = 1.0
        self.last_move: i64 = ABSENT
        self.last_distance = 1.0
        self.cost_before = 0.0
        self.is_diving = True
        self.whole: list[int] = []  # if no value is a fraction, the columns still to be given theirs, last first

    def note_cost(self, cost: float) -> None:
        """After the last decision."""
        if self.last_move != ABSENT:
            rise = max(0.0, cost - self.cost_before) / self.last_distance
            self.rises[self.last_move] += rise
            self.counts[self.last_move] += 1.0
            self.usual_rise += 0.02 * (rise - self.usual_rise)
        self.last_move = ABSENT

    def _distance(self, move: i64) -> float:
        value = self.program.values[move >> 1]
        return math.ceil(value) - value if move & 1 else value - math.floor(value)

    def _rise(self, move: i64) -> float:
        rate = (self.rises[move] + self.usual_rise) / (self.counts[move] + 1.0)
        return max(LEAST_RISE, rate * self._distance(move))

    def _width(self, column: i64) -> i64:
        item = self.rows.items[column]
        return self.rows.high(item) - self.rows.low(item) if item < HELPERS else i64(0)

    def _promise(self, column: i64) -> float:
        """Narrow domains come first: a wide one mostly follows from them."""
        if self.is_diving:
            return self._distance(2 * column) / float(self._width(column))
        return math.sqrt(self._rise(2 * column) * self._rise(2 * column + 1)) / float(self._width(column))

    def choose(self, chooser: Chooser) -> bool:
        program = self.program
        self.last_move = ABSENT
        loose = vec[i64]([column for column in program.columns[1:] if self._is_loose(column)])
        program.store.spend(len(program.columns) + 8 * len(loose))
        if not len(loose):
            ranked = [(self._width(c), -program.values[c], int(c)) for c in program.columns[1:] if self._width(c)]
            program.store.spend(64 * len(ranked))
            self.whole = [column for _, _, column in sorted(ranked, reverse=True)]
            return self.follow(chooser)
        chosen = self._best(loose)
        move = 2 * chosen + i64(self.is_diving or self._rise(2 * chosen + 1) <= self._rise(2 * chosen))
        self.last_move, self.last_distance, self.cost_before = move, self._distance(move), program.cost()
        self._decide(chooser, chosen, i64(math.floor(program.values[chosen])) + (move & 1), move & 1 == 1)
        return True

    def _is_loose(self, column: i64) -> bool:
        return TOLERANCE < self._distance(2 * column) < 1.0 - TOLERANCE and self._width(column) > 0

    def _best(self, loose: vec[i64]) -> i64:
        chosen, best = loose[0], -1.0
        for column in loose:
            if (promise := self._promise(column)) > best:
                chosen, best = column, promise
        return chosen

    def follow(self, chooser: Chooser) -> bool:
        """Gives the next column its whole value. False once all have theirs, or one cannot."""
        rows = self.rows
        while self.whole:
            column: i64 = self.whole[-1]
            item, value = rows.items[column], i64(math.floor(self.program.values[column] + 0.5))
            if not rows.low(item) <= value <= rows.high(item):
                self.whole = []
            elif rows.low(item) == rows.high(item):
                self.whole.pop()
            else:
                self._decide(chooser, column, value, value > rows.low(item))
                return True
        return False

    def _decide(self, chooser: Chooser, column: i64, value: i64, is_least: bool) -> None:
        item = self.rows.items[column]
        if item < 0:
            chooser.equal(item, value)
        elif is_least:
            chooser.at_least(item, value)
        else:
            chooser.at_most(item, value)
