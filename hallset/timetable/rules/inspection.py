"""The faults of a timetable that was made or edited by hand, where exams may even be missing."""

from dataclasses import dataclass, replace

from hallset.timetable.instance import GONE, Instance, Plan
from hallset.timetable.rules import check


@dataclass(frozen=True)
class Inspection:
    faults: list[str]
    instance: Instance  # cut down to the exams that have a period
    plan: Plan


def inspect(instance: Instance, given: Plan) -> Inspection:
    periods, seating = given.periods, given.seating
    placed = [exam for exam, period in enumerate(periods) if period > 0]
    missing = [f"{instance.exams[exam]} has no period" for exam, period in enumerate(periods) if period == 0]
    if len(placed) < len(periods):
        instance = instance.with_exams(placed)
    if instance.open_ended:
        instance = replace(instance, periods=max([1, *periods]))
    rooms = [{room: seats for room, seats in seating[exam].items() if room != GONE} for exam in placed if seating]
    plan = Plan([periods[exam] for exam in placed], rooms)
    broken = check.faults(instance, plan.periods, rooms if any(rooms) else ())
    broken += [
        f"{student} must sit {instance.exams[exam]} in {instance.rooms[room].name}, and is in another room"
        for exam, needs in (instance.needed_rooms.items() if given.places and not (missing or broken) else ())
        for student, room in needs.items()
        if student in given.places[placed[exam]] and given.places[placed[exam]][student].room != room
    ]
    return Inspection([*missing, *broken], instance, plan)
