"""Rows for arithmetic and for element constraints."""

from typing import Final

from translator.model.records import ABSOLUTE, QUOTIENT, TIMES, Arithmetic, Element, Extremum, Record
from translator.model.variables import Term, Variable
from translator.searches.lp.terms import Reader

MAX_CONDITIONAL: Final = 64  # entries of an array of variables that each get rows of their own
MAX_SECANTS: Final = 32


def relax_function(reader: Reader, record: Record) -> None:
    if isinstance(record, Extremum):
        _relax_extreme(reader, record.result, record.terms, record.sign)
    elif isinstance(record, Element):
        _relax_element(reader, record.index, record.array, record.result)
    elif isinstance(record, Arithmetic):
        left, right, result = record.left, record.right, record.result
        if record.operator == ABSOLUTE:
            _relax_absolute(reader, left, result)
        elif record.operator == TIMES:
            _relax_product(reader, [left, right, result])
            if left is right:
                _relax_square(reader, left, result)
        elif record.operator == QUOTIENT and reader.low(left) >= 0 and 0 < reader.low(right) == reader.high(right):
            divisor = reader.low(right)
            reader.rows.at_most(reader.terms([-1, divisor], [left, result]), 0)
            reader.rows.at_most(reader.terms([1, -divisor], [left, result]), divisor - 1)


def _relax_absolute(reader: Reader, argument: Term, result: Term) -> None:
    for sign in (1, -1):
        reader.rows.at_most(reader.terms([sign, -1], [argument, result]), 0)
    low, high = reader.low(argument), reader.high(argument)
    slope = abs(high) - abs(low)  # of the chord, times the width
    reader.rows.at_most(reader.terms([high - low, -slope], [result, argument]), (high - low) * abs(low) - slope * low)


def _relax_extreme(reader: Reader, result: Term, array: list[Term], sign: int) -> None:
    for entry in array:
        reader.rows.at_most(reader.terms([sign, -sign], [entry, result]), 0)
    # The greatest passes the highest floor by no more than the entries together pass their own.
    floors = [reader.low(entry) if sign > 0 else -reader.high(entry) for entry in array]
    if floors:
        terms = [reader.term(sign, result), *reader.terms([-sign] * len(array), array)]
        reader.rows.at_most(terms, max(floors) - sum(floors))


def _relax_product(reader: Reader, args: list[Term]) -> None:
    """McCormick's envelope: the distances of the two factors from their bounds have a product of known sign."""
    for first_sign, first in ((1, reader.low(args[0])), (-1, reader.high(args[0]))):
        for second_sign, second in ((1, reader.low(args[1])), (-1, reader.high(args[1]))):
            sign = first_sign * second_sign
            reader.rows.at_most(reader.terms([sign * second, sign * first, -sign], args), sign * first * second)


def _relax_square(reader: Reader, base: Term, result: Term) -> None:
    """It lies above the line through each two neighbouring squares."""
    low, high = reader.low(base), reader.high(base)
    for value in range(low, high, 1 + (high - low) // MAX_SECANTS):
        reader.rows.at_most(reader.terms([2 * value + 1, -1], [base, result]), value * (value + 1))


def _relax_element(reader: Reader, index: Term, array: list[Term], result: Term) -> None:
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
