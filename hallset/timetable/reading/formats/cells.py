"""Rows of text as a person sees them, whatever file they came from."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from hallset.errors import HallsetError

MAX_CELLS = 20_000_000
MAX_NAME_CHARACTERS = 1_000
HEADER_WITHIN_ROWS = 100
FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # some spreadsheets also take the full-width forms

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff]"
)

Row = Sequence[str]


class Unreadable(str):
    """In place of a cell with no usable value, the reason. It matters only in a column that is read."""


class Lines(str):
    """A cell whose line breaks became spaces. They may have parted the items of a list."""

    lines: list[str]


class Named(str):
    """A heading that the user gave for a field."""

    field: str


@dataclass(frozen=True)
class Sheet:
    place: str  # the file, and in a workbook the sheet
    title: str  # of the sheet, or the stem of a text file
    rows: list[Row]  # blank ones are left out, and lengths differ
    numbers: list[int]  # of those rows, as the user sees them
    delimiter: str = ""  # none in a workbook
    hidden: bool = False
    hides_percent: bool = False  # a cell that shows 25% reads as 0.25

    def error(self, row: int, cause: str) -> HallsetError:
        return HallsetError(f"{self.place}, row {row}: {cause}")


def clean(cell: str) -> str:
    """A cell as a person sees it: single spaces, nothing invisible, and one spelling for each accented letter."""
    if cell.isascii() and cell.isprintable():
        return " ".join(cell.split())
    cell = unicodedata.normalize("NFC", _INVISIBLE.sub("", cell))
    text = " ".join(cell.split())
    if "\n" not in cell.strip():
        return text
    broken = Lines(text)
    broken.lines = [" ".join(line.split()) for line in cell.split("\n") if line.strip()]
    return broken


def at(row: Row, column: int) -> str:
    return row[column] if column < len(row) else ""


def fault(cell: str) -> str | None:
    """Why a cell cannot serve as a name or a value."""
    if isinstance(cell, Unreadable):
        return str(cell)
    return f"is over the limit of {MAX_NAME_CHARACTERS} characters" if len(cell) > MAX_NAME_CHARACTERS else None


def loosely(name: str) -> str:
    """The same for names that a person might take to be the same."""
    return unicodedata.normalize("NFKC", name).casefold().replace(" ", "").lstrip("0").rstrip(".,")


def whole_number(cell: str) -> int | None:
    # Spreadsheets write 3 as 3.0, 3,00 or 3E+00. Three decimals are refused, as 3.000 may mean three thousand.
    numeric = re.fullmatch(r"[+-]?\d{1,15}([.,]\d\d?|([.,]\d{1,15})?[eE]\+0\d)?", cell)
    number = float(cell.replace(",", ".")) if numeric else None
    return int(number) if number is not None and number.is_integer() else None


def unguarded(cell: str) -> str:
    """Without the mark that our CSV files put before what a spreadsheet would take for a formula."""
    return cell[1:] if cell.startswith("'") and cell[1:].startswith(FORMULA_STARTS) else cell


def quoted(text: str) -> str:
    """Users' text for a message."""
    return f'"{text}"' if len(text) <= 80 else f'"{text[:77]}..."'
