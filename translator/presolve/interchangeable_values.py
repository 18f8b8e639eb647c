"""Sets of variables whose values are mere labels, so that the variables of one clique may take the first of them."""

from typing import cast, final

from translator.lowering.overlap.cliques import from_bits
from translator.model import SATISFY, Constraint, Variable
from translator.presolve.ceilings import Ceiling
from translator.presolve.conflict_graph import ConflictGraph, is_difference
from translator.presolve.ties import UNLISTED, Ties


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


def find_labellings(ties: Ties, graph: ConflictGraph, ceilings: list[Ceiling]) -> list[Labelling]:
    """Each holds whole components of the conflict graph."""
    model = ties.presolved.model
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
            elif not blind:
                barred.add(variable.index)
        for variable in blind:
            linked.setdefault(variable.index, []).append(blind)
    labellings: list[Labelling] = []
    seen: set[int] = set()
    for first in graph.variables:
        if first.index in seen:
            continue
        members = _component(first, graph, linked, seen)
        table, tops = ties.table[first.index], above.get(first.index, set())
        if table != UNLISTED and all(
            ties.table[member.index] == table
            and ties.family.get(member.index, []) == [member.index]
            and member.index not in barred
            and above.get(member.index, set()) == tops
            for member in members
        ):
            labellings.append(Labelling(members, ties.tables[table], bool(tops)))
    return labellings


def _blind_to_names(constraint: Constraint) -> list[Variable]:
    """Its integer variables, if it asks only which of them are equal."""
    name, args = constraint.name, constraint.args
    entries: list[object] = []
    if name in ("int_eq_reif", "int_ne_reif"):
        entries = args[:2]
    elif name in ("int_lin_eq_reif", "int_lin_ne_reif") and is_difference(args):
        entries = cast(list[object], args[1])
    elif name == "hallset_cumulative" and all(duration == 1 for duration in cast(list[object], args[1])):
        entries = cast(list[object], args[0]) if len(constraint.variables()) == len(cast(list[object], args[0])) else []
    variables = [entry for entry in entries if isinstance(entry, Variable)]
    return variables if len(variables) == len(entries) else []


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
