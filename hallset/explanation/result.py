"""What `explain` finds, and its stored form."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from hallset.explanation.parts import Part, Statement

FORMAT_VERSION = 1


class Status(StrEnum):
    SATISFIABLE = "satisfiable"
    UNSATISFIABLE = "unsatisfiable"
    UNKNOWN = "unknown"


class Cause(StrEnum):
    CONFLICT = "conflict"
    DOMAINS = "domains"  # and the definitions of variables
    GIVEN = "given"  # those, with the parts that may not or cannot be blamed


@dataclass(frozen=True)
class Repair:
    drop: list[Part]
    at_least: int  # no fewer will do
    solution: dict[str, Any]  # as MiniZinc writes it in JSON

    @property
    def is_fewest(self) -> bool:
        return len(self.drop) == self.at_least

    def to_json(self) -> dict[str, Any]:
        drop = [part.to_json() for part in self.drop]
        return {"drop": drop, "fewest": self.is_fewest, "at_least": self.at_least, "solution": self.solution}


@dataclass
class Explanation:
    status: Status = Status.UNKNOWN
    cause: Cause | None = None
    conflict: list[Part] = field(default_factory=list)
    is_minimal: bool = False
    reason: str | None = None  # the kind of counting that the sentence does
    sentence: str | None = None
    repair: Repair | None = None
    unguardable: list[Statement] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        return {
            "version": FORMAT_VERSION,
            "status": self.status.value,
            "cause": self.cause and self.cause.value,
            "minimal": self.is_minimal,
            "conflict": [part.to_json() for part in self.conflict],
            "reason": self.reason,
            "sentence": self.sentence,
            "repair": self.repair and self.repair.to_json(),
            "given": [{"file": each.file, "line": each.line, "text": each.text} for each in self.unguardable],
            "warnings": self.warnings,
        }
