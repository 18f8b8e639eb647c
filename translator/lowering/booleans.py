"""Boolean constraints, as clauses. All are domain consistent on distinct variables."""

from typing import cast

from mypy_extensions import i64

from propagator.literals import ALWAYS, NEVER
from translator.lowering.builder import Builder, entries
from translator.model import Variable


def _any_of(builder: Builder, literals: list[int], when: i64, unless: i64) -> None:
    if when != NEVER:
        builder.clause([when ^ 1, *literals])
    if unless != NEVER:
        for literal in literals:
            builder.imply(unless, literal ^ 1)


def _negated(literals: list[int]) -> list[int]:
    return [literal ^ 1 for literal in literals]


def _same(builder: Builder, left: i64, right: i64, when: i64, unless: i64) -> None:
    for condition, other in ((when, right), (unless, right ^ 1)):
        builder.clause([condition ^ 1, left ^ 1, other])
        builder.clause([condition ^ 1, left, other ^ 1])


def clause(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    _any_of(builder, builder.literals(args[0]) + _negated(builder.literals(args[1])), when, unless)


def array_or(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    _any_of(builder, builder.literals(args[0]), when, unless)


def array_and(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    _any_of(builder, _negated(builder.literals(args[0])), unless, when)


def bool_or(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    array_or(builder, [args[:2]], when, unless)


def bool_and(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    array_and(builder, [args[:2]], when, unless)


def bool_le(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    _any_of(builder, [builder.literal(args[0]) ^ 1, builder.literal(args[1])], when, unless)


def bool_lt(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    bool_le(builder, [args[1], args[0]], unless, when)


def bool_eq(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    if when == ALWAYS and unless == NEVER:
        _tie(builder, args[0], args[1], 0)
    else:
        _same(builder, builder.literal(args[0]), builder.literal(args[1]), when, unless)


def bool_xor(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    if when == ALWAYS and unless == NEVER:
        _tie(builder, args[0], args[1], 1)
    else:
        _same(builder, builder.literal(args[0]), builder.literal(args[1]), unless, when)


def _tie(builder: Builder, left: object, right: object, flip: i64) -> None:
    if builder.is_unset(left):
        left, right = right, left
    builder.bind(right, builder.literal(left) ^ flip)


def array_xor(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    parity: i64 = NEVER
    for entry in entries(args[0]):
        literal = builder.literal(entry)
        if parity == NEVER:
            parity = literal
        else:
            following = builder.new_literal()
            _same(builder, parity, literal, following ^ 1, following)
            parity = following
    builder.imply(when, parity)
    builder.imply(unless, parity ^ 1)


def bool2int(builder: Builder, args: list[object]) -> None:
    number = args[1]
    if builder.is_unset(number) or (isinstance(number, Variable) and builder.item(number) < 0):
        builder.bind(cast(Variable, number), builder.literal(args[0]))
        return
    view = builder.view(number)
    builder.restrict(view, [0, 1])
    builder.bind(args[0], builder.at_least(view, 1))
