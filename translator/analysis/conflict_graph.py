"""Which variables must differ, whether all-different, overlapping all-different or `!=` says so."""

from typing import Final, cast, final

from propagator.clock import Clock
from translator.lowering.overlap.cliques import as_bits, from_bits
from translator.model.global_records import AllDifferent
from translator.model.records import UNEQUAL, Linear, Record
from translator.model.variables import Term, Variable

MAX_VERTICES: Final = 20000


def groups_in(record: Record) -> list[list[Term]] | None:
    """None unless all that it says is that the terms of each of these groups differ."""
    if not record.is_plain():
        return None
    if isinstance(record, AllDifferent) and not record.spares_zero:
        return record.groups()
    is_pair = isinstance(record, Linear) and record.relation == UNEQUAL and record.is_difference()
    return [cast(Linear, record).terms] if is_pair else None


@final
class ConflictGraph:
    """Vertices are numbered by rising degree, and a set of them is the bits of a number.

    With more than MAX_VERTICES it stays empty, and its constraints are left among the rest.
    """

    def __init__(self, constraints: list[Record], clock: Clock) -> None:
        self.variables: list[Variable] = []
        self.vertex: dict[int, int] = {}  # by variable index
        self.adjacent: list[int] = []
        self.groups: list[list[int]] = []  # as stated, of three vertices or more
        self.avoided: dict[int, set[int]] = {}  # by variable index: constants in its groups
        self.rest: list[Record] = []
        stated: list[list[Term]] = []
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


@final
class Conditions:
    """Where some groups are in the graph only because their conditions are assumed, finds those that a clique needs."""

    def __init__(self, graph: ConflictGraph, assumed: dict[Record, Variable], records: list[Record]) -> None:
        self.groups: list[tuple[int, Variable | None]] = []
        for record in records if assumed and graph.variables else []:
            for group in groups_in(record) or []:
                vertices = [graph.vertex[term.index] for term in group if isinstance(term, Variable)]
                self.groups.append((as_bits(vertices), assumed.get(record)))

    def of(self, clique: list[int]) -> list[Variable]:
        """Those of some groups that hold every edge, taken from the one that holds most."""
        whole = as_bits(clique)
        uncovered = {vertex: whole ^ 1 << vertex for vertex in clique}
        shares = [(bits & whole, condition) for bits, condition in self.groups if (bits & whole).bit_count() > 1]
        ranked = sorted([(condition is not None, -bits.bit_count(), at) for at, (bits, condition) in enumerate(shares)])
        needed: list[Variable] = []
        for _, _, at in ranked:
            bits, condition = shares[at]
            members = from_bits(bits)
            if condition is not None and any(uncovered[member] & bits for member in members):
                needed.append(condition)
            for member in members:
                uncovered[member] &= ~bits
        return needed
