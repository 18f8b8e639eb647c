"""Which exams must be kept apart: students' groups, weighted pairs and cliques.

A set of exams is held as an integer with one bit for each.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from itertools import accumulate, combinations
from operator import or_

from hallset.timetable.instance import Instance, Relation
from propagator.clock import Clock
from translator.analysis.large_cliques import CliqueSearch
from translator.lowering.overlap.cliques import as_bits, from_bits

CLIQUE_WORK_AN_EXAM = 60_000
MAX_CLIQUE_WORK = 30_000_000


def maximal_students(instance: Instance) -> dict[str, frozenset[int]]:
    """One student for each set of two or more exams that lies inside no other student's, largest first."""
    first_with: dict[frozenset[int], str] = {}
    for name, exams in instance.students.items():
        if len(exams) > 1:
            first_with.setdefault(exams, name)
    kept: dict[str, frozenset[int]] = {}
    kept_with_exam: defaultdict[int, set[str]] = defaultdict(set)
    for exams in sorted(first_with, key=lambda exams: (-len(exams), sorted(exams))):
        if not set.intersection(*sorted((kept_with_exam[exam] for exam in exams), key=len)):
            kept[first_with[exams]] = exams
            for exam in exams:
                kept_with_exam[exam].add(first_with[exams])
    return kept


def shared_students(instance: Instance) -> Counter[tuple[int, int]]:
    """For each pair of exams, lower first, how many students sit both."""
    pairs: Counter[tuple[int, int]] = Counter()
    for exams in instance.students.values():
        pairs.update(combinations(sorted(exams), 2))
    return pairs


def conflict_graph(instance: Instance) -> list[int]:
    """For each exam, the others that cannot share its period, for a student's sake, by a rule, or for want of seats."""
    graph = [0] * len(instance.exams)
    apart = {frozenset([r.exam, r.other]) for r in instance.rules if r.relation in (Relation.BEFORE, Relation.NOT_WITH)}
    for exams in {*instance.students.values(), *apart}:
        bits = as_bits(list(exams))
        for exam in exams:
            graph[exam] |= bits
    if instance.alone and len(instance.rooms) < 2:
        loners, everyone = as_bits(list(instance.alone)), (1 << len(graph)) - 1
        graph = [everyone if exam in instance.alone else bits | loners for exam, bits in enumerate(graph)]
    if instance.capacity is not None:
        ascending = sorted(range(len(graph)), key=instance.sizes.__getitem__)
        largest = [0, *accumulate((1 << exam for exam in reversed(ascending)), or_)]
        for exam, size in enumerate(instance.sizes):
            fitting = bisect_right(ascending, instance.capacity - size, key=instance.sizes.__getitem__)
            graph[exam] |= largest[len(graph) - fitting]
    return [bits & ~(1 << exam) for exam, bits in enumerate(graph)]


def large_clique(instance: Instance) -> list[int]:
    """Exams of which no two can share a period: the most that the engine's search finds."""
    graph = conflict_graph(instance)
    order = sorted(range(len(graph)), key=lambda exam: graph[exam].bit_count())
    rank = {exam: index for index, exam in enumerate(order)}
    adjacent = [as_bits([rank[other] for other in from_bits(graph[exam])]) for exam in order]
    busiest = max(map(sorted, instance.students.values()), key=len, default=[])
    work = min(CLIQUE_WORK_AN_EXAM * len(graph), MAX_CLIQUE_WORK)
    found = CliqueSearch(adjacent, Clock(lambda: None)).largest((1 << len(graph)) - 1, len(busiest), work)
    return sorted(order[index] for index in found) or busiest


def together(instance: Instance) -> list[list[int]]:
    """The exams, in the sets that `with` rules tie to one period."""
    tied = {exam: [exam] for exam in range(len(instance.exams))}
    for rule in instance.rules:
        if rule.relation is Relation.WITH and tied[rule.exam] is not tied[rule.other]:
            joined = sorted(tied[rule.exam] + tied[rule.other])
            tied.update(dict.fromkeys(joined, joined))
    return [exams for exam, exams in tied.items() if exam == exams[0]]
