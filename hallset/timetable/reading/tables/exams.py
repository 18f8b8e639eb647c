"""The table of exams: their lengths, rooms, times and sizes. And how long a session lets one be."""

import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from hallset.timetable.instance import MINUTES_A_DAY, Instance, Session
from hallset.timetable.reading.dates import DateError, counts_hours, parse_minutes, parse_time
from hallset.timetable.reading.formats.cells import loosely, quoted, whole_number
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.kinds import EXAMS
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import PeriodError, Periods
from hallset.timetable.reading.tables.availability import OPEN, window_of
from hallset.timetable.reading.tables.lookup import Lookup, exam_lookup, room_lookup
from hallset.timetable.reading.tables.rooms import MAX_SEATS
from hallset.timetable.reading.tables.table import Table, column_option, read_table
from hallset.timetable.wording import counted, listed

SHORTEST_MINUTES = 10  # a bare number below this is more likely hours


def with_exam_table(instance: Instance, path: Path, periods: Periods, reading: Reading) -> Instance:
    """Several rows for one exam add up its rooms, and must agree on the rest."""
    table, lookup = read_table(path, EXAMS, reading), room_lookup(instance.rooms)
    _leave_out_unusable(table, instance, reading)
    minutes: dict[int, int] = {}
    sizes: dict[int, int] = {}
    rooms: dict[int, frozenset[int]] = {}
    windows = dict(instance.windows)
    for row, exam, cells in _rows(table, instance, reading):
        name = instance.exams[exam]
        if "minutes" in cells and minutes.setdefault(exam, length := _minutes(table, row, cells["minutes"])) != length:
            raise table.sheet.error(row, f"{quoted(name)} already has a length of {minutes[exam]} minutes")
        if (size := table.count(row, cells, "size", MAX_SEATS)) is not None and sizes.setdefault(exam, size) != size:
            raise table.sheet.error(row, f"{quoted(name)} already has a size of {sizes[exam]}")
        if "room" in cells and (named := _rooms(table, row, cells["room"], lookup, reading)):
            rooms[exam] = rooms.get(exam, frozenset()) | named
        if (window := _window(table, row, name, cells, periods)) is not None:
            windows[exam] = window & windows.get(exam, window)
            if not windows[exam]:
                raise table.sheet.error(
                    row, f"another row, or the availability, allows {quoted(name)} only other times"
                )
    if "minutes" in table.columns and (missing := [n for e, n in enumerate(instance.exams) if e not in minutes]):
        names = listed(list(map(quoted, missing)))
        reading.warn(f"{table.sheet.place}: it has no length for {names}, which may therefore take any session")
    _warn_of_sizes(table, instance, sizes, reading)
    span = f", from {min(minutes.values())} to {max(minutes.values())} minutes" if minutes else ""
    timed = sum(window != instance.windows.get(exam) for exam, window in windows.items())
    more = [
        f"the {what} of {count:,}"
        for what, count in (("rooms", len(rooms)), ("times", timed), ("sizes", len(sizes)))
        if count
    ]
    reading.tell(table.account("; ".join([f"the lengths of {counted(len(minutes), 'exam')}{span}", *more])))
    return replace(
        instance,
        sizes=tuple(max(size, sizes.get(exam, 0)) for exam, size in enumerate(instance.sizes)),
        windows=dict(sorted(windows.items())),
        minutes=dict(sorted(minutes.items())),
        period_minutes=session_minutes(instance.sessions, reading) if "minutes" in table.columns else {},
        exam_rooms=rooms,
    )


def _leave_out_unusable(table: Table, instance: Instance, reading: Reading) -> None:
    if any(heading(title).role is Role.STUDENT and not heading(title).plural for title in table.spare):
        table.leave_out("room", "as its rows are students'")
    if heading(table.columns.get("size", "")).role is Role.STUDENT:
        if any(cells["size"] and whole_number(cells["size"]) is None for _, cells in table.rows):
            table.leave_out("size", "which holds no counts")
    lacking = {} if instance.sessions or instance.period_names else {"date": "--sessions", "start": "--sessions"}
    for field, option in (lacking if instance.rooms else lacking | {"room": "--rooms"}).items():
        if any([cells.pop(field, "") for _, cells in table.rows]):
            reading.warn(
                f"{table.sheet.place}: column {quoted(table.columns[field])} is not read, as it needs {option}"
            )


def _warn_of_sizes(table: Table, instance: Instance, sizes: dict[int, int], reading: Reading) -> None:
    enrolled = instance.sizes
    odd = [f"{instance.exams[e]} ({size}, not {enrolled[e]})" for e, size in sizes.items() if size != enrolled[e]]
    if odd:
        reading.warn(f"{table.sheet.place}: size and enrolments differ for {listed(odd, 20)}. The larger counts")


def _rows(table: Table, instance: Instance, reading: Reading) -> Iterator[tuple[int, int, dict[str, str]]]:
    """The filled cells of each row. The table may be a catalogue, with exams that nobody sits."""
    exams = exam_lookup(instance)
    unknown: dict[str, int] = {}
    unlisted = dict(enumerate(instance.exams))
    for row, cells in table.rows:
        if (exam := exams.get(name := table.required(row, cells, "exam"))) is None:
            unknown.setdefault(name, row)
        else:
            unlisted.pop(exam, None)
            yield row, exam, {field: cell for field, cell in cells.items() if cell.casefold() not in OPEN}
    spellings = set(map(loosely, unlisted.values()))
    for name, row in unknown.items():
        if loosely(name) in spellings or len(unlisted) == len(instance.exams):
            exams.find(table.sheet, row, name, reading)
    if unknown:
        table.left_out.append(
            f"{counted(len(unknown), 'exam')} that nobody sits: {listed(list(map(quoted, unknown)), 50)}"
        )


def _rooms(table: Table, row: int, cell: str, lookup: Lookup, reading: Reading) -> frozenset[int]:
    names = [cell] if lookup.get(cell) is not None else filter(None, re.split(r" ?[;,+&/|] ?| and | or ", cell))
    found = (lookup.find(table.sheet, row, name, reading) for name in names)
    return frozenset(room for room in found if room is not None)


def _window(table: Table, row: int, name: str, cells: dict[str, str], periods: Periods) -> frozenset[int] | None:
    fields: dict[str, str] = {field: cells[field] for field in ("date", "start") if field in cells}
    try:
        if whole_number(fields.get("date", "")) in range(1000):
            raise PeriodError(f"{quoted(fields['date'])} is not a date")
        if "start" in fields and (when := parse_time(fields["start"])) and when.start and not when.dates:
            fields["start"] = f"{when.start:%H:%M}"
        window = window_of(name, fields, periods)
    except (PeriodError, DateError) as error:
        options = " ".join(column_option(EXAMS.name, field, "") for field in fields)
        raise table.sheet.error(row, f"{error}. If the row does not fix the exam's time, give {options}") from None
    return None if window is None else frozenset(window)


def _minutes(table: Table, row: int, cell: str) -> int:
    title = table.columns["minutes"]
    length = parse_minutes(str(whole_number(cell) or cell), hours=counts_hours(title))
    if length is None or not 0 < length < MINUTES_A_DAY:
        raise table.sheet.error(row, f"{quoted(cell)} is not a length, such as 90 or 1:30, of less than a day")
    if length < SHORTEST_MINUTES and "min" not in (title + cell).casefold():
        raise table.sheet.error(row, f'is {quoted(cell)} minutes or hours? Head the column "minutes" or "hours"')
    if re.fullmatch(r"\d[.,](15|30|45)", cell):
        raise table.sheet.error(row, f"is {quoted(cell)} a decimal, or hours and minutes? Write it as 90 or 1:30")
    return length


def session_minutes(sessions: Sequence[Session], reading: Reading) -> dict[int, int]:
    """A session with no end lasts until the next one on its day. The last of a day then has no limit."""
    minutes = {}
    for period, (session, following) in enumerate(zip(sessions, [*sessions[1:], None], strict=False), 1):
        end = session.end or (following.start if following and following.date == session.date else None)
        if session.start and end:
            minutes[period] = _in_minutes(end) - _in_minutes(session.start)
    if not sessions:
        reading.warn("with no --sessions, the periods have no lengths, so any exam fits any of them")
    elif endless := sum(session.end is None for session in sessions):
        reading.warn(
            f"{counted(endless, 'session')} with no end time: an exam there may last until the day's next session "
            "starts, or for any time if there is none"
        )
    return minutes


def _in_minutes(time: datetime.time) -> int:
    return 60 * time.hour + time.minute
