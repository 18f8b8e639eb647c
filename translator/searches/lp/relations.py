"""Rows for comparisons, sums and Boolean connectives, reified or not."""

from mypy_extensions import i64

from propagator.literals import ALWAYS, NEVER
from propagator.search.bounds.rows import negated
from translator import intsets
from translator.lowering.constraints.booleans import clause_literals
from translator.lowering.constraints.linear import comparison_literal, is_comparison
from translator.model.records import AT_MOST, EQUAL, Clause, Linear, Membership, Parity, Record
from translator.model.variables import Term
from translator.searches.lp.terms import Reader


def relax_relation(reader: Reader, record: Record) -> None:
    context, rows = reader.context, reader.rows
    when, unless = context.enforcers(record)
    if isinstance(record, Linear) and is_comparison(record):
        rows.equal([(1, ~when), (-1, ~comparison_literal(context, record))], 0)
    elif isinstance(record, Linear):
        terms = reader.terms(record.weights, record.terms)
        if record.relation == AT_MOST:
            rows.at_most(terms, record.limit, when)
            rows.at_most(negated(terms), -record.limit - 1, unless)
        else:
            rows.equal(terms, record.limit, when if record.relation == EQUAL else unless)
    elif isinstance(record, Parity) and len(record.terms) == 2:
        rows.equal(reader.terms([1, -1], record.terms), 0, unless if record.is_odd else when)
        rows.equal(reader.terms([1, 1], record.terms), 1, when if record.is_odd else unless)
    elif isinstance(record, Membership):
        _relax_membership(reader, record.term, record.values.runs, when, unless)
    elif isinstance(record, Clause):
        some, none = (unless, when) if record.is_negated else (when, unless)
        _any_of(reader, clause_literals(context, record), some, none)


def _any_of(reader: Reader, literals: list[int], when: i64, unless: i64) -> None:
    reader.rows.at_most([(-1, ~literal) for literal in literals], -1, when)
    for literal in literals if unless != NEVER else []:
        reader.rows.at_most([(1, ~literal)], 0, unless)


def _relax_membership(reader: Reader, argument: Term, runs: list[int], when: i64, unless: i64) -> None:
    choices = reader.choices(argument) if when != ALWAYS else {}
    if choices:
        inside = [(1, item) for value, item in choices.items() if intsets.contains(runs, value)]
        reader.rows.at_most(negated(inside), -1, when)
        reader.rows.at_most(inside, 0, unless)
