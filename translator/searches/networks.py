"""The members that reason across all-different groups. All but ejection search only add to tree search."""

from typing import Final, cast

from mypy_extensions import i64

from propagator.literals import ALWAYS, LIMIT, NEVER
from propagator.search.base import Search
from translator.analysis.conflict_graph import Conditions
from translator.analysis.structure import Structure
from translator.lowering.constraints.distinct import post_matching
from translator.lowering.constraints.linear import linear
from translator.lowering.context import Context
from translator.lowering.network import Group
from translator.lowering.overlap.overlaps import post_late_overlaps, strengthen_group
from translator.model.records import Linear
from translator.model.variables import MINIMIZE
from translator.searches.violation.build import ejection_search
from translator.searches.workspace import Workspace

MAX_POSTED_CLIQUES: Final = 100
MAX_LATE_DENSE: Final = 256
MAX_LATE_LITERALS: Final = 1000000


def _structure(space: Workspace) -> Structure | None:
    """Leaves the tree at its root. None if the run has no solution left."""
    context, tree = space.main.context, space.main.tree
    if not tree.settle():
        return None
    _list_values(context, space.lowered.overlaps.views)
    if space.networks is None:
        facts = space.facts()
        if not space.has_assumptions or (tree.open_base() and tree.engine.propagate()):
            space.networks = Structure(facts, space.main.values_left)
    return cast(Structure | None, space.networks) if tree.settle() else None


def _list_values(context: Context, views: list[int]) -> None:
    """Variables declared too wide for a literal for each value may have been narrowed by the objective."""
    if sum([min(context.width(view), MAX_LATE_DENSE) for view in views]) <= MAX_LATE_LITERALS:
        for view in views:
            if 2 < context.width(view) <= MAX_LATE_DENSE and context.is_narrow(view):
                context.densify(view)


def cliques(space: Workspace) -> None:
    """Posts those with no value to spare, each under the conditions of groups that make it one."""
    structure, context = _structure(space), space.main.context
    if structure is None or "fullCliques" in space.figures:
        return
    overfull = structure.find_full_cliques()
    space.figures["fullCliques"] = len(structure.full)
    if not space.has_assumptions:
        context.require(not overfull)
        _post(context, structure.ceiling_bounds(), ALWAYS)
    conditions = Conditions(structure.graph, space.assumed, structure.model.constraints)
    for clique in (overfull[:1] or structure.full)[:MAX_POSTED_CLIQUES]:
        views = context.views([structure.graph.variables[vertex] for vertex in clique])
        condition = context.all_of(context.literals([flag for flag in conditions.of(clique)]))
        key = (frozenset(views), int(condition))
        if key not in space.lowered.cliques and not context.is_refuted() and all(map(context.is_narrow, views)):
            space.lowered.cliques.add(key)
            strengthen_group(context, Group(views, condition))
            if overfull:
                context.open_guard(condition)
                post_matching(context, views)
                context.close_guard()


def _post(context: Context, records: list[Linear], condition: i64) -> None:
    for record in records:
        linear(context, record, condition, NEVER)


def pins(space: Workspace) -> None:
    structure = _structure(space)
    if structure is not None and "pinned" not in space.figures:
        _break_symmetry(space, "pinned", structure.pin_cliques())


def orders(space: Workspace) -> None:
    structure = _structure(space)
    if structure is not None and "ordered" not in space.figures:
        _break_symmetry(space, "ordered", structure.order_twins())


def _break_symmetry(space: Workspace, figure: str, records: list[Linear]) -> None:
    context, tree = space.main.context, space.main.tree
    space.figures[figure] = len(records)
    if records and tree.exchange is not None:
        tree.exchange.is_sending = False
    if records and tree.is_lasting and space.scope == ALWAYS:
        space.scope = context.new_literal()
        tree.standing.append((space.scope, 0))
    _post(context, records, space.scope)


def ejection(space: Workspace) -> Search | None:
    """It can improve only an objective that is a ceiling."""
    structure, tree = _structure(space), space.main.tree
    if structure is None:
        return None
    ceilings = structure.objective_ceilings() if space.suits_ejection and structure.model.goal == MINIMIZE else []
    if not ceilings:
        return None if tree.target.bound > -LIMIT else ejection_search(structure, tree, space.suits_ejection, None)
    objective = tree.plan.goal ^ 1
    most = min(int(tree.engine.high(objective)), int(tree.engine.low(objective)) + structure.ample_values())
    search = ejection_search(structure, tree, True, most)
    expected = {record for ceiling in ceilings for record in ceiling.constraints}
    is_pure = all(record in expected or len(record.variables()) < 2 for record in structure.graph.rest)
    space.is_colouring = is_pure and search is not None
    return search


def overlaps(space: Workspace) -> None:
    if space.lowered.overlaps.is_put_off and space.main.tree.settle():
        post_late_overlaps(space.main.context, space.lowered.overlaps)
