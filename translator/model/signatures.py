"""Checks a call's arguments against a signature, which has one letter for each."""

import math
from typing import Final

from mypy_extensions import i64

from translator.errors import FlatZincError
from translator.model.flatzinc import Call
from translator.model.variables import IntSet, Variable

DESCRIPTIONS: Final = {
    "i": "an integer or an integer variable",
    "b": "a Boolean or a Boolean variable",
    "f": "a float or a float variable",
    "c": "an integer constant",
    "k": "a Boolean constant",
    "r": "a float constant",
    "s": "a constant set of integers",
    "I": "an array of integers or integer variables",
    "B": "an array of Booleans or Boolean variables",
    "F": "an array of floats or float variables",
    "C": "an array of integer constants",
    "K": "an array of Boolean constants",
    "R": "an array of float constants",
    "E": "an array of float constants",  # ends of ranges, which may be infinite
    "S": "an array of constant sets of integers",
}
TO_LOWER_CASE: Final = 32


def check_arguments(call: Call, signature: str) -> None:
    for position in range(len(signature)):
        letter: i64 = ord(signature[position])
        argument = call.args[position]
        if letter >= ord("a"):
            fits = _fits(argument, letter)
        elif isinstance(argument, list):
            fits = all(_fits(entry, letter + TO_LOWER_CASE) for entry in argument)
        else:
            fits = False
        if not fits:
            wanted = DESCRIPTIONS[signature[position]]
            raise FlatZincError(call.line, f"argument {position + 1} of {call.name} must be {wanted}")


def _fits(value: object, letter: i64) -> bool:
    if isinstance(value, Variable):
        return letter == (ord("b") if value.is_bool else ord("f") if value.is_float else ord("i"))
    if isinstance(value, bool):
        return letter == ord("b") or letter == ord("k")
    if isinstance(value, int) and (letter == ord("i") or letter == ord("c")):
        return True
    if isinstance(value, float) and not math.isfinite(value):
        return letter == ord("e") and not math.isnan(value)
    if isinstance(value, (int, float)):
        return letter == ord("f") or letter == ord("r") or letter == ord("e")
    return isinstance(value, IntSet) and letter == ord("s")
