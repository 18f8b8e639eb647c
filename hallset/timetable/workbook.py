"""The cells of an .xlsx workbook, as the text that a spreadsheet shows."""

import datetime
import io
import re
import warnings
import zipfile
from pathlib import Path
from typing import Any

from hallset.errors import HallsetError

MAX_UNPACKED_BYTES = 300_000_000
MAX_CELLS = 20_000_000


class Unreadable(str):
    """In place of a cell with no usable value, the reason. It matters only in a column that is read."""


def read_sheets(path: Path, data: bytes) -> dict[str, list[list[str]]]:
    """The rows of each visible sheet, from row 1."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
                raise HallsetError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB")
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            sheets = _load(path, data, computed=False)
            if any(isinstance(cell, Unreadable) for rows in sheets.values() for row in rows for cell in row):
                _fill_in(sheets, _load(path, data, computed=True))
            return sheets
    except HallsetError:
        raise
    except Exception:  # openpyxl passes on whatever its zip and XML readers raise
        raise HallsetError(f"{path}: damaged, or not an .xlsx workbook. Save it as .xlsx or CSV") from None


def _load(path: Path, data: bytes, *, computed: bool) -> dict[str, list[list[str]]]:
    import openpyxl  # slow to import, and most runs need no workbook

    sheets: dict[str, list[list[str]]] = {}
    cells = 0
    for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=computed).worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs record a wrong size, which would hide rows
        rows = sheets[sheet.title] = []
        for row in sheet.iter_rows():
            cells += 1 + len(row)
            if cells > MAX_CELLS:
                raise HallsetError(f"{path}: has more than the limit of {MAX_CELLS:,} cells")
            rows.append([_shown(cell) for cell in row])
    return sheets


def _fill_in(sheets: dict[str, list[list[str]]], computed: dict[str, list[list[str]]]) -> None:
    for title, rows in sheets.items():
        for row, values in zip(rows, computed[title], strict=True):
            row[:] = [value or cell for cell, value in zip(row, values, strict=True)]


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None:
        return " " if cell.data_type == "str" else ""  # "str" is a formula whose saved result is empty text
    if cell.data_type == "f":
        return Unreadable("is a formula with no saved result. Open the workbook in a spreadsheet and save it again")
    if cell.data_type == "e":
        return Unreadable(f"holds the error {value}")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(value, datetime.time):
        return value.isoformat("minutes")
    if isinstance(value, int) or (isinstance(value, float) and value.is_integer()):
        padded = re.fullmatch("0+", cell.number_format or "")
        return str(int(value)).zfill(len(padded[0]) if padded else 0)
    return str(value)
