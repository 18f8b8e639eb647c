"""Whether a global may stand where MiniZinc before 2.8.4 takes it for merely implied, and is wrong.

That is in an array index, or in a factor. If none does, the library need not reify each in full, which is far larger.
"""

import re
from collections.abc import Iterator
from itertools import pairwise

from hallset.explanation.source.syntax import Piece, split, words

_BETWEEN_OPERANDS = {",", ";", "|", "/\\", "\\/", "->", "<-", "<->", "xor", "then", "elseif", "else", "where"}
_MULTIPLYING = {"*", "/", "^", "div", "mod", "product", "pow"}
# Words before a bracket that call no global constraint.
_NO_GLOBAL = re.compile(
    r"constraint|where|in|of|var|then|else|elseif|not|xor|div|mod|diff|union|intersect|subset|superset|tuple|record"
    r"|forall|exists|sum|product|count|min|max|abs|pow|card|length|bool2int|int2float|ceil|floor|round|fix|is_fixed"
    r"|(lb|ub|dom)(_array)?|index_set\w*|array\dd|array_union|set2array|row|col|reverse|enum_\w+|anon_enum|to_enum"
    r"|occurs|absent|deopt|assert|trace|show\w*|minimize|maximize"
)


def may_mislead(items: list[list[Piece]]) -> bool:
    """Any call counts that is not known to be harmless. What the model defines itself is judged by its body."""
    bodies: dict[str, set[str]] = {}
    for item in items:
        if item[0].word in ("predicate", "function", "test") and "=" in words(item):
            equals = words(item).index("=")
            for name in _calls(item[:equals], is_deep=False):
                bodies.setdefault(name, set()).update(_calls(item[equals:]))
    harmless = set(bodies)
    while harmful := {name for name in harmless if not bodies[name] <= harmless}:
        harmless -= harmful
    return any(call not in harmless for item in items if item[0].word != "output" for call in _exposed_calls(item))


def _exposed_calls(pieces: list[Piece]) -> Iterator[str]:
    for operand in split(pieces, _BETWEEN_OPERANDS):
        if _MULTIPLYING.intersection(words(operand)):
            yield from _calls(operand)
            continue
        for before, piece in zip(["=", *words(operand)], operand, strict=False):
            is_index = piece.word == "[" and before not in ("=", "+", "in")
            yield from _calls(piece.inside) if is_index else _exposed_calls(piece.inside)


def _calls(pieces: list[Piece], is_deep: bool = True) -> Iterator[str]:
    for word, following in pairwise(words(pieces)):
        if following == "(" and re.match(r"[\w']", word) and not _NO_GLOBAL.fullmatch(word):
            yield word
    for piece in pieces if is_deep else ():
        yield from _calls(piece.inside)
