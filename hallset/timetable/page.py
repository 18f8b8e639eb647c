"""A timetable as one self-contained web page."""

import json
from html import escape
from pathlib import Path
from string import Template

from hallset.timetable import check
from hallset.timetable.instance import Instance, Timetable, exams_by_period
from hallset.timetable.report import overview


def as_html(instance: Instance, timetable: Timetable, verdict: str) -> str:
    loads = check.loads(instance, timetable)
    full = instance.seats or max(loads.values())
    rows = [
        _row(instance, period, exams, loads[period], full)
        for period, exams in exams_by_period(instance, timetable).items()
    ]
    students = [
        [instance.student_label(student), sorted(exams, key=timetable.__getitem__)]
        for student, exams in instance.students.items()
    ]
    folder = Path(__file__).parent
    return Template((folder / "page.html").read_text(encoding="utf-8")).substitute(
        style=(folder / "page.css").read_text(encoding="utf-8"),
        script=(folder / "page.js").read_text(encoding="utf-8"),
        summary=escape(f"{overview(instance)}. {verdict}"),
        rows="\n".join(rows),
        # With no "<" in it, no name can close the script element that holds this.
        students=json.dumps(students, separators=(",", ":")).replace("<", "\\u003c"),
    )


def _row(instance: Instance, period: int, exams: list[int], load: int, full: int) -> str:
    name = instance.period_label(period)
    label = f"<small>{period}</small> <bdi>{escape(name)}</bdi>" if name else f"Period {period}"
    items = "".join(
        f'<li id="exam-{exam}"><bdi>{escape(instance.exam_label(exam))}</bdi> '
        f'<small>({instance.sizes[exam]:,})</small></li>'
        for exam in exams
    )
    limit = "" if instance.seats is None else f" <small>of {instance.seats:,}</small>"
    bar = f'<div class="bar"><div style="width:{100 * load / full:.1f}%"></div></div>'
    return (
        f'<tr><th scope="row">{label}</th><td><ul>{items}</ul></td>'
        f'<td class="load"><span>{load:,}</span>{limit}{bar}</td></tr>'
    )
