"""The constraints that put items into bins, all in one form."""

from typing import cast, final

from translator.model.global_records import CAPPED, COUNTS, SHARED, Loads, MixingCost, Resource
from translator.model.records import Record
from translator.model.variables import Term, Variable
from translator.searches.timetabling.bases import bounds


@final
class Packing:
    def __init__(self, record: Record, bins: list[Term], weights: list[Term]) -> None:
        self.record = record
        self.bins = bins
        self.weights = weights  # or kinds, in a mixing cost
        self.is_mixing = isinstance(record, MixingCost)
        self.capacities: dict[int, int] = {}
        self.other_capacity = 0  # of the bins that those leave out
        self.is_all = True  # the constraint says no more than this

    def capacity(self, bin: int) -> int:
        return self.capacities.get(bin, self.other_capacity)


def _most(term: Term, ample: int) -> int:
    low, high = bounds(term)
    return min(high, ample) if low <= high else ample


def packing_of(record: Record) -> Packing | None:
    if not record.is_plain():
        return None
    if isinstance(record, MixingCost):
        return Packing(record, record.bins, cast(list[Term], record.kinds))
    if isinstance(record, Resource) and record.kind == SHARED:
        is_bounded = all(0 <= bounds(term)[0] <= bounds(term)[1] for term in [*record.demands, record.capacity])
        if not is_bounded or any(bounds(duration) != (1, 1) for duration in record.durations):
            return None
        packing = Packing(record, record.starts, record.demands)
        packing.other_capacity = bounds(record.capacity)[1]
        packing.is_all = not isinstance(record.capacity, Variable)
        return packing
    if not isinstance(record, Loads):
        return None
    packing, ample = Packing(record, record.terms, cast(list[Term], record.weights)), sum(record.weights)
    packing.other_capacity = ample if record.kind == COUNTS else 0
    packing.capacities = {bin: _most(limit, ample) for bin, limit in zip(record.values, record.loads, strict=True)}
    packing.is_all = record.kind == CAPPED or all(bounds(limit)[0] <= 0 for limit in record.loads)
    return packing
