"""What `solve` gives back, in Python's own types."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from typing import Any

from hallset.errors import HallsetError


class NoValueError(HallsetError, KeyError):
    __str__ = HallsetError.__str__  # KeyError's would quote the message


@dataclass(frozen=True, kw_only=True)
class Result:
    """`result["x"]` is a value of the last solution, which is the best."""

    status: str
    objective: int | float | None = None
    bound: int | float | None = None  # no solution is better
    solutions: list[dict[str, Any]] = field(default_factory=list, repr=False)
    statistics: dict[str, Any] = field(default_factory=dict, repr=False)
    warnings: list[str] = field(default_factory=list, repr=False)
    interrupted: bool = False

    def __contains__(self, name: object) -> bool:
        return bool(self.solutions) and name in self.solutions[-1]

    def __getitem__(self, name: str) -> Any:
        if not self.solutions:
            raise NoValueError(f"there is no solution to take {name!r} from: the status is {self.status}")
        if name not in self:
            raise NoValueError(f"the solution has no {name!r}, only {', '.join(self.solutions[-1]) or 'nothing'}")
        return self.solutions[-1][name]


class Values:
    """Reads MiniZinc's JSON. A member of an enum is its name, or the member of one of these Python enums."""

    def __init__(self, enums: Iterable[type[Enum]]) -> None:
        members = [member for enum in enums for member in enum]
        uses = Counter(member.name for member in members)
        self._members = {member.name: member for member in members if uses[member.name] == 1}

    def solution(self, values: dict[str, Any]) -> dict[str, Any]:
        return {name: self._value(value) for name, value in values.items()}

    def _value(self, value: Any) -> Any:
        match value:
            case list():
                return [self._value(entry) for entry in value]
            case {"set": list(runs)} if len(value) == 1:
                return {member for run in runs for member in self._run(run)}
            case dict() if (name := _member_name(value)) is not None:
                return self._members.get(name, name)
            case dict():
                return self.solution(value)
        return value

    def _run(self, run: Any) -> Iterable[Any]:
        match run:
            case [int(low), int(high)]:
                return range(low, high + 1)
            case [low, high]:  # of floats
                return [(low, high)]
        return [self._value(run)]


def _member_name(value: Any) -> str | None:
    """As MiniZinc shows it. None for a record."""
    match value:
        case {"e": str(name)} if len(value) == 1:
            return name
        case {"c": str(constructor), "e": argument} if len(value) == 2:
            return f"{constructor}({_member_name(argument) or argument})"
        case {"e": str(enum), "i": int(position)} if len(value) == 2:
            return f"to_enum({enum},{position})"
    return None
