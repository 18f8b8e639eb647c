"""Builds the ejection search for a model whose structure is known."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.literals import LIMIT
from propagator.search.local.ejection.measure import Measure
from propagator.search.local.ejection.search import RELUCTANT, EjectionSearch
from propagator.search.local.ejection.walk import Walk
from propagator.search.tree import Tree
from propagator.vectors import filled
from translator.model import Variable
from translator.planning.blocks import Blocks
from translator.planning.definitions import Definitions
from translator.planning.nodes import Nodes, Unmeasurable
from translator.planning.packing import Group, other_group, pack
from translator.planning.violations import measure_constraint, measure_group
from translator.presolve.full_cliques import cover
from translator.presolve.structure import Structure

# The complete search's work for each unit here: on a pure network, and more for each node of the measure per block.
NETWORK_PATIENCE: Final = 0.4
NODE_PATIENCE: Final = 0.25


def ejection_search(structure: Structure, tree: Tree, is_suited: bool, most: int | None) -> EjectionSearch | None:
    """With `most`, it lowers an objective that is a ceiling, from that value down. None if there is nothing to move."""
    graph = structure.graph
    clock = Clock(tree.engine.poll)
    ceilings = structure.objective_ceilings()
    blocks = Blocks(structure, structure.places if most is None else _places_under(structure, most))
    left_to_engine = {constraint for ceiling in ceilings for constraint in ceiling.constraints}
    definitions = Definitions([c for c in graph.rest if c not in left_to_engine], structure.ties, clock)
    if ceilings:
        definitions.defined.add(structure.ties.root[ceilings[0].top.index])  # and never given a node
    nodes = Nodes(blocks, definitions.defined)
    groups: list[Group] = []
    for constraint in definitions.order:
        clock.spend(64 + 32 * len(constraint.variables()))
        group = other_group(constraint)
        try:
            if group is not None and all(nodes.is_in_block(member) for member, _, _ in group.members):
                groups.append(group)
            elif group is not None and group.spares_zero:
                measure_group(nodes, [member for member, _, _ in group.members], True)
            else:
                measure_constraint(nodes, constraint, definitions.results[constraint])
        except Unmeasurable:
            pass
    for clique in cover(graph, structure.domains, structure.full + graph.groups, structure.search):
        groups += _split_clique(nodes, [graph.variables[vertex] for vertex in clique])
    groups = [group for group in groups if len(group.members) > 1]
    for group in groups:
        for member, _, _ in group.members:
            blocks.block_of(member.index)
    layout = pack(groups, blocks, structure.twins, clock) if blocks.roots else None
    if layout is None:
        return None

    def arranged(values: vec[i64]) -> vec[i64]:
        solution = {root: int(values[block]) for block, root in enumerate(blocks.roots)}
        structure.arrange(solution)
        clock.spend(32 * len(solution))
        return vec[i64]([solution[root] for root in blocks.roots])

    walk = Walk(layout, Measure(nodes.nodes, layout.first_option, clock), tree.random, clock)
    items = vec[i64]([tree.plan.items[root] for root in blocks.roots])
    best_goals = vec[i64]() if most is None else _best_goals(structure, blocks)
    patience = NETWORK_PATIENCE + NODE_PATIENCE * len(nodes.nodes) / len(blocks.roots) if is_suited else RELUCTANT
    return EjectionSearch(tree, walk, items, arranged, best_goals, patience)


def _split_clique(nodes: Nodes, members: list[Variable]) -> list[Group]:
    """Ejection keeps the members in blocks apart, and the measure sees to any others."""
    inside = [member for member in members if nodes.is_in_block(member)]
    if len(inside) < len(members):
        try:
            measure_group(nodes, list(members), False)
        except Unmeasurable:
            pass
    return [Group([(member, 1, 0) for member in inside], False)]


def _places_under(structure: Structure, most: int) -> dict[int, list[int]]:
    ties = structure.ties
    places = dict(structure.places)
    known: dict[tuple[int, int, int], list[int]] = {}
    for ceiling in structure.objective_ceilings():
        for index in ceiling.below:
            root = ties.root[index]
            if root in places:
                key = (ties.table[index], id(places[root]), ceiling.gap)
                if key not in known:
                    table = ties.tables[ties.table[index]]
                    known[key] = [at for at in places[root] if table[at] + ceiling.gap <= most]
                places[root] = known[key]
    return places


def _best_goals(structure: Structure, blocks: Blocks) -> vec[i64]:
    goals = filled(blocks.first_option[-1], LIMIT)
    for ceiling in structure.objective_ceilings():
        for variable in ceiling.below.values():
            root = structure.ties.root[variable.index]
            if root in blocks.number and blocks.can_hold(variable):
                option = blocks.first_option[blocks.number[root]]
                for value in blocks.column(variable.index):
                    goals[option] = min(int(goals[option]), max(-value - ceiling.gap, -LIMIT))
                    option += 1
    return goals
