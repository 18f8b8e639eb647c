"""The sheet "timetable", or a CSV file of it, and the workbook's other sheets."""

import datetime
import re
from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.instance import GONE, Instance, Plan, Rota
from hallset.timetable.reading.earlier.by_student import ByStudent
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.reading.formats.cells import HEADER_WITHIN_ROWS, quoted, unguarded, whole_number
from hallset.timetable.reading.formats.sheets import open_book
from hallset.timetable.reading.kinds import TIMETABLE, WHEN, Kind, layout_of
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import NoSession, PeriodError, Periods
from hallset.timetable.reading.tables.lookup import exam_lookup, room_lookup
from hallset.timetable.reading.tables.table import Table, read_table, table_on
from hallset.timetable.rules.seats import seated
from hallset.timetable.wording import counted, listed, period_words

_OTHER_SHEETS = (
    Kind("by student", (("student", "exam"),), (*WHEN, "end", "room", "seat", "extra time", "title", "name")),
    Kind("by period", (("period", "name", "exams"),)),
    Kind("by room", (("period", "room", "students", "exams"),)),
    Kind("by invigilator", (("invigilator", "room"),), WHEN),
    Kind("calendar", (("exam", "student", "series", "sequence", "digest"),)),
)


def read_timetable(path: Path, instance: Instance, reading: Reading, *, by_date: bool) -> Stored:
    """Where a row's period and date disagree, `by_date` says which counts. Numbers shift when a session is added."""
    reader = _Reader(path, instance, reading, by_date)
    stored, tables = reader.read(), {"timetable": reader.table}
    sheets = {sheet.title.casefold(): sheet for sheet in open_book(path, reading) if sheet.rows and not sheet.delimiter}
    for kind in _OTHER_SHEETS if reader.table.sheet.title.casefold() == TIMETABLE.name else ():
        if kind.name in sheets and any(layout_of(row, kind) for row in sheets[kind.name].rows[:HEADER_WITHIN_ROWS]):
            tables[kind.name] = table_on(sheets[kind.name], kind, reading, any_length="exams")
        elif kind.name in sheets:
            reading.warn(f"{sheets[kind.name].place} is not read, as it lacks the columns {','.join(kind.layouts[0])}")
    if "by student" in tables:
        ByStudent(instance, stored, tables, reading).merge()
        reading.tell(tables["by student"].account(counted(len(tables["by student"].rows), "sitting")))
    elif by_date:
        split = [(exam, sum(rooms.values())) for exam, rooms in enumerate(stored.plan.seating) if len(rooms) > 1]
        if changed := listed([instance.exams[exam] for exam, seats in split if seats != instance.sizes[exam]]):
            reading.warn(f'{path}: with no sheet "by student", it does not show who had which room for {changed}')
    if not stored.plan.places:
        stored.plan = seated(instance, stored.plan)
    if "by invigilator" in tables and instance.invigilators:
        stored.plan = replace(stored.plan, rota=reader.rota(tables["by invigilator"]))
    stored.calendar = [cells for _, cells in tables["calendar"].rows] if "calendar" in tables else []
    stored.first_day = reader.first_day(stored.plan, tables.get("by period"))
    return stored


class _Reader:
    def __init__(self, path: Path, instance: Instance, reading: Reading, by_date: bool) -> None:
        self.table = read_table(path, TIMETABLE, reading)
        self._instance, self._reading, self._by_date = instance, reading, by_date
        self._periods = Periods(None, instance.period_names, instance.sessions, reading.date_order)
        self._exams, self._rooms = exam_lookup(instance), room_lookup(instance.rooms)
        self._doubts: list[str] = []

    def read(self) -> Stored:
        instance, table = self._instance, self.table
        periods = [0] * len(instance.exams)
        seating: list[dict[int, int | None]] = [{} for _ in instance.exams]
        stored = Stored(Plan(periods))
        for row, cells in table.rows:
            name = table.required(row, cells, "exam")
            if (exam := self._exams.get(name)) is None:
                self._doubt(row, self._exams.why_not(name))
                continue
            period = self._period_on(table, row, cells)
            if period and periods[exam] not in (0, period):
                self._doubt(row, f"{name} is also in another period, in an earlier row")
            periods[exam] = periods[exam] or period
            if period == GONE:
                stored.gone_times[exam] = self._dated(cells)[0] or f"period {cells['period']}"
            if cells.get("reason"):
                stored.reasons[exam] = unguarded(cells["reason"])
            if instance.rooms and cells.get("room"):
                if (room := self._rooms.get(cells["room"])) is None:
                    self._doubt(row, self._rooms.why_not(cells["room"]))
                    room, gone = GONE, [stored.gone_rooms.get(exam), unguarded(cells["room"])]
                    stored.gone_rooms[exam] = " or ".join(filter(None, gone))
                elif room in seating[exam]:
                    self._doubt(row, f"{name} is already in {cells['room']}, in an earlier row")
                seats = self._seats(row, cells.get("seats", ""))
                seating[exam][room] = seats and seats + (seating[exam].get(GONE) or 0) * (room == GONE)
        if not any(periods):
            raise HallsetError(f"{table.sheet.place}: it gives a period to none of the exams in the enrolments")
        if "room" in table.columns and not instance.rooms:
            self._reading.warn(f"{table.sheet.place}: its rooms are not read, as there is no table of --rooms")
        self._reading.tell(table.account(f"a timetable of {counted(sum(map(bool, periods)), 'exam')}"))
        shared_out = [self._share_out(exam, rooms) for exam, rooms in enumerate(seating)] if instance.rooms else []
        stored.plan, stored.doubts = Plan(periods, shared_out or ()), list(self._doubts)
        return stored

    def rota(self, table: Table) -> Rota:
        rota = defaultdict(list)
        for row, cells in table.rows:
            room = self._rooms.get(cells["room"])
            if cells["invigilator"]:
                rota[self._period_on(table, row, cells), GONE if room is None else room].append(cells["invigilator"])
        return dict(rota)

    def first_day(self, plan: Plan, by_period: Table | None) -> datetime.date | None:
        """As the sheet "by period" has it, or else by counting back from a row's own number for its period."""
        label = by_period.rows[0][1]["name"] if by_period and by_period.rows else ""
        with suppress(ValueError):
            if written := re.match(r"\w{3} (\d{4}-\d\d-\d\d)", label):
                return datetime.date.fromisoformat(written[1])
        firsts = [
            (number, plan.periods[exam] - number)
            for _, cells in self.table.rows
            if (exam := self._exams.get(cells["exam"])) is not None and plan.periods[exam] > 0
            if (number := whole_number(cells.get("period", "")))
        ]
        sessions = self._instance.sessions
        return sessions[max(0, min(firsts)[1])].date if sessions and firsts else None

    def _period_on(self, table: Table, row: int, cells: dict[str, str]) -> int:
        try:
            return self._period(row, cells)
        except PeriodError as error:
            raise table.sheet.error(row, str(error)) from None

    def _doubt(self, row: int, cause: str) -> None:
        self._doubts.append(f"row {row}: {cause}")

    def _period(self, row: int, cells: dict[str, str]) -> int:
        instance = self._instance
        numbered = self._periods.find(cells["period"]) if cells.get("period") else []
        said, dated = self._dated(cells)
        if said and not dated and (self._by_date or not numbered):
            self._doubt(row, f"there is no period at {quoted(said)}")
            return GONE
        found = [period for period in numbered if period in dated] or (dated or numbered if self._by_date else numbered)
        found = found or dated
        if len(found) > 1:
            raise PeriodError(f"{quoted(cells.get('period') or said)} could be any of {len(found)} periods")
        if found and found[0] > instance.periods and not instance.open_ended:
            self._doubt(row, f"there is no period {found[0]}: they run from 1 to {instance.periods}")
            return GONE
        if said and numbered and set(numbered).isdisjoint(dated):
            taken = period_words(instance, found)
            self._doubt(row, f"period {cells['period']} is not {quoted(said)}. The row is read as {taken}")
        return found[0] if found else 0

    def _dated(self, cells: dict[str, str]) -> tuple[str, list[int]]:
        """What the row says of its time other than by number, and the periods that this may be."""
        instance = self._instance
        if instance.sessions and cells.get("date"):
            start = unguarded(cells.get("start", ""))
            said = f"{cells['date']} {start}".strip()
            try:
                named = [p for p in self._periods.find(cells["date"]) if instance.sessions[p - 1].when() == start]
                return said, named or self._periods.find(said)
            except NoSession:
                return said, []
        said = unguarded(cells.get("period name", "")) if instance.period_names else ""
        return said, self._periods.named.get(said.casefold(), [])

    def _seats(self, row: int, cell: str) -> int | None:
        seats = whole_number(cell)
        if cell and (seats is None or seats < 0):
            raise self.table.sheet.error(row, f"{quoted(cell)} is not a number of seats")
        return seats

    def _share_out(self, exam: int, rooms: dict[int, int | None]) -> dict[int, int]:
        """Rooms with no number of seats are filled in turn, and the last takes all who are left."""
        instance = self._instance
        if self._by_date and len(rooms) == 1:  # the enrolments may have changed since
            return dict.fromkeys(rooms, instance.sizes[exam])
        seats = {room: count for room, count in rooms.items() if count is not None}
        unsaid = [room for room in rooms if room not in seats]
        seats |= {room: instance.reserved.get(exam, {}).get(room, 0) for room in unsaid}
        for room in unsaid:
            left = seats[room] + max(0, instance.sizes[exam] - sum(seats.values()))
            seats[room] = left if room in (unsaid[-1], GONE) else min(left, instance.rooms[room].seats)
        return dict(sorted(seats.items()))
