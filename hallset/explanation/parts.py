"""The parts of a model as its author knows them, and how `--keep` picks some."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True, eq=False)
class Statement:
    """A place in the source that gives one part for each value of the loop variables around it."""

    file: str
    line: int
    text: str
    loop_variables: tuple[str, ...]
    lines: frozenset[int]  # by which it may be picked: its own, and the one on which its constraint item starts


@dataclass(frozen=True, eq=False)
class Part:
    statement: Statement
    name: str | None
    values: dict[str, str]  # of the loop variables

    def to_json(self) -> dict[str, Any]:
        place = self.statement
        return {"file": place.file, "line": place.line, "text": place.text, "name": self.name, "with": self.values}


@dataclass(frozen=True)
class Selector:
    """`NAME`, `FILE`, `[FILE:]LINE` or `[FILE:]FIRST-LAST`, each perhaps followed by `,VARIABLE=VALUE`."""

    text: str
    model: str  # the file of a bare line

    def picks_all_of(self, statement: Statement) -> bool:
        return self._names_place(self.text, statement)

    def picks(self, part: Part) -> bool:
        if self.text == part.name:
            return True
        place, *conditions = re.split(r",\s*(?=\w+\s*=)", self.text)
        wanted = [map(str.strip, condition.split("=", 1)) for condition in conditions]
        is_there = place == part.name or self._names_place(place, part.statement)
        return is_there and all(part.values.get(variable) == value for variable, value in wanted)

    def _names_place(self, text: str, statement: Statement) -> bool:
        place = re.fullmatch(r"(?:(.+):)?([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
        if place is None:
            return _names_file(text, statement)
        is_in_file = _names_file(place[1], statement) if place[1] else statement.file == self.model
        return is_in_file and any(int(place[2]) <= line <= int(place[3] or place[2]) for line in statement.lines)


def _names_file(text: str, statement: Statement) -> bool:
    """By any path to it, or by the end of one."""
    whole, end = Path(os.path.abspath(statement.file)), Path(text).parts
    return whole.parts[-len(end) :] == end or Path(os.path.abspath(text)) == whole
