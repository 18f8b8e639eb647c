"""The sheet "by student": who was told what, and what was edited there.

It repeats the sheet "timetable", and either may have been edited. "by period" and "by room" show what was written.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from hallset.timetable.instance import GONE, Instance, Place, Plan
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.reading.earlier.written import Cells, Written
from hallset.timetable.reading.formats.cells import quoted, whole_number
from hallset.timetable.reading.kinds import WHEN
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.lookup import exam_lookup, room_lookup
from hallset.timetable.reading.tables.table import Table
from hallset.timetable.rules.seats import candidates, exam_times, seated, share_out
from hallset.timetable.wording import listed, sitting_words

Rows = dict[str, Cells]  # of one exam, by student

_DETAILS = ("end", "extra time", "name", "title")


class ByStudent:
    def __init__(self, instance: Instance, stored: Stored, tables: Mapping[str, Table], reading: Reading) -> None:
        self._instance, self._stored, self._reading = instance, stored, reading
        self._table, self._exams, self._rooms = tables["by student"], exam_lookup(instance), room_lookup(instance.rooms)
        self._listed: defaultdict[int | None, list[Cells]] = defaultdict(list)  # on the sheet "timetable"
        for _, cells in tables["timetable"].rows:
            self._listed[self._exams.get(cells["exam"])].append(cells)
        self._written = Written(tables)
        self._rows: list[Rows] = [{} for _ in instance.exams]
        self._overruled: defaultdict[str, list[str]] = defaultdict(list)
        self._loads: Counter[tuple[str, str]] = Counter()  # by period as written, and room
        self._listed_loads: Counter[tuple[str, str]] = Counter()  # likewise, on the sheet "timetable"

    def merge(self) -> None:
        self._collect()
        stored, seating = self._stored, list(self._stored.plan.seating)
        usual = seated(self._instance, stored.plan).places
        for exam, rows in enumerate(self._rows):
            for cells in self._listed[exam] if rows else ():
                self._listed_loads[_period_of(rows), cells.get("room", "")] += whole_number(cells.get("seats", "")) or 0
        places: list[dict[str, Place]] = [{} for _ in seating]
        for exam, rows in enumerate(self._rows):
            if rows and stored.plan.periods[exam]:
                stays = self._check_times(exam, rows)
                self._check_details(exam, rows, stays=stays)
                if seating and "room" in self._table.columns:
                    places[exam] = self._places(exam, rows, with_seats=stays)
                    seating[exam] = self._seating(exam, rows, places[exam], usual[exam])
                    places[exam] = self._fitted(exam, rows, places[exam], seating[exam])
                if not stays:
                    stored.overtaken |= {(exam, student): _told(cells) for student, cells in rows.items()}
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
                stored.withdrawn.append((student, name, _told(cells)))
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

    def _check_times(self, exam: int, rows: Rows) -> bool:
        """Whether the exam is still when its rows say. If not, the other sheet was edited, or else these rows."""
        fields = [field for field in WHEN if field in self._table.columns and field in self._listed[exam][0]]
        times = defaultdict(list)
        for student, cells in rows.items():
            times[tuple(cells[field] for field in fields)].append(student)
        stays = times.pop(tuple(self._listed[exam][0][field] for field in fields), None) is not None
        for time, students in times.items():
            cells = dict(zip(fields, time, strict=True))
            is_odd_one_out = stays and cells.get("period") == self._listed[exam][0].get("period")
            as_written = self._written.has_time(self._instance.exams[exam], cells) and not is_odd_one_out
            if not (as_written if self._written.periods else not stays and len(times) == 1):
                self._refuse(students, exam, 'an exam has one time for all. Change it on the sheet "timetable"')
        return stays

    def _check_details(self, exam: int, rows: Rows, *, stays: bool) -> None:
        """These come from the other tables, so an edit here cannot last."""
        instance, plan, name = self._instance, self._stored.plan, self._instance.exams[exam]
        extra, is_timed = instance.extra_time.get(exam, {}), stays and 0 < plan.periods[exam] <= len(instance.sessions)
        ends = {student: exam_times(instance, plan, exam, student)[1] for student in ["", *extra] if is_timed}
        due = {student: f"{end:%H:%M}" for student, end in ends.items() if end}
        plain = {s: cells.get("end") for s, cells in rows.items() if not cells.get("extra time") and s not in extra}
        counts = Counter(plain.values())
        usual = max(counts, key=lambda end: (end == due.get(""), counts[end]), default=None)
        late = [student for student, end in plain.items() if end != usual]
        self._refuse(late, exam, "the end was changed. Give extra time in the table of --students")
        for student, cells in rows.items():
            end = due.get(student, due.get("")) if due and student not in late else cells.get("end")
            details = (
                end,
                str(extra.get(student, "")),
                instance.student_names.get(student),
                instance.exam_names.get(name),
            )
            for field, detail in zip(_DETAILS, details, strict=True):
                if field in cells and cells[field] != (detail or ""):
                    self._overruled[field].append(f"{student} in {name}")

    def _places(self, exam: int, rows: Rows, *, with_seats: bool) -> dict[str, Place]:
        listed_rooms = (cells.get("room") for cells in self._listed[exam])
        had = {*listed_rooms, *self._written.loads(self._instance.exams[exam], _period_of(rows))}
        places = {}
        for student, cells in rows.items():
            room, seat = self._rooms.get(cells["room"]), whole_number(cells.get("seat") or "0")
            if room is None and cells["room"] not in had:
                self._refuse([student], exam, self._rooms.why_not(cells["room"]))
            elif seat is None or seat < 0:
                self._refuse([student], exam, f"{quoted(cells['seat'])} is not a seat's number")
            else:
                places[student] = Place(GONE if room is None else room, seat * with_seats)
        return places

    def _seating(
        self, exam: int, rows: Rows, places: dict[str, Place], usual: Mapping[str, Place]
    ) -> Mapping[int, int]:
        """The seats in each room, from whichever sheet was edited."""
        stored, seating, period = self._stored, Counter(self._stored.plan.seating[exam]), _period_of(rows)
        counts = Counter(place.room for place in places.values())
        if not (surplus := counts - seating) or len(seating) == 1 and counts.keys() == seating.keys():
            return stored.plan.seating[exam]
        written = self._written.loads(self._instance.exams[exam], period)
        rooms = {rows[student]["room"] for student in places}
        # A room's load may differ for another exam's sake, so loads count only where the rooms alone do not tell.
        same_rooms = rooms <= written.keys()
        edited_here = not same_rooms or any(self._loads[period, room] > written[room] for room in rooms)
        edited_there = {cells.get("room") for cells in self._listed[exam]} != written.keys() or (
            same_rooms and any(self._listed_loads[period, room] != load for room, load in written.items())
        )
        arrivals = [student for student, place in places.items() if place.room in surplus]
        moved = [s for s in arrivals if usual.get(s, places[s]).room != places[s].room] or arrivals
        if edited_there:
            self._refuse(
                moved * edited_here, exam, 'the sheet "timetable" has other rooms or seats. Make the two agree'
            )
            return stored.plan.seating[exam]
        stored.edits += [(exam, student) for student in moved]
        stored.reasons.setdefault(exam, "students were moved by hand")
        for room, seats in (seating - counts).items():  # those of students with no row, and those that its size adds
            counts[room] += max(0, min(seats, self._instance.sizes[exam] - counts.total()))
        return dict(sorted((+counts).items()))

    def _fitted(self, exam: int, rows: Rows, places: dict[str, Place], seating: Mapping[int, int]) -> dict[str, Place]:
        """Where the other sheet was given other rooms, as many as can keep their places."""
        rooms = share_out(list(places), seating, {}, places)
        moved = {student: Place(room, 0) for student, room in rooms.items() if room != places[student].room}
        self._stored.overtaken |= {(exam, student): _told(rows[student]) for student in moved}
        return places | moved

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


def _period_of(rows: Rows) -> str:
    return Counter(cells.get("period", "") for cells in rows.values()).most_common(1)[0][0]


def _told(cells: Cells) -> str:
    time = " ".join(filter(None, [cells.get("date"), cells.get("start")])) or cells.get("period name")
    return sitting_words(time or f"period {cells.get('period')}", cells.get("room", ""))
