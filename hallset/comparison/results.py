"""What a comparison found. `Run`, `Disagreement` and `Comparison` are public, and so is their JSON."""

import csv
import io
import json
import os
from dataclasses import asdict, dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from hallset.errors import HallsetError
from hallset.files import write_atomically

FORMAT = "hallset-comparison"
VERSION = 1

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


@dataclass(frozen=True)
class Disagreement:
    instance: str
    contender: str  # the one shown to be wrong, or whose claim the solution contradicts
    seed: int | None
    problem: str
    solution: dict[str, Any] | None


@dataclass
class Comparison:
    model: str
    settings: dict[str, Any]
    runs: list[Run] = field(default_factory=list)
    disagreements: list[Disagreement] = field(default_factory=list)
    pending: int = 0  # runs that an interruption left undone

    @property
    def agreed(self) -> bool:
        return not self.disagreements

    def save_json(self, path: str | os.PathLike[str]) -> None:
        content = {"format": FORMAT, "version": VERSION, **asdict(self)}
        write_atomically(Path(path), json.dumps(content, indent=1) + "\n")

    def save_csv(self, path: str | os.PathLike[str]) -> None:
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(column.name for column in fields(Run))
        writer.writerows(map(_cell, asdict(run).values()) for run in self.runs)
        write_atomically(Path(path), text.getvalue())

    def save_html(self, path: str | os.PathLike[str]) -> None:
        from hallset.comparison.page import render_page

        write_atomically(Path(path), render_page(self))

    @staticmethod
    def load(path: str | os.PathLike[str]) -> "Comparison":
        """Read what `save_json` wrote, in this release or an earlier one."""
        try:
            content = json.loads(Path(path).read_bytes())
            check_format(content, FORMAT, Path(path))
            runs = [from_fields(Run, run) for run in content["runs"]]
            disagreements = [from_fields(Disagreement, item) for item in content["disagreements"]]
            return Comparison(content["model"], content["settings"], runs, disagreements, content["pending"])
        except OSError as error:
            raise HallsetError(f"cannot read {path}: {error.strerror}") from None
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
            raise HallsetError(f"{path} is not a whole {FORMAT} file") from None


def joined(steps: list[Comparison]) -> Comparison:
    """Campaigns on different instances of one model, with the same settings, as one."""
    runs = [run for step in steps for run in step.runs]
    return replace(steps[-1], runs=runs, disagreements=[item for step in steps for item in step.disagreements])


def check_format(header: Any, expected: str, path: Path) -> None:
    if not isinstance(header, dict) or header.get("format") != expected:
        raise HallsetError(f"{path} is not a {expected} file")
    if header.get("version") != VERSION:
        raise HallsetError(f"{path} has format version {header.get('version')}; it needs a newer Hallset")


def from_fields(kind: Any, values: dict[str, Any]) -> Any:
    """Fields that a later release added within this format version are passed over."""
    return kind(**{column.name: values[column.name] for column in fields(kind) if column.name in values})


def _cell(value: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return "'" + value
    return value
