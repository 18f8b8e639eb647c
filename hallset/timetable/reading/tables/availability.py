"""The table of when each exam may be held."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from hallset.timetable.instance import Enrolments
from hallset.timetable.reading import words
from hallset.timetable.reading.formats.cells import quoted
from hallset.timetable.reading.kinds import AVAILABILITY
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import PeriodError, Periods
from hallset.timetable.reading.tables.lookup import exam_lookup
from hallset.timetable.reading.tables.table import read_table
from hallset.timetable.wording import counted

_TIME = re.compile(r"(?i)\d\d?[:.h]\d\d(:\d\d)?( ?[ap]m)?|(\d\d? ?)?[ap]m|morning|afternoon|evening")
_BARRED = words.NO - words.NOTHING | {"unavailable", "not available", "forbidden", "blocked", "avoid", "not"}
OPEN = words.NOTHING | {"", "any", "*", "tbc", "tba"}


def read_availability(
    path: Path, enrolments: Enrolments, periods: Periods, reading: Reading
) -> dict[int, frozenset[int]]:
    """Where the number of periods is open, so is a window with no last period: it runs to the limit."""
    table = read_table(path, AVAILABILITY, reading)
    exams = exam_lookup(enrolments)
    windows: defaultdict[int, set[int]] = defaultdict(set)
    free = set()
    for row, cells in table.rows:
        name = table.required(row, cells, "exam")
        exam = exams.find(table.sheet, row, name, reading)
        if exam is None:
            continue
        if cells.get("allowed", "").casefold() in _BARRED:
            cause = f"it says {quoted(cells['allowed'])}, but each row must give a time when the exam may be held"
            raise table.sheet.error(row, cause)
        try:
            window = window_of(name, cells, periods)
        except PeriodError as error:
            raise table.sheet.error(row, str(error)) from None
        if window is None:
            free.add(exam)
        else:
            windows[exam].update(window)
    if free := free - set(windows):
        table.left_out.append(f"{counted(len(free), 'exam')} with no period given, which may take any")
    reading.tell(table.account(f"when {counted(len(windows), 'exam')} may be held"))
    return {exam: frozenset(window) for exam, window in sorted(windows.items())}


def window_of(exam: str, cells: dict[str, str], periods: Periods) -> Iterable[int] | None:
    cells = {column: cell for column, cell in cells.items() if cell.casefold() not in OPEN}
    date = cells.get("date", "")
    # A time by itself is on the row's date.
    cells = {c: f"{date} {cell}" if date and _TIME.fullmatch(cell) else cell for c, cell in cells.items()}
    if "first" in cells or "last" in cells:
        if date and "last" not in cells and cells["first"].startswith(date):
            return periods.find(cells["first"])
        return periods.between(exam, cells.get("first"), cells.get("last"))
    given = [periods.listed(exam, cells[column]) for column in ("period", "date", "start") if column in cells]
    if given and not set.intersection(*given):
        raise PeriodError(f"the period and the date of {quoted(exam)} disagree")
    return set.intersection(*given) if given else None
