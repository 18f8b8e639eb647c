"""CPMpy's global functions that the engine has records for, by their names."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol

from hallset.cpmpy.draft import Draft, Literal
from translator.model.records import ABSOLUTE, POWER, QUOTIENT, REMAINDER, TIMES, Arithmetic, Element, Extremum, operate
from translator.model.sums import Sum
from translator.model.variables import Term, Variable


class Arguments(Protocol):
    """What reads the arguments of one constraint."""

    draft: Draft

    def term(self, expression: Any) -> Term: ...
    def terms(self, expressions: Any) -> list[Term]: ...
    def literal(self, expression: Any) -> Literal: ...
    def constant(self, number: Any) -> int: ...
    def confined(self, term: Term, runs: list[int]) -> Term: ...


def arithmetic(draft: Draft, operator: int, left: Term, right: Term, known: Variable | None = None) -> Term:
    """A divisor must not be 0."""
    if operator == TIMES and not isinstance(left, Variable):
        return draft.term(Sum().add(left, right))
    if operator == TIMES and not isinstance(right, Variable):
        return draft.term(Sum().add(right, left))
    low, high = _range(operator, draft.span(left), draft.span(right))
    if low == high:
        return low
    key = ("arithmetic", operator, left, right)
    return draft.define(key, [low, high], lambda result: Arithmetic(operator, left, right, result), known)


def _range(operator: int, left: tuple[int, int], right: tuple[int, int]) -> tuple[int, int]:
    if operator == REMAINDER:
        most = max(-right[0], right[1]) - 1
        return max(min(left[0], 0), -most), min(max(left[1], 0), most)
    lefts = [*left, *(value for value in (-1, 0) if left[0] < value < left[1])]
    rights = [*right, *(value for value in (-1, 1) if right[0] < value < right[1])]
    results = [result for a in lefts for b in rights if (result := operate(operator, a, b)) is not None]
    return min(results), max(results)


def extremum(draft: Draft, terms: list[Term], sign: int, known: Variable | None = None) -> Term:
    best = max if sign > 0 else min
    runs = [best(ends) for ends in zip(*map(draft.span, terms), strict=True)]
    return draft.define(("extremum", sign, *terms), runs, lambda result: Extremum(result, terms, sign), known)


def _division(operator: int, reader: Arguments, arguments: Sequence[Any], known: Variable | None) -> Term:
    dividend, divisor = reader.terms(arguments)
    low, high = reader.draft.span(divisor)
    nonzero = [min(low, -1), -1, 1, max(high, 1)]
    return arithmetic(reader.draft, operator, dividend, reader.confined(divisor, nonzero), known)


def _element(reader: Arguments, array: Any, shape: Sequence[int], indices: Any, known: Variable | None) -> Term:
    draft, entries = reader.draft, reader.terms(array)
    place, stride = Sum(constant=1), len(entries)
    for index, length in zip(reader.terms(indices), shape, strict=True):
        stride //= length
        place.add(stride, reader.confined(index, [0, length - 1]))
    index = draft.term(place, "domain" if len(shape) > 1 else "")
    if not isinstance(index, Variable):
        return entries[index - 1]
    lows, highs = zip(*map(draft.span, entries), strict=True)
    is_constant = not any(isinstance(entry, Variable) for entry in entries)
    return draft.define(
        ("element", index, *entries),
        [min(lows), max(highs)],
        lambda result: Element(index, entries, result, False, is_constant),
        known,
    )


# Each takes the function's arguments, and perhaps a variable that is required to equal its result.
FUNCTIONS: dict[str, Callable[[Arguments, Sequence[Any], Variable | None], Term]] = {
    "min": lambda reader, a, known: extremum(reader.draft, reader.terms(a), -1, known),
    "max": lambda reader, a, known: extremum(reader.draft, reader.terms(a), 1, known),
    "abs": lambda reader, a, known: arithmetic(reader.draft, ABSOLUTE, reader.term(a[0]), 0, known),
    "mul": lambda reader, a, known: arithmetic(reader.draft, TIMES, reader.term(a[0]), reader.term(a[1]), known),
    "pow": lambda reader, a, known: arithmetic(reader.draft, POWER, reader.term(a[0]), reader.constant(a[1]), known),
    "div": lambda reader, a, known: _division(QUOTIENT, reader, a, known),
    "mod": lambda reader, a, known: _division(REMAINDER, reader, a, known),
    "element": lambda reader, a, known: _element(reader, a[0], [len(a[0])], a[1:], known),
    "nd_element": lambda reader, a, known: _element(reader, a[0], a[0].shape, a[1:], known),
}
