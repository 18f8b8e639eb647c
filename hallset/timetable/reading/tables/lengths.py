"""How long exams are, and how long a session lets one be."""

import datetime
import re
from collections.abc import Sequence
from pathlib import Path

from hallset.timetable.instance import MINUTES_A_DAY, Enrolments, Session
from hallset.timetable.reading import words
from hallset.timetable.reading.dates import counts_hours, parse_minutes
from hallset.timetable.reading.formats.cells import loosely, quoted, whole_number
from hallset.timetable.reading.kinds import EXAMS
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.exam_lookup import ExamLookup
from hallset.timetable.reading.tables.table import Table, read_table
from hallset.timetable.wording import counted, listed

SHORTEST_MINUTES = 10  # a bare number below this is more likely hours


def read_lengths(path: Path, enrolments: Enrolments, reading: Reading) -> dict[int, int]:
    """The table may be a catalogue, with exams that nobody sits."""
    table = read_table(path, EXAMS, reading)
    exams = ExamLookup(enrolments)
    minutes: dict[int, int] = {}
    unknown: dict[str, int] = {}
    for row, cells in table.rows:
        name = table.required(row, cells, "exam")
        if (exam := exams.get(name)) is None:
            unknown.setdefault(name, row)
        elif cells["minutes"] and cells["minutes"].casefold() not in words.NOTHING:
            length = _minutes(table, row, cells["minutes"])
            if minutes.setdefault(exam, length) != length:
                raise table.sheet.error(row, f"{quoted(name)} already has a length of {minutes[exam]} minutes")
    missing = [name for exam, name in enumerate(enrolments.exams) if exam not in minutes]
    spellings = set(map(loosely, missing))
    for name, row in unknown.items():
        if loosely(name) in spellings or not minutes:
            raise table.sheet.error(row, exams.why_not(name))
    if unknown:
        table.left_out.append(f"{counted(len(unknown), 'exam')} that nobody sits: {listed(list(map(quoted, unknown)))}")
    if missing:
        names = listed(list(map(quoted, missing)))
        reading.warn(f"{table.sheet.place}: it has no length for {names}, which may therefore take any session")
    span = f", from {min(minutes.values())} to {max(minutes.values())} minutes" if minutes else ""
    reading.tell(table.account(f"the lengths of {counted(len(minutes), 'exam')}{span}"))
    return dict(sorted(minutes.items()))


def _minutes(table: Table, row: int, cell: str) -> int:
    heading = table.columns["minutes"]
    length = parse_minutes(str(whole_number(cell) or cell), hours=counts_hours(heading))
    if length is None or not 0 < length < MINUTES_A_DAY:
        raise table.sheet.error(row, f"{quoted(cell)} is not a length, such as 90 or 1:30, of less than a day")
    if length < SHORTEST_MINUTES and "min" not in (heading + cell).casefold():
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
