"""Element constraints. On a constant array they are domain consistent; on variables, see `Element`."""

from typing import cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.element import Element
from propagator.literals import ALWAYS, NEVER
from translator.lowering.builder import Builder, entries
from translator.lowering.extension import post_rows
from translator.lowering.sums import Sum, post_zero
from translator.model import Variable


def _positions(builder: Builder, index: i64, length: int) -> list[int]:
    builder.restrict(index, [1, length] if length else [])
    if builder.engine.infeasible:
        return []
    positions = builder.values(index)
    builder.expect_values(index, len(positions))
    return positions


def int_element(builder: Builder, args: list[object]) -> None:
    index, array = builder.view(args[0]), entries(args[1])
    positions = _positions(builder, index, len(array))
    if len(positions) == 1:
        post_zero(Sum(builder, 0).add(1, array[positions[0] - 1]).add(-1, args[2]), ALWAYS, NEVER)
        return
    result = builder.view(args[2])
    if not any(isinstance(array[position - 1], Variable) for position in positions):
        post_rows(builder, [index, result], [[position, cast(int, array[position - 1])] for position in positions])
        return
    choices = vec[i64]([builder.equals(index, position) for position in positions])
    views = vec[i64]([builder.view(array[position - 1]) for position in positions])
    if builder.engine.is_fixed(result):
        for place in range(len(views)):
            builder.imply(choices[place], builder.equals(views[place], builder.low(result)))
    else:
        Element(result, choices, views).post(builder.engine)


def bool_element(builder: Builder, args: list[object]) -> None:
    index, array, result = builder.view(args[0]), entries(args[1]), builder.literal(args[2])
    positions = _positions(builder, index, len(array))
    for flip in range(i64(2)):
        supports = [int(result ^ flip ^ 1)]
        for position in positions:
            choice = builder.equals(index, position)
            entry = builder.literal(array[position - 1]) ^ flip
            builder.clause([choice ^ 1, entry ^ 1, result ^ flip])
            supports.append(choice if entry == ALWAYS else entry)
        builder.clause(supports)
