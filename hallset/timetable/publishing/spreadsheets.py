"""Rows as a CSV file or a workbook, with no cell that a spreadsheet would run."""

import io
import re
from collections.abc import Mapping
from typing import Any

from hallset.timetable.reading.formats.cells import FORMULA_STARTS

Rows = list[list[str | int]]  # the first holds the headings

MAX_SHEET_ROWS = 1_000_000
PLAIN_FROM_ROWS = 25_000  # formats take most of the time, and so long a sheet is for filtering, not for editing


def as_csv(rows: Rows) -> str:
    return "".join(",".join(map(_csv_cell, row)) + "\n" for row in rows)


def _csv_cell(value: str | int) -> str:
    text = str(value)
    if text.startswith(FORMULA_STARTS):
        text = "'" + text
    # The csv module would leave a semicolon bare, and half the world's spreadsheets start a new cell there.
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text


def as_xlsx(sheets: Mapping[str, Rows]) -> bytes:
    from openpyxl import Workbook  # slow to import, and most runs need no workbook

    book = Workbook(write_only=True)
    for title, (header, *rows) in sheets.items():
        for part, first in enumerate(range(0, len(rows) or 1, MAX_SHEET_ROWS), 1):
            sheet = book.create_sheet(title if part == 1 else f"{title} {part}")
            _fill(sheet, [header, *rows[first : first + MAX_SHEET_ROWS]])
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


def _fill(sheet: Any, rows: Rows) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: str | int) -> Any:
        if isinstance(value, int) or not value:
            return None if value == "" else value
        if len(rows) > PLAIN_FROM_ROWS and value[0] not in "=#":
            return value
        text = WriteOnlyCell(sheet, value)
        text.data_type = "s"
        text.number_format = "@"  # so that it stays text when edited, too
        return text

    sheet.freeze_panes = "A2"
    sheet.print_title_rows = "1:1"
    for column, values in enumerate(zip(*rows[:PLAIN_FROM_ROWS], strict=True), 1):
        sheet.column_dimensions[get_column_letter(column)].width = min(100, 3 + max(len(str(v)) for v in values))
    header = [WriteOnlyCell(sheet, heading) for heading in rows[0]]
    for heading in header:
        heading.font = Font(bold=True)
    sheet.append(header)
    for row in rows[1:]:
        sheet.append(list(map(cell, row)))
