"""An instance as MiniZinc data for the timetabling models."""

from collections.abc import Collection, Iterable, Sequence

from hallset.timetable.goals import Objective
from hallset.timetable.instance import GONE, Instance, Plan, Relation, runs
from hallset.timetable.rules.conflicts import maximal_students, shared_students
from hallset.timetable.rules.seats import unreserved_seats
from hallset.timetable.solving.prices import Prices, Table

MODELS = {
    Objective.NONE: "timetable.mzn",
    Objective.PERIODS: "timetable_periods.mzn",
    Objective.SPREAD: "timetable_spread.mzn",
}
OFFICE_MODEL = "timetable_office.mzn"
SEATING_MODEL = "timetable_seating.mzn"
ROTA_MODEL = "timetable_invigilators.mzn"

_RULE_KINDS = {
    Relation.BEFORE: "before",
    Relation.WITH: "same_period",
    Relation.NOT_WITH: "other_period",
    Relation.SAME_DAY: "same_day",
}


def is_plain(instance: Instance, objective: Objective) -> bool:
    """Whether one of the three short models has all that is needed."""
    return objective in MODELS and not (instance.rooms or instance.rules or instance.max_per_day)


def as_dzn(instance: Instance, clique: list[int], *, with_pairs: bool = True) -> str:
    """The data for any of the short models. Without the pairs it is quicker to read, and no use to the spread model."""
    items = _exam_items(instance, clique) | {
        "seats": str(min(instance.seats or 0, sum(instance.sizes))),
        "size": _numbers(instance.sizes),
    }
    return _file(f"format 1. It suits any of {', '.join(MODELS.values())}", items | _pair_items(instance, with_pairs))


def office_data(instance: Instance, clique: list[int], prices: Prices, start: Plan | None = None) -> tuple[str, str]:
    """The model, and its data. The search begins at `start`, where period 0 or less means that an exam has none."""
    exams, periods, students = range(len(instance.exams)), range(1, instance.periods + 1), sum(instance.sizes)
    needed = list(map(instance.rooms_needed, exams))
    minutes = [instance.minutes.get(exam, 0) for exam in exams]
    rules = [rule for rule in instance.rules if rule.relation in _RULE_KINDS]
    day = {number: rank for rank, number in enumerate(sorted(set(instance.days.values())), 1)}
    earlier_rooms = [
        room + 1
        for exam, rooms in enumerate(start.seating if start and instance.rooms else ())
        for room in [*unreserved_seats(instance, exam, rooms), *[GONE] * needed[exam]][: needed[exam]]
    ]
    items = _exam_items(instance, clique) | {
        "size": _numbers(instance.sizes),
        "day": _numbers(day[instance.days[period]] if day else period for period in periods),
        "max_per_day": str(min(instance.max_per_day or 0, instance.periods)),
        "period_seats": _numbers([min(instance.seats, students)] * instance.periods if instance.seats else []),
        "room_seats": _numbers(room.seats for room in instance.rooms),
        "room_closed": _array(_period_set(room.closed) for room in instance.rooms),
        "rooms_needed": _numbers(needed if instance.rooms else []),
        "rule_exam": _numbers(rule.exam + 1 for rule in rules),
        "rule_kind": _array(_RULE_KINDS[rule.relation] for rule in rules),
        "rule_other": _numbers(rule.other + 1 for rule in rules),
        "alone": _index_set(instance.alone),
        **_pair_items(instance, any(map(any, prices.pair))),
        "pair_penalty": _table(prices.pair),
        "period_cost": _table(prices.period),
        "room_cost": _table(prices.room),
        "mixed_weight": str(prices.mixed if instance.rooms and len(set(minutes)) > 1 else 0),
        "minutes": _numbers(minutes),
        "finish_weight": str(prices.finish),
        "earlier_period": _numbers(max(period, 0) for period in (start.periods if start else [])),
        "earlier_room": _numbers(earlier_rooms),
    }
    if not (instance.reserved or instance.exam_rooms or prices.held or instance.staffed):
        return OFFICE_MODEL, _file(f"format 2. It suits {OFFICE_MODEL}", items)
    reserved = [[exam, room, seats] for exam, rooms in instance.reserved.items() for room, seats in rooms.items()]
    items |= {
        "room_choice": _array(_index_set(instance.room_choice(exam)) for exam in exams if instance.exam_rooms),
        "reserved": _table([[exam + 1, room + 1, seats] for exam, room, seats in reserved]),
        "held": _table([[exam + 1, period, room + 1, seats] for exam, period, room, seats in prices.held]),
        "held_weight": str(prices.held_weight),
        "room_staff": _numbers(room.invigilators for room in instance.rooms if instance.staffed),
        "period_staff": _numbers(instance.staff[period] for period in periods),
        "most_duties": str(instance.most_duties),
    }
    return SEATING_MODEL, _file(f"format 3. It suits {SEATING_MODEL}", items)


def rota_data(needed: Sequence[int], most: Sequence[int], **periods: Sequence[Collection[int]]) -> str:
    items = {name: _array(map(_period_set, sets)) for name, sets in periods.items()}
    return _file(f"for {ROTA_MODEL}", {"needed": _numbers(needed), "most": _numbers(most)} | items)


def _exam_items(instance: Instance, clique: list[int]) -> dict[str, str]:
    whole = f"1..{instance.periods}"
    confined = instance.confined
    return {
        "periods": str(instance.periods),
        "exam_name": _array(map(_string, instance.exams)),
        "available": _array(_period_set(confined[e]) if e in confined else whole for e in range(len(instance.exams))),
        "groups": _array(map(_index_set, maximal_students(instance).values())),
        "clique": _index_set(clique),
    }


def _pair_items(instance: Instance, wanted: bool) -> dict[str, str]:
    pairs = sorted(shared_students(instance).items()) if wanted else []
    return {
        "first": _numbers(first + 1 for (first, _), _ in pairs),
        "second": _numbers(second + 1 for (_, second), _ in pairs),
        "shared": _numbers(count for _, count in pairs),
    }


def _file(heading: str, items: dict[str, str]) -> str:
    return f"% Hallset timetable data, {heading}.\n" + "".join(f"{name} = {value};\n" for name, value in items.items())


def _string(text: str) -> str:
    # Readers leave no control characters in a name, so these two are all that MiniZinc would interpret.
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def _index_set(positions: Iterable[int]) -> str:
    return "{" + ",".join(str(position + 1) for position in sorted(positions)) + "}"


def _period_set(periods: Collection[int]) -> str:
    return " union ".join(f"{first}..{last}" for first, last in runs(periods)) or "{}"


def _table(rows: Table) -> str:
    if not any(map(any, rows)):
        return "[| |]"
    return "[|\n" + " |\n".join("  " + ",".join(map(str, row)) for row in rows) + " |]"


def _numbers(values: Iterable[int]) -> str:
    return _array(map(str, values))


def _array(values: Iterable[str]) -> str:
    lines = [""]
    for value in values:
        if lines[-1] and len(lines[-1]) + len(value) > 112:
            lines.append("")
        lines[-1] += value + ", "
    if len(lines) == 1:
        return f"[{lines[0][:-2]}]"
    return "[\n" + "".join(f"  {line.rstrip()}\n" for line in lines) + "]"
