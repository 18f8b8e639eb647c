"""Builds the ejection search for a model whose structure is known."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.literals import LIMIT
from propagator.parameters import EJECTION_NODE_WAIT, EJECTION_RELUCTANT, EJECTION_WAIT
from propagator.search.complete.tree import Tree
from propagator.search.local.violation.search import EjectionSearch
from propagator.search.local.violation.violations import NO_NODE, Violations
from propagator.search.local.violation.walk import Walk
from propagator.vectors import filled
from translator.analysis.full_cliques import cover
from translator.analysis.structure import Structure
from translator.model.variables import Variable
from translator.searches.violation.blocks import Blocks
from translator.searches.violation.layout import Group, other_group, pack
from translator.searches.violation.nodes import Nodes, Unmeasurable
from translator.searches.violation.violations import measure_constraint, measure_group, node_results


def ejection_search(structure: Structure, tree: Tree, is_suited: bool, most: int | None) -> EjectionSearch | None:
    """With `most`, it lowers an objective that is a ceiling, from that value down. None if there is nothing to move."""
    graph = structure.graph
    clock = Clock(tree.engine.poll)
    ceilings = structure.objective_ceilings()
    blocks = Blocks(structure.families, structure.places if most is None else _places_under(structure, most))
    left_to_engine = {constraint for ceiling in ceilings for constraint in ceiling.constraints}
    results = node_results(structure.definitions, structure.families)
    results = {record: some for record, some in results.items() if record not in left_to_engine}
    defined = {result.index for some in results.values() for result in some}
    if ceilings:
        defined.add(structure.families.root[ceilings[0].top.index])  # and never given a node
    nodes = Nodes(blocks, defined, {})
    groups: list[Group] = []
    for record in [*results, *[each for each in graph.rest if each not in results and each not in left_to_engine]]:
        clock.spend(64 + 32 * len(record.variables()))
        group = other_group(record)
        try:
            if group is not None and all(nodes.is_in_block(member) for member, _, _ in group.members):
                groups.append(group)
            else:
                measure_constraint(nodes, record, results.get(record, []))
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

    variables = vec[i64]([nodes.of_variable.get(root, NO_NODE) for root in blocks.roots])
    walk = Walk(layout, Violations(nodes.nodes, clock), variables, tree.random)
    items = vec[i64]([tree.plan.items[root] for root in blocks.roots])
    best_goals = vec[i64]() if most is None else _best_goals(structure, blocks)
    others = sum([not node.is_variable for node in nodes.nodes])
    wait_ratio = EJECTION_WAIT + EJECTION_NODE_WAIT * others / len(blocks.roots) if is_suited else EJECTION_RELUCTANT
    return EjectionSearch(tree, walk, items, arranged, best_goals, wait_ratio)


def _split_clique(nodes: Nodes, members: list[Variable]) -> list[Group]:
    """Ejection keeps the members in blocks apart, and a node sees to any others."""
    inside = [member for member in members if nodes.is_in_block(member)]
    if len(inside) < len(members):
        try:
            measure_group(nodes, list(members), False)
        except Unmeasurable:
            pass
    return [Group([(member, 1, 0) for member in inside], False)]


def _places_under(structure: Structure, most: int) -> dict[int, list[int]]:
    families = structure.families
    places = dict(structure.places)
    known: dict[tuple[int, int, int], list[int]] = {}
    for ceiling in structure.objective_ceilings():
        for index in ceiling.below:
            root = families.root[index]
            if root in places:
                key = (families.table[index], id(places[root]), ceiling.gap)
                if key not in known:
                    table = families.tables[families.table[index]]
                    known[key] = [at for at in places[root] if table[at] + ceiling.gap <= most]
                places[root] = known[key]
    return places


def _best_goals(structure: Structure, blocks: Blocks) -> vec[i64]:
    goals = filled(blocks.first_option[-1], LIMIT)
    for ceiling in structure.objective_ceilings():
        for variable in ceiling.below.values():
            root = structure.families.root[variable.index]
            if root in blocks.number and blocks.can_hold(variable):
                option = blocks.first_option[blocks.number[root]]
                for value in blocks.column(variable.index):
                    goals[option] = min(int(goals[option]), max(-value - ceiling.gap, -LIMIT))
                    option += 1
    return goals
