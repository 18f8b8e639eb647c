"""Named columns out of a CSV file or a workbook, wherever its header is and however it was saved."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.text import Reading, clean, decode, quoted, read_bytes
from hallset.timetable.workbook import Unreadable, read_sheets

HEADER_WITHIN_ROWS = 100
MAX_CELL_CHARACTERS = 1_000

_DELIMITERS = ",;\t|"
_HEADER_ENDINGS = ("s", "id", "name", "code", "number", "no", "period")  # as in "Student ID" or "First period"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Table:
    place: str  # the file, and in a workbook the sheet
    rows: list[tuple[int, list[str]]]  # each row's number and its clean, non-empty cells in the columns asked for

    def error(self, row: int, cause: str) -> HallsetError:
        return _error(self.place, row, cause)


def _error(place: str, row: int, cause: str) -> HallsetError:
    return HallsetError(f"{place}, row {row}: {cause}")


def read_table(path: Path, columns: Sequence[str], sheet: str, reading: Reading) -> Table:
    """Read `columns`. Where several sheets of a workbook have them, the one called `sheet` is meant."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise HallsetError(f"{path}: an old .xls workbook, or one with a password. Save it as plain .xlsx or CSV")
    if data.startswith(b"PK\x03\x04"):
        return _from_workbook(path, read_sheets(path, data), columns, sheet)
    return _from_text(str(path), decode(path, data, reading), columns)


def _from_workbook(path: Path, sheets: dict[str, list[list[str]]], columns: Sequence[str], preferred: str) -> Table:
    headers = {title: header[1] for title, rows in sheets.items() if (header := _find_header(rows, columns))}
    if not headers:
        raise _no_header(str(path), [row for rows in sheets.values() for row in rows[:HEADER_WITHIN_ROWS]], columns)
    titles = [title for title in headers if _letters(title) == _letters(preferred)] or list(headers)
    if len(titles) > 1:
        listed = " and ".join(map(quoted, titles))
        raise HallsetError(
            f"{path}: sheets {listed} all have these columns. Rename the one to read {quoted(preferred)}"
        )
    title = titles[0]
    rows = islice(enumerate(sheets[title], 1), headers[title] - 1, None)
    return _select(f"{path}, sheet {quoted(title)}", rows, columns, may_overflow=True)


def _from_text(place: str, text: str, columns: Sequence[str]) -> Table:
    lines = io.StringIO(text).readlines()
    top = [line[: csv.field_size_limit()] for line in lines[:HEADER_WITHIN_ROWS]]
    # Line by line, so that a stray quote in a title cannot hide the header.
    splits = {
        mark: [next(csv.reader([line], delimiter=mark, skipinitialspace=True)) for line in top] for mark in _DELIMITERS
    }
    found = [(header, mark) for mark, rows in splits.items() if (header := _find_header(rows, columns))]
    if not found:
        raise _no_header(place, [row for rows in splits.values() for row in rows], columns)
    (_, row), delimiter = min(found)
    return _select(place, _records(place, lines, row, delimiter), columns, may_overflow=False)


def _records(place: str, lines: list[str], first: int, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(lines[first - 1 :], delimiter=delimiter, skipinitialspace=True)
    row = first
    try:
        for cells in reader:
            following = first + reader.line_num
            if any("\n" in cell for cell in cells):  # a real line break, or a stray quote that swallowed rows?
                list(
                    csv.reader(lines[row - 1 : following - 1], delimiter=delimiter, skipinitialspace=True, strict=True)
                )
            yield row, cells
            row = following
    except csv.Error:
        raise _error(
            place, row, 'a cell opens with a quote mark (") that is never closed, or is far too long'
        ) from None


def _letters(cell: str) -> str:
    return re.sub(r"[^\w,;|\t]|_", "", cell.casefold().strip())


def _matches(cells: list[str], column: str) -> list[int]:
    names = [_letters(cell) for cell in cells]
    exact = [index for index, name in enumerate(names) if name == column]
    loose = {column + ending for ending in _HEADER_ENDINGS} | {"period" + column}
    return exact or [index for index, name in enumerate(names) if name in loose]


def _find_header(rows: list[list[str]], columns: Sequence[str]) -> tuple[bool, int] | None:
    """Whether its headings are inexact, and its row. Exact ones win: a title may well say "Students, exams"."""
    candidates = []
    for row, cells in enumerate(rows[:HEADER_WITHIN_ROWS], 1):
        matches = [tuple(_matches(cells, column)) for column in columns]
        if all(matches) and len(set(matches)) == len(columns):
            candidates.append((not set(columns) <= set(map(_letters, cells)), row))
    return min(candidates, default=None)


def _no_header(place: str, rows: list[list[str]], columns: Sequence[str]) -> HallsetError:
    wanted = ",".join(columns)
    if not any(clean(cell) for row in rows for cell in row):
        return HallsetError(f"{place}: it is empty. It needs the header {wanted} and rows below that")
    nearest = max(rows, key=lambda cells: sum(bool(_matches(cells, column)) for column in columns))
    missing = " or ".join(quoted(column) for column in columns if not _matches(nearest, column))
    return HallsetError(f"{place}: no column is headed {missing}. One row near the top must name the columns {wanted}")


def _select(place: str, rows: Iterator[tuple[int, list[str]]], columns: Sequence[str], *, may_overflow: bool) -> Table:
    """Read the rows below the header, which comes first."""
    header_row, header = next(rows)
    positions = []
    for column in columns:
        matches = _matches(header, column)
        if len(matches) != 1:
            rivals = " and ".join(quoted(clean(header[index])) for index in matches)
            raise _error(place, header_row, f"head exactly one column {quoted(column)}; it could be any of {rivals}")
        positions += matches
    headings = [clean(header[position]).casefold() for position in positions]
    table = Table(place, [])
    for row, cells in rows:
        raw = [cells[position] if position < len(cells) else "" for position in positions]
        values = [clean(cell) for cell in raw]
        if not any(values) or [value.casefold() for value in values] == headings:
            continue
        if not may_overflow and any(map(clean, cells[len(header) :])):
            raise table.error(row, "more cells than the header has. Put quotes around a name that holds the separator")
        for column, cell, value in zip(columns, raw, values, strict=True):
            if isinstance(cell, Unreadable):
                raise table.error(row, f"the {quoted(column)} cell {cell}")
            if not value:
                raise table.error(row, f"the {quoted(column)} cell is empty, beside {quoted(max(values, key=len))}")
            if len(value) > MAX_CELL_CHARACTERS:
                raise table.error(
                    row, f"the {quoted(column)} cell is over the limit of {MAX_CELL_CHARACTERS} characters"
                )
        table.rows.append((row, values))
    return table
