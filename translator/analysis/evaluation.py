"""The value that a relation or a plain function gives its result, over many cases at once."""

from typing import cast

from translator import intsets
from translator.model.global_records import Global
from translator.model.records import (
    AT_MOST,
    EQUAL,
    POWER,
    Arithmetic,
    Clause,
    Element,
    Extremum,
    Linear,
    Membership,
    Parity,
    Record,
    operate,
)
from translator.model.sums import excess
from translator.model.variables import Term, Variable

Known = dict[Variable, list[int]]  # each variable's value in each case


def can_evaluate(record: Record) -> bool:
    """Powers are left out, as they may not be exact."""
    is_power = isinstance(record, Arithmetic) and record.operator == POWER
    return not isinstance(record, Global) and not is_power


def evaluate(record: Record, result: Term, known: Known, count: int) -> list[int | None]:
    """None in a case where no value would do. The result of a reified record is its condition."""
    if isinstance(record, Linear):
        return _linear(record, result, known, count)
    if isinstance(record, Membership):
        return [int(intsets.contains(record.values.runs, value)) for value in _column(record.term, known, count)]
    if isinstance(record, Arithmetic):
        pairs = zip(_column(record.left, known, count), _column(record.right, known, count), strict=True)
        return [operate(record.operator, left, right) for left, right in pairs]
    if isinstance(record, Element):
        array, indices = record.array, _column(record.index, known, count)
        return [_at(array[at - 1], known, case) if 1 <= at <= len(array) else None for case, at in enumerate(indices)]
    return [_in_case(record, known, case) for case in range(count)]


def _column(term: Term, known: Known, count: int) -> list[int]:
    return known[term] if isinstance(term, Variable) else [term + 0] * count


def _at(term: Term, known: Known, case: int) -> int:
    return known[term][case] if isinstance(term, Variable) else term + 0


def _linear(record: Linear, result: Term, known: Known, count: int) -> list[int | None]:
    total = excess(record)
    own = total.weights.pop(result) if isinstance(result, Variable) and not record.is_reified else 0
    sums = [total.constant] * count
    for variable, weight in total.weights.items():
        sums = [rest + weight * value for rest, value in zip(sums, known[variable], strict=True)]
    if own:
        return [None if rest % own else -rest // own for rest in sums]
    if record.relation == AT_MOST:
        return [int(rest <= 0) for rest in sums]
    return [int((rest == 0) == (record.relation == EQUAL)) for rest in sums]


def _in_case(record: Record, known: Known, case: int) -> int | None:
    if isinstance(record, Extremum):
        signed = [record.sign * _at(term, known, case) for term in record.terms]
        return record.sign * max(signed) if signed else None
    if isinstance(record, Clause):
        is_met = any(_at(term, known, case) for term in record.positive)
        return int((is_met or not all(_at(term, known, case) for term in record.negative)) != record.is_negated)
    parity = cast(Parity, record)
    if parity.is_reified:
        return int(sum([_at(term, known, case) for term in parity.terms]) % 2 == int(parity.is_odd))
    return _at(parity.terms[0], known, case) ^ int(parity.is_odd)
