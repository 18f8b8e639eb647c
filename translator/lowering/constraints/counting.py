"""The number of different values: a sum over the values in use, or where those are many, over first uses."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.fewest_values import FewestValues
from propagator.literals import ALWAYS, NEVER
from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, confine, difference, post_zero
from translator.model.global_records import ValueCount

VALUES_PER_TERM: Final = 4  # beyond which there are fewer pairs of terms than literals for values


def value_count(context: Context, record: ValueCount) -> None:
    views = list(dict.fromkeys(context.views(record.terms)))
    count = confine(context, context.view(record.count), [min(1, len(views)), len(views)])
    most = VALUES_PER_TERM * len(views)
    is_narrow = all(context.is_bounded(view) and context.value_count(view) <= most for view in views)
    flags = _values_in_use(context, views, count) if is_narrow else _first_uses(context, views)
    total = LinearExpression(context, 0).add_view(-1, count)
    for flag in flags:
        total.add_literal(1, flag)
    post_zero(total, ALWAYS, NEVER)


def _any_of(context: Context, literals: list[int]) -> i64:
    flag = context.new_literal()
    context.clause([flag ^ 1, *literals])
    for literal in literals:
        context.imply(literal, flag)
    return flag


def _values_in_use(context: Context, views: list[int], count: i64) -> list[int]:
    takers: dict[int, list[int]] = {}
    rows: list[list[tuple[int, int]]] = []
    for view in views:
        context.expect_values(view, context.value_count(view))
        rows.append([(value, int(context.equals(view, value))) for value in context.values(view)])
        context.engine.spend(8 * len(rows[-1]))
        for value, literal in rows[-1]:
            takers.setdefault(value, []).append(literal)
    places = {value: place for place, value in enumerate(takers)}
    flags = [int(_any_of(context, literals)) for literals in takers.values()]
    rows.sort(key=len)
    choices = vec[vec[i64]]([vec[i64]([n for value, literal in row for n in (places[value], literal)]) for row in rows])
    FewestValues(vec[i64](views), choices, vec[i64](flags), count).post(context.engine)
    return flags


def _first_uses(context: Context, views: list[int]) -> list[int]:
    flags: list[int] = []
    for place, view in enumerate(views):
        repeats = [int(context.new_literal()) for _ in range(place)]
        context.engine.spend(32 * place)
        for other, repeat in zip(views, repeats, strict=False):
            post_zero(difference(context, view, other), repeat, repeat ^ 1)
        flags.append(_any_of(context, repeats) ^ 1)
    return flags
