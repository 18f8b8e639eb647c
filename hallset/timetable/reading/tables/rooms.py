"""The table of rooms."""

import re
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.instance import MAX_PERIODS, Room
from hallset.timetable.reading import words
from hallset.timetable.reading.formats.cells import quoted, whole_number
from hallset.timetable.reading.kinds import ROOMS, closeness
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import NoSession, PeriodError, Periods
from hallset.timetable.reading.tables.table import Table, read_table
from hallset.timetable.wording import counted

MAX_ROOMS = 2_000
MAX_SEATS = 1_000_000
MAX_INVIGILATORS = 2_000

_NEVER = words.NO | {"", "never", "open"}
_ALWAYS = {"always", "all", "closed", "yes", "true"}


def read_rooms(path: Path, periods: Periods, reading: Reading, *, staffed: bool) -> tuple[Room, ...]:
    """Several rows for one room add up its closures."""
    table = read_table(path, ROOMS, reading)
    if not staffed:  # it may then hold anything, such as their names
        table.leave_out("invigilators", "as there is no table of them")
    for heading in table.spare:
        if any(closeness(heading, column) for column in ("date", "period", "allowed", "first", "last")):
            reading.warn(
                f'{table.sheet.place}: column {quoted(heading)} is not read. A column "closed" says when a room is shut'
            )
    rooms: dict[str, Room] = {}
    for row, cells in table.rows:
        name = " ".join(filter(None, [cells.get("building"), table.required(row, cells, "room")]))
        closed = _closed(table, row, name, cells, periods, reading)
        known = rooms.get(name)
        seats = known.seats if known and not cells["seats"] else _seats(table, row, cells)
        if known and known.seats != seats:
            raise table.sheet.error(row, f"{quoted(name)} already has {counted(known.seats, 'seat')}")
        if known and not any(cells.get(column) for column in ("closed", "closed from", "closed to")):
            reading.warn(f"{table.sheet.place}, row {row}: {quoted(name)} is there twice, and counts as one room")
        room = known or Room(name, seats)
        staff = table.count(row, cells, "invigilators", MAX_INVIGILATORS)
        if known and staff not in (None, known.invigilators):
            raise table.sheet.error(row, f"{quoted(name)} already needs {counted(known.invigilators, 'invigilator')}")
        rooms[name] = Room(name, seats, room.closed | closed, room.invigilators if staff is None else staff)
    usable = tuple(room for room in rooms.values() if room.seats)
    if not usable:
        raise HallsetError(f"{table.sheet.place}: it has no room with seats")
    if len(usable) > MAX_ROOMS:
        raise HallsetError(f"{table.sheet.place}: {len(usable):,} rooms is over the limit of {MAX_ROOMS:,}")
    if len(usable) < len(rooms):
        table.left_out.append(f"{counted(len(rooms) - len(usable), 'room')} with no seats")
    content = f"{counted(len(usable), 'room')}, {counted(sum(room.seats for room in usable), 'seat')}"
    shut = sum(bool(room.closed) for room in usable)
    reading.tell(table.account(content + (f"; {counted(shut, 'room')} closed at times" if shut else "")))
    return usable


def _seats(table: Table, row: int, cells: dict[str, str]) -> int:
    cell = table.required(row, cells, "seats")
    digits = re.sub(r"(?i) ?(seats?|desks?|places?)$", "", cell)
    # Seats are whole, so the mark in 1,200 or 1.200 parts thousands. In 40.000 it may not.
    seats = whole_number(re.sub(r"^(\d{1,3})(?: |[,.'](?!000))(\d{3})$", r"\1\2", digits))
    if seats is None or not 0 <= seats <= MAX_SEATS:
        raise table.sheet.error(row, f"{quoted(cell)} is not a number of seats. Write it in digits alone, as in 1200")
    return seats


def _closed(
    table: Table, row: int, name: str, cells: dict[str, str], periods: Periods, reading: Reading
) -> frozenset[int]:
    def excuse(error: NoSession) -> None:
        reading.warn(f"{table.sheet.place}, row {row}: {error}, so closing {quoted(name)} then changes nothing")

    cell, first, last = (
        "" if cells.get(column, "").casefold() in _NEVER else cells[column]
        for column in ("closed", "closed from", "closed to")
    )
    if cell.casefold() in _ALWAYS and not (first or last):
        return frozenset(range(1, (periods.count or MAX_PERIODS) + 1))
    closed: set[int] = set()
    try:
        if cell and cell.casefold() not in _ALWAYS:
            closed = periods.listed(name, cell, excuse)
        if first or last:
            closed.update(periods.between(name, first, last))
    except NoSession as error:
        excuse(error)
    except PeriodError as error:
        raise table.sheet.error(row, str(error)) from None
    return frozenset(closed)
