"""Dated sessions, in time order."""

import datetime
from itertools import pairwise
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.instance import MAX_PERIODS, Session
from hallset.timetable.reading import words
from hallset.timetable.reading.dates import (
    day_part,
    possible_orders,
)
from hallset.timetable.reading.formats.cells import Sheet, at, quoted
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.kinds import SESSIONS
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.slots import (
    NAME_COLUMNS,
    Slot,
    check_date_column,
    dated_rows,
    find_slots,
    find_table,
)
from hallset.timetable.reading.tables.table import account, candidate_sheets, choose_sheet, sample_row
from hallset.timetable.wording import counted, listed

EARLIEST_START = datetime.time(6)


def read_sessions(path: Path, reading: Reading) -> tuple[Session, ...]:
    tables = {}
    sheets = candidate_sheets(path, SESSIONS, reading)
    for sheet in sheets:
        if table := find_table(sheet):
            tables[sheet.title] = table
    if not tables:
        raise HallsetError(
            f"{path}: no date was found. It needs the columns date,start,end, as in 2027-06-01,9:00,11:00"
        )
    fitting = [sheet for sheet in sheets if sheet.title in tables]
    about_time = [
        s for s in fitting if all(heading(c).role not in (Role.STUDENT, Role.EXAM) for c in tables[s.title].header)
    ]
    timed = [sheet for sheet in about_time if len(tables[sheet.title].rows) > 1]
    named = [sheet for sheet in fitting if words.folded(sheet.title) == SESSIONS.name]
    table = tables[choose_sheet(path, named or timed or about_time or fitting, SESSIONS).title]
    table.unread = {field for field, title in reading.columns.get(SESSIONS.name, {}).items() if not title}
    check_date_column(table)
    days = dated_rows(table)
    if len(days) > 50 * MAX_PERIODS:
        raise HallsetError(f"{table.sheet.place}: the sessions are over the limit of {MAX_PERIODS:,}")
    slots, shape = find_slots(table, days, reading)
    sessions, repeats = _in_order(table.sheet, slots, reading)
    spare = {column for _, row in table.rows for column, cell in enumerate(row) if cell} - table.used
    labels = [
        quoted(at(table.header, column)) if at(table.header, column) else str(column + 1) for column in sorted(spare)
    ]
    left_out = [f"column{'s' * (len(labels) > 1)} {listed(labels)}"] if labels else []
    if table.skipped:
        left_out.append(
            f"row{'s' * (len(table.skipped) > 1)} {listed(list(map(str, sorted(table.skipped))))}, with no session"
        )
    left_out += [counted(repeats, "repeat")] if repeats else []
    span = f"{counted(len(sessions), 'session')} on {counted(len({s.date for s in sessions}), 'day')}"
    row = next(row for number, row in table.rows if number == slots[0].row)
    headings, cells = (
        {field: at(line, column) for field, column in table.fields.items()} for line in (table.header, row)
    )
    content = f"{shape}; {span}, from {sessions[0]} to {sessions[-1]}"
    reading.tell(account(table.sheet.place, content, sample_row(slots[0].row, headings, cells), left_out))
    return sessions


def _date_order(sheet: Sheet, slots: list[Slot], reading: Reading) -> str:
    if reading.date_order:
        order = reading.date_order
    elif len(orders := possible_orders([slot.day for slot in slots])) > 1:
        slot = next(slot for slot in slots if slot.day.date(orders[0]) != slot.day.date(orders[1]))
        choices = [
            f"--date-order {order} for {date.day} {date:%B %Y}" for order in orders if (date := slot.day.date(order))
        ]
        raise sheet.error(slot.row, f"which date is {quoted(slot.written)}? Give {', or '.join(choices)}")
    else:
        order = orders[0] if orders else next((order for slot in slots for order in slot.day.dates if order), "")
    for slot in slots:
        if slot.day.date(order) is None:
            raise sheet.error(slot.row, f"{quoted(slot.written)} is not a date in the order {order}, as the others are")
    return order


def _session(sheet: Sheet, slot: Slot, order: str) -> Session:
    date, start, end = slot.day.date(order), slot.start, slot.end
    assert date is not None
    if start is None:
        return Session(date, name=slot.name)
    if (day_part(slot.name) or 0) > 1 and start.hour < 9:
        start = start.replace(hour=start.hour + 12)
    if start < EARLIEST_START:
        cause = f"a session starts at {start:%H:%M}. If that is in the afternoon, add pm or use the 24-hour clock"
        raise sheet.error(slot.row, cause)
    if end is None and slot.minutes:
        end = (datetime.datetime.combine(date, start) + datetime.timedelta(minutes=slot.minutes)).time()
    elif end is not None and end < min(start, EARLIEST_START):
        end = end.replace(hour=end.hour + 12)  # as in 11:00 to 1:00
    if end is not None and end <= start:
        raise sheet.error(slot.row, f"the session starts at {start:%H:%M}, and ends at {end:%H:%M}")
    return Session(date, start, end)


def _time_order(session: Session) -> tuple[datetime.date, datetime.time, int]:
    place = int(session.name[:9]) if session.name.isdecimal() else day_part(session.name) or 0
    return session.date, session.start or datetime.time.min, place


def _in_order(sheet: Sheet, slots: list[Slot], reading: Reading) -> tuple[tuple[Session, ...], int]:
    """The sessions in time order, and how many were repeats."""
    if not slots:
        raise HallsetError(f"{sheet.place}: it holds no sessions")
    order = _date_order(sheet, slots, reading)
    first: dict[Session, Slot] = {}
    for slot in slots:
        session = _session(sheet, slot, order)
        if first.setdefault(session, slot) is not slot and session.start is None and not session.name:
            raise sheet.error(slot.row, f"{quoted(slot.written)} is there twice, with no time. {NAME_COLUMNS}")
    if len(first) > MAX_PERIODS:
        raise HallsetError(f"{sheet.place}: {len(first):,} sessions is over the limit of {MAX_PERIODS:,}")
    sessions = sorted(first, key=_time_order)
    for one, other in pairwise(sessions):
        if one.date == other.date and (one.start is None) != (other.start is None):
            raise sheet.error(first[one].row, f"the session has no time, and another on {one.date} has")
        if one.date == other.date and other.start and (one.start == other.start or one.end and other.start < one.end):
            cause = f"the session overlaps that of row {first[one].row}, so a student could be given two exams at once"
            raise sheet.error(first[other].row, cause)
        if (other.date - one.date).days > 200:
            reading.warn(f"{sheet.place}, row {first[other].row}: {other} is long after the session before it, {one}")
    numbers = [first[session].number for session in sessions]
    if all(map(str.isdigit, numbers)) and len(set(numbers)) == len(numbers):
        if [number.lstrip("0") for number in numbers] != [str(period + 1) for period in range(len(numbers))]:
            reading.warn(f"{sheet.place}: its own numbers are not used. Periods count from 1, in time order")
    return tuple(sessions), len(slots) - len(sessions)
