"""The tables other than enrolments, and the headings of their columns."""

from collections.abc import Mapping
from dataclasses import dataclass

from hallset.timetable.reading.formats.cells import Named, Row
from hallset.timetable.reading.headings import Form, Role, heading, is_plain
from hallset.timetable.reading.words import folded, vocabulary

_PERIOD = vocabulary(
    "period periods session sessions slot slots timeslot sitting pin pinned fixed période créneau séance periodo "
    "sesión sessão turno sessione termin sitzung sesi oturum الفترة 场次 時限"
)
_START = vocabulary(
    "start starts begin begins beginning from time start_time début heure heure_début inicio hora hora_inicio desde "
    "inizio ora beginn anfang von uhrzeit zeit van aanvang başlangıç saat mulai jam начало время البداية الوقت من 开始 "
    "开始时间 时间 開始 時間 시작"
)
_END = vocabulary(
    "end ends finish finishes stop to until till fin heure_fin hora_fin hasta fim término fine ende bis einde eind tot "
    "bitiş selesai конец окончание النهاية إلى 结束 结束时间 終了 종료"
)
COLUMNS: Mapping[str, frozenset[str]] = {
    "period": _PERIOD,
    "name": vocabulary("name label title description period_name session_name nom nombre nome naam bezeichnung"),
    "period name": vocabulary("period_name"),
    "first": vocabulary("first earliest from not_before start available_from premier desde von ab"),
    "last": vocabulary("last latest to until till not_after end by deadline available_to available_until hasta bis"),
    "date": vocabulary(
        "date dates day days datum tag fecha día data dia jour giorno tarih tanggal ngày дата التاريخ 日期 日付 날짜"
    ),
    "start": _START,
    "end": _END,
    "minutes": vocabulary("minutes mins min duration length hours durée duración duração durata dauer duur المدة 时长"),
    "allowed": vocabulary("available availability possible type"),
    "room": vocabulary(
        "room rooms venue hall location classroom separate_room special_room room_needed salle aula sala raum"
    ),
    "seats": vocabulary(
        "seats capacity size places desks seating seating_capacity room_capacity room_size number_of_seats no_of_seats "
        "capacité capacidad capacidade capienza kapazität plätze"
    ),
    "building": vocabulary("building bâtiment edificio gebäude"),
    "closed": vocabulary("closed closed_on closed_in when_closed closures unavailable not_available fermé cerrado"),
    "closed from": vocabulary("closed_from unavailable_from"),
    "closed to": vocabulary("closed_to closed_until unavailable_to unavailable_until"),
    "rule": vocabulary("rule constraint relation"),
    "other": vocabulary("other other_exam exam_2 second second_exam related related_exam"),
    "size": vocabulary("size students candidates entries headcount number_of_students no_of_students effectif"),
    "extra time": vocabulary(
        "extra_time extra_minutes additional_time extended_time added_time time_extension extra_time_percent "
        "tiers_temps temps_supplémentaire tiempo_extra tempo_extra zeitzuschlag zeitverlängerung extra_tijd"
    ),
    "invigilator": vocabulary("invigilator proctor supervisor staff teacher name surveillant aufsicht vigilante"),
    "invigilators": vocabulary("invigilators invigilators_needed proctors supervisors staff_needed surveillants"),
    "available": vocabulary("available availability available_on can_do free"),
    "unavailable": vocabulary("unavailable not_available unavailability away absent busy cannot_do"),
    "duties": vocabulary("duties max_duties most_duties maximum_duties max maximum limit max_sessions duty_limit"),
}
_ANY_COLUMN = frozenset().union(*COLUMNS.values())
_BESIDE = vocabulary("exam period session slot date day time id name code number no minutes mins min hours h")


@dataclass(frozen=True)
class Kind:
    name: str  # a sheet of this name is the one to read
    layouts: tuple[tuple[str, ...], ...]  # the table has all the columns of one of these; the sooner, the better
    optional: tuple[str, ...] = ()

    @property
    def fields(self) -> list[str]:
        return list(dict.fromkeys([*(field for layout in self.layouts for field in layout), *self.optional]))

    @property
    def option(self) -> str:
        return "--period-names" if self.name == "periods" else f"--{self.name}"


AVAILABILITY = Kind(
    "availability",
    (("exam", "first", "last"), ("exam", "period"), ("exam", "date"), ("exam", "first"), ("exam", "last")),
    ("period", "date", "start", "allowed"),
)
PERIOD_NAMES = Kind("periods", (("period", "name"),))
SESSIONS = Kind("sessions", (("date", "start"), ("date", "period")), ("end", "minutes"))
_ABOUT_EXAMS = ("minutes", "room", "date", "start", "size")
EXAMS = Kind("exams", tuple(("exam", field) for field in _ABOUT_EXAMS), _ABOUT_EXAMS)
ROOMS = Kind("rooms", (("room", "seats"),), ("closed", "closed from", "closed to", "building", "invigilators"))
RULES = Kind("rules", (("exam", "rule"),), ("other",))
STUDENTS = Kind("students", (("student", "extra time"), ("student", "room")), ("room", "exam"))
INVIGILATORS = Kind("invigilators", (("invigilator",),), ("available", "unavailable", "duties"))
WHEN = ("period", "period name", "date", "start")
TIMETABLE = Kind("timetable", (("exam", "period"), ("exam", "date")), (*WHEN, "room", "seats", "reason"))
ENROLMENTS = Kind("enrolments", (("student", "exam"),), ("extra time", "room"))
# The tables that an option gives, or that may lie beside the enrolments.
GIVEN = (SESSIONS, EXAMS, ROOMS, RULES, STUDENTS, INVIGILATORS, AVAILABILITY, PERIOD_NAMES)
# A sheet of one of these kinds is never taken for enrolments.
KINDS = (RULES, Kind("exams", EXAMS.layouts[:1]), AVAILABILITY, TIMETABLE, ROOMS, PERIOD_NAMES, SESSIONS)


def is_column(text: str) -> bool:
    return folded(text) in _ANY_COLUMN


def closeness(text: str, column: str) -> int:
    """How well a heading names a column: 0 for not at all."""
    if isinstance(text, Named):
        return 10 * (text.field == column)
    key = folded(text) if len(text) < 80 else ""
    if key == folded(column):
        return 9
    if column == "seats" and key in ("examcapacity", "examseats"):  # a room seats fewer for an exam than for a class
        return 8
    if is_plain(text[:80], column) or key == "period" + column:
        return 8
    if column == "exam":
        found = heading(text)
        if key in COLUMNS["other"]:
            return 0
        return 0 if found.role is not Role.EXAM or found.numbered else 7 - found.rank - (found.form is not Form.ID)
    if column == "student":
        found = heading(text)
        return (7 - found.rank - (found.form is not Form.ID)) * (found.role in (Role.STUDENT, Role.EITHER))
    if key in COLUMNS.get(column, ()):
        return 2
    # "Exam date" and "Start time" are what their other word says, but "Start date" is no mere date.
    stems = [key[:cut] for cut in range(2, len(key)) if key[cut:] in _BESIDE]
    stems += [key[cut:] for cut in range(2, len(key)) if key[:cut] in ("exam", "session", "period", "slot", "pinned")]
    return int(any(stem in COLUMNS.get(column, ()) for stem in stems))


def best_columns(row: Row, column: str) -> list[int]:
    scores = [closeness(cell, column) if cell else 0 for cell in row[:200]]
    return [index for index, score in enumerate(scores) if score and score == max(scores)]


def layout_of(row: Row, kind: Kind) -> tuple[str, ...] | None:
    for layout in kind.layouts:
        matches = [tuple(best_columns(row, column)) for column in layout]
        if all(matches) and len(set(matches)) == len(layout):
            return layout
    return None
