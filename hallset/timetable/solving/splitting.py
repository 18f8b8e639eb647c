"""How many rooms an exam takes, where it is too large for one."""

from bisect import bisect_left
from collections import Counter
from dataclasses import replace

from hallset.timetable.diagnosis.feasibility import fits
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.limit import Limit


def with_splits(instance: Instance) -> Instance:
    """Each exam takes the fewest rooms that can hold it in some period open to it, or all if none can."""
    if not instance.rooms:
        return instance
    periods_only = instance.without_rooms()
    splits = {}
    for exam, size in enumerate(instance.sizes):
        periods = periods_only.available(exam) or range(1, instance.periods + 1)
        if not any(instance.largest_rooms[period][1] >= size for period in periods):
            fewest = min(bisect_left(instance.largest_rooms[period], size) for period in periods)
            splits[exam] = min(fewest, len(instance.rooms))
    return replace(instance, splits={exam: rooms for exam, rooms in splits.items() if rooms > 1})


def wider_splits(core: Instance, limit: Limit) -> dict[str, int]:
    """Where split exams fail only because they need the same large rooms: more rooms for some, by the exams' names."""
    most = {exam: min(len(core.rooms), core.sizes[exam]) for exam in core.splits}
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


def in_fewest_rooms(instance: Instance, plan: Plan) -> Plan:
    """An exam that was allowed more rooms gives up those that it turns out not to need."""
    seating = list(plan.seating)
    waiting = list(instance.splits)
    while waiting:
        exam = waiting.pop()
        period, left = plan.periods[exam], instance.sizes[exam]
        free = Counter({number: room.seats for number, room in enumerate(instance.rooms) if period not in room.closed})
        for other, rooms in enumerate(seating):
            if other != exam and plan.periods[other] == period:
                exclusive = exam in instance.alone or other in instance.alone
                free.subtract({room: instance.rooms[room].seats for room in rooms} if exclusive else rooms)
        fewer = {}
        for room, seats in free.most_common(len(seating[exam]) - 1):
            if min(seats, left) > 0:
                fewer[room] = min(seats, left)
                left -= fewer[room]
        if not left:
            seating[exam] = dict(sorted(fewer.items()))
            waiting = list(instance.splits)
    return replace(plan, seating=seating) if instance.splits else plan
