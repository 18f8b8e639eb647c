"""CPMpy's objectives, as terms."""

import math
from fractions import Fraction
from typing import Any

from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.transformations.get_variables import get_variables

from hallset.cpmpy.errors import BadArgumentError, UnsupportedError
from hallset.cpmpy.logic import Logic
from propagator.literals import LIMIT
from translator.model.sums import Sum
from translator.model.variables import Variable

_LARGEST_DENOMINATOR = 10**6


class Objective:
    """It is defined only where its `guards` are true. They are assumed, so that they go when it is replaced."""

    def __init__(self, logic: Logic, expression: Any) -> None:
        draft, numbers, total = logic.draft, logic.numbers(False), Sum()
        self._scale, self._offset = 1, Fraction(0)
        if isinstance(expression, FloatSum):
            weights = [*map(_fraction, expression.coeffs)]
            self._scale = math.lcm(*(weight.denominator for weight in weights))
            self._offset = _fraction(expression.const)
            for weight, variable in zip(weights, expression.vars, strict=True):
                numbers.add(total, int(weight * self._scale), variable)
            if max(map(abs, draft.bounds(total))) > LIMIT:
                raise UnsupportedError("the weights of this FloatSum have too many digits for Hallset; round them")
        else:
            numbers.add(total, 1, expression)
        term = draft.term(total)
        self.variable = term if isinstance(term, Variable) else draft.variable([term, term])
        guard = draft.all_of(numbers.guards)
        if guard is False:
            guard = (draft.variable(None), True)
            draft.require_any([], guard)
        self.guards = [] if isinstance(guard, bool) else [guard]

    def value(self, values: list[int]) -> int | float:
        exact = Fraction(values[self.variable.index], self._scale) + self._offset
        return int(exact) if exact.denominator == 1 else float(exact)


def variables_of(expression: Any) -> list[Any]:
    return list(get_variables(expression.vars if isinstance(expression, FloatSum) else expression))


def _fraction(number: float) -> Fraction:
    """A third as a third, and any other float as it is written."""
    if not math.isfinite(number):
        raise BadArgumentError(f"a FloatSum must have finite weights, not {number}")
    simple = Fraction(number).limit_denominator(_LARGEST_DENOMINATOR)
    return simple if math.isclose(simple, number, rel_tol=1e-15) else Fraction(repr(float(number)))
