"""Absolute value, minimum and maximum (bounds consistent), and products, quotients and powers (interval reasoning).

Quotients and powers of small variables are listed as tables, and are then domain consistent.
"""

from collections.abc import Callable
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.exact import INFINITY
from propagator.constraints.maximum import Maximum
from propagator.constraints.power import Power
from propagator.constraints.product import Product
from propagator.literals import ALWAYS, NEVER
from translator.lowering.builder import Builder
from translator.lowering.extension import post_rows
from translator.lowering.sums import Sum, difference, post_at_most, post_zero

MAX_TABULATED: Final = 256
# From this exponent on, any base but -1, 0 and 1 leaves the 64-bit range.
HUGE_EXPONENT: Final = 64


def post_maximum(builder: Builder, result: int, views: list[int]) -> None:
    if views:
        Maximum(result, vec[i64](list(dict.fromkeys(views)))).post(builder.engine)
    else:
        builder.engine.require(False)


def int_max(builder: Builder, args: list[object]) -> None:
    array_maximum(builder, [args[2], args[:2]])


def int_min(builder: Builder, args: list[object]) -> None:
    array_minimum(builder, [args[2], args[:2]])


def array_maximum(builder: Builder, args: list[object]) -> None:
    post_maximum(builder, builder.view(args[0]), builder.views(args[1]))


def array_minimum(builder: Builder, args: list[object]) -> None:
    post_maximum(builder, builder.view(args[0]) ^ 1, [view ^ 1 for view in builder.views(args[1])])


def post_absolute(builder: Builder, view: i64, result: i64) -> None:
    builder.raise_bound(result, 0)
    post_maximum(builder, result, [view, view ^ 1])


def int_abs(builder: Builder, args: list[object]) -> None:
    post_absolute(builder, builder.view(args[0]), builder.view(args[1]))


def _size(builder: Builder, view: i64) -> int:
    return max(-builder.low(view), builder.high(view))


def _absolute(builder: Builder, view: i64) -> i64:
    if builder.low(view) >= 0:
        return view
    result = builder.new_view(0, _size(builder, view))
    post_absolute(builder, view, result)
    return result


def int_times(builder: Builder, args: list[object]) -> None:
    _post_product(builder, builder.view(args[0]), builder.view(args[1]), builder.view(args[2]))


def _post_product(builder: Builder, left: i64, right: i64, result: i64) -> None:
    if builder.width(right) < builder.width(left):
        left, right = right, left
    if builder.width(left) == 1:
        post_zero(Sum(builder, 0).add_view(builder.low(left), right).add_view(-1, result), ALWAYS, NEVER)
    elif left == right:
        Power(_absolute(builder, left), 2, result, ALWAYS).post(builder.engine)
    elif builder.low(left) == 0 and builder.high(left) == 1:
        switch = builder.at_least(left, 1)
        builder.raise_bound(result, min(0, builder.low(right)))
        builder.raise_bound(result ^ 1, min(0, builder.low(right ^ 1)))
        builder.imply(switch ^ 1, builder.at_least(result, 0))
        builder.imply(switch ^ 1, builder.at_most(result, 0))
        gap = difference(builder, result, right)
        post_at_most(gap, 1, 0, i64(ALWAYS) if builder.low(right) >= 0 else switch)
        post_at_most(gap, -1, 0, i64(ALWAYS) if builder.high(right) <= 0 else switch)
    else:
        Product(left, right, result).post(builder.engine)


def _tabulate(builder: Builder, args: list[object], function: Callable[[int, int], int | None]) -> bool:
    views = builder.views(args)
    if builder.value_count(views[0]) * builder.value_count(views[1]) > MAX_TABULATED:
        return False
    rows: list[list[int]] = []
    for left in builder.values(views[0]):
        for right in builder.values(views[1]):
            result = function(left, right)
            if result is not None:
                rows.append([left, right, result])
    post_rows(builder, views, rows)
    return True


def _quotient(dividend: int, divisor: int) -> int | None:
    if divisor == 0:
        return None
    return dividend // divisor if (dividend < 0) == (divisor < 0) else -(-dividend // divisor)


def _remainder(dividend: int, divisor: int) -> int | None:
    quotient = _quotient(dividend, divisor)
    return None if quotient is None else dividend - quotient * divisor


def _power(base: int, exponent: int) -> int | None:
    if exponent < 0 and abs(base) != 1:
        return None if base == 0 else 0
    if exponent < 0 or exponent > HUGE_EXPONENT:
        exponent = HUGE_EXPONENT + exponent % 2
    power: int = base**exponent
    return power


def int_div(builder: Builder, args: list[object]) -> None:
    if not _tabulate(builder, args, _quotient):
        dividend, divisor = builder.view(args[0]), builder.view(args[1])
        _post_division(builder, dividend, divisor, builder.view(args[2]), _towards_zero(builder, dividend))


def int_mod(builder: Builder, args: list[object]) -> None:
    if not _tabulate(builder, args, _remainder):
        dividend, divisor = builder.view(args[0]), builder.view(args[1])
        size = _size(builder, dividend)
        is_natural = builder.low(dividend) >= 0 and builder.low(divisor) >= 0
        _post_division(
            builder, dividend, divisor, builder.new_view(0 if is_natural else -size, size), builder.view(args[2])
        )


def _towards_zero(builder: Builder, view: i64) -> i64:
    return builder.new_view(min(0, builder.low(view)), max(0, builder.high(view)))


def _post_division(builder: Builder, dividend: i64, divisor: i64, quotient: i64, remainder: i64) -> None:
    """dividend == quotient * divisor + remainder, where the remainder is the smaller and has the dividend's sign."""
    builder.forbid(builder.equals(divisor, 0))
    multiple = _towards_zero(builder, dividend)
    for side in range(i64(2)):
        builder.raise_bound(quotient ^ side, -_size(builder, dividend))
        if builder.is_bounded(divisor):
            builder.raise_bound(remainder ^ side, 1 - _size(builder, divisor))
        is_natural = builder.at_least(dividend ^ side, 0)
        builder.imply(is_natural, builder.at_least(remainder ^ side, 0))
        builder.imply(is_natural, builder.at_least(multiple ^ side, 0))
        for sign in range(i64(2)):
            is_positive = builder.at_least(divisor ^ sign, 1)
            post_at_most(difference(builder, remainder ^ side, divisor ^ sign), 1, -1, is_positive)
            builder.clause([is_natural ^ 1, is_positive ^ 1, builder.at_least(quotient ^ side ^ sign, 0)])
    _post_product(builder, quotient, divisor, multiple)
    post_zero(difference(builder, dividend, multiple).add_view(-1, remainder), ALWAYS, NEVER)


def int_pow(builder: Builder, args: list[object]) -> None:
    if _tabulate(builder, args, _power):
        return
    base, exponent, result = builder.view(args[0]), builder.view(args[1]), builder.view(args[2])
    size = _absolute(builder, base)
    builder.imply(builder.equals(exponent, 0), builder.equals(result, 1))
    for power in range(max(1, builder.low(exponent)), min(HUGE_EXPONENT, builder.high(exponent) + 1)):
        Power(base if power % 2 else size, power, result, builder.equals(exponent, power)).post(builder.engine)
    negative, huge = builder.at_most(exponent, -1), builder.at_least(exponent, HUGE_EXPONENT)
    if negative == NEVER and huge == NEVER:
        return
    parity = builder.new_view(0, 1)
    half = builder.new_view(builder.low(exponent) // 2, builder.high(exponent) // 2)
    post_zero(difference(builder, exponent, parity).add_view(-2, half), ALWAYS, NEVER)
    odd, large = builder.at_least(parity, 1), builder.at_least(size, 2)
    for case in (negative, huge):
        builder.clause([case ^ 1, builder.equals(base, 1) ^ 1, builder.equals(result, 1)])
        builder.clause([case ^ 1, builder.equals(base, -1) ^ 1, odd, builder.equals(result, 1)])
        builder.clause([case ^ 1, builder.equals(base, -1) ^ 1, odd ^ 1, builder.equals(result, -1)])
    builder.imply(negative, builder.equals(base, 0) ^ 1)
    builder.clause([negative ^ 1, large ^ 1, builder.equals(result, 0)])
    builder.clause([huge ^ 1, builder.equals(base, 0) ^ 1, builder.equals(result, 0)])
    builder.imply(huge, large ^ 1)
    if huge != NEVER and large != NEVER and _size(builder, result) == INFINITY:
        builder.engine.limit_reached = True
