"""Where each student sits each exam, and from when until when."""

import datetime
from itertools import chain, repeat

from hallset.timetable.instance import Instance, Plan

Seat = tuple[int, int | None]  # an exam, and the room if there are rooms


def seats_by_student(instance: Instance, plan: Plan) -> dict[str, list[Seat]]:
    """Each one's exams in time order. The rooms of a split exam are filled in the order of the students."""
    queues = [chain.from_iterable(map(repeat, rooms, rooms.values())) for rooms in plan.seating]
    return {
        student: [
            (exam, next(queues[exam]) if queues else None) for exam in sorted(exams, key=plan.periods.__getitem__)
        ]
        for student, exams in instance.students.items()
    }


def exam_times(instance: Instance, plan: Plan, exam: int) -> tuple[datetime.datetime | None, datetime.datetime | None]:
    """Its start and its end, as far as they are known. An exam with no length ends with its session."""
    session = instance.sessions[plan.periods[exam] - 1] if instance.sessions else None
    if session is None or session.start is None:
        return None, None
    start = datetime.datetime.combine(session.date, session.start)
    if exam in instance.minutes:
        return start, start + datetime.timedelta(minutes=instance.minutes[exam])
    return start, datetime.datetime.combine(session.date, session.end) if session.end else None
