"""What the float constraints mean, on fractions.

A literal of few digits is exact. A longer one has been through MiniZinc's rounding, so a constraint that holds one
passes if a small error would make it true.
"""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from translator.model.flatzinc import Call
from translator.model.variables import Variable

_EXACT_DIGITS = 13
_ERROR = Fraction(1, 10**7)  # relative to the size of the terms
_RESIDUE = Fraction(1, 10**10)  # a tiny literal may be all error: what rounding left of zero
_RELATIONS = {"eq": operator.eq, "ne": operator.ne, "le": operator.le, "lt": operator.lt}

# Each gives terms that add up to zero when it holds, or None if it cannot.
_EQUATIONS: dict[str, Callable[..., list[Fraction] | None]] = {
    "int2float": lambda x, result: [x, -result],
    "float_plus": lambda x, y, result: [x, y, -result],
    "float_times": lambda x, y, result: [x * y, -result],
    "float_div": lambda x, y, result: [x / y, -result] if y else None,
    "float_pow": lambda x, y, result: [x**y, -result],
    "float_abs": lambda x, result: [abs(x), -result],
    "float_min": lambda x, y, result: [min(x, y), -result],
    "float_max": lambda x, y, result: [max(x, y), -result],
    "array_float_minimum": lambda result, x: [min(x), -result] if x else None,
    "array_float_maximum": lambda result, x: [max(x), -result] if x else None,
    "array_float_element": lambda i, x, result: [x[int(i) - 1], -result] if 1 <= i <= len(x) else None,
}
_EQUATIONS["array_var_float_element"] = _EQUATIONS["array_float_element"]


def float_holds(constraint: Call, values: Sequence[int | Fraction]) -> bool:
    inexact: list[float] = []

    def plain(argument: Any) -> Any:
        if isinstance(argument, list):
            return [plain(element) for element in argument]
        if isinstance(argument, Variable):
            return Fraction(values[argument.index])
        if not isinstance(argument, float):
            return Fraction(argument)
        if math.isinf(argument):
            return argument
        if float(f"{argument:.{_EXACT_DIGITS}g}") != argument:
            inexact.append(argument)
        return Fraction(repr(argument))

    def verdicts(relation: str, terms: list[Fraction]) -> set[bool]:
        """Both, if the sum is too close to zero to tell."""
        total = sum(terms, Fraction(0))
        residues = sum(_RESIDUE for number in inexact if abs(number) < 1e-6)
        if inexact and abs(total) <= _ERROR * sum(abs(term) for term in terms) + residues:
            return {False, True}
        return {_RELATIONS[relation](total, 0)}

    name, args = constraint.name, plain(constraint.args)
    if name in _EQUATIONS:
        terms = _EQUATIONS[name](*args)
        return terms is not None and True in verdicts("eq", terms)
    if name == "float_dom":
        x, bounds = args
        return any(
            (low == -math.inf or True in verdicts("le", [low, -x]))
            and (high == math.inf or True in verdicts("le", [x, -high]))
            for low, high in zip(bounds[::2], bounds[1::2], strict=False)
        )
    relation, _, control = name.removeprefix("float_").removeprefix("lin_").partition("_")
    if name.startswith("float_lin_"):
        possible = verdicts(relation, [*map(operator.mul, args[0], args[1]), -args[2]])
    else:
        possible = verdicts(relation, [args[0], -args[1]])
    if control == "reif":
        return bool(args[-1]) in possible
    return True in possible or (control == "imp" and not args[-1])
