"""Which exams must be kept apart: students' groups, weighted pairs and cliques.

A set of exams is held as an integer with one bit for each.
"""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import accumulate, combinations
from operator import or_

from hallset.timetable.instance import Instance

CLIQUE_STEPS = 60_000  # exams coloured before the clique search settles for the best so far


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


def as_bits(exams: Iterable[int]) -> int:
    return sum(1 << exam for exam in exams)


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def conflict_graph(instance: Instance) -> list[int]:
    """For each exam, the others that cannot share its period: they have a student in common, or overfill the seats."""
    graph = [0] * len(instance.exams)
    for exams in set(instance.students.values()):
        bits = as_bits(exams)
        for exam in exams:
            graph[exam] |= bits
    if instance.seats is not None:
        ascending = sorted(range(len(graph)), key=instance.sizes.__getitem__)
        largest = [0, *accumulate((1 << exam for exam in reversed(ascending)), or_)]
        for exam, size in enumerate(instance.sizes):
            fitting = bisect_right(ascending, instance.seats - size, key=instance.sizes.__getitem__)
            graph[exam] |= largest[len(graph) - fitting]
    return [bits & ~(1 << exam) for exam, bits in enumerate(graph)]


def large_clique(instance: Instance) -> list[int]:
    """Exams of which no two can share a period: the most there are, unless the search runs out of steps.

    Branch and bound with a greedy colouring as the bound, after Tomita and Seki.
    """
    graph = conflict_graph(instance)
    order = sorted(range(len(graph)), key=lambda exam: -graph[exam].bit_count())
    rank = {exam: index for index, exam in enumerate(order)}
    students = {name: frozenset(map(rank.__getitem__, exams)) for name, exams in instance.students.items()}
    graph = conflict_graph(replace(instance, students=students, sizes=tuple(instance.sizes[exam] for exam in order)))
    best: list[int] = max(map(list, students.values()), key=len, default=[])
    best = max([best, *(_greedy_clique(graph, start) for start in range(min(len(graph), 200)))], key=len)

    everything = (1 << len(graph)) - 1
    stack: list[tuple[list[int], int, list[tuple[int, int]]]] = [([], everything, _coloured(graph, everything))]
    steps = 0
    while stack and steps < CLIQUE_STEPS:
        chosen, candidates, queue = stack.pop()
        if len(chosen) > len(best):
            best = chosen
        if queue and len(chosen) + queue[-1][1] > len(best):
            exam, _ = queue.pop()
            stack.append((chosen, candidates & ~(1 << exam), queue))
            inside = candidates & graph[exam]
            stack.append(([*chosen, exam], inside, _coloured(graph, inside)))
            steps += 1 + inside.bit_count()
    return sorted(order[index] for index in best)


def _greedy_clique(graph: list[int], start: int) -> list[int]:
    clique, candidates = [start], graph[start]
    while candidates:
        clique.append(next(members(candidates)))
        candidates &= graph[clique[-1]]
    return clique


def _coloured(graph: list[int], candidates: int) -> list[tuple[int, int]]:
    """The candidates with their colours, ascending. No clique among a prefix is larger than its last colour."""
    coloured = []
    colour = 0
    while candidates:
        colour += 1
        allowed = candidates
        while allowed:
            lowest = allowed & -allowed
            exam = lowest.bit_length() - 1
            coloured.append((exam, colour))
            candidates ^= lowest
            allowed &= ~(graph[exam] | lowest)
    return coloured


def pin_clique(instance: Instance, clique: list[int]) -> Instance:
    """Where periods are interchangeable, put the clique in the first ones: a timetable remains if there was one."""
    if instance.windows or len(clique) > instance.periods:
        return instance
    return replace(instance, windows={exam: frozenset([period]) for period, exam in enumerate(clique, 1)})


def ample_periods(instance: Instance) -> int:
    """A number of periods that is enough if any is: those that windows name, and then the other exams by first fit."""
    graph = conflict_graph(instance)
    placed: list[int] = []
    loads: list[int] = []
    for exam in sorted(range(len(graph)), key=lambda exam: -graph[exam].bit_count()):
        if exam in instance.windows:
            continue
        size = instance.sizes[exam]
        for period, others in enumerate(placed):
            if not others & graph[exam] and (instance.seats is None or loads[period] + size <= instance.seats):
                placed[period] |= 1 << exam
                loads[period] += size
                break
        else:
            placed.append(1 << exam)
            loads.append(size)
    return max((max(window) for window in instance.windows.values()), default=0) + len(placed)
