"""Impossibility that counting shows, with no search. Each function gives a part of the instance that cannot fit."""

from bisect import bisect_left, bisect_right
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, islice, pairwise

from hallset.explanation.reasons.hall import hall_violator
from hallset.timetable.instance import Instance
from hallset.timetable.rules.conflicts import large_clique, maximal_students, together
from propagator.constraints.overlap.certificate import infeasible_subset
from translator.lowering.overlap.cliques import as_bits, from_bits

MAX_WINDOWS_TRIED = 300
MAX_OVERLAPS_TRIED = 3_000


@dataclass(frozen=True)
class Shortage:
    exams: list[int]
    periods: list[int]  # all that those may take
    needed: int
    offered: int


def refute(instance: Instance, clique: list[int]) -> Instance | None:
    """Look at each exam alone, each student alone, the clique, the seats and the rooms: the simplest reasons first."""
    for exams in sorted(together(instance), key=len):
        too_many = instance.capacity is not None and sum(instance.sizes[exam] for exam in exams) > instance.capacity
        if too_many or not all(map(instance.available, exams)):
            return instance.with_exams(exams)
    for name, sat in instance.students.items():
        if crowded := hall_violator(sat, instance.available) or _more_exams_than_days(instance, sat):
            return replace(instance, students={name: sat}).with_exams(crowded)
    if crowded := hall_violator(clique, instance.available):
        return instance.with_exams(crowded)
    if instance.max_per_day == 1:  # exams that share students two by two then need a day each
        by_students = large_clique(replace(instance.without_rooms(), seats=None, rules=()))
        if crowded := _more_exams_than_days(instance, by_students):
            return instance.with_exams(crowded)
    if (
        crowded := _more_students_than_seats(instance)
        or _too_few_large_rooms(instance)
        or _too_few_needed_seats(instance)
    ):
        return instance.with_students([]).with_exams(crowded)
    return None


def periods_lower_bound(instance: Instance, clique: list[int]) -> int:
    """The fewest periods that counting cannot rule out."""

    def may_do(periods: int) -> bool:
        windows = {exam: frozenset(p for p in window if p <= periods) for exam, window in instance.windows.items()}
        return refute(replace(instance, periods=periods, windows=windows), clique) is None

    least = max([len(clique), *map(min, instance.confined.values())])
    return bisect_left(range(instance.periods), True, lo=least, key=may_do)


def seat_shortage(instance: Instance) -> tuple[int, int] | None:
    """The seats that all the exams need and the seats in all the periods open to them, if those are too few."""
    if instance.capacity is None or not all(instance.confined.values()):
        return None
    periods = set().union(*map(instance.available, range(len(instance.exams))))
    needed, offered = sum(instance.sizes), _seats_in(instance, periods)
    return (needed, offered) if needed > offered else None


def _seats_in(instance: Instance, periods: Collection[int]) -> int:
    assert instance.capacity is not None
    if not instance.rooms:
        return instance.capacity * len(periods)
    return sum(min(instance.capacity, instance.largest_rooms[period][-1]) for period in periods)


def _more_exams_than_days(instance: Instance, exams: Collection[int]) -> Collection[int]:
    """Exams that the limit a day counts together, if the days open to them cannot hold so many."""
    most = instance.max_per_day
    if most is None or len(exams) <= most:
        return []
    if all(exam in instance.confined for exam in exams):
        periods = Counter(instance.days[period] for period in set().union(*map(instance.available, exams)))
    else:
        periods = Counter(instance.days.values())
    return exams if len(exams) > sum(min(count, most) for count in periods.values()) else []


def _too_few_large_rooms(instance: Instance) -> list[int]:
    """Exams that only the larger rooms can hold, if they outnumber the seats there or each need one to themselves."""
    capacities = sorted({room.seats for room in instance.rooms}, reverse=True)
    periods = range(1, instance.periods + 1)
    sizes = list(map(instance.unreserved, range(len(instance.exams))))
    slots = seats = 0
    for capacity, smaller in pairwise([*capacities, -1]):
        rooms = [room for room in instance.rooms if room.seats == capacity]
        opened = sum(period not in room.closed for room in rooms for period in periods)
        slots, seats = slots + opened, seats + opened * capacity
        large = [exam for exam, size in enumerate(sizes) if size > smaller and exam not in instance.splits]
        unsharing = [exam for exam in large if exam in instance.alone or 2 * sizes[exam] > capacities[0]]
        if len(unsharing) > slots:
            return unsharing[: slots + 1]
        if sum(sizes[exam] for exam in large) > seats:
            return large
    return []


def shortages(instance: Instance) -> Iterator[Shortage]:
    """Each window whose exams have more students than it has seats, the narrowest first."""
    if instance.capacity is None:
        return
    whole = as_bits(list(range(1, instance.periods + 1)))
    windows = {exam: as_bits(list(window)) for exam, window in instance.confined.items()}
    narrowest = sorted(set(windows.values()) - {0}, key=lambda bits: (bits.bit_count(), bits))[:MAX_WINDOWS_TRIED]
    for window in [*narrowest, whole]:
        exams = [exam for exam in range(len(instance.exams)) if not (windows.get(exam) or whole) & ~window]
        needed, offered = sum(instance.sizes[exam] for exam in exams), _seats_in(instance, from_bits(window))
        if needed > offered:
            yield Shortage(exams, from_bits(window), needed, offered)


def _more_students_than_seats(instance: Instance) -> list[int]:
    """The fewest exams that show a shortage."""
    for shortage in shortages(instance):
        exams = sorted(shortage.exams, key=lambda exam: -instance.sizes[exam])
        return exams[: 1 + bisect_right(list(accumulate(instance.sizes[exam] for exam in exams)), shortage.offered)]
    return []


def _too_few_needed_seats(instance: Instance) -> list[int]:
    """Exams whose students need one room for more seats than it has in all its periods."""
    for number, room in enumerate(instance.rooms):
        needs = {exam: rooms[number] for exam, rooms in instance.reserved.items() if number in rooms}
        if sum(needs.values()) > room.seats * (instance.periods - sum(p <= instance.periods for p in room.closed)):
            return list(needs)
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
    windows = {name: len(exams & instance.confined.keys()) for name, exams in students.items()}
    ranked = sorted((name for name in students if windows[name]), key=lambda name: -windows[name])
    earlier: defaultdict[int, list[str]] = defaultdict(list)
    for name in ranked:
        yield from (
            (other, name) for other in dict.fromkeys(o for exam in sorted(students[name]) for o in earlier[exam])
        )
        for exam in students[name]:
            earlier[exam].append(name)
