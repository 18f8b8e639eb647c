"""JSON FlatZinc in any layout. `json_lane` reads the bulk of a file that is laid out as MiniZinc does it.

Sections are decoded an entry at a time, so that each entry has a line and signals get through.
"""

import json
import re
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.model.variables import MAXIMIZE, MINIMIZE, SATISFY, Annotation, IntSet, Output
from translator.reading.builder import (
    BOOL,
    FLOAT,
    INT,
    INTRODUCED,
    MARKS,
    NO_FLOATS,
    SET,
    Builder,
    Declared,
    index_sets_of,
    set_of_ranges,
    type_of,
)
from translator.reading.json_lane import LANE_SECTIONS, JsonLane, array_type
from translator.reading.limits import MAX_INTEGER, MAX_NESTING, MIN_INTEGER, TOO_DEEP, TOO_LARGE

T = TypeVar("T")
Entry = tuple[int, str, Any]  # line, key (empty in a list), decoded value

_SECTIONS = {"variables": "{}", "arrays": "{}", "constraints": "[]", "output": "[]"}
_TYPES = {"bool": BOOL, "int": INT, "float": FLOAT, "set of int": SET}
_JSON_TYPES: dict[type, str] = {str: "a string", list: "a list", dict: "an object"}
_BLANKS = re.compile(r"[ \t\r\n]*")
_PLAIN_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_]*|'[^'\n]*'")


def read_json(data: bytes, poll: Callable[[], None], fast_lane: bool = True) -> FlatZinc:
    lane = JsonLane(data, Builder(poll))
    if fast_lane and lane.read_sections():
        reader = _Reader(lane.builder)
        document = _Document("{" + data[lane.scanner.at :].decode("utf-8", "replace"), lane.scanner.line)
        sections = document.sections({**dict.fromkeys(LANE_SECTIONS, []), "output": lane.outputs})
    else:
        reader = _Reader(Builder(poll))
        document = _Document(data.decode("utf-8", "replace"), 1)
        sections = document.sections({})
    steps = [
        ("version", reader.version),
        ("variables", reader.variable),
        ("arrays", reader.array),
        ("variables", reader.assignment),
        ("constraints", reader.constraint),
        ("output", reader.output),
        ("solve", reader.solve),
    ]
    for section, read in steps:
        for reader.line, key, value in sections.get(section, []):
            read(key, value)
    return reader.builder.finish(document.line())


class _Document:
    """Walks the two outer levels of the JSON text and leaves the rest to the standard decoder."""

    def __init__(self, text: str, first_line: int) -> None:
        self.text = text
        self.first_line = first_line
        self.at = 0
        self.counted = 0
        self.lines = first_line
        self.decoder = json.JSONDecoder()

    def line(self) -> int:
        self.lines += self.text.count("\n", self.counted, self.at)
        self.counted = self.at
        return self.lines

    def sections(self, sections: dict[str, list[Entry]]) -> dict[str, list[Entry]]:
        """Those that are already read, and the text's."""
        for line, name in self._members("{}"):
            if name in sections:
                raise FlatZincError(line, f"the key {name!r} is given twice")
            if name in _SECTIONS:
                sections[name] = [(start, key, self._decode()) for start, key in self._members(_SECTIONS[name])]
            else:
                sections[name] = [(line, name, self._decode())]
        if self._peek():
            raise FlatZincError(self.line(), "syntax error: text follows the end of the JSON object")
        return sections

    def _members(self, brackets: str) -> Iterator[tuple[int, str]]:
        """Stop before each value of an object or list. The caller reads the value."""
        self._expect(brackets[0])
        if self._peek() == brackets[1]:
            self.at += 1
            return
        while True:
            self._peek()
            line, key = self.line(), ""
            if brackets == "{}":
                key = self._decode()
                if not isinstance(key, str):
                    raise FlatZincError(line, "syntax error: expected a key in double quotes")
                self._expect(":")
            yield line, key
            if self._expect("," + brackets[1]) != ",":
                return

    def _peek(self) -> str:
        blanks = _BLANKS.match(self.text, self.at)
        assert blanks is not None
        self.at = blanks.end()
        return self.text[self.at : self.at + 1]

    def _expect(self, symbols: str) -> str:
        found = self._peek()
        if not found or found not in symbols:
            wanted = " or ".join(map(repr, symbols))
            found = repr(found) if found else "the end of the file"
            raise FlatZincError(self.line(), f"syntax error: expected {wanted} and found {found}")
        self.at += 1
        return found

    def _decode(self) -> Any:
        self._peek()
        try:
            value, self.at = self.decoder.raw_decode(self.text, self.at)
        except json.JSONDecodeError as error:
            cause = f"syntax error: {error.msg.lower().removesuffix(' at')}"
            raise FlatZincError(self.first_line + error.lineno - 1, cause) from None
        except RecursionError:
            raise FlatZincError(self.line(), TOO_DEEP) from None
        except ValueError:  # thousands of digits
            raise FlatZincError(self.line(), TOO_LARGE) from None
        return value


class _Reader:
    """Hands decoded entries to the builder. `line` is that of the entry in hand."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.line = 0
        self.shapes: dict[str, object] = {}

    def version(self, _: str, version: Any) -> None:
        if str(version).split(".")[0] != "1":
            raise FlatZincError(self.line, "only version 1 of JSON FlatZinc is known")

    def variable(self, name: str, entry: Any) -> None:
        kind = _TYPES.get(self._field(entry, "type", str))
        if kind is None:
            raise FlatZincError(self.line, f"{name} has the unknown type {entry['type']!r}")
        domain = self._set(entry["domain"]) if kind == INT and "domain" in entry else None
        marks = INTRODUCED if entry.get("introduced") or entry.get("defined") else 0
        declared = Declared(kind, True, domain, -1)
        if kind == FLOAT and "domain" in entry:
            declared.float_bounds = [self._single(bound) for pair in self._pairs(entry["domain"]) for bound in pair]
        variable = self.builder.declare(name, declared, marks, None, None, self.line)
        if kind == BOOL and entry.get("domain") in ([[False, False]], [[True, True]]):
            self.builder.constrain("bool_eq", [variable, bool(entry["domain"][0][0])], 0, self.line)

    def assignment(self, name: str, entry: Any) -> None:
        """Read `rhs`, which may name a variable that comes later."""
        if "rhs" in entry:
            variable, value = self.builder.names[name], self._value(entry["rhs"])
            if type_of(value) != type_of(variable):
                raise FlatZincError(self.line, f"the rhs of {name} is not of its type, {entry['type']}")
            self.builder.constrain(f"{entry['type']}_eq", [variable, value], 0, self.line)

    def array(self, name: str, entry: Any) -> None:
        elements = self._elements(self._field(entry, "a", list))
        self.builder.declare(name, array_type(elements), 0, None, elements, self.line)
        for annotation in self._annotations(entry):
            if annotation.name == "output_array" and annotation.args:
                self.shapes[name] = annotation.args[0]

    def constraint(self, _: str, entry: Any) -> None:
        name = self._field(entry, "id", str)
        args = [self._value(argument) for argument in self._field(entry, "args", list)]
        marks = 0
        for annotation in self._annotations(entry):
            marks |= MARKS.get(annotation.name, 0)
        defined = entry.get("defines")
        self.builder.constrain(name, args, marks, self.line, self.builder.names.get(str(defined)))

    def output(self, _: str, name: Any) -> None:
        if not isinstance(name, str):
            raise FlatZincError(self.line, "output must list names")
        value = self.builder.look_up(name, self.line)
        shown = name if _PLAIN_NAME.fullmatch(name) else f"'{name}'"
        if not _PLAIN_NAME.fullmatch(shown) or not shown.isprintable():
            raise FlatZincError(self.line, f"the name {name!r} cannot be printed in a solution")
        if isinstance(value, list):
            shape = self.shapes.get(name, [set_of_ranges([(1, len(value))])])
            output = Output(shown, value, index_sets_of(name, shape, len(value), self.line))
        else:
            output = Output(shown, [value], None)
        self.builder.model.outputs.append(output)

    def solve(self, _: str, entry: Any) -> None:
        goal = self._field(entry, "method", str)
        if goal not in (SATISFY, MINIMIZE, MAXIMIZE):
            raise FlatZincError(self.line, f"unknown method {goal!r}")
        objective = self._value(entry["objective"]) if "objective" in entry else None
        self.builder.solve(goal, objective, self._annotations(entry), self.line)

    def _field(self, entry: Any, key: str, wanted: type[T]) -> T:
        value = entry.get(key) if isinstance(entry, dict) else None
        if not isinstance(value, wanted):
            raise FlatZincError(self.line, f"expected an object whose {key!r} is {_JSON_TYPES[wanted]}")
        return value

    def _value(self, raw: Any) -> object:
        return self._elements(raw) if isinstance(raw, list) else self._single(raw)

    def _elements(self, raw: list[Any]) -> list[object]:
        elements = [self._single(element) for element in raw]
        if any(isinstance(element, list) for element in elements):
            raise FlatZincError(self.line, "an array cannot be an element of an array")
        return elements

    def _single(self, raw: Any) -> object:
        if isinstance(raw, str):
            return self.builder.look_up(raw, self.line)
        if isinstance(raw, (bool, float)):
            return raw
        if isinstance(raw, dict) and "set" in raw:
            return self._set(raw["set"])
        return self._integer(raw)

    def _integer(self, raw: Any) -> int:
        if type(raw) is not int:
            cause = f"a set of floats: {NO_FLOATS}" if type(raw) is float else f"unexpected {json.dumps(raw)[:40]}"
            raise FlatZincError(self.line, cause)
        if not MIN_INTEGER <= raw <= MAX_INTEGER:
            raise FlatZincError(self.line, TOO_LARGE)
        return raw

    def _pairs(self, raw: Any) -> list[list[Any]]:
        if not isinstance(raw, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in raw):
            raise FlatZincError(self.line, "a set must be a list of [low, high] pairs")
        return raw

    def _set(self, raw: Any) -> IntSet:
        return set_of_ranges([(self._integer(low), self._integer(high)) for low, high in self._pairs(raw)])

    def _annotations(self, entry: Any) -> list[Annotation]:
        listed = self._field(entry, "ann", list) if "ann" in entry else []
        return [Annotation(raw, []) if isinstance(raw, str) else self._call(raw, 1) for raw in listed]

    def _call(self, raw: Any, depth: int) -> Annotation:
        args = [self._annotation_value(argument, depth) for argument in self._field(raw, "args", list)]
        return Annotation(self._field(raw, "id", str), args)

    def _annotation_value(self, raw: Any, depth: int) -> object:
        if depth > MAX_NESTING:
            raise FlatZincError(self.line, TOO_DEEP)
        if isinstance(raw, str):
            return self.builder.look_up_in_annotation(raw)
        if isinstance(raw, list):
            return [self._annotation_value(element, depth + 1) for element in raw]
        if isinstance(raw, dict) and "set" not in raw:
            return self._field(raw, "string", str) if "string" in raw else self._call(raw, depth + 1)
        return self._single(raw)
