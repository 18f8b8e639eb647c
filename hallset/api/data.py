"""Python's values as MiniZinc's data.

JSON lets MiniZinc fit a list to the declared index sets, and a string to an enum. But its reader silently clamps
integers to 32 bits, so a parameter with a wider one is written in the language itself.
"""

import math
import re
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from enum import Enum
from numbers import Integral, Real
from typing import Any

from hallset.errors import HallsetError
from propagator.literals import LIMIT

_JSON_LIMIT = 2**31 - 1
_IDENTIFIER = re.compile(r"[^'\n\r\0]+")
# MiniZinc reads no other escape alike in every version, and takes any other character as it is.
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})


class _TooWideForJsonError(Exception):
    pass


class Data:
    def __init__(self) -> None:
        self.enums: dict[type[Enum], None] = {}  # all that were met
        self._names: set[str] = set()
        self._members: list[str] = []
        self._assignments: list[str] = []

    def add(self, parameters: Mapping[Any, Any]) -> None:
        for name, value in parameters.items():
            try:
                if name in self._names:
                    raise HallsetError("it is given twice")
                self._names.add(name)
                try:
                    self._members.append(f"{_string(_checked(name))}: {_Json(self.enums).value(value)}")
                except _TooWideForJsonError:
                    self._assignments.append(f"'{name}' = {_Dzn(self.enums).value(value)};\n")
            except HallsetError as error:
                raise HallsetError(f"data[{name!r}]: {error}") from None
            except RecursionError:
                raise HallsetError(f"data[{name!r}]: it contains itself") from None

    def files(self) -> dict[str, str]:
        """Their texts, by suffix."""
        members = ",\n".join(self._members)
        texts = {".json": members and f"{{{members}}}\n", ".dzn": "".join(self._assignments)}
        return {suffix: text for suffix, text in texts.items() if text}


def _checked(name: Any) -> str:
    if not isinstance(name, str) or not _IDENTIFIER.fullmatch(name):
        raise HallsetError(f"{name!r} cannot be a name in MiniZinc")
    return name


def _string(text: str) -> str:
    if re.search("[\0\ud800-\udfff]", text):
        raise HallsetError(f"MiniZinc cannot hold the string {text!r}")
    return f'"{text.translate(_ESCAPES)}"'


def _is_array(value: Any) -> bool:
    return isinstance(value, list) or getattr(value, "ndim", 0) > 0


def _shape(value: Any) -> tuple[int, ...]:
    """MiniZinc 2.6 would take ragged rows for a matrix, if their lengths added up."""
    if not _is_array(value):
        return ()
    shapes = {_shape(entry) for entry in value}
    if len(shapes) > 1:
        raise HallsetError("its rows differ in length")
    return (len(value), *next(iter(shapes), ()))


def _in_order(members: Set[Any]) -> list[Any]:
    try:
        return sorted(members, key=lambda member: member.name if isinstance(member, Enum) else member)
    except TypeError:
        raise HallsetError("the members of a set must be of one kind") from None


class _Json:
    absent = "null"

    def __init__(self, enums: dict[type[Enum], None]) -> None:
        self._enums = enums

    def value(self, value: Any) -> str:
        if isinstance(value, type) and issubclass(value, Enum):
            return self.enum([self.value(member) for member in value])
        if isinstance(value, Enum):
            self._enums[type(value)] = None
            return self.member(_checked(value.name))
        if value is None:
            return self.absent
        if isinstance(value, bool):
            return str(value).lower()
        if isinstance(value, str):
            return _string(value)
        if isinstance(value, Integral):
            return self.integer(int(value))
        if isinstance(value, Real | Decimal):
            if not math.isfinite(value):
                raise HallsetError(f"MiniZinc cannot hold the number {value}")
            digits = format(Decimal(repr(float(value))), "f")  # its JSON has no exponents
            return digits if "." in digits else f"{digits}.0"
        return self._collection(value)

    def _collection(self, value: Any) -> str:
        if isinstance(value, range) and value.step == 1 and value:
            return self.run(self.integer(value[0]), self.integer(value[-1]))
        if isinstance(value, Set) or (isinstance(value, range) and not value):
            return self.set([self.value(member) for member in _in_order(frozenset(value))])
        if isinstance(value, Mapping):
            return self.record({_checked(field): self.value(entry) for field, entry in value.items()})
        if hasattr(value, "tolist"):  # numpy's arrays and scalars
            return self.value(value.tolist())
        if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray):
            return self.array(value)
        raise HallsetError(f"MiniZinc has no value of type {type(value).__name__}")

    def integer(self, number: int) -> str:
        if abs(number) > _JSON_LIMIT:
            raise _TooWideForJsonError
        return str(number)

    def member(self, name: str) -> str:
        return f'{{"e": {_string(name)}}}'

    def enum(self, members: list[str]) -> str:
        return f"[{', '.join(members)}]"

    def run(self, low: str, high: str) -> str:
        return f'{{"set": [[{low}, {high}]]}}'

    def set(self, members: list[str]) -> str:
        return f'{{"set": [{", ".join(members)}]}}'

    def record(self, fields: dict[str, str]) -> str:
        return f"{{{', '.join(f'{_string(name)}: {text}' for name, text in fields.items())}}}"

    def array(self, entries: Sequence[Any]) -> str:
        _shape(entries)
        return f"[{', '.join(map(self.value, entries))}]"


class _Dzn(_Json):
    absent = "<>"

    def integer(self, number: int) -> str:
        if abs(number) > LIMIT:
            raise HallsetError(f"{number} is outside the supported range, -{LIMIT}..{LIMIT}")
        return str(number)

    def member(self, name: str) -> str:
        return f"'{name}'"

    def run(self, low: str, high: str) -> str:
        return f"{low}..{high}"

    def set(self, members: list[str]) -> str:
        return f"{{{', '.join(members)}}}"

    def record(self, fields: dict[str, str]) -> str:
        return "(" + ", ".join(f"'{name}': {text}" for name, text in fields.items()) + ")"

    def array(self, entries: Sequence[Any]) -> str:
        shape, cells = _shape(list(entries)), entries
        for _ in shape[1:]:
            cells = [cell for row in cells for cell in row]
        listed = f"[{', '.join(map(self.value, cells))}]"
        return f"array{len(shape)}d({''.join(f'1..{size}, ' for size in shape)}{listed})" if shape[1:] else listed
