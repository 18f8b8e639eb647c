"""The tables other than enrolments, and the headings of their columns."""

from collections.abc import Mapping
from dataclasses import dataclass

from hallset.timetable.reading.formats.cells import Row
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
    "periodname": vocabulary("period_name"),
    "first": vocabulary("first earliest from not_before start available_from premier desde von ab"),
    "last": vocabulary("last latest to until till not_after end by deadline available_to available_until hasta bis"),
    "date": vocabulary(
        "date dates day days datum tag fecha día data dia jour giorno tarih tanggal ngày дата التاريخ 日期 日付 날짜"
    ),
    "start": _START,
    "end": _END,
    "minutes": vocabulary("minutes mins min duration length hours durée duración duração durata dauer duur المدة 时长"),
    "allowed": vocabulary("available availability possible type"),
    "room": vocabulary("room venue hall location classroom salle aula sala raum"),
    "seats": vocabulary(
        "seats capacity size places desks seating seating_capacity room_capacity room_size number_of_seats no_of_seats "
        "capacité capacidad capacidade capienza kapazität plätze"
    ),
    "building": vocabulary("building bâtiment edificio gebäude"),
    "closed": vocabulary("closed closed_on closed_in when_closed closures unavailable not_available fermé cerrado"),
    "closedfrom": vocabulary("closed_from unavailable_from"),
    "closedto": vocabulary("closed_to closed_until unavailable_to unavailable_until"),
    "rule": vocabulary("rule constraint relation"),
    "other": vocabulary("other other_exam exam_2 second second_exam related related_exam"),
}
_ANY_COLUMN = frozenset().union(*COLUMNS.values())
_BESIDE = vocabulary("exam period session slot date day time id name code number no minutes mins min hours h")


@dataclass(frozen=True)
class Kind:
    name: str  # a sheet of this name is the one to read
    layouts: tuple[tuple[str, ...], ...]  # the table has all the columns of one of these; the sooner, the better
    optional: tuple[str, ...] = ()


AVAILABILITY = Kind(
    "availability",
    (("exam", "first", "last"), ("exam", "period"), ("exam", "date"), ("exam", "first"), ("exam", "last")),
    ("period", "date", "start", "allowed"),
)
PERIOD_NAMES = Kind("periods", (("period", "name"),))
SESSIONS = Kind("sessions", (("date", "start"), ("date", "period")))
EXAMS = Kind("exams", (("exam", "minutes"),))
ROOMS = Kind("rooms", (("room", "seats"),), ("closed", "closedfrom", "closedto", "building"))
RULES = Kind("rules", (("exam", "rule"),), ("other",))
TIMETABLE = Kind("timetable", (("exam", "period"), ("exam", "date")), ("date", "start", "room", "seats", "periodname"))
# A sheet of one of these kinds is never taken for enrolments.
KINDS = (RULES, EXAMS, AVAILABILITY, TIMETABLE, ROOMS, PERIOD_NAMES, SESSIONS)


def is_column(text: str) -> bool:
    return folded(text) in _ANY_COLUMN


def closeness(text: str, column: str) -> int:
    """How well a heading names a column: 0 for not at all."""
    key = folded(text) if len(text) < 80 else ""
    if key == column:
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
    if key in COLUMNS[column]:
        return 2
    # "Exam date" and "Start time" are what their other word says, but "Start date" is no mere date.
    stems = [key[:cut] for cut in range(2, len(key)) if key[cut:] in _BESIDE]
    stems += [key[cut:] for cut in range(2, len(key)) if key[:cut] in ("exam", "session", "period", "slot", "pinned")]
    return int(any(stem in COLUMNS[column] for stem in stems))


def best_columns(row: Row, column: str) -> list[int]:
    scores = [closeness(cell, column) if cell else 0 for cell in row[:200]]
    return [index for index, score in enumerate(scores) if score and score == max(scores)]


def layout_of(row: Row, kind: Kind) -> tuple[str, ...] | None:
    for layout in kind.layouts:
        matches = [tuple(best_columns(row, column)) for column in layout]
        if all(matches) and len(set(matches)) == len(layout):
            return layout
    return None
