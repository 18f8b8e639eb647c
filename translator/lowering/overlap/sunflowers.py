"""Chooses, among many all-different groups, the overlaps worth reasoning about together."""

from typing import Final, final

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


@final
class Group:
    def __init__(self, space: Space, views: list[int]) -> None:
        self.views = views
        self.low = min([space.low(view) for view in views])
        self.high = max([space.high(view) for view in views])
        self.tightness = len(views) / (self.high - self.low + 1)


def tightest_first(space: Space, groups: list[list[int]]) -> list[Group]:
    space.engine.spend(32 * len(groups))
    return sorted([Group(space, views) for views in groups if len(views) > 1], key=lambda group: -group.tightness)


def find_sunflowers(space: Space, groups: list[Group], taken: set[frozenset[int]]) -> list[list[list[int]]]:
    """Each is a core followed by its petals. `groups` come tightest first, and `taken` are cores to leave alone."""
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
    sunflowers: list[list[list[int]]] = []
    room = 2 * len(holders) + 100  # so that a variable is in two of them on average
    for _, first, second in sorted(pairs):
        core = members[first] & members[second]
        if core not in taken:
            taken.add(core)
            petals = _petals(core, [members[index] for index in (first, second, *holders[min(core)])])
            if not petals:  # one group twice, with fixed variables that hid it
                continue
            sunflowers.append([sorted(core), *petals])
            room -= len(core) + sum(len(petal) for petal in petals)
            if room <= 0 or len(sunflowers) == MAX_SUNFLOWERS:
                break
    return sunflowers


def _promise(first: Group, second: Group, core_size: int, is_rare: bool) -> float:
    smaller = min(len(first.views), len(second.views))
    if core_size == smaller or (core_size < max(float(MIN_CORE), MIN_CORE_SHARE * smaller) and not is_rare):
        return 0.0
    union = len(first.views) + len(second.views) - core_size
    pressure = union / (max(first.high, second.high) - min(first.low, second.low) + 1)
    return pressure * core_size / smaller if pressure >= MIN_PRESSURE or is_rare else 0.0


def _petals(core: frozenset[int], candidates: list[frozenset[int]]) -> list[list[int]]:
    """A variable that two of the groups share outside the core stays in the first alone, which is sound."""
    used = set(core)
    petals: list[list[int]] = []
    for group in candidates:
        if len(petals) < MAX_PETALS and core <= group and not group <= used:
            petals.append(sorted(group - used))
            used |= group
    return petals
