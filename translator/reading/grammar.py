"""The grammar of text FlatZinc, one item at a time. It decides what is valid and words every syntax error."""

from functools import cache
from typing import Any

import lark
from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken

from translator.errors import FlatZincError
from translator.model.variables import Annotation, IntSet
from translator.reading.builder import (
    BOOL,
    FLOAT,
    INT,
    MARKS,
    NO_FLOATS,
    SET,
    Builder,
    Declared,
    set_of_ranges,
)
from translator.reading.limits import MAX_INTEGER, MIN_INTEGER, TOO_LARGE

GRAMMAR = r"""
?item: (predicate | declaration | constraint | solve) ";"

predicate: "predicate" NAME "(" _list{parameter} ")"
parameter: ("array" "[" _list{index_set} "]" "of")? type ":" NAME
index_set: "int" | range

declaration: ["array" "[" range "]" "of"] type ":" NAME annotations ["=" value]
type: [VAR] (BOOL | INT | FLOAT | _set | set_type)
set_type: "set" "of" (INT | _set)

constraint: "constraint" NAME "(" arguments ")" annotations
arguments: _list{value}

solve: "solve" annotations (SATISFY | (MINIMIZE | MAXIMIZE) single)

?value: single | "[" _list{single} "]" -> array
?single: TRUE | FALSE | _number | _set | NAME
_set: range | listed_set
range: (_number | MINUS_INFINITY) ".." (_number | INFINITY)
listed_set: "{" _list{_number} "}"
_number: INTEGER | REAL

annotations: ("::" (NAME | call))*
call: NAME "(" _list{annotation_value} ")"
?annotation_value: single | STRING | call | "[" _list{annotation_value} "]" -> array

_list{element}: (element ("," element)* ","?)?

VAR: "var"
BOOL: "bool"
INT: "int"
FLOAT: "float"
TRUE: "true"
FALSE: "false"
INFINITY: "infinity"
MINUS_INFINITY: "-infinity"
SATISFY: "satisfy"
MINIMIZE: "minimize"
MAXIMIZE: "maximize"
NAME: /[A-Za-z_][A-Za-z0-9_]*/ | /'[^'\n]*'/
STRING: /"([^"\\\n]|\\.)*"/
REAL.2: /-?[0-9]+(\.[0-9]+([Ee][-+]?[0-9]+)?|[Ee][-+]?[0-9]+)/
INTEGER: /-?(0x[0-9A-Fa-f]+|0o[0-7]+|[0-9]+)/

%ignore /[ \t\n\r\f\x0b]+/
%ignore /%[^\n]*/
"""

_DESCRIPTIONS = {"NAME": "a name", "STRING": "a string", "REAL": "a number", "INTEGER": "a number"}
_TYPES = {"BOOL": BOOL, "INT": INT, "FLOAT": FLOAT}
_LONGEST_INTEGER = 30  # characters, without leading zeros; keeps int() away from huge strings

Node = Any  # a lark Tree or Token, or None for an optional part that is absent


@cache
def _parser() -> Lark:
    # The basic lexer keeps keywords reserved everywhere. The package lark-parser, which minizinc[dzn] installs over
    # lark, knows it by an older name and has another default for placeholders.
    lexer: Any = "standard" if lark.__version__.startswith("0.") else "basic"
    return Lark(GRAMMAR, start="item", parser="lalr", lexer=lexer, maybe_placeholders=True)


def read_item(text: str, line: int, builder: Builder) -> None:
    """Hand the item in `text`, which starts on `line` of the file, to the builder."""
    try:
        tree = _parser().parse(text)
    except UnexpectedCharacters as error:
        cause = "a quotation is not closed" if error.char in "\"'" else f"unexpected character {error.char!r}"
        raise FlatZincError(line + error.line - 1, f"syntax error: {cause}") from None
    except UnexpectedToken as error:
        found = "the end of the file" if error.token.type == "$END" else _excerpt(error.token)
        cause = f"syntax error: expected {_expected(error)} and found {found}"
        raise FlatZincError(line + error.line - 1, cause) from None
    if tree.data != "predicate":
        getattr(_Item(builder, line), tree.data)(*tree.children)


def _excerpt(text: str) -> str:
    return repr(text[:40] + "..." if len(text) > 40 else str(text))


def _expected(error: UnexpectedToken) -> str:
    if "CONSTRAINT" in error.expected:
        return "a declaration, constraint or solve item"
    names = error.accepts or error.expected
    choices = sorted({_DESCRIPTIONS.get(name) or repr(_parser().get_terminal(name).pattern.value) for name in names})
    return " or ".join(filter(None, [", ".join(choices[:-1]), choices[-1]]))


class _Item:
    """Turns the parse tree of one item into a call on the builder. Public methods bear the names of rules."""

    def __init__(self, builder: Builder, line: int) -> None:
        self.builder = builder
        self.line = line

    def declaration(self, indices: Node, type_: Node, name: Node, annotations: Node, value: Node) -> None:
        length = -1
        if indices is not None:
            first, last = map(self._number, indices.children)
            if first != 1 or isinstance(last, float) or last < 0:
                raise FlatZincError(self.line, f"the index set of {name} must be 1..n")
            length = last
        declared = self._type(*type_.children, length=length)
        marks, shape = self._marks(annotations)
        meaning = None if value is None else self._value(value)
        self.builder.declare(str(name), declared, marks, shape, meaning, self.line)

    def constraint(self, name: Node, arguments: Node, annotations: Node) -> None:
        args = [self._value(argument) for argument in arguments.children]
        marks, defined = self._marks(annotations)
        self.builder.constrain(str(name), args, marks, self.line, defined)

    def solve(self, annotations: Node, goal: Node, objective: Node = None) -> None:
        value = None if objective is None else self._value(objective)
        self.builder.solve(str(goal), value, [self._annotation(node) for node in annotations.children], self.line)

    def _type(self, var: Node, base: Node, *, length: int) -> Declared:
        is_var = var is not None
        if isinstance(base, Token):
            return Declared(_TYPES[base.type], is_var, None, length)
        if base.data == "set_type":
            members = base.children[0]
            return Declared(SET, is_var, self._set(members) if isinstance(members, Tree) else None, length)
        if any(bound.type == "REAL" for bound in base.children):
            declared = Declared(FLOAT, is_var, None, length)
            bounds = [float(bound if "INFINITY" in bound.type else self._number(bound)) for bound in base.children]
            declared.float_bounds = [bound for bound in bounds for _ in range(1 if base.data == "range" else 2)]
            return declared
        return Declared(INT, is_var, self._set(base), length)

    def _marks(self, annotations: Node) -> tuple[int, object]:
        marks, shape = 0, None
        for annotation in map(self._annotation, annotations.children):
            marks |= MARKS.get(annotation.name, 0)
            if annotation.name in ("output_array", "defines_var"):
                shape = annotation.args[0] if len(annotation.args) == 1 else None
        return marks, shape

    def _annotation(self, node: Node) -> Annotation:
        name, *args = [node] if isinstance(node, Token) else node.children
        return Annotation(str(name), [self._annotation_value(argument) for argument in args])

    def _annotation_value(self, node: Node) -> object:
        if isinstance(node, Token):
            if node.type == "NAME":
                return self.builder.look_up_in_annotation(str(node))
            if node.type == "STRING":
                return node[1:-1]
        elif node.data == "call":
            return self._annotation(node)
        elif node.data == "array":
            return [self._annotation_value(child) for child in node.children]
        return self._value(node)

    def _value(self, node: Node) -> object:
        if isinstance(node, Tree):
            return [self._element(child) for child in node.children] if node.data == "array" else self._set(node)
        if node.type == "NAME":
            return self.builder.look_up(str(node), self._line_of(node))
        return node.type == "TRUE" if node.type in ("TRUE", "FALSE") else self._number(node)

    def _element(self, node: Node) -> object:
        value = self._value(node)
        if isinstance(value, list):
            raise FlatZincError(self._line_of(node), f"the array {node} cannot be an element of an array")
        return value

    def _set(self, node: Node) -> IntSet:
        members = []
        for child in node.children:
            member = self._number(child)
            if isinstance(member, float):
                raise FlatZincError(self._line_of(child), f"a set of floats: {NO_FLOATS}")
            members.append(member)
        return set_of_ranges([(members[0], members[1])] if node.data == "range" else [(m, m) for m in members])

    def _number(self, token: Node) -> int | float:
        if token.type == "REAL":
            return float(token)
        if token.type in ("INFINITY", "MINUS_INFINITY"):  # MiniZinc 2.6 leaves these in the sets of set_in_reif
            return MAX_INTEGER if token.type == "INFINITY" else MIN_INTEGER
        digits = token.lstrip("-")
        base = {"0x": 16, "0o": 8}.get(digits[:2], 10)
        digits = (digits if base == 10 else digits[2:]).lstrip("0") or "0"
        if len(digits) <= _LONGEST_INTEGER:
            number = -int(digits, base) if token.startswith("-") else int(digits, base)
            if MIN_INTEGER <= number <= MAX_INTEGER:
                return number
        raise FlatZincError(self._line_of(token), TOO_LARGE)

    def _line_of(self, token: Node) -> int:
        return self.line + int(token.line) - 1
