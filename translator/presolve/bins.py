"""How many bins a packing needs, as a bound on a variable that stands above all its items' bins.

Sizes are first rounded in ways that keep whatever fitted a bin fitting (Fekete and Schepers 2001).
"""

from collections import Counter
from collections.abc import Callable
from typing import Final, cast, final

from translator.analysis.ceilings import Ceiling, find_ceilings
from translator.model.global_records import CAPPED, Loads
from translator.model.model import Model
from translator.model.records import AT_MOST, compare
from translator.model.variables import Variable

MAX_THRESHOLDS: Final = 100
MAX_PARTS: Final = 8  # finer roundings come ever nearer to the plain sum


@final
class Packing:
    """Items in bins that are numbered from `first`. With n bins in use, `top` is at least n + `offset`."""

    def __init__(self, record: Loads, ceiling: Ceiling) -> None:
        self.bins: list[Variable] = []
        self.sizes: list[int] = []
        for bin, size in zip(record.terms, record.weights, strict=True):
            if isinstance(bin, Variable) and bin.index in ceiling.below and size:
                self.bins.append(bin)
                self.sizes.append(size)
        self.capacity = max([0, *cast(list[int], record.loads)])
        self.first = record.values[0]
        self.top = ceiling.top
        self.offset = self.first - 1 + ceiling.gap
        self.line = record.line


def find_packings(model: Model, poll: Callable[[], None]) -> list[Packing]:
    records = [each for each in model.constraints if isinstance(each, Loads) and each.kind == CAPPED and each.values]
    found: list[Packing] = []
    for ceiling in find_ceilings(model.constraints) if records else []:
        for record in records:
            poll()
            packing = Packing(record, ceiling)
            if record.is_plain() and 0 < min(packing.sizes, default=0) and max(packing.sizes) <= packing.capacity:
                found.append(packing)
    return found


def bound_bins_used(model: Model, poll: Callable[[], None]) -> None:
    for packing in find_packings(model, poll):
        least = fewest_bins(packing.sizes, packing.capacity) + packing.offset
        model.constraints.append(compare(least, AT_MOST, packing.top).at(packing.line))


def fewest_bins(sizes: list[int], capacity: int) -> int:
    """A lower bound. Each size is from 1 to the capacity."""
    counts = Counter(sizes)
    small = sorted([size for size in counts if 2 * size <= capacity])
    fewest = 0
    for least in [1, *small[:: 1 + len(small) // MAX_THRESHOLDS]]:
        # Items under the threshold are given up, so that those beside which only they fit count as a whole bin.
        kept = [(capacity if size > capacity - least else size, n) for size, n in counts.items() if size >= least]
        fewest = max(fewest, -(-sum([size * n for size, n in kept]) // capacity))
        for parts in range(1, MAX_PARTS):
            total = sum([_in_parts(size, capacity, parts) * n for size, n in kept])
            fewest = max(fewest, -(-total // (parts * (parts + 1))))
    return fewest


def _in_parts(size: int, capacity: int, parts: int) -> int:
    """Against a capacity of parts * (parts + 1). A bin holds only `parts` items that each pass one more's share."""
    shares, rest = divmod(size * (parts + 1), capacity)
    return shares * (parts + 1 if rest else parts)
