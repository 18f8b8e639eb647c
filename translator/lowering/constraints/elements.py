"""Element constraints. On a constant array they are domain consistent; on variables, see `Element`."""

from typing import cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.element import Element
from propagator.literals import ALWAYS, NEVER
from translator.lowering.constraints.extension import post_rows
from translator.lowering.context import Context, entries
from translator.lowering.linear_expression import LinearExpression, post_zero
from translator.model import Variable


def _positions(context: Context, index: i64, length: int) -> list[int]:
    context.restrict(index, [1, length] if length else [])
    if context.engine.infeasible:
        return []
    positions = context.values(index)
    context.expect_values(index, len(positions))
    return positions


def int_element(context: Context, args: list[object]) -> None:
    index, array = context.view(args[0]), entries(args[1])
    positions = _positions(context, index, len(array))
    if len(positions) == 1:
        post_zero(LinearExpression(context, 0).add(1, array[positions[0] - 1]).add(-1, args[2]), ALWAYS, NEVER)
        return
    result = context.view(args[2])
    if not any(isinstance(array[position - 1], Variable) for position in positions):
        post_rows(context, [index, result], [[position, cast(int, array[position - 1])] for position in positions])
        return
    choices = vec[i64]([context.equals(index, position) for position in positions])
    views = vec[i64]([context.view(array[position - 1]) for position in positions])
    if context.engine.is_fixed(result):
        for place in range(len(views)):
            context.imply(choices[place], context.equals(views[place], context.low(result)))
    else:
        Element(result, choices, views).post(context.engine)


def bool_element(context: Context, args: list[object]) -> None:
    index, array, result = context.view(args[0]), entries(args[1]), context.literal(args[2])
    positions = _positions(context, index, len(array))
    for flip in range(i64(2)):
        supports = [int(result ^ flip ^ 1)]
        for position in positions:
            choice = context.equals(index, position)
            entry = context.literal(array[position - 1]) ^ flip
            context.clause([choice ^ 1, entry ^ 1, result ^ flip])
            supports.append(choice if entry == ALWAYS else entry)
        context.clause(supports)
