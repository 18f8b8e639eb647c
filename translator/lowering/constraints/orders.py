"""Lexicographic order, and the order in which values first occur."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.lexicographic import Lexicographic
from propagator.constraints.occurs_first import OccursFirst
from translator.lowering.context import Context
from translator.model import global_records


def lexicographic(context: Context, record: global_records.Lexicographic) -> None:
    earlier, later = context.views(record.earlier), context.views(record.later)
    pairs = [(one, other) for one, other in zip(earlier, later, strict=False) if one != other]
    is_strict = record.is_strict if len(earlier) == len(later) else len(earlier) > len(later)
    firsts, seconds = [one for one, _ in pairs], [other for _, other in pairs]
    Lexicographic(vec[i64](firsts), vec[i64](seconds), is_strict).post(context.engine)


def value_order(context: Context, record: global_records.ValueOrder) -> None:
    views = context.views(record.terms)
    for view in views:
        context.engine.spend(8 * len(record.values))
        context.expect_values(view, len(record.values))
    rows = [vec[i64]([context.equals(view, value) for view in views]) for value in record.values]
    for place in range(1, len(rows)):
        OccursFirst(vec[i64](views), rows[place - 1], rows[place]).post(context.engine)
