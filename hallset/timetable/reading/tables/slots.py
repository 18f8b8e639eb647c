"""Where the dates and times are in a sheet of sessions: a row for each, or dates one way and slots the other."""

import datetime
import re
from dataclasses import dataclass, replace
from itertools import zip_longest

from hallset.timetable.reading import words
from hallset.timetable.reading.dates import (
    DateError,
    When,
    counts_hours,
    day_part,
    parse_minutes,
    parse_time,
    parse_when,
    weekdays_named,
)
from hallset.timetable.reading.formats.cells import HEADER_WITHIN_ROWS, Named, Row, Sheet, Unreadable, at, quoted
from hallset.timetable.reading.furniture import is_furniture
from hallset.timetable.reading.kinds import COLUMNS, best_columns, closeness
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.table import column_option

Days = list[tuple[int, Row, When, str]]  # each row's number and cells, and its date, also as written

_TIME_LIST = re.compile(r"(?i)^\d\d?(:\d\d| ?[ap]m)[^,;/]* ?[,;/] ?\d\d?(:\d\d| ?[ap]m)")
_CLOSED = re.compile(r"(?i).*\b(closed|holiday|no exams?|no sessions?|free|off|weekend|cancel+ed|unavailable)\b.*")
_NAME_TIMES = "give --column sessions.start=HEADING --column sessions.end=HEADING"
NAME_COLUMNS = f"Head the columns date,start,end, or {_NAME_TIMES}; or date,slot 1,slot 2 if each time is a session"


@dataclass(frozen=True)
class Slot:
    row: int
    day: When
    written: str  # the date
    start: datetime.time | None
    end: datetime.time | None = None
    name: str = ""
    minutes: int | None = None
    number: str = ""  # the period's, in the file


class SessionTable:
    def __init__(self, sheet: Sheet, start: int, column: int) -> None:
        """Dates run down `column` from `sheet.rows[start]`."""
        self.sheet, self.column = sheet, column
        above = sheet.rows[start - 1] if start else ()
        is_header = sum(map(bool, above)) > 1 or bool(best_columns(above, "date")) or not at(above, column)
        self.header: Row = above if is_header else ()
        self.rows = list(zip(sheet.numbers[start:], sheet.rows[start:], strict=True))
        self.used = {column}
        self.unread: set[str] = set()  # fields that the user leaves out
        self.fields = {"date": column}  # where each row is one session
        self.skipped = sheet.numbers[: start - bool(self.header)]

    def when(self, number: int, cell: str, *, is_time: bool = False) -> When | None:
        try:
            if isinstance(cell, Unreadable):
                raise self.sheet.error(number, f"a cell {cell}")
            return parse_time(cell) if is_time else parse_when(cell)
        except DateError as error:
            raise self.sheet.error(number, f"{quoted(cell)} {error}") from None

    def find(self, column: str) -> int | None:
        found = (index for index in best_columns(self.header, column) if index != self.column)
        return None if column in self.unread else next(found, None)


def _is_date(cell: str) -> bool:
    try:
        return bool(re.search(r"\d", cell) and (when := parse_when(cell)) and when.dates)
    except DateError as error:
        return "time" not in str(error)


def find_table(sheet: Sheet) -> SessionTable | None:
    top = [row[:60] for row in sheet.rows[: 2 * HEADER_WITHIN_ROWS]]
    dated = [[column for column, cell in enumerate(row) if _is_date(cell)] for row in top]
    if not any(dated):
        return None
    across = max(range(len(top)), key=lambda index: len(dated[index]))
    down = max(range(60), key=lambda column: sum(column in columns for columns in dated))
    if len(dated[across]) > 1 and not any(dated[across + 1 :]) and across + 1 < len(top):
        turned: list[Row] = list(zip_longest(*sheet.rows[across:], fillvalue=""))
        turned = [row for row in turned if any(row)]
        flipped = replace(sheet, rows=turned, numbers=[sheet.numbers[across]] * len(turned))
        return SessionTable(flipped, next(index for index, row in enumerate(turned) if _is_date(row[0])), 0)
    for index, row in enumerate(top[:-1]):
        if any(isinstance(cell, Named) for cell in row):
            return SessionTable(sheet, index + 1, next(iter(best_columns(row, "date")), down))
    # A title may hold a date too, so a row of known headings wins.
    for index, row in enumerate(top[:-1]):
        headed = best_columns(row, "date")
        if not dated[index] and headed and headed[0] in dated[index + 1]:
            return SessionTable(sheet, index + 1, headed[0])
        if not dated[index] and best_columns(row, "start") and down in dated[index + 1]:
            return SessionTable(sheet, index + 1, down)
    return SessionTable(sheet, next(index for index, columns in enumerate(dated) if down in columns), down)


def check_date_column(table: SessionTable) -> None:
    """Where several columns hold different dates, only a heading can say which are the sessions'."""
    title = at(table.header, table.column)
    if isinstance(title, Named):
        return
    own = sum(_is_date(at(row, table.column)) for _, row in table.rows[:200])
    for column in range(min(60, max(len(row) for _, row in table.rows))):
        others = [_is_date(at(row, column)) for _, row in table.rows[:200]]
        rival = at(table.header, column)
        if column == table.column or 2 * sum(others) <= own or isinstance(rival, Named):
            continue
        if closeness(title, "date") and not closeness(rival, "date") or _agree(table, column):
            continue
        titles = [at(table.header, index) for index in sorted([column, table.column])]
        choices = " or ".join(column_option("sessions", "date", title) for title in titles)
        cause = f"columns {min(column, table.column) + 1} and {max(column, table.column) + 1} both hold dates"
        advice = f"Give {choices}" if all(titles) else 'Head the one to read "date"'
        raise table.sheet.error(table.rows[0][0], f"{cause}. {advice}")


def _agree(table: SessionTable, column: int) -> bool:
    pairs = (
        [table.when(n, at(row, c)) for c in (table.column, column)]
        for n, row in table.rows[:200]
        if _is_date(at(row, column))
    )
    return all(not (one and other) or {*one.dates.values()} & {*other.dates.values()} for one, other in pairs)


def dated_rows(table: SessionTable) -> Days:
    """The rows, each with its date, which may be written once for several."""
    days: Days = []
    for number, row in table.rows:
        cell = at(row, table.column)
        day = table.when(number, cell)
        has_time = any(re.search(r"\d[:.h]\d\d|\d ?[ap]m", other, re.IGNORECASE) for other in row)
        if day and day.dates:
            if day.yearless:
                raise table.sheet.error(number, f"{quoted(cell)} has no year. Write dates as in 2027-06-01")
            days.append((number, row, day, cell))
        elif row == table.header or is_furniture(row):
            table.skipped.append(number)
        elif (not cell or cell in words.DITTO) and days and (has_time or any(day_part(c) is not None for c in row)):
            days.append((number, row, replace(days[-1][2], start=None, end=None, day_part=""), days[-1][3]))
        elif has_time or sum(map(bool, row)) > 1 or len(re.findall(r"\d+", cell)) > 1:
            raise table.sheet.error(number, f"{quoted(cell)} is not a date. Write dates as in 2027-06-01")
        else:
            table.skipped.append(number)
    return days


def find_slots(table: SessionTable, days: Days, reading: Reading) -> tuple[list[Slot], str]:
    width = max(len(table.header), *(len(row) for _, row, _, _ in days))
    others = [column for column in range(width) if column != table.column]
    minutes = table.find("minutes")
    if any(isinstance(title, Named) and title.field == "start" for title in table.header):
        return _one_each(
            table, days, table.find("start"), table.find("end"), minutes, reading
        ), "a row for each session"
    timed = [c for c in others if c != minutes and any(_has_time(at(row, c)) for _, row, _, _ in days[:200])]
    starts = [c for c in others if _says(at(table.header, c), "start") and not _says(at(table.header, c), "end")]
    ends = [column for column in others if _says(at(table.header, column), "end") and "end" not in table.unread]
    ends = [column for column in ends if isinstance(table.header[column], Named)] or ends
    marked = [c for c in others if c not in timed and _names_slot(at(table.header, c))]
    dates_repeat = len({written for *_, written in days}) < len(days)
    if len(starts) > 1 and len(starts) == len(ends):
        return _across(table, days, list(zip(starts, ends, strict=True))), "dates down and slots across"
    if len(timed) < 2 and (lists := [c for c in others if any(_TIME_LIST.search(at(row, c)) for _, row, _, _ in days)]):
        split: Days = [
            (n, (*row[: lists[0]], time, *row[lists[0] + 1 :]), day, written)
            for n, row, day, written in days
            for time in re.split(" ?[,;/] ?", at(row, lists[0]))
        ]
        return _one_each(table, split, lists[0], None, minutes, reading), "a list of times for each date"
    slotted = [column for column in timed if _is_slot_heading(at(table.header, column))]
    ranges = any((when := table.when(n, at(row, c))) and when.end for n, row, _, _ in days[:200] for c in timed)
    if marked and not starts or len(timed) > 1 and (len(slotted) == len(timed) or ranges and not dates_repeat):
        return _across(table, days, [(c, None) for c in sorted(timed + marked)]), "dates down and slots across"
    if len(starts) > 1 and not ends and set(starts) <= set(timed):
        return _across(table, days, [(column, None) for column in starts]), "dates down and slots across"
    start = table.find("start") if table.find("start") not in ends else None
    if any(day.start for _, _, day, _ in days):
        start, ends = None, ends or timed[:1]
    elif start is None and timed:
        if len(timed) > 2 and not dates_repeat:
            reading.warn(f"{table.sheet.place}: each time in a row counts as a session. If not, {_NAME_TIMES}")
            return _across(table, days, [(column, None) for column in timed]), "dates down and slots across"
        if len(timed) > 2 or len(timed) == 2 and not dates_repeat and not ends:
            raise table.sheet.error(days[0][0], f"its times could be a start and an end, or sessions. {NAME_COLUMNS}")
        start, ends = timed[0], ends or timed[1:]
    if not table.header and start is not None and not ends:
        lengths = [at(row, start + 1) for _, row, _, _ in days]
        if all(cell.isdigit() and 15 <= int(cell) <= 600 for cell in lengths):
            minutes = start + 1
    return _one_each(table, days, start, ends[0] if ends else None, minutes, reading), "a row for each session"


def _has_time(cell: str) -> bool:
    try:
        return bool((when := parse_when(cell)) and when.start)
    except DateError:
        return True


def _says(title: str, column: str) -> bool:
    keys = set() if isinstance(title, Named) else {words.folded(title), *words.tokens(title)}
    return bool(keys & COLUMNS[column] - {"time", "hora", "heure", "ora"} or best_columns([title], column))


def _names_slot(title: str) -> bool:
    return bool(title) and (_has_time(title) or day_part(title) is not None and "/" not in title)


def _is_slot_heading(title: str) -> bool:
    parts = words.tokens(title)
    return _names_slot(title) or any(part.isdigit() or part in COLUMNS["period"] for part in parts)


def _times(table: SessionTable, number: int, cell: str) -> When:
    when = table.when(number, cell, is_time=True)
    if when is None or when.start is None:
        raise table.sheet.error(number, f"{quoted(cell)} is not a time. Write times as in 9:00 or 14:30")
    return when


def _is_closed(cell: str) -> bool:
    return not cell or cell.casefold() in words.NO or bool(_CLOSED.fullmatch(cell))


def _across(table: SessionTable, days: Days, columns: list[tuple[int, int | None]]) -> list[Slot]:
    slots: list[Slot] = []
    for column, end in columns:
        table.used |= {column, column if end is None else end}
    blank = not any(at(row, column) for _, row, _, _ in days for column, _ in columns)
    for number, row, day, written in days:
        before = len(slots)
        for column, end in columns:
            cell, title = at(row, column), at(table.header, column)
            if _is_closed(cell) and not blank:
                continue
            if (blank or cell.casefold() in words.YES) and _names_slot(title):
                if _has_time(title):
                    when = _times(table, number, title)
                    slots.append(Slot(number, day, written, when.start, when.end))
                else:
                    slots.append(Slot(number, day, written, None, name=title))
                continue
            when = _times(table, number, cell)
            finish = when.end if end is None or not at(row, end) else _times(table, number, at(row, end)).start
            slots.append(Slot(number, day, written, when.start, finish, title if day_part(title) is not None else ""))
        if len(slots) == before:
            table.skipped.append(number)
    return slots


def _one_each(
    table: SessionTable,
    days: Days,
    start: int | None,
    end: int | None,
    minutes: int | None,
    reading: Reading,
) -> list[Slot]:
    def cell(row: Row, column: int | None) -> str:
        return "" if column is None else at(row, column)

    period = table.find("period")
    width = max(len(row) for _, row, _, _ in days)
    parts = (
        c for c in range(width) if c != table.column and all(day_part(at(row, c)) is not None for _, row, _, _ in days)
    )
    name = next((column for column in parts if not _has_time(at(days[0][1], column))), None)
    if start is not None and start == name:
        start = None
    if name is None and start is None:
        name = period
    table.used |= {column for column in (start, end, minutes, period, name) if column is not None}
    table.fields |= {field: c for field, c in (("start", start), ("end", end), ("minutes", minutes)) if c is not None}
    slots: list[Slot] = []
    for number, row, day, written in days:
        if start is not None and _is_closed(cell(row, start)):
            if cell(row, end) and not _is_closed(cell(row, end)):
                raise table.sheet.error(number, "the session has an end, but no start")
            table.skipped.append(number)
            continue
        if shut := next((other for other in row if _CLOSED.fullmatch(other) or other.casefold() == "no"), None):
            reading.warn(f"{table.sheet.place}, row {number}: it says {quoted(shut)}, but counts as a session")
        when = day if start is None else _times(table, number, cell(row, start))
        finish = _times(table, number, cell(row, end)).start if cell(row, end) else when.end
        length = None
        if minutes is not None and cell(row, minutes):
            length = parse_minutes(cell(row, minutes), hours=counts_hours(at(table.header, minutes)))
            if length is None or not 10 < length < 1440:
                raise table.sheet.error(number, f"{quoted(cell(row, minutes))} is not a length in minutes")
        weekdays = next(filter(None, map(weekdays_named, row)), set())
        if weekdays:
            day = replace(day, dates={order: date for order, date in day.dates.items() if date.weekday() in weekdays})
            if not day.dates:
                raise table.sheet.error(number, f"the day of the week is not that of {quoted(written)}")
        label = cell(row, name) or day.day_part
        slots.append(Slot(number, day, written, when.start, finish, label, length, cell(row, period)))
    return slots
