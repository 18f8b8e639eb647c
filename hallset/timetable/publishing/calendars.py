"""A timetable as iCalendar files: one of all the exams, and one for each student."""

import datetime
import io
import zipfile
from functools import cache, lru_cache

from icalendar import Calendar, Event

from hallset.timetable.instance import Instance, Place, Plan
from hallset.timetable.publishing.report import room_names
from hallset.timetable.publishing.revisions import WHOLE, Revisions, file_names
from hallset.timetable.rules.seats import Times, exam_times, sittings


class Calendars:
    """Thousands of students share a few lines, so each line is encoded once and set into every calendar."""

    def __init__(self, instance: Instance, plan: Plan, zone: datetime.tzinfo | None, revisions: Revisions) -> None:
        self._instance, self._plan, self._zone, self._revisions = instance, plan, zone, revisions
        self._stamp = _line("dtstamp", datetime.datetime.now(datetime.UTC))
        self._substance = cache(self._encode)

    def as_ics(self) -> bytes:
        instance, plan = self._instance, self._plan
        events = {
            exam: self._substance(exam, exam_times(instance, plan, exam), room_names(instance, plan, exam))
            for exam in sorted(range(len(instance.exams)), key=plan.periods.__getitem__)
        }
        return self._calendar(WHOLE, events, {})

    def as_zip(self) -> bytes:
        instance, plan, stream = self._instance, self._plan, io.BytesIO()
        names = file_names(instance.students)
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(WHOLE, self.as_ics())
            for student, own in sittings(instance, plan):
                events = {
                    exam: self._substance(
                        exam,
                        exam_times(instance, plan, exam, student),
                        instance.rooms[place.room].name if place else "",
                    )
                    for exam, place in own
                }
                notes = {exam: self._note(exam, student, place) for exam, place in own}
                archive.writestr(names[student], self._calendar(names[student], events, notes))
            for name in sorted(self._revisions.calendars() - {WHOLE, *names.values()}):  # of those who have left
                archive.writestr(name, self._calendar(name, {}, {}))
        return stream.getvalue()

    def _note(self, exam: int, student: str, place: Place | None) -> str:
        extra = self._instance.extra_time.get(exam, {}).get(student)
        return " ".join([*([f"Seat {place.seat}."] if place else []), *([f"Extra time: {extra}."] if extra else [])])

    def _encode(self, exam: int, times: Times, place: str) -> bytes:
        """The lines whose change makes a new revision."""
        session = self._instance.sessions[self._plan.periods[exam] - 1]
        lines = [
            _line("summary", f"Exam: {self._instance.exam_label(exam)}" + f", {session.name}" * bool(session.name))
        ]
        if times[0] is None:
            lines.append(_line("dtstart", session.date))
        for name, moment in zip(("dtstart", "dtend"), times, strict=True):
            if moment:
                zoned = moment.replace(tzinfo=self._zone).astimezone(datetime.UTC) if self._zone else moment
                lines.append(_line(name, zoned))
        return b"".join([*lines, _line("location", place) if place else b""])

    def _calendar(self, name: str, events: dict[int, bytes], notes: dict[int, str]) -> bytes:
        """An event that was sent and is no more stays in, cancelled, or the reader's calendar would keep it."""
        revisions, parts = self._revisions, []
        current = {revisions.uid(self._instance.exams[exam]): exam for exam in events}
        for uid, exam in current.items():
            note = _line("description", notes[exam]) if notes.get(exam) else b""
            parts.append((uid, revisions.issue(name, uid, events[exam]), events[exam] + note))
        parts += [(uid, revisions.issue(name, uid, lines), lines) for uid, lines in revisions.cancelled(name, current)]
        opening, end, closing = _empty_calendar().rpartition(b"END:")
        body = (
            b"BEGIN:VEVENT\r\nUID:%s\r\nSEQUENCE:%d\r\n%s%sEND:VEVENT\r\n"
            % (uid.encode(), sequence, self._stamp, lines)
            for uid, sequence, lines in parts
        )
        return b"".join([opening, *body, end, closing])


@lru_cache(maxsize=1 << 16)
def _line(name: str, value: object) -> bytes:
    event = Event()
    event.add(name, value)
    return bytes(event.to_ical()).removeprefix(b"BEGIN:VEVENT\r\n").removesuffix(b"END:VEVENT\r\n")


@cache
def _empty_calendar() -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Hallset//Exam timetable//EN")
    calendar.add("version", "2.0")
    return bytes(calendar.to_ical())
