"""What a timetable must satisfy and what it costs, straight from the enrolments. Solving uses none of this."""

from collections import Counter
from itertools import combinations

from hallset.timetable.instance import Instance, Objective, Timetable

PENALTY_BY_GAP = {1: 16, 2: 8, 3: 4, 4: 2, 5: 1}


def faults(instance: Instance, timetable: Timetable) -> list[str]:
    """Every broken rule, in words. A valid timetable has none."""
    names = instance.exams
    if len(timetable) != len(names):
        return [f"it places {len(timetable)} exams, and there are {len(names)}"]
    found = [
        f"{names[exam]} may not take period {period}"
        for exam, period in enumerate(timetable)
        if not 1 <= period <= instance.periods or period not in instance.available(exam)
    ]
    for student, exams in instance.students.items():
        found += [
            f"{student} sits {names[one]} and {names[other]} in period {timetable[one]}"
            for one, other in combinations(sorted(exams), 2)
            if timetable[one] == timetable[other]
        ]
    if instance.seats is not None:
        found += [
            f"period {period} needs {load} seats, and there are {instance.seats}"
            for period, load in sorted(loads(instance, timetable).items())
            if load > instance.seats
        ]
    return found


def loads(instance: Instance, timetable: Timetable) -> Counter[int]:
    """The seats taken in each period."""
    taken: Counter[int] = Counter()
    for period, size in zip(timetable, instance.sizes, strict=True):
        taken[period] += size
    return taken


def spread_cost(instance: Instance, timetable: Timetable) -> int:
    """Carter's cost, as a total over all students."""
    return sum(
        PENALTY_BY_GAP.get(abs(timetable[one] - timetable[other]), 0)
        for exams in instance.students.values()
        for one, other in combinations(exams, 2)
    )


def cost(instance: Instance, timetable: Timetable, objective: Objective) -> int | None:
    if objective is Objective.PERIODS:
        return max(timetable)
    if objective is Objective.SPREAD:
        return spread_cost(instance, timetable)
    return None
