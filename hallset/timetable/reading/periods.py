"""The periods that a cell refers to: by number, by name, or by day and time."""

import datetime
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from hallset.timetable.instance import MAX_PERIODS, Session
from hallset.timetable.reading.dates import (
    ORDERS,
    DateError,
    When,
    day_part,
    parse_when,
    possible_orders,
    weekdays_named,
)
from hallset.timetable.reading.formats.cells import quoted, whole_number

_RANGE = re.compile(r"(.*?)\s*(?:\.\.|\bto\b| - |–)\s*(.*)")
_NOON = datetime.time(12)
_EVENING = datetime.time(17)


class PeriodError(Exception):
    """Why a cell refers to no period."""


class NoSession(PeriodError):
    """The cell is a day or a time, and there is no session then."""


def period_number(cell: str, periods: int | None) -> int | None:
    number = whole_number(cell)
    if number is not None and not 1 <= number <= (periods or MAX_PERIODS):
        raise PeriodError(f"period {number} is out of range: periods run from 1 to {periods or MAX_PERIODS}")
    return number


class Periods:
    def __init__(self, count: int | None, names: Mapping[int, str], sessions: Sequence[Session], order: str | None):
        self.count = count
        self.order = order
        self.named: defaultdict[str, list[int]] = defaultdict(list)
        for period, name in sorted(names.items()):
            self.named[name.casefold()].append(period)
        self.sessions = dict(enumerate(sessions, 1))
        self._names = names

    def find(self, cell: str) -> list[int]:
        """One period, or those of a day, of a day of the week, or of a time of day."""
        return self._by_name(cell) or self._weekly(cell) or self._daily(cell) or self._on(cell, *self._dated(cell))

    def bound(self, cell: str, *, is_first: bool) -> int:
        """The end of a window, which may be a day with no session."""
        if found := self._by_name(cell):
            return found[0 if is_first else -1]
        day, when = self._dated(cell)
        if when.start or not when.day_part:
            moment = (day, when.start or (datetime.time.min if is_first else datetime.time.max))
            starts = {period: (s.date, s.start or moment[1]) for period, s in self.sessions.items()}
            inside = [period for period, at in starts.items() if (at >= moment if is_first else at <= moment)]
            if not inside:
                raise NoSession(f"there is no session on or {'after' if is_first else 'before'} {quoted(cell)}")
            return min(inside) if is_first else max(inside)
        return self._on(cell, day, when)[0 if is_first else -1]

    def between(self, owner: str, start: str | None, end: str | None) -> range:
        """`owner` is the exam or room that the stretch is for."""
        first = self.bound(start, is_first=True) if start else 1
        last = self.bound(end, is_first=False) if end else self.count or MAX_PERIODS
        if first > last:
            if start == end:
                raise NoSession(f"there is no session at {quoted(start or '')}")
            if start and end and not (self._by_name(start) or self._by_name(end)):
                if self._dated(start)[0] < self._dated(end)[0]:
                    raise NoSession(f"there is no session from {quoted(start)} to {quoted(end)}")
            raise PeriodError(f"the window of {quoted(owner)} is reversed: first is {first} and last is {last}")
        return range(first, last + 1)

    def listed(self, owner: str, cell: str, on_none: Callable[[NoSession], None] | None = None) -> set[int]:
        """One period or day, or a list of them and of ranges, as in "1, 3-5, 9-". `on_none` excuses an empty one."""
        parts = list(filter(None, map(str.strip, re.split(";" if ";" in cell else ",", cell))))
        if not re.fullmatch(r"-\d+|\d+,\d+", cell) or cell.endswith((",0", ",00")):
            try:
                return set(self.find(cell))
            except NoSession:
                if not on_none:
                    raise
                parts = [cell]
            except PeriodError:
                if not re.search(r"[,;]|\.\.|\bto\b| - |–|^\d*-\d*$|\d\+$", cell):
                    raise
        if ";" in cell and len(parts) > 1:
            return set().union(*(self.listed(owner, part, on_none) for part in parts))
        found: set[int] = set()
        for part in parts:
            span = re.fullmatch(r"(\d*) ?[-+] ?(\d*)", part) or _RANGE.fullmatch(part)
            try:
                found.update(self.between(owner, span[1], span[2]) if span else self.find(part))
            except NoSession as error:
                if not on_none:
                    raise
                on_none(error)
        return found

    def _weekly(self, cell: str) -> list[int]:
        """Every "Friday", or "Fridays pm"."""
        word, _, rest = cell.partition(" ")
        weekdays = weekdays_named(word) or weekdays_named(word.removesuffix("s")) if self.sessions else set()
        if not weekdays or rest and (day_part(rest) is None or not rest.isalpha()):
            return []
        found = [
            period
            for period, session in self.sessions.items()
            if session.date.weekday() in weekdays and day_part(rest) in (None, _part(session))
        ]
        if not found:
            raise NoSession(f"there is no session on {quoted(cell)}")
        return found

    def _daily(self, cell: str) -> list[int]:
        """Every "14:00", or "morning"."""
        try:
            when = parse_when(cell) if self.sessions else None
        except DateError:
            return []
        if when and when.start and not when.dates:
            found = [period for period, session in self.sessions.items() if session.start == when.start]
        elif self.sessions and cell.isalpha() and day_part(cell) is not None:
            found = [period for period, session in self.sessions.items() if _part(session) == day_part(cell)]
        else:
            return []
        if not found:
            raise NoSession(f"there is no session at {quoted(cell)}")
        return found

    def _by_name(self, cell: str) -> list[int]:
        is_serial_date = re.fullmatch(r"[45]\d{4}", cell) and self.sessions
        if not is_serial_date and (number := period_number(cell, self.count)):
            return [number]
        key = cell.casefold()
        if len(matches := self.named.get(key, [])) > 1:
            raise PeriodError(f"{len(matches)} periods are named {quoted(cell)}; give the number")
        if not matches and (numbered := re.fullmatch(r"(?:period|session|slot) (\d{1,4})", key)):
            return self._by_name(numbered[1])
        if not matches:  # "Mon" is the day of "Mon am" and "Mon pm"
            matches = sorted(p for name, found in self.named.items() if name.rpartition(" ")[0] == key for p in found)
            if matches and matches[-1] - matches[0] >= len(matches):
                raise PeriodError(f"{quoted(cell)} could be any of several days; give the periods' numbers")
        return matches

    def _dated(self, cell: str) -> tuple[datetime.date, When]:
        """The one day that the cell means. Of its readings, only those that are near the sessions count."""
        self.sessions = self.sessions or self._sessions_from_names()
        dates = [session.date for session in self.sessions.values()]
        whens = []
        for year in sorted({date.year for date in dates}) or [2000]:
            try:
                whens.append(parse_when(cell, year))
            except DateError as error:
                raise PeriodError(f"{quoted(cell)} {error}") from None
        when = whens[0]
        if when is None or not when.dates:
            others = ", name or date" if dates else " or name" if self.named else ""
            raise PeriodError(f"{quoted(cell)} is not a period's number{others}")
        if not dates:
            raise PeriodError(f"{quoted(cell)} is a date, but the periods have none. Give --sessions")
        orders = [self.order] if self.order else ORDERS
        days = sorted({day for found in whens for order in orders if found and (day := found.date(order))})
        near = [day for day in days if min(dates) - datetime.timedelta(7) <= day <= max(dates) + datetime.timedelta(7)]
        days = near or days
        if len(days) > 1:
            raise PeriodError(f"{quoted(cell)} could be {days[0]} or {days[1]}. Give --date-order dmy or mdy")
        if not days:
            raise PeriodError(f"{quoted(cell)} is not a date in the order {self.order}")
        return days[0], when

    def _on(self, cell: str, day: datetime.date, when: When) -> list[int]:
        part = day_part(when.day_part)
        found = [
            period
            for period, session in sorted(self.sessions.items())
            if session.date == day
            and when.start in (None, session.start)
            and (when.start or part in (None, _part(session)))
        ]
        if not found:
            raise NoSession(f"there is no session at {quoted(cell)}")
        return found

    def _sessions_from_names(self) -> dict[int, Session]:
        """Periods may be named by their dates."""
        try:
            whens = {period: when for period, name in self._names.items() if (when := parse_when(name))}
        except DateError:
            return {}
        orders = [self.order] if self.order else possible_orders(list(whens.values()))
        if len(whens) < len(self._names) or any(when.yearless for when in whens.values()) or not orders:
            return {}
        if len(orders) > 1:
            raise PeriodError("the dates in the periods' names could be day first or month first. Give --date-order")
        dates = {period: when.date(orders[0]) for period, when in whens.items()}
        if not all(dates.values()):
            return {}
        return {p: Session(date, whens[p].start, name=whens[p].day_part) for p, date in dates.items() if date}


def _part(session: Session) -> int | None:
    if session.start is None:
        return day_part(session.name)
    return day_part("am" if session.start < _NOON else "pm" if session.start < _EVENING else "evening")
