"""Mixed-integer rounding cuts (Marchand and Wolsey 2001), in exact integers: from single rows, from all that bound
the cost together, and from the tableau.
"""

import math
from typing import Final, final

from propagator.parameters import CUT_DIVISORS, CUT_LEAST_DISTANCE, CUT_LEAST_FRACTION, CUT_LENGTH, MAX_CUTS
from propagator.search.bounds.program import Program
from propagator.search.bounds.rows import Terms

UNIT: Final = 1099511627776  # what a multiplier of 1 becomes
NOISE: Final = 65536  # in those units
STEPS: Final = 360  # that a cut's coefficients have for each whole number
MAX_WEIGHT: Final = 10000000


@final
class Shifted:
    """An equation on whole numbers that are never negative: each column's distance from a bound, and the slacks."""

    def __init__(self, program: Program, multipliers: dict[int, int]) -> None:
        rows = program.rows
        self.program = program
        self.limit = sum([multiplier * int(rows.limits[row]) for row, multiplier in multipliers.items()])
        self.slacks = {row: multiplier for row, multiplier in multipliers.items() if not rows.is_equation[row]}
        self.weights = _added_up(program, multipliers)
        self.bounds: dict[int, tuple[int, int, int]] = {}  # the one it counts from, the direction, and how far it goes
        for column, weight in self.weights.items():
            low, high = int(rows.low(rows.items[column])), int(rows.high(rows.items[column]))
            bound, sign = (low, 1) if 2.0 * program.values[column] <= float(low + high) else (high, -1)
            self.bounds[column] = (bound, sign, high - low)
            self.limit -= weight * bound
            self.weights[column] = weight * sign

    def cut(self, divisor: int, noise: int) -> tuple[dict[int, int], int]:
        """Weights by column, and a limit. A weight that falls short of a multiple by mere noise is first raised."""
        rows = self.program.rows
        weights = dict(self.weights)
        limit = self.limit
        for column, weight in weights.items():
            if -weight % divisor <= noise:
                limit += -weight % divisor * self.bounds[column][2]
                weights[column] = weight + -weight % divisor
        rest = limit % divisor
        limit = STEPS * (limit // divisor)
        slacks = {row: -_rounded(multiplier, divisor, rest) for row, multiplier in self.slacks.items()}
        limit += sum([weight * int(rows.limits[row]) for row, weight in slacks.items()])
        result = _added_up(self.program, slacks)
        for column, weight in weights.items():
            bound, sign, width = self.bounds[column]
            weight = sign * _rounded(weight, divisor, rest) if width else 0
            result[column] = result.get(column, 0) + weight
            limit += weight * bound
        return {column: weight for column, weight in result.items() if weight}, limit


def _rounded(weight: int, divisor: int, rest: int) -> int:
    return STEPS * (weight // divisor) + STEPS * max(0, weight % divisor - rest) // (divisor - rest)


def _added_up(program: Program, multipliers: dict[int, int]) -> dict[int, int]:
    rows = program.rows
    weights: dict[int, int] = {}
    for row, multiplier in multipliers.items():
        if multiplier:
            program.store.spend(32 + 48 * (rows.starts[row + 1] - rows.starts[row]))
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                column = int(rows.columns[entry])
                weights[column] = weights.get(column, 0) + multiplier * int(rows.weights[entry])
    return weights


def add_cuts(program: Program, work: int) -> None:
    """At the root, after an optimal solve: adds rows that its values violate."""
    store = program.store
    for search in (_row_cuts, _cost_cuts, _tableau_cuts):
        found = search(program, int(store.work) + work // 2)
        for _, terms, limit in sorted(found, reverse=True)[:MAX_CUTS]:
            program.rows.add({item: weight for weight, item in terms}, limit, False)


def _keep(program: Program, cut: tuple[dict[int, int], int], found: list[tuple[float, Terms, int]]) -> None:
    weights, limit = cut
    if not weights or len(weights) > max(CUT_LENGTH, len(program.columns) // 4):
        return
    if max([abs(weight) for weight in weights.values()]) > MAX_WEIGHT * math.gcd(*weights.values()):
        return
    excess = sum([float(weight) * program.values[column] for column, weight in weights.items()]) - float(limit)
    distance = excess / math.sqrt(sum([float(weight * weight) for weight in weights.values()]))
    if distance > CUT_LEAST_DISTANCE:
        found.append(
            (distance, [(weight, int(program.rows.items[column])) for column, weight in weights.items()], limit)
        )


def _fraction(value: float) -> float:
    return abs(value - math.floor(value + 0.5))


def _row_cuts(program: Program, deadline: int) -> list[tuple[float, Terms, int]]:
    """Each tight row is divided by the weights of its fractional columns."""
    rows = program.rows
    found: list[tuple[float, Terms, int]] = []
    for place in range(len(program.duals)):
        row = int(program.active[place])
        if program.duals[place] != 0.0 and program.store.work < deadline:
            entries = range(rows.starts[row], rows.starts[row + 1])
            loose = [e for e in entries if _fraction(program.values[rows.columns[e]]) > CUT_LEAST_FRACTION]
            divisors = sorted({abs(int(rows.weights[entry])) for entry in loose} - {1})[-CUT_DIVISORS:]
            own: list[tuple[float, Terms, int]] = []
            if divisors:
                shifted = Shifted(program, {row: -1 if rows.is_equation[row] and program.duals[place] > 0.0 else 1})
                for divisor in divisors:
                    _keep(program, shifted.cut(divisor, 0), own)
            found += sorted(own)[-1:]
    return found


def _cost_cuts(program: Program, deadline: int) -> list[tuple[float, Terms, int]]:
    """The rows that bound the cost, added up by their multipliers, weigh each basic column at its price. Dividing by a
    price counts the items that must be paid for, which is strong where prices are nearly equal.
    """
    rows = program.rows
    reals = {int(program.active[place]): -program.duals[place] for place in range(len(program.duals))}
    reals = {row: real for row, real in reals.items() if real and 0 not in _columns(program, row)}
    scale = float(UNIT) / max([1e-9] + [abs(real) for real in reals.values()])
    multipliers = {row: round(scale * real) for row, real in reals.items() if real > 0.0 or rows.is_equation[row]}
    shifted = Shifted(program, multipliers)
    loose = {abs(w) for column, w in shifted.weights.items() if _fraction(program.values[column]) > CUT_LEAST_FRACTION}
    found: list[tuple[float, Terms, int]] = []
    for divisor in sorted(loose | {max([0, *map(abs, shifted.weights.values())])})[-CUT_DIVISORS:]:
        if divisor > NOISE and program.store.work < deadline:
            _keep(program, shifted.cut(divisor, 0), found)
    return found


def _columns(program: Program, row: int) -> list[int]:
    rows = program.rows
    return [int(rows.columns[entry]) for entry in range(rows.starts[row], rows.starts[row + 1])]


def _tableau_cuts(program: Program, deadline: int) -> list[tuple[float, Terms, int]]:
    basis = program.simplex.basis()
    fractions = [
        (_fraction(program.values[program.columns[place]]), position)
        for position, place in enumerate(basis)
        if 0 <= place < len(program.columns)
    ]
    found: list[tuple[float, Terms, int]] = []
    for fraction, position in sorted(fractions, reverse=True)[: 2 * MAX_CUTS]:
        if fraction < CUT_LEAST_FRACTION or program.store.work > deadline:
            break
        reals = program.simplex.tableau_multipliers(position)
        program.store.spend(4000 + 8 * len(reals))
        multipliers = {
            int(program.active[place]): round(reals[place] * UNIT)
            for place in range(min(len(reals), len(program.active)))
            if 1e-9 < abs(reals[place]) < 1e9
        }
        _keep(program, Shifted(program, multipliers).cut(UNIT, NOISE), found)
    return found
