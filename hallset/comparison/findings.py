"""What a comparison found, as plain data. `Run` and `Disagreement` are public."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

# Statuses beside those of hallset.toolchain.outcome.Status. None of them is a claim about the model.
TIMEOUT = "timeout"
ERROR = "error"
MISSING = "missing"


@dataclass(frozen=True)
class Run:
    instance: str
    contender: str
    seed: int | None
    status: str
    finished: bool = False  # the question asked was answered within the limit
    objective: int | float | None = None
    solutions: int = 0
    verified: int = 0
    failures: int | None = None
    nodes: int | None = None
    flatten_seconds: float | None = None
    solve_seconds: float | None = None  # wall clock after flattening, the solver's start and loading included
    search_seconds: float | None = None  # the solver's own solveTime
    flatzinc_bytes: int | None = None
    size: int | None = None
    webassembly: bool = False
    solver_version: str = ""
    minizinc_version: str = ""
    machine: str = ""
    note: str = ""  # the error, or any warnings
    best_seconds: float | None = None  # when it reached its objective, on the clock of solve_seconds
    progress: tuple[tuple[float, int | float], ...] = ()  # (seconds, objective) as it improved


@dataclass(frozen=True)
class Disagreement:
    instance: str
    contender: str  # the one shown to be wrong, or whose claim the solution contradicts
    seed: int | None
    problem: str
    solution: dict[str, Any] | None
    cause: str = ""  # why, where that could be shown


@dataclass
class Findings:
    model: str
    settings: dict[str, Any]
    runs: list[Run] = field(default_factory=list)
    disagreements: list[Disagreement] = field(default_factory=list)
    pending: int = 0  # runs that an interruption left undone

    @property
    def agreed(self) -> bool:
        return not self.disagreements

    @property
    def is_optimisation(self) -> bool:
        return self.settings.get("goal") in ("minimize", "maximize")

    @property
    def sign(self) -> int:
        """An objective times this is to be minimised."""
        return -1 if self.settings.get("goal") == "maximize" else 1


RunKey = tuple[str, str, int | None]
_Key = TypeVar("_Key")


def key_of(item: Run | Disagreement) -> RunKey:
    return item.instance, item.contender, item.seed


def grouped(runs: Iterable[Run], key: Callable[[Run], _Key]) -> dict[_Key, list[Run]]:
    groups: dict[_Key, list[Run]] = {}
    for run in runs:
        groups.setdefault(key(run), []).append(run)
    return groups


def by_contender(runs: Iterable[Run]) -> dict[str, list[Run]]:
    return grouped(runs, lambda run: run.contender)


def by_instance(runs: Iterable[Run]) -> dict[str, list[Run]]:
    return grouped(runs, lambda run: run.instance)


def is_less(left: float, right: float) -> bool:
    """For objectives. Floats get the tolerance within which solvers call them optimal."""
    exact = isinstance(left, int) and isinstance(right, int)
    return left < right and (exact or not math.isclose(left, right, rel_tol=1e-4, abs_tol=1e-6))
