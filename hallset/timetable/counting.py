"""Impossibility that counting shows, with no search. Each function gives a part of the instance that cannot fit."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import islice

from hallset.timetable.conflicts import as_bits, maximal_students
from hallset.timetable.instance import Instance
from propagator.constraints.overlap.certificate import infeasible_subset

MAX_WINDOWS_TRIED = 300
MAX_OVERLAPS_TRIED = 3_000


def refute(instance: Instance, clique: list[int]) -> Instance | None:
    """Look at each exam alone, each student alone, the clique and the seats: the simplest reasons first."""
    for exam, size in enumerate(instance.sizes):
        if instance.seats is not None and size > instance.seats:
            return instance.with_exams([exam])
    for name, exams in instance.students.items():
        if crowded := _more_exams_than_periods(instance, exams):
            return replace(instance, students={name: exams}).with_exams(crowded)
    if crowded := _more_exams_than_periods(instance, clique):
        return instance.with_exams(crowded)
    if crowded := _more_students_than_seats(instance):
        return instance.with_students([]).with_exams(crowded)
    return None


def periods_lower_bound(instance: Instance, clique: list[int]) -> int:
    """The fewest periods that counting cannot rule out."""

    def may_do(periods: int) -> bool:
        windows = {exam: frozenset(p for p in window if p <= periods) for exam, window in instance.windows.items()}
        return refute(replace(instance, periods=periods, windows=windows), clique) is None

    least = max([len(clique), *map(min, instance.windows.values())])
    return bisect_left(range(instance.periods), True, lo=least, key=may_do)


def seat_shortage(instance: Instance) -> tuple[int, int] | None:
    """The seats that all the exams need and the seats in all the periods open to them, if those are too few."""
    if instance.seats is None:
        return None
    all_confined = len(instance.windows) == len(instance.exams)
    periods = len(frozenset().union(*instance.windows.values())) if all_confined else instance.periods
    needed, offered = sum(instance.sizes), instance.seats * periods
    return (needed, offered) if needed > offered else None


def _more_exams_than_periods(instance: Instance, exams: Collection[int]) -> list[int]:
    """Among exams that must all differ, some with fewer periods between them than their number (Hall's theorem)."""
    tight = sorted(exam for exam in exams if len(instance.available(exam)) < len(exams))
    holder: dict[int, int] = {}
    held: dict[int, int] = {}
    for start in tight:
        reached = [start]
        reached_from: dict[int, int] = {}
        free = None
        for exam in reached:
            fresh = [period for period in instance.available(exam) if period not in reached_from]
            reached_from.update(dict.fromkeys(fresh, exam))
            free = next((period for period in fresh if period not in holder), None)
            if free is not None:
                break
            reached += [holder[period] for period in fresh]
        if free is None:
            return reached
        while free is not None:
            mover = holder[free] = reached_from[free]
            vacated = held.get(mover)
            held[mover] = free
            free = vacated
    return []


def _more_students_than_seats(instance: Instance) -> list[int]:
    """Exams confined to some window, whose students outnumber all the seats in it."""
    if instance.seats is None:
        return []
    whole = as_bits(range(1, instance.periods + 1))
    windows = {exam: as_bits(window) for exam, window in instance.windows.items()}
    largest_first = sorted(range(len(instance.exams)), key=lambda exam: -instance.sizes[exam])
    narrowest = sorted(set(windows.values()), key=lambda bits: (bits.bit_count(), bits))[:MAX_WINDOWS_TRIED]
    for window in [*narrowest, whole]:
        spare = instance.seats * window.bit_count()
        confined = []
        for exam in largest_first:
            if not windows.get(exam, whole) & ~window:
                confined.append(exam)
                spare -= instance.sizes[exam]
                if spare < 0:
                    return confined
    return []


def refute_overlap(instance: Instance) -> Instance | None:
    """Two students who each fit alone, and not together: a negative cycle of the overlapping all-different."""
    students = maximal_students(instance)
    for one, other in islice(_overlapping_students(instance, students), MAX_OVERLAPS_TRIED):
        left, right = students[one], students[other]
        exams = sorted(left | right)
        intervals = [(min(periods), max(periods)) for periods in map(instance.available, exams)]
        core, *petals = (
            [index for index, exam in enumerate(exams) if exam in part]
            for part in (left & right, left - right, right - left)
        )
        if cycle := infeasible_subset(intervals, core, petals):
            return instance.with_students([one, other]).with_exams({exams[index] for index in cycle})
    return None


def _overlapping_students(instance: Instance, students: dict[str, frozenset[int]]) -> Iterator[tuple[str, str]]:
    """Pairs with an exam in common, those with most windows first. Unless both have a window, two always fit."""
    windows = {name: len(exams & instance.windows.keys()) for name, exams in students.items()}
    ranked = sorted((name for name in students if windows[name]), key=lambda name: -windows[name])
    earlier: defaultdict[int, list[str]] = defaultdict(list)
    for name in ranked:
        yield from (
            (other, name) for other in dict.fromkeys(o for exam in sorted(students[name]) for o in earlier[exam])
        )
        for exam in students[name]:
            earlier[exam].append(name)
