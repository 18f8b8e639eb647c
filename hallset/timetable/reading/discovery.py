"""The other tables that lie in the same workbook as the enrolments."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.enrolments.content import are_subjects, is_code
from hallset.timetable.reading.formats.cells import Sheet
from hallset.timetable.reading.formats.sheets import file_and_sheet, open_book, open_sheets
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.kinds import (
    AVAILABILITY,
    EXAMS,
    GIVEN,
    INVIGILATORS,
    PERIOD_NAMES,
    SESSIONS,
    STUDENTS,
    Kind,
    layout_of,
)
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.slots import find_table
from hallset.timetable.reading.tables.table import with_named_columns
from hallset.timetable.reading.words import folded, vocabulary
from hallset.timetable.wording import listed

_TOP_ROWS = 12
_TITLES = {
    STUDENTS: vocabulary("students arrangements access_arrangements accommodations extra_time"),
    INVIGILATORS: vocabulary("invigilators proctors"),
}


def tables_beside(paths: Sequence[Path], given: Mapping[str, Path | None], reading: Reading) -> dict[str, Path]:
    """The file for each kind of table that there is, by the kind's name. One that the user gave wins."""
    books = {
        file_and_sheet(path)[0]: open_book(path, reading, reading.delimiter)
        for path in paths
        if path.suffix.lower() != ".stu"
    }
    sheets = [(path, sheet) for path, book in books.items() if len(book) > 1 for sheet in book if not sheet.hidden]
    holders = {kind: [(path, sheet) for path, sheet in sheets if _holds(sheet, kind, reading)] for kind in GIVEN}
    if not any(folded(sheet.title) == "enrolments" for _, sheet in sheets):
        holders[STUDENTS] = [(path, sheet) for path, sheet in holders[STUDENTS] if not _names_exams(sheet)]
    # Availability and period names alone are read only when asked for, so one workbook can be run with and without.
    is_whole = any(found for kind, found in holders.items() if kind not in (AVAILABILITY, PERIOD_NAMES))
    files = {name: path for name, path in given.items() if path}
    for kind, found in holders.items():
        if kind.name not in files and is_whole and found:
            if len(rivals := list(dict.fromkeys(str(path) for path, _ in found))) > 1:
                raise HallsetError(f"{listed(rivals)} each have a table of {kind.name}. Give {kind.option} with one")
            files[kind.name] = found[0][0]
        own = [sheet for path, sheet in found if path == files.get(kind.name)]
        if kind.name in files and file_and_sheet(files[kind.name])[1]:
            own = open_sheets(files[kind.name], reading)
        if own := [sheet for sheet in own if _is_named(sheet, kind)] or own:
            reading.beside[kind.name] = [sheet.place for sheet in own]
        for _, sheet in sheets if kind.name not in files else ():
            if _is_named(sheet, kind) and len(sheet.rows) > 1 and (found or kind not in (EXAMS, STUDENTS)):
                columns = "" if found else f"head its columns {','.join(kind.layouts[0])}, or "
                reading.warn(f"{sheet.place} was not read. To use it, {columns}give {kind.option} with that file")
    for table in reading.columns.keys() & {kind.name for kind in GIVEN} - files.keys():
        raise HallsetError(f"--column names a column of the {table}, but no such table is given or found")
    return files


def _is_named(sheet: Sheet, kind: Kind) -> bool:
    return folded(sheet.title) in _TITLES.get(kind, [kind.name])


def _names_exams(sheet: Sheet) -> bool:
    """A sheet of students that also says what they sit is one of enrolments."""
    header = next((row for row in sheet.rows[:_TOP_ROWS] if layout_of(row, STUDENTS)), ())
    return any(
        heading(cell).role is Role.EXAM and heading(cell).rank < 2 or is_code(cell) or are_subjects([cell])
        for cell in header
    )


def _holds(whole: Sheet, kind: Kind, reading: Reading) -> bool:
    """A sheet that is named for the table may have any of its layouts, and another must have the first."""
    sheet, is_named = with_named_columns(whole, kind, reading), _is_named(whole, kind)
    if sheet is None or kind in _TITLES and not is_named:  # other sheets list people too
        return False
    if kind is SESSIONS and is_named:
        return find_table(sheet) is not None
    # A table with exams and dates may be an old timetable, and one with exams and rooms too.
    barred = {Role.STUDENT, Role.EXAM} if "exam" not in kind.layouts[0] and not is_named else {Role.STUDENT}
    for row in sheet.rows[: min(_TOP_ROWS, len(sheet.rows) - 1)]:
        layout = layout_of(row, kind) if len(row) < 30 else None
        if layout and ((is_first := layout == kind.layouts[0]) or is_named):
            roles = {
                found.role for cell in row if (found := heading(cell)).rank < 3 and not (found.plural and is_first)
            }
            return kind in _TITLES or barred.isdisjoint(roles) and (kind is not SESSIONS or bool(find_table(sheet)))
    return False
