"""`.stu` files: a line of exam numbers for each student, or lines that begin with the student."""

from pathlib import Path

from hallset.timetable.reading.enrolments.grid import Found, Grid
from hallset.timetable.reading.formats.cells import Sheet, clean, fault, quoted
from hallset.timetable.reading.formats.text import decode, read_bytes
from hallset.timetable.reading.options import Reading


def _is_number(word: str) -> bool:
    return word.isascii() and word.isdigit()


def read_stu(path: Path, reading: Reading) -> Found:
    sheet = Sheet(str(path), path.stem, [], [], " ")
    for number, line in enumerate(decode(path, read_bytes(path), reading).split("\n"), 1):
        if cells := clean(line).split():
            sheet.rows.append(cells)
            sheet.numbers.append(number)
    grid = Grid(sheet, (), 0, 0)
    named = _names_students(grid, reading)
    students: list[str] = []
    exams: list[str] = []
    spelling: dict[str, str] = {}
    for number, row in zip(grid.numbers, grid.rows, strict=True):
        for word in row:
            if cause := fault(word):
                raise sheet.error(number, f"a name {cause}")
        if named and len(row) == 1:
            raise sheet.error(number, f"{quoted(row[0])} has no exam beside it")
        for word in row[named:]:
            if not named and not _is_number(word):
                raise sheet.error(number, f"{quoted(word)} is not an exam number")
            students.append(row[0] if named else str(number))
            exams.append(spelling.setdefault(word.lstrip("0"), word))
    shape = "lines that begin with the student" if named else "a line of exam numbers for each student"
    sources = "exams from the rest of each line" if named else "students named by their lines"
    return Found(grid, shape, sources, students, exams, range(len(grid.values)), plain=True)


def _names_students(grid: Grid, reading: Reading) -> bool:
    if reading.student_column == "1" or reading.exam_column in ("1-", "2", "2-"):
        return reading.exam_column != "1-"
    if not grid.rows or not any(map(_is_number, grid.values[0])):
        return True
    if all(len(row) == 2 for row in grid.rows) and len(grid.rows) > 2 and all(map(_is_number, grid.values[0])):
        first, second = grid.values
        # As exams, the two columns would draw on the same numbers, written alike.
        apart = first.isdisjoint(second) and (len(grid.rows) > 5 or {*map(len, first)} != {*map(len, second)})
        if apart or len(grid.rows) > 50 and len(first) > 2 * len(second):
            raise grid.doubt(
                "each line has two numbers, which could be a student and an exam, or two exams",
                "--student-column 1 if the first is the student, or --exam-column 1- if both are exams",
            )
    return False
