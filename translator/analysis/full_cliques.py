"""Cliques across the stated groups that have no value to spare, or too few values."""

from typing import Final, final

from mypy_extensions import i64

from translator.analysis.conflict_graph import ConflictGraph
from translator.analysis.large_cliques import CliqueSearch
from translator.lowering.overlap.cliques import as_bits, grow_clique

MAX_DOMAINS: Final = 24  # the commonest, each of which gets a search among the vertices that lie within it
EXTENSION_WORK: Final = 20000


@final
class Domains:
    """The values of each vertex, as bits for their ranks among all. A vertex with too many to list has none."""

    def __init__(self, values: list[list[int]]) -> None:
        distinct = {id(listed): listed for listed in values}
        ordered = sorted({value for listed in distinct.values() for value in listed})
        rank = {value: place for place, value in enumerate(ordered)}
        bits = {key: as_bits([rank[value] for value in listed]) for key, listed in distinct.items()}
        self.of = [bits[id(listed)] for listed in values]
        self.holders: dict[int, int] = {}  # by domain
        self.insiders: dict[int, int] = {}
        for vertex, domain in enumerate(self.of):
            if domain:
                self.holders[domain] = self.holders.get(domain, 0) | 1 << vertex

    def union(self, vertices: list[int]) -> int:
        """0 if one of them has too many to list."""
        values = 0
        for vertex in vertices:
            if not self.of[vertex]:
                return 0
            values |= self.of[vertex]
        return values

    def is_full(self, vertices: list[int]) -> bool:
        return 0 < self.union(vertices).bit_count() <= len(vertices)

    def within(self, values: int) -> int:
        """The vertices that have no other values than these."""
        if values not in self.insiders:
            self.insiders[values] = sum([bits for domain, bits in self.holders.items() if domain | values == values])
        return self.insiders[values]


def full_cliques(graph: ConflictGraph, domains: Domains, search: CliqueSearch, work: i64) -> list[list[int]]:
    """None is a stated group."""
    clock = search.clock
    found: dict[int, list[int]] = {}
    limit = clock.work + work // 2
    unions = [domains.union(group) for group in graph.groups]
    spare = [(unions[number].bit_count() - len(group), number) for number, group in enumerate(graph.groups)]
    for missing, number in sorted(spare):
        if clock.work >= limit:
            break
        group = graph.groups[number]
        clock.spend(search.step * len(group) + (0 if unions[number] in domains.insiders else 8 * len(domains.holders)))
        candidates = domains.within(unions[number])
        for vertex in group:
            candidates &= graph.adjacent[vertex]
        if candidates and candidates.bit_count() >= missing:
            more = search.largest(candidates, max(missing - 1, 0), EXTENSION_WORK)
            if more:
                found[as_bits(group + more)] = group + more
    commonest = sorted([(-bits.bit_count(), domain) for domain, bits in domains.holders.items()])[:MAX_DOMAINS]
    for count, domain in commonest:
        share = work // 2 * -count // len(graph.adjacent)
        clique = search.largest(domains.within(domain), max(domain.bit_count() - 1, 2), share)
        if clique:
            found[as_bits(clique)] = clique
    stated = {as_bits(group) for group in graph.groups} if found else set()
    return [clique for bits, clique in found.items() if bits not in stated]


def cover(graph: ConflictGraph, domains: Domains, known: list[list[int]], search: CliqueSearch) -> list[list[int]]:
    """Few cliques that hold every edge between them. The full ones among those known are all there."""
    uncovered = list(graph.adjacent)
    cliques: list[list[int]] = []

    def take(members: list[int]) -> None:
        search.clock.spend(3 * search.step * len(members))
        bits = as_bits(members)
        if not domains.is_full(members):
            members = [member for member in members if uncovered[member] & bits]
        for member in members:
            uncovered[member] &= ~bits
        cliques.append(members)

    for group in {as_bits(group): group for group in known if domains.is_full(group)}.values():
        take(group)
    for _, number in sorted([(-len(group), number) for number, group in enumerate(known)]):
        group = known[number]
        bits = as_bits(group)
        search.clock.spend(2 * search.step * len(group))
        if 4 * sum([(uncovered[member] & bits).bit_count() for member in group]) > len(group) * (len(group) - 1):
            take(group)
    for first in range(len(uncovered) - 1, -1, -1):
        while uncovered[first]:
            take(grow_clique(graph.adjacent, first, uncovered[first]))
    return cliques
