"""Lexicographic order."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.lexicographic import Lexicographic
from translator.lowering.context import Context


def _post(context: Context, args: list[object], is_strict: bool) -> None:
    earlier, later = context.views(args[0]), context.views(args[1])
    pairs = [(one, other) for one, other in zip(earlier, later, strict=False) if one != other]
    is_strict = is_strict if len(earlier) == len(later) else len(earlier) > len(later)
    firsts, seconds = [one for one, _ in pairs], [other for _, other in pairs]
    Lexicographic(vec[i64](firsts), vec[i64](seconds), is_strict).post(context.engine)


def lex_less(context: Context, args: list[object]) -> None:
    _post(context, args, True)


def lex_lesseq(context: Context, args: list[object]) -> None:
    _post(context, args, False)
