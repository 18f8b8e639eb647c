"""Builds the searches that work on the bound of the objective, at the root's fixpoint. Each is imported only then."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT, NARROW
from propagator.parameters import LONG_SUM
from propagator.search.base import Search
from propagator.search.plan import NO_GOAL
from translator.lowering.linear_expression import LinearExpression
from translator.model.records import Record
from translator.model.sums import Sum, as_row
from translator.model.variables import MINIMIZE, SATISFY
from translator.presolve.bins import find_packings
from translator.searches.workspace import Site, Workspace

MAX_RELAXED_COST: Final = 10**12
MAX_CORE_COST: Final = NARROW >> 3
MAX_KNAPSACK_CELLS: Final = 2000000


def _site(space: Workspace) -> Site | None:
    site = None if space.is_opaque() else space.bounding()
    return site if site is not None and site.tree.settle() else None


def probing(space: Workspace) -> Search | None:
    from propagator.search.bounds.probing import Probing

    site = _site(space)
    return None if site is None else Probing(site.tree, site.context.constant(0))


def cores(space: Workspace) -> Search | None:
    from propagator.search.bounds.cores import CoreSearch

    site = None if space.plan.goal == NO_GOAL else _site(space)
    if site is None:
        return None
    model = space.facts().model
    for cost in (space.facts().cost(True), Sum().add(1 if model.goal == MINIMIZE else -1, model.objective)):
        total = LinearExpression(site.context, cost.constant)
        for term, weight in cost.weights.items():
            total.add(weight, term)
        if (total.views or total.literals) and total.size() <= MAX_CORE_COST:
            weights = {view ^ int(weight < 0): abs(weight) for view, weight in total.views.items()}
            weights.update({~(literal ^ int(weight < 0)): abs(weight) for literal, weight in total.literals.items()})
            return CoreSearch(site.tree, weights, total.constant + sum([min(w, 0) for w in total.literals.values()]))
    return None


def relaxation(space: Workspace) -> Search | None:
    from propagator.search.bounds.program import Program
    from propagator.search.bounds.relaxed_search import RelaxedSearch
    from propagator.search.bounds.simplex import Simplex
    from translator.searches.lp.model_rows import model_rows

    model = space.facts().model
    site = None if model.goal == SATISFY and not any(map(_is_long_sum, model.constraints)) else _site(space)
    if site is None:
        return None
    context, tree = site.context, site.tree
    objective = context.view(model.objective)
    if max(-context.low(objective), context.high(objective)) > MAX_RELAXED_COST:
        return None
    if any(tree.engine.high(view) == LIMIT for view in tree.engine.unbounded):
        return None  # that bound is ours, and no row may rest on it
    rows = model_rows(context, space.facts())
    if not len(rows.limits):
        return None
    try:
        simplex = Simplex()
    except ImportError:
        return None
    return RelaxedSearch(tree, Program(rows, simplex), "cuts" not in space.options.without, space.is_mostly_linear())


def patterns(space: Workspace) -> Search | None:
    from propagator.search.bounds.patterns import Patterns

    for packing in find_packings(space.facts().model, space.options.poll):
        is_small = len(packing.sizes) * packing.capacity <= MAX_KNAPSACK_CELLS and abs(packing.offset) < NARROW
        if is_small and (site := _site(space)) is not None:
            second = space.second()
            bins, top = vec[i64]([second.context.view(bin) for bin in packing.bins]), site.context.view(packing.top)
            try:
                return Patterns(
                    site.tree, second.tree, bins, packing.sizes, packing.capacity, packing.first, top, packing.offset
                )
            except ImportError:
                break
    return None


def _is_long_sum(record: Record) -> bool:
    return as_row(record) is not None and len(record.variables()) >= LONG_SUM
