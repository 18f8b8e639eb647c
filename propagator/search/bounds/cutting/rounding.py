"""Mixed-integer rounding (Marchand and Wolsey 2001) and lifted covers, of a sum of rows, in exact integers."""

from bisect import bisect_left
from itertools import accumulate
from typing import Final, final

from propagator.search.bounds.program import Program

Cut = tuple[dict[int, int], int]  # weights by column, and a limit

STEPS: Final = 360  # that a cut's coefficients have for each whole number, where exact ones would be too large
MAX_EXACT_STEPS: Final = 100000


@final
class Shifted:
    """An equation on whole numbers that are never negative: each column's distance from a bound, and the slacks."""

    def __init__(self, program: Program, multipliers: dict[int, int]) -> None:
        rows = program.rows
        self.program = program
        self.limit = sum([multiplier * int(rows.limits[row]) for row, multiplier in multipliers.items()])
        self.slacks = {row: multiplier for row, multiplier in multipliers.items() if not rows.is_equation[row]}
        self.weights = added_up(program, multipliers)
        self.bounds: dict[int, tuple[int, int, int]] = {}  # the one it counts from, the direction, and how far it goes
        for column, weight in self.weights.items():
            low, high = int(rows.low(rows.items[column])), int(rows.high(rows.items[column]))
            bound, sign = (low, 1) if 2.0 * program.values[column] <= float(low + high) else (high, -1)
            self.bounds[column] = (bound, sign, high - low)
            self.limit -= weight * bound
            self.weights[column] = weight * sign

    def flip(self, column: int) -> None:
        """Counts it from its other bound."""
        bound, sign, width = self.bounds[column]
        self.bounds[column] = (bound + sign * width, -sign, width)
        self.limit -= self.weights[column] * width
        self.weights[column] = -self.weights[column]

    def rounded(self, divisor: int, noise: int = 0) -> Cut:
        """A weight that falls short of a multiple by mere noise is first raised."""
        rows = self.program.rows
        rows.store.spend(24 * len(self.weights))
        weights = dict(self.weights)
        limit = self.limit
        for column, weight in weights.items():
            if -weight % divisor <= noise:
                limit += -weight % divisor * self.bounds[column][2]
                weights[column] = weight + -weight % divisor
        rest = limit % divisor
        steps = divisor - rest if divisor <= MAX_EXACT_STEPS else self._steps()
        limit = steps * (limit // divisor)
        slacks = {row: -_rounded(multiplier, divisor, rest, steps) for row, multiplier in self.slacks.items()}
        limit += sum([weight * int(rows.limits[row]) for row, weight in slacks.items()])
        weights = {column: _rounded(weight, divisor, rest, steps) for column, weight in weights.items()}
        return self._unshifted(weights, limit, added_up(self.program, slacks))

    def _steps(self) -> int:
        """The wider a column, the more its rounded weight would cost."""
        return min(MAX_EXACT_STEPS, STEPS * max([1, *[width for _, _, width in self.bounds.values()]]))

    def cover(self) -> Cut:
        """Of one row. Some flags cannot all be set, and the others count as so many of those (Balas 1975)."""
        values = self.program.values
        for column in [column for column, weight in self.weights.items() if weight < 0]:
            self.flip(column)
        flags = [column for column, weight in self.weights.items() if weight and self.bounds[column][2] == 1]
        lacks = {column: 1.0 - abs(values[column] - float(self.bounds[column][0])) for column in flags}
        chosen: list[int] = []
        spare = self.limit
        for _, column in sorted([(lacks[column] / float(self.weights[column]), column) for column in flags]):
            if spare >= 0:
                chosen.append(column)
                spare -= self.weights[column]
        if spare >= 0 or not chosen:
            return {}, 0
        for _, column in sorted([(-lacks[column], column) for column in chosen]):
            if spare + self.weights[column] < 0:
                chosen.remove(column)
                spare += self.weights[column]
        heaviest = list(accumulate(sorted([self.weights[column] for column in chosen], reverse=True)))
        lifted = {column: bisect_left(heaviest, self.weights[column] + 1) for column in flags}
        return self._unshifted(lifted | dict.fromkeys(chosen, 1), len(chosen) - 1, {})

    def _unshifted(self, weights: dict[int, int], limit: int, result: dict[int, int]) -> Cut:
        for column, weight in weights.items():
            bound, sign, width = self.bounds[column]
            if width:
                result[column] = result.get(column, 0) + sign * weight
                limit += sign * weight * bound
        return {column: weight for column, weight in result.items() if weight}, limit


def _rounded(weight: int, divisor: int, rest: int, steps: int) -> int:
    return steps * (weight // divisor) + steps * max(0, weight % divisor - rest) // (divisor - rest)


def added_up(program: Program, multipliers: dict[int, int]) -> dict[int, int]:
    rows = program.rows
    weights: dict[int, int] = {}
    for row, multiplier in multipliers.items():
        if multiplier:
            program.store.spend(32 + 48 * (rows.starts[row + 1] - rows.starts[row]))
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                column = int(rows.columns[entry])
                weights[column] = weights.get(column, 0) + multiplier * int(rows.weights[entry])
    return weights
