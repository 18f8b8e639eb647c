"""Why a sunflower of intervals has no solution, in terms that can be shown to a person."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.hall import NO_POINT
from propagator.constraints.intervals import Intervals
from propagator.constraints.overlap.system import Potential, System
from propagator.store import Store
from propagator.variables import new_variable


def infeasible_subset(intervals: list[tuple[int, int]], core: list[int], petals: list[list[int]]) -> list[int]:
    """The indices of the closed, non-empty intervals on a negative cycle, or none if there is a solution."""
    members = [(index, group) for group, indices in enumerate([core, *petals]) for index in indices]
    if not members:
        return []
    store = Store(lambda: None)
    views = vec[i64]([new_variable(store, intervals[index][0], intervals[index][1]) for index, _ in members])
    ranked = Intervals(views, 2 * len(members))
    ranked.load(store)
    system = System(ranked, vec[i64]([group for _, group in members]), max(1, len(petals)))
    potential = Potential(2 * len(members))
    first = system.relax(store, potential, vec[i64]())
    involved: set[int] = set()
    point = first
    while point != NO_POINT:
        involved.update(member[0] for place, member in enumerate(members) if system.is_counted(place, potential, point))
        point = potential.parent[point]
        if point == first:
            break
    return sorted(involved)
