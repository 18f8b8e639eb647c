"""Clauses and parities. Both are domain consistent on distinct variables."""

from mypy_extensions import i64

from propagator.literals import ALWAYS, NEVER
from translator.lowering.context import Context
from translator.model.records import Clause, Parity


def clause_literals(context: Context, record: Clause) -> list[int]:
    literals = context.literals(record.positive)
    for term in record.negative:
        literals.append(context.literal(term) ^ 1)
    return literals


def clause(context: Context, record: Clause, when: i64, unless: i64) -> None:
    literals = clause_literals(context, record)
    if record.is_negated:
        when, unless = unless, when
    if when != NEVER:
        context.clause([when ^ 1, *literals])
    if unless != NEVER:
        for literal in literals:
            context.imply(unless, literal ^ 1)


def _same(context: Context, left: i64, right: i64, when: i64, unless: i64) -> None:
    for condition, other in ((when, right), (unless, right ^ 1)):
        context.clause([condition ^ 1, left ^ 1, other])
        context.clause([condition ^ 1, left, other ^ 1])


def parity(context: Context, record: Parity, when: i64, unless: i64) -> None:
    terms = record.terms
    if len(terms) == 2 and when == ALWAYS and unless == NEVER:
        source = int(context.is_unset(terms[0]))
        context.bind(terms[1 - source], context.literal(terms[source]) ^ i64(record.is_odd))
        return
    odd, even = (when, unless) if record.is_odd else (unless, when)
    literals = context.literals(terms)
    while len(literals) > 2:
        differ = context.new_literal()
        _same(context, literals.pop(), literals.pop(), differ ^ 1, differ)
        literals.append(differ)
    literals += [NEVER, NEVER]
    _same(context, literals[0], literals[1], even, odd)
