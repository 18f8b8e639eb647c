"""Checks a constraint's arguments against a signature, which has one letter for each."""

from typing import Final

from mypy_extensions import i64

from translator.errors import FlatZincError
from translator.model import Constraint, IntSet, Variable

DESCRIPTIONS: Final = {
    "i": "an integer or an integer variable",
    "b": "a Boolean or a Boolean variable",
    "c": "an integer constant",
    "k": "a Boolean constant",
    "s": "a constant set of integers",
    "I": "an array of integers or integer variables",
    "B": "an array of Booleans or Boolean variables",
    "C": "an array of integer constants",
    "K": "an array of Boolean constants",
    "S": "an array of constant sets of integers",
}
TO_LOWER_CASE: Final = 32


def check_arguments(constraint: Constraint, signature: str) -> None:
    for position in range(len(signature)):
        letter: i64 = ord(signature[position])
        argument = constraint.args[position]
        if letter >= ord("a"):
            fits = _fits(argument, letter)
        elif isinstance(argument, list):
            fits = all(_fits(entry, letter + TO_LOWER_CASE) for entry in argument)
        else:
            fits = False
        if not fits:
            wanted = DESCRIPTIONS[signature[position]]
            raise FlatZincError(constraint.line, f"argument {position + 1} of {constraint.name} must be {wanted}")


def _fits(value: object, letter: i64) -> bool:
    if isinstance(value, Variable):
        return letter == (ord("b") if value.is_bool else ord("i"))
    if isinstance(value, bool):
        return letter == ord("b") or letter == ord("k")
    if isinstance(value, int):
        return letter == ord("i") or letter == ord("c")
    return isinstance(value, IntSet) and letter == ord("s")
