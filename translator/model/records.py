"""What every constraint has, and the kinds that are relations or plain functions. Records may share lists."""

from collections.abc import Callable
from typing import Final, cast, final

from mypy_extensions import i32

from translator.model.variables import IntSet, Term, Variable, variables_in

# Relations of `Linear`.
EQUAL: Final = 0
UNEQUAL: Final = 1
AT_MOST: Final = 2

# Operators of `Arithmetic`.
TIMES: Final = 0
QUOTIENT: Final = 1
REMAINDER: Final = 2
POWER: Final = 3
ABSOLUTE: Final = 4  # of the left operand

HUGE_EXPONENT: Final = 64  # from here on, any base but -1, 0 and 1 leaves the 64-bit range

DIFFERENCE: Final = [1, -1]


class Record:
    """It holds if its condition is true. If it `is_reified`, as only a relation can be, it fails if that is false."""

    def __init__(self) -> None:
        self.condition: Term = True
        self.defines: Variable | None = None  # as the model says; `Definitions` has the last word
        self.strength = ""  # "domain", "bounds" or "value_propagation", where the model asks for one
        self.line: i32 = 0  # its origin in the FlatZinc
        self.is_reified = False

    def arguments(self) -> list[object]:
        """Those of its constructor."""
        raise NotImplementedError

    def unordered(self) -> list[list[int]]:
        """The places of the arguments that are arrays in no special order. Those listed together go in step."""
        return []

    def results(self) -> list[Term]:
        """Those of its terms that follow from the others."""
        return []

    def variables(self) -> list[Variable]:
        """With repeats, and the condition last."""
        found = variables_in(self.arguments())
        condition = self.condition
        if isinstance(condition, Variable):
            found.append(condition)
        return found

    def is_plain(self) -> bool:
        return self.condition is True

    def plain(self) -> "Record":
        """The same, with no condition."""
        other = cast(Callable[..., Record], type(self))(*self.arguments())
        other.strength = self.strength
        other.line = self.line
        return other

    def at(self, line: i32) -> "Record":
        self.line = line
        return self

    def enforced_by(self, condition: Term, is_reified: bool = False) -> "Record":
        is_plain = not isinstance(condition, Variable) and condition != 0
        self.condition = True if is_plain else condition
        self.is_reified = is_reified and not is_plain
        return self


@final
class Linear(Record):
    """The weighted sum of the terms stands in the relation to the limit."""

    def __init__(self, weights: list[int], terms: list[Term], relation: i32, limit: int) -> None:
        super().__init__()
        self.weights = weights
        self.terms = terms
        self.limit = limit
        self.relation = relation

    def arguments(self) -> list[object]:
        return [self.weights, self.terms, self.relation, self.limit]

    def unordered(self) -> list[list[int]]:
        return [[0, 1]]

    def variables(self) -> list[Variable]:
        return variables_in([self.terms, self.condition])

    def is_equation(self) -> bool:
        return self.relation == EQUAL and self.is_plain()

    def is_difference(self) -> bool:
        """Whether it compares `x - y` with 0."""
        weights = self.weights
        return len(weights) == 2 and weights[0] == -weights[1] and weights[0] != 0 and self.limit == 0


def compare(left: Term, relation: i32, right: Term, gap: int = 0) -> Linear:
    """Of left + gap with right."""
    return Linear(DIFFERENCE, [left, right], relation, -gap)


@final
class Clause(Record):
    """Some positive term is true or some negative one false; or, if it `is_negated`, none is."""

    def __init__(self, positive: list[Term], negative: list[Term], is_negated: bool) -> None:
        super().__init__()
        self.positive = positive
        self.negative = negative
        self.is_negated = is_negated

    def arguments(self) -> list[object]:
        return [self.positive, self.negative, self.is_negated]

    def unordered(self) -> list[list[int]]:
        return [[0], [1]]


@final
class Parity(Record):
    """The number of true terms is odd, or else even."""

    def __init__(self, terms: list[Term], is_odd: bool) -> None:
        super().__init__()
        self.terms = terms
        self.is_odd = is_odd

    def arguments(self) -> list[object]:
        return [self.terms, self.is_odd]

    def unordered(self) -> list[list[int]]:
        return [[0]]

    def results(self) -> list[Term]:
        return self.terms[1:] if len(self.terms) == 2 else []


@final
class Membership(Record):
    def __init__(self, term: Term, values: IntSet) -> None:
        super().__init__()
        self.term = term
        self.values = values

    def arguments(self) -> list[object]:
        return [self.term, self.values]


@final
class Arithmetic(Record):
    """Division rounds toward zero. A zero divisor, or zero to a negative power, makes it false."""

    def __init__(self, operator: i32, left: Term, right: Term, result: Term) -> None:
        super().__init__()
        self.left = left
        self.right = right
        self.result = result
        self.operator = operator

    def arguments(self) -> list[object]:
        return [self.operator, self.left, self.right, self.result]

    def results(self) -> list[Term]:
        return [self.result]


def operate(operator: int, left: int, right: int) -> int | None:
    """None where there is no result. A power that is far beyond 64 bits is not exact."""
    if operator == TIMES:
        return left * right
    if operator == ABSOLUTE:
        return abs(left)
    if operator == POWER:
        if right < 0 and abs(left) != 1:
            return None if left == 0 else 0
        power: int = left ** (right if 0 <= right <= HUGE_EXPONENT else HUGE_EXPONENT + right % 2)
        return power
    if right == 0:
        return None
    quotient = left // right if (left < 0) == (right < 0) else -(-left // right)
    return quotient if operator == QUOTIENT else left - quotient * right


@final
class Extremum(Record):
    """The maximum, or with `sign` -1 the minimum."""

    def __init__(self, result: Term, terms: list[Term], sign: int) -> None:
        super().__init__()
        self.result = result
        self.terms = terms
        self.sign = sign

    def arguments(self) -> list[object]:
        return [self.result, self.terms, self.sign]

    def unordered(self) -> list[list[int]]:
        return [[1]]

    def results(self) -> list[Term]:
        return [self.result]


@final
class Element(Record):
    """The index counts from 1. `is_constant` promises an array with no variable, and spares looking through it."""

    def __init__(self, index: Term, array: list[Term], result: Term, is_bool: bool, is_constant: bool) -> None:
        super().__init__()
        self.index = index
        self.array = array
        self.result = result
        self.is_bool = is_bool
        self.is_constant = is_constant

    def arguments(self) -> list[object]:
        return [self.index, self.array, self.result, self.is_bool, self.is_constant]

    def results(self) -> list[Term]:
        return [self.result]

    def variables(self) -> list[Variable]:
        return variables_in([self.index, [] if self.is_constant else self.array, self.result, self.condition])
