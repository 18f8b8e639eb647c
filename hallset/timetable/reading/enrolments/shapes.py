"""Telling the shape of one sheet, by its headings and its content."""

import re
from collections import Counter
from dataclasses import replace

from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments import groups, keys
from hallset.timetable.reading.enrolments.across import widened
from hallset.timetable.reading.enrolments.content import (
    are_alike,
    are_exams_beside,
    are_names,
    are_subjects,
    is_code,
    pattern,
    patterns,
)
from hallset.timetable.reading.enrolments.grid import Doubt, Found, Grid, Key
from hallset.timetable.reading.enrolments.header import (
    chosen_key,
    find_header,
    first_wide_row,
    headed_grid,
    unknown_header,
)
from hallset.timetable.reading.enrolments.lists import has_separator
from hallset.timetable.reading.enrolments.matrix import marked_columns, read_matrix
from hallset.timetable.reading.enrolments.rows import read_rows
from hallset.timetable.reading.enrolments.strays import check_above, drop_stray_headings
from hallset.timetable.reading.formats.cells import Sheet, quoted
from hallset.timetable.reading.headings import Form, Role, is_plain
from hallset.timetable.reading.kinds import ENROLMENTS
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.table import with_named_columns

FROM_SHEET = "sheet"  # as --exam-column: each sheet is named for its exam
FROM_HEADER = "header"  # each exam heads a column of students


class NotEnrolments(Doubt):
    """Nothing in the sheet says who sits what. Beside other sheets, it is left out."""


class Summary(NotEnrolments):
    """The sheet is plainly about something else, or has only headings."""


def _not_enrolments(grid: Grid, cause: str) -> NotEnrolments:
    return NotEnrolments(str(grid.doubt(cause)))


def read_sheet(sheet: Sheet, reading: Reading) -> Found:
    sheet = with_named_columns(sheet, ENROLMENTS, reading) or sheet
    index = find_header(sheet, reading)
    if index is not None:
        return _read_headed(headed_grid(sheet, index), reading)
    if reading.header_row is None and (found := groups.read_named_lists(sheet, reading)):
        return found
    top = first_wide_row(sheet) if reading.header_row is None else 0
    if reading.header_row is None:
        grid = Grid(sheet, sheet.rows[top], top + 1, top)
        is_data = bool(grid.rows) and pattern(grid.title(0)) in patterns(grid.values[0])
        if not is_data and _is_matrix(grid, reading) or reading.exam_column == FROM_HEADER:
            return _read_headed(grid, reading)
        if not (reading.student_column or reading.exam_column) and _has_column_for_each_exam(grid):
            return groups.read_columns(grid, grid.filled())
    grid = Grid(sheet, (), top, top)
    student, exam = _chosen(grid, reading)
    if not student and not exam:
        student, exam = _by_content(grid)
    if reading.header_row is None:
        grid = unknown_header(sheet, [column for key in (student, exam) if key for column in key.columns])
    return _read_keyed(grid, student, exam, reading)


def _chosen(grid: Grid, reading: Reading) -> tuple[Key | None, Key | None]:
    special = reading.exam_column in (FROM_SHEET, FROM_HEADER) and reading.exam_column not in grid.header
    student = chosen_key(grid, reading.student_column, "--student-column")
    exam = None if special else chosen_key(grid, reading.exam_column, "--exam-column")
    if student and exam:
        if len(student.places) > 1 and len(exam.places) > 1 or not set(student.columns).isdisjoint(exam.columns):
            raise grid.doubt("the options must give different columns, and just one for the students or for the exams")
    return student, exam


def _has_column_for_each_exam(grid: Grid) -> bool:
    columns = grid.filled()
    if len(columns) < 2 or not all(map(grid.title, columns)):
        return False
    others = set().union(*(grid.values[column] for column in columns[1:]))
    titles = {grid.title(column) for column in columns}
    return (
        titles.isdisjoint(others)
        and are_exams_beside(titles, others | grid.values[columns[0]])
        and (not others.isdisjoint(grid.values[columns[0]]) or are_alike(grid.values[columns[0]], others))
    )


def _by_content(grid: Grid) -> tuple[Key | None, Key | None]:
    """With no known heading, only a sheet with nothing but students and exams is clear."""
    first, *others = grid.filled() or [0]
    if not others:
        if grid.rows and not grid.sheet.delimiter and not are_names(grid.values[first]):
            if len({pattern(value) for value in grid.cells(first)[1:200]}) <= 2 and " " not in grid.cells(first)[-1]:
                return Key(((first,),)), None
        raise _not_enrolments(grid, "no column has a known heading for the student or the exam")
    # The first row may be headings in an unknown language.
    below = [set(grid.cells(column)[1:]) - {""} for column in (first, *others)] if len(others) < 2_000 else []
    if below:
        lead, rest = below[0], set().union(*below[1:])
        one, several = Key(((first,),)), Key(tuple((column,) for column in others))
        is_cut = any(re.search(r"[;|\[\]]|,\S", value) for value in lead)  # perhaps at the wrong mark
        if not is_cut and (len(others) == 1 or grid.is_unique(first) and _are_one_list(below[1:])):
            if are_exams_beside(rest, lead):
                return one, several
            if (
                are_exams_beside(lead, rest)
                and not are_names(rest)
                and not all(len(v) < 4 and v.isdigit() for v in rest)
            ):
                return several, one
    raise _not_enrolments(grid, "no column has a known heading for the student or the exam")


def _are_one_list(columns: list[set[str]]) -> bool:
    """Whether columns draw on the same values, as they do not if one holds a class or a name."""
    counts = Counter(value for values in columns for value in values)
    shared = [any(counts[value] > 1 for value in values) for values in columns]
    return shared[0] and all(
        shares or are_alike(values, columns[0]) for shares, values in zip(shared, columns, strict=True) if values
    )


def _real(grid: Grid, role: Role, marked: list[int]) -> list[int]:
    """The columns that are surely headed as of this role, and hold no marks."""
    return [c for c in grid.filled(role) if c not in marked and grid.headings[c].rank < (2 if role is Role.EXAM else 4)]


def _is_matrix(grid: Grid, reading: Reading) -> bool:
    marked = marked_columns(grid, reading)
    if len(marked) < 2:
        lone = [
            grid.title(column) for column in marked if is_code(grid.title(column)) or are_subjects([grid.title(column)])
        ]
        return bool(marked and reading.marks or lone and not _real(grid, Role.EXAM, marked))
    students, exams = _real(grid, Role.STUDENT, marked), _real(grid, Role.EXAM, marked)
    if any(grid.headings[column].numbered for column in students + exams):
        return False
    if not exams or not students and not grid.filled(Role.EITHER):
        return True
    # Beside a matrix, "Course" is a programme of study, and beside a list of exams the marks are for something else.
    if is_plain(grid.title(exams[0]), "exam") and students or has_separator(grid.values[exams[0]]) and students:
        return False
    return any(map(grid.is_unique, students or [*exams, *grid.filled(Role.EITHER)]))


def _read_headed(grid: Grid, reading: Reading) -> Found:
    if not grid.rows:
        raise Summary(f"{grid.sheet.place}: it holds no enrolments")
    student, exam = _chosen(grid, reading)
    if reading.exam_column == FROM_HEADER and not exam:
        return groups.read_columns(grid, student.columns if student else grid.filled())
    if reading.exam_column != FROM_SHEET or exam:
        across = next((key for key in (student, exam) if key and len(key.places) > 1), None)
        if across and (
            reading.marks or 2 * len(set(marked_columns(grid, reading)) & {*across.columns}) >= len(across.places)
        ):
            return _read_marks(grid, student, exam, reading)
        if not (student and exam) and not across and _is_matrix(grid, reading):
            return _read_marks(grid, student, exam, reading)
    return _read_keyed(grid, student, exam, reading)


def _read_marks(grid: Grid, student: Key | None, exam: Key | None, reading: Reading) -> Found:
    across = next((key for key in (student, exam) if key and len(key.places) > 1), None)
    marked = across.columns if across else marked_columns(grid, reading)
    titles = {grid.title(column) for column in marked}
    labels = [
        column for column in grid.filled() if column not in marked and grid.headings[column].role is not Role.DETAIL
    ]
    if not labels:
        raise grid.doubt("it is a matrix of marks, but no column names its rows")
    if not (student or exam) and not grid.sheet.delimiter and are_exams_beside([grid.sheet.title], titles):
        advice = f"--exam-column {FROM_SHEET} if each sheet is an exam, or --exam-column with the columns of exams"
        raise grid.doubt("it has columns of marks, but is itself named like an exam", advice)
    down, roles = grid.values[labels[0]], {grid.headings[column].role for column in marked}
    if student or exam:
        by_student = len(student.places) == 1 if student else bool(exam and len(exam.places) > 1)
    elif _real(grid, Role.STUDENT, marked) or any(map(grid.is_unique, _real(grid, Role.EXAM, marked))):
        by_student = bool(_real(grid, Role.STUDENT, marked))
    elif are_exams_beside(down, titles) or roles == {Role.STUDENT}:
        by_student = False
    elif are_exams_beside(titles, down) or roles == {Role.EXAM} or _names_people(grid):
        by_student = True
    else:
        raise grid.doubt(
            "it is a matrix of marks, but its rows could be students or exams",
            f"--student-column {labels[0] + 1} if they are students, or --exam-column {labels[0] + 1} if exams",
        )
    if by_student:
        owner = (
            keys.with_student_names(grid, student, marked) if student else keys.student_key(grid, marked, repeats=False)
        )
    else:
        owner = keys.with_exam_names(grid, exam, marked) if exam else keys.exam_key(grid, None)
    if owner is None or owner.columns[0] in marked:
        unique = [column for column in labels if grid.is_unique(column)]
        if len(labels) > 1 and labels[0] not in unique:
            raise grid.doubt("it is a matrix of marks, but more than one column could name its rows")
        owner = Key(((labels[0],),))
    return read_matrix(grid, owner, Role.STUDENT if by_student else Role.EXAM, across, reading)


def _names_people(grid: Grid) -> bool:
    """A bare "ID" or "Name" heads students, but "Code" may well head exams."""
    return any(words.folded(grid.title(column)) != "code" for column in grid.filled(Role.EITHER))


def _read_keyed(grid: Grid, student: Key | None, exam: Key | None, reading: Reading) -> Found:
    from_sheet = reading.exam_column == FROM_SHEET and not exam
    exam = exam or (None if from_sheet else keys.numbered_key(grid, Role.EXAM))
    student = student or (None if exam and len(exam.places) > 1 else keys.numbered_key(grid, Role.STUDENT))
    if student is None:
        single = [c for c in grid.filled(Role.EXAM) if not has_separator(grid.values[c]) or not grid.headings[c].plural]
        long = len(exam.places) == 1 if exam else any(len(grid.values[column]) > 1 for column in single)
        long = long and not any(not grid.title(column) for column in grid.filled())
        student = keys.student_key(grid, exam.columns if exam else [], repeats=long)
    elif student.chosen:
        student = keys.with_student_names(grid, student, exam.columns if exam else [])
    if exam is None and not from_sheet:
        exam = keys.exam_key(grid, student)
    elif exam and exam.chosen and student:
        exam = keys.with_exam_names(grid, exam, [*student.columns, *student.names])
    if student and not exam:
        blank = [column for column, title in enumerate(grid.header) if words.folded(title) == "exam"]
        if blank and not from_sheet:
            raise grid.empty(0, Key(((blank[0],),)), next(filter(None, grid.rows[0])))
        if not from_sheet and not (exam := _unnamed_members(grid, student, Role.EXAM)):
            return groups.read_blocks(grid, student, Role.EXAM) or groups.read_roster(grid, student)
        if not exam:
            return groups.read_roster(grid, student)
    if exam and not student and len(exam.places) == 1:
        if found := groups.read_blocks(grid, exam, Role.STUDENT):
            return found
        student = _unnamed_members(grid, exam, Role.STUDENT)
    if exam and not student and len(exam.places) > 1:
        labels = [column for column in grid.filled(Role.UNKNOWN) if column < exam.columns[0]]
        if len(labels) == 1 and grid.is_unique(labels[0]):
            student = Key(((labels[0],),))
    if not student or not exam:
        cause = f"no column has a known heading for the {'student' if exam else 'student or the exam'}"
        raise grid.doubt(cause) if exam and len(exam.places) > 1 else _not_enrolments(grid, cause)
    return _read_both(grid, student, exam, reading)


def _unnamed_members(grid: Grid, owner: Key, role: Role) -> Key | None:
    """Columns with no known heading, beside those of the owner, that plainly hold the other side."""
    spare = [column for column in grid.filled(Role.UNKNOWN) if column not in {*owner.columns, *owner.names}]
    spare = spare or [c for c in grid.filled(Role.DETAIL) if pattern(grid.title(c)) and are_subjects(grid.values[c])]
    if role is Role.EXAM and len(spare) > 1 and are_subjects([grid.title(column) for column in spare]):
        advice = "--marks any if each filled cell is an enrolment in its column's exam; or --exam-column"
        raise grid.doubt(
            "exams seem to head the columns, which hold no known marks", f"{advice} if cells name the exams"
        )
    if not spare or 2 * grid.cells(spare[0]).count("") > len(grid.rows):
        return None
    values = set().union(*(grid.values[column] for column in spare))
    unheaded = not any(map(grid.title, spare))
    if role is Role.EXAM and all(are_subjects(grid.values[column]) for column in spare):
        one_each = len(spare) == 1 and grid.is_unique(*owner.places[0]) and not has_separator(values)
        if one_each or len(spare) > 1 and not grid.is_unique(*owner.places[0]):
            return None
    elif owner.chosen and len(grid.filled()) == len(owner.columns) + 1:
        pass
    elif not (unheaded and len(spare) > 1 and not grid.values[spare[0]].isdisjoint(grid.values[spare[1]])):
        return None
    elif all(value.isdigit() and len(value) < 3 for value in values):
        return None
    return Key(tuple((column,) for column in spare))


def _read_both(grid: Grid, student: Key, exam: Key, reading: Reading) -> Found:
    drop_stray_headings(grid, student, exam)
    if reading.header_row is None:
        check_above(grid, student, exam)
    if not (student.chosen and exam.chosen):
        _check_not_summary(grid, student, exam)
    if len(student.places) == 1 and not exam.chosen and _has_row_each(grid, student, exam):
        exam = widened(grid, exam, student, Role.EXAM)
    if len(exam.places) == 1 and not student.chosen and _has_row_each(grid, exam, student):
        student = widened(grid, student, exam, Role.STUDENT)
    if len(exam.places) > 1:
        exam = replace(exam, names=())
    if not student.chosen and not exam.chosen and grid.headings[student.columns[0]].role is Role.EITHER:
        if are_exams_beside(grid.values[student.columns[0]], grid.values[exam.columns[0]]):
            raise grid.doubt(f"{grid.label(*student.columns[:1])} seems to hold exams, not students")
    return read_rows(grid, student, exam, reading)


def _has_row_each(grid: Grid, owner: Key, member: Key) -> bool:
    cells = grid.cells(*owner.places[0])
    if len(member.places) == 1 and len(grid.distinct(*owner.places[0])) <= 0.8 * len(cells):
        return False
    spill = len(grid.header) if grid.sheet.delimiter and grid.header else len(grid.values)
    if len(member.places) == 1 and any(grid.values[spill:]) and are_names(set(cells)):
        # An unquoted comma in a name shifts the cells after it, and then the first "exam" is in no other column.
        firsts = {row[member.columns[0]] for row in grid.rows if any(row[spill:])}
        elsewhere = {cell for row in grid.rows for cell in row[member.columns[0] + any(row[spill:]) :]}
        return are_alike(firsts, elsewhere) or are_subjects(firsts)
    return True


def _check_not_summary(grid: Grid, student: Key, exam: Key) -> None:
    """A table of exams with their titles or sizes, or of students with their loads, holds no enrolments."""
    if len(exam.places) > 1 and not exam.chosen:
        if all(re.fullmatch(r"\d\d?([.,]\d+)?|100|[A-F][+*-]?", v) for c in exam.columns for v in grid.values[c]):
            raise grid.doubt(
                f"{grid.label(exam.columns[0])} could hold scores, or exams",
                "--marks any if the headings are the exams, or --exam-column with these columns if their cells are",
            )
    if len(student.places) > 1 or len(exam.places) > 1:
        return
    for counts, other in ((student, exam), (exam, student)):
        column = counts.columns[0]
        if (
            grid.headings[column].plural
            and grid.headings[column].form is Form.PLAIN
            and grid.is_unique(*other.places[0])
        ):
            if all(value.isdigit() and len(value) < 5 for value in grid.values[column]) and len(grid.rows) > 1:
                if not any(not grid.title(spare) for spare in grid.filled()):
                    raise Summary(str(grid.doubt(f"{grid.label(column)} seems to hold counts")))
    found = grid.headings[student.columns[0]]
    if found.role is Role.EITHER and grid.is_unique(*exam.places[0]) and grid.is_unique(*student.places[0]):
        if not has_separator(grid.values[exam.columns[0]]) and all(map(grid.title, grid.filled())):
            if len(grid.filled(Role.EXAM)) == 1 + len(exam.names):
                raise _not_enrolments(grid, f"{quoted(grid.title(student.columns[0]))} may be that of the exam")
