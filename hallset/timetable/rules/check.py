"""What a timetable must satisfy and what it costs, straight from the enrolments. No model uses any of this."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from itertools import combinations

from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance, Place, Plan, Relation, Seating, Timetable, exams_by_room
from hallset.timetable.rules import scoring
from hallset.timetable.rules.seats import fewer_rooms
from hallset.timetable.wording import counted, listed, period_words, room_words, rule_words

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
        yield from _seating_faults(instance, plan)
        yield from staff_faults(instance, plan) if instance.staffed else ()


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
        name, allowed = instance.exams[exam], instance.period_minutes.get(period)
        if exam in instance.windows and period not in instance.windows[exam]:
            yield [exam], f"{name} may not take {period_words(instance, [period])}"
        if allowed is not None and (minutes := instance.minutes.get(exam)):
            late = {s: extra.added_to(minutes) for s, extra in instance.extra_time.get(exam, {}).items()}
            late = {student: length for student, length in late.items() if length > allowed}
            if minutes > allowed or late:
                whose = "" if minutes > allowed else f" for {listed(late, 3)}, with extra time"
                length = f"{minutes if minutes > allowed else max(late.values())} minutes{whose}"
                yield [exam], f"{name} lasts {length}, and {period_words(instance, [period])} has {allowed}"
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
    for (period, number), exams in exams_by_room(plan).items():
        room, when = instance.rooms[number], period_words(instance, [period])
        names = listed([instance.exams[exam] for exam in exams])
        load = sum(plan.seating[exam][number] for exam in exams)
        if period in room.closed:
            yield exams, f"{room.name} is closed in {when}, but holds {names}"
        elif load > room.seats:
            seats = counted(room.seats, "seat")
            yield exams, f"{room.name} has {seats}, but holds {load:,} students in {when}: {names}"


def _seating_faults(instance: Instance, plan: Plan) -> Iterator[Breach]:
    for exam, rooms in enumerate(plan.seating):
        name, size, needs = instance.exams[exam], instance.sizes[exam], instance.needed_rooms.get(exam, {})
        needed = Counter(needs.values())
        if not rooms:
            yield [exam], f"{name} has no room"
        elif sum(rooms.values()) != size:
            given = counted(sum(rooms.values()), "seat")
            yield [exam], f"{name} has {counted(size, 'student')}, but is given {given}"
        elif lacking := [room for room in needed if rooms.get(room, 0) < needed[room]]:
            for room in lacking:
                who, given = listed([s for s in needs if needs[s] == room], 3), counted(rooms.get(room, 0), "seat")
                yield [exam], f"{who} must sit {name} in {instance.rooms[room].name}, where it has {given}"
        elif barred := [r for r in rooms if rooms[r] > needed[r] and r not in instance.room_choice(exam)]:
            wanted, given = (room_words(instance, some) for some in (instance.room_choice(exam), barred))
            yield [exam], f"{name} must be in {wanted}, but is in {given}"
        elif exam not in instance.split_reasons and fewer_rooms(instance, plan, exam):
            advice = 'If that is meant, say why in a column "reason", or give its students their room in --students'
            yield [exam], f"{name} is split over {len(rooms)} rooms, and fewer would hold it. {advice}"


def staff_faults(instance: Instance, plan: Plan) -> Iterator[Breach]:
    needed = posts(instance, plan)
    for period, count in needed.items():
        if count > instance.staff[period]:
            exams = [exam for exam, taken in enumerate(plan.periods) if taken == period]
            yield exams, f"{period_words(instance, [period])} needs {count} invigilators, of {instance.staff[period]}"
    if needed.total() > instance.most_duties:
        yield range(len(plan.periods)), f"it has {needed.total()} duties, and {instance.most_duties} can be taken"


def posts(instance: Instance, plan: Plan) -> Counter[int]:
    """The invigilators that each period needs."""
    needed: Counter[int] = Counter()
    for period, room in exams_by_room(plan):
        needed[period] += instance.rooms[room].invigilators
    return needed


def place_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    """Of the students' own rooms and seats."""
    holder: dict[tuple[int, Place], str] = {}
    for student, exams in instance.students.items() if plan.places else ():
        for exam in exams:
            place, needed = plan.places[exam][student], instance.needed_rooms.get(exam, {}).get(student)
            room = instance.rooms[place.room]
            if needed not in (None, place.room):
                yield f"{student} needs another room than {room.name} for {instance.exams[exam]}"
            if holder.setdefault((plan.periods[exam], place), student) != student or not 0 < place.seat <= room.seats:
                yield f"{student} cannot have seat {place.seat} in {room.name} for {instance.exams[exam]}"
    for exam, places in enumerate(plan.places):
        if Counter(place.room for place in places.values()) - Counter(plan.seating[exam]):
            yield f"{instance.exams[exam]} has more students than seats in one of its rooms"


def rota_faults(instance: Instance, plan: Plan) -> Iterator[str]:
    """A post may be empty, since the run says so. It may not be filled against a rule."""
    duties = defaultdict(list)
    for (period, _), names in plan.rota.items():
        for name in names:
            duties[name].append(period)
    for person in instance.invigilators:
        periods = duties[person.name]
        if len(set(periods)) < len(periods):
            yield f"{person.name} is in two rooms at once"
        if away := set(periods) - person.periods:
            yield f"{person.name} is not available in {period_words(instance, away)}"
        if person.most is not None and len(periods) > person.most:
            yield f"{person.name} has {len(periods)} duties, and may have {person.most}"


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
