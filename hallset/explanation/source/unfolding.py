"""What is left of a constraint item when it is unfolded through its outermost `forall` and `/\\`."""

from collections.abc import Iterator
from dataclasses import dataclass

from hallset.explanation.source.syntax import STRING, Piece, split, words

_LOOSER_THAN_AND = {"<->", "->", "<-", "\\/", "xor"}
_NAMING = ("mzn_constraint_name", "mzn_expression_name", "constraint_name", "expression_name")


@dataclass(frozen=True)
class Leaf:
    pieces: list[Piece]
    loop_variables: tuple[str, ...]  # outermost first
    name: list[Piece]  # a string expression, or nothing


def unfold(item: list[Piece]) -> Iterator[Leaf]:
    """`item` starts with the word `constraint`."""
    if words(item[1:3]) == ["::", STRING]:
        return _unfold(item[3:], (), item[2:3])
    return _unfold(item[1:], (), [])


def _unfold(pieces: list[Piece], loops: tuple[str, ...], name: list[Piece]) -> Iterator[Leaf]:
    conjuncts = _conjuncts(pieces)
    if len(conjuncts) != 1:
        for conjunct in conjuncts:
            yield from _unfold(conjunct, loops, name)
        return
    bare, own_name = _without_annotations(pieces)
    name = own_name or name
    if opened := _opened(bare):
        bodies, generators = opened
        inner = _generator_variables(generators)
        for body in bodies:
            yield from _unfold(body, (*(outer for outer in loops if outer not in inner), *inner), name)
    else:
        yield Leaf(bare if own_name else pieces, loops, name)


def _conjuncts(pieces: list[Piece]) -> list[list[Piece]]:
    """A `let` reaches to the end of the expression, whatever operators follow it."""
    reach = words(pieces).index("let") if "let" in words(pieces) else len(pieces)
    conjuncts = [pieces] if _LOOSER_THAN_AND & set(words(pieces[:reach])) else split(pieces[:reach], ["/\\"])
    if len(conjuncts) > 1:
        conjuncts[-1] += pieces[reach:]
    else:
        conjuncts = [pieces]
    return [conjunct for conjunct in conjuncts if conjunct]


def _without_annotations(pieces: list[Piece]) -> tuple[list[Piece], list[Piece]]:
    """The expression less the annotations that end it, and the name that one of those gives."""
    bare, *annotations = split(pieces, ["::"])
    name: list[Piece] = []
    for annotation in annotations:
        if len(annotation) == 0 or words(annotation[1:]) not in ([], ["("]):
            return pieces, []
        if words(annotation) == [STRING]:
            name = annotation
        elif annotation[0].word in _NAMING and len(annotation) == 2:
            name = annotation[1].inside
    return (bare, name) if bare else (pieces, [])


def _opened(pieces: list[Piece]) -> tuple[list[list[Piece]], list[Piece]] | None:
    """For brackets or a `forall`, the expressions inside and their generators."""
    match words(pieces):
        case ["("]:
            return [pieces[0].inside], []
        case ["forall", "(", "("]:
            return [pieces[2].inside], pieces[1].inside
        case ["forall", "("] if words(pieces[1].inside) == ["["]:
            body, *generators = split(pieces[1].inside[0].inside, ["|"])
            if body and len(generators) < 2 and ":" not in words(body):
                return split(body, [","]), generators[0] if generators else []
    return None


def _generator_variables(generators: list[Piece]) -> list[str]:
    """Of `i, j in S where i < j, k = i + j`, that is i, j and k."""
    names = [generator[0].word for generator in split(generators, [","]) if generator]
    return [name for name in dict.fromkeys(names) if name not in ("_", "(")]
