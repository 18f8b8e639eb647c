"""What a timetable must satisfy and what it costs, straight from the enrolments. No model uses any of this."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations

from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance, Plan, Relation, Seating, Timetable, exams_by_room
from hallset.timetable.rules import scoring
from hallset.timetable.wording import counted, listed, period_words, rule_words

Breach = tuple[Collection[int], str]  # the exams concerned, and what is wrong

PENALTY_BY_GAP = {1: 16, 2: 8, 3: 4, 4: 2, 5: 1}


def faults(instance: Instance, timetable: Timetable, seating: Seating = ()) -> list[str]:
    """Every broken rule, in words. A valid timetable has none."""
    names = instance.exams
    if len(timetable) != len(names):
        return [f"it places {len(timetable)} exams, and there are {len(names)}"]
    if strays := [exam for exam, period in enumerate(timetable) if not 1 <= period <= instance.periods]:
        return [f"{names[exam]} may not take period {timetable[exam]}" for exam in strays]
    return [words for _, words in breaches(instance, Plan(timetable, seating))]


def breaches(instance: Instance, plan: Plan) -> Iterator[Breach]:
    """For a plan that gives every exam one of the periods."""
    yield from _clashes(instance, plan.periods)
    yield from _period_faults(instance, plan.periods)
    yield from _full_days(instance, plan.periods)
    yield from _broken_rules(instance, plan)
    if instance.rooms and len(plan.seating) != len(plan.periods):
        yield range(len(plan.periods)), "it gives the exams no rooms"
    elif instance.rooms:
        yield from _room_faults(instance, plan)


def _who_sits(students: list[str]) -> str:
    return f"{listed(students, 3)} sit{'s' * (len(students) == 1)}"


def _clashes(instance: Instance, timetable: Timetable) -> Iterator[Breach]:
    caught = defaultdict(list)
    for student, exams in instance.students.items():
        for one, other in combinations(sorted(exams), 2):
            if timetable[one] == timetable[other]:
                caught[one, other].append(student)
    for (one, other), students in caught.items():
        when = period_words(instance, [timetable[one]])
        yield (one, other), f"{_who_sits(students)} {instance.exams[one]} and {instance.exams[other]} in {when}"


def _period_faults(instance: Instance, timetable: Timetable) -> Iterator[Breach]:
    for exam, period in enumerate(timetable):
        name, minutes, allowed = (
            instance.exams[exam],
            instance.minutes.get(exam, 0),
            instance.period_minutes.get(period),
        )
        if exam in instance.windows and period not in instance.windows[exam]:
            yield [exam], f"{name} may not take {period_words(instance, [period])}"
        if allowed is not None and minutes > allowed:
            yield [exam], f"{name} lasts {minutes} minutes, and {period_words(instance, [period])} has {allowed}"
    for period, load in sorted(loads(instance, timetable).items()):
        if instance.seats is not None and load > instance.seats:
            exams = [exam for exam, taken in enumerate(timetable) if taken == period]
            yield exams, f"{period_words(instance, [period])} needs {load} seats, and there are {instance.seats}"


def _full_days(instance: Instance, timetable: Timetable) -> Iterator[Breach]:
    if instance.max_per_day is None:
        return
    caught = defaultdict(list)
    for student, exams in instance.students.items():
        by_day = defaultdict(list)
        for exam in sorted(exams):
            by_day[instance.days[timetable[exam]]].append(exam)
        for crowded in by_day.values():
            if len(crowded) > instance.max_per_day:
                caught[tuple(crowded)].append(student)
    for together, students in caught.items():
        names, day = listed([instance.exams[exam] for exam in together]), instance.day_label(timetable[together[0]])
        yield together, f"{_who_sits(students)} {names} on {day}, and the limit is {instance.max_per_day} a day"


def _broken_rules(instance: Instance, plan: Plan) -> Iterator[Breach]:
    for rule in instance.rules:
        one, other = plan.periods[rule.exam], plan.periods[rule.other]
        if rule.relation is Relation.ALONE:
            company = [exam for exam, period in enumerate(plan.periods) if period == one and exam != rule.exam]
            if instance.rooms:
                company = [e for e in company if plan.seating and plan.seating[e].keys() & plan.seating[rule.exam]]
            if company:
                names = listed([instance.exams[exam] for exam in company])
                yield [rule.exam, *company], f"{rule_words(instance, rule)}, but is with {names}"
            continue
        holds = {
            Relation.BEFORE: one < other,
            Relation.WITH: one == other,
            Relation.NOT_WITH: one != other,
            Relation.SAME_DAY: instance.days.get(one) == instance.days.get(other),
        }
        if not holds[rule.relation]:
            when = " and ".join(period_words(instance, [period]) for period in dict.fromkeys([one, other]))
            yield (rule.exam, rule.other), f"{rule_words(instance, rule)}, but they are in {when}"


def _room_faults(instance: Instance, plan: Plan) -> Iterator[Breach]:
    taken: Counter[tuple[int, int]] = Counter()
    for (period, number), exams in exams_by_room(plan).items():
        room, when = instance.rooms[number], period_words(instance, [period])
        names = listed([instance.exams[exam] for exam in exams])
        taken[period, number] = load = sum(plan.seating[exam][number] for exam in exams)
        if period in room.closed:
            yield exams, f"{room.name} is closed in {when}, but holds {names}"
        elif load > room.seats:
            seats = counted(room.seats, "seat")
            yield exams, f"{room.name} has {seats}, but holds {load:,} students in {when}: {names}"
    for exam, rooms in enumerate(plan.seating):
        name, size, period = instance.exams[exam], instance.sizes[exam], plan.periods[exam]
        if not rooms:
            yield [exam], f"{name} has no room"
        elif sum(rooms.values()) != size:
            given = counted(sum(rooms.values()), "seat")
            yield [exam], f"{name} has {counted(size, 'student')}, but is given {given}"
        elif len(rooms) > 1:
            free = [
                max(0, room.seats - taken[period, number] + rooms.get(number, 0))
                for number, room in enumerate(instance.rooms)
                if period not in room.closed
            ]
            if sum(sorted(free, reverse=True)[: len(rooms) - 1]) >= size:
                yield [exam], f"{name} is split over {len(rooms)} rooms, and fewer would hold it"


def loads(instance: Instance, timetable: Timetable) -> Counter[int]:
    """The seats taken in each period."""
    taken: Counter[int] = Counter()
    for period, size in zip(timetable, instance.sizes, strict=True):
        taken[period] += size
    return taken


def spread_cost(instance: Instance, timetable: Timetable) -> int:
    """Carter's cost, as a total over all students."""
    pairs = scoring.period_pairs(instance, timetable)
    return sum(count * PENALTY_BY_GAP.get(late - early, 0) for (early, late), count in pairs.items())


def cost(instance: Instance, timetable: Timetable, objective: Objective, seating: Seating = ()) -> int:
    if objective is Objective.PERIODS:
        return max(timetable)
    if objective is Objective.SPREAD:
        return spread_cost(instance, timetable)
    if objective is Objective.COMFORT:
        return sum(scoring.comfort_parts(instance, Plan(timetable, seating)).values())
    return 0
