"""Any file as sheets."""

from pathlib import Path

from hallset.timetable.reading.formats.cells import Sheet
from hallset.timetable.reading.formats.delimited import read_delimited
from hallset.timetable.reading.formats.text import decode, read_bytes
from hallset.timetable.reading.formats.workbook import is_workbook, read_workbook
from hallset.timetable.reading.options import Reading


def open_sheets(path: Path, reading: Reading) -> list[Sheet]:
    if path not in reading.opened:
        data = read_bytes(path)
        reading.opened[path] = (
            read_workbook(path, data) if is_workbook(data) else [read_delimited(path, decode(path, data, reading))]
        )
    return reading.opened[path]
