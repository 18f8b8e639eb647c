"""Comparisons and linear constraints.

Inequalities are bounds consistent, and so are equations with unit weights. A disequality acts once all but one
of its variables are fixed. Comparison with a constant, and a short equation marked `domain`, are domain consistent.
"""

from typing import Final

from mypy_extensions import i64

from propagator.constraints.mirror import Mirror
from propagator.literals import ALWAYS, NEVER
from translator.lowering.constraints.extension import post_rows
from translator.lowering.context import MAX_LINKS, Context
from translator.lowering.linear_expression import LinearExpression, post_at_most, post_zero
from translator.lowering.partial_sums import LEAST_PARTED, with_parts
from translator.model.records import AT_MOST, DIFFERENCE, EQUAL, UNEQUAL, Linear
from translator.model.variables import Term, Variable

MAX_TABULATED: Final = 20000


def linear(context: Context, record: Linear, when: i64, unless: i64) -> None:
    weights, terms = record.weights, record.terms
    total = LinearExpression(context, -record.limit)
    for position in range(len(terms)):
        total.add(weights[position], terms[position])
    if record.relation == AT_MOST:
        _at_most(total, when, unless)
    elif record.relation == UNEQUAL:
        post_zero(total, unless, when)
    else:
        objective = context.model.objective
        if when == ALWAYS and context.engine.learning and len(terms) >= LEAST_PARTED:
            total = with_parts(total) if isinstance(objective, Variable) and objective in terms else total
        if not (record.strength == "domain" and when == ALWAYS and unless == NEVER and _tabulate(total)):
            post_zero(total, when, unless)


def is_conversion(record: Linear) -> bool:
    """Whether it makes a Boolean's value that of an integer."""
    if len(record.terms) != 2 or record.limit or not record.is_equation():
        return False
    flag, number = record.terms
    is_flag = isinstance(flag, Variable) and flag.is_bool
    return is_flag and not (isinstance(number, Variable) and number.is_bool) and record.weights == DIFFERENCE


def convert(context: Context, flag: Term, number: Term) -> None:
    if context.is_unset(number) or (isinstance(number, Variable) and context.item(number) < 0):
        context.bind(number, context.literal(flag))
        return
    view = context.view(number)
    context.restrict(view, [0, 1])
    context.bind(flag, context.at_least(view, 1))


def is_comparison(record: Linear) -> bool:
    """Whether it is reified, and compares one integer variable with a constant."""
    if not record.is_reified or len(record.terms) > 2:
        return False
    count = 0
    for position in range(len(record.terms)):
        term = record.terms[position]
        if isinstance(term, Variable):
            count += 2 if term.is_bool or abs(record.weights[position]) != 1 else 1
    return count == 1


def comparison_literal(context: Context, record: Linear) -> i64:
    view: i64 = 0
    value = record.limit
    for position in range(len(record.terms)):
        term = record.terms[position]
        if isinstance(term, Variable):
            view = context.view(term) ^ i64(record.weights[position] < 0)
        else:
            value -= record.weights[position] * term
    if record.relation == AT_MOST:
        return context.at_most(view, value)
    return context.equals(view, value) ^ i64(record.relation != EQUAL)


def _at_most(total: LinearExpression, when: i64, unless: i64) -> None:
    is_reified = when == unless ^ 1 and when > NEVER and not total.literals
    if is_reified and total.context.relations.is_repeated_bound(total.views, -total.constant, when):
        return
    post_at_most(total, 1, 0, when)
    post_at_most(total, -1, -1, unless)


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


def post_channels(context: Context) -> None:
    """Where two variables that differ by a constant both have holes, each passes them to the other."""
    for left, gap, right in context.channels:
        if context.is_dense(left) and context.is_dense(right):
            low = min(context.low(left), context.low(right) - gap)
            high = max(context.high(left), context.high(right) - gap)
            if high - low < context.width(left) + context.width(right):
                for value in range(low, high + 1):
                    context.equate(context.equals(left, value), context.equals(right, value + gap))
    context.channels = []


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
    context.links = []
