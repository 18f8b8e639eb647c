"""Comparisons and linear constraints.

Inequalities are bounds consistent, and so are equations with unit weights. A disequality acts once all but one
of its variables are fixed. Comparison with a constant, and a short equation marked `domain`, are domain consistent.
"""

from typing import Final, cast

from mypy_extensions import i64

from propagator.constraints.mirror import Mirror
from propagator.literals import ALWAYS, NEVER
from translator.errors import FlatZincError
from translator.lowering.constraints.extension import post_rows
from translator.lowering.context import MAX_LINKS, Context, entries, integers
from translator.lowering.linear_expression import LinearExpression, post_at_most, post_zero
from translator.lowering.partial_sums import with_parts
from translator.model import Variable

MAX_TABULATED: Final = 20000


def _difference(context: Context, args: list[object]) -> LinearExpression:
    return LinearExpression(context, 0).add(1, args[0]).add(-1, args[1])


def _weighted(context: Context, args: list[object]) -> LinearExpression:
    weights, terms = integers(args[0]), entries(args[1])
    if len(weights) != len(terms):
        raise FlatZincError(context.line, f"{len(weights)} weights are given for {len(terms)} variables")
    total = LinearExpression(context, 0).add(-1, args[2])
    for index in range(len(terms)):
        total.add(weights[index], terms[index])
    return total


def _at_most(total: LinearExpression, limit: int, when: i64, unless: i64) -> None:
    is_reified = when == unless ^ 1 and when > NEVER and not total.literals
    if is_reified and total.context.relations.is_repeated_bound(total.views, limit - total.constant, when):
        return
    post_at_most(total, 1, limit, when)
    post_at_most(total, -1, -limit - 1, unless)


def int_eq(context: Context, args: list[object], when: i64, unless: i64) -> None:
    post_zero(_difference(context, args), when, unless)


def int_ne(context: Context, args: list[object], when: i64, unless: i64) -> None:
    post_zero(_difference(context, args), unless, when)


def int_le(context: Context, args: list[object], when: i64, unless: i64) -> None:
    _at_most(_difference(context, args), 0, when, unless)


def int_lt(context: Context, args: list[object], when: i64, unless: i64) -> None:
    _at_most(_difference(context, args), -1, when, unless)


def lin_le(context: Context, args: list[object], when: i64, unless: i64) -> None:
    _at_most(_weighted(context, args), 0, when, unless)


def lin_ne(context: Context, args: list[object], when: i64, unless: i64) -> None:
    post_zero(_weighted(context, args), unless, when)


def lin_eq(context: Context, args: list[object], when: i64, unless: i64) -> None:
    total = _weighted(context, args)
    if when == ALWAYS and context.engine.learning and context.objective in entries(args[1]):
        total = with_parts(total)
    if not (context.strength == "domain" and when == ALWAYS and unless == NEVER and _tabulate(total)):
        post_zero(total, when, unless)


def int_plus(context: Context, args: list[object]) -> None:
    post_zero(LinearExpression(context, 0).add(1, args[0]).add(1, args[1]).add(-1, args[2]), ALWAYS, NEVER)


def _tabulate(total: LinearExpression) -> bool:
    """Lists the solutions of an equation on a few small variables and one more, such as an index into a matrix."""
    context = total.context
    if total.literals or not 2 <= len(total.views) <= 4:
        return False
    views = [view for _, view in sorted([(context.value_count(view), view) for view in total.views])]
    partial: list[tuple[int, list[int]]] = [(total.constant, [])]
    for view in views[:-1]:
        if len(partial) * context.value_count(view) > MAX_TABULATED:
            return False
        values = context.values(view)
        partial = [(rest + total.views[view] * value, [*row, value]) for rest, row in partial for value in values]
    weight = total.views[views[-1]]
    post_rows(context, views, [[*row, -rest // weight] for rest, row in partial if rest % weight == 0])
    return True


def comparison_literal(context: Context, relation: str, left: object, right: object) -> i64:
    """For a comparison, named `eq`, `ne`, `le` or `lt`, of a variable with a constant."""
    if isinstance(left, Variable):
        view, value = context.view(left), cast(int, right)
    else:
        view, value = context.view(right) ^ 1, -cast(int, left)
    if relation == "eq" or relation == "ne":
        return context.equals(view, value) ^ i64(relation == "ne")
    return context.at_most(view, value - 1 if relation == "lt" else value)


def post_channels(context: Context) -> None:
    """Where two variables that differ by a constant both have holes, each passes them to the other."""
    for left, gap, right in context.channels:
        if context.is_dense(left) and context.is_dense(right):
            low = min(context.low(left), context.low(right) - gap)
            high = max(context.high(left), context.high(right) - gap)
            if high - low < context.width(left) + context.width(right):
                for value in range(low, high + 1):
                    context.equate(context.equals(left, value), context.equals(right, value + gap))


def post_mirrors(context: Context) -> None:
    """Likewise where they differ by a constant only under a condition."""
    mirrors: dict[int, Mirror] = {}
    for left, gap, right, condition in context.links if len(context.links) <= MAX_LINKS else []:
        context.engine.spend(16)
        if not right & 1 and left != right and all(context.is_dense(v) and context.width(v) > 2 for v in (left, right)):
            for source, shift, target in ((left, gap, right), (right, -gap, left)):
                if source not in mirrors:
                    mirrors[source] = Mirror(source)
                mirrors[source].add_link(target, shift, condition)
    for mirror in mirrors.values():
        mirror.post(context.engine)
