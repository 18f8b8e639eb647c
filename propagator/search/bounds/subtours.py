"""Cuts for a circuit: some arc leaves every set of its nodes (Dantzig, Fulkerson and Johnson 1954).

The sets tried are those that form as the arcs are joined, the most used first.
"""

from typing import Final

from propagator.parameters import MAX_SUBTOUR_CUTS, SUBTOUR_OUTFLOW
from propagator.search.bounds.program import Program
from propagator.search.bounds.rows import Arcs

LEAST_USE: Final = 1e-6


def add_subtour_cuts(program: Program) -> None:
    """At the root, after an optimal solve."""
    for arcs in program.rows.circuits:
        for _, inside in sorted(_closed_sets(program, arcs))[:MAX_SUBTOUR_CUTS]:
            members = set(inside)
            program.store.spend(4 * len(arcs))
            leaving = [(-1, item) for tail, head, item in arcs if tail in members and head not in members]
            program.rows.at_most(leaving, -1)


def _closed_sets(program: Program, arcs: Arcs) -> list[tuple[float, list[int]]]:
    """Each with its outflow."""
    program.store.spend(16 * len(arcs))
    used = [(program.value_of(item), tail, head) for tail, head, item in arcs]
    used = sorted([arc for arc in used if arc[0] > LEAST_USE], reverse=True)
    part = {tail: [tail] for tail, _, _ in arcs}
    found: list[tuple[float, list[int]]] = []
    for _, first, second in used:
        if part[first] is not part[second] and len(part[first]) + len(part[second]) < len(part):
            joined = part[first] + part[second]
            for node in joined:
                part[node] = joined
            program.store.spend(8 * len(used))
            outflow = sum([use for use, tail, head in used if part[tail] is joined and part[head] is not joined])
            if outflow < SUBTOUR_OUTFLOW:
                found.append((outflow, joined))
    return found
