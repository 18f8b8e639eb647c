"""Results in the user's words."""

from collections.abc import Collection

from hallset.timetable import check
from hallset.timetable.counting import seat_shortage
from hallset.timetable.explain import Explanation
from hallset.timetable.instance import Instance, Objective, Timetable, exams_by_period, runs
from hallset.timetable.wording import counted


def overview(instance: Instance) -> str:
    parts = [
        counted(len(instance.exams), "exam"),
        counted(len(instance.students), "student"),
        counted(instance.periods, "period"),
    ]
    if instance.seats is not None:
        parts.append(f"{counted(instance.seats, 'seat')} a period")
    return ", ".join(parts)


def verdict(instance: Instance, timetable: Timetable, objective: Objective, optimal: bool, lower_bound: int) -> str:
    proof = "proved optimal" if optimal else "not proved optimal"
    if objective is Objective.PERIODS:
        return f"Periods needed: {max(timetable)} ({proof}{'' if optimal else f'; lower bound {lower_bound}'})."
    if objective is Objective.SPREAD:
        cost = check.spread_cost(instance, timetable)
        return f"Spread cost: {cost}, or {cost / len(instance.students):.2f} a student ({proof})."
    return "No student has two exams at once."


def grid(instance: Instance, timetable: Timetable) -> str:
    loads = check.loads(instance, timetable)
    rows = [
        (_period(instance, period), counted(loads[period], "student"), ", ".join(instance.exams[e] for e in exams))
        for period, exams in exams_by_period(instance, timetable).items()
        if exams
    ]
    label_width, load_width = (max(len(row[column]) for row in rows) for column in (0, 1))
    return "\n".join(f"{label:<{label_width}}  {load:>{load_width}}  {exams}" for label, load, exams in rows)


def impossibility(explanation: Explanation) -> str:
    core = explanation.core
    several = len(core.exams) > 1
    subject = f"These {len(core.exams)} exams cannot all" if several else "This exam cannot"
    seats = "" if core.seats is None else f" of {counted(core.seats, 'seat')}"
    lines = [
        "Impossible: there is no timetable.",
        "",
        f"{subject} be placed in {counted(core.periods, 'period')}{seats}:",
    ]
    width = max(map(len, core.exams))
    for exam, name in enumerate(core.exams):
        window = f"only {_window(core, core.windows[exam])}" if exam in core.windows else "any period"
        size = "" if core.seats is None else f"; {counted(core.sizes[exam], 'student')}"
        lines.append(f"  {name:<{width}}  {window}{size}")
    if core.students:
        lines += ["", "They are kept apart by:"]
        lines += [
            f"  student {core.student_label(name)}, who sits {', '.join(core.exams[exam] for exam in sorted(exams))}"
            for name, exams in core.students.items()
        ]
    if shortage := seat_shortage(core):
        lines += ["", f"That takes {shortage[0]:,} seats in all, and there are only {shortage[1]:,}."]
    elif not explanation.irreducible:
        lines += ["", "That is certain, but the search for a shorter list was cut off. More --seconds may find one."]
    elif several:
        lines += ["", "Every line above is needed: without any one of them, the rest would fit."]
    return "\n".join([*lines, "", _advice(core)])


def _advice(core: Instance) -> str:
    remedies = ["allow more periods"] if len(core.exams) > max(1, len(core.windows)) else []
    remedies += ["widen a window"] if core.windows else []
    remedies += ["add seats"] if core.seats is not None else []
    remedies += ["change an enrolment" if core.students else "split an exam"]
    return f"To get past this, {', '.join(remedies[:-1])} or {remedies[-1]}. There may be other obstacles behind it."


def _period(instance: Instance, period: int) -> str:
    name = instance.period_label(period)
    return f"Period {period}" + (f" ({name})" if name else "")


def _window(instance: Instance, periods: Collection[int]) -> str:
    stretches = []
    for first, last in runs(periods):
        ends = [first] if first == last else [first, last]
        names = list(filter(None, map(instance.period_label, ends)))
        stretches.append("-".join(map(str, ends)) + (f" ({' to '.join(names)})" if len(names) == len(ends) else ""))
    return f"period{'s' if len(periods) > 1 else ''} {', '.join(stretches)}"
