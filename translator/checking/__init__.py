"""`--check`: a solution is held against the model as it was read, by code that shares nothing with the engine."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from translator.checking.floats import float_holds
from translator.checking.meanings import MEANINGS, Members
from translator.model import Constraint, IntSet, Model, Variable


def holds(constraint: Constraint, values: Sequence[int]) -> bool:
    """Whether the constraint is true, with `values` by `Variable.index` and Booleans as 0 or 1."""
    return bool(MEANINGS[constraint.name](*[_plain(argument, values) for argument in constraint.args]))


def first_violation(
    model: Model, values: Sequence[int], units: Mapping[int, tuple[int, int]] | None = None
) -> tuple[int, str] | None:
    """The line (0 for a domain) and description of something that the values break.

    A float variable's value is a number of its `units`.
    """
    fractions: list[int | Fraction] = list(values)
    for index, (numerator, denominator) in (units or {}).items():
        fractions[index] = Fraction(values[index] * numerator, denominator)
    for variable, value in zip(model.variables, values, strict=True):
        domain = IntSet([0, 1]) if variable.is_bool else variable.domain
        if domain is not None and value not in Members(domain.runs):
            return 0, f"{variable.name} = {value} lies outside its domain"
    for constraint in model.constraints:
        if not (float_holds(constraint, fractions) if "float" in constraint.name else holds(constraint, values)):
            return constraint.line, f"{constraint.name} is false"
    return None


def _plain(argument: object, values: Sequence[int]) -> object:
    if isinstance(argument, Variable):
        return values[argument.index]
    if isinstance(argument, list):
        return [_plain(element, values) for element in argument]
    return Members(argument.runs) if isinstance(argument, IntSet) else argument
