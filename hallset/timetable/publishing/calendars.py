"""A timetable as iCalendar files: one of all the exams, and one for each student."""

import datetime
import io
import re
import uuid
import zipfile
from functools import cache

from icalendar import Calendar, Event

from hallset.timetable.instance import Instance, Plan
from hallset.timetable.publishing.report import room_names
from hallset.timetable.rules.candidates import exam_times, seats_by_student

_REVISIONS_FROM = datetime.datetime(2025, 1, 1, tzinfo=datetime.UTC)


def as_ics(instance: Instance, plan: Plan, zone: datetime.tzinfo | None) -> bytes:
    exams = sorted(range(len(instance.exams)), key=plan.periods.__getitem__)
    return _calendar([_event(instance, plan, exam, room_names(instance, plan, exam), zone) for exam in exams])


def as_zip(instance: Instance, plan: Plan, zone: datetime.tzinfo | None) -> bytes:
    @cache
    def event(exam: int, room: int | None) -> bytes:
        return _event(instance, plan, exam, "" if room is None else instance.rooms[room].name, zone)

    stream = io.BytesIO()
    used: set[str] = set()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("exams.ics", as_ics(instance, plan, zone))
        for student, seats in seats_by_student(instance, plan).items():
            archive.writestr(f"students/{_file_name(student, used)}.ics", _calendar([event(*seat) for seat in seats]))
    return stream.getvalue()


def _file_name(student: str, used: set[str]) -> str:
    """Safe on every system, and different from those used even where case does not count."""
    stem = re.sub(r"[^\w .@-]|^[. -]|[. ]$", "_", student[:50])
    stem = "_" * bool(re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?", stem)) + stem
    name, copies = stem, 1
    while name.casefold() in used:
        copies += 1
        name = f"{stem} ({copies})"
    used.add(name.casefold())
    return name


def _event(instance: Instance, plan: Plan, exam: int, place: str, zone: datetime.tzinfo | None) -> bytes:
    session, now = instance.sessions[plan.periods[exam] - 1], datetime.datetime.now(datetime.UTC)
    event = Event()
    # With the same id and a later revision, a new timetable's event replaces the old one in a calendar.
    event.add("uid", str(uuid.uuid5(uuid.NAMESPACE_OID, f"{instance.sessions[0].date:%Y-%m} {instance.exams[exam]}")))
    event.add("sequence", max(0, (now - _REVISIONS_FROM) // datetime.timedelta(minutes=1)))
    event.add("dtstamp", now)
    event.add("summary", f"Exam: {instance.exam_label(exam)}" + (f", {session.name}" if session.name else ""))
    start, end = exam_times(instance, plan, exam)
    if start is None:
        event.add("dtstart", session.date)
    for name, moment in (("dtstart", start), ("dtend", end)):
        if moment:
            event.add(name, moment.replace(tzinfo=zone).astimezone(datetime.UTC) if zone else moment)
    if place:
        event.add("location", place)
    return bytes(event.to_ical())


@cache
def _empty_calendar() -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Hallset//Exam timetable//EN")
    calendar.add("version", "2.0")
    return bytes(calendar.to_ical())


def _calendar(events: list[bytes]) -> bytes:
    """Thousands of students share a few events, so each is encoded once and set into every calendar."""
    opening, end, closing = _empty_calendar().rpartition(b"END:")
    return b"".join([opening, *events, end, closing])
