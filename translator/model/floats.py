"""The kinds of constraint on floats. Presolve restates them on integers, so nothing else meets them."""

from typing import Final, final

from translator.model.records import Record
from translator.model.variables import Term, Variable

# The relation of `FloatLinear`, and the operators of `FloatFunction`, that integers lack.
LESS: Final = 3
MAXIMUM: Final = 5
MINIMUM: Final = 6
ENTRY: Final = 7


@final
class FloatLinear(Record):
    def __init__(self, weights: list[float], terms: list[object], relation: int, limit: float) -> None:
        super().__init__()
        self.weights = weights
        self.terms = terms
        self.relation = relation
        self.limit = limit

    def arguments(self) -> list[object]:
        return [self.weights, self.terms, self.relation, self.limit]


@final
class FloatFunction(Record):
    """The parameter is the exponent of a power, or the index of an entry."""

    def __init__(self, operator: int, operands: list[object], result: object, parameter: Term = 0) -> None:
        super().__init__()
        self.operator = operator
        self.operands = operands
        self.result = result
        self.parameter = parameter

    def arguments(self) -> list[object]:
        return [self.operator, self.operands, self.result, self.parameter]


@final
class FloatDomain(Record):
    """The bounds are low, high, low, high, ..."""

    def __init__(self, value: object, bounds: list[float]) -> None:
        super().__init__()
        self.value = value
        self.bounds = bounds

    def arguments(self) -> list[object]:
        return [self.value, self.bounds]


@final
class Unscalable(Record):
    """A call whose values are no multiples of a fixed fraction. It is kept only to be refused."""

    def __init__(self, name: str, scope: list[Variable]) -> None:
        super().__init__()
        self.name = name
        self.scope = scope

    def arguments(self) -> list[object]:
        return [self.name, self.scope]
