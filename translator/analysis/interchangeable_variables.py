"""Roots that can trade values in any solution, together with their families, at no change in the objective.

A variable's roles say where it stands in each constraint, but for positions that the constraint treats alike. Two with
the same roles and the same neighbours in the conflict graph can be swapped without changing any of those constraints.
Two roots can be swapped if their families pair off in that way, table for table.
"""

from typing import Final, cast, final

from propagator.clock import Clock
from translator.analysis.conflict_graph import ConflictGraph
from translator.analysis.families import UNLISTED, Families
from translator.model.records import Record
from translator.model.variables import SATISFY, IntSet, Variable

# A constraint this small, with no symmetry of its own, is known by its form: `x <= z` and `y <= z` give the same role.
MAX_SMALL: Final = 6


@final
class Twins:
    def __init__(self, roots: list[Variable], differ: bool) -> None:
        self.roots = roots
        self.differ = differ  # no two can have the same value


def find_twins(families: Families, graph: ConflictGraph, clock: Clock) -> list[Twins]:
    model = families.model
    roles: dict[int, list[int]] = {}
    numbers: dict[object, int] = {}
    for position, constraint in enumerate(graph.rest):
        for variable, role in _roles(constraint, position):
            clock.spend(64)
            roles.setdefault(variable.index, []).append(numbers.setdefault(role, len(numbers)))
    if model.goal != SATISFY and isinstance(model.objective, Variable):
        roles.setdefault(model.objective.index, []).append(-1)
    for index, constants in graph.avoided.items():
        roles.setdefault(index, []).append(numbers.setdefault(frozenset(constants), len(numbers)))
    adjacent_twins = _add_neighbourhoods(graph, roles, numbers)
    alike: dict[object, list[Variable]] = {}
    for variable in model.variables:
        clock.spend(32)
        index = variable.index
        if families.root[index] != index:
            continue
        members = sorted(
            [(families.table[m], sorted(roles[m])) for m in families.family.get(index, [index]) if m in roles]
        )
        if members and len(set(model.runs(variable))) > 1:
            domain: object = tuple(model.runs(variable)) if families.table[index] == UNLISTED else families.table[index]
            family = tuple([(table, tuple(listed)) for table, listed in members])
            alike.setdefault((variable.is_bool, domain, families.ruled_out.get(index, 0), family), []).append(variable)
    return [
        Twins(roots, any(member in adjacent_twins for member in families.family.get(roots[0].index, [roots[0].index])))
        for roots in alike.values()
        if len(roots) > 1
    ]


def _add_neighbourhoods(graph: ConflictGraph, roles: dict[int, list[int]], numbers: dict[object, int]) -> set[int]:
    """Gives the variables that have a neighbour with the same other neighbours. None has both kinds of twin."""
    closed = [bits | 1 << vertex for vertex, bits in enumerate(graph.adjacent)]
    count: dict[int, int] = {}
    for bits in closed:
        count[bits] = count.get(bits, 0) + 1
    adjacent_twins: set[int] = set()
    for vertex, variable in enumerate(graph.variables):
        role = ("apart", graph.adjacent[vertex])
        if count[closed[vertex]] > 1:
            role = ("adjacent", closed[vertex])
            adjacent_twins.add(variable.index)
        roles.setdefault(variable.index, []).append(numbers.setdefault(role, len(numbers)))
    return adjacent_twins


def _roles(record: Record, position: int) -> list[tuple[Variable, object]]:
    args = [*record.arguments(), record.condition, record.is_reified]
    roles: list[tuple[Variable, object]] = []
    reordered: set[int] = set()
    for arrays in record.unordered():
        reordered.update(arrays)
        for row in zip(*[cast(list[object], args[place]) for place in arrays], strict=True):
            for variable in dict.fromkeys([entry for entry in row if isinstance(entry, Variable)]):
                roles.append((variable, (position, arrays[0], tuple([_form(entry, variable) for entry in row]))))
    for place, argument in enumerate(args):
        if place not in reordered:
            for rank, entry in enumerate(argument if isinstance(argument, list) else [argument]):
                if isinstance(entry, Variable):
                    roles.append((entry, (position, place, rank)))
    size = sum([len(argument) for argument in args if isinstance(argument, list)])
    if size > MAX_SMALL or len({role for _, role in roles}) < len(roles):
        return roles
    variables = dict.fromkeys([variable for variable, _ in roles])
    return [(variable, (type(record), tuple([_form(a, variable) for a in args]))) for variable in variables]


def _form(argument: object, blank: Variable) -> object:
    if isinstance(argument, list):
        return tuple([_form(entry, blank) for entry in argument])
    if isinstance(argument, IntSet):
        return ("set", tuple(argument.runs))
    return None if argument is blank else argument
