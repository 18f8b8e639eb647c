"""Hall's theorem: things that must differ can do so, unless some have fewer values between them than their number."""

from collections.abc import Callable, Collection


def hall_violator(members: Collection[int], values: Callable[[int], Collection[int]]) -> list[int]:
    """Some members with one value too few between them, or none if each can have its own."""
    tight = sorted(member for member in members if len(values(member)) < len(members))
    holder: dict[int, int] = {}
    held: dict[int, int] = {}
    for start in tight:
        reached = [start]
        reached_from: dict[int, int] = {}
        free = None
        for member in reached:
            fresh = [value for value in values(member) if value not in reached_from]
            reached_from.update(dict.fromkeys(fresh, member))
            free = next((value for value in fresh if value not in holder), None)
            if free is not None:
                break
            reached += [holder[value] for value in fresh]
        if free is None:
            return reached
        while free is not None:
            mover = holder[free] = reached_from[free]
            vacated = held.get(mover)
            held[mover] = free
            free = vacated
    return []
