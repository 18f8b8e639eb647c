"""The cells of a workbook, as the text that a spreadsheet shows."""

import datetime
import io
import re
import zipfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hallset.errors import HallsetError
from hallset.timetable.reading.formats.cells import MAX_CELLS, Row, Sheet, at, clean, quoted
from hallset.timetable.reading.formats.xlsx import Survey, survey

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

MAX_UNPACKED_BYTES = 300_000_000

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"


class _Shown(dict[Any, str]):
    """Converts each value once, and lets equal cells share their memory."""

    def __missing__(self, value: Any) -> str:
        text = _shown(value)
        if value not in (0, 1):  # which are equal to FALSE and TRUE
            self[value] = text
        return text


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_EXCEL))


def read_workbook(path: Path, data: bytes) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum  # most runs need no workbook

    try:
        surveys = _surveys(path, data) if data.startswith(_ZIP) else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        cells = 0
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            hidden = about.visible != SheetVisibleEnum.Visible
            title = clean(about.name)
            sheet = Sheet(f"{path}, sheet {quoted(title)}", title, [], [], hidden=hidden, hides_percent=not surveys)
            sheets.append(sheet)
            if not hidden:
                source = book.get_sheet_by_name(about.name)
                _check_size(path, cells := cells + source.height * source.width)
                _fill(sheet, source, surveys.get(about.name, Survey()))
        return sheets
    except (HallsetError, KeyboardInterrupt):
        raise
    except BaseException:  # the libraries pass on whatever their zip and XML readers raise, and a panic is no Exception
        raise HallsetError(
            f"{path}: damaged, or not a workbook, or it has a password. Save it as plain .xlsx or CSV"
        ) from None


def _surveys(path: Path, data: bytes) -> dict[str, Survey]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise HallsetError(f"{path}: unpacks to more than the limit of {MAX_UNPACKED_BYTES // 1_000_000} MB")
        surveys = survey(archive)
    _check_size(path, sum(found.cells for found in surveys.values()))
    return surveys


def _check_size(path: Path, cells: int) -> None:
    if cells > MAX_CELLS:
        raise HallsetError(f"{path}: has more than the limit of {MAX_CELLS:,} cells, counting empty ones between them")


def _fill(sheet: Sheet, source: "CalamineSheet", found: Survey) -> None:
    shown = _Shown().__getitem__
    rows: list[Row] = []
    if source.start is not None:
        margin = ("",) * source.start[1]
        rows = [margin + tuple(map(shown, values)) for values in source.iter_rows()]

    def put(row: int, column: int, text: str) -> None:
        rows.extend([()] * (row + 1 - len(rows)))
        cells = (*rows[row], *[""] * (column + 1 - len(rows[row])))
        rows[row] = (*cells[:column], text, *cells[column + 1 :])

    for row, column, code in found.formatted:
        cell = at(rows[row], column) if row < len(rows) else ""
        if code.endswith("%") and re.fullmatch(r"\d+(\.\d+)?", cell):
            put(row, column, f"{100 * float(cell):.10g}%")
        elif cell.isdigit():
            put(row, column, cell.zfill(len(code)))
    for row, column, reason in found.unreadable:
        put(row, column, reason)
    for (top, left), (bottom, _) in source.merged_cell_ranges or []:
        if top < len(rows) and left < len(rows[top]):
            for row in range(top + 1, min(bottom + 1, len(rows))):
                if any(rows[row]) and not rows[row][left]:
                    put(row, left, rows[top][left])
    for number, cells in enumerate(rows, 1):
        if any(cells):
            sheet.rows.append(cells)
            sheet.numbers.append(number)


def _shown(value: Any) -> str:
    if isinstance(value, str):
        return clean(value)
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else str(value)
    nudge = datetime.timedelta(seconds=1)  # a time that was reached by adding may fall just short of its minute
    if isinstance(value, datetime.datetime):
        return (value + nudge).isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(value, datetime.time):
        return (datetime.datetime.combine(datetime.date.min, value) + nudge).time().isoformat("minutes")
    return str(value)
