"""A timetable in the user's words."""

from collections import Counter

from hallset.timetable.goals import Competition, Objective
from hallset.timetable.instance import Instance, Plan, Rota, exams_by_period
from hallset.timetable.rules import check, scoring
from hallset.timetable.rules.seats import unreserved_seats
from hallset.timetable.wording import counted, listed, period_words

MAX_LINES = 50  # of faults or moves


def overview(instance: Instance) -> str:
    days = f" on {counted(len(set(instance.days.values())), 'day')}" if instance.sessions else ""
    parts = [
        counted(len(instance.exams), "exam"),
        counted(len(instance.students), "student"),
        counted(instance.periods, "period") + days,
    ]
    if instance.seats is not None:
        parts.append(f"{counted(instance.seats, 'seat')} a period")
    if instance.rooms:
        parts.append(counted(len(instance.rooms), "room"))
    return ", ".join(parts)


def figures(instance: Instance, plan: Plan) -> list[tuple[int, str]]:
    """Each is a number, and the words that follow it."""
    found = [
        (count, f"{'student has' if count == 1 else 'students have'} {hardship}")
        for count, hardship in scoring.student_figures(instance, plan.periods)
    ]
    if split := sum(len(unreserved_seats(instance, exam, rooms)) > 1 for exam, rooms in enumerate(plan.seating)):
        found.append((split, f"{'exam is' if split == 1 else 'exams are'} split over several rooms"))
    return found


def figure_lines(instance: Instance, plan: Plan) -> list[str]:
    found = [(f"{count:,}", words) for count, words in figures(instance, plan)]
    return [f"  {count:>{max(len(number) for number, _ in found)}} {words}" for count, words in found]


def verdict(instance: Instance, plan: Plan, objective: Objective, optimal: bool | None, lower_bound: int = 0) -> str:
    """`optimal` is None for a timetable that was not searched for with this goal first."""
    proof = "" if optimal is None else " (proved optimal)" if optimal else " (not proved optimal)"
    if objective is Objective.PERIODS:
        proof = f" (not proved optimal; lower bound {lower_bound})" if optimal is False else proof
        return f"Periods needed: {max(plan.periods)}{proof}."
    if objective is Objective.SPREAD:
        cost = check.spread_cost(instance, plan.periods)
        return f"Spread cost: {cost}, or {cost / max(1, len(instance.students)):.2f} a student{proof}."
    if objective is Objective.COMFORT:
        parts = scoring.comfort_parts(instance, plan)
        name = "ITC 2007 cost" if isinstance(instance.weights, Competition) else "Comfort cost"
        return f"{name}: {sum(parts.values())}{proof}, of which {', '.join(f'{k} {v}' for k, v in parts.items())}."
    return "No student has two exams at once."


def changes(instance: Instance, plan: Plan, earlier: Plan, fewest: bool) -> list[str]:
    moved = scoring.moves(plan, earlier)
    rehoused = [
        exam
        for exam, (now, had) in enumerate(zip(plan.places, earlier.places, strict=False))
        if plan.periods[exam] == earlier.periods[exam] and any(had[s].room != now[s].room for s in had)
    ]
    new = [exam for exam, period in enumerate(earlier.periods) if period == 0]

    def when(period: int) -> str:
        return period_words(instance, [period]) if 0 < period <= instance.periods else "a period that is gone"

    lines = [f"{instance.exams[e]}: from {when(earlier.periods[e])} to {when(plan.periods[e])}" for e in moved]
    lines += [f"{instance.exams[exam]}: same period, now in {room_names(instance, plan, exam)}" for exam in rehoused]
    lines += [f"{instance.exams[exam]}: new, in {when(plan.periods[exam])}" for exam in new]
    heading = f"Exams moved: {len(moved)} ({'proved' if fewest else 'not proved'} the fewest)."
    heading += f" Changed rooms only: {len(rehoused)}." * bool(rehoused) + f" New: {len(new)}." * bool(new)
    return [heading, *indented(lines)]


def rota_lines(instance: Instance, plan: Plan, earlier: Rota) -> list[str]:
    """How the duties are shared, whose have changed, and which posts are empty."""
    if not instance.invigilators:
        return []
    loads = Counter(name for names in plan.rota.values() for name in names)
    shares = [loads[person.name] for person in instance.invigilators]
    span = "-".join(map(str, dict.fromkeys([min(shares), max(shares)])))
    duties = f"{loads.total():,} {'duty' if loads.total() == 1 else 'duties'}"
    lines = [f"Invigilators: {len(shares):,} share {duties}, {span} each."]
    now, had = ({(slot, name) for slot, names in rota.items() for name in names} for rota in (plan.rota, earlier))
    if earlier and (told := sorted({name for _, name in now ^ had})):
        lines.append(f"  Duties have changed for {listed(told, MAX_LINES)}.")
    gaps = [
        f"{instance.rooms[room].name} in {period_words(instance, [period])} lacks {counted(count, 'invigilator')}"
        for (period, room), count in empty_posts(instance, plan).items()
    ]
    advice = "With this timetable, not every post can be filled. Add invigilators, or widen their times or limits:"
    return [*lines, advice, *indented(gaps)] if gaps else lines


def empty_posts(instance: Instance, plan: Plan) -> dict[tuple[int, int], int]:
    lacking = {slot: instance.rooms[slot[1]].invigilators - len(names) for slot, names in plan.rota.items()}
    return {slot: count for slot, count in lacking.items() if count}


def rota_grid(instance: Instance, plan: Plan) -> str:
    return "\n".join(
        f"P{period_words(instance, [period])[1:]}  {instance.rooms[room].name}: {', '.join(names) or 'nobody'}"
        for (period, room), names in plan.rota.items()
    )


def indented(lines: list[str]) -> list[str]:
    more = [f"and {len(lines) - MAX_LINES:,} more"] if len(lines) > MAX_LINES else []
    return [f"  {line}" for line in [*lines[:MAX_LINES], *more]]


def room_names(instance: Instance, plan: Plan, exam: int) -> str:
    rooms = plan.seating[exam] if plan.seating else {}
    return " + ".join(instance.rooms[room].name + f": {seats}" * (len(rooms) > 1) for room, seats in rooms.items())


def grid(instance: Instance, plan: Plan) -> str:
    def entry(exam: int) -> str:
        return instance.exams[exam] + (f" [{room_names(instance, plan, exam)}]" if plan.seating else "")

    loads = check.loads(instance, plan.periods)
    rows = [
        ("P" + period_words(instance, [period])[1:], counted(loads[period], "student"), ", ".join(map(entry, exams)))
        for period, exams in exams_by_period(instance, plan.periods).items()
        if exams
    ]
    label_width, load_width = (max(len(row[column]) for row in rows) for column in (0, 1))
    return "\n".join(f"{label:<{label_width}}  {load:>{load_width}}  {exams}" for label, load, exams in rows)
