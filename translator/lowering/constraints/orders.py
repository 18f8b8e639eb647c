"""Lexicographic order."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.lexicographic import Lexicographic
from translator.lowering.context import Context
from translator.model import global_records


def lexicographic(context: Context, record: global_records.Lexicographic) -> None:
    earlier, later = context.views(record.earlier), context.views(record.later)
    pairs = [(one, other) for one, other in zip(earlier, later, strict=False) if one != other]
    is_strict = record.is_strict if len(earlier) == len(later) else len(earlier) > len(later)
    firsts, seconds = [one for one, _ in pairs], [other for _, other in pairs]
    Lexicographic(vec[i64](firsts), vec[i64](seconds), is_strict).post(context.engine)
