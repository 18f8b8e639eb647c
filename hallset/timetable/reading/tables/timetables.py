"""A timetable that --out wrote, perhaps edited since."""

from dataclasses import dataclass, field
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.instance import GONE, Instance, Plan
from hallset.timetable.reading.formats.cells import loosely, quoted, unguarded, whole_number
from hallset.timetable.reading.kinds import TIMETABLE
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import NoSession, PeriodError, Periods
from hallset.timetable.reading.tables.exam_lookup import ExamLookup, suggestion
from hallset.timetable.reading.tables.table import read_table
from hallset.timetable.wording import counted, period_words


@dataclass(frozen=True)
class Stored:
    plan: Plan  # period 0 is for an exam with no row; a period or room may be GONE
    doubts: list[str] = field(default_factory=list)  # what in it does not match the other files


def read_timetable(path: Path, instance: Instance, reading: Reading, *, by_date: bool) -> Stored:
    """Where a row's period and date disagree, `by_date` says which counts. Numbers shift when a session is added."""
    return _Reader(path, instance, reading, by_date).read()


class _Reader:
    def __init__(self, path: Path, instance: Instance, reading: Reading, by_date: bool) -> None:
        self._table = read_table(path, TIMETABLE, reading)
        self._instance, self._reading, self._by_date = instance, reading, by_date
        self._periods = Periods(None, instance.period_names, instance.sessions, reading.date_order)
        self._rooms = {room.name: number for number, room in enumerate(instance.rooms)}
        self._doubts: list[str] = []

    def read(self) -> Stored:
        instance, table = self._instance, self._table
        exams = ExamLookup(instance)
        periods = [0] * len(instance.exams)
        seating: list[dict[int, int | None]] = [{} for _ in instance.exams]
        for row, cells in table.rows:
            name = table.required(row, cells, "exam")
            if (exam := exams.get(name)) is None:
                self._doubt(row, exams.why_not(name) if len(self._doubts) < 50 else f"unknown exam {quoted(name)}")
                continue
            try:
                period = self._period(row, cells)
            except PeriodError as error:
                raise table.sheet.error(row, str(error)) from None
            if period and periods[exam] not in (0, period):
                self._doubt(row, f"{name} is also in another period, in an earlier row")
            periods[exam] = periods[exam] or period
            if instance.rooms and cells.get("room"):
                room = self._room(row, cells["room"])
                if room in seating[exam] and room != GONE:
                    self._doubt(row, f"{name} is already in {cells['room']}, in an earlier row")
                seating[exam][room] = self._seats(row, cells.get("seats", ""))
        if not any(periods):
            raise HallsetError(f"{table.sheet.place}: it gives a period to none of the exams in the enrolments")
        if "room" in table.columns and not instance.rooms:
            self._reading.warn(f"{table.sheet.place}: its rooms are not read, as there is no table of --rooms")
        self._reading.tell(table.account(f"a timetable of {counted(sum(map(bool, periods)), 'exam')}"))
        shared_out = [self._share_out(exam, rooms) for exam, rooms in enumerate(seating)] if instance.rooms else []
        return Stored(Plan(periods, shared_out or ()), self._doubts)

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
        said = unguarded(cells.get("periodname", "")) if instance.period_names else ""
        return said, self._periods.named.get(said.casefold(), [])

    def _room(self, row: int, name: str) -> int:
        alike = [number for other, number in self._rooms.items() if loosely(other) == loosely(unguarded(name))]
        room = self._rooms.get(name, self._rooms.get(unguarded(name), alike[0] if len(alike) == 1 else GONE))
        if room == GONE:
            self._doubt(row, f"unknown room {quoted(name)}{suggestion(name, self._rooms)}")
        return room

    def _seats(self, row: int, cell: str) -> int | None:
        seats = whole_number(cell)
        if cell and (seats is None or seats < 0):
            raise self._table.sheet.error(row, f"{quoted(cell)} is not a number of seats")
        return seats

    def _share_out(self, exam: int, rooms: dict[int, int | None]) -> dict[int, int]:
        """Rooms with no number of seats are filled in turn, and the last takes all who are left."""
        instance = self._instance
        if self._by_date and len(rooms) == 1:  # the enrolments may have changed since
            return dict.fromkeys(rooms, instance.sizes[exam])
        seats = {room: count for room, count in rooms.items() if count is not None}
        unsaid = [room for room in rooms if room not in seats]
        for room in unsaid:
            left = max(0, instance.sizes[exam] - sum(seats.values()))
            seats[room] = left if room in (unsaid[-1], GONE) else min(left, instance.rooms[room].seats)
        return dict(sorted(seats.items()))
