"""A model as presolve leaves it."""

from collections.abc import Callable
from typing import cast, final

from propagator.exact import INFINITY
from propagator.literals import NARROW
from translator.model import Constraint, Model, Variable

Bounds = dict[int, tuple[int, int]]  # of variables declared without, by index


@final
class Presolved:
    """A pass replaces `model` and never changes the one it was given, by which `--check` judges.

    It may add variables, drop some solutions as long as a best one stays, or change what a variable stands for.
    If it does the last, it adds a step to `way_back`, which turns values by `Variable.index` into those of the model
    before it.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.original_count = len(model.variables)
        self.bounds: Bounds = {}
        self.near_zero: list[Variable] = []  # those whose least value is too far out to be tried first
        self.way_back: list[Callable[[list[int]], list[int]]] = []
        self.units: dict[int, tuple[int, int]] = {}  # by index, the fraction that a float variable's value counts
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def with_bounds(self, bounds: Bounds) -> "Presolved":
        other = Presolved(self.model)
        other.original_count = self.original_count
        other.bounds = bounds
        other.way_back = self.way_back
        other.notes = self.notes
        return other

    def add(self, constraints: list[Constraint]) -> None:
        if constraints:
            self.model = self.model.with_constraints(self.model.constraints + constraints)

    def span(self, value: object) -> tuple[int, int]:
        """The least and greatest value of a variable or a constant."""
        if not isinstance(value, Variable):
            return cast(int, value), cast(int, value)
        if value.is_bool:
            return 0, 1
        if value.domain is None:
            return self.bounds.get(value.index, (-INFINITY, INFINITY))
        return (value.domain.runs[0], value.domain.runs[-1]) if value.domain.runs else (1, 0)

    def is_narrow(self, value: object) -> bool:
        low, high = self.span(value)
        return -NARROW <= low <= high <= NARROW

    def original_values(self, values: list[int]) -> list[int]:
        for step in reversed(self.way_back):
            values = step(values)
        return values[: self.original_count]
