"""From all of the user's files to an instance."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.collector import without_collector
from hallset.timetable.instance import MAX_PERIODS, Instance, Relation, Room, runs
from hallset.timetable.reading.discovery import tables_beside
from hallset.timetable.reading.enrolments.merge import read_enrolments
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.periods import Periods
from hallset.timetable.reading.tables.availability import read_availability
from hallset.timetable.reading.tables.exams import with_exam_table
from hallset.timetable.reading.tables.invigilators import read_invigilators
from hallset.timetable.reading.tables.lookup import refuse_unknown
from hallset.timetable.reading.tables.period_names import named_days, read_period_names
from hallset.timetable.reading.tables.rooms import read_rooms
from hallset.timetable.reading.tables.rules import read_rules
from hallset.timetable.reading.tables.sessions import read_sessions
from hallset.timetable.reading.tables.students import with_arrangements
from hallset.timetable.solving.first_fit import ample_periods
from hallset.timetable.solving.splitting import with_splits

MAX_ROOM_PERIODS = 200_000
NEEDS_DAYS = 'needs to know the days. Give --sessions, or period names such as "Mon am"'


@without_collector()
def read_instance(
    paths: Path | Sequence[Path],
    reading: Reading,
    *,
    periods: int | None = None,
    seats: int | None = None,
    taken: int = 0,
    **tables: Path | None,
) -> Instance:
    """Without `periods` there are as many as have dates or names; without those, enough for a timetable if any are.

    That is so even if an earlier timetable has `taken` some. A table that is not given is looked for in the
    enrolments' workbooks.
    """
    reading = replace(reading)  # with no file open, so that each is read as it is now, and let go afterwards
    paths = [paths] if isinstance(paths, Path) else paths
    files = tables_beside(
        paths, {name.replace("period_names", "periods"): path for name, path in tables.items()}, reading
    )
    enrolments = read_enrolments(paths, reading)
    dated = read_sessions(files["sessions"], reading) if "sessions" in files else ()
    if dated and periods and periods > len(dated):
        raise HallsetError(f"--periods is {periods}, but {files['sessions']} has only {len(dated)} sessions")
    if dated and periods and periods < len(dated):
        reading.warn(f"--periods is {periods}, so the sessions after {dated[periods - 1]} are not used")
    periods, dated = periods or len(dated) or None, dated[:periods]
    names = read_period_names(files["periods"], periods, reading) if "periods" in files else {}
    periods = periods or max(names, default=None)
    calendar = Periods(periods, names, dated, reading.date_order)
    instance = Instance(
        enrolments.exams,
        enrolments.students,
        enrolments.sizes(),
        periods or MAX_PERIODS,
        read_availability(files["availability"], enrolments, calendar, reading) if "availability" in files else {},
        seats,
        names,
        dated,
        enrolments.student_names,
        enrolments.exam_names,
        day_names=named_days(names, periods) if periods and not dated else (),
        rooms=read_rooms(files["rooms"], calendar, reading, staffed="invigilators" in files)
        if "rooms" in files
        else (),
        rules=read_rules(files["rules"], enrolments, reading) if "rules" in files else (),
        open_ended=periods is None,
    )
    if "exams" in files:
        instance = with_exam_table(instance, files["exams"], calendar, reading)
    instance = with_arrangements(instance, files.get("students"), reading)
    if "invigilators" in files and instance.rooms:
        instance = replace(instance, invigilators=read_invigilators(files["invigilators"], calendar, reading))
    elif "invigilators" in files:
        reading.warn(f"{files['invigilators']}: the invigilators are not read, as there is no table of --rooms")
    refuse_unknown(reading)
    for rule in instance.rules:
        if rule.relation is Relation.SAME_DAY and not instance.days:
            raise HallsetError(f'{files["rules"]}, row {rule.row}: "same day" {NEEDS_DAYS}')
    instance = with_splits(instance)
    instance = _cut_to(instance, periods or _enough_periods(instance, taken))
    if instance.periods * len(instance.rooms) > MAX_ROOM_PERIODS:
        raise HallsetError(f"{files['rooms']}: rooms times periods is over the limit of {MAX_ROOM_PERIODS:,}")
    return instance


def _cut_to(instance: Instance, count: int) -> Instance:
    periods = frozenset(range(1, count + 1))
    windows = {exam: window & periods for exam, window in instance.windows.items() if not window >= periods}
    rooms = tuple(replace(room, closed=room.closed & periods) for room in instance.rooms)
    people = tuple(replace(person, periods=person.periods & periods) for person in instance.invigilators)
    return replace(instance, periods=count, windows=windows, rooms=rooms, invigilators=people)


def _enough_periods(instance: Instance, taken: int) -> int:
    """An exam whose window has an open end needs no more room than one with no window, once past its first period."""
    closed = {exam: window for exam, window in instance.windows.items() if MAX_PERIODS not in window}
    endless = [*instance.windows.values(), *(room.closed for room in instance.rooms)]
    opening = max((runs(periods)[-1][0] - 1 for periods in endless if MAX_PERIODS in periods), default=0)
    lasting = tuple(Room(room.name, 0) if MAX_PERIODS in room.closed else room for room in instance.rooms)
    return min(max(opening, taken) + ample_periods(replace(instance, windows=closed, rooms=lasting)), MAX_PERIODS)
