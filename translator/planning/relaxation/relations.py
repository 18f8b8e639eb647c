"""Rows for comparisons, sums and Boolean connectives, reified or not."""

from typing import Final, cast

from mypy_extensions import i64

from propagator.literals import ALWAYS, NEVER
from propagator.search.bounds.rows import ONE, Terms, negated
from translator import intsets
from translator.lowering.constraints.linear import comparison_literal
from translator.lowering.context import entries, integers
from translator.lowering.registry import PLAIN, REIFIED, Rule
from translator.model import Constraint, IntSet, Variable
from translator.planning.relaxation.terms import Reader

DIFFERING: Final = ("bool_not", "bool_xor")


def relax_relation(reader: Reader, constraint: Constraint, rule: Rule) -> None:
    args, rows = constraint.args, reader.rows
    name = constraint.name.removesuffix("_reif").removesuffix("_imp")
    when = i64(ALWAYS) if rule.control == PLAIN else reader.context.literal(args[-1])
    unless = when ^ 1 if rule.control == REIFIED else i64(NEVER)
    kind, _, relation = name.rpartition("_")
    if rule.comparison and isinstance(args[0], Variable) != isinstance(args[1], Variable):
        rows.equal([(1, ~when), (-1, ~comparison_literal(reader.context, rule.comparison, args[0], args[1]))], 0)
    elif name in DIFFERING or name == "bool_eq":
        same, different = (unless, when) if name in DIFFERING else (when, unless)
        rows.equal(reader.terms([1, -1], args[:2]), 0, same)
        rows.equal(reader.terms([1, 1], args[:2]), 1, different)
    elif kind in ("int_lin", "bool_lin"):
        terms = [*reader.terms(integers(args[0]), entries(args[1])), reader.term(-1, args[2])]
        _compare(reader, terms, relation, when, unless)
    elif relation in ("eq", "ne", "le", "lt"):
        _compare(reader, [*reader.terms([1, -1], args[:2]), (int(relation == "lt"), ONE)], relation, when, unless)
    elif name == "set_in":
        _relax_membership(reader, args[0], cast(IntSet, args[1]).runs, when, unless)
    elif relation != "xor":
        literals = reader.context.literals(args[:2] if kind == "bool" and relation != "clause" else args[0])
        if relation == "clause":
            literals += [literal ^ 1 for literal in reader.context.literals(args[1])]
        if relation == "and":
            _any_of(reader, [literal ^ 1 for literal in literals], unless, when)
        else:
            _any_of(reader, literals, when, unless)


def _compare(reader: Reader, terms: Terms, relation: str, when: i64, unless: i64) -> None:
    if relation == "eq" or relation == "ne":
        reader.rows.equal(terms, 0, when if relation == "eq" else unless)
    else:
        reader.rows.at_most(terms, 0, when)
        reader.rows.at_most(negated(terms), -1, unless)


def _any_of(reader: Reader, literals: list[int], when: i64, unless: i64) -> None:
    reader.rows.at_most([(-1, ~literal) for literal in literals], -1, when)
    for literal in literals if unless != NEVER else []:
        reader.rows.at_most([(1, ~literal)], 0, unless)


def _relax_membership(reader: Reader, argument: object, runs: list[int], when: i64, unless: i64) -> None:
    choices = reader.choices(argument) if when != ALWAYS else {}
    if choices:
        inside = [(1, item) for value, item in choices.items() if intsets.contains(runs, value)]
        reader.rows.at_most(negated(inside), -1, when)
        reader.rows.at_most(inside, 0, unless)
