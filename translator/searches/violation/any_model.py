"""Builds the violation search for any model whose constraints can all be measured."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.parameters import VIOLATION_TOLL
from propagator.search.base import Search
from propagator.search.local.violation.coolings import ViolationSearch
from propagator.search.local.violation.moves import Moves, Row
from propagator.search.local.violation.roaming import Roaming
from propagator.search.local.violation.violations import MAX_VALUE, Violations
from translator import intsets
from translator.analysis.definitions import Definitions
from translator.analysis.families import Families
from translator.model.global_records import AllDifferent, Circuit, Loads
from translator.model.records import Linear, Record
from translator.model.variables import MAXIMIZE, SATISFY, Term, variables_in
from translator.searches.violation.blocks import Blocks
from translator.searches.violation.nodes import Nodes, Unmeasurable
from translator.searches.violation.presumptions import presumed_definitions
from translator.searches.violation.violations import measure_constraint, node_results
from translator.searches.workspace import Site, Workspace

MAX_OCCURRENCES: Final = 1000000  # of variables in constraints; each takes a few hundred bytes


def violation_search(space: Workspace) -> Search | None:
    if space.is_opaque() or sum(space.plan.degrees) > MAX_OCCURRENCES or not space.second().tree.settle():
        return None
    site, clock = space.second(), Clock(space.options.poll)
    definitions = presumed_definitions(space.facts(), clock)
    try:
        nodes, cost = _measure(definitions, site, clock)
    except Unmeasurable:
        return None
    roots = [root for root, node in nodes.of_variable.items() if nodes.nodes[node].is_variable]
    roots = sorted([root for root in roots if nodes.families.root[root] == root])
    if not roots:
        return None
    variables = vec[i64]([nodes.of_variable[root] for root in roots])
    violations = Violations(nodes.nodes, clock, VIOLATION_TOLL)
    moves = Moves(violations, variables, _rows(nodes, roots), cost, site.tree.random)
    return ViolationSearch(site.tree, Roaming(moves), vec[i64](roots))


def _measure(definitions: Definitions, site: Site, clock: Clock) -> tuple[Nodes, int]:
    """With the node of the cost."""
    model = definitions.model
    families = Families(definitions, clock)
    results = node_results(definitions, families)
    defined = {result.index for some in results.values() for result in some}
    left: dict[int, list[int]] = {}
    for index in range(len(site.context.model.variables)):
        if families.root[index] == index and index not in defined:
            left[index] = intsets.intersection(site.values_left(model.variables[index]), [-MAX_VALUE, MAX_VALUE])
    spans = {index: (runs[0], runs[-1]) for index, runs in left.items() if runs}
    gone = dict(families.ruled_out)
    for root in [root for root in gone if root in left]:
        gone[root] |= families.outside(root, left[root])
    nodes = Nodes(Blocks(families, families.places(gone)), defined, spans)
    rest = [record for record in model.constraints if record not in results and record not in families.expressed]
    for record in [*results, *rest]:
        clock.spend(64 + 32 * len(record.variables()))
        measure_constraint(nodes, record, results.get(record, []))
    for index, runs in left.items():
        if len(runs) > 2 and index in nodes.of_variable and not nodes.is_in_block(model.variables[index]):
            nodes.confine(nodes.outside(nodes.of_variable[index], runs), 0, 0)
    objective = 0 if model.goal == SATISFY else model.objective
    return nodes, nodes.weighted([-1 if model.goal == MAXIMIZE else 1], [objective], 0)


def _rows(nodes: Nodes, roots: list[int]) -> list[Row]:
    """The variables of each constraint that a swap keeps, and those with the same declared values."""
    model, root_of = nodes.families.model, nodes.families.root
    alike: dict[tuple[int, int], list[Term]] = {}
    for root in roots:
        alike.setdefault(model.span(model.variables[root]), []).append(model.variables[root])
    rows: list[Row] = []
    is_free, seen = set(roots), {frozenset[int]()}
    for group in [*[group for record in model.constraints for group in _kept_by_swaps(record)], *alike.values()]:
        members = [root_of[variable.index] for variable in variables_in([group])]
        members = [root for root in dict.fromkeys(members) if root in is_free]
        if len(members) > 1 and frozenset(members) not in seen:
            seen.add(frozenset(members))
            rows.append(Row(vec[i64]([nodes.of_variable[root] for root in members]), False, 0))
    tours = [record for record in model.constraints if isinstance(record, Circuit) and len(record.successors) > 2]
    return rows + [Row(nodes.inputs(tour.successors), True, tour.first) for tour in tours]


def _kept_by_swaps(record: Record) -> list[list[Term]]:
    if isinstance(record, AllDifferent):
        return record.groups()
    if isinstance(record, Loads):
        return [record.terms]
    if isinstance(record, Linear) and record.is_plain() and len(record.terms) > 3 and len(set(record.weights)) <= 2:
        return [record.terms]
    return []
