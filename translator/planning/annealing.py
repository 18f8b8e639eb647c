"""When annealing and its construction join the other searches."""

from propagator.search.base import Search
from propagator.search.local.annealing.construction_search import ConstructionSearch
from propagator.search.local.annealing.landscape import Grid, Landscape, Limit
from propagator.search.local.annealing.search import AnnealingSearch, DisplacementSearch
from propagator.search.plan import SUGGESTED, Plan
from propagator.search.tree import Tree
from translator.model import Constraint, Model
from translator.options import Options
from translator.planning.landscape.packings import bounds, packing_of
from translator.planning.landscape.reader import find_landscape, has_landscape
from translator.planning.lowered import Lowered
from translator.presolve.presolved import Presolved


def construction_searches(presolved: Presolved, options: Options, lowered: Lowered) -> list[Search]:
    """For a first solution, where the model has a landscape that holds all its rules."""
    landscape = find_landscape(lowered.context, presolved.model) if has_landscape(presolved.model) else None
    if landscape is None or not landscape.has_all_rules:
        return []
    # Such a limit would keep an overflow from passing between days.
    landscape.limits = [limit for limit in landscape.limits if not any(_implies(g, limit) for g in landscape.grids)]
    _note_warm_start(landscape, lowered.plan)
    twin = Lowered(presolved, options)
    tree = Tree(twin.engine, twin.plan)
    return [ConstructionSearch(tree, landscape, lambda has_days: _loosened(presolved, options, landscape, has_days))]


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


def _is_capacity(constraint: Constraint, least_bins: int) -> bool:
    """A mere count, such as of one student's exams in each day, is none."""
    packing = packing_of(constraint)
    if packing is None or packing.is_mixing or 0 < len(packing.capacities) < least_bins:
        return False
    return any(bounds(weight)[1] > 1 for weight in packing.weights)


def _loosened(presolved: Presolved, options: Options, landscape: Landscape, has_days: bool) -> Tree:
    """Without the costs and the capacities. With `has_days`, those with fewer bins than there are values stay."""
    kept = [
        constraint
        for constraint in presolved.model.constraints
        if not constraint.name.endswith("_cost") and not _is_capacity(constraint, landscape.width if has_days else 0)
    ]
    loose = presolved.with_bounds(presolved.bounds)
    loose.model = presolved.model.with_constraints(kept)
    lowered = Lowered(loose, options)
    return Tree(lowered.engine, lowered.plan)


def annealing_searches(model: Model, twin: Lowered, tree: Tree) -> list[Search]:
    """Costs on single variables alone are no reason to anneal, unless the whole model is understood."""
    landscape = find_landscape(twin.context, model)
    if landscape is None or not (landscape.pair_costs or (landscape.has_all_costs and landscape.has_all_rules)):
        return []
    annealing = AnnealingSearch(tree, landscape)
    return [annealing] if landscape.pair_costs else [annealing, DisplacementSearch(tree, landscape)]


def _note_warm_start(landscape: Landscape, plan: Plan) -> None:
    suggested: dict[int, int] = {}
    for phase in plan.phases:
        for place in range(len(phase.items) if phase.value_rule == SUGGESTED else 0):
            suggested.setdefault(phase.items[place], int(phase.values[place]) - int(landscape.origin))
    for variable, position in enumerate(landscape.positions):
        value = suggested.get(plan.items[position], -1) if position >= 0 else -1
        if 0 <= value < int(landscape.width):
            landscape.suggested[variable] = value
