"""What students feel of a timetable, counted from each one's own exams. No model uses any of this."""

import math
from collections import Counter
from itertools import combinations, pairwise

from hallset.timetable.goals import Competition
from hallset.timetable.instance import MINUTES_A_DAY, Instance, Plan, Timetable, exams_by_room
from hallset.timetable.rules.seats import unreserved_seats

CLOSENESS_BY_WHOLE_DAYS = {0: 8, 1: 4, 2: 2, 3: 1}


def period_pairs(instance: Instance, timetable: Timetable) -> Counter[tuple[int, int]]:
    """For two periods, the earlier first, how many times a student has an exam in both."""
    pairs: Counter[tuple[int, int]] = Counter()
    for exams in instance.students.values():
        pairs.update(combinations(sorted(timetable[exam] for exam in exams), 2))
    return pairs


def comfort_parts(instance: Instance, plan: Plan) -> dict[str, int]:
    """The cost of each part, under its name for the user."""
    weights, day, start = instance.weights, instance.days, instance.starts
    pairs = period_pairs(instance, plan.periods).items()
    same_day = sum(count for (early, late), count in pairs if day[early] == day[late])
    in_a_row = sum(count for (early, late), count in pairs if day[early] == day[late] and late == early + 1)
    if isinstance(weights, Competition):
        return {
            "two in a row": weights.two_in_a_row * in_a_row,
            "two in a day": weights.two_in_a_day * (same_day - in_a_row),
            "period spread": sum(count for (early, late), count in pairs if late - early <= weights.spread_periods),
            "mixed durations": weights.mixed_lengths * extra_lengths(instance, plan),
            "front load": weights.large_late
            * _large_and_late(instance, plan, weights.large_exams, weights.late_periods),
            "room penalty": sum(weights.room_penalties[room] for rooms in plan.seating for room in rooms),
            "period penalty": sum(weights.period_penalties[period - 1] for period in plan.periods),
        }
    closeness = sum(
        count * CLOSENESS_BY_WHOLE_DAYS.get((start[late] - start[early]) // MINUTES_A_DAY, 0)
        for (early, late), count in pairs
    )
    large_late = _large_and_late(instance, plan, math.ceil(len(instance.exams) / 10), instance.periods // 3)
    parts = {
        "back-to-back": weights.back_to_back * in_a_row,
        "same-day": weights.same_day * same_day,
        "close": weights.close * closeness,
        "large-late": weights.large_late * large_late,
        "mixed-lengths": weights.mixed_lengths * extra_lengths(instance, plan),
    }
    if needed := {room for rooms in instance.needed_rooms.values() for room in rooms.values()}:
        others = (unreserved_seats(instance, exam, rooms) for exam, rooms in enumerate(plan.seating))
        parts["needed-rooms"] = weights.needed_rooms * sum(len(needed & rooms.keys()) for rooms in others)
    return parts


def _large_and_late(instance: Instance, plan: Plan, exams: int, periods: int) -> int:
    ranked = sorted(zip(instance.sizes, plan.periods, strict=True), key=lambda exam: -exam[0])
    return sum(period > instance.periods - periods for _, period in ranked[:exams])


def extra_lengths(instance: Instance, plan: Plan) -> int:
    """Exams whose length is not known count as being of one length."""
    return sum(len({instance.minutes.get(exam) for exam in exams}) - 1 for exams in exams_by_room(plan).values())


def student_figures(instance: Instance, timetable: Timetable) -> list[tuple[int, str]]:
    """How many students have each hardship. It takes days to tell, and times for the last."""
    if not instance.days:
        return []
    day, start = instance.days, instance.starts
    twice = in_a_row = thrice = overnight = 0
    for exams in instance.students.values():
        periods = sorted(timetable[exam] for exam in exams)
        steps = list(pairwise(periods))
        twice += any(day[one] == day[other] for one, other in steps)
        in_a_row += any(day[one] == day[other] and other == one + 1 for one, other in steps)
        thrice += any(day[one] == day[third] for one, third in zip(periods, periods[2:], strict=False))
        overnight += any(day[one] != day[other] and start[other] - start[one] < MINUTES_A_DAY for one, other in steps)
    figures = [(twice, "two exams in a day"), (in_a_row, "two exams back to back")]
    if max(Counter(day.values()).values()) > 2:
        figures.append((thrice, "three or more in a day"))
    if instance.sessions and all(session.start for session in instance.sessions):
        figures.append((overnight, "two exams less than 24 hours apart, overnight"))
    return figures


def moves(plan: Plan, earlier: Plan) -> list[int]:
    """Of the exams that `earlier` placed, those that have another period now."""
    return [exam for exam, period in enumerate(earlier.periods) if period not in (0, plan.periods[exam])]
