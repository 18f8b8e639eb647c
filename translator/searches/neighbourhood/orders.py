"""The viewpoint of a schedule or a layout: which way round its variables are, rather than their values."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.linear import Linear
from propagator.constraints.precedence import ARC, CONDITION, TARGET, Precedences
from propagator.engine import Engine
from propagator.search.local.neighbourhood.shapes import Links
from propagator.search.local.neighbourhood.viewpoints import Ordered, Viewpoint
from propagator.vectors import Lists, unzipped
from translator.searches.neighbourhood.variables import Variables

MAX_COMPARED: Final = 4  # variables in a comparison, and behind each of those


def ordered(variables: Variables, named: list[int], links: Links) -> list[Viewpoint]:
    """None, unless comparisons speak of a fair part of the named variables."""
    tree = variables.tree
    comparisons = [each for each in _comparisons(tree.engine) if tree.engine.is_open(each[0])]
    roots = _roots(variables, named) if comparisons else {}
    compared: dict[int, list[int]] = {}
    for literal, views in comparisons:
        if behind := [root for view in views for root in roots.get(variables.position_of.get(view & ~1, -1), [])]:
            compared[literal] = list(dict.fromkeys(behind))
    flags = {~literal for literal in compared} | {~(literal ^ 1) for literal in compared}
    others = [at for at in named if int(tree.plan.items[at]) not in flags]
    placed = list(dict.fromkeys([at for behind in compared.values() for at in behind]))
    if not placed or 4 * len(placed) < len(others):
        return []
    positions = list(dict.fromkeys(others + placed))
    member_of = {position: member for member, position in enumerate(positions)}
    numbers, members = unzipped([(n, member_of[at]) for n, behind in enumerate(compared.values()) for at in behind])
    literals, lists = vec[i64](list(compared)), Lists(len(compared), numbers, members)
    return [Ordered(tree, vec[i64](positions), variables.axes(positions), links, literals, lists)]


def _comparisons(engine: Engine) -> list[tuple[int, list[int]]]:
    """The conditions of short inequalities, with their views. Only the engine knows those that a global makes."""
    found: list[tuple[int, list[int]]] = []
    for propagator in engine.queue.propagators:
        if isinstance(propagator, Precedences):
            arcs = propagator.arcs
            engine.spend(16 * len(arcs))
            for arc in range(0, len(arcs), ARC):
                if propagator.source < arcs[arc + TARGET]:  # each has a mirror image
                    found.append((arcs[arc + CONDITION], [propagator.source, arcs[arc + TARGET]]))
        elif isinstance(propagator, Linear) and 2 <= len(propagator.scope) <= MAX_COMPARED:
            found.append((propagator.condition, [int(view) for view in propagator.scope]))
    return found


def _roots(variables: Variables, named: list[int]) -> dict[int, list[int]]:
    """For each integer, the few that it follows from."""
    model, definitions = variables.facts.model, variables.facts.definitions()
    integers = vec[i64]([variables.tree.plan.items[each.index] for each in model.variables if not each.is_bool])
    roots = {position: [position] for position in variables.positions(integers)}
    kept = set(named)
    for record in definitions.order:
        behind = {root for variable in definitions.inputs(record) for root in roots.get(variable.index, [])}
        for result in definitions.results[record]:
            if result.index not in kept:
                roots[result.index] = sorted(behind) if len(behind) <= MAX_COMPARED else []
    return roots
