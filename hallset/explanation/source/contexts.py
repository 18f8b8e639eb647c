"""Whether a model's globals all stand directly under guards.

If so, they are only ever implied, and an old MiniZinc need not reify them in full, which is far larger.
"""

import re
from collections.abc import Iterator
from itertools import islice, pairwise

from hallset.explanation.source.syntax import Piece, split, words

# Words before a bracket that call no global constraint.
_NO_GLOBAL = re.compile(
    r"constraint|where|in|of|var|then|else|elseif|not|xor|div|mod|diff|union|intersect|subset|superset|tuple|record"
    r"|forall|exists|sum|product|count|min|max|abs|pow|card|length|bool2int|int2float|ceil|floor|round|fix|is_fixed"
    r"|(lb|ub|dom)(_array)?|index_set\w*|array\dd|array_union|set2array|row|col|reverse|enum_\w+|anon_enum|to_enum"
    r"|occurs|absent|deopt|assert|trace|show\w*|(redundant|symmetry_breaking|implied)_constraint"
    r"|minimize|maximize|\w+_search|restart_\w+|warm_start\w*|relax_and_reconstruct"
)


def may_have_inner_globals(items: list[list[Piece]], guarded: list[list[Piece]]) -> bool:
    """Any call that is not known to be harmless counts. What the model defines itself is judged by its body."""
    direct = {id(pieces[0]) for pieces in guarded if _is_one_call(pieces)}
    heads = (split(item, ["="])[0] for item in items if item[0].word in ("predicate", "function", "test"))
    own = {call.word for head in heads for call in islice(_calls(head), 1)}
    calls = (call for item in items if item[0].word != "output" for call in _calls(item))
    return any(id(call) not in direct and call.word not in own for call in calls)


def _is_one_call(pieces: list[Piece]) -> bool:
    call, *annotations = split(pieces, ["::"])
    return words(call[1:]) in (["("], ["(", "("]) and all(len(annotation) == 1 for annotation in annotations)


def _calls(pieces: list[Piece]) -> Iterator[Piece]:
    for piece, following in pairwise(pieces):
        if following.word == "(" and re.match(r"[\w']", piece.word) and not _NO_GLOBAL.fullmatch(piece.word):
            yield piece
    for piece in pieces:
        yield from _calls(piece.inside)
