"""Boolean constraints, as clauses. All are domain consistent on distinct variables."""

from typing import cast

from mypy_extensions import i64

from propagator.literals import ALWAYS, NEVER
from translator.lowering.context import Context, entries
from translator.model import Variable


def _any_of(context: Context, literals: list[int], when: i64, unless: i64) -> None:
    if when != NEVER:
        context.clause([when ^ 1, *literals])
    if unless != NEVER:
        for literal in literals:
            context.imply(unless, literal ^ 1)


def _negated(literals: list[int]) -> list[int]:
    return [literal ^ 1 for literal in literals]


def _same(context: Context, left: i64, right: i64, when: i64, unless: i64) -> None:
    for condition, other in ((when, right), (unless, right ^ 1)):
        context.clause([condition ^ 1, left ^ 1, other])
        context.clause([condition ^ 1, left, other ^ 1])


def clause(context: Context, args: list[object], when: i64, unless: i64) -> None:
    _any_of(context, context.literals(args[0]) + _negated(context.literals(args[1])), when, unless)


def array_or(context: Context, args: list[object], when: i64, unless: i64) -> None:
    _any_of(context, context.literals(args[0]), when, unless)


def array_and(context: Context, args: list[object], when: i64, unless: i64) -> None:
    _any_of(context, _negated(context.literals(args[0])), unless, when)


def bool_or(context: Context, args: list[object], when: i64, unless: i64) -> None:
    array_or(context, [args[:2]], when, unless)


def bool_and(context: Context, args: list[object], when: i64, unless: i64) -> None:
    array_and(context, [args[:2]], when, unless)


def bool_le(context: Context, args: list[object], when: i64, unless: i64) -> None:
    _any_of(context, [context.literal(args[0]) ^ 1, context.literal(args[1])], when, unless)


def bool_lt(context: Context, args: list[object], when: i64, unless: i64) -> None:
    bool_le(context, [args[1], args[0]], unless, when)


def bool_eq(context: Context, args: list[object], when: i64, unless: i64) -> None:
    if when == ALWAYS and unless == NEVER:
        _tie(context, args[0], args[1], 0)
    else:
        _same(context, context.literal(args[0]), context.literal(args[1]), when, unless)


def bool_xor(context: Context, args: list[object], when: i64, unless: i64) -> None:
    if when == ALWAYS and unless == NEVER:
        _tie(context, args[0], args[1], 1)
    else:
        _same(context, context.literal(args[0]), context.literal(args[1]), unless, when)


def _tie(context: Context, left: object, right: object, flip: i64) -> None:
    if context.is_unset(left):
        left, right = right, left
    context.bind(right, context.literal(left) ^ flip)


def array_xor(context: Context, args: list[object], when: i64, unless: i64) -> None:
    parity: i64 = NEVER
    for entry in entries(args[0]):
        literal = context.literal(entry)
        if parity == NEVER:
            parity = literal
        else:
            following = context.new_literal()
            _same(context, parity, literal, following ^ 1, following)
            parity = following
    context.imply(when, parity)
    context.imply(unless, parity ^ 1)


def bool2int(context: Context, args: list[object]) -> None:
    number = args[1]
    if context.is_unset(number) or (isinstance(number, Variable) and context.item(number) < 0):
        context.bind(cast(Variable, number), context.literal(args[0]))
        return
    view = context.view(number)
    context.restrict(view, [0, 1])
    context.bind(args[0], context.at_least(view, 1))
