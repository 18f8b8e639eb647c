"""A model as records, with what presolve has found out about it."""

from collections.abc import Callable
from typing import final

from propagator.exact import INFINITY
from propagator.literals import NARROW
from translator.model.directives import Directive
from translator.model.records import Record
from translator.model.variables import Declarations, Term, Variable

Bounds = dict[int, tuple[int, int]]  # of variables declared without, by index


@final
class Model(Declarations):
    """A pass of presolve may add variables, or change what one stands for. If it does the latter, it adds a step to
    `postsolve`, which turns values by `Variable.index` into those of the model before it. No pass changes a record.
    """

    def __init__(self) -> None:
        super().__init__()
        self.constraints: list[Record] = []
        self.directives: list[Directive] = []
        self.bounds: Bounds = {}
        self.steps: dict[Variable, int] = {}  # that divide the difference of any two of its values
        self.near_zero: list[Variable] = []  # those whose least value is too far out to be tried first
        self.postsolve: list[Callable[[list[int]], list[int]]] = []
        self.units: dict[int, tuple[int, int]] = {}  # by index, the fraction that a float variable's value counts
        self.warnings: list[str] = []

    def with_constraints(self, constraints: list[Record]) -> "Model":
        """A model on the same variables, to which more may be added."""
        other = Model()
        other.copy_from(self)
        other.constraints = constraints
        other.directives = self.directives
        other.bounds = self.bounds
        other.steps = self.steps
        other.near_zero = self.near_zero
        other.postsolve = list(self.postsolve)
        other.units = dict(self.units)
        other.warnings = list(self.warnings)
        return other

    def with_bounds(self, bounds: Bounds) -> "Model":
        other = self.with_constraints(self.constraints)
        other.bounds = bounds
        return other

    def span(self, term: Term) -> tuple[int, int]:
        """Its least and greatest value."""
        if not isinstance(term, Variable):
            return term + 0, term + 0
        if term.is_bool:
            return 0, 1
        if term.domain is None:
            return self.bounds.get(term.index, (-INFINITY, INFINITY))
        return (term.domain.runs[0], term.domain.runs[-1]) if term.domain.runs else (1, 0)

    def runs(self, variable: Variable) -> list[int]:
        return list(self.span(variable)) if variable.domain is None else variable.domain.runs

    def is_narrow(self, term: Term) -> bool:
        low, high = self.span(term)
        return -NARROW <= low <= high <= NARROW

    def original_values(self, values: list[int]) -> list[int]:
        for step in reversed(self.postsolve):
            values = step(values)
        return values
