"""The bulk of JSON FlatZinc, read straight from bytes by compiled code.

This knows the keys that MiniZinc writes, in its order, and its two departures from JSON: a bare `infinity`, and quoted
names that are not escaped where they are declared. At anything else it gives up, and `json_format` reads the file.
"""

import json
from typing import Final, final

from mypy_extensions import i64

from translator.model.variables import IntSet
from translator.reading.builder import (
    BOOL,
    FLOAT,
    INT,
    INTRODUCED,
    OUTPUT_ARRAY,
    SET,
    Builder,
    Declared,
    set_of_ranges,
    type_of,
)
from translator.reading.limits import MAX_INTEGER, MAX_NESTING, MIN_INTEGER
from translator.reading.scanner import (
    APOSTROPHE,
    BACKSLASH,
    CLOSE_CURLY,
    CLOSE_SQUARE,
    COLON,
    COMMA,
    DOT,
    NINE,
    OPEN_CURLY,
    OPEN_SQUARE,
    QUOTE,
    Scanner,
    Unusual,
)

LANE_SECTIONS: Final = ("variables", "arrays", "constraints", "output")
_IN_NUMBER: Final = bytes([c in b"0123456789+-.Ee" for c in range(256)])


@final
class JsonLane:
    def __init__(self, data: bytes, builder: Builder) -> None:
        self.scanner = Scanner(data, builder)
        self.builder = builder
        self.outputs: list[tuple[int, str, object]] = []  # line, no key, name

    def read_sections(self) -> bool:
        """Read `LANE_SECTIONS` and stop at the key after them. After a False, the builder is of no more use."""
        scanner = self.scanner
        try:
            scanner.skip_blanks()
            scanner.expect(OPEN_CURLY)
            self._open(b'"variables"', OPEN_CURLY)
            while self._more(CLOSE_CURLY):
                self._variable()
            self._open(b'"arrays"', OPEN_CURLY)
            while self._more(CLOSE_CURLY):
                self._array()
            self._open(b'"constraints"', OPEN_SQUARE)
            while self._more(CLOSE_SQUARE):
                self._constraint()
            self._open(b'"output"', OPEN_SQUARE)
            while self._more(CLOSE_SQUARE):
                line: int = scanner.line
                self.outputs.append((line, "", self._declared_name()))
                self._separator(CLOSE_SQUARE)
            return scanner.peek() == QUOTE
        except (Unusual, IndexError):
            return False

    def _more(self, closer: i64) -> bool:
        """Whether the section has another entry. If not, this passes its end."""
        self.scanner.beat()
        if not self.scanner.accept(closer):
            return True
        self.scanner.expect(COMMA)
        return False

    def _separator(self, closer: i64) -> None:
        """Pass the comma after an entry, or stop at the closing bracket after the last."""
        scanner = self.scanner
        if scanner.accept(COMMA) == (scanner.peek() == closer):
            raise Unusual

    def _accept(self, text: bytes) -> bool:
        scanner = self.scanner
        data = scanner.data
        at = scanner.at
        size: i64 = len(text)
        for offset in range(size):
            found: i64 = data[at + offset]
            wanted: i64 = text[offset]
            if found != wanted:
                return False
        scanner.move_to(at + size)
        return True

    def _key(self, key: bytes) -> bool:
        if not self._accept(key):
            return False
        self.scanner.expect(COLON)
        return True

    def _open(self, key: bytes, bracket: i64) -> None:
        if not self._key(key):
            raise Unusual
        self.scanner.expect(bracket)

    def _next_key(self, key: bytes) -> bool:
        """Pass a comma and this key, if they come next."""
        scanner = self.scanner
        at, line = scanner.at, scanner.line
        if scanner.accept(COMMA) and self._key(key):
            return True
        scanner.at, scanner.line = at, line
        return False

    def _flag(self, key: bytes) -> i64:
        if not self._next_key(key):
            return 0
        if not self._accept(b"true"):
            raise Unusual
        return INTRODUCED

    def _variable(self) -> None:
        scanner = self.scanner
        line = scanner.line
        number = self._number_in_name()
        name = self._declared_name()
        scanner.expect(COLON)
        scanner.expect(OPEN_CURLY)
        declared = self._type()
        marks = self._flag(b'"introduced"')
        self._marks()
        marks |= self._flag(b'"defined"')
        scanner.expect(CLOSE_CURLY)
        self._separator(CLOSE_CURLY)
        scanner.remember(number, self.builder.declare(name, declared, marks, None, None, line))

    def _type(self) -> Declared:
        if not self._key(b'"type"'):
            raise Unusual
        if self._accept(b'"bool"'):
            return Declared(BOOL, True, None, -1)
        if self._accept(b'"int"'):
            return Declared(INT, True, self._set() if self._next_key(b'"domain"') else None, -1)
        if not self._accept(b'"float"'):
            raise Unusual
        declared = Declared(FLOAT, True, None, -1)
        if self._next_key(b'"domain"'):
            declared.float_bounds = self._float_bounds()
        return declared

    def _array(self) -> None:
        scanner = self.scanner
        line = scanner.line
        number = self._number_in_name()
        name = self._declared_name()
        scanner.expect(COLON)
        scanner.expect(OPEN_CURLY)
        self._open(b'"a"', OPEN_SQUARE)
        elements = self._elements()
        if self._marks() & OUTPUT_ARRAY:
            raise Unusual
        self._flag(b'"defined"')
        scanner.expect(CLOSE_CURLY)
        self._separator(CLOSE_CURLY)
        scanner.remember(number, self.builder.declare(name, array_type(elements), 0, None, elements, line))

    def _constraint(self) -> None:
        scanner = self.scanner
        line = scanner.line
        scanner.expect(OPEN_CURLY)
        if not self._key(b'"id"'):
            raise Unusual
        scanner.expect(QUOTE)
        name = scanner.word().text
        scanner.expect(QUOTE)
        scanner.expect(COMMA)
        self._open(b'"args"', OPEN_SQUARE)
        args: list[object] = []
        while not scanner.accept(CLOSE_SQUARE):
            args.append(self._elements() if scanner.accept(OPEN_SQUARE) else self._single())
            self._separator(CLOSE_SQUARE)
            scanner.beat()
        marks = self._marks()
        defined = self.builder.names.get(self._declared_name()) if self._next_key(b'"defines"') else None
        scanner.expect(CLOSE_CURLY)
        self._separator(CLOSE_SQUARE)
        self.builder.constrain(name, args, marks, line, defined)

    def _marks(self) -> i64:
        scanner = self.scanner
        marks: i64 = 0
        if self._next_key(b'"ann"'):
            scanner.expect(OPEN_SQUARE)
            while not scanner.accept(CLOSE_SQUARE):
                is_call = scanner.accept(OPEN_CURLY)
                if is_call and not self._key(b'"id"'):
                    raise Unusual
                scanner.expect(QUOTE)
                marks |= scanner.word().marks
                scanner.expect(QUOTE)
                if is_call:
                    self._pass_rest_of_call()
                self._separator(CLOSE_SQUARE)
                scanner.beat()
        return marks

    def _pass_rest_of_call(self) -> None:
        """Outside the solve item, the arguments of an annotation mean nothing to us."""
        scanner = self.scanner
        depth: i64 = 1
        while depth:
            c = scanner.peek()
            if c == OPEN_CURLY or c == OPEN_SQUARE:
                depth += 1
            elif c == CLOSE_CURLY or c == CLOSE_SQUARE:
                depth -= 1
            if depth > MAX_NESTING:
                raise Unusual
            scanner.move_to(scanner.quoted_end(QUOTE) if c == QUOTE else scanner.at + 1)
            scanner.beat()

    def _elements(self) -> list[object]:
        """The rest of a list, after its bracket."""
        scanner = self.scanner
        elements: list[object] = []
        if scanner.accept(CLOSE_SQUARE):
            return elements
        while True:
            elements.append(self._single())
            if not scanner.accept(COMMA):
                scanner.expect(CLOSE_SQUARE)
                return elements
            scanner.beat()

    def _single(self) -> object:
        scanner = self.scanner
        if scanner.peek() == QUOTE:
            return self._named()
        if scanner.accept(OPEN_CURLY):
            if not self._key(b'"set"'):
                raise Unusual
            members = self._set()
            scanner.expect(CLOSE_CURLY)
            return members
        if self._accept(b"true"):
            return True
        if self._accept(b"false"):
            return False
        return self._number()

    def _number(self) -> object:
        scanner = self.scanner
        data = scanner.data
        end = scanner.at
        is_float = False
        while _IN_NUMBER[data[end]]:
            is_float |= data[end] > NINE or data[end] == DOT
            end += 1
        if not is_float:
            return scanner.integer()
        try:
            number = float(data[scanner.at : end])
        except ValueError:
            raise Unusual from None
        scanner.move_to(end)
        return number

    def _named(self) -> object:
        scanner = self.scanner
        number = self._number_in_name()
        meaning = scanner.numbered[number] if 0 <= number < len(scanner.numbered) else None
        if meaning is not None:
            scanner.move_to(scanner.number_end + 1)
            return meaning
        end = scanner.quoted_end(QUOTE)
        meaning = self.builder.names.get(_unescaped(scanner.data[scanner.at : end]))
        if meaning is None:
            raise Unusual
        scanner.move_to(end)
        return meaning

    def _number_in_name(self) -> i64:
        """The n of a string "X_INTRODUCED_n_" that starts here; otherwise -1."""
        scanner = self.scanner
        scanner.at += 1
        number = scanner.number_in_name()
        scanner.at -= 1
        return number if number >= 0 and scanner.data[scanner.number_end] == QUOTE else -1

    def _name_end(self) -> i64:
        scanner = self.scanner
        if scanner.peek() != QUOTE:
            raise Unusual
        if scanner.data[scanner.at + 1] != APOSTROPHE:
            return scanner.quoted_end(QUOTE)
        scanner.at += 1
        end = scanner.quoted_end(APOSTROPHE)
        scanner.at -= 1
        if scanner.data[end] != QUOTE:
            raise Unusual
        return end + 1

    def _declared_name(self) -> str:
        scanner = self.scanner
        end = self._name_end()
        name = scanner.data[scanner.at + 1 : end - 1].decode("utf-8", "replace")
        if "\\" in name and not name.startswith("'"):
            raise Unusual
        scanner.move_to(end)
        return name

    def _set(self) -> IntSet:
        scanner = self.scanner
        scanner.expect(OPEN_SQUARE)
        ranges: list[tuple[int, int]] = []
        while not scanner.accept(CLOSE_SQUARE):
            scanner.expect(OPEN_SQUARE)
            low: i64 = MIN_INTEGER if self._accept(b"-infinity") else scanner.integer()
            scanner.expect(COMMA)
            high: i64 = MAX_INTEGER if self._accept(b"infinity") else scanner.integer()
            scanner.expect(CLOSE_SQUARE)
            if not ranges and scanner.accept(CLOSE_SQUARE):
                return scanner.shared_range(low, high)
            ranges.append((int(low), int(high)))
            self._separator(CLOSE_SQUARE)
            scanner.beat()
        return set_of_ranges(ranges)

    def _float_bounds(self) -> list[object]:
        scanner = self.scanner
        scanner.expect(OPEN_SQUARE)
        bounds: list[object] = []
        while not scanner.accept(CLOSE_SQUARE):
            scanner.expect(OPEN_SQUARE)
            bounds.append(float("-inf") if self._accept(b"-infinity") else self._number())
            scanner.expect(COMMA)
            bounds.append(float("inf") if self._accept(b"infinity") else self._number())
            scanner.expect(CLOSE_SQUARE)
            self._separator(CLOSE_SQUARE)
        return bounds


def array_type(elements: list[object]) -> Declared:
    """JSON does not state it."""
    return Declared(min(type_of(elements[0]), SET) if elements else INT, True, None, len(elements))


def _unescaped(string: bytes) -> str:
    if BACKSLASH not in string:
        return string[1:-1].decode("utf-8", "replace")
    try:
        return str(json.loads(string))
    except ValueError:
        raise Unusual from None
