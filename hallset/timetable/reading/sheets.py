"""Any file as sheets."""

from pathlib import Path

from hallset.timetable.reading.cells import Sheet
from hallset.timetable.reading.delimited import read_delimited
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.text import decode, read_bytes
from hallset.timetable.reading.workbook import is_workbook, read_workbook


def open_sheets(path: Path, reading: Reading) -> list[Sheet]:
    if path not in reading.opened:
        data = read_bytes(path)
        reading.opened[path] = (
            read_workbook(path, data) if is_workbook(data) else [read_delimited(path, decode(path, data, reading))]
        )
    return reading.opened[path]
