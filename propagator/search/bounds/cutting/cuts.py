"""Which rows to add up and round: single ones, paths of them, all that bound the cost, and the tableau's."""

import math
from typing import Final, final

from propagator.parameters import CUT_DIVISORS, CUT_LEAST_DISTANCE, CUT_LEAST_FRACTION, CUT_LENGTH, CUT_PATH, MAX_CUTS
from propagator.search.bounds.cutting.cliques import clique_cuts
from propagator.search.bounds.cutting.rounding import Cut, Shifted, added_up
from propagator.search.bounds.program import TOLERANCE, Program

UNIT: Final = 1099511627776  # what a multiplier of 1 becomes
NOISE: Final = 65536  # in those units
MAX_WEIGHT: Final = 10000000

Found = list[tuple[float, list[tuple[int, int]], int]]  # how deep each cuts, its columns with their weights, its limit


def add_cuts(program: Program, work: int) -> None:
    """At the root, after an optimal solve: adds rows that its values violate."""
    store, rows = program.store, program.rows
    for search in (_clique_cuts, _row_cuts, _cost_cuts, _tableau_cuts):
        found = search(program, int(store.work) + work // 2)
        distinct = {tuple(terms): limit for _, terms, limit in sorted(found, reverse=True)}
        for terms, limit in list(distinct.items())[:MAX_CUTS]:
            rows.add({int(rows.items[column]): weight for column, weight in terms}, limit, False)


def _keep(program: Program, cut: Cut, found: Found, length: int = 0) -> None:
    """It may be as long as the row that it comes from."""
    weights, limit = cut
    if not weights or len(weights) > max(CUT_LENGTH, len(program.columns) // 4, length):
        return
    excess = sum([float(weight) * program.values[column] for column, weight in weights.items()]) - float(limit)
    if excess <= 0.0 or max([abs(weight) for weight in weights.values()]) > MAX_WEIGHT * math.gcd(*weights.values()):
        return
    distance = excess / math.sqrt(sum([float(weight * weight) for weight in weights.values()]))
    if distance > CUT_LEAST_DISTANCE:
        found.append((distance, sorted(weights.items()), limit))


def _fraction(value: float) -> float:
    return abs(value - math.floor(value + 0.5))


def _entries(program: Program, row: int) -> list[tuple[int, int]]:
    rows = program.rows
    return [(int(rows.columns[at]), int(rows.weights[at])) for at in range(rows.starts[row], rows.starts[row + 1])]


def _loose_weights(shifted: Shifted) -> set[int]:
    """Those of its fractional columns, without their signs."""
    values = shifted.program.values
    return {abs(weight) for column, weight in shifted.weights.items() if _fraction(values[column]) > CUT_LEAST_FRACTION}


def _clique_cuts(program: Program, deadline: int) -> Found:
    found: Found = []
    for cut in clique_cuts(program, deadline):
        _keep(program, cut, found)
    return found


def _row_cuts(program: Program, deadline: int) -> Found:
    """Each binding row, and then the path that starts there, until that gives a cut."""
    rows, paths = program.rows, _Paths(program)
    found: Found = []
    for place in range(len(program.duals)):
        row = int(program.active[place])
        if program.duals[place] == 0.0 or program.store.work > deadline:
            continue
        own: Found = []
        length = int(rows.starts[row + 1] - rows.starts[row]) if row < program.model_rows else 0
        if paths.has_fraction(row) and paths.is_uneven(row):
            _keep(program, Shifted(program, {row: 1}).cover(), found, length)
        for sign in (1, -1) if rows.is_equation[row] else (1,):
            path = {row: sign}
            for _ in range(CUT_PATH):
                if len(path) > 1 or paths.is_uneven(row) or paths.has_switch(row):
                    _divide(program, paths.with_switches(path), own, length)
                if not paths.extend(path):
                    break
        found += sorted(own)[-2:]
    return found


def _divide(program: Program, multipliers: dict[int, int], found: Found, length: int) -> None:
    """By the weights of the fractional columns."""
    shifted = Shifted(program, multipliers)
    own: Found = []
    for divisor in sorted(_loose_weights(shifted) - {0, 1})[-CUT_DIVISORS:]:
        _keep(program, shifted.rounded(divisor), own, length)
    found += sorted(own)[-1:]


@final
class _Paths:
    """A wide column far from its bounds spoils a cut, so a row that holds it is added to cancel it.

    A *switch* is a row such as `made <= 600 * running`, which serves as a nearer bound.
    """

    def __init__(self, program: Program) -> None:
        rows = self.rows = program.rows
        self.program = program
        self.distances: dict[int, float] = {}  # of such columns, from the nearest bound
        self.switches: dict[int, tuple[int, int]] = {}  # by column, a row and the column's weight there
        self.links: dict[int, list[tuple[int, int]]] = {}  # likewise, the other rows with no slack
        for column in program.columns[1:]:
            low, high, value = rows.low(rows.items[column]), rows.high(rows.items[column]), program.values[column]
            if high - low > 1 and (distance := min(value - float(low), float(high) - value)) > TOLERANCE:
                self.distances[column] = distance
        program.store.spend(len(program.columns) + (4 * program.entries if self.distances else 0))
        for row in program.active if self.distances else program.active[:0]:
            self._note(row, -program.excess(row))

    def _note(self, row: int, slack: float) -> None:
        rows = self.rows
        entries = _entries(self.program, row)
        widths = [rows.high(rows.items[column]) - rows.low(rows.items[column]) for column, _ in entries]
        for column, weight in entries:
            if column in self.distances and abs(weight) == 1:
                if len(entries) == 2 and 1 in widths and slack < self.distances[column]:
                    self.switches[column], self.distances[column] = (row, weight), slack
                elif slack < TOLERANCE and len(entries) <= CUT_LENGTH and all(other for other, _ in entries):
                    self.links.setdefault(column, []).append((row, weight))

    def has_fraction(self, row: int) -> bool:
        program = self.program
        return any(_fraction(program.values[column]) > CUT_LEAST_FRACTION for column, _ in _entries(program, row))

    def is_uneven(self, row: int) -> bool:
        return any(abs(weight) > 1 for _, weight in _entries(self.program, row))

    def has_switch(self, row: int) -> bool:
        return any(column in self.switches for column, _ in _entries(self.program, row))

    def with_switches(self, path: dict[int, int]) -> dict[int, int]:
        multipliers = dict(path)
        for column, weight in added_up(self.program, path).items() if self.switches else []:
            if column in self.switches and self.switches[column][0] not in path:
                row, own = self.switches[column]
                multipliers[row] = -weight * own
        return multipliers

    def extend(self, path: dict[int, int]) -> bool:
        best, chosen = TOLERANCE, (0, 0)
        for column, weight in added_up(self.program, path).items() if self.links else []:
            for row, own in self.links.get(column, []) if weight else []:
                if self.distances[column] > best and row not in path:
                    best, chosen = self.distances[column], (row, -weight * own)
        if chosen[1]:
            path[chosen[0]] = chosen[1]
        return chosen[1] != 0


def _cost_cuts(program: Program, deadline: int) -> Found:
    """The rows that bound the cost, added up by their multipliers, weigh each basic column at its price. Dividing by a
    price counts the items that must be paid for, which is strong where prices are nearly equal.
    """
    rows = program.rows
    reals = {int(program.active[place]): -program.duals[place] for place in range(len(program.duals))}
    reals = {row: real for row, real in reals.items() if real and 0 not in dict(_entries(program, row))}
    scale = float(UNIT) / max([1e-9] + [abs(real) for real in reals.values()])
    multipliers = {row: round(scale * real) for row, real in reals.items() if real > 0.0 or rows.is_equation[row]}
    shifted = Shifted(program, multipliers)
    found: Found = []
    for divisor in sorted(_loose_weights(shifted) | {max([0, *map(abs, shifted.weights.values())])})[-CUT_DIVISORS:]:
        if divisor > NOISE and program.store.work < deadline:
            _keep(program, shifted.rounded(divisor), found)
    return found


def _tableau_cuts(program: Program, deadline: int) -> Found:
    basis = program.simplex.basis()
    fractions = [
        (_fraction(program.values[program.columns[place]]), position)
        for position, place in enumerate(basis)
        if 0 <= place < len(program.columns)
    ]
    found: Found = []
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
        _keep(program, Shifted(program, multipliers).rounded(UNIT, NOISE), found)
    return found
