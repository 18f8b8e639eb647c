"""How many rooms an exam takes, where it is too large for one."""

from bisect import bisect_left
from collections.abc import Collection
from dataclasses import replace

from hallset.timetable.diagnosis.feasibility import fits
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.limit import Limit
from hallset.timetable.rules.seats import fewer_rooms


def with_splits(instance: Instance) -> Instance:
    """Each exam takes the fewest rooms that can hold it in some period open to it, or all if none can."""
    if not instance.rooms:
        return instance
    periods_only = instance.without_rooms()
    splits = {}
    for exam in range(len(instance.exams)):
        size, space = instance.unreserved(exam), instance.space_for(exam)
        options = [space[p] for p in periods_only.available(exam) or space if p in space]
        if options and not any(seats[:2][-1] >= size for seats in options):
            counts = (bisect_left(seats, size) for seats in options if seats[-1] >= size)
            splits[exam] = min(counts, default=min(size, len(instance.room_choice(exam))))
    return replace(instance, splits={exam: rooms for exam, rooms in splits.items() if rooms > 1})


def wider_splits(core: Instance, limit: Limit) -> dict[str, int]:
    """Where split exams fail only because they need the same large rooms: more rooms for some, by the exams' names."""
    most = {exam: min(len(core.room_choice(exam)), core.unreserved(exam)) for exam in core.splits}
    splits = dict(core.splits)
    while splits != most and not limit.is_reached():
        splits = {exam: min(rooms + 1, most[exam]) for exam, rooms in splits.items()}
        if fits(replace(core, splits=splits), limit):
            for exam in sorted(splits, key=lambda exam: -core.sizes[exam]):
                while splits[exam] > core.splits[exam]:
                    fewer = splits | {exam: splits[exam] - 1}
                    if not fits(replace(core, splits=fewer), limit):
                        break
                    splits = fewer
            return {core.exams[exam]: rooms for exam, rooms in splits.items() if rooms > core.splits[exam]}
    return {}


def in_fewest_rooms(instance: Instance, plan: Plan, exams: Collection[int]) -> Plan:
    """Those of these exams that were allowed more rooms give up the ones that they turn out not to need."""
    seating = list(plan.seating)
    split = [exam for exam in exams if seating and len(seating[exam]) > 1]
    waiting = list(split)
    while waiting:
        exam = waiting.pop()
        if fewer := fewer_rooms(instance, Plan(plan.periods, seating), exam):
            seating[exam] = fewer
            waiting = list(split)
    return replace(plan, seating=seating) if split else plan
