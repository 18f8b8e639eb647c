"""The sheet "by student": who was told what, and what was edited there.

It repeats the sheet "timetable", and either may have been edited. "by period" and "by room" show what was written.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from hallset.timetable.instance import GONE, Instance, Place, Plan
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.reading.formats.cells import quoted, whole_number
from hallset.timetable.reading.kinds import WHEN
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.lookup import exam_lookup, room_lookup
from hallset.timetable.reading.tables.table import Table
from hallset.timetable.rules.seats import candidates, exam_times, seated
from hallset.timetable.wording import listed, sitting_words

Cells = dict[str, str]
Rows = dict[str, Cells]  # of one exam, by student

_DETAILS = ("extra time", "name", "title")


class ByStudent:
    def __init__(self, instance: Instance, stored: Stored, tables: Mapping[str, Table], reading: Reading) -> None:
        self._instance, self._stored, self._reading = instance, stored, reading
        self._table, self._exams, self._rooms = tables["by student"], exam_lookup(instance), room_lookup(instance.rooms)
        self._listed: defaultdict[int | None, list[Cells]] = defaultdict(list)  # on the sheet "timetable"
        for _, cells in tables["timetable"].rows:
            self._listed[self._exams.get(cells["exam"])].append(cells)
        by_period, by_room = (
            [cells for _, cells in tables[t].rows] if t in tables else [] for t in ("by period", "by room")
        )
        self._written_periods = {cells["period"]: cells for cells in by_period}
        self._written_rooms: defaultdict[str, dict[str, Cells]] = defaultdict(dict)
        for cells in by_room:
            self._written_rooms[cells["period"]][cells["room"]] = cells
        self._rows: list[Rows] = [{} for _ in instance.exams]
        self._overruled: defaultdict[str, list[str]] = defaultdict(list)
        self._loads: Counter[tuple[str, str]] = Counter()  # by period as written, and room

    def merge(self) -> None:
        self._collect()
        stored, seating = self._stored, list(self._stored.plan.seating)
        usual = seated(self._instance, stored.plan).places
        listed_loads: Counter[tuple[str, str]] = Counter()
        for exam, rows in enumerate(self._rows):
            for cells in self._listed[exam] if rows else ():
                listed_loads[self._period_of(rows), cells.get("room", "")] += whole_number(cells.get("seats", "")) or 0
        places: list[dict[str, Place]] = [{} for _ in seating]
        for exam, rows in enumerate(self._rows):
            if rows and stored.plan.periods[exam]:
                stays = self._check_times(exam, rows)
                self._check_details(exam, rows)
                if seating and "room" in self._table.columns:
                    places[exam] = self._places(exam, rows, with_seats=stays)
                    seating[exam] = self._seating(exam, rows, places[exam], usual[exam], listed_loads)
        for field, names in self._overruled.items():
            self._warn(names, f"the other tables give another {field}, and theirs counts")
        stored.has_seats = "seat" in self._table.columns
        stored.plan = Plan(stored.plan.periods, seating or (), places if "room" in self._table.columns else ())
        self._free_taken_seats(places, usual)

    def _warn(self, names: list[str], cause: str) -> None:
        if names:
            self._reading.warn(f"{self._table.sheet.place}: {cause}: {listed(names, 20)}")

    def _collect(self) -> None:
        instance, stored = self._instance, self._stored
        for row, cells in self._table.rows:
            student, name = (self._table.required(row, cells, field) for field in ("student", "exam"))
            self._loads[cells.get("period", ""), cells.get("room", "")] += 1
            if (exam := self._exams.get(name)) is None or exam not in instance.students.get(student, ()):
                time = " ".join(filter(None, [cells.get("date"), cells.get("start")])) or cells.get("period name")
                stored.withdrawn.append(
                    (student, name, sitting_words(time or f"period {cells.get('period')}", cells.get("room", "")))
                )
            elif self._rows[exam].setdefault(student, cells) != cells:
                self._refuse([student], exam, "has two rows that differ")
        missing = [
            (e, s) for e, students in enumerate(candidates(instance)) for s in students if s not in self._rows[e]
        ]
        stored.newcomers = set(missing)
        self._warn(
            [f"{s} in {name}" for s, name, _ in stored.withdrawn], "rows are left out, as the enrolments lack them"
        )
        self._warn(
            [f"{s} in {instance.exams[e]}" for e, s in missing], "enrolments have no row here, and count all the same"
        )

    def _refuse(self, students: Iterable[str], exam: int, cause: str) -> None:
        if names := list(students):
            self._stored.refusals.append(
                f'sheet "by student", {listed(names)} in {self._instance.exams[exam]}: {cause}'
            )

    def _period_of(self, rows: Rows) -> str:
        return Counter(cells.get("period", "") for cells in rows.values()).most_common(1)[0][0]

    def _holds(self, written: Cells | None, exam: int) -> bool:
        return written is not None and f", {self._instance.exams[exam]}, " in f", {written['exams']}, "

    def _check_times(self, exam: int, rows: Rows) -> bool:
        """Whether the exam is still when its rows say. If not, the other sheet was edited, or else these rows."""
        fields = [field for field in WHEN if field in self._table.columns and field in self._listed[exam][0]]
        times = defaultdict(list)
        for student, cells in rows.items():
            times[tuple(cells[field] for field in fields)].append(student)
        stays = times.pop(tuple(self._listed[exam][0][field] for field in fields), None) is not None
        for time, students in times.items():
            cells = dict(zip(fields, time, strict=True))
            written = self._written_periods.get(cells.get("period", ""), {"exams": "", "name": ""})
            said = (
                [cells["period name"]] if cells.get("period name") else [cells.get("date", ""), cells.get("start", "")]
            )
            as_written = self._holds(written, exam) and all(part in written["name"] for part in said)
            if not (as_written or not self._written_periods and not stays and len(times) == 1):
                self._refuse(students, exam, 'an exam has one time for all. Change it on the sheet "timetable"')
        return stays

    def _check_details(self, exam: int, rows: Rows) -> None:
        """These come from the other tables, so an edit here cannot last."""
        instance, name = self._instance, self._instance.exams[exam]
        extra = instance.extra_time.get(exam, {})
        ends = Counter(cells.get("end") for cells in rows.values() if not cells.get("extra time"))
        _, end = (
            exam_times(instance, self._stored.plan, exam)
            if 0 < self._stored.plan.periods[exam] <= instance.periods
            else (None, None)
        )
        usual = max(ends, key=lambda one: (one == f"{end:%H:%M}" if end else False, ends[one]), default=None)
        late = (
            s
            for s, cells in rows.items()
            if cells.get("end") != usual and not cells.get("extra time") and s not in extra
        )
        self._refuse(late, exam, "the end was changed. Give extra time in the table of --students")
        for student, cells in rows.items():
            details = str(extra.get(student, "")), instance.student_names.get(student), instance.exam_names.get(name)
            for field, detail in zip(_DETAILS, details, strict=True):
                if field in cells and cells[field] != (detail or ""):
                    self._overruled[field].append(f"{student} in {name}")

    def _places(self, exam: int, rows: Rows, *, with_seats: bool) -> dict[str, Place]:
        listed_rooms = {cells.get("room") for cells in self._listed[exam]}
        written = self._written_rooms[self._period_of(rows)]
        places = {}
        for student, cells in rows.items():
            room, seat = self._rooms.get(cells["room"]), whole_number(cells.get("seat") or "0")
            if room is None and cells["room"] not in listed_rooms and not self._holds(written.get(cells["room"]), exam):
                self._refuse([student], exam, self._rooms.why_not(cells["room"]))
            elif seat is None or seat < 0:
                self._refuse([student], exam, f"{quoted(cells['seat'])} is not a seat's number")
            else:
                places[student] = Place(GONE if room is None else room, seat * with_seats)
        return places

    def _seating(
        self,
        exam: int,
        rows: Rows,
        places: dict[str, Place],
        usual: Mapping[str, Place],
        listed_loads: Counter[tuple[str, str]],
    ) -> Mapping[int, int]:
        """The seats in each room, from whichever sheet was edited."""
        stored, seating, period = self._stored, Counter(self._stored.plan.seating[exam]), self._period_of(rows)
        counts = Counter(place.room for place in places.values())
        if not (surplus := counts - seating) or len(seating) == 1 and counts.keys() == seating.keys():
            return stored.plan.seating[exam]
        written = {
            room: whole_number(cells["students"]) or 0
            for room, cells in self._written_rooms[period].items()
            if self._holds(cells, exam)
        }
        names = {cells["room"] for student, cells in rows.items() if student in places}
        listed_names = {cells.get("room") for cells in self._listed[exam]}
        if names <= written.keys() and all(self._loads[period, room] <= written[room] for room in names):
            if listed_names != written.keys() or any(listed_loads[period, room] != written[room] for room in written):
                return stored.plan.seating[exam]  # only the other sheet was edited
        moved = [s for s, place in places.items() if place.room in surplus and usual.get(s, place).room != place.room]
        moved = moved or [student for student, place in places.items() if place.room in surplus]
        if (
            listed_names != written.keys()
            or names <= written.keys()
            and any(listed_loads[period, room] != written[room] for room in written)
        ):
            self._refuse(moved, exam, 'the sheet "timetable" was given other rooms or seats. Make the two agree')
            return stored.plan.seating[exam]
        stored.edits += [(exam, student) for student in moved]
        stored.reasons.setdefault(exam, "students were moved by hand")
        for room, seats in (seating - counts).items():  # those of students with no row, and those that its size adds
            counts[room] += max(0, min(seats, self._instance.sizes[exam] - counts.total()))
        return dict(sorted((+counts).items()))

    def _free_taken_seats(self, places: list[dict[str, Place]], usual: Iterable[Mapping[str, Place]]) -> None:
        """Of two students in one seat, it stays with the one who was not moved there."""
        instance, periods, edits = self._instance, self._stored.plan.periods, set(self._stored.edits)
        claims = [
            (((exam, student) in edits, place != default.get(student)), exam, student)
            for exam, (own, default) in enumerate(zip(places, usual, strict=True))
            for student, place in own.items()
            if place.seat and place.room != GONE and periods[exam] != GONE
        ]
        taken, lost = set(), []
        for _, exam, student in sorted(claims, key=lambda claim: claim[0]):
            place = places[exam][student]
            if (periods[exam], place) in taken or place.seat > instance.rooms[place.room].seats:
                lost.append(f"{student} in {instance.exams[exam]} (seat {place.seat})")
                places[exam][student] = place._replace(seat=-place.seat)
            taken.add((periods[exam], place))
        self._warn(lost, "these seats are taken or do not exist, so others are given")
