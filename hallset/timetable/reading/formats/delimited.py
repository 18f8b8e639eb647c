"""The rows of a CSV file, whatever parts its cells."""

import csv
import io
import re
import sys
from collections.abc import Callable
from itertools import compress, count
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.formats.cells import HEADER_WITHIN_ROWS, Sheet, clean
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.kinds import is_column

MAX_TEXT_CELLS = 60_000_000

_DELIMITERS = "\t;|,"  # the rarer in ordinary text, the sooner
_RARE_DELIMITERS = "#~^:!¦§$%*=@\\"  # these count only where they part a row of known headings
_LONGEST_CELL = 10_000_000  # it may list every student


class _Cleaned(dict[str, str]):
    """Cleans each spelling once, and lets equal cells share their memory."""

    def __missing__(self, cell: str) -> str:
        self[cell] = text = clean(cell)
        return text


def read_delimited(path: Path, text: str, given: str | None = None) -> Sheet:
    if re.match(r"\s*<(\?xml|!doctype|html|table)", text, re.IGNORECASE):
        raise HallsetError(f"{path}: a web page or XML. Open it in a spreadsheet, and save it as .xlsx or CSV")
    lines = io.StringIO(text).readlines()
    previous = csv.field_size_limit(_LONGEST_CELL)
    try:
        declared = re.fullmatch(r'"?sep=(.)"?\n', lines[0])
        if declared and declared[1] != '"':
            lines[0], given = "\n", declared[1]
        delimiter, header = _layout(lines, given)
        if text.count(delimiter) + len(lines) > MAX_TEXT_CELLS:
            raise HallsetError(f"{path}: has more than the limit of {MAX_TEXT_CELLS:,} cells")
        sheet = Sheet(str(path), path.stem, [], [], delimiter)
        _fill(sheet, lines, header, sys.intern if _is_tidy(text, delimiter) else _Cleaned().__getitem__)
    finally:
        csv.field_size_limit(previous)
    return sheet


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line[:_LONGEST_CELL]], delimiter=delimiter, skipinitialspace=True))


def _layout(lines: list[str], declared: str | None) -> tuple[str, int]:
    """The delimiter, and how many lines are plainly above the header."""
    top = [line[:20_000] for line in lines[: HEADER_WITHIN_ROWS + 20]]
    choices = []
    for delimiter in declared or [*_DELIMITERS, *(mark for mark in _RARE_DELIMITERS if _parts_all(top, mark))]:
        rows = [_split(line, delimiter) for line in top]
        known = [_known(row) if len(row) > 1 or len(top) == 1 else 0 for row in rows]
        header = known.index(max(known))
        below = [len(row) for row in rows[header:] if row]
        parted = sum(width > 1 for width in below)
        # A title may hold a heading or two, but the rows below it are not parted as it is.
        headed = known[header] if parted > 1 or len(below) < 3 else 0
        above = header if headed > 1 and top[header].count('"') % 2 == 0 else 0
        if declared or delimiter in _DELIMITERS or headed > 1:
            choices.append(((headed, sum(len(row) > 1 for row in rows)), delimiter, above))
    (_, parted), delimiter, above = max(choices, key=lambda choice: choice[0])
    if parted:
        return delimiter, above
    words = [line.split() for line in top if line.strip()]
    if words and {heading(word).role for word in words[0]} == {Role.STUDENT, Role.EXAM} and len(words[0]) == 2:
        if {len(line) for line in words} == {2} and heading(" ".join(words[0])).role is Role.UNKNOWN:
            return " ", 0
    return declared or ",", 0


def _parts_all(lines: list[str], mark: str) -> bool:
    filled = [line for line in lines if line.strip()]
    return 5 * sum(mark in line for line in filled) > 4 * len(filled)


def _known(row: list[str]) -> int:
    """How much a row looks like a header."""
    cells = [cell for cell in row[:30] if len(cell) < 50 and not any(mark in cell for mark in _DELIMITERS)]
    plain = {"student", "exam"} <= {cell.strip().casefold() for cell in cells}
    named = (heading(cell) for cell in cells if not is_column(cell))
    return 2 * plain + sum(map(is_column, cells)) + sum(h.role is not Role.UNKNOWN and not h.numbered for h in named)


def _is_tidy(text: str, delimiter: str) -> bool:
    """Whether no cell needs cleaning."""
    if not text.isascii() or any(mark in text for mark in ('"', "  ", " \n", f" {delimiter}")):
        return False
    return text.replace("\n", "").replace(delimiter, "").isprintable()


def _fill(sheet: Sheet, lines: list[str], header: int, cleaned: Callable[[str], str]) -> None:
    # Titles are read line by line, so that a stray quote in one cannot hide the header.
    rows = [tuple(map(cleaned, _split(line, sheet.delimiter))) for line in lines[:header]]
    reader = csv.reader([*lines[header:], "\n"], delimiter=sheet.delimiter, skipinitialspace=True)
    try:
        for record in reader:
            following = header + reader.line_num
            if following > len(rows) + 1:  # a real line break, or a stray quote that swallowed rows?
                spanned = lines[len(rows) : following]
                list(csv.reader(spanned, delimiter=sheet.delimiter, skipinitialspace=True, strict=True))
                rows += [tuple(map(cleaned, record)), *[()] * (len(spanned) - 1)]
            else:
                rows.append(tuple(map(cleaned, record)))
    except csv.Error:
        cause = 'a cell opens with a quote mark (") that is never closed, or is far too long'
        raise sheet.error(len(rows) + 1, cause) from None
    filled = list(map(any, rows))
    sheet.rows.extend(compress(rows, filled))
    sheet.numbers.extend(compress(count(1), filled))
