"""The table of period names."""

import re
from collections.abc import Mapping
from itertools import groupby
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading.dates import day_part
from hallset.timetable.reading.formats.cells import quoted
from hallset.timetable.reading.kinds import PERIOD_NAMES
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import PeriodError, period_number
from hallset.timetable.reading.tables.table import read_table
from hallset.timetable.wording import counted, listed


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


def named_days(names: Mapping[int, str], periods: int) -> tuple[str, ...]:
    """Each period's day, where every name is a day and then a time or a part of the day, as "Week 1 Mon am" is."""
    days = []
    for period in range(1, periods + 1):
        name = names.get(period, "")
        timed = re.fullmatch(r"(?i)(.+?),? (\d\d?[:.h]\d\d|\d\d? ?[ap]m)( ?[ap]m)?( ?[-–] ?\d.*)?", name)
        day, _, part = name.rpartition(" ")
        if not timed and not (day and day_part(part) is not None):
            return ()
        days.append(timed[1] if timed else day.rstrip(","))
    for _, run in groupby(enumerate(days, 1), lambda entry: entry[1]):
        if len(set(within := [names[period] for period, _ in run])) < len(within):
            return ()
    return tuple(days)
