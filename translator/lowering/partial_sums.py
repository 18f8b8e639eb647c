"""A long sum as a tree of short ones. A clause can then speak of a part's value, and holds however that comes about
(Abío and Stuckey 2012).
"""

from math import gcd, isqrt
from typing import Final

from propagator.literals import ALWAYS, NEVER
from translator.lowering.linear_expression import LinearExpression, post_zero

LEAST_PARTED: Final = 8
SHORT_PART: Final = 3
MAX_FINELY_PARTED: Final = 100


def with_parts(equation: LinearExpression) -> LinearExpression:
    """Its widest variable, which most likely stands for the total, stays out of the parts."""
    if not equation.views:
        return equation
    widest = max([(abs(weight) * equation.context.width(view), view) for view, weight in equation.views.items()])[1]
    weight = equation.views.pop(widest)
    return _in_parts(equation).add_view(weight, widest)


def _in_parts(total: LinearExpression) -> LinearExpression:
    """The same sum, on a new variable for each stretch of its terms, and so on until there are few."""
    context = total.context
    terms = [*total.views.items(), *[(~literal, weight) for literal, weight in total.literals.items()]]
    if len(terms) < LEAST_PARTED or not total.fits_machine_words():
        return total
    length = SHORT_PART if len(terms) <= MAX_FINELY_PARTED else isqrt(len(terms))
    outer = LinearExpression(context, total.constant)
    for start in range(0, len(terms), length):
        stretch = terms[start : start + length]
        divisor = gcd(*[weight for _, weight in stretch])
        part = LinearExpression(context, 0)
        low = high = 0
        for item, weight in stretch:
            ends = [context.low(item), context.high(item)] if item >= 0 else [0, 1]
            low += min([end * weight // divisor for end in ends])
            high += max([end * weight // divisor for end in ends])
            if item >= 0:
                part.add_view(weight // divisor, item)
            else:
                part.add_literal(weight // divisor, ~item)
        view = context.new_view(low, high)
        post_zero(part.add_view(-1, view), ALWAYS, NEVER)
        outer.add_view(divisor, view)
    return _in_parts(outer)
