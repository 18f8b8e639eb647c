"""Comparisons and linear constraints.

Inequalities are bounds consistent, and so are equations with unit weights. A disequality acts once all but one
of its variables are fixed. Comparison with a constant, and a short equation marked `domain`, are domain consistent.
"""

from typing import Final, cast

from mypy_extensions import i64

from propagator.literals import ALWAYS, NEVER
from translator.errors import FlatZincError
from translator.lowering.builder import Builder, entries, integers
from translator.lowering.extension import post_rows
from translator.lowering.sums import Sum, post_at_most, post_zero
from translator.model import Variable

MAX_TABULATED: Final = 20000


def _difference(builder: Builder, args: list[object]) -> Sum:
    return Sum(builder, 0).add(1, args[0]).add(-1, args[1])


def _weighted(builder: Builder, args: list[object]) -> Sum:
    weights, terms = integers(args[0]), entries(args[1])
    if len(weights) != len(terms):
        raise FlatZincError(builder.line, f"{len(weights)} weights are given for {len(terms)} variables")
    total = Sum(builder, 0).add(-1, args[2])
    for index in range(len(terms)):
        total.add(weights[index], terms[index])
    return total


def _at_most(total: Sum, limit: int, when: i64, unless: i64) -> None:
    post_at_most(total, 1, limit, when)
    post_at_most(total, -1, -limit - 1, unless)


def int_eq(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    post_zero(_difference(builder, args), when, unless)


def int_ne(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    post_zero(_difference(builder, args), unless, when)


def int_le(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    _at_most(_difference(builder, args), 0, when, unless)


def int_lt(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    _at_most(_difference(builder, args), -1, when, unless)


def lin_le(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    _at_most(_weighted(builder, args), 0, when, unless)


def lin_ne(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    post_zero(_weighted(builder, args), unless, when)


def lin_eq(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    total = _weighted(builder, args)
    if not (builder.strength == "domain" and when == ALWAYS and unless == NEVER and _tabulate(total)):
        post_zero(total, when, unless)


def int_plus(builder: Builder, args: list[object]) -> None:
    post_zero(Sum(builder, 0).add(1, args[0]).add(1, args[1]).add(-1, args[2]), ALWAYS, NEVER)


def _tabulate(total: Sum) -> bool:
    """Lists the solutions of an equation on a few small variables and one more, such as an index into a matrix."""
    builder = total.builder
    if total.literals or not 2 <= len(total.views) <= 4:
        return False
    views = [view for _, view in sorted([(builder.value_count(view), view) for view in total.views])]
    partial: list[tuple[int, list[int]]] = [(total.constant, [])]
    for view in views[:-1]:
        if len(partial) * builder.value_count(view) > MAX_TABULATED:
            return False
        values = builder.values(view)
        partial = [(rest + total.views[view] * value, [*row, value]) for rest, row in partial for value in values]
    weight = total.views[views[-1]]
    post_rows(builder, views, [[*row, -rest // weight] for rest, row in partial if rest % weight == 0])
    return True


def comparison_literal(builder: Builder, relation: str, left: object, right: object) -> i64:
    """For a comparison, named `eq`, `ne`, `le` or `lt`, of a variable with a constant."""
    if isinstance(left, Variable):
        view, value = builder.view(left), cast(int, right)
    else:
        view, value = builder.view(right) ^ 1, -cast(int, left)
    if relation == "eq" or relation == "ne":
        return builder.equals(view, value) ^ i64(relation == "ne")
    return builder.at_most(view, value - 1 if relation == "lt" else value)


def post_channels(builder: Builder) -> None:
    """Where two variables that differ by a constant both have holes, each passes them to the other."""
    for left, gap, right in builder.channels:
        if builder.is_dense(left) and builder.is_dense(right):
            low = min(builder.low(left), builder.low(right) - gap)
            high = max(builder.high(left), builder.high(right) - gap)
            if high - low < builder.width(left) + builder.width(right):
                for value in range(low, high + 1):
                    builder.equate(builder.equals(left, value), builder.equals(right, value + gap))
