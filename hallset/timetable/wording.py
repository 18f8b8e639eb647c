"""Turns of phrase that messages share."""

from collections.abc import Collection
from itertools import islice

from hallset.timetable.instance import Instance, Relation, Rule, runs


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Collection[str], most: int = 6) -> str:
    shown = list(islice(items, most))
    if len(items) > most:
        shown.append(f"{len(items) - most:,} more")
    return " and ".join(filter(None, [", ".join(shown[:-1]), *shown[-1:]]))


def period_words(instance: Instance, periods: Collection[int]) -> str:
    stretches = []
    for first, last in runs(periods):
        ends = [first] if first == last else [first, last]
        names = list(filter(None, map(instance.period_label, ends)))
        stretches.append("-".join(map(str, ends)) + (f" ({' to '.join(names)})" if len(names) == len(ends) else ""))
    return f"period{'s' if len(periods) > 1 else ''} {', '.join(stretches)}"


def room_words(instance: Instance, rooms: Collection[int]) -> str:
    return listed([instance.rooms[room].name for room in sorted(rooms)])


def sitting_words(time: str, room: str) -> str:
    return f"{time} in {room}" if room else time


def rule_words(instance: Instance, rule: Rule) -> str:
    other = instance.exams[rule.other]
    demand = {
        Relation.BEFORE: f"must be before {other}",
        Relation.WITH: f"must be in the same period as {other}",
        Relation.NOT_WITH: f"must not be in the same period as {other}",
        Relation.SAME_DAY: f"must be on the same day as {other}",
        Relation.ALONE: f"must be alone in its {'room' if instance.rooms else 'period'}",
    }[rule.relation]
    return f"{instance.exams[rule.exam]} {demand}"
