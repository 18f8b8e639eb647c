"""Items of text FlatZinc: the fast lane reads those that MiniZinc writes, and hands each other one to the grammar."""

from collections.abc import Callable
from typing import final

from mypy_extensions import i64

from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.model.variables import MAXIMIZE, MINIMIZE, SATISFY, Annotation
from translator.reading.builder import BOOL, DEFINES, FLOAT, INT, OUTPUT_ARRAY, SET, Builder, Declared
from translator.reading.limits import MAX_NESTING, TOO_DEEP
from translator.reading.scanner import (
    APOSTROPHE,
    BACKSLASH,
    CLOSE_CURLY,
    CLOSE_ROUND,
    CLOSE_SQUARE,
    COLON,
    COMMA,
    DOT,
    EQUALS,
    NEWLINE,
    OPEN_CURLY,
    OPEN_ROUND,
    OPEN_SQUARE,
    PERCENT,
    POLL_BYTES,
    QUOTE,
    RESERVED,
    SEMICOLON,
    Scanner,
    Unusual,
)


def read_text(data: bytes, poll: Callable[[], None], fast_lane: bool = True) -> FlatZinc:
    builder = Builder(poll)
    scanner = Scanner(data, builder)
    lane = _FastLane(scanner, builder)
    last_line = scanner.line
    scanner.skip_blanks()
    while scanner.at < len(data):
        scanner.beat()
        if not (fast_lane and lane.try_item()):
            _leave_to_grammar(scanner, builder)
        last_line = scanner.line
        scanner.skip_blanks()
    return builder.finish(last_line)


def _leave_to_grammar(scanner: Scanner, builder: Builder) -> None:
    start, line = scanner.at, scanner.line
    if _is_definition(scanner.data[start : start + 9]):
        _pass_item(scanner, True)
        return
    from translator.reading.grammar import read_item  # importing lark takes longer than solving a small model

    _pass_item(scanner, False)
    read_item(scanner.data[start : scanner.at].decode("utf-8", "replace"), line, builder)


def _is_definition(opening: bytes) -> bool:
    """When a call's arguments are all fixed late, MiniZinc 2.10 writes out the library's version for constants.

    The call is still that of a builtin, or else it is refused by name, so the definition is of no use.
    """
    return opening.startswith(b"test ") or opening.startswith(b"function ")


def _pass_item(scanner: Scanner, has_body: bool) -> None:
    """Move past the next semicolon outside quotes, comments and a body's brackets, and refuse deep nesting."""
    data = scanner.data
    closer: i64 = -1  # the byte that ends the string, quoted name or comment that we are in
    escaped = False
    depth: i64 = 0
    while scanner.at < len(data):
        c = scanner.peek()
        scanner.at += 1
        if scanner.at & (POLL_BYTES - 1) == 0:
            scanner.builder.poll()
        if c == NEWLINE:
            scanner.line += 1
            closer = -1
        elif closer >= 0:
            if c == closer and not escaped:
                closer = -1
        elif c == SEMICOLON and not (has_body and depth > 0):
            return
        elif c == QUOTE or c == APOSTROPHE:
            closer = c
        elif c == PERCENT:
            closer = NEWLINE
        elif c == OPEN_ROUND or c == OPEN_SQUARE or c == OPEN_CURLY:
            depth += 1
            if depth > MAX_NESTING:
                raise FlatZincError(scanner.line, TOO_DEEP)
        elif c == CLOSE_ROUND or c == CLOSE_SQUARE or c == CLOSE_CURLY:
            depth -= 1
        escaped = c == BACKSLASH and closer == QUOTE and not escaped


@final
class _FastLane:
    """Tells the builder of an item only after its semicolon, so giving up half way leaves no trace."""

    def __init__(self, scanner: Scanner, builder: Builder) -> None:
        self.scanner = scanner
        self.builder = builder
        self.marked: object = None  # the argument of the last output_array or defines_var

    def try_item(self) -> bool:
        scanner = self.scanner
        start, line = scanner.at, scanner.line
        try:
            keyword = scanner.word().text
            if keyword == "constraint":
                self._constraint(line)
            elif keyword == "solve":
                self._solve(line)
            elif keyword == "predicate":
                self._predicate()
            else:
                self._declaration(keyword, line)
        except (Unusual, IndexError):
            scanner.at, scanner.line = start, line
            return False
        return True

    def _constraint(self, line: i64) -> None:
        scanner = self.scanner
        name = scanner.unreserved_word().text
        scanner.expect(OPEN_ROUND)
        args = [scanner.value()] if scanner.peek() != CLOSE_ROUND else []
        if scanner.accept(COMMA):
            # Lists made whole are no larger than they need be, and most calls have two or three arguments.
            second = scanner.value()
            args = [args[0], second, scanner.value()] if scanner.accept(COMMA) else [args[0], second]
            while scanner.accept(COMMA):
                args.append(scanner.value())
                scanner.beat()
        scanner.expect(CLOSE_ROUND)
        marks = self._marks()
        self._end()
        self.builder.constrain(name, args, marks, line, self.marked if marks & DEFINES else None)

    def _declaration(self, keyword: str, line: i64) -> None:
        scanner = self.scanner
        length: i64 = -1
        if keyword == "array":
            scanner.expect(OPEN_SQUARE)
            if scanner.integer() != 1 or not scanner.accept_double(DOT):
                raise Unusual
            length = scanner.integer()
            if length < 0:
                raise Unusual
            scanner.expect(CLOSE_SQUARE)
            self._keyword("of")
            keyword = scanner.word().text
        declared = self._type(keyword, length)
        scanner.expect(COLON)
        number = scanner.number_in_name()
        name = scanner.name()
        if number < 0 and name in RESERVED:
            raise Unusual
        marks = self._marks()
        value = scanner.value() if scanner.accept(EQUALS) else None
        self._end()
        scanner.remember(number, self.builder.declare(name, declared, marks, self.marked, value, line))

    def _type(self, keyword: str, length: i64) -> Declared:
        scanner = self.scanner
        is_var = keyword == "var"
        if is_var:
            if scanner.accept(OPEN_CURLY):
                return Declared(INT, True, scanner.listed_set(), length)
            if scanner.at_number():
                start, line = scanner.at, scanner.line
                low = scanner.integer()
                if scanner.accept_double(DOT):
                    return Declared(INT, True, scanner.range_from(low), length)
                scanner.at, scanner.line = start, line
                return self._float_range(length)
            keyword = scanner.word().text
        if keyword == "bool":
            return Declared(BOOL, is_var, None, length)
        if keyword == "int":
            return Declared(INT, is_var, None, length)
        if keyword == "float":
            return Declared(FLOAT, is_var, None, length)
        if keyword != "set":
            raise Unusual
        self._keyword("of")
        self._keyword("int")
        return Declared(SET, is_var, None, length)

    def _float_range(self, length: i64) -> Declared:
        scanner = self.scanner
        low = scanner.single_value()
        high = scanner.single_value() if scanner.accept_double(DOT) and scanner.at_number() else None
        if not isinstance(low, float) or not isinstance(high, float):
            raise Unusual
        declared = Declared(FLOAT, True, None, length)
        declared.float_bounds = [low, high]
        return declared

    def _predicate(self) -> None:
        scanner = self.scanner
        scanner.unreserved_word()
        scanner.expect(OPEN_ROUND)
        while True:
            keyword = scanner.word().text
            if keyword == "array":
                scanner.expect(OPEN_SQUARE)
                self._keyword("int")
                while scanner.accept(COMMA):
                    self._keyword("int")
                scanner.expect(CLOSE_SQUARE)
                self._keyword("of")
                keyword = scanner.word().text
            self._type(keyword, -1)
            scanner.expect(COLON)
            scanner.unreserved_word()
            if not scanner.accept(COMMA):
                break
            scanner.beat()
        scanner.expect(CLOSE_ROUND)
        self._end()

    def _solve(self, line: i64) -> None:
        scanner = self.scanner
        annotations: list[Annotation] = []
        while scanner.accept_double(COLON):
            name = scanner.unreserved_word().text
            args = scanner.annotation_values(CLOSE_ROUND, 1) if scanner.accept(OPEN_ROUND) else []
            annotations.append(Annotation(name, args))
            scanner.beat()
        goal = scanner.word().text
        if goal != SATISFY and goal != MINIMIZE and goal != MAXIMIZE:
            raise Unusual
        objective = None if goal == SATISFY else scanner.single_value()
        self._end()
        self.builder.solve(goal, objective, annotations, line)

    def _marks(self) -> i64:
        scanner = self.scanner
        marks: i64 = 0
        while scanner.accept_double(COLON):
            mark = scanner.unreserved_word().marks
            marks |= mark
            if mark & (OUTPUT_ARRAY | DEFINES):
                self.marked = None
            if scanner.accept(OPEN_ROUND):
                args = scanner.annotation_values(CLOSE_ROUND, 1)
                if mark & (OUTPUT_ARRAY | DEFINES) and len(args) == 1:
                    self.marked = args[0]
            scanner.beat()
        return marks

    def _keyword(self, text: str) -> None:
        if self.scanner.word().text != text:
            raise Unusual

    def _end(self) -> None:
        if self.scanner.peek() != SEMICOLON:
            raise Unusual
        self.scanner.at += 1
