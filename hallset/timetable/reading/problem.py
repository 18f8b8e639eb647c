"""From all of the user's files to an instance."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.conflicts import ample_periods
from hallset.timetable.instance import MAX_PERIODS, Instance, runs
from hallset.timetable.reading.availability import read_availability
from hallset.timetable.reading.enrolments.merge import read_enrolments
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.period_names import read_period_names
from hallset.timetable.reading.periods import Periods
from hallset.timetable.reading.sessions import read_sessions


@contextmanager
def _without_collector() -> Iterator[None]:
    """Millions of rows hold no cycles, and searching them for some takes a third of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collector()
def read_instance(
    paths: Path | Sequence[Path],
    reading: Reading,
    *,
    periods: int | None = None,
    availability: Path | None = None,
    period_names: Path | None = None,
    sessions: Path | None = None,
    seats: int | None = None,
) -> Instance:
    """Without `periods` there are as many as have dates or names; without those, enough for a timetable if any are."""
    reading = replace(reading)  # with no file open, so that each is read as it is now, and let go afterwards
    enrolments = read_enrolments([paths] if isinstance(paths, Path) else paths, reading)
    dated = read_sessions(sessions, reading) if sessions else ()
    if dated and periods and periods > len(dated):
        raise HallsetError(f"--periods is {periods}, but {sessions} has only {len(dated)} sessions")
    if dated and periods and periods < len(dated):
        reading.warn(f"--periods is {periods}, so the sessions after {dated[periods - 1]} are not used")
    periods, dated = periods or len(dated) or None, dated[:periods]
    names = read_period_names(period_names, periods, reading) if period_names else {}
    periods = periods or max(names, default=None)
    calendar = Periods(periods, names, dated, reading.date_order)
    windows = read_availability(availability, enrolments, calendar, reading) if availability else {}
    instance = Instance(
        enrolments.exams,
        enrolments.students,
        enrolments.sizes(),
        periods or 0,
        windows,
        seats,
        names,
        dated,
        enrolments.student_names,
        enrolments.exam_names,
    )
    count = periods or _enough_periods(instance)
    windows = {exam: frozenset(period for period in window if period <= count) for exam, window in windows.items()}
    return replace(instance, periods=count, windows={e: window for e, window in windows.items() if len(window) < count})


def _enough_periods(instance: Instance) -> int:
    """An exam whose window has an open end needs no more room than one with no window, once past its first period."""
    closed = {exam: window for exam, window in instance.windows.items() if MAX_PERIODS not in window}
    opening = max((runs(window)[-1][0] - 1 for window in instance.windows.values() if MAX_PERIODS in window), default=0)
    return min(opening + ample_periods(replace(instance, windows=closed)), MAX_PERIODS)
