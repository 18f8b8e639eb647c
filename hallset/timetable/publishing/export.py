"""A timetable as tables."""

from hallset.timetable.instance import Instance, Plan, exams_by_period, exams_by_room
from hallset.timetable.publishing.spreadsheets import Rows
from hallset.timetable.rules import check
from hallset.timetable.rules.seats import exam_times, fewer_rooms, sittings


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
    reasons = {
        exam: reason
        for exam, reason in instance.split_reasons.items()
        if instance.rooms and fewer_rooms(instance, plan, exam)
    }
    rows: Rows = [["exam", *_when(instance, 1), *["room", "seats"] * bool(instance.rooms), *["reason"] * bool(reasons)]]
    for exam, name in enumerate(instance.exams):
        row, why = [name, *_when(instance, plan.periods[exam]).values()], [reasons.get(exam, "")] * bool(reasons)
        if instance.rooms:
            rows += [[*row, instance.rooms[room].name, seats, *why] for room, seats in plan.seating[exam].items()]
        else:
            rows.append(row)
    return rows


def workbook_sheets(instance: Instance, plan: Plan, *, with_students: bool) -> dict[str, Rows]:
    sheets = {"timetable": exam_rows(instance, plan), "by period": _period_rows(instance, plan)}
    if instance.rooms:
        sheets["by room"] = _room_rows(instance, plan)
    if with_students:
        sheets["by student"] = _student_rows(instance, plan)
    if with_students and plan.rota:
        sheets["by invigilator"] = _duty_rows(instance, plan)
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
    named, roomed, extended = bool(instance.student_names), bool(instance.rooms), bool(instance.extra_time)
    rows: Rows = [["student", *["name"] * named, *about[0], *["room", "seat"] * roomed, *["extra time"] * extended]]
    for student, own in sittings(instance, plan):
        who = [student, *[instance.student_names.get(student, "")] * named]
        for exam, place in own:
            cells, extra = about[exam], instance.extra_time.get(exam, {}).get(student)
            if extra and (end := exam_times(instance, plan, exam, student)[1]):
                cells = cells | {"end": f"{end:%H:%M}"}
            where: list[str | int] = [instance.rooms[place.room].name, place.seat] if place else []
            rows.append([*who, *cells.values(), *where, *[str(extra or "")] * extended])
    return rows


def _duty_rows(instance: Instance, plan: Plan) -> Rows:
    """A post that nobody could fill has a row with no name, at the top."""
    order = {person.name: place for place, person in enumerate(instance.invigilators)}
    duties = [
        (order.get(name, -1), period, name, room)
        for (period, room), names in plan.rota.items()
        for name in [*names, *[""] * (instance.rooms[room].invigilators - len(names))]
    ]
    rows: Rows = [["invigilator", *_when(instance, 1), "room"]]
    for _, period, name, room in sorted(duties):
        rows.append([name, *_when(instance, period).values(), instance.rooms[room].name])
    return rows


def as_solution(plan: Plan) -> str:
    """The form of ITC 2007, which counts from 0."""
    return "".join(f"{period - 1}, {min(rooms)}\n" for period, rooms in zip(plan.periods, plan.seating, strict=True))
