"""A table with named columns, wherever its header is and on whichever sheet."""

import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.formats.cells import (
    HEADER_WITHIN_ROWS,
    Named,
    Row,
    Sheet,
    at,
    clean,
    fault,
    quoted,
    whole_number,
)
from hallset.timetable.reading.formats.sheets import file_and_sheet, open_sheets
from hallset.timetable.reading.furniture import is_furniture
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.kinds import GIVEN, TIMETABLE, Kind, best_columns, layout_of
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.words import NOTHING, folded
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

    def leave_out(self, field: str, why: str) -> None:
        """For a column that has a field's heading, and proves to hold something else."""
        if field in self.columns and not isinstance(self.columns[field], Named):
            self.left_out.append(f"column {quoted(self.columns.pop(field))}, {why}")
            for _, cells in self.rows:
                del cells[field]

    def count(self, row: int, cells: dict[str, str], column: str, most: int) -> int | None:
        """None for a cell that is empty or missing."""
        cell = cells.get(column, "")
        if not cell or cell.casefold() in NOTHING:
            return None
        if (number := whole_number(cell)) is None or not 0 <= number <= most:
            raise self.sheet.error(
                row, f"the {quoted(column)} cell, {quoted(cell)}, is not a number from 0 to {most:,}"
            )
        return number

    def account(self, content: str) -> str:
        """With the fullest of the first rows, field by field."""
        number, cells = max(self.rows[:20], key=lambda row: sum(map(bool, row[1].values())), default=(0, {}))
        return account(self.sheet.place, content, sample_row(number, self.columns, cells), self.left_out)


def sample_row(number: int, headings: Mapping[str, str], cells: Mapping[str, str]) -> str:
    def source(field: str) -> str:
        return "" if folded(headings[field]) in ("", folded(field)) else f" (under {quoted(headings[field])})"

    shown = (f"{field} {quoted(cell) if cell else 'empty'}{source(field)}" for field, cell in cells.items())
    return f"row {number} gives {', '.join(shown)}" if cells else ""


def account(place: str, content: str, sample: str, left_out: Sequence[str]) -> str:
    lines = [f"For example, {sample}."] * bool(sample) + [f"Left out: {'; '.join(left_out)}."] * bool(left_out)
    return "\n  ".join([f"Read {place}: {content}.", *lines])


def column_option(table: str, field: str, title: str = "HEADING") -> str:
    return f"--column {shlex.quote(f'{table}.{field}={title}')}"


def named_header(row: Row, titles: Mapping[str, str]) -> Row | None:
    """The row with the headings that the user gave marked, if it has them all."""
    header = list(row)
    for field, title in titles.items():
        found = [c for same in (clean, folded) for c, cell in enumerate(row) if same(cell[:200]) == same(title) != ""]
        if found:
            header[found[0]] = named = Named(row[found[0]])
            named.field = field
        elif title:
            return None
    return header


def with_named_columns(sheet: Sheet, kind: Kind, reading: Reading) -> Sheet | None:
    """Nothing if the sheet lacks a heading that --column gives for this table."""
    titles = reading.columns.get(kind.name, {})
    if not any(titles.values()):
        return sheet
    top = [named_header(row, titles) for row in sheet.rows[:HEADER_WITHIN_ROWS]]
    if not any(top):
        return None
    index = max(range(len(top)), key=lambda index: sum(map(bool, top[index] or ())))
    return replace(sheet, rows=[*sheet.rows[:index], top[index] or (), *sheet.rows[index + 1 :]])


def candidate_sheets(path: Path, kind: Kind, reading: Reading) -> list[Sheet]:
    sheets = [sheet for sheet in open_sheets(path, reading) if not sheet.hidden]
    sheets = [sheet for sheet in sheets if sheet.place in reading.beside.get(kind.name, ())] or sheets
    if named := [found for sheet in sheets if (found := with_named_columns(sheet, kind, reading))]:
        return named
    titles = listed([quoted(title) for title in reading.columns.get(kind.name, {}).values() if title])
    raise HallsetError(f"{path}: --column gives {titles} for the {kind.name}, but no row near the top has that")


def read_table(path: Path, kind: Kind, reading: Reading) -> Table:
    sheets = candidate_sheets(path, kind, reading)
    headers = {sheet.title: header for sheet in sheets if (header := _find_header(sheet, kind))}
    if not headers:
        raise _no_header(path, sheets, kind)
    fitting = [sheet for sheet in sheets if sheet.title in headers]
    if not any(folded(sheet.title) == kind.name for sheet in fitting):
        best = min(headers[sheet.title][0] for sheet in fitting)
        fitting = [sheet for sheet in fitting if headers[sheet.title][0] == best]
    return table_on(choose_sheet(path, fitting, kind), kind, reading)


def choose_sheet(path: Path, fitting: list[Sheet], kind: Kind) -> Sheet:
    """Of the sheets that have the right columns, the one that is named for the table, or the only one."""
    others = {other.name for other in (*GIVEN, TIMETABLE)} | {"enrolments"}
    named = [sheet for sheet in fitting if folded(sheet.title) == kind.name]
    fitting = named or [sheet for sheet in fitting if folded(sheet.title) not in others] or fitting
    if len(fitting) > 1:
        titles = listed([quoted(sheet.title) for sheet in fitting])
        example = shlex.quote(f"{file_and_sheet(path)[0]}:{fitting[0].title}")
        given = example if kind is TIMETABLE else f"{kind.option} {example}"
        raise HallsetError(f"{path}: sheets {titles} all have these columns. Name the one to read, as in {given}")
    return fitting[0]


def _find_header(sheet: Sheet, kind: Kind) -> tuple[tuple[bool, bool, bool], int, tuple[str, ...]] | None:
    """How poor the header is, its place, and its layout. Exact headings win: a title may say "Periods, names"."""
    candidates = []
    for index, row in enumerate(sheet.rows[:HEADER_WITHIN_ROWS]):
        if layout := layout_of(row, kind):
            inexact = not set(map(folded, layout)) <= set(map(folded, row[:200]))
            named = any(isinstance(cell, Named) for cell in row)
            enrols = any(heading(cell).role is Role.STUDENT and not heading(cell).plural for cell in row[:200])
            if not enrols or named or layout == kind.layouts[0] or "student" in layout:
                fields = sum(bool(best_columns(row, field)) for field in kind.fields)
                poorness = not named, layout != kind.layouts[0], inexact
                candidates.append(((*poorness[:2], -fields, inexact, index), (poorness, index, layout)))
    return min(candidates)[1] if candidates else None


def _no_header(path: Path | str, sheets: list[Sheet], kind: Kind) -> HallsetError:
    columns = kind.layouts[0]
    rows = [row for sheet in sheets for row in sheet.rows[:HEADER_WITHIN_ROWS]]
    if not rows:
        return HallsetError(f"{path}: it is empty. It needs the header {','.join(columns)} and rows below that")
    nearest = max(rows, key=lambda row: (sum(bool(best_columns(row, c)) for c in columns), sum(map(bool, row))))
    missing = [column for column in columns if not best_columns(nearest, column)] or list(columns)
    return HallsetError(
        f"{path}: no column is headed {' or '.join(map(quoted, missing))}, among "
        f"{listed([quoted(cell) for cell in nearest if cell], 12)}. "
        f"One row near the top must name the columns {' or '.join(map(','.join, kind.layouts[:3]))}; "
        f"or give {' '.join(column_option(kind.name, column) for column in missing)}"
    )


def table_on(sheet: Sheet, kind: Kind, reading: Reading, any_length: str = "") -> Table:
    """The field `any_length` holds lists, which the limit on names is not for."""
    if (found := _find_header(sheet, kind)) is None:
        raise _no_header(sheet.place, [sheet], kind)
    _, start, layout = found
    header, given = sheet.rows[start], reading.columns.get(kind.name, {})
    positions: dict[str, int] = {}
    for column in dict.fromkeys((*layout, *kind.optional, *given)):
        if given.get(column) == "" and (column in kind.optional or column not in layout):
            continue
        matches = [index for index in best_columns(header, column) if index not in positions.values()]
        if len(matches) == 1:
            positions[column] = matches[0]
        elif column in layout or matches and column not in ("allowed", "building"):
            rivals = [header[index] for index in best_columns(header, column)]
            cause = f"head exactly one column {quoted(column)}; it could be any of {' and '.join(map(quoted, rivals))}"
            advice = f". Or choose, as in {column_option(kind.name, column, rivals[0])}" * (len(set(rivals)) > 1)
            raise sheet.error(sheet.numbers[start], cause + advice)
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
            if column != any_length and (wrong := fault(cells[column])):
                raise sheet.error(number, f"the {quoted(column)} cell {wrong}")
        table.rows.append((number, cells))
    if spare:
        table.left_out.append(f"column{'s' * (len(spare) > 1)} {listed(list(map(quoted, spare)))}")
    if skipped:
        table.left_out.append(f"totals or notes in row{'s' * (len(skipped) > 1)} {listed(skipped)}")
    return table
