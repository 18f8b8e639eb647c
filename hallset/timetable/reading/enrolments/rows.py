"""Sheets whose cells name both the students and the exams: one of each in a row, or several across it or in a list."""

import re
from itertools import compress, groupby

from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import are_alike
from hallset.timetable.reading.enrolments.gaps import complete, without_placeholders
from hallset.timetable.reading.enrolments.grid import Found, Grid, Key
from hallset.timetable.reading.enrolments.lists import Items, find_lists, has_separator
from hallset.timetable.reading.enrolments.strays import check_one_kind, check_one_row_each, check_overflow, drop_unowned
from hallset.timetable.reading.formats.cells import Lines, fault, quoted
from hallset.timetable.reading.headings import Role, is_plain
from hallset.timetable.reading.options import Reading
from hallset.timetable.wording import listed


def names_of(grid: Grid, key: Key) -> list[tuple[str, str]]:
    if not key.names:
        return []
    both = zip(grid.cells(*key.places[0]), grid.cells(*key.names), strict=True)
    pairs = dict.fromkeys(pair for pair, _ in groupby(both))
    return [(id_, name) for id_, name in pairs if id_ and name and not fault(name) and name not in words.DITTO]


def source(grid: Grid, key: Key) -> str:
    where = listed([grid.label(*place) for place in key.places], 4)
    return where + (f" (names from {grid.label(*key.names)})" if key.names else "")


def _lists(grid: Grid, key: Key, owner: Key, reading: Reading) -> Items | None:
    values = set().union(*(grid.values[c] for c in key.columns)) if len(key.places[0]) == 1 else set()
    owners = grid.cells(*owner.places[0])
    alone = len(owner.places) == 1 == len(key.places) and len(grid.distinct(*owner.places[0])) > 0.8 * len(owners)
    plural = grid.headings[key.columns[0]].plural and len(key.places) == 1
    if not alone and reading.separator is None and not re.search("[;；؛|,،，、]", "".join(values)):
        if not plural and not any(isinstance(value, Lines) for value in values):
            return None
    return find_lists(grid, values, alone=alone, plural=plural, option=reading.separator) if values else None


def read_rows(grid: Grid, student: Key, exam: Key, reading: Reading) -> Found:
    check_overflow(grid, student.columns + exam.columns)
    by_exam = len(student.places) > 1 or (len(exam.places) == 1 and _lists_students(grid, student, exam))
    key, owner = (student, exam) if by_exam else (exam, student)
    items = _lists(grid, key, owner, reading)
    if items is None and len(student.places) == len(exam.places) == 1:
        by_exam = not by_exam
        items = _lists(grid, owner, key, reading) if reading.separator is None else None
    if items is None and len(student.places) == len(exam.places) == 1:
        found = _read_pairs(grid, student, exam)
    else:
        found = _read_several(grid, student, exam, items, by_exam)
    found.student_names, found.exam_names = names_of(grid, student), names_of(grid, exam)
    if found.is_long or not by_exam:
        found.keys = student.places[0], exam.places[0] if found.is_long else ()
    _warn_of_withdrawals(grid, found)
    return found


def _lists_students(grid: Grid, student: Key, exam: Key) -> bool:
    """Whether any lists are more likely on the students' side."""
    if not grid.is_unique(*exam.places[0]):
        return grid.headings[student.columns[0]].plural and not grid.headings[exam.columns[0]].plural
    students, exams = (set(grid.cells(*key.places[0])) for key in (student, exam))
    if has_separator(students) != has_separator(exams):
        return has_separator(students)
    plurals = [grid.headings[key.columns[0]].plural for key in (student, exam)]
    return plurals[0] if plurals[0] != plurals[1] else exam.columns[0] < student.columns[0]


def _read_several(grid: Grid, student: Key, exam: Key, items: Items | None, by_exam: bool) -> Found:
    owner, member = (exam, student) if by_exam else (student, exam)
    role, other = (Role.EXAM, "student") if by_exam else (Role.STUDENT, "exam")
    drop_unowned(grid, owner, member.columns)
    grid.check_readable(owner.columns)
    grid.check_readable(member.columns, items)
    check_one_row_each(grid, owner, role)
    values = set().union(*(items.values() if items else (grid.values[column] for column in member.columns)))
    if not member.chosen:
        check_one_kind(grid, member, values, other)
    zero_is_name = all(map(str.isdigit, values))
    blanks = {v for v in values if v.casefold() in words.NOTHING or v.casefold() in ("na", "0") and not zero_is_name}
    wanted = [False] * len(grid.values)
    for column in member.columns:
        wanted[column] = True
    owners: list[str] = []
    members: list[str] = []
    idle = []
    joined = any(len(place) > 1 for place in member.places)
    for index, (name, row) in enumerate(zip(grid.cells(*owner.places[0]), grid.rows, strict=True)):
        cells = list(filter(None, (grid.cells(*p)[index] for p in member.places) if joined else compress(row, wanted)))
        if items:
            cells = [item for cell in cells for item in items[cell]]
        if blanks:
            cells = [cell for cell in cells if cell not in blanks]
        if not cells:
            idle.append(grid.numbers[index])
        owners += [name] * len(cells)
        members += cells
    grid.leave_out(idle, f"names with no {other}")
    if blanks:
        grid.left_out.append(f"{listed([quoted(blank) for blank in sorted(blanks)])}, taken to mean no {other}")
    how = "across the columns" if len(member.places) > 1 else "listed in one cell"
    students, exams = (members, owners) if by_exam else (owners, members)
    shape = f"a row for each {role.name.lower()}, with the {other}s {how}"
    return _found(grid, shape, student, exam, students, exams)


def _found(grid: Grid, shape: str, student: Key, exam: Key, students: list[str], exams: list[str]) -> Found:
    sources = f"students from {source(grid, student)}, exams from {source(grid, exam)}"
    return Found(grid, shape, sources, students, exams, {*student.columns, *student.names, *exam.columns, *exam.names})


def _read_pairs(grid: Grid, student: Key, exam: Key) -> Found:
    grid.check_readable(student.columns + exam.columns)
    students, exams = without_placeholders(grid, student), without_placeholders(grid, exam)
    notes: list[str] = []
    if "" in students or "" in exams:
        students, exams, notes = complete(grid, student, exam, students, exams)
    found = _found(grid, "a row for each enrolment", student, exam, students, exams)
    found.notes, found.is_long = notes, True
    titles = [grid.title(column) for column in (*student.columns, *student.names)]
    found.plain = any(is_plain(title, "student") for title in titles) and is_plain(grid.title(exam.columns[0]), "exam")
    found.by_name = found.plain and len(student.names) == 1 and not is_plain(titles[0], "student")
    found.by_name |= found.plain and words.folded(titles[-1]) == "student" and len(titles) == 2
    spare = [column for column in grid.filled(Role.UNKNOWN, Role.EXAM, Role.EITHER) if column not in found.used]
    found.suspect = bool(spare) or grid.is_unique(*student.places[0]) and has_separator({*students, *exams})
    for column in spare:
        if not grid.title(column) and not exam.chosen and not grid.values[column].isdisjoint(exams):
            if are_alike(grid.values[column], set(exams)) and not all(map(str.isdigit, grid.values[column])):
                raise grid.doubt(f"{grid.label(column)} has no heading, and seems to hold more exams")
    return found


def _warn_of_withdrawals(grid: Grid, found: Found) -> None:
    for column in grid.filled(Role.DETAIL, Role.UNKNOWN)[:50]:
        if column not in found.used and len(grid.values[column]) < 20:
            gone = sorted(value for value in grid.values[column] if words.WITHDRAWN.match(value))
            is_flag = grid.headings[column].role is Role.UNKNOWN and grid.values[column] == {"0", "1"}
            if is_flag and found.is_long or not words.TAKEN.isdisjoint(words.tokens(grid.title(column))):
                gone += sorted(value for value in grid.values[column] if value.casefold() in words.NO)
            if gone:
                grid.warnings.append(
                    f"rows whose {grid.label(column)} is {quoted(gone[0])} count as enrolments. Delete any that are not"
                )
