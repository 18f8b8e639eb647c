"""An instance as MiniZinc data for the timetabling models."""

from collections.abc import Iterable

from hallset.timetable.conflicts import maximal_students, shared_students
from hallset.timetable.instance import Instance, Objective, runs

MODELS = {
    Objective.NONE: "timetable.mzn",
    Objective.PERIODS: "timetable_periods.mzn",
    Objective.SPREAD: "timetable_spread.mzn",
}


def as_dzn(instance: Instance, clique: list[int], *, with_pairs: bool = True) -> str:
    """The data for any of the models. Without the pairs it is quicker to read, and no use to the spread model."""
    pairs = sorted(shared_students(instance).items()) if with_pairs else []
    items = {
        "periods": str(instance.periods),
        "exam_name": _array(map(_string, instance.exams)),
        "available": _array(_window(instance, exam) for exam in range(len(instance.exams))),
        "groups": _array(map(_exam_set, maximal_students(instance).values())),
        "clique": _exam_set(clique),
        "seats": str(min(instance.seats or 0, sum(instance.sizes))),
        "size": _array(map(str, instance.sizes)),
        "first": _array(str(first + 1) for (first, _), _ in pairs),
        "second": _array(str(second + 1) for (_, second), _ in pairs),
        "shared": _array(str(count) for _, count in pairs),
    }
    heading = f"% Hallset timetable data, format 1. It suits any of {', '.join(MODELS.values())}.\n"
    return heading + "".join(f"{name} = {value};\n" for name, value in items.items())


def _string(text: str) -> str:
    # Readers leave no control characters in a name, so these two are all that MiniZinc would interpret.
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _exam_set(exams: Iterable[int]) -> str:
    return "{" + ",".join(str(exam + 1) for exam in sorted(exams)) + "}"


def _window(instance: Instance, exam: int) -> str:
    if exam not in instance.windows:
        return f"1..{instance.periods}"
    return " union ".join(f"{first}..{last}" for first, last in runs(instance.windows[exam]))


def _array(values: Iterable[str]) -> str:
    lines = [""]
    for value in values:
        if lines[-1] and len(lines[-1]) + len(value) > 112:
            lines.append("")
        lines[-1] += value + ", "
    if len(lines) == 1:
        return f"[{lines[0][:-2]}]"
    return "[\n" + "".join(f"  {line.rstrip()}\n" for line in lines) + "]"
