"""Element constraints. On variables, see `Element`.

On a constant array they are domain consistent, at a few hundred bytes an entry. Once a model has spent its allowance
of those, further look-ups in long arrays are bounds consistent and share the array.
"""

from typing import Final, cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.element import Element
from propagator.constraints.lookup import Lookup, SortedTable
from propagator.literals import ALWAYS, NARROW, NEVER
from translator.lowering.constraints.extension import post_rows
from translator.lowering.context import MAX_LINKS, Context
from translator.lowering.linear_expression import LinearExpression, confine, post_zero
from translator.model import records
from translator.model.variables import Term, Variable

MAX_SHORT: Final = 256
MAX_LISTED_ENTRIES: Final = 150000


def element(context: Context, record: records.Element) -> None:
    index = confine(context, context.view(record.index), [1, len(record.array)] if record.array else [])
    if context.is_refuted():
        return
    if record.is_bool:
        _post_flags(context, index, record.array, context.literal(record.result))
    elif not _post_lookup(context, index, record.array, record.result):
        _post_numbers(context, index, record.array, record.result)


def _positions(context: Context, index: i64) -> list[int]:
    positions = context.values(index)
    context.expect_values(index, len(positions))
    return positions


def _post_lookup(context: Context, index: i64, array: list[Term], result: Term) -> bool:
    count = min(context.value_count(index), len(array))
    if count <= MAX_SHORT or context.listed_entries + count <= MAX_LISTED_ENTRIES:
        return False
    if id(array) not in context.tables:
        context.engine.spend(64 * len(array))
        if not all(isinstance(entry, int) and abs(entry) <= NARROW for entry in array):
            return False
        numbers = cast(list[int], array)
        context.tables[id(array)] = (SortedTable(numbers), SortedTable([-number for number in numbers]))
    table, negated = context.tables[id(array)]
    Lookup(index, table, negated, context.view(result)).post(context.engine)
    return True


def _post_numbers(context: Context, index: i64, array: list[Term], term: Term) -> None:
    positions = _positions(context, index)
    if len(positions) == 1:
        post_zero(LinearExpression(context, 0).add(1, array[positions[0] - 1]).add(-1, term), ALWAYS, NEVER)
        return
    result = context.view(term)
    if not any(isinstance(array[position - 1], Variable) for position in positions):
        context.listed_entries += len(positions)
        post_rows(context, [index, result], [[position, cast(int, array[position - 1])] for position in positions])
        return
    choices = vec[i64]([context.equals(index, position) for position in positions])
    views = vec[i64]([context.view(array[position - 1]) for position in positions])
    if context.engine.is_fixed(result):
        for place in range(len(views)):
            context.imply(choices[place], context.equals(views[place], context.low(result)))
    else:
        Element(result, choices, views).post(context.engine)
        if len(context.links) <= MAX_LINKS and context.guard == ALWAYS:
            context.links += [(result, 0, views[place], choices[place]) for place in range(len(views))]


def _post_flags(context: Context, index: i64, array: list[Term], result: i64) -> None:
    positions = _positions(context, index)
    for flip in range(i64(2)):
        supports = [int(result ^ flip ^ 1)]
        for position in positions:
            choice = context.equals(index, position)
            entry = context.literal(array[position - 1]) ^ flip
            context.clause([choice ^ 1, entry ^ 1, result ^ flip])
            supports.append(choice if entry == ALWAYS else entry)
        context.clause(supports)
