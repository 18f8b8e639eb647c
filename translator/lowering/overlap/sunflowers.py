"""Chooses, among many all-different groups, the overlaps worth reasoning about together."""

from typing import Final

from propagator.literals import ALWAYS
from translator.lowering.guarded import GuardedSpace
from translator.lowering.network import Group, Petals
from translator.lowering.space import Space

MIN_CORE: Final = 2
MIN_CORE_SHARE: Final = 0.4  # of the smaller group; at a third, as in Sudoku, the cost outweighs the pruning
# Two groups can hardly squeeze each other unless between them they have this many variables for each value.
MIN_PRESSURE: Final = 0.9
FEW_GROUPS: Final = 8  # this few are all tried, whatever the pressure
MAX_GROUPS: Final = 400  # only the tightest are paired
MAX_PAIR_STEPS: Final = 400000
MAX_PETALS: Final = 8
MAX_SUNFLOWERS: Final = 64


def tightest_first(space: Space, groups: list[Group]) -> list[Group]:
    space.engine.spend(32 * len(groups))
    for group in groups:
        group.low = min([space.low(view) for view in group.views])
        group.high = max([space.high(view) for view in group.views])
        group.tightness = len(group.views) / (group.high - group.low + 1)
    return sorted(groups, key=lambda group: -group.tightness)


def find_sunflowers(space: GuardedSpace, groups: list[Group], taken: set[frozenset[int]]) -> list[Petals]:
    """Each holds under the conditions of all its groups. `groups` come tightest first, and `taken` gains the cores."""
    groups = groups[:MAX_GROUPS]
    members = [frozenset(group.views) for group in groups]
    holders: dict[int, list[int]] = {}
    pairs: list[tuple[float, int, int]] = []
    steps = 0
    for second, group in enumerate(groups):
        shared: dict[int, int] = {}
        for view in group.views:
            earlier = holders.setdefault(view, [])
            if steps < MAX_PAIR_STEPS and not space.engine.is_fixed(view):
                steps += len(earlier)
                for first in earlier:
                    shared[first] = shared.get(first, 0) + 1
            earlier.append(second)
        space.engine.spend(8 * len(shared))
        for first, core_size in shared.items():
            promise = _promise(groups[first], group, core_size, len(groups) <= FEW_GROUPS)
            if promise > 0.0:
                pairs.append((-promise, first, second))
    sunflowers: list[Petals] = []
    room = 2 * len(holders) + 100  # so that a variable is in two of them on average
    for _, first, second in sorted(pairs):
        core = members[first] & members[second]
        if core not in taken:
            taken.add(core)
            petals = _petals(core, members, [first, second, *_no_less_sure(groups, first, second, holders[min(core)])])
            if not petals:  # one group twice, with fixed variables that hid it
                continue
            condition = space.all_of([groups[number].condition for number in petals])
            sunflowers.append(([sorted(core), *petals.values()], condition))
            room -= len(core) + sum(len(petal) for petal in petals.values())
            if room <= 0 or len(sunflowers) == MAX_SUNFLOWERS:
                break
    return sunflowers


def _no_less_sure(groups: list[Group], first: int, second: int, others: list[int]) -> list[int]:
    """A group with a condition of its own would switch the whole sunflower off with it."""
    conditions = (ALWAYS, groups[first].condition, groups[second].condition)
    return [number for number in others if groups[number].condition in conditions]


def _promise(first: Group, second: Group, core_size: int, is_rare: bool) -> float:
    smaller = min(len(first.views), len(second.views))
    if core_size == smaller or (core_size < max(float(MIN_CORE), MIN_CORE_SHARE * smaller) and not is_rare):
        return 0.0
    union = len(first.views) + len(second.views) - core_size
    pressure = union / (max(first.high, second.high) - min(first.low, second.low) + 1)
    return pressure * core_size / smaller if pressure >= MIN_PRESSURE or is_rare else 0.0


def _petals(core: frozenset[int], members: list[frozenset[int]], candidates: list[int]) -> dict[int, list[int]]:
    """By group. A variable that two of them share outside the core stays in the first alone, which is sound."""
    used = set(core)
    petals: dict[int, list[int]] = {}
    for number in candidates:
        if len(petals) < MAX_PETALS and core <= members[number] and not members[number] <= used:
            petals[number] = sorted(members[number] - used)
            used |= members[number]
    return petals
