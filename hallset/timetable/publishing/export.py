"""A timetable as tables."""

from hallset.timetable.instance import Instance, Plan, exams_by_period, exams_by_room
from hallset.timetable.publishing.spreadsheets import Rows
from hallset.timetable.rules import check
from hallset.timetable.rules.candidates import exam_times, seats_by_student


def _when(instance: Instance, period: int) -> dict[str, str | int]:
    cells: dict[str, str | int] = {"period": period}
    if instance.period_names:
        cells["period_name"] = instance.period_names.get(period, "")
    if instance.sessions:
        session = instance.sessions[period - 1]
        cells |= {"date": session.date.isoformat(), "start": session.when()}
    return cells


def exam_rows(instance: Instance, plan: Plan) -> Rows:
    """A row for each exam, or for each exam and room."""
    rows: Rows = [["exam", *_when(instance, 1), *["room", "seats"] * bool(instance.rooms)]]
    for exam, name in enumerate(instance.exams):
        row = [name, *_when(instance, plan.periods[exam]).values()]
        if instance.rooms:
            rows += [[*row, instance.rooms[room].name, seats] for room, seats in plan.seating[exam].items()]
        else:
            rows.append(row)
    return rows


def workbook_sheets(instance: Instance, plan: Plan, *, with_students: bool) -> dict[str, Rows]:
    sheets = {"timetable": exam_rows(instance, plan), "by period": _period_rows(instance, plan)}
    if instance.rooms:
        sheets["by room"] = _room_rows(instance, plan)
    if with_students:
        sheets["by student"] = _student_rows(instance, plan)
    return sheets


def _period_rows(instance: Instance, plan: Plan) -> Rows:
    loads = check.loads(instance, plan.periods)
    rows: Rows = [["period", "name", "students", "exams"]]
    for period, exams in exams_by_period(instance, plan.periods).items():
        rows.append([period, instance.period_label(period), loads[period], ", ".join(instance.exams[e] for e in exams)])
    return rows


def _room_rows(instance: Instance, plan: Plan) -> Rows:
    rows: Rows = [["room", *_when(instance, 1), "students", "capacity", "exams"]]
    for (period, number), exams in sorted(exams_by_room(plan).items(), key=lambda slot: slot[0][1]):
        room, load = instance.rooms[number], sum(plan.seating[exam][number] for exam in exams)
        names = ", ".join(instance.exams[exam] for exam in exams)
        rows.append([room.name, *_when(instance, period).values(), load, room.seats, names])
    return rows


def _student_rows(instance: Instance, plan: Plan) -> Rows:
    ends = [exam_times(instance, plan, exam)[1] for exam in range(len(instance.exams))]
    about: list[dict[str, str | int]] = [{"exam": name} for name in instance.exams]
    for cells, name, period, end in zip(about, instance.exams, plan.periods, ends, strict=True):
        cells |= {"title": instance.exam_names.get(name, "")} if instance.exam_names else {}
        cells |= _when(instance, period)
        cells |= {"end": f"{end:%H:%M}" if end else ""} if any(ends) else {}
    named = bool(instance.student_names)
    rows: Rows = [["student", *["name"] * named, *about[0], *["room"] * bool(instance.rooms)]]
    for student, seats in seats_by_student(instance, plan).items():
        who = [student, *[instance.student_names.get(student, "")] * named]
        for exam, room in seats:
            rows.append([*who, *about[exam].values(), *([] if room is None else [instance.rooms[room].name])])
    return rows


def as_solution(plan: Plan) -> str:
    """The form of ITC 2007, which counts from 0."""
    return "".join(f"{period - 1}, {min(rooms)}\n" for period, rooms in zip(plan.periods, plan.seating, strict=True))
