"""MiniZinc source as words and nested brackets.

That is enough to find where an expression starts and ends, and it holds for every version of the language. Whether
the text is valid is for MiniZinc to say.
"""

from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from functools import cache

from lark import Lark, Token, Transformer, UnexpectedInput

_GRAMMAR = r"""
start: _piece*
_piece: WORD | NUMBERS | SYMBOL | STRING | group | string
!group: "(" _piece* ")" | "[" _piece* "]" | "{" _piece* "}" | "if" _piece* "endif"
string: STRING_START _piece* ")" (STRING_MIDDLE _piece* ")")* STRING_END

WORD: /\w+|'[^'\n]+'|[∀∃]/
NUMBERS.2: /\[[-\d\s,|.{}]{80,}\]/  // long data, in one step
SYMBOL: /<->|->|<-|\\\/|\/\\|::|<?\.\.<?|<>|~?[<>=!]?=|[^\s\w()\[\]{}"'%∀∃]/
_TEXT: /([^"\\\n]|\\[^(\n])*/
STRING: "\"" _TEXT "\""
STRING_START: "\"" _TEXT "\\("
STRING_MIDDLE.3: _TEXT "\\("
STRING_END.3: _TEXT "\""
COMMENT.2: /%[^\n]*/ | /\/\*.*?(\*\/|\Z)/s
%ignore COMMENT
%ignore /\s+/
"""
_SPELLINGS = {"∀": "forall", "∈": "in", "∧": "/\\", "∨": "\\/", "→": "->", "←": "<-", "↔": "<->", "≤": "<=", "≥": ">="}
STRING = '"'


@dataclass(slots=True)
class Piece:
    """A token, a string, or brackets with what they hold. `if` and `endif` count as brackets."""

    word: str  # in ASCII; for brackets the opening one, and for any string STRING
    start: int
    end: int
    line: int
    inside: list["Piece"] = field(default_factory=list)


class UnbalancedError(Exception):
    """A bracket or a string does not end."""


def _piece(node: Token | Piece) -> Piece:
    if isinstance(node, Piece):
        return node
    word = STRING if node.type.startswith("STRING") else _SPELLINGS.get(node.value, node.value)
    return Piece(word, node.start_pos or 0, node.end_pos or 0, node.line or 0)


class _Pieces(Transformer[Token, list[Piece]]):
    def start(self, nodes: list[Token | Piece]) -> list[Piece]:
        return [_piece(node) for node in nodes]

    def group(self, nodes: list[Token | Piece]) -> Piece:
        first, *inside, last = self.start(nodes)
        return Piece(first.word, first.start, last.end, first.line, inside)

    def string(self, nodes: list[Token | Piece]) -> Piece:
        whole = self.group(nodes)
        whole.inside = []
        return whole


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", transformer=_Pieces())


def items(text: str) -> list[list[Piece]]:
    try:
        pieces = _parser().parse(text)
    except UnexpectedInput as error:
        raise UnbalancedError(error.line) from None
    assert isinstance(pieces, list)
    return [item for item in split(pieces, [";"]) if item]


def split(pieces: list[Piece], separators: Container[str]) -> list[list[Piece]]:
    runs: list[list[Piece]] = [[]]
    for piece in pieces:
        if piece.word in separators:
            runs.append([])
        else:
            runs[-1].append(piece)
    return runs


def words(pieces: list[Piece]) -> list[str]:
    return [piece.word for piece in pieces]


def one_line(text: str, pieces: list[Piece]) -> str:
    """Their text as written, with a space in place of each comment or line break."""
    written, position = [], pieces[0].start
    for start, end in _tokens(pieces):
        gap = text[position:start]
        written += [" " if gap.strip(" ") else gap, text[start:end]]
        position = end
    return " ".join(map(str.strip, "".join(written).splitlines()))


def _tokens(pieces: list[Piece]) -> Iterator[tuple[int, int]]:
    for piece in pieces:
        if piece.word in ("(", "[", "{", "if"):
            yield piece.start, piece.start + len(piece.word)
            yield from _tokens(piece.inside)
            yield piece.end - (len("endif") if piece.word == "if" else 1), piece.end
        else:
            yield piece.start, piece.end
