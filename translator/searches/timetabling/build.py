"""Builds the searches that use timetabling moves."""

from propagator.search.base import Search
from propagator.search.complete.tree import Tree
from propagator.search.local.timetabling.annealing.search import AnnealingSearch, DisplacementSearch
from propagator.search.local.timetabling.construction.search import ConstructionSearch
from propagator.search.local.timetabling.state.cost_model import CostModel, Grid, Limit
from propagator.search.plan import SUGGESTED, Plan
from translator.model.global_records import MixingCost, PairCost
from translator.model.records import Record
from translator.searches.timetabling.bases import bounds
from translator.searches.timetabling.packings import packing_of
from translator.searches.timetabling.reader import find_cost_model, has_cost_model
from translator.searches.workspace import Workspace


def construction(space: Workspace) -> Search | None:
    """For a first solution, where the model has a cost model that holds all its rules."""
    cost_model = find_cost_model(space.facts()) if has_cost_model(space.lowered.model) else None
    if cost_model is None or not cost_model.has_all_rules:
        return None
    # Such a limit would keep an overflow from passing between days.
    cost_model.limits = [limit for limit in cost_model.limits if not any(_implies(g, limit) for g in cost_model.grids)]
    _note_warm_start(cost_model, space.plan)
    return ConstructionSearch(space.second().tree, cost_model, lambda has_days: _loosened(space, cost_model, has_days))


def _implies(grid: Grid, limit: Limit) -> bool:
    """Whether the limit only adds up bins of the grid, as a day's capacity does."""
    bulk = grid.bulks()
    bins = limit.terms[0].bins
    if not all(term.bins == bins and max(term.weights) <= bulk.pop(term.variable, 0) for term in limit.terms):
        return False
    left = list(limit.capacities)
    for bin, capacity in enumerate(grid.capacities[0]):
        left[bins[bin // grid.rooms]] -= capacity
    return min(left) >= 0


def _is_capacity(record: Record, least_bins: int) -> bool:
    """A mere count, such as of one student's exams in each day, is none."""
    packing = packing_of(record)
    if packing is None or packing.is_mixing or 0 < len(packing.capacities) < least_bins:
        return False
    return any(bounds(weight)[1] > 1 for weight in packing.weights)


def _loosened(space: Workspace, cost_model: CostModel, has_days: bool) -> Tree:
    """Without the costs and the capacities. With `has_days`, those with fewer bins than there are values stay."""
    model, least_bins = space.facts().model, cost_model.width if has_days else 0
    kept = [
        r for r in model.constraints if not isinstance(r, (PairCost, MixingCost)) and not _is_capacity(r, least_bins)
    ]
    return space.new_site(model.with_constraints(kept)).tree


def annealing(space: Workspace) -> Search | None:
    """Costs on single variables alone are no reason to anneal, unless the whole model is understood."""
    cost_model = None if space.is_colouring else find_cost_model(space.facts())
    if cost_model is None or not (cost_model.pair_costs or (cost_model.has_all_costs and cost_model.has_all_rules)):
        return None
    return AnnealingSearch(space.second().tree, cost_model)


def displacement(space: Workspace) -> Search | None:
    """It goes with annealing, where no pair has a cost."""
    search = space.built.get("annealing")
    if not isinstance(search, AnnealingSearch) or search.cost_model.pair_costs:
        return None
    return DisplacementSearch(search.tree, search.cost_model)


def _note_warm_start(cost_model: CostModel, plan: Plan) -> None:
    suggested: dict[int, int] = {}
    for phase in plan.phases:
        for place in range(len(phase.items) if phase.value_rule == SUGGESTED else 0):
            suggested.setdefault(phase.items[place], int(phase.values[place]) - int(cost_model.origin))
    for variable, position in enumerate(cost_model.positions):
        value = suggested.get(plan.items[position], -1) if position >= 0 else -1
        if 0 <= value < int(cost_model.width):
            cost_model.suggested[variable] = value
