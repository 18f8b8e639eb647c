"""`--check`: a solution is held against the model as it was read, by code that shares nothing with the engine."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from translator.checking.floats import float_holds
from translator.checking.meanings import DIRECTIVES, MEANINGS, Members
from translator.model.flatzinc import Call, FlatZinc
from translator.model.variables import IntSet, Variable


def holds(constraint: Call, values: Sequence[int]) -> bool:
    """Whether the constraint is true, with `values` by `Variable.index` and Booleans as 0 or 1."""
    meaning = MEANINGS.get(constraint.name) or DIRECTIVES[constraint.name]
    return bool(meaning(*[_plain(argument, values) for argument in constraint.args]))


def first_violation(
    model: FlatZinc, values: Sequence[int], units: Mapping[int, tuple[int, int]] | None = None
) -> tuple[int, str] | None:
    return Checker(model, units or {}).first_violation(values)


class Checker:
    """For one solution after another. A constraint is judged again only if one of its variables has changed.

    A float variable's value is a number of its `units`.
    """

    def __init__(self, model: FlatZinc, units: Mapping[int, tuple[int, int]]) -> None:
        self.model = model
        self.units = units
        self.passed: list[int] | None = None  # the last values that broke nothing
        self.constraints_on: list[list[int]] = []

    def first_violation(self, values: Sequence[int]) -> tuple[int, str] | None:
        """The line (0 for a domain) and description of something that the values break."""
        model, passed = self.model, self.passed
        fractions: list[int | Fraction] = list(values)
        for index, (numerator, denominator) in self.units.items():
            fractions[index] = Fraction(values[index] * numerator, denominator)
        pairs = zip(model.variables, values, strict=True)
        changed = [variable for variable, value in pairs if passed is None or value != passed[variable.index]]
        for variable in changed:
            domain = IntSet([0, 1]) if variable.is_bool else variable.domain
            if domain is not None and values[variable.index] not in Members(domain.runs):
                return 0, f"{variable.name} = {values[variable.index]} lies outside its domain"
        for constraint in model.constraints if passed is None else self._constraints_with(changed):
            if not (float_holds(constraint, fractions) if "float" in constraint.name else holds(constraint, values)):
                return constraint.line, f"{constraint.name} is false"
        self.passed = list(values)
        return None

    def _constraints_with(self, variables: list[Variable]) -> list[Call]:
        if not self.constraints_on:
            self.constraints_on = [[] for _ in self.model.variables]
            for number, constraint in enumerate(self.model.constraints):
                for variable in constraint.variables():
                    self.constraints_on[variable.index].append(number)
        numbers = {number for variable in variables for number in self.constraints_on[variable.index]}
        return [self.model.constraints[number] for number in sorted(numbers)]


def _plain(argument: object, values: Sequence[int]) -> object:
    if isinstance(argument, Variable):
        return values[argument.index]
    if isinstance(argument, list):
        is_numbers = len(argument) > 16 and set(map(type, argument)) == {int}  # a long table is not worth copying
        return argument if is_numbers else [_plain(element, values) for element in argument]
    return Members(argument.runs) if isinstance(argument, IntSet) else argument
