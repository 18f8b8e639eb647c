"""Enrolments, availability and period names, from the user's files to an instance."""

import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.conflicts import ample_periods
from hallset.timetable.instance import Enrolments, Instance
from hallset.timetable.tables import Table, read_table
from hallset.timetable.text import Reading, clean, decode, quoted, read_bytes

MAX_PERIODS = 2_000
MAX_EXAMS = 20_000
MAX_EXAM_PAIRS = 20_000_000  # summed over the students


def read_instance(
    path: Path,
    reading: Reading,
    *,
    periods: int | None = None,
    availability: Path | None = None,
    period_names: Path | None = None,
    seats: int | None = None,
) -> Instance:
    """Without `periods` there are as many as have names; without names either, enough for a timetable if any are."""
    enrolments = read_enrolments(path, reading)
    names = read_period_names(period_names, periods, reading) if period_names else {}
    periods = periods or max(names, default=None)
    windows = read_availability(availability, enrolments, periods, names, reading) if availability else {}
    instance = Instance(enrolments.exams, enrolments.students, enrolments.sizes(), periods or 0, windows, seats, names)
    periods = periods or min(ample_periods(instance), MAX_PERIODS)
    restricted = {exam: window for exam, window in windows.items() if len(window) < periods}
    return replace(instance, periods=periods, windows=restricted)


def read_enrolments(path: Path, reading: Reading) -> Enrolments:
    sittings = _toronto_sittings(path, reading) if path.suffix.lower() == ".stu" else _table_sittings(path, reading)
    if not sittings:
        raise HallsetError(f"{path}: it holds no enrolments")
    exams = tuple(sorted({exam for taken in sittings.values() for exam in taken}, key=_natural_order))
    if len(exams) > MAX_EXAMS:
        raise HallsetError(f"{path}: {len(exams):,} exams is over the limit of {MAX_EXAMS:,}")
    if sum(len(taken) * (len(taken) - 1) // 2 for taken in sittings.values()) > MAX_EXAM_PAIRS:
        raise HallsetError(f"{path}: the students' pairs of exams are over the limit of {MAX_EXAM_PAIRS:,}")
    _warn_of_lookalikes(path, "exams", exams, reading)
    _warn_of_lookalikes(path, "students", sittings, reading)
    place = {name: exam for exam, name in enumerate(exams)}
    students = {
        name: frozenset(map(place.__getitem__, sittings[name])) for name in sorted(sittings, key=_natural_order)
    }
    return Enrolments(exams, students)


def _table_sittings(path: Path, reading: Reading) -> dict[str, set[str]]:
    sittings: defaultdict[str, set[str]] = defaultdict(set)
    for _, (student, exam) in read_table(path, ("student", "exam"), "enrolments", reading).rows:
        sittings[student].add(exam)
    return sittings


def _toronto_sittings(path: Path, reading: Reading) -> dict[str, set[str]]:
    """Each line lists one student's exam numbers, and the student is named after the line."""
    sittings = {}
    spelling: dict[str, str] = {}
    for row, line in enumerate(decode(path, read_bytes(path), reading).split("\n"), 1):
        numbers = clean(line).split()
        for number in numbers:
            if not (number.isascii() and number.isdigit()):
                raise HallsetError(f"{path}, row {row}: {quoted(number)} is not an exam number")
        if numbers:
            sittings[str(row)] = {spelling.setdefault(number.lstrip("0"), number) for number in numbers}
    return sittings


def _natural_order(name: str) -> tuple[str, str]:
    """Puts "Maths 2" before "Maths 10". Sorting also makes the result independent of the order of rows."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(20), name.casefold()), name


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").lstrip("0").rstrip(".,")


def _warn_of_lookalikes(path: Path, kind: str, names: Iterable[str], reading: Reading) -> None:
    seen: dict[str, str] = {}
    pairs = [(first, name) for name in names if (first := seen.setdefault(_loosely(name), name)) != name]
    if pairs:
        more = f", and likewise {len(pairs) - 1} more" if len(pairs) > 1 else ""
        reading.warn(f"{path}: {quoted(pairs[0][0])} and {quoted(pairs[0][1])} count as two different {kind}{more}")


def read_period_names(path: Path, periods: int | None, reading: Reading) -> dict[int, str]:
    table = read_table(path, ("period", "name"), "periods", reading)
    names: dict[int, str] = {}
    for row, (cell, name) in table.rows:
        period = _period(table, row, cell, periods, {})
        if names.setdefault(period, name) != name:
            raise table.error(row, f"period {period} is already named {quoted(names[period])}")
    if not names:
        raise HallsetError(f"{table.place}: it names no periods")
    return names


def read_availability(
    path: Path, enrolments: Enrolments, periods: int | None, names: Mapping[int, str], reading: Reading
) -> dict[int, frozenset[int]]:
    table = read_table(path, ("exam", "first", "last"), "availability", reading)
    place = {name: exam for exam, name in enumerate(enrolments.exams)}
    named: defaultdict[str, list[int]] = defaultdict(list)
    for period, name in names.items():
        named[name.casefold()].append(period)
    windows: defaultdict[int, set[int]] = defaultdict(set)
    for row, (exam, *ends) in table.rows:
        if exam not in place:
            raise table.error(row, f"unknown exam {quoted(exam)}: nobody is enrolled in it{_suggestion(exam, place)}")
        first, last = (_period(table, row, cell, periods, named) for cell in ends)
        if first > last:
            raise table.error(row, f"the window of {quoted(exam)} is reversed: first is {first} and last is {last}")
        windows[place[exam]].update(range(first, last + 1))
    return {exam: frozenset(window) for exam, window in sorted(windows.items())}


def _suggestion(name: str, known: Iterable[str]) -> str:
    spelling = {_loosely(other): other for other in known}
    close = difflib.get_close_matches(_loosely(name), spelling, n=1, cutoff=0.75)
    return f". Did you mean {quoted(spelling[close[0]])}?" if close else ""


def _period(table: Table, row: int, cell: str, periods: int | None, named: Mapping[str, list[int]]) -> int:
    """A period by number, or else by name."""
    # Spreadsheets write 3 as 3.0, 3,00 or 3E+00. Three decimals are refused, as 3.000 may mean three thousand.
    numeric = re.fullmatch(r"[+-]?\d{1,15}([.,]\d\d?)?([eE]\+0\d)?", cell)
    number = float(cell.replace(",", ".")) if numeric else None
    if number is None or not number.is_integer():
        matches = named.get(cell.casefold(), [])
        if len(matches) > 1:
            raise table.error(row, f"{len(matches)} periods are named {quoted(cell)}; give the number")
        if not matches:
            raise table.error(row, f"{quoted(cell)} is not a period's number{' or name' if named else ''}")
        return matches[0]
    period = int(number)
    if not 1 <= period <= (periods or MAX_PERIODS):
        raise table.error(row, f"period {period} is out of range: periods run from 1 to {periods or MAX_PERIODS}")
    return period
