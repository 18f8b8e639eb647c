"""Invigilators for the rooms of a timetable."""

import heapq
from collections import Counter
from dataclasses import replace

from hallset.timetable.instance import Instance, Plan, Rota, exams_by_room
from hallset.timetable.rules import check
from hallset.timetable.solving.data import ROTA_MODEL, rota_data
from hallset.timetable.solving.search import Question, Search, failed_check, run_model

Duties = list[set[int]]  # each invigilator's periods


def with_rota(instance: Instance, plan: Plan, earlier: Rota, search: Search) -> Plan:
    """Posts stay empty only where nobody can fill them. If the search is stopped first, its start is the rota."""
    people, posts = instance.invigilators, check.posts(instance, plan)
    needed = [posts[period] for period in range(1, instance.periods + 1)]
    available = [{period for period in person.periods if posts[period]} for person in people]
    most = [min(len(own), person.most or len(own)) for person, own in zip(people, available, strict=True)]
    had = {(name, period) for (period, _), names in earlier.items() for name in names}
    before = [{p for p in own if (person.name, p) in had} for person, own in zip(people, available, strict=True)]
    duties = _first_rota(posts, available, most, before)
    data = rota_data(needed, most, available=available, earlier=before, start=duties)
    question = Question(ROTA_MODEL, data, lambda _: 0, _least_cost(posts, available, most, before, len(needed)))
    if solutions := run_model(question, search, lambda _: None).solutions:
        found = [{period for period, on in enumerate(row, 1) if on} for row in solutions[-1].values["on_duty"]]
        duties = min(found, duties, key=lambda rota: _shortcomings(rota, before))
    plan = replace(plan, rota=_in_rooms(instance, plan, duties, earlier))
    for fault in check.rota_faults(instance, plan):
        raise failed_check(search.solver, fault)
    return plan


def _shortcomings(duties: Duties, before: Duties) -> tuple[int, int, int]:
    kept = sum(len(own & had) for own, had in zip(duties, before, strict=True))
    return -sum(map(len, duties)), -kept, sum(len(own) ** 2 for own in duties)


def _first_rota(posts: Counter[int], available: Duties, most: list[int], before: Duties) -> Duties:
    """Earlier duties stay. Then the scarcest periods go first, each to those with least to do and fewest chances."""
    duties: Duties = [set() for _ in available]
    left, chances = Counter(posts), list(map(len, available))
    for wanted in (before, available):
        able = {period: [person for person, own in enumerate(wanted) if period in own] for period in posts}
        for period in sorted(able, key=lambda period: len(able[period]) - left[period]):
            free = [one for one in able[period] if len(duties[one]) < most[one] and period not in duties[one]]
            for person in heapq.nsmallest(left[period], free, key=lambda one: (len(duties[one]), chances[one])):
                duties[person].add(period)
                left[period] -= 1
            for person in able[period] if wanted is available else ():
                chances[person] -= 1
    return duties


def _least_cost(posts: Counter[int], available: Duties, most: list[int], before: Duties, periods: int) -> int:
    """The model's cost if duties could go to anyone below their limit. A rota that reaches it needs no other proof."""
    staff, earlier = (Counter(period for own in duties for period in own) for duties in (available, before))
    filled, dropped = min((posts & staff).total(), sum(most)), (earlier - posts).total()
    floors = [0 if dropped else min(len(had), limit) for had, limit in zip(before, most, strict=True)]
    dropped = max(dropped, sum(max(0, len(had) - limit) for had, limit in zip(before, most, strict=True)))
    steps = sorted(2 * load + 1 for floor, limit in zip(floors, most, strict=True) for load in range(floor, limit))
    squares = sum(floor**2 for floor in floors) + sum(steps[: filled - sum(floors)])
    return 2 * periods * ((periods + 1) * (posts.total() - filled) + dropped) + squares


def _in_rooms(instance: Instance, plan: Plan, duties: Duties, earlier: Rota) -> Rota:
    """Those on duty keep their earlier rooms. Of the other posts, each room's first is filled before any second."""
    waiting: dict[int, list[str]] = {period: [] for period in range(1, instance.periods + 1)}
    for person, periods in zip(instance.invigilators, duties, strict=True):
        for period in periods:
            waiting[period].append(person.name)
    rota: dict[tuple[int, int], list[str]] = {}
    for period, room in exams_by_room(plan):
        staying = [name for name in dict.fromkeys(earlier.get((period, room), ())) if name in waiting[period]]
        rota[period, room] = staying[: instance.rooms[room].invigilators]
        waiting[period] = [name for name in waiting[period] if name not in rota[period, room]]
    empty = [
        (post, slot) for slot, names in rota.items() for post in range(len(names), instance.rooms[slot[1]].invigilators)
    ]
    for _, (period, room) in sorted(empty):
        if waiting[period]:
            rota[period, room].append(waiting[period].pop(0))
    return rota
