"""Cuts from flags of which no two can be set together, as the rows show pair by pair (Padberg 1973).

A flag is twice a column with two values, at its upper one; or one more, at its lower.
"""

from propagator.parameters import CLIQUE_ROW_LENGTH, CUT_LEAST_FRACTION
from propagator.search.bounds.cutting.rounding import Cut
from propagator.search.bounds.program import Program

Graph = dict[int, set[int]]


def clique_cuts(program: Program, deadline: int) -> list[Cut]:
    """One grows from each fractional flag, by the fullest that fit."""
    rows, graph = program.rows, _exclusions(program, deadline)
    levels = {flag: _level(program, flag) for flag in graph}
    cuts: list[Cut] = []
    for first in graph:
        if CUT_LEAST_FRACTION < levels[first] < 1.0 - CUT_LEAST_FRACTION and program.store.work < deadline:
            clique, fitting = [first], graph[first]
            program.store.spend(64 * len(fitting))
            for _, flag in sorted([(-levels[flag], flag) for flag in fitting]):
                if flag in fitting:
                    clique.append(flag)
                    fitting = fitting & graph[flag]
            weights, limit = {flag >> 1: 1 - 2 * (flag & 1) for flag in clique}, 1
            for column, weight in weights.items():
                limit += int(rows.low(rows.items[column])) if weight > 0 else -int(rows.high(rows.items[column]))
            cuts.append((weights, limit))
    return cuts


def _level(program: Program, flag: int) -> float:
    above = program.values[flag >> 1] - float(program.rows.low(program.rows.items[flag >> 1]))
    return 1.0 - above if flag & 1 else above


def _exclusions(program: Program, deadline: int) -> Graph:
    rows = program.rows
    graph: Graph = {}
    for row in range(len(rows.limits)):
        if rows.starts[row + 1] - rows.starts[row] > CLIQUE_ROW_LENGTH or program.store.work > deadline:
            continue
        slack = rows.limits[row]
        flags: list[tuple[int, int]] = []
        for entry in range(rows.starts[row], rows.starts[row + 1]):
            column, weight = rows.columns[entry], rows.weights[entry]
            low, high = rows.low(rows.items[column]), rows.high(rows.items[column])
            slack -= weight * (low if weight > 0 else high)
            if low + 1 == high:
                flags.append((abs(weight), 2 * column + int(weight < 0)))
        program.store.spend(8 + 4 * len(flags) * len(flags))
        for size, flag in flags:
            for other_size, other in flags:
                if size + other_size > slack and other != flag:
                    graph.setdefault(flag, set()).add(other)
    return graph
