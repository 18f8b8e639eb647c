"""The constraints that put items into bins, all in one form."""

from typing import cast, final

from translator.lowering.context import entries, integers
from translator.model import Constraint, Variable
from translator.planning.landscape.definitions import span


@final
class Packing:
    def __init__(self, constraint: Constraint, bins: list[object], weights: list[object]) -> None:
        self.constraint = constraint
        self.bins = bins
        self.weights = weights  # or kinds, in a mixing cost
        self.is_mixing = constraint.name == "hallset_mixing_cost"
        self.capacities: dict[int, int] = {}
        self.other_capacity = 0  # of the bins that those leave out
        self.is_all = True  # the constraint says no more than this

    def capacity(self, bin: int) -> int:
        return self.capacities.get(bin, self.other_capacity)


def bounds(argument: object) -> tuple[int, int]:
    return span(argument) if isinstance(argument, Variable) else (cast(int, argument), cast(int, argument))


def _most(argument: object, ample: int) -> int:
    low, high = bounds(argument)
    return high if low <= high else ample


def packing_of(constraint: Constraint) -> Packing | None:
    name, args = constraint.name, constraint.args
    if name == "hallset_mixing_cost":
        return Packing(constraint, entries(args[0]), entries(args[1]))
    if name == "hallset_cumulative":
        is_bounded = all(0 <= bounds(entry)[0] <= bounds(entry)[1] for entry in [*entries(args[2]), args[3]])
        if not is_bounded or any(bounds(duration) != (1, 1) for duration in entries(args[1])):
            return None
        packing = Packing(constraint, entries(args[0]), entries(args[2]))
        packing.other_capacity = bounds(args[3])[1]
        packing.is_all = not isinstance(args[3], Variable)
        return packing
    if name == "hallset_global_cardinality":
        packing = Packing(constraint, entries(args[0]), [1 for _ in entries(args[0])])
        bins, limits = integers(args[1]), entries(args[2])
        packing.other_capacity = len(packing.bins)
    elif name in ("hallset_bin_packing_capa", "hallset_bin_packing_load"):
        packing = Packing(constraint, entries(args[1]), entries(args[2]))
        limits = entries(args[0])
        bins = [cast(int, args[3]) + place for place in range(len(limits))]
    else:
        return None
    ample = sum(cast(list[int], packing.weights))
    packing.capacities = {bin: min(_most(limit, ample), ample) for bin, limit in zip(bins, limits, strict=False)}
    packing.is_all = name == "hallset_bin_packing_capa" or all(bounds(limit)[0] <= 0 for limit in limits)
    return packing
