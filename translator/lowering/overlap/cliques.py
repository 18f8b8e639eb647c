"""Finds the all-different constraints that a model spells out as disequalities."""

from typing import Final

from propagator.trail import Trail

MIN_SIZE: Final = 3
MAX_VARIABLES: Final = 20000
MAX_STEPS: Final = 200000


def find_cliques(trail: Trail, differs: dict[int, set[int]]) -> list[list[int]]:
    """Maximal cliques, each grown greedily from an edge that no earlier one covers, until a budget is spent."""
    views = [view for view in differs if len(differs[view]) >= MIN_SIZE - 1]
    if len(views) > MAX_VARIABLES:
        return []
    views.sort(key=lambda view: len(differs[view]))
    number = {view: index for index, view in enumerate(views)}
    adjacent: list[int] = []
    for view in views:
        trail.spend(8 * len(differs[view]))
        adjacent.append(sum([1 << number[other] for other in differs[view] if other in number]))
    uncovered = list(adjacent)
    cliques: list[list[int]] = []
    steps = 0
    for first in range(len(views) - 1, -1, -1):
        while uncovered[first] and steps < MAX_STEPS:
            members = [first]
            mask = 1 << first
            candidates = adjacent[first]
            while candidates:
                member = (candidates & uncovered[first] or candidates).bit_length() - 1
                members.append(member)
                mask |= 1 << member
                candidates &= adjacent[member]
            for member in members:
                uncovered[member] &= ~mask
            steps += len(members)
            trail.spend(32 * len(members))
            if len(members) >= MIN_SIZE:
                cliques.append([views[member] for member in members])
    return cliques
