"""Absolute value, minimum and maximum (bounds consistent), and products, quotients and powers (interval reasoning).

Quotients and powers of small variables are listed as tables, and are then domain consistent.
"""

from typing import Final, cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.maximum import Maximum
from propagator.constraints.power import Power
from propagator.constraints.product import Product
from propagator.exact import INFINITY
from propagator.literals import ALWAYS, NEVER
from translator.lowering.constraints.extension import post_rows
from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, difference, post_at_most, post_zero
from translator.model.records import ABSOLUTE, HUGE_EXPONENT, POWER, QUOTIENT, TIMES, Arithmetic, Extremum, operate
from translator.model.variables import Term, Variable

MAX_TABULATED: Final = 256


def post_maximum(context: Context, result: int, views: list[int]) -> None:
    if views:
        Maximum(result, vec[i64](list(dict.fromkeys(views)))).post(context.engine)
    else:
        context.require(False)


def extremum(context: Context, record: Extremum) -> None:
    flip = int(record.sign < 0)
    post_maximum(context, context.view(record.result) ^ flip, [view ^ flip for view in context.views(record.terms)])


def arithmetic(context: Context, record: Arithmetic) -> None:
    operator, terms = record.operator, [record.left, record.right, record.result]
    if operator == ABSOLUTE:
        post_absolute(context, context.view(record.left), context.view(record.result))
    elif operator == TIMES:
        _post_times(context, terms)
    elif not _tabulate(context, operator, context.views(terms)):
        left, right, result = context.views(terms)
        if operator == POWER:
            _post_power(context, left, right, result)
        elif operator == QUOTIENT:
            _post_division(context, left, right, result, _towards_zero(context, left))
        else:
            size, is_natural = _size(context, left), context.low(left) >= 0 and context.low(right) >= 0
            _post_division(context, left, right, context.new_view(0 if is_natural else -size, size), result)


def post_absolute(context: Context, view: i64, result: i64) -> None:
    context.raise_bound(result, 0)
    post_maximum(context, result, [view, view ^ 1])


def _size(context: Context, view: i64) -> int:
    return max(-context.low(view), context.high(view))


def _absolute(context: Context, view: i64) -> i64:
    if context.low(view) >= 0:
        return view
    result = context.new_view(0, _size(context, view))
    post_absolute(context, view, result)
    return result


def _post_times(context: Context, args: list[Term]) -> None:
    for side in range(2):
        term = args[side]
        factor = context.item(term) if isinstance(term, Variable) else context.view(term)
        if factor >= 0 and context.width(factor) == 1:
            total = LinearExpression(context, 0).add(context.low(factor), args[1 - side]).add(-1, args[2])
            post_zero(total, ALWAYS, NEVER)
            return
    if not (_is_flag(context, args[0]) and _is_flag(context, args[1]) and context.is_unset(args[2])):
        _post_product(context, context.view(args[0]), context.view(args[1]), context.view(args[2]))
        return
    left, right, both = _flag(context, args[0]), _flag(context, args[1]), context.new_literal()
    context.imply(both, left)
    context.imply(both, right)
    context.clause([both, left ^ 1, right ^ 1])
    context.bind(args[2], both)


def _is_flag(context: Context, argument: Term) -> bool:
    if not isinstance(argument, Variable):
        return False
    item = context.item(argument)
    return item < 0 or (context.low(item) == 0 and context.high(item) == 1)


def _flag(context: Context, argument: Term) -> i64:
    item = context.item(cast(Variable, argument))
    return ~item if item < 0 else context.at_least(item, 1)


def _post_product(context: Context, left: i64, right: i64, result: i64) -> None:
    if context.width(right) < context.width(left):
        left, right = right, left
    if context.width(left) == 1:
        post_zero(LinearExpression(context, 0).add_view(context.low(left), right).add_view(-1, result), ALWAYS, NEVER)
    elif left == right:
        _post_square(context, _absolute(context, left), result)
    elif context.low(left) == 0 and context.high(left) == 1:
        switch = context.at_least(left, 1)
        context.raise_bound(result, min(0, context.low(right)))
        context.raise_bound(result ^ 1, min(0, context.low(right ^ 1)))
        context.imply(switch ^ 1, context.at_least(result, 0))
        context.imply(switch ^ 1, context.at_most(result, 0))
        gap = difference(context, result, right)
        post_at_most(gap, 1, 0, i64(ALWAYS) if context.low(right) >= 0 else switch)
        post_at_most(gap, -1, 0, i64(ALWAYS) if context.high(right) <= 0 else switch)
    else:
        Product(left, right, result).post(context.engine)


def _post_square(context: Context, base: i64, result: i64) -> None:
    """The base is never negative. If it has few values, clauses on their bounds do what the propagator would."""
    low, high = context.low(base), context.high(base)
    if high > MAX_TABULATED or not context.is_narrow(result):
        Power(base, 2, result, ALWAYS).post(context.engine)
        return
    for value in range(low, high + 2):
        is_reached = context.at_least(base, value)
        context.imply(is_reached, context.at_least(result, value * value))
        context.imply(is_reached ^ 1, context.at_most(result, (value - 1) * (value - 1)))


def _tabulate(context: Context, operator: int, views: list[int]) -> bool:
    if context.value_count(views[0]) * context.value_count(views[1]) > MAX_TABULATED:
        return False
    rows: list[list[int]] = []
    for left in context.values(views[0]):
        for right in context.values(views[1]):
            result = operate(operator, left, right)
            if result is not None:
                rows.append([left, right, result])
    post_rows(context, views, rows)
    return True


def _towards_zero(context: Context, view: i64) -> i64:
    return context.new_view(min(0, context.low(view)), max(0, context.high(view)))


def _post_division(context: Context, dividend: i64, divisor: i64, quotient: i64, remainder: i64) -> None:
    """dividend == quotient * divisor + remainder, where the remainder is the smaller and has the dividend's sign."""
    context.forbid(context.equals(divisor, 0))
    multiple = _towards_zero(context, dividend)
    for side in range(i64(2)):
        context.raise_bound(quotient ^ side, -_size(context, dividend))
        if context.is_bounded(divisor):
            context.raise_bound(remainder ^ side, 1 - _size(context, divisor))
        is_natural = context.at_least(dividend ^ side, 0)
        context.imply(is_natural, context.at_least(remainder ^ side, 0))
        context.imply(is_natural, context.at_least(multiple ^ side, 0))
        for sign in range(i64(2)):
            is_positive = context.at_least(divisor ^ sign, 1)
            post_at_most(difference(context, remainder ^ side, divisor ^ sign), 1, -1, is_positive)
            context.clause([is_natural ^ 1, is_positive ^ 1, context.at_least(quotient ^ side ^ sign, 0)])
    _post_product(context, quotient, divisor, multiple)
    post_zero(difference(context, dividend, multiple).add_view(-1, remainder), ALWAYS, NEVER)


def _post_power(context: Context, base: i64, exponent: i64, result: i64) -> None:
    size = _absolute(context, base)
    context.imply(context.equals(exponent, 0), context.equals(result, 1))
    for power in range(max(1, context.low(exponent)), min(HUGE_EXPONENT, context.high(exponent) + 1)):
        Power(base if power % 2 else size, power, result, context.equals(exponent, power)).post(context.engine)
    negative, huge = context.at_most(exponent, -1), context.at_least(exponent, HUGE_EXPONENT)
    if negative == NEVER and huge == NEVER:
        return
    parity = context.new_view(0, 1)
    half = context.new_view(context.low(exponent) // 2, context.high(exponent) // 2)
    post_zero(difference(context, exponent, parity).add_view(-2, half), ALWAYS, NEVER)
    odd, large = context.at_least(parity, 1), context.at_least(size, 2)
    for case in (negative, huge):
        context.clause([case ^ 1, context.equals(base, 1) ^ 1, context.equals(result, 1)])
        context.clause([case ^ 1, context.equals(base, -1) ^ 1, odd, context.equals(result, 1)])
        context.clause([case ^ 1, context.equals(base, -1) ^ 1, odd ^ 1, context.equals(result, -1)])
    context.imply(negative, context.equals(base, 0) ^ 1)
    context.clause([negative ^ 1, large ^ 1, context.equals(result, 0)])
    context.clause([huge ^ 1, context.equals(base, 0) ^ 1, context.equals(result, 0)])
    context.imply(huge, large ^ 1)
    if huge != NEVER and large != NEVER and _size(context, result) == INFINITY:
        context.engine.limit_reached = True
