"""Who sits in which room, in a form that can be put up: ranges of ids, and no list of students."""

from itertools import groupby
from os.path import commonprefix

from hallset.timetable.instance import Instance, Plan, natural_order
from hallset.timetable.rules.seats import candidates

Ranges = list[dict[int, str]]  # for each exam, words for each of its rooms; none if it has only one


def room_ranges(instance: Instance, plan: Plan) -> Ranges:
    """Students who need a room are in no range, as that would tell everyone of their arrangement."""
    ids = list(instance.students)
    names = {} if ids == sorted(ids, key=natural_order) else instance.student_names  # rooms were filled by name
    found: Ranges = [{} for _ in plan.seating]
    for exam, students in enumerate(candidates(instance) if plan.seating else ()):
        if len(plan.seating[exam]) > 1:
            others = [student for student in students if student not in instance.needed_rooms.get(exam, ())]
            keys, rooms = [names.get(s, s) for s in others], [plan.places[exam][s].room for s in others]
            stretches: dict[int, list[str]] = {room: [] for room in plan.seating[exam]}
            for room, run in groupby(range(len(others)), rooms.__getitem__):
                first, *rest = run
                last = rest[-1] if rest else first
                ends = (
                    _bound(keys[first], keys[max(0, first - 1) : first]),
                    _bound(keys[last], keys[last + 1 : last + 2]),
                )
                stretches[room].append(" to ".join(dict.fromkeys(ends)) if rest else max(ends, key=len))
            for room, own in stretches.items():
                found[exam][room] = ", ".join(own) or "by arrangement"
    return found


def _bound(key: str, neighbour: list[str]) -> str:
    """An id in full, but of a name only enough to part it from the one across the boundary."""
    if any(map(str.isdigit, key)):
        return key
    return key[: 1 + len(commonprefix([key.casefold(), neighbour[0].casefold()])) if neighbour else 1]
