"""Tokens and values of FlatZinc, read straight from bytes by compiled code.

The scanner knows what MiniZinc writes. At anything else, faults included, it raises `Unusual` (or `IndexError`, at
the end of the data) and the grammar takes the item over. Each method starts on a token and stops on the next one.
"""

from typing import Final, final

from librt.strings import read_i64_le
from mypy_extensions import i64

from translator.model.variables import Annotation, IntSet
from translator.reading.builder import MARKS, Builder
from translator.reading.limits import MAX_INTEGER, MAX_NESTING, MIN_INTEGER

NEWLINE: Final = 10
SPACE: Final = 32
QUOTE: Final = 34
PERCENT: Final = 37
APOSTROPHE: Final = 39
OPEN_ROUND: Final = 40
CLOSE_ROUND: Final = 41
PLUS: Final = 43
COMMA: Final = 44
MINUS: Final = 45
DOT: Final = 46
ZERO: Final = 48
NINE: Final = 57
COLON: Final = 58
SEMICOLON: Final = 59
EQUALS: Final = 61
OPEN_SQUARE: Final = 91
BACKSLASH: Final = 92
CLOSE_SQUARE: Final = 93
UNDERSCORE: Final = 95
OPEN_CURLY: Final = 123
CLOSE_CURLY: Final = 125

POLL_BYTES: Final = 1 << 18
RESERVED: Final = frozenset(
    "array bool constraint false float infinity int maximize minimize of predicate satisfy set solve true var".split()
)

_IN_WORD: Final = bytes([c == UNDERSCORE or bytes([c]).isalnum() for c in range(256)])
# "X_INTRODUCED_" as two overlapping 8-byte words.
_NUMBERED_HEAD: Final = 0x444F52544E495F58
_NUMBERED_TAIL: Final = 0x5F44454355444F52
_NUMBERED_PREFIX: Final = 13
_SAFE_DIGITS: Final = 18


class Unusual(Exception):
    """The item is left to the grammar."""


@final
class Word:
    """A word that recurs, such as a keyword or a constraint's name, decoded once."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.marks: i64 = MARKS.get(text, 0)
        self.reserved = text in RESERVED


@final
class Scanner:
    def __init__(self, data: bytes, builder: Builder) -> None:
        self.data = data
        self.builder = builder
        self.at: i64 = 0
        self.line: i64 = 1
        self.next_poll: i64 = 0
        self.words: dict[bytes, Word] = {}
        # Most names are X_INTRODUCED_n_. Their meanings are kept by n too, which spares making and hashing a string.
        self.numbered: list[object] = []
        self.number_end: i64 = 0
        self.ranges: dict[int, IntSet] = {}

    def beat(self) -> None:
        if self.at >= self.next_poll:
            self.next_poll = self.at + POLL_BYTES
            self.builder.poll()

    def move_to(self, at: i64) -> None:
        """Go to the first token at or after `at`."""
        c: i64 = self.data[at]
        if c == SPACE:
            at += 1
            c = self.data[at]
        self.at = at
        if c <= SPACE or c == PERCENT:
            self.skip_blanks()

    def skip_blanks(self) -> None:
        """Pass white space and comments, up to the end of the data."""
        data = self.data
        size: i64 = len(data)
        at = self.at
        in_comment = False
        while at < size:
            c: i64 = data[at]
            if c == NEWLINE:
                self.line += 1
                in_comment = False
            elif c == PERCENT:
                in_comment = True
            elif not (in_comment or c == SPACE or 9 <= c <= 13):
                break
            at += 1
            if at & (POLL_BYTES - 1) == 0:
                self.builder.poll()
        self.at = at

    def peek(self) -> i64:
        return self.data[self.at]

    def accept(self, symbol: i64) -> bool:
        if self.peek() != symbol:
            return False
        self.move_to(self.at + 1)
        return True

    def accept_double(self, symbol: i64) -> bool:
        """Pass `::` or `..`."""
        if self.peek() != symbol:
            return False
        second: i64 = self.data[self.at + 1]
        if second != symbol:
            return False
        self.move_to(self.at + 2)
        return True

    def expect(self, symbol: i64) -> None:
        if not self.accept(symbol):
            raise Unusual

    def at_number(self) -> bool:
        c = self.peek()
        return ZERO <= c <= NINE or c == MINUS

    def word(self) -> Word:
        end = self._word_end()
        spelling = self.data[self.at : end]
        word = self.words.get(spelling)
        if word is None:
            word = Word(spelling.decode("utf-8", "replace"))
            self.words[spelling] = word
        self.move_to(end)
        return word

    def unreserved_word(self) -> Word:
        word = self.word()
        if word.reserved:
            raise Unusual
        return word

    def name(self) -> str:
        end = self._word_end()
        text = self.data[self.at : end].decode("utf-8", "replace")
        self.move_to(end)
        return text

    def number_in_name(self) -> i64:
        """The n of an X_INTRODUCED_n_ that starts here, which ends at `number_end`; otherwise -1."""
        data = self.data
        at = self.at
        size: i64 = len(data)
        if at + _NUMBERED_PREFIX >= size or read_i64_le(data, at) != _NUMBERED_HEAD:
            return -1
        if read_i64_le(data, at + 5) != _NUMBERED_TAIL:
            return -1
        first = at + _NUMBERED_PREFIX
        at = first
        number: i64 = 0
        c: i64 = data[at]
        while ZERO <= c <= NINE and number < size:
            number = number * 10 + c - ZERO
            at += 1
            c = data[at]
        leading: i64 = data[first]
        if c != UNDERSCORE or at == first or (leading == ZERO and at > first + 1) or _IN_WORD[data[at + 1]]:
            return -1
        self.number_end = at + 1
        return number

    def remember(self, number: i64, meaning: object) -> None:
        numbered = self.numbered
        if 0 <= number < len(self.data) >> 3:  # keeps the list smaller than the file
            while len(numbered) <= number:
                numbered.append(None)
            numbered[number] = meaning

    def integer(self) -> i64:
        data = self.data
        at = self.at
        c: i64 = data[at]
        negative = c == MINUS
        if negative:
            at += 1
            c = data[at]
        first = at
        value: i64 = 0
        while ZERO <= c <= NINE and at - first < _SAFE_DIGITS:
            value = value * 10 + c - ZERO
            at += 1
            c = data[at]
        if at == first:
            raise Unusual
        if ZERO <= c <= NINE:
            at += 1
            exact = int(data[self.at : at])
            if not MIN_INTEGER <= exact <= MAX_INTEGER:
                raise Unusual
            value = exact
            c = data[at]
        elif negative:
            value = -value
        if c != COMMA and _IN_WORD[c]:
            raise Unusual
        self.move_to(at)
        return value

    def range_from(self, low: i64) -> IntSet:
        """The rest of a range, after its `..`."""
        if self.at_number():
            high = self.integer()
        elif self.word().text == "infinity":
            high = MAX_INTEGER
        else:
            raise Unusual
        return self.shared_range(low, high)

    def shared_range(self, low: i64, high: i64) -> IntSet:
        """Equal small ranges share one object."""
        if low > high:
            return IntSet([])
        if low < -(1 << 29) or high >= 1 << 29:
            return IntSet([low, high])
        key: int = low * (1 << 30) + (high - low)
        shared = self.ranges.get(key)
        if shared is None:
            shared = IntSet([low, high])
            self.ranges[key] = shared
        return shared

    def listed_set(self) -> IntSet:
        """The rest of a set with ascending members, after its `{`."""
        runs: list[int] = []
        if self.accept(CLOSE_CURLY):
            return IntSet(runs)
        low = self.integer()
        high = low
        while self.accept(COMMA):
            member = self.integer()
            if member <= high:
                raise Unusual
            if member != high + 1:
                runs.append(low)
                runs.append(high)
                low = member
            high = member
            self.beat()
        self.expect(CLOSE_CURLY)
        runs.append(low)
        runs.append(high)
        return IntSet(runs)

    def single_value(self) -> object:
        """A literal or a declared name."""
        if self.at_number():
            return self._number_or_range()
        known = self._numbered_meaning()
        if known is not None:
            return known
        if self.accept(OPEN_CURLY):
            return self.listed_set()
        name = self.name()
        meaning = self.builder.names.get(name)
        if meaning is not None:
            return meaning
        if name == "true" or name == "false":
            return name == "true"
        raise Unusual

    def value(self) -> object:
        """A single value or an array of them."""
        if not self.accept(OPEN_SQUARE):
            return self.single_value()
        elements: list[object] = []
        if self.accept(CLOSE_SQUARE):
            return elements
        while True:
            element = self.single_value()
            if isinstance(element, list):
                raise Unusual
            elements.append(element)
            if not self.accept(COMMA):
                self.expect(CLOSE_SQUARE)
                return elements
            self.beat()

    def annotation_values(self, closer: i64, depth: i64) -> list[object]:
        """The rest of an annotation's arguments, or of a list among them."""
        if depth >= MAX_NESTING:
            raise Unusual
        values: list[object] = []
        if self.accept(closer):
            return values
        while True:
            values.append(self._annotation_value(depth))
            if not self.accept(COMMA):
                self.expect(closer)
                return values
            self.beat()

    def _annotation_value(self, depth: i64) -> object:
        if self.at_number() or self.peek() == OPEN_CURLY:
            return self.single_value()
        if self.accept(OPEN_SQUARE):
            return self.annotation_values(CLOSE_SQUARE, depth + 1)
        if self.peek() == QUOTE:
            end = self.quoted_end(QUOTE)
            text = self.data[self.at + 1 : end - 1].decode("utf-8", "replace")
            self.move_to(end)
            return text
        known = self._numbered_meaning()
        if known is not None:
            return known
        name = self.name()
        if name == "true" or name == "false":
            return name == "true"
        if name in RESERVED:
            raise Unusual
        if self.accept(OPEN_ROUND):
            return Annotation(name, self.annotation_values(CLOSE_ROUND, depth + 1))
        return self.builder.look_up_in_annotation(name)

    def _numbered_meaning(self) -> object:
        number = self.number_in_name()
        if not 0 <= number < len(self.numbered):
            return None
        meaning = self.numbered[number]
        if meaning is not None:
            self.move_to(self.number_end)
        return meaning

    def _number_or_range(self) -> object:
        start = self.at
        if self.peek() == MINUS and self.data[start + 1] > NINE:
            self.at += 1
            if self.word().text != "infinity" or not self.accept_double(DOT):
                raise Unusual
            return self.range_from(MIN_INTEGER)
        number = self.integer()
        if self.peek() != DOT:
            return number
        if self.accept_double(DOT):
            return self.range_from(number)
        return self._float(start)

    def _float(self, start: i64) -> float:
        data = self.data
        end = self._digits_end(self.at + 1)
        if data[end] | 32 == ord("e"):
            sign: i64 = data[end + 1]
            end = self._digits_end(end + 2 if sign == PLUS or sign == MINUS else end + 1)
        try:
            number = float(data[start:end])
        except ValueError:
            raise Unusual from None
        if _IN_WORD[data[end]]:
            raise Unusual
        self.move_to(end)
        return number

    def _digits_end(self, start: i64) -> i64:
        end = start
        while ZERO <= self.data[end] <= NINE:
            end += 1
        if end == start:
            raise Unusual
        return end

    def _word_end(self) -> i64:
        data = self.data
        in_word = _IN_WORD
        at = self.at
        c: i64 = data[at]
        if c == APOSTROPHE:
            return self.quoted_end(APOSTROPHE)
        if c <= NINE or not in_word[c]:
            raise Unusual
        while in_word[c]:
            at += 1
            c = data[at]
        return at

    def quoted_end(self, quote: i64) -> i64:
        at = self.at + 1
        escaped = False
        while True:
            c: i64 = self.data[at]
            at += 1
            if c == NEWLINE:
                raise Unusual
            if c == quote and not escaped:
                return at
            escaped = c == BACKSLASH and quote == QUOTE and not escaped
