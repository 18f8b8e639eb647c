"""The float constraints that can be scaled, brought into two forms: weighted sums and functions."""

import math
from typing import Final, cast, final

from translator.errors import FlatZincError
from translator.lowering.signatures import check_arguments
from translator.model import Constraint, Variable

_RELATIONS: Final = ("eq", "ne", "le", "lt")
# As in lowering, with f for a float or a float variable, and r for a float constant.
_SIGNATURES: Final = {
    **{f"float_{relation}": "ff" for relation in _RELATIONS},
    **{f"float_lin_{relation}": "RFr" for relation in _RELATIONS},
    **{f"float_{relation}_{control}": "ffb" for relation in _RELATIONS for control in ("reif", "imp")},
    **{f"float_lin_{relation}_{control}": "RFrb" for relation in _RELATIONS for control in ("reif", "imp")},
    "float_plus": "fff",
    "int2float": "if",
    "float_dom": "fR",
    "float_abs": "ff",
    "float_min": "fff",
    "float_max": "fff",
    "float_times": "fff",
    "float_div": "fff",
    "float_pow": "fff",
    "array_float_minimum": "fF",
    "array_float_maximum": "fF",
    "array_float_element": "iRf",
    "array_var_float_element": "iFf",
}
_FLOAT_ARGUMENTS: Final = {
    "f": "a float or a float variable",
    "r": "a float constant",
    "F": "an array of floats or float variables",
    "R": "an array of float constants",
}


@final
class Sum:
    """The weighted terms stand in `relation` to `limit`. `control` is empty, or the Boolean of a _reif or _imp."""

    def __init__(
        self, call: Constraint, relation: str, weights: list[float], terms: list[object], limit: float
    ) -> None:
        self.call = call
        self.relation = relation
        self.weights = weights
        self.terms = terms
        self.limit = limit
        self.suffix = "_reif" if call.name.endswith("_reif") else "_imp" if call.name.endswith("_imp") else ""
        self.control = call.args[-1:] if self.suffix else []
        if self.control and self.control[0] is True:
            self.suffix = ""
            self.control = []


@final
class Function:
    """`result` is a function of the operands, which `name` computes on integers once they share a unit."""

    def __init__(self, call: Constraint, name: str, operands: list[object], result: object) -> None:
        self.call = call
        self.name = name
        self.operands = operands
        self.result = result


def is_float(value: object) -> bool:
    return isinstance(value, Variable) and value.is_float


def is_on_floats(call: Constraint) -> bool:
    """Raises FlatZincError for one of the known calls with the wrong arguments."""
    signature = _SIGNATURES.get(call.name)
    if signature is None:
        return any(variable.is_float for variable in call.variables())
    if len(signature) != len(call.args):
        raise FlatZincError(call.line, f"{call.name} takes {len(signature)} arguments, not {len(call.args)}")
    others = list(call.args)
    for position, letter in enumerate(signature):
        if letter in _FLOAT_ARGUMENTS:
            others[position] = 0
            if not _fits(call.args[position], letter, call.name == "float_dom"):
                wanted = _FLOAT_ARGUMENTS[letter]
                raise FlatZincError(call.line, f"argument {position + 1} of {call.name} must be {wanted}")
        elif is_float(call.args[position]):
            others[position] = 0.0
    plain = "".join("c" if letter in _FLOAT_ARGUMENTS else letter for letter in signature)
    check_arguments(Constraint(call.name, others, "", call.line), plain)
    return True


def _fits(value: object, letter: str, may_be_infinite: bool) -> bool:
    if letter.isupper():
        return isinstance(value, list) and all(_fits(entry, letter.lower(), may_be_infinite) for entry in value)
    if isinstance(value, Variable):
        return letter == "f" and value.is_float
    if isinstance(value, float):
        return math.isfinite(value) or (may_be_infinite and letter == "r" and not math.isnan(value))
    return isinstance(value, int) and not isinstance(value, bool)


def number(value: object) -> float:
    return value if isinstance(value, float) else float(cast(int, value))


def numbers(values: object) -> list[float]:
    return [number(value) for value in cast(list[object], values)]


def form_of(call: Constraint) -> Sum | Function | None:
    """None for a constraint whose values are no multiples of a fixed fraction."""
    name, args = call.name, call.args
    if name not in _SIGNATURES:
        return None
    words = name.split("_")
    if name == "int2float":
        return _sum(call, "eq", [1.0, -1.0], args)
    if name == "float_plus":
        return _sum(call, "eq", [1.0, 1.0, -1.0], args)
    if words[1] in _RELATIONS:
        return _sum(call, words[1], [1.0, -1.0], args[:2])
    if words[1] == "lin":
        weights, terms = numbers(args[0]), cast(list[object], args[1])
        if len(weights) != len(terms):
            raise FlatZincError(call.line, f"{len(weights)} weights are given for {len(terms)} variables")
        return Sum(call, words[2], weights, terms, number(args[2]))
    if words[-1] == "element":
        return Function(call, name.replace("float", "int"), cast(list[object], args[1]), args[2])
    if words[0] == "array":
        return Function(call, name.replace("float", "int"), cast(list[object], args[1]), args[0])
    if name == "float_div":
        is_linear = not isinstance(args[1], Variable) and args[1] != 0
        return Sum(call, "eq", [1.0, -number(args[1])], [args[0], args[2]], 0.0) if is_linear else None
    if name == "float_pow":
        is_whole = not isinstance(args[1], Variable) and args[1] in range(64)
        return Function(call, "int_pow_fixed", args[:1], args[2]) if is_whole else None
    return Function(call, name.replace("float", "int"), args[:-1], args[-1])


def _sum(call: Constraint, relation: str, signs: list[float], terms: list[object]) -> Sum:
    """One constant becomes the limit, which is read more kindly than a weight."""
    for position, term in enumerate(terms):
        if not isinstance(term, Variable):
            after = position + 1
            limit = -signs[position] * number(term)
            return Sum(call, relation, signs[:position] + signs[after:], terms[:position] + terms[after:], limit)
    return Sum(call, relation, signs, terms, 0.0)
