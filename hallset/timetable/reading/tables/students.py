"""Students' arrangements: extra time and a room, from their own table or from columns of the enrolments."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.instance import MINUTES_A_DAY, ExtraTime, Instance
from hallset.timetable.reading import words
from hallset.timetable.reading.dates import counts_hours, parse_minutes
from hallset.timetable.reading.enrolments.grid import Found
from hallset.timetable.reading.formats.cells import Named, loosely, quoted, whole_number
from hallset.timetable.reading.headings import is_plain
from hallset.timetable.reading.kinds import ENROLMENTS, STUDENTS, best_columns
from hallset.timetable.reading.options import Reading, Request
from hallset.timetable.reading.tables.lookup import Lookup, exam_lookup, room_lookup
from hallset.timetable.reading.tables.table import column_option, read_table
from hallset.timetable.wording import counted, listed

MAX_PERCENT = 500
FEWEST_MINUTES = 5  # a bare number below this is more likely a factor, or hours

_NONE = words.NO | {"", "0%", "0 %"}


def find_requests(parts: list[Found], reading: Reading) -> None:
    given = reading.columns.get(ENROLMENTS.name, {})
    for field in ENROLMENTS.optional:
        holders = [(part, c) for part in parts for c in best_columns(part.grid.header, field) if c not in part.used]
        if given.get(field) and not any(isinstance(part.grid.header[c], Named) for part, c in holders):
            raise HallsetError(f"--column gives {quoted(given[field])}, but no spare column of the enrolments has that")
        for part, column in holders if given.get(field) != "" else ():
            reading.requests.extend(_requests_in(part, column, field))


def _requests_in(part: Found, column: int, field: str) -> list[Request]:
    """A cell is for the exam of its row. Where the row has none or heads a block, for the student's on that sheet."""
    grid, (student, exam), title = part.grid, part.keys, part.grid.title(column)
    cells = grid.cells(column)
    filled = [index for index, cell in enumerate(cells) if cell.casefold() not in _NONE]
    if field == "room" and not isinstance(title, Named) and (not student or len(filled) > 0.8 * len(cells)):
        if student:  # more likely where the course is taught
            option = column_option(ENROLMENTS.name, field, title)
            part.notes.append(f"if {quoted(title)} is a room that students need for exams, give {option}")
        return []
    if filled and (not student or all(cells[index].casefold() in words.YES for index in filled)):
        grid.warnings.append(f"column {quoted(title)} does not say who needs what. Give that with --students")
        return []
    grid.check_readable([column])
    part.used = {*part.used, column}
    part.notes.append(f"{field} from {quoted(title)}")
    if not filled:
        return []
    students, written = grid.written_down(*student), [*grid.cells(*student), "end"]
    exams, sat = grid.written_down(*exam) if exam else [], defaultdict(list)
    for name, one in zip(part.students, part.exams, strict=True):
        sat[name].append(one)
    return [
        Request(grid.sheet, grid.numbers[index], students[index], one, field, title, cells[index])
        for index in filled
        for one in sat[students[index]]
        if not exam or one == exams[index] or written[index] and not written[index + 1]
    ]


def _table_requests(path: Path, instance: Instance, exams: Lookup, reading: Reading) -> Iterator[Request]:
    """The table may list students who have no exam."""
    table, ids = read_table(path, STUDENTS, reading), list(instance.students)
    students, spellings = (
        Lookup("student", ids, instance.student_names),
        {*map(loosely, ids), *map(loosely, instance.student_names.values())},
    )
    if not is_plain(table.columns.get("exam", "exam"), "exam"):
        if all(exams.get(cells["exam"]) is None for _, cells in table.rows):
            table.leave_out("exam", "which names none")
    absent, found = [], set()
    for row, cells in table.rows:
        asked = [field for field in ENROLMENTS.optional if cells.get(field, "").casefold() not in _NONE]
        if not asked and not cells.get("exam"):
            continue
        if (student := students.get(name := table.required(row, cells, "student"))) is None:
            if loosely(name) in spellings:
                students.find(table.sheet, row, name, reading)
            absent.append(f"{quoted(name)} (row {row})")
            continue
        found.add(student)
        for field in ENROLMENTS.optional:
            if cells.get(field):
                yield Request(
                    table.sheet, row, ids[student], cells.get("exam", ""), field, table.columns[field], cells[field]
                )
    if absent:
        advice = "" if found else f". If the ids are in another column, give {column_option(STUDENTS.name, 'student')}"
        reading.warn(f"{table.sheet.place}: the enrolments do not have {listed(absent, 50)}{advice}")
    reading.tell(table.account(f"arrangements for {counted(len(found), 'student')}"))


def with_arrangements(instance: Instance, path: Path | None, reading: Reading) -> Instance:
    """In one table, a row for one exam overrides the student's row for all. Other requests must agree."""
    exams, rooms = exam_lookup(instance), room_lookup(instance.rooms)
    requests = [*reading.requests, *(_table_requests(path, instance, exams, reading) if path else ())]
    extra_time: defaultdict[int, dict[str, ExtraTime]] = defaultdict(dict)
    needed_rooms: defaultdict[int, dict[str, int]] = defaultdict(dict)
    granted: dict[tuple[str, int, str], tuple[Request, ExtraTime | int | None]] = {}
    for request in sorted(requests, key=lambda request: not request.exam):
        sheet, student, value = request.sheet, request.student, _value(request, instance, rooms, reading)
        exam = exams.find(sheet, request.row, request.exam, reading) if request.exam else None
        if exam is not None and exam not in instance.students[student]:
            reading.warn(f"{sheet.place}, row {request.row}: {quoted(student)} does not sit {quoted(request.exam)}")
        for one in instance.students[student] & {exam} if request.exam else instance.students[student]:
            first, had = granted.setdefault((student, one, request.field), (request, value))
            if had != value and not (first.sheet is sheet and first.exam and not request.exam) and value is not None:
                cause = f"{quoted(student)} already has {request.field} {quoted(first.cell)}"
                raise sheet.error(request.row, f"{cause}, from {first.sheet.place}, row {first.row}")
    for (student, exam, _), (_, value) in granted.items():
        if isinstance(value, ExtraTime):
            extra_time[exam][student] = value
        elif value is not None:
            needed_rooms[exam][student] = value
    instance = replace(instance, extra_time=dict(extra_time), needed_rooms=dict(needed_rooms))
    _warn_of_gaps(instance, requests, reading)
    return instance


def _warn_of_gaps(instance: Instance, requests: list[Request], reading: Reading) -> None:
    if not instance.rooms and (asked := [r for r in requests if r.field == "room" and r.cell.casefold() not in _NONE]):
        reading.warn(f"{asked[0].sheet.place}: column {quoted(asked[0].heading)} is not read, as it needs --rooms")
    if unknown := [instance.exams[exam] for exam in sorted(instance.extra_time) if exam not in instance.minutes]:
        reading.warn(f"extra time cannot be allowed for in {listed(unknown)}, as --exams gives no length")
    for field, granted in (("extra time", instance.extra_time), ("room", instance.needed_rooms)):
        asking = {r.student: r.sheet for r in reading.requests if r.field == field and granted}
        if partial := [s for s in asking if any(s not in granted.get(exam, ()) for exam in instance.students[s])]:
            reading.warn(f"{asking[partial[0]].place}: only some of the exams of {listed(partial)} have the {field}")


def _value(request: Request, instance: Instance, rooms: Lookup, reading: Reading) -> ExtraTime | int | None:
    if request.cell.casefold() in _NONE:
        return None
    if request.field == "extra time":
        return _extra_time(request)
    return rooms.find(request.sheet, request.row, request.cell, reading) if instance.rooms else None


def _extra_time(request: Request) -> ExtraTime:
    text = str(whole_number(request.cell) or request.cell).casefold().replace(",", ".").replace("％", "%")
    text, title = re.sub(r"^'?\+ ?| extra( time)?$", "", text), request.heading.casefold()
    found = re.fullmatch(r"(\d{1,4}(?:\.\d{1,9})?) ?(%|per ?cent|min\w* ?(?:/|per|an) ?h\w*)?", text)
    number, unit = (Fraction(found[1]), found[2]) if found else (Fraction(0), None)
    if found and not unit and number <= 1 and request.sheet.hides_percent:
        number, unit = 100 * number, "%"
    elif found and not unit and number >= FEWEST_MINUTES and re.search("%|percent", title):
        unit = "%"
    if unit and 0 < (percent := number * 100 / 60 if "min" in unit else number) <= MAX_PERCENT:
        return ExtraTime(percent=percent)
    minutes = None if unit else parse_minutes(text, hours=counts_hours(title))
    if minutes is None or not 0 < minutes < MINUTES_A_DAY or found and minutes < FEWEST_MINUTES:
        raise request.sheet.error(request.row, f"{quoted(request.cell)} is no clear extra time. Write 25%, or 30 min")
    return ExtraTime(minutes=minutes)
