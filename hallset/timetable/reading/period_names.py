"""The table of period names."""

from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.cells import listed, quoted
from hallset.timetable.reading.kinds import PERIOD_NAMES
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import PeriodError, period_number
from hallset.timetable.reading.tables import read_table
from hallset.timetable.wording import counted


def read_period_names(path: Path, periods: int | None, reading: Reading) -> dict[int, str]:
    table = read_table(path, PERIOD_NAMES, reading)
    names: dict[int, str] = {}
    for row, cells in table.rows:
        cell, name = table.required(row, cells, "period"), table.required(row, cells, "name")
        try:
            period = period_number(cell, periods)
        except PeriodError as error:
            raise table.sheet.error(row, str(error)) from None
        if period is None:
            raise table.sheet.error(row, f"{quoted(cell)} is not a period's number")
        if names.setdefault(period, name) != name:
            raise table.sheet.error(row, f"period {period} is already named {quoted(names[period])}")
    if not names:
        raise HallsetError(f"{table.sheet.place}: it names no periods")
    if gaps := [str(period) for period in range(1, (periods or max(names)) + 1) if period not in names]:
        reading.warn(
            f"{table.sheet.place}: it does not name period{'s' * (len(gaps) > 1)} {listed(gaps)}, but exams may still "
            "be put there. To use only the named periods, number them without gaps, or give --sessions"
        )
    reading.tell(table.account(f"names for {counted(len(names), 'period')}"))
    return names
