"""Refutes a cycle such as x < y < x at once, where stepping the bounds of wide variables would take for ever."""

from typing import Final

from propagator.trail import Trail

MAX_ROUNDS: Final = 50


def has_rising_cycle(trail: Trail, arcs: list[tuple[int, int, int]]) -> bool:
    """For arcs `source + gap <= target`. It gives up after a few rounds of Bellman-Ford."""
    height: dict[int, int] = {}
    parent: dict[int, int] = {}
    for _ in range(MAX_ROUNDS):
        changed = False
        for source, gap, target in arcs:
            trail.spend(8)
            if height.get(source, 0) + gap > height.get(target, 0):
                height[target] = height.get(source, 0) + gap
                parent[target] = source
                changed = True
        if not changed:
            return False
        if _has_cycle(parent):
            return True
    return False


def _has_cycle(parent: dict[int, int]) -> bool:
    walked_from: dict[int, int] = {}
    for first in parent:
        node = first
        while node in parent and node not in walked_from:
            walked_from[node] = first
            node = parent[node]
        if walked_from.get(node) == first:
            return True
    return False
