"""Finds the all-different constraints that a model spells out as disequalities."""

from typing import Final

from propagator.clock import Clock

MIN_SIZE: Final = 3
MAX_VARIABLES: Final = 20000
MAX_STEPS: Final = 200000


def as_bits(vertices: list[int]) -> int:
    bits = 0
    for vertex in vertices:
        bits |= 1 << vertex
    return bits


def from_bits(bits: int) -> list[int]:
    vertices: list[int] = []
    while bits:
        vertices.append(bits.bit_length() - 1)
        bits ^= 1 << vertices[-1]
    return vertices


def grow_clique(adjacent: list[int], first: int, preferred: int) -> list[int]:
    """A maximal clique around one vertex. Sets of vertices are the bits of a number."""
    members = [first]
    candidates = adjacent[first]
    while candidates:
        members.append((candidates & preferred or candidates).bit_length() - 1)
        candidates &= adjacent[members[-1]]
    return members


def find_cliques(clock: Clock, differs: dict[int, set[int]]) -> list[list[int]]:
    """Maximal cliques, each grown greedily from an edge that no earlier one covers, until a budget is spent."""
    views = [view for view in differs if len(differs[view]) >= MIN_SIZE - 1]
    if len(views) > MAX_VARIABLES:
        return []
    views.sort(key=lambda view: len(differs[view]))
    number = {view: index for index, view in enumerate(views)}
    adjacent: list[int] = []
    for view in views:
        clock.spend(8 * len(differs[view]))
        adjacent.append(as_bits([number[other] for other in differs[view] if other in number]))
    uncovered = list(adjacent)
    cliques: list[list[int]] = []
    steps = 0
    for first in range(len(views) - 1, -1, -1):
        while uncovered[first] and steps < MAX_STEPS:
            members = grow_clique(adjacent, first, uncovered[first])
            mask = as_bits(members)
            for member in members:
                uncovered[member] &= ~mask
            steps += len(members)
            clock.spend(32 * len(members))
            if len(members) >= MIN_SIZE:
                cliques.append([views[member] for member in members])
    return cliques
