"""The .exam and .sln files of the examination track of ITC 2007. They number exams, periods and rooms from 0."""

import datetime
import re
from collections import defaultdict
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.goals import Competition
from hallset.timetable.instance import MAX_PERIODS, Instance, Plan, Relation, Room, Rule, Session
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.reading.enrolments.merge import MAX_EXAM_PAIRS, MAX_EXAMS
from hallset.timetable.reading.formats.cells import quoted
from hallset.timetable.reading.formats.text import decode, read_bytes
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.rooms import MAX_ROOMS
from hallset.timetable.rules.seats import seated
from hallset.timetable.wording import counted

Line = tuple[int, list[str]]  # its number and its cells

_LISTS = {"Exams": MAX_EXAMS, "Periods": MAX_PERIODS, "Rooms": MAX_ROOMS}  # with the most that each may have
_SECTIONS = (*_LISTS, "PeriodHardConstraints", "RoomHardConstraints", "InstitutionalWeightings")
_RELATIONS = {"AFTER": Relation.BEFORE, "EXAM_COINCIDENCE": Relation.WITH, "EXCLUSION": Relation.NOT_WITH}
_WEIGHTINGS = {"TWOINAROW": 1, "TWOINADAY": 1, "PERIODSPREAD": 1, "NONMIXEDDURATIONS": 1, "FRONTLOAD": 3}


def is_competition(path: Path) -> bool:
    return path.suffix.lower() == ".exam"


class _File:
    def __init__(self, path: Path, reading: Reading) -> None:
        self.path = path
        lines = enumerate(decode(path, read_bytes(path), reading).split("\n"), 1)
        self.lines = [(number, cells) for number, line in lines if (cells := line.replace(",", " ").split())]

    def error(self, line: Line, cause: str) -> HallsetError:
        return HallsetError(f"{self.path}, line {line[0]}: {cause}")

    def cells(self, line: Line, form: str) -> list[str]:
        if len(line[1]) != form.count(",") + 1:
            raise self.error(line, f"expected {quoted(form)}, and found {quoted(', '.join(line[1]))}")
        return line[1]

    def number(self, line: Line, cell: str, below: int = 10**9) -> int:
        if not (cell.isascii() and cell.isdigit() and len(cell) < 11 and int(cell) < below):
            raise self.error(line, f"expected a whole number from 0 to {below - 1}, and found {quoted(cell)}")
        return int(cell)

    def sections(self) -> dict[str, list[Line]]:
        found: dict[str, list[Line]] = {}
        declared = []
        for line in self.lines:
            if line[1][0].startswith("["):
                title = re.fullmatch(r"\[(\w+)(?::(\d{1,9}))?\]", "".join(line[1]))
                if not title or title[1] not in _SECTIONS or title[1] in found:
                    raise self.error(line, f"expected one of the sections {', '.join(_SECTIONS)}, each once")
                lines = found[title[1]] = []
                declared += [(line, int(title[2]), lines)] if title[2] else []
            elif not found:
                raise self.error(line, "an instance of ITC 2007 starts with [Exams:N]")
            else:
                lines.append(line)
        for line, count, lines in declared:
            if len(lines) != count:
                raise self.error(line, f"it promises {counted(count, 'line')}, and {len(lines):,} follow")
        for name, most in _LISTS.items():
            if not 0 < len(found.get(name, [])) <= most:
                raise HallsetError(f"{self.path}: it needs a section [{name}:N] of 1 to {most:,} lines")
        return defaultdict(list, found)


def read_competition(path: Path, reading: Reading) -> Instance:
    file = _File(path, reading)
    sections = file.sections()
    candidates = [frozenset(line[1][1:]) for line in sections["Exams"]]
    students = defaultdict(list)
    for exam, names in enumerate(candidates):
        for name in names:
            students[name].append(exam)
    if sum(len(exams) * (len(exams) - 1) // 2 for exams in students.values()) > MAX_EXAM_PAIRS:
        raise HallsetError(f"{path}: the students' pairs of exams are over the limit of {MAX_EXAM_PAIRS:,}")
    sessions, lengths, period_penalties = zip(*(_period(file, line) for line in sections["Periods"]), strict=True)
    rooms = [[file.number(line, cell) for cell in file.cells(line, "seats, penalty")] for line in sections["Rooms"]]
    row, day, spread, mixed, large, late, front = _weights(file, sections["InstitutionalWeightings"])
    room_penalties = tuple(penalty for _, penalty in rooms)
    instance = Instance(
        tuple(map(str, range(len(candidates)))),
        {name: frozenset(students[name]) for name in sorted(students, key=lambda name: (len(name), name))},
        tuple(map(len, candidates)),
        len(sessions),
        sessions=sessions,
        minutes={exam: file.number(line, line[1][0]) for exam, line in enumerate(sections["Exams"])},
        period_minutes=dict(enumerate(lengths, 1)),
        rooms=tuple(Room(f"Room {number}", seats) for number, (seats, _) in enumerate(rooms)),
        rules=_rules(file, sections, candidates, reading),
        weights=Competition(row, day, spread, mixed, large, late, front, period_penalties, room_penalties),
    )
    parts = [(len(candidates), "exam"), (len(students), "student"), (len(sessions), "period"), (len(rooms), "room")]
    reading.tell(f"Read {path}: an instance of ITC 2007; {', '.join(counted(*part) for part in parts)}.")
    return instance


def _period(file: _File, line: Line) -> tuple[Session, int, int]:
    date, time, minutes, penalty = file.cells(line, "dd:mm:yyyy, hh:mm:ss, minutes, penalty")
    try:
        start = datetime.datetime.strptime(f"{date} {time}", "%d:%m:%Y %H:%M:%S")
    except ValueError:
        raise file.error(line, f"{quoted(f'{date}, {time}')} is not a date and time: dd:mm:yyyy, hh:mm:ss") from None
    return Session(start.date(), start.time()), file.number(line, minutes), file.number(line, penalty)


def _rules(
    file: _File, sections: dict[str, list[Line]], candidates: list[frozenset[str]], reading: Reading
) -> tuple[Rule, ...]:
    rules = []
    for line in sections["PeriodHardConstraints"]:
        first, word, second = file.cells(line, "exam, rule, exam")
        exam, other = (file.number(line, cell, len(candidates)) for cell in (first, second))
        if word not in _RELATIONS:
            raise file.error(line, f"{quoted(word)} is not one of {', '.join(_RELATIONS)}")
        if _RELATIONS[word] is not Relation.WITH and exam == other:
            raise file.error(line, f"no timetable has exam {exam} {word} itself")
        if _RELATIONS[word] is Relation.WITH and exam != other and candidates[exam] & candidates[other]:
            reading.warn(f"{file.path}, line {line[0]}: a student sits both exams, so the rule does not count")
        elif exam != other:
            ends = (other, exam) if word == "AFTER" else sorted((exam, other))
            rules.append(Rule(ends[0], _RELATIONS[word], ends[1], line[0]))
    for line in sections["RoomHardConstraints"]:
        first, word = file.cells(line, "exam, ROOM_EXCLUSIVE")
        if word != "ROOM_EXCLUSIVE":
            raise file.error(line, f"{quoted(word)} is not ROOM_EXCLUSIVE")
        exam = file.number(line, first, len(candidates))
        rules.append(Rule(exam, Relation.ALONE, exam, line[0]))
    return tuple(dict.fromkeys(rules))


def _weights(file: _File, lines: list[Line]) -> list[int]:
    found = {}
    for line in lines:
        if (name := line[1][0]) not in _WEIGHTINGS:
            raise file.error(line, f"{quoted(name)} is not one of {', '.join(_WEIGHTINGS)}")
        found[name] = [file.number(line, cell) for cell in file.cells(line, name + ", n" * _WEIGHTINGS[name])[1:]]
    if missing := [name for name in _WEIGHTINGS if name not in found]:
        raise HallsetError(f"{file.path}: [InstitutionalWeightings] has no line for {missing[0]}")
    return [number for name in _WEIGHTINGS for number in found[name]]


def read_solution(path: Path, instance: Instance, reading: Reading) -> Stored:
    file = _File(path, reading)
    if len(file.lines) != len(instance.exams):
        raise HallsetError(
            f"{path}: it has {counted(len(file.lines), 'line')}, for {counted(len(instance.exams), 'exam')}"
        )
    periods, seating = [], []
    for line, size in zip(file.lines, instance.sizes, strict=True):
        period, room = file.cells(line, "period, room")
        periods.append(1 + file.number(line, period, instance.periods))
        seating.append({file.number(line, room, len(instance.rooms)): size})
    return Stored(seated(instance, Plan(periods, seating)))
