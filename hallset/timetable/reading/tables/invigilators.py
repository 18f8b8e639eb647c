"""The table of invigilators."""

from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.instance import MAX_PERIODS, Invigilator
from hallset.timetable.reading import words
from hallset.timetable.reading.formats.cells import quoted
from hallset.timetable.reading.kinds import INVIGILATORS, closeness
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import NoSession, PeriodError, Periods
from hallset.timetable.reading.tables.rooms import MAX_INVIGILATORS
from hallset.timetable.reading.tables.table import Table, column_option, read_table
from hallset.timetable.wording import counted

_ALWAYS = {"always", "all", "any", "yes", "y", "true", "x"}
_NEVER = words.NO - words.NOTHING | {"never", "none"}


def read_invigilators(path: Path, periods: Periods, reading: Reading) -> tuple[Invigilator, ...]:
    """Several rows for one person add up their times."""
    table = read_table(path, INVIGILATORS, reading)
    for heading in table.spare:
        if any(closeness(heading, field) for field in ("date", "period", "first", "last")):
            option = column_option(INVIGILATORS.name, "available", heading)
            reading.warn(f"{table.sheet.place}: column {quoted(heading)} is not read. To use it, give {option}")
    everything = set(range(1, (periods.count or MAX_PERIODS) + 1))
    times: dict[str, dict[str, set[int]]] = {}
    limits: dict[str, int] = {}
    for row, cells in table.rows:
        name = table.required(row, cells, "invigilator")
        if name in times and not (cells.get("available") or cells.get("unavailable")):
            reading.warn(f"{table.sheet.place}, row {row}: {quoted(name)} is there twice, and counts as one person")
        own = times.setdefault(name, {})
        for field in ("available", "unavailable"):
            cell = cells.get(field, "")
            if cell.casefold() in _ALWAYS or cell.casefold() in _NEVER:
                own.setdefault(field, set()).update(everything if cell.casefold() in _ALWAYS else ())
            elif cell and cell.casefold() not in words.NOTHING:
                own.setdefault(field, set()).update(_listed(table, row, name, cell, periods, reading))
        most = table.count(row, cells, "duties", MAX_PERIODS)
        if most is not None and limits.setdefault(name, most) != most:
            raise table.sheet.error(row, f"{quoted(name)} already has a limit of {limits[name]}")
    if not 0 < len(times) <= MAX_INVIGILATORS:
        raise HallsetError(f"{table.sheet.place}: it names {len(times):,} invigilators; give 1 to {MAX_INVIGILATORS:,}")
    reading.tell(table.account(counted(len(times), "invigilator")))
    free = {name: own.get("available", everything) - own.get("unavailable", set()) for name, own in times.items()}
    return tuple(
        Invigilator(name, frozenset(free[name] if limits.get(name) != 0 else ()), limits.get(name)) for name in times
    )


def _listed(table: Table, row: int, name: str, cell: str, periods: Periods, reading: Reading) -> set[int]:
    def excuse(error: NoSession) -> None:
        reading.warn(f"{table.sheet.place}, row {row}: {error}")

    try:
        return periods.listed(name, cell, excuse)
    except PeriodError as error:
        raise table.sheet.error(row, str(error)) from None
