"""Rows for arithmetic and for element constraints."""

from typing import Final

from translator.lowering.context import entries
from translator.model import Variable
from translator.planning.relaxation.terms import Reader

MAX_CONDITIONAL: Final = 64  # entries of an array of variables that each get rows of their own
MAX_SECANTS: Final = 32


def relax_function(reader: Reader, name: str, args: list[object]) -> None:
    rows = reader.rows
    if name == "bool2int":
        rows.equal(reader.terms([1, -1], args), 0)
    elif name == "int_plus":
        rows.equal(reader.terms([1, 1, -1], args), 0)
    elif name == "int_abs":
        _relax_absolute(reader, args[0], args[1])
    elif name in ("int_max", "int_min"):
        _relax_extreme(reader, args[2], args[:2], 1 if name == "int_max" else -1)
    elif name in ("array_int_maximum", "array_int_minimum"):
        _relax_extreme(reader, args[0], entries(args[1]), 1 if name == "array_int_maximum" else -1)
    elif name == "int_times":
        _relax_product(reader, args)
        if args[0] is args[1]:
            _relax_square(reader, args[0], args[2])
    elif name == "int_div" and reader.low(args[0]) >= 0 and 0 < reader.low(args[1]) == reader.high(args[1]):
        divisor = reader.low(args[1])
        rows.at_most(reader.terms([-1, divisor], [args[0], args[2]]), 0)
        rows.at_most(reader.terms([1, -divisor], [args[0], args[2]]), divisor - 1)
    elif name.endswith("_element"):
        _relax_element(reader, args[0], entries(args[1]), args[2])


def _relax_absolute(reader: Reader, argument: object, result: object) -> None:
    for sign in (1, -1):
        reader.rows.at_most(reader.terms([sign, -1], [argument, result]), 0)
    low, high = reader.low(argument), reader.high(argument)
    slope = abs(high) - abs(low)  # of the chord, times the width
    reader.rows.at_most(reader.terms([high - low, -slope], [result, argument]), (high - low) * abs(low) - slope * low)


def _relax_extreme(reader: Reader, result: object, array: list[object], sign: int) -> None:
    for entry in array:
        reader.rows.at_most(reader.terms([sign, -sign], [entry, result]), 0)
    # The greatest passes the highest floor by no more than the entries together pass their own.
    floors = [reader.low(entry) if sign > 0 else -reader.high(entry) for entry in array]
    if floors:
        terms = [reader.term(sign, result), *reader.terms([-sign] * len(array), array)]
        reader.rows.at_most(terms, max(floors) - sum(floors))


def _relax_product(reader: Reader, args: list[object]) -> None:
    """McCormick's envelope: the distances of the two factors from their bounds have a product of known sign."""
    for first_sign, first in ((1, reader.low(args[0])), (-1, reader.high(args[0]))):
        for second_sign, second in ((1, reader.low(args[1])), (-1, reader.high(args[1]))):
            sign = first_sign * second_sign
            reader.rows.at_most(reader.terms([sign * second, sign * first, -sign], args), sign * first * second)


def _relax_square(reader: Reader, base: object, result: object) -> None:
    """It lies above the line through each two neighbouring squares."""
    low, high = reader.low(base), reader.high(base)
    for value in range(low, high, 1 + (high - low) // MAX_SECANTS):
        reader.rows.at_most(reader.terms([2 * value + 1, -1], [base, result]), value * (value + 1))


def _relax_element(reader: Reader, index: object, array: list[object], result: object) -> None:
    rows = reader.rows
    pairs = [(array[place - 1], item) for place, item in reader.choices(index).items() if 1 <= place <= len(array)]
    if not pairs:
        return
    lows = [(reader.low(entry), item) for entry, item in pairs]
    if all(reader.low(entry) == reader.high(entry) for entry, _ in pairs):
        reader.select(result, lows)
        return
    rows.at_most([*lows, reader.term(-1, result)], 0)
    rows.at_most([*[(-reader.high(entry), item) for entry, item in pairs], reader.term(1, result)], 0)
    for entry, item in pairs if len(pairs) <= MAX_CONDITIONAL else []:
        if isinstance(entry, Variable):
            rows.equal(reader.terms([1, -1], [entry, result]), 0, ~item)
