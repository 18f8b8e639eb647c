"""A timetable as one self-contained web page."""

import datetime
import json
from html import escape
from itertools import groupby
from pathlib import Path
from string import Template

from hallset.timetable.instance import Instance, Place, Plan, exams_by_period
from hallset.timetable.publishing import report
from hallset.timetable.publishing.ranges import Ranges, room_ranges
from hallset.timetable.rules import check
from hallset.timetable.rules.seats import exam_times, seated, sittings
from hallset.timetable.wording import period_words

_NOTICES = {
    True: "This page holds every student's exams. It is for the office, and not to be put up.",
    False: "If you have been given a room of your own, go there, whatever the ranges below say.",
}


def as_html(instance: Instance, plan: Plan, verdict: str, *, with_students: bool = True) -> str:
    folder = Path(__file__).parent
    plan = plan if plan.places else seated(instance, plan)
    ranges = [] if with_students else room_ranges(instance, plan)
    grid = _Grid(instance, plan, ranges)
    figures = (f"<li><strong>{count:,}</strong> {words}</li>" for count, words in report.figures(instance, plan))
    kinds = [*["student"] * with_students, "exam", *["room"] * bool(instance.rooms)]
    kinds += ["invigilator"] * bool(with_students and plan.rota)
    return Template((folder / "page.html").read_text(encoding="utf-8")).substitute(
        style=(folder / "page.css").read_text(encoding="utf-8"),
        script=(folder / "page.js").read_text(encoding="utf-8"),
        summary=escape(f"{report.overview(instance)}."),
        figures="".join(figures),
        kinds=" or ".join(filter(None, [", ".join(kinds[:-1]), kinds[-1]])).capitalize(),
        grid=grid.by_day() if instance.days else grid.by_period(),
        verdict=escape(verdict),
        notice=_NOTICES[with_students] if with_students or instance.needed_rooms else "",
        # With no "<" in it, no name can close the script element that holds this.
        data=json.dumps(_data(instance, plan, ranges, with_students), separators=(",", ":")).replace("<", "\\u003c"),
    )


def _data(instance: Instance, plan: Plan, ranges: Ranges, with_students: bool) -> dict[str, object]:
    exams = [
        {
            "name": instance.exam_label(exam),
            "period": period,
            "when": _when(instance, period, exam_times(instance, plan, exam)[1]),
            "size": instance.sizes[exam],
            "rooms": list(plan.seating[exam].items()) if plan.seating else [],
            "ranges": ranges[exam] if ranges else {},
        }
        for exam, period in enumerate(plan.periods)
    ]
    rooms = [
        {"name": room.name, "seats": room.seats, "closed": period_words(instance, room.closed) if room.closed else ""}
        for room in instance.rooms
    ]
    students = [
        [instance.student_label(student), [_sitting(instance, plan, student, *sitting) for sitting in own]]
        for student, own in (sittings(instance, plan) if with_students else ())
    ]
    duties = [[*slot, names] for slot, names in plan.rota.items() if with_students]
    periods = {period: _when(instance, period) for period in sorted(set(plan.periods))}
    return {"exams": exams, "rooms": rooms, "students": students, "duties": duties, "periods": periods}


def _sitting(instance: Instance, plan: Plan, student: str, exam: int, place: Place | None) -> list[object]:
    """The exam, room and seat; and with extra time, how much and when."""
    extra = instance.extra_time.get(exam, {}).get(student)
    longer = (
        [str(extra), _when(instance, plan.periods[exam], exam_times(instance, plan, exam, student)[1])] if extra else []
    )
    return [exam, *(place or (None, None)), *longer]


def _date(date: datetime.date) -> str:
    return f"{date:%a} {date.day} {date:%b %Y}"


def _when(instance: Instance, period: int, end: datetime.datetime | None = None) -> str:
    if not instance.sessions:
        return instance.period_label(period) or f"Period {period}"
    session = instance.sessions[period - 1]
    return ", ".join(filter(None, [_date(session.date), session.when() + (f"–{end:%H:%M}" if end else "")]))


class _Grid:
    def __init__(self, instance: Instance, plan: Plan, ranges: Ranges) -> None:
        self._instance, self._plan, self._ranges = instance, plan, ranges
        self._exams = exams_by_period(instance, plan.periods)
        self._loads = check.loads(instance, plan.periods)

    def by_period(self) -> str:
        headings = ("Period", "Exams, with their numbers of students", "Seats taken")
        header = "".join(f'<th scope="col">{heading}</th>' for heading in headings)
        rows = "\n".join(map(self._period_row, self._exams))
        return f'<table id="grid">\n<thead><tr>{header}</tr></thead>\n<tbody>\n{rows}\n</tbody>\n</table>'

    def _period_row(self, period: int) -> str:
        name = self._instance.period_label(period)
        label = f"<small>{period}</small> <bdi>{escape(name)}</bdi>" if name else f"Period {period}"
        load = f'<td class="load">{self._load(period)}{self._bar(period)}</td>'
        return f'<tr><th scope="row">{label}</th><td>{self._list(period)}</td>{load}</tr>'

    def by_day(self) -> str:
        """A row for each day. Sessions at one time of day share a column, where the times are regular."""
        instance = self._instance
        days = [list(periods) for _, periods in groupby(instance.days, instance.days.__getitem__)]
        longest = max(map(len, days))
        times = sorted({session.start for session in instance.sessions if session.start})
        regular = len(times) == longest and all(session.start for session in instance.sessions)
        rows = []
        week: int | None = None
        for periods in days:
            session = instance.sessions[periods[0] - 1] if instance.sessions else None
            previous = week
            week = session.date.isocalendar().week if session else None
            starts = [instance.sessions[period - 1].start for period in periods] if regular else []
            columns = [times.index(start) for start in starts if start] or range(len(periods))
            cells = "".join(map(self._session, periods, columns))
            name = f"{session.date:%A} <small>{_date(session.date)[4:]}</small>" if session else None
            title = name or f"<bdi>{escape(instance.day_label(periods[0]))}</bdi>"
            rows.append(
                f'<section class="day{" week" * (week != previous)}"><h2>{title}</h2><div>{cells}</div></section>'
            )
        shape = (
            f'class="{"aligned" if longest <= 4 else "wrapped"}" style="--columns:{longest};--exam:{self._width()}ch"'
        )
        return f'<div id="calendar" {shape}>\n' + "\n".join(rows) + "\n</div>"

    def _width(self) -> int:
        """Enough characters for nine exams in ten to take one line, with their sizes and rooms."""
        instance, plan = self._instance, self._plan
        entries = (instance.exam_label(e) + report.room_names(instance, plan, e) for e in range(len(instance.exams)))
        return sorted(map(len, entries))[len(instance.exams) * 9 // 10] + 6

    def _session(self, period: int, column: int) -> str:
        instance = self._instance
        name = instance.period_names.get(period, "")
        if instance.sessions:
            session = instance.sessions[period - 1]
            name = f"{session.when()}{f'–{session.end:%H:%M}' if session.end else ''} {name}".strip()
        else:
            name = name.removeprefix(instance.day_label(period)).strip(", ")
        return (
            f'<div class="session" style="--column:{column + 1}"><h3><bdi>{escape(name)}</bdi> '
            f'<small>period {period}</small><span class="load">{self._load(period)} <small>seats</small></span></h3>'
            f"{self._bar(period)}{self._list(period)}</div>"
        )

    def _list(self, period: int) -> str:
        instance, items = self._instance, []
        for exam in self._exams[period]:
            ranges = self._ranges[exam] if self._ranges else {}
            lines = [f"<bdi>{escape(instance.rooms[room].name)}</bdi>: {escape(who)}" for room, who in ranges.items()]
            rooms = "".join(f'<i class="range">{line}</i>' for line in lines)
            if not rooms and self._plan.seating:
                rooms = f"<i>{escape(report.room_names(instance, self._plan, exam))}</i>"
            items.append(
                f'<li id="exam-{exam}"><button><bdi>{escape(instance.exam_label(exam))}</bdi> '
                f"<small>({instance.sizes[exam]:,})</small>{rooms and f' {rooms}'}</button></li>"
            )
        return f"<ul>{''.join(items)}</ul>"

    def _seats(self, period: int) -> int | None:
        instance = self._instance
        return min(instance.capacity or 0, instance.largest_rooms[period][-1]) if instance.rooms else instance.seats

    def _load(self, period: int) -> str:
        seats = self._seats(period)
        return f"<span>{self._loads[period]:,}</span>" + ("" if seats is None else f" <small>of {seats:,}</small>")

    def _bar(self, period: int) -> str:
        full = self._seats(period) or max(self._loads.values()) or 1
        return f'<div class="bar"><div style="width:{100 * self._loads[period] / full:.1f}%"></div></div>'
