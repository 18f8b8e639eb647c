"""From what each sheet holds to one set of enrolments, with the checks that need the whole."""

import re
import shlex
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.instance import Enrolments, natural_order
from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import are_names, pattern, patterns, sample, split_values
from hallset.timetable.reading.enrolments.files import find_enrolments
from hallset.timetable.reading.enrolments.grid import SETTLE, Found
from hallset.timetable.reading.enrolments.strays import check_repeats
from hallset.timetable.reading.formats.cells import loosely, quoted
from hallset.timetable.reading.headings import Role
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.students import find_requests
from hallset.timetable.reading.tables.table import account
from hallset.timetable.wording import counted, listed

MAX_EXAMS = 20_000
MAX_EXAM_PAIRS = 20_000_000  # summed over the students

_WITHIN_NAMES = " -_./&'(),:+@"
_ROUNDED = re.compile(r"\d[.,]\d{1,5}E\+[1-9]\d")


def read_enrolments(paths: Sequence[Path], reading: Reading) -> Enrolments:
    parts, aside = find_enrolments(paths, reading)
    place = listed([str(path) for path in paths], 3)
    sittings: defaultdict[str, set[str]] = defaultdict(set)
    for part in parts:
        for student, exam in zip(part.students, part.exams, strict=True):
            sittings[student].add(exam)
    if not sittings:
        raise HallsetError(f"{place}: it holds no enrolments")
    exams = set().union(*sittings.values())
    if len(exams) > MAX_EXAMS:
        raise HallsetError(f"{place}: {len(exams):,} exams is over the limit of {MAX_EXAMS:,}")
    if sum(len(taken) * (len(taken) - 1) // 2 for taken in sittings.values()) > MAX_EXAM_PAIRS:
        raise HallsetError(f"{place}: the students' pairs of exams are over the limit of {MAX_EXAM_PAIRS:,}")
    if rounded := next(filter(_ROUNDED.fullmatch, sittings), None):
        raise HallsetError(
            f"{place}: a spreadsheet has rounded long ids, as in {quoted(rounded)}, which merges students. "
            "Export them again as text"
        )
    _check_namesakes(parts, reading)
    if sum(len(part.students) for part in parts) > sum(map(len, sittings.values())):
        for part in parts:
            check_repeats(part, chosen=bool(reading.student_column or reading.exam_column))
    for part in parts:
        _check_cut(part, reading)
    _check_same_keys(parts, reading)
    find_requests(parts, reading)
    student_names = _student_names(parts, place, reading)
    _distrust_ease(parts, sittings, place, reading)
    for part in parts:
        for warning in part.grid.warnings:
            reading.warn(f"{part.grid.sheet.place}: {warning}")
    ordered = tuple(sorted(exams, key=natural_order))
    _warn_of_lookalikes(place, "exams", ordered, reading)
    _warn_of_lookalikes(place, "students", sittings, reading)
    _tell(parts, aside, sittings, len(exams), reading)
    order = student_names if all(part.by_name for part in parts) else {}
    index = {name: exam for exam, name in enumerate(ordered)}
    students = {
        name: frozenset(map(index.__getitem__, sittings[name]))
        for name in sorted(sittings, key=lambda name: (natural_order(order.get(name) or name), name))
    }
    exam_names = {exam: name for part in reversed(parts) for exam, name in reversed(list(part.exam_names))}
    return Enrolments(
        ordered,
        students,
        {student: name for student, name in student_names.items() if student in students and name != student},
        {exam: name for exam, name in exam_names.items() if exam in exams and name != exam},
    )


def _check_cut(part: Found, reading: Reading) -> None:
    """Lines that were cut at the wrong mark leave names that end in what is really a name of its own."""
    if not part.grid.sheet.delimiter or reading.delimiter or part.plain:
        return
    students, exams = set(part.students), set(part.exams)
    headless = all(found.role is Role.UNKNOWN for found in part.grid.headings)
    for names, others in ((exams, students), (students, exams)):
        ends = [found for name in sample(names) if (found := re.fullmatch(r".*\w(\W)\W*(\w+)", name[-200:]))]
        alike = {shape for shape in patterns(others) if not shape.isdigit()}
        cut = [end for end in ends if _is_cut(end[1], end[2], others, alike, headless=headless)]
        if 3 * len(cut) >= len(sample(names)) > 0:
            mark = Counter(end[1] for end in cut).most_common(1)[0][0]
            raise part.grid.doubt(
                f"{quoted(cut[0][0])} seems to be several cells, with {quoted(mark)} as their separator",
                f"--delimiter {shlex.quote(mark)} if so, "
                f"or --delimiter {shlex.quote(part.grid.sheet.delimiter)} if not",
            )


def _is_cut(mark: str, end: str, others: set[str], alike: set[str], *, headless: bool) -> bool:
    if mark not in _WITHIN_NAMES:
        return headless or end in others
    if not headless or end.isdigit() and (len(end) < 4 or mark in " -"):  # as in "CS 1010"
        return False
    return end in others or mark != " " and pattern(end) in alike


def _check_namesakes(parts: list[Found], reading: Reading) -> None:
    """Whatever its heading, a column is an id if each of its values has one name, and some name has several."""
    columns: defaultdict[str, list[tuple[Found, int]]] = defaultdict(list)
    for part in parts if not reading.student_column else ():
        if part.keys[0] and are_names(set(part.students)):
            for column in set(part.grid.filled()[:30]).difference(part.used):
                columns[words.folded(part.grid.title(column)) or str(column)].append((part, column))
    for places in columns.values():
        names = [name for part, _ in places for name in part.grid.written_down(*part.keys[0])]
        ids = [cell for part, column in places for cell in part.grid.cells(column)]
        shared, counts = list(dict.fromkeys(split_values(names, ids))), Counter(filter(None, ids))
        recurring = sum(count for count in counts.values() if count > 1)
        misspelt = set(split_values(ids, names)) if shared else set()
        if shared and 8 * len(misspelt) <= len(counts) and len(counts) + len(misspelt) > len(set(names)):
            (part, column), *_ = places
            if 2 * recurring >= len(ids) or recurring and 4 * len(shared) <= len(set(names)):
                title, by_name = part.grid.title(column), "+".join(str(place + 1) for place in part.keys[0])
                raise part.grid.doubt(
                    f"{part.grid.label(column)} suggests that several students are called {quoted(shared[0])}",
                    f"--student-column {shlex.quote(title or str(column + 1))} if so, "
                    f"or --student-column {by_name} if not",
                )


def _check_same_keys(parts: list[Found], reading: Reading) -> None:
    """A student who has an id on one sheet and a name on another would count as two, and so would an exam."""
    if len(parts) == 1:
        return
    for kind, keys, names in (
        ("students", [set(p.students) for p in parts], {name for p in parts for _, name in p.student_names}),
        ("exams", [set(p.exams) for p in parts], {name for p in parts for _, name in p.exam_names}),
    ):
        coded = [part for part, found in zip(parts, keys, strict=True) if found and not are_names(found)]
        for part, found in zip(parts, keys, strict=True):
            titled = part.student_names if kind == "students" else part.exam_names
            by_name = not titled and not names.isdisjoint(found)
            if by_name or kind == "students" and coded and found and are_names(found) and not reading.student_column:
                raise part.grid.doubt(
                    f"it has {kind} by name, such as {quoted(min(found))}, and another sheet or file has them by id",
                    f"it the ids too, or --{kind[:-1]}-column with a heading that all have",
                )


def _student_names(parts: list[Found], place: str, reading: Reading) -> dict[str, str]:
    """Also makes sure that an id is one student's: roll numbers may start again in each class."""
    names: dict[str, str] = {}
    clashes: dict[str, tuple[Found, str]] = {}
    for part in parts:
        for student, name in part.student_names:
            first = names.setdefault(student, name)
            if first != name:
                one, other = sorted([set(words.tokens(first)), set(words.tokens(name))], key=len)
                if not one <= other and loosely(first) != loosely(name):
                    clashes.setdefault(student, (part, name))
    if clashes:
        student, (part, name) = next(iter(clashes.items()))
        more = f", and likewise {len(clashes) - 1:,} more" if len(clashes) > 1 else ""
        cause = f"student {quoted(student)} is called both {quoted(names[student])} and {quoted(name)}{more}"
        if 10 * len(clashes) > len(names) and not reading.student_column:
            advice = "--student-column with the column that tells students apart, or several, as in 1+2"
            raise part.grid.doubt(cause, advice)
        reading.warn(f"{place}: {cause}. Each id counts as one student")
    return names


def _distrust_ease(parts: list[Found], sittings: dict[str, set[str]], place: str, reading: Reading) -> None:
    """A result with no clash to avoid usually comes from the wrong columns."""
    if len(sittings) == 1 and not reading.student_column and not parts[0].plain and len(parts[0].grid.rows) > 30:
        raise parts[0].grid.doubt(f"as read, with {parts[0].sources}, there is only one student")
    chosen = reading.student_column and reading.exam_column
    if any(len(taken) > 1 for taken in sittings.values()):
        return
    for part in parts:
        if not chosen and (part.suspect or not part.plain):
            advice = f"{SETTLE}; and --separator if cells hold lists"
            raise part.grid.doubt(f"as read, with {part.sources}, no student sits two exams", advice)
    reading.warn(f"{place}: no student sits two exams, so there is no clash to avoid. Are these the right columns?")


def _warn_of_lookalikes(place: str, kind: str, names: Iterable[str], reading: Reading) -> None:
    seen: dict[str, str] = {}
    pairs = [(first, name) for name in names if (first := seen.setdefault(loosely(name), name)) != name]
    if pairs:
        more = f", and likewise {len(pairs) - 1} more" if len(pairs) > 1 else ""
        reading.warn(f"{place}: {quoted(pairs[0][0])} and {quoted(pairs[0][1])} count as two different {kind}{more}")


def _tell(parts: list[Found], aside: list[str], sittings: dict[str, set[str]], exams: int, reading: Reading) -> None:
    alike: defaultdict[tuple[str, ...], list[Found]] = defaultdict(list)
    for part in parts:
        alike[(f"{part.shape}; {'; '.join([part.sources, *part.notes])}", *part.left_out())].append(part)
    for (content, *left_out), group in alike.items():
        files = defaultdict(list)
        for sheet in (part.grid.sheet for part in group):
            file, _, title = (sheet.place, "", "") if sheet.delimiter else sheet.place.rpartition(", sheet ")
            files[file].append(title)
        places = [
            file + (f", sheet{'s' * (len(titles) > 1)} {listed(titles, 12)}" if titles[0] else "")
            for file, titles in files.items()
        ]
        reading.tell(account(listed(places, 12), content, _sample(group[0]), left_out))
    for line in aside:
        reading.tell(line)
    enrolments = sum(map(len, sittings.values()))
    repeats = sum(len(part.students) for part in parts) - enrolments
    totals = f"{counted(len(sittings), 'student')}, {counted(exams, 'exam')}, {counted(enrolments, 'enrolment')}"
    reading.tell(f"In all: {totals}" + (f", after dropping {counted(repeats, 'repeat')}." if repeats else "."))


def _sample(part: Found) -> str:
    if not part.students:
        return ""
    student = part.students[0]
    name = next((f" ({quoted(name)})" for id_, name in part.student_names if id_ == student), "")
    exams = dict.fromkeys(quoted(exam) for one, exam in zip(part.students, part.exams, strict=True) if one == student)
    return f"student {quoted(student)}{name} sits {listed(exams)}"
