"""Which variables must differ, whether all-different, overlapping all-different or `!=` says so."""

from typing import Final, cast, final

from propagator.clock import Clock
from translator import intsets
from translator.lowering.overlap.cliques import as_bits
from translator.model import Constraint, IntSet, Variable

ALL_DIFFERENT: Final = ("hallset_all_different", "fzn_all_different_int", "all_different_int")
MAX_VERTICES: Final = 20000


def groups_in(constraint: Constraint) -> list[list[object]] | None:
    """None unless all that it says is that the entries of each of these groups differ."""
    name, args = constraint.name, constraint.args
    if name in ALL_DIFFERENT:
        return [cast(list[object], args[0])]
    if name == "int_ne":
        return [args]
    if name == "int_lin_ne":
        return [cast(list[object], args[1])] if is_difference(args) else None
    if name != "hallset_overlapping_alldiff":
        return None
    array = cast(list[object], args[0])
    return [[array[at - 1] for at in intsets.to_values(group.runs)] for group in cast(list[IntSet], args[1])]


def is_difference(args: list[object]) -> bool:
    """Whether a linear relation compares `x - y` with 0."""
    weights = cast(list[int], args[0])
    return len(weights) == 2 and weights[0] == -weights[1] and weights[0] != 0 and args[2] == 0


@final
class ConflictGraph:
    """Vertices are numbered by rising degree, and a set of them is the bits of a number.

    With more than MAX_VERTICES it stays empty, and its constraints are left among the rest.
    """

    def __init__(self, constraints: list[Constraint], clock: Clock) -> None:
        self.variables: list[Variable] = []
        self.vertex: dict[int, int] = {}  # by variable index
        self.adjacent: list[int] = []
        self.groups: list[list[int]] = []  # as stated, of three vertices or more
        self.avoided: dict[int, set[int]] = {}  # by variable index: constants in its groups
        self.rest: list[Constraint] = []
        stated: list[list[object]] = []
        for constraint in constraints:
            clock.spend(16)
            groups = groups_in(constraint)
            if groups is None:
                self.rest.append(constraint)
            else:
                stated += groups
        members = [[entry for entry in group if isinstance(entry, Variable)] for group in stated]
        variables = list(dict.fromkeys([variable for group in members for variable in group]))
        if len(variables) > MAX_VERTICES:
            self.rest = constraints
            return
        self._connect(variables, members, clock)
        degrees = [(bits.bit_count(), vertex) for vertex, bits in enumerate(self.adjacent)]
        self._connect([variables[vertex] for _, vertex in sorted(degrees)], members, clock)
        for group, inside in zip(stated, members, strict=True):
            if len(inside) > 2:
                self.groups.append([self.vertex[variable.index] for variable in inside])
            if len(inside) < len(group):
                constants = [entry for entry in group if isinstance(entry, int)]
                clock.spend(4 * len(inside) * len(constants))
                for variable in inside:
                    self.avoided.setdefault(variable.index, set()).update(constants)

    def _connect(self, variables: list[Variable], groups: list[list[Variable]], clock: Clock) -> None:
        self.variables = variables
        self.vertex = {variable.index: vertex for vertex, variable in enumerate(variables)}
        adjacent = [0] * len(variables)
        for group in groups:
            clock.spend(len(group) * (32 + len(variables) // 128))
            vertices = [self.vertex[variable.index] for variable in group]
            bits = as_bits(vertices)
            for vertex in vertices:
                adjacent[vertex] |= bits
        self.adjacent = [bits & ~(1 << vertex) for vertex, bits in enumerate(adjacent)]
