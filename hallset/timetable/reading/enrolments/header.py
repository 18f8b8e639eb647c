"""Which row holds the headings, and which columns the user means."""

import re
from itertools import zip_longest

from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import are_names, is_code, pattern, patterns
from hallset.timetable.reading.enrolments.grid import Columns, Grid, Key
from hallset.timetable.reading.formats.cells import HEADER_WITHIN_ROWS, Row, Sheet, at, clean, quoted
from hallset.timetable.reading.formats.xlsx import column_index
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.options import Reading

_POSITION = r"([1-9]\d{0,4}|[A-Z]{1,2})"
_MARKS = words.YES | words.NO


def find_header(sheet: Sheet, reading: Reading) -> int | None:
    """The index of the row of headings, if the options or known headings show it."""
    if reading.header_row is not None:
        if reading.header_row and reading.header_row not in sheet.numbers:
            raise sheet.error(reading.header_row, "--header-row names this row, but it is empty")
        return sheet.numbers.index(reading.header_row) if reading.header_row else None
    options = [option for option in (reading.student_column, reading.exam_column) if option]
    asked = {words.folded(part) for option in options for part in (option, *re.split("[,+]", option))}
    asked = {name for name in asked if not name.isdigit() and (len(name) > 1 or not name.isascii())}
    top = sheet.rows[:HEADER_WITHIN_ROWS]
    scores = [(score, -index) for index in range(len(top)) if (score := _score(sheet, index, asked))]
    return -max(scores)[1] if scores else None


def _score(sheet: Sheet, index: int, asked: set[str]) -> tuple[int, ...] | None:
    cells = [cell for cell in sheet.rows[index] if cell][:40]
    headings = [heading(cell) for cell in cells]
    if not asked and all(found.role is Role.UNKNOWN for found in headings):
        return None
    keys = {words.folded(cell) for cell in cells if len(cell) < 200}
    if cells[0].endswith(":") and len(cells) > 1 and not cells[1].endswith(":"):
        return None  # a line of a title, such as "Course:" beside a code
    single = {found.role for found in headings if not found.numbered}
    roles = set(single)
    numbered = [cell for cell, found in zip(cells, headings, strict=True) if found.numbered]
    if numbered and single & {Role.STUDENT, Role.EXAM, Role.EITHER}:
        # Students and exams may themselves be called "Student 1" or "Paper 2", and then they recur.
        below = (row for row in sheet.rows[index + 1 : index + 30] if row != sheet.rows[index])
        if all(set(numbered).isdisjoint(row) for row in below):
            roles |= {found.role for found in headings}
    student, exam = bool(roles & {Role.STUDENT, Role.EITHER}), Role.EXAM in roles
    if not (student or exam or keys & asked):
        return None
    if not keys & asked and _recurs(sheet, index):
        return None
    known = sum(found.role is not Role.UNKNOWN and not found.numbered for found in headings)
    plurals = sum(found.plural for found in headings)
    plain = {"student", "exam"} <= keys
    return len(keys & asked), plain, student and exam, student and not plurals, len(cells) > 1, known, -plurals


def _recurs(sheet: Sheet, index: int) -> bool:
    """Whether a row is data that holds a known word: the rows beside it have it too, or its codes come again."""
    row = sheet.rows[index][:40]
    near = [other for other in sheet.rows[max(0, index - 1) : index + 12] if other != sheet.rows[index]]
    known = [c for c, cell in enumerate(row) if heading(cell).role in (Role.STUDENT, Role.EXAM, Role.EITHER)]
    if near and known and all(at(other, column) == row[column] for other in near[:2] for column in known):
        return True
    codes = {cell: column for column, cell in enumerate(row) if is_code(cell) and not cell.isdigit()}
    return any(
        codes.get(cell, column) != column for other in near[bool(index) :] for column, cell in enumerate(other[:40])
    )


def headed_grid(sheet: Sheet, index: int) -> Grid:
    upper = sheet.rows[index]
    if index + 2 < len(sheet.rows) and _continues(upper, sheet.rows[index + 1], sheet.rows[index + 2 : index + 30]):
        return Grid(sheet, _joined(upper, sheet.rows[index + 1]), index + 2, index)
    if index and _continues(sheet.rows[index - 1], upper, []) and sum(map(bool, sheet.rows[index - 1])) > 1:
        return Grid(sheet, _joined(sheet.rows[index - 1], upper), index + 1, index - 1)
    return Grid(sheet, upper, index + 1, index)


def _continues(upper: Row, lower: Row, below: list[Row]) -> bool:
    """Whether a second row of headings divides those of the first, which span columns."""
    new = [column for column, cell in enumerate(lower) if cell and cell != at(upper, column)]
    if all(at(upper, column) for column in new):
        return False
    spans = all(heading(cell).role is not Role.UNKNOWN for cell in upper if cell)
    if spans and all(heading(lower[c]).role is not Role.UNKNOWN and not heading(lower[c]).numbered for c in new):
        return any(heading(lower[column]).role is Role.EITHER for column in new)
    first = next(column for column, cell in enumerate(upper) if cell)
    if first in new or not below:
        return False
    if [lower[column] for column in new] == [str(number + 1) for number in range(len(new))]:
        return len(new) > 1
    return not any(lower[column].casefold() in _MARKS for column in new) and all(
        at(row, column).casefold() in _MARKS or not at(row, column) for row in below[:2] for column in new
    )


def _joined(upper: Row, lower: Row) -> Row:
    header = []
    span = ""
    for high, low in zip_longest(upper, lower, fillvalue=""):
        span = high or span
        divides = low.isdigit() and len(low) < 3 or heading(low).role is Role.EITHER
        header.append(f"{span} {low}" if divides and low != high else low or high)
    return header


def first_wide_row(sheet: Sheet) -> int:
    """The index of the first row below any title."""
    top = [sum(map(bool, row)) for row in sheet.rows[:HEADER_WITHIN_ROWS]]
    return next((index for index, cells in enumerate(top) if cells > 1), 0)


def unknown_header(sheet: Sheet, columns: list[int]) -> Grid:
    """Where no heading is known, the first row is judged by how it differs from the others in these columns."""
    index = first_wide_row(sheet)
    first, below = sheet.rows[index], Grid(sheet, sheet.rows[index], index + 1, index)
    values = {column: below.values[column] for column in columns if column < len(below.values) and at(first, column)}
    anywhere = set().union(*(below.values[column] for column in columns if column < len(below.values)))
    if any(not pattern(first[column]) and seen and not are_names(seen) for column, seen in values.items()):
        if not any(first[column] in anywhere for column in values):
            return below
    if not below.rows or any(first[c] in anywhere or pattern(first[c]) in patterns(seen) for c, seen in values.items()):
        return Grid(sheet, (), index, index)
    number = sheet.numbers[index]
    raise Grid(sheet, (), index, index).doubt(
        f"row {number} could be headings or data", f"--header-row {number} for headings, or --header-row 0 for none"
    )


def chosen_key(grid: Grid, option: str | None, flag: str) -> Key | None:
    """The columns of an option such as `Roll No`, `3`, `C`, `5-`, `4-9`, `2,4` or `Subject+Number`."""
    if option is None:
        return None
    places: list[Columns] = []
    for part in [option] if _headed(grid, option) else option.split(","):
        span = re.fullmatch(rf"\s*{_POSITION}\s*(?:-|:|\.\.)\s*{_POSITION}?\s*", part)
        if span and not _headed(grid, part):
            last = _position(span[2]) + 1 if span[2] else len(grid.values)
            places += [(column,) for column in range(_position(span[1]), min(last, len(grid.values)))]
        elif len(matches := _headed(grid, part)) > 1:
            places += [(column,) for column in matches]
        else:
            pieces = [part] if matches else part.split("+")
            places.append(tuple(_column(grid, piece.strip(), flag) for piece in pieces))
    if not places:
        raise grid.doubt(f"{flag} {quoted(option)} names no column")
    return Key(tuple(dict.fromkeys(places)), chosen=True)


def _headed(grid: Grid, text: str) -> list[int]:
    if text.strip().isdigit() and int(text) <= len(grid.values):
        return []  # a position, even if some exam has this number
    exact = [column for column, title in enumerate(grid.header) if title and title == clean(text)]
    if exact or re.fullmatch(r"[\d\W]*|.*\+.*", text):
        return exact
    return [column for column, title in enumerate(grid.header) if words.folded(title) == words.folded(text)]


def _column(grid: Grid, text: str, flag: str) -> int:
    if matches := _headed(grid, text):
        return matches[0]
    if re.fullmatch(_POSITION, text) and _position(text) < len(grid.values):
        return _position(text)
    raise grid.doubt(f"{flag} {quoted(text)} is neither a heading nor a position here")


def _position(text: str) -> int:
    if text.isdigit():
        return int(text) - 1
    return column_index(text.encode())
