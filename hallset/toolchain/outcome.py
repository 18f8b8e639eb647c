"""What a run gives back."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Status(StrEnum):
    SATISFIED = "satisfied"  # a solution, and no proof that it is the best or the only one
    ALL_SOLUTIONS = "all solutions"
    OPTIMAL = "optimal"
    UNSATISFIABLE = "unsatisfiable"
    UNBOUNDED = "unbounded"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Solution:
    values: dict[str, Any]  # as MiniZinc writes them in JSON
    objective: int | None
    seconds: float  # since the run began


@dataclass
class Outcome:
    status: Status = Status.UNKNOWN
    solutions: list[Solution] = field(default_factory=list)
    statistics: dict[str, Any] = field(default_factory=dict)  # MiniZinc's and the solver's, under their own names
    warnings: list[str] = field(default_factory=list)
    interrupted: bool = False
    flatten_seconds: float | None = None  # None if flattening did not finish
    solve_seconds: float | None = None  # wall clock after flattening: the solver's start, loading and search
    flatzinc_bytes: int | None = None
    webassembly: bool = False
