"""Sets of variables whose values are mere labels, so that the variables of one clique may take the first of them."""

from typing import final

from translator.analysis.ceilings import Ceiling
from translator.analysis.conflict_graph import ConflictGraph
from translator.analysis.families import UNLISTED, Families
from translator.lowering.overlap.cliques import from_bits
from translator.model.global_records import Resource
from translator.model.records import AT_MOST, Linear, Record
from translator.model.variables import SATISFY, Term, Variable, variables_in


@final
class Labelling:
    """Any renaming of `values` on these variables keeps a solution one, as long as it keeps the greatest in use."""

    def __init__(self, variables: list[Variable], values: list[int], has_ceiling: bool) -> None:
        self.variables = variables
        self.values = values
        self.has_ceiling = has_ceiling  # without one, the greatest need not be kept
        self.pinned: list[Variable] = []

    def pin(self, clique: list[Variable]) -> None:
        """Under a ceiling one of the clique stays free, so that some value in use is left to be the greatest."""
        self.pinned = (clique[:-1] if self.has_ceiling else clique)[: len(self.values) - 1]

    def rename(self, solution: dict[int, int]) -> None:
        """Gives the pinned variables their values. The solution goes by variable index, and may have faults."""
        names: dict[int, int] = {}
        for variable in self.pinned:
            names.setdefault(solution[variable.index], self.values[len(names)])
        used = sorted({solution[variable.index] for variable in self.variables})
        others = [value for value in used if value not in names]
        for value in others:
            names[value] = self.values[len(names)]
        if others and self.has_ceiling:
            names[others[-1]] = used[-1]
        for variable in self.variables:
            solution[variable.index] = names[solution[variable.index]]


def find_labellings(families: Families, graph: ConflictGraph, ceilings: list[Ceiling]) -> list[Labelling]:
    """Each holds whole components of the conflict graph."""
    model = families.model
    ceiling_of = {constraint: ceiling for ceiling in ceilings for constraint in ceiling.constraints}
    linked: dict[int, list[list[Variable]]] = {}  # sets of variables that must be renamed together
    above: dict[int, set[Ceiling]] = {}
    barred = set(graph.avoided)
    if model.goal != SATISFY and isinstance(model.objective, Variable):
        barred.add(model.objective.index)
    for constraint in graph.rest:
        ceiling = ceiling_of.get(constraint)
        blind = [] if ceiling is not None else _blind_to_names(constraint)
        for variable in constraint.variables():
            if ceiling is not None and variable is not ceiling.top:
                above.setdefault(variable.index, set()).add(ceiling)
            elif not blind or variable is constraint.condition:
                barred.add(variable.index)
        for variable in blind:
            linked.setdefault(variable.index, []).append(blind)
    labellings: list[Labelling] = []
    seen: set[int] = set()
    for first in graph.variables:
        if first.index in seen:
            continue
        members = _component(first, graph, linked, seen)
        table, tops = families.table[first.index], above.get(first.index, set())
        if table != UNLISTED and all(
            families.table[member.index] == table
            and families.family.get(member.index, []) == [member.index]
            and member.index not in barred
            and above.get(member.index, set()) == tops
            for member in members
        ):
            labellings.append(Labelling(members, families.tables[table], bool(tops)))
    return labellings


def _blind_to_names(record: Record) -> list[Variable]:
    """Its terms, if they are all variables and it asks only which of them are equal."""
    terms: list[Term] = []
    if isinstance(record, Linear) and record.relation != AT_MOST and record.is_difference():
        terms = record.terms
    elif isinstance(record, Resource) and all(duration == 1 for duration in record.durations):
        terms = [] if variables_in([record.demands, record.capacity]) else record.starts
    variables = variables_in([terms])
    return variables if len(variables) == len(terms) else []


def _component(
    first: Variable, graph: ConflictGraph, linked: dict[int, list[list[Variable]]], seen: set[int]
) -> list[Variable]:
    members = [first]
    seen.add(first.index)
    reached = 0
    opened: set[int] = set()
    for member in members:  # which grows
        neighbours: list[Variable] = []
        for together in linked.get(member.index, []):
            if id(together) not in opened:
                opened.add(id(together))
                neighbours += together
        if member.index in graph.vertex:
            fresh = graph.adjacent[graph.vertex[member.index]] & ~reached
            reached |= fresh
            neighbours += [graph.variables[vertex] for vertex in from_bits(fresh)]
        for neighbour in neighbours:
            if neighbour.index not in seen:
                seen.add(neighbour.index)
                members.append(neighbour)
    return members
