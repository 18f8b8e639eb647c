"""A timetable as a CSV file or a workbook, with no cell that a spreadsheet would run."""

import io
import re
from collections.abc import Sequence

from hallset.timetable import check
from hallset.timetable.instance import Instance, Timetable, exams_by_period

Rows = list[list[str | int]]

_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # some spreadsheets also take the full-width forms


def _exam_rows(instance: Instance, timetable: Timetable) -> Rows:
    columns: dict[str, Sequence[str | int]] = {"exam": instance.exams, "period": timetable}
    if instance.period_names:
        columns["period_name"] = [instance.period_names.get(period, "") for period in timetable]
    if instance.sessions:
        columns["date"] = [instance.sessions[period - 1].date.isoformat() for period in timetable]
        columns["start"] = [instance.sessions[period - 1].when() for period in timetable]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def as_csv(instance: Instance, timetable: Timetable) -> str:
    return "".join(",".join(map(_csv_cell, row)) + "\n" for row in _exam_rows(instance, timetable))


def _csv_cell(value: str | int) -> str:
    text = str(value)
    if text.startswith(_FORMULA_STARTS):
        text = "'" + text
    # The csv module would leave a semicolon bare, and half the world's spreadsheets start a new cell there.
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text


def as_xlsx(instance: Instance, timetable: Timetable) -> bytes:
    """Two sheets: each exam with its period, and each period with its exams."""
    from openpyxl import Workbook  # slow to import, and most runs need no workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    loads = check.loads(instance, timetable)
    period_rows: Rows = [["period", "name", "students", "exams"]]
    for period, exams in exams_by_period(instance, timetable).items():
        names = [instance.exams[exam] for exam in exams]
        period_rows.append([period, instance.period_label(period), loads[period], ", ".join(names)])

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in (("timetable", _exam_rows(instance, timetable)), ("by period", period_rows)):
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "A2"
        for column, values in enumerate(zip(*rows, strict=True), 1):
            sheet.column_dimensions[get_column_letter(column)].width = min(100, 3 + max(len(str(v)) for v in values))
            for row, value in enumerate(values, 1):
                cell = sheet.cell(row, column, value or None if isinstance(value, str) else value)
                if isinstance(value, str) and value:
                    cell.data_type = "s"
                    cell.number_format = "@"  # so that it stays text when edited, too
            sheet.cell(1, column).font = Font(bold=True)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
