"""Exams back in their earlier rooms, period by period. A search that is busy with periods leaves rooms in disorder."""

from collections.abc import Collection, Mapping
from itertools import chain, combinations, islice

from hallset.timetable.instance import GONE, Instance, Plan, exams_by_period

MAX_TRIES = 500  # in a period

_Rooms = dict[int, Mapping[int, int]]  # by exam


def reseated(instance: Instance, plan: Plan, earlier: Plan) -> Plan:
    """All that can go back do, but for as few as make room for the rest. A period where that fails is left alone."""
    seating = list(plan.seating)
    for period, exams in exams_by_period(instance, plan.periods).items():
        had = {
            exam: rooms
            for exam in sorted(exams, key=instance.sizes.__getitem__)
            if GONE not in (rooms := earlier.seating[exam])
            and earlier.periods[exam] == period
            and (len(rooms), sum(rooms.values())) == (len(seating[exam]), instance.sizes[exam])
        }
        away = sum(rooms.keys() != seating[exam].keys() for exam, rooms in had.items())
        for leaving in islice(chain.from_iterable(combinations(had, count) for count in range(away)), MAX_TRIES):
            staying = {exam: rooms for exam, rooms in had.items() if exam not in leaving}
            if found := _seat(instance, plan, period, exams, staying):
                for exam, rooms in found.items():
                    seating[exam] = rooms
                break
    return Plan(plan.periods, seating)


def _seat(instance: Instance, plan: Plan, period: int, exams: Collection[int], staying: _Rooms) -> _Rooms | None:
    """Around those that stay, each of the others takes the tightest rooms that hold it, largest exam first."""
    free = [-1 if period in room.closed else room.seats for room in instance.rooms]
    used: set[int] = set()
    seated: _Rooms = {}
    for exam in sorted(exams, key=lambda exam: (exam not in staying, -instance.sizes[exam])):
        barred = used if exam in instance.alone else set()
        space = sorted((seats, room) for room, seats in enumerate(free) if seats > 0 and room not in barred)
        rooms = staying.get(exam) or _tightest(space, instance.sizes[exam], len(plan.seating[exam]))
        if not rooms or any(room in barred or seats > free[room] for room, seats in rooms.items()):
            return None
        for room, seats in rooms.items():
            free[room] = -1 if exam in instance.alone else free[room] - seats
        used.update(rooms)
        seated[exam] = rooms
    return seated


def _tightest(space: list[tuple[int, int]], students: int, count: int) -> dict[int, int]:
    """The `count` - 1 rooms with most space are filled, and the rest go where they leave least."""
    others = len(space) - count + 1
    rooms = {room: seats for seats, room in space[max(others, 0) :]}
    left = students - sum(rooms.values())
    last = next((room for seats, room in space[: max(others, 0)] if seats >= left), None)
    return {} if last is None or rooms and left < 1 else dict(sorted((rooms | {last: left}).items()))
