"""The other tables that lie in the same workbook as the enrolments."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.formats.cells import Sheet
from hallset.timetable.reading.formats.sheets import open_sheets
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.kinds import AVAILABILITY, EXAMS, PERIOD_NAMES, ROOMS, RULES, SESSIONS, Kind, layout_of
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.tables.slots import find_table
from hallset.timetable.reading.words import folded
from hallset.timetable.wording import listed

_OFFICE_KINDS = (SESSIONS, EXAMS, ROOMS, RULES)
_TOP_ROWS = 12


def tables_beside(paths: Sequence[Path], given: Mapping[str, Path | None], reading: Reading) -> dict[str, Path]:
    """The file for each kind of table that there is, by the kind's name. One that the user gave wins."""
    books = {path: open_sheets(path, reading) for path in paths if path.suffix.lower() != ".stu"}
    sheets = [(path, sheet) for path, book in books.items() if len(book) > 1 for sheet in book if not sheet.hidden]
    holders = {
        kind: [(path, sheet) for path, sheet in sheets if _holds(sheet, kind)]
        for kind in (*_OFFICE_KINDS, AVAILABILITY, PERIOD_NAMES)
    }
    # Availability and period names alone are read only when asked for, so one workbook can be run with and without.
    is_whole = any(holders[kind] for kind in _OFFICE_KINDS)
    files = {name: path for name, path in given.items() if path}
    for kind, found in holders.items():
        if kind.name not in files and is_whole and found:
            if len(rivals := list(dict.fromkeys(str(path) for path, _ in found))) > 1:
                raise HallsetError(f"{listed(rivals)} each have a table of {kind.name}. Give {_option(kind)} with one")
            files[kind.name] = found[0][0]
        own = [sheet for path, sheet in found if path == files.get(kind.name)]
        if own := [sheet for sheet in own if folded(sheet.title) == kind.name] or own:
            reading.beside[kind.name] = [sheet.place for sheet in own]
        for _, sheet in sheets if kind.name not in files else ():
            if folded(sheet.title) == kind.name and len(sheet.rows) > 1 and (found or kind is not EXAMS):
                columns = "" if found else f"head its columns {','.join(kind.layouts[0])}, or "
                reading.warn(f"{sheet.place} was not read. To use it, {columns}give {_option(kind)} with that file")
    return files


def _option(kind: Kind) -> str:
    return "--period-names" if kind is PERIOD_NAMES else f"--{kind.name}"


def _holds(sheet: Sheet, kind: Kind) -> bool:
    """A sheet that is named for the table may have any of its layouts, and another must have the first."""
    is_named = folded(sheet.title) == kind.name
    if kind is SESSIONS and is_named:
        return find_table(sheet) is not None
    # A table with exams and dates may be an old timetable, and one with exams and rooms too.
    barred = {Role.STUDENT, Role.EXAM} if "exam" not in kind.layouts[0] and not is_named else {Role.STUDENT}
    for row in sheet.rows[: min(_TOP_ROWS, len(sheet.rows) - 1)]:
        layout = layout_of(row, kind) if len(row) < 30 else None
        if layout and (is_named or layout == kind.layouts[0]):
            roles = {found.role for cell in row if (found := heading(cell)).rank < 3 and not found.plural}
            return barred.isdisjoint(roles) and (kind is not SESSIONS or find_table(sheet) is not None)
    return False
