"""Any file as sheets."""

import re
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.formats.cells import Sheet, clean, quoted
from hallset.timetable.reading.formats.delimited import read_delimited
from hallset.timetable.reading.formats.text import decode, read_bytes
from hallset.timetable.reading.formats.workbook import is_workbook, read_workbook
from hallset.timetable.reading.options import Reading
from hallset.timetable.wording import listed


def file_and_sheet(source: Path) -> tuple[Path, str]:
    """The two parts of FILE.xlsx:SHEET. A file that has such a name is itself."""
    named = re.fullmatch(r"(?is)(.+\.(?:xls[xmb]?|ods)):(.+)", str(source))
    return (Path(named[1]), clean(named[2])) if named and not source.exists() else (source, "")


def open_book(source: Path, reading: Reading, delimiter: str | None = None) -> list[Sheet]:
    """Every sheet of the file, whichever the source names."""
    path, _ = file_and_sheet(source)
    if path not in reading.opened:
        data = read_bytes(path)
        is_text = not is_workbook(data)
        reading.opened[path] = (
            [read_delimited(path, decode(path, data, reading), delimiter)] if is_text else read_workbook(path, data)
        )
    return reading.opened[path]


def open_sheets(source: Path, reading: Reading, delimiter: str | None = None) -> list[Sheet]:
    (path, title), sheets = file_and_sheet(source), open_book(source, reading, delimiter)
    visible = [sheet for sheet in sheets if not sheet.hidden]
    named = [sheet for sheet in visible if sheet.title.casefold() == title.casefold()]
    if title and not named:
        titles = listed([quoted(sheet.title) for sheet in visible], 20)
        raise HallsetError(f"{path}: there is no visible sheet {quoted(title)}. It has {titles}")
    return named if title else sheets
