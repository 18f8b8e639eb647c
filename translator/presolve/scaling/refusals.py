"""Why a model with floats cannot be solved, in the names that its author used."""

from typing import Final

from translator.errors import FlatZincError
from translator.model.floats import Unscalable
from translator.model.model import Model
from translator.model.variables import INTRODUCED_PREFIX, Variable

_RULE: Final = "Hallset takes floats only as weights on integer and Boolean decisions"
_MOST_NAMES: Final = 3


def free_floats(model: Model, free: list[Variable]) -> FlatZincError:
    """Blames one that is not marked as defined by others, and if possible one with a name."""
    names = _user_names(model)
    culprit = min(free, key=lambda variable: (variable.introduced, variable not in names))
    line = next((call.line for call in model.constraints if culprit in call.variables()), 0)
    return FlatZincError(line, f"{_described(model, culprit)} is a float decision: {_RULE}")


def unscalable(model: Model, call: Unscalable) -> FlatZincError:
    nearest = _nearest_names(model, call.variables())
    return FlatZincError(call.line, f"{call.name} cannot be applied{' to ' if nearest else ''}{nearest}: {_RULE}")


def too_fine(model: Model, variable: Variable, line: int) -> FlatZincError:
    cause = "has too many values for 64-bit integers: give its weights fewer digits, or bring their sizes closer"
    return FlatZincError(line, f"{_described(model, variable)} {cause}")


def _described(model: Model, variable: Variable) -> str:
    name = _user_names(model).get(variable)
    if name is not None:
        return name
    if variable is model.objective:
        return "the objective"
    nearest = _nearest_names(model, [variable])
    return f"a value in a constraint on {nearest}" if nearest else "an unnamed value"


def _user_names(model: Model) -> dict[Variable, str]:
    names: dict[Variable, str] = {}
    for name, elements in model.arrays.items():
        for element in elements:
            if isinstance(element, Variable):
                names.setdefault(element, f"an element of {name}")
    for variable in model.variables:
        if not variable.name.startswith(INTRODUCED_PREFIX):
            names[variable] = variable.name
    return names


def _nearest_names(model: Model, start: list[Variable]) -> str:
    """The named variables that the fewest constraints separate from these."""
    names = _user_names(model)
    scopes: dict[Variable, list[list[Variable]]] = {}
    for call in model.constraints:
        scope = call.variables()
        for variable in scope:
            scopes.setdefault(variable, []).append(scope)
    seen, layer = set(start), start
    while layer:
        found = list(dict.fromkeys([names[variable] for variable in layer if variable in names]))
        if found:
            return " and ".join(found[:_MOST_NAMES])
        reached: list[Variable] = []
        for variable in layer:
            for scope in scopes.get(variable, []):
                reached += [other for other in scope if other not in seen]
                seen.update(scope)
                scope.clear()  # each is walked once
        layer = reached
    return ""
