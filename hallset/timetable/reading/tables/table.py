"""A table with named columns, wherever its header is and on whichever sheet."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.formats.cells import HEADER_WITHIN_ROWS, Sheet, at, fault, quoted
from hallset.timetable.reading.formats.sheets import open_sheets
from hallset.timetable.reading.furniture import is_furniture
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.kinds import KINDS, Kind, best_columns, layout_of
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.words import folded
from hallset.timetable.wording import listed

OVERFLOW = "more cells than the header has. Put quotes around a name that holds the separator"


@dataclass(frozen=True)
class Table:
    sheet: Sheet
    columns: dict[str, str]  # those of its kind that it has, with their headings
    rows: list[tuple[int, dict[str, str]]]  # each row's number and cells; those of missing columns are absent
    left_out: list[str]
    spare: list[str]  # the headings of the columns that are not read

    def required(self, row: int, cells: dict[str, str], column: str) -> str:
        if not cells[column]:
            beside = quoted(max(cells.values(), key=len))
            raise self.sheet.error(row, f"the {quoted(column)} cell is empty, beside {beside}")
        return cells[column]

    def account(self, content: str) -> str:
        return account(self.sheet.place, content, self.left_out)


def account(place: str, content: str, left_out: Sequence[str]) -> str:
    return f"Read {place}: {content}." + (f"\n  Left out: {'; '.join(left_out)}." if left_out else "")


def candidate_sheets(path: Path, kind: Kind, reading: Reading) -> list[Sheet]:
    sheets = [sheet for sheet in open_sheets(path, reading) if not sheet.hidden]
    return [sheet for sheet in sheets if sheet.place in reading.beside.get(kind.name, ())] or sheets


def read_table(path: Path, kind: Kind, reading: Reading) -> Table:
    sheets = candidate_sheets(path, kind, reading)
    headers = {sheet.title: header for sheet in sheets if (header := _find_header(sheet, kind))}
    if not headers:
        raise _no_header(path, sheets, kind)
    fitting = [sheet for sheet in sheets if sheet.title in headers]
    if not any(folded(sheet.title) == kind.name for sheet in fitting):
        best = min(headers[sheet.title][0] for sheet in fitting)
        fitting = [sheet for sheet in fitting if headers[sheet.title][0] == best]
    sheet = choose_sheet(path, fitting, kind)
    _, start, layout = headers[sheet.title]
    return _select(sheet, start, layout, kind)


def choose_sheet(path: Path, fitting: list[Sheet], kind: Kind) -> Sheet:
    """Of the sheets that have the right columns, the one that is named for the table, or the only one."""
    others = {other.name for other in KINDS} | {"enrolments"}
    named = [sheet for sheet in fitting if folded(sheet.title) == kind.name]
    fitting = named or [sheet for sheet in fitting if folded(sheet.title) not in others] or fitting
    if len(fitting) > 1:
        titles = listed([quoted(sheet.title) for sheet in fitting])
        raise HallsetError(
            f"{path}: sheets {titles} all have these columns. Rename the one to read {quoted(kind.name)}"
        )
    return fitting[0]


def _find_header(sheet: Sheet, kind: Kind) -> tuple[tuple[bool, int], int, tuple[str, ...]] | None:
    """How poor the header is, its place, and its layout. Exact headings win: a title may say "Periods, names"."""
    candidates = []
    for index, row in enumerate(sheet.rows[:HEADER_WITHIN_ROWS]):
        if layout := layout_of(row, kind):
            inexact = not set(layout) <= set(map(folded, row[:200]))
            if not any(heading(cell).role is Role.STUDENT for cell in row[:200]) or layout == kind.layouts[0]:
                candidates.append(((layout != kind.layouts[0], inexact), index, layout))
    return min(candidates, default=None)


def _no_header(path: Path, sheets: list[Sheet], kind: Kind) -> HallsetError:
    columns = kind.layouts[0]
    rows = [row for sheet in sheets for row in sheet.rows[:HEADER_WITHIN_ROWS]]
    if not rows:
        return HallsetError(f"{path}: it is empty. It needs the header {','.join(columns)} and rows below that")
    nearest = max(rows, key=lambda row: sum(bool(best_columns(row, column)) for column in columns))
    missing = " or ".join(quoted(column) for column in columns if not best_columns(nearest, column))
    return HallsetError(
        f"{path}: no column is headed {missing}, among {listed([quoted(cell) for cell in nearest if cell])}. "
        f"One row near the top must name the columns {' or '.join(map(','.join, kind.layouts[:3]))}"
    )


def _select(sheet: Sheet, start: int, layout: tuple[str, ...], kind: Kind) -> Table:
    header = sheet.rows[start]
    positions: dict[str, int] = {}
    for column in dict.fromkeys((*layout, *kind.optional)):
        matches = [index for index in best_columns(header, column) if index not in positions.values()]
        if len(matches) == 1:
            positions[column] = matches[0]
        elif column in layout or matches and column in ("closed", "other", "room"):
            rivals = " and ".join(quoted(header[index]) for index in best_columns(header, column))
            cause = f"head exactly one column {quoted(column)}; it could be any of {rivals}"
            raise sheet.error(sheet.numbers[start], cause)
    headings = [header[position].casefold() for position in positions.values()]
    spare = [cell for index, cell in enumerate(header) if cell and index not in positions.values()]
    table = Table(sheet, {column: header[position] for column, position in positions.items()}, [], [], spare)
    skipped = []
    for number, row in zip(sheet.numbers[start + 1 :], sheet.rows[start + 1 :], strict=True):
        cells = {column: at(row, position) for column, position in positions.items()}
        if [cell.casefold() for cell in cells.values()] == headings:
            continue
        if not any(cells.values()) or is_furniture(row):
            skipped.append(str(number))
            continue
        if sheet.delimiter and any(row[len(header) :]):
            raise sheet.error(number, OVERFLOW)
        for column in cells:
            if wrong := fault(cells[column]):
                raise sheet.error(number, f"the {quoted(column)} cell {wrong}")
        table.rows.append((number, cells))
    if spare:
        table.left_out.append(f"column{'s' * (len(spare) > 1)} {listed(list(map(quoted, spare)))}")
    if skipped:
        table.left_out.append(f"totals or notes in row{'s' * (len(skipped) > 1)} {listed(skipped)}")
    return table
