"""Where each student sits each exam, and from when until when."""

import datetime
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import chain, count, repeat

from hallset.timetable.instance import GONE, Instance, Place, Plan, exams_by_room

Times = tuple[datetime.datetime | None, datetime.datetime | None]


def candidates(instance: Instance) -> list[list[str]]:
    """Each exam's students, in the order of the students."""
    found: list[list[str]] = [[] for _ in instance.exams]
    for student, exams in instance.students.items():
        for exam in exams:
            found[exam].append(student)
    return found


def seated(instance: Instance, plan: Plan, earlier: Plan | None = None) -> Plan:
    """Gives each student a room and a seat: those that they need, or had, or else the next in order."""
    if not plan.seating:
        return plan
    before = earlier.places if earlier and earlier.places else [{}] * len(plan.periods)
    rooms = [
        share_out(students, plan.seating[exam], instance.needed_rooms.get(exam, {}), before[exam])
        for exam, students in enumerate(candidates(instance))
    ]
    places: list[dict[str, Place]] = [{} for _ in rooms]
    for (period, room), exams in exams_by_room(plan).items():
        last = 0 if room == GONE else instance.rooms[room].seats
        present = [(exam, student) for exam in exams for student, own in rooms[exam].items() if own == room]
        taken = set()
        for exam, student in present:
            had = before[exam].get(student) if earlier and earlier.periods[exam] == period else None
            if had and had.room == room and 0 < had.seat <= last and had.seat not in taken:
                places[exam][student] = had
                taken.add(had.seat)
        free = (seat for seat in count(1) if seat not in taken)
        for exam, student in present:
            if student not in places[exam]:
                places[exam][student] = Place(room, next(free))
    return replace(plan, places=places)


def share_out(
    students: list[str], seats: Mapping[int, int], needs: Mapping[str, int], had: Mapping[str, Place]
) -> dict[str, int]:
    """Each student's room. In a timetable with faults, the seats may run out before the students do."""
    left = Counter(seats)
    rooms: dict[str, int] = {}
    for student, room in chain(needs.items(), ((s, had[s].room) for s in students if s in had)):
        if left[room] > 0 and student not in rooms:
            rooms[student] = room
            left[room] -= 1
    rest = [student for student in students if student not in rooms]
    rooms.update(zip(rest, chain.from_iterable(map(repeat, left, left.values())), strict=False))
    return {student: rooms[student] for student in students if student in rooms}


def sittings(instance: Instance, plan: Plan) -> Iterator[tuple[str, list[tuple[int, Place | None]]]]:
    """Each student with their exams in time order, and their place at each if there are rooms."""
    places = plan.places or seated(instance, plan).places
    for student, exams in instance.students.items():
        ordered = sorted(exams, key=plan.periods.__getitem__)
        yield student, [(exam, places[exam][student] if places else None) for exam in ordered]


def unreserved_seats(instance: Instance, exam: int, rooms: Mapping[int, int]) -> Mapping[int, int]:
    """Of an exam's seats in these rooms, those that no student's arrangement accounts for."""
    needs = instance.needed_rooms.get(exam)
    return Counter(rooms) - Counter(needs.values()) if needs else rooms


def fewer_rooms(instance: Instance, plan: Plan, exam: int) -> dict[int, int] | None:
    """A seating of this exam in fewer rooms, around the others of its period, if there is one."""
    own, period = unreserved_seats(instance, exam, plan.seating[exam]), plan.periods[exam]
    if len(own) < 2:
        return None
    free = Counter(
        {r: instance.rooms[r].seats for r in instance.room_choice(exam) if r not in instance.closures[period]}
    )
    for other, rooms in enumerate(plan.seating):
        if plan.periods[other] == period:
            exclusive = other != exam and (exam in instance.alone or other in instance.alone)
            free.subtract({room: instance.rooms[room].seats for room in rooms} if exclusive else rooms)
    free.update(own)
    fewer, left = Counter(instance.needed_rooms.get(exam, {}).values()), sum(own.values())
    for room, seats in free.most_common(len(own) - 1):
        if min(seats, left) > 0:
            fewer[room] += min(seats, left)
            left -= min(seats, left)
    return None if left or len(fewer) >= len(plan.seating[exam]) else dict(sorted(fewer.items()))


def exam_times(instance: Instance, plan: Plan, exam: int, student: str | None = None) -> Times:
    """Its start and its end, as far as they are known. An exam with no length ends with its session."""
    session = instance.sessions[plan.periods[exam] - 1] if instance.sessions else None
    if session is None or session.start is None:
        return None, None
    start = datetime.datetime.combine(session.date, session.start)
    if minutes := instance.minutes.get(exam):
        extra = instance.extra_time.get(exam, {}).get(student or "")
        return start, start + datetime.timedelta(minutes=extra.added_to(minutes) if extra else minutes)
    return start, datetime.datetime.combine(session.date, session.end) if session.end else None
