"""Checks solutions against the plain meaning of a model.

The model is flattened with the solution imposed, with MiniZinc's own definitions of the globals and with
overlapping_alldiff as all_different on each group. That mostly settles it. Whatever is left, such as variables that
are not output, Hallset completes under --check, which evaluates every constraint apart from the propagators.
"""

import tempfile
import threading
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from hallset.errors import HallsetError
from hallset.toolchain.job import HALLSET, Job
from hallset.toolchain.outcome import Outcome, Solution, Status
from hallset.toolchain.runner import run
from hallset.toolchain.sources import pack, unpack, uses_overlapping_alldiff

_BATCH = 500
_SINGLE_CHECKS = 3  # of the solutions that a batch rejects; one is enough to show the fault
_LEAST_SECONDS = 60


def _name(text: str) -> str:
    return text if text.startswith("_") else f"'{text}'"


def _literal(value: Any) -> str:
    if value is None:
        return "<>"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):  # inside a record or a tuple
        return f"[{', '.join(map(_literal, value))}]"
    if not isinstance(value, dict):
        return str(value)
    if "set" in value:
        members = value["set"]
        if not all(isinstance(end, int) for item in members for end in (item if isinstance(item, list) else [item])):
            return "{" + ", ".join(map(_literal, members)) + "}"
        runs: list[list[int]] = []
        for low, high in (item if isinstance(item, list) else [item, item] for item in members):
            if runs and runs[-1][1] + 1 == low:
                runs[-1][1] = high
            else:
                runs.append([low, high])
        return "(" + " union ".join([f"({low}..{high})" for low, high in runs] or ["{}"]) + ")"
    if value.keys() == {"c", "e"}:
        return f"{_name(value['c'])}({_literal(value['e'])})"
    if value.keys() == {"e", "i"}:
        return f"to_enum({_name(value['e'])}, {value['i']})"
    if value.keys() == {"e"} and isinstance(value["e"], str):
        return _name(value["e"])
    return "(" + ", ".join(f"{_name(key)}: {_literal(item)}" for key, item in sorted(value.items())) + ")"


def _flattened(value: Any) -> Iterator[Any]:
    for item in value:
        yield from _flattened(item) if isinstance(item, list) else [item]


def condition(values: dict[str, Any]) -> str:
    """The assignment as a MiniZinc condition. Equal solutions give equal text, whichever MiniZinc printed them."""
    parts = []
    for name, value in sorted(values.items()):
        if not isinstance(value, list):
            parts.append(f"{_name(name)} = {_literal(value)}")
        elif items := list(_flattened(value)):
            parts.append(f"array1d({_name(name)}) = {_literal(items)}")
    return " /\\ ".join(parts) or "true"


def _has_float(value: Any) -> bool:
    if isinstance(value, dict | list):
        return any(map(_has_float, value.values() if isinstance(value, dict) else value))
    return isinstance(value, float)


class Verifier:
    """Verdicts for one instance, remembered because its contenders mostly find the same solutions."""

    def __init__(self) -> None:
        self._verdicts: dict[str, bool] = {}

    def verify(self, job: Job, solutions: list[Solution], cancel: threading.Event) -> tuple[list[bool | None], str]:
        """For each solution: valid, invalid, or None if that could not be told; and then the reason."""
        if any(_has_float([solution.values, solution.objective]) for solution in solutions[:1]):
            return [None] * len(solutions), "rounded floats cannot be checked exactly"
        claims = [
            condition(s.values if s.objective is None else s.values | {"_objective": s.objective}) for s in solutions
        ]
        reason = ""
        try:
            unknown = [claim for claim in dict.fromkeys(claims) if claim not in self._verdicts]
            if len(unknown) > 1 and solutions[0].objective is None:
                for start in range(0, len(unknown), _BATCH):
                    batch = unknown[start : start + _BATCH]
                    found = {condition(solution.values) for solution in _solve_within(job, batch, cancel).solutions}
                    self._verdicts |= dict.fromkeys(found.intersection(batch), True)
                unknown = [claim for claim in unknown if claim not in self._verdicts][:_SINGLE_CHECKS]
            for claim in unknown:
                outcome = _solve_within(job, [claim], cancel)
                if outcome.solutions or outcome.status == Status.UNSATISFIABLE:
                    self._verdicts[claim] = bool(outcome.solutions)
                else:
                    reason = "the check ran out of time"
        except HallsetError as error:
            reason = str(error)
        return [self._verdicts.get(claim) for claim in claims], reason


def _solve_within(job: Job, claims: list[str], cancel: threading.Event) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch:
        if job.include:  # a decomposition of the user's own is on trial, so it cannot be the judge
            job = unpack(job, pack(job, overrides=False), Path(scratch, "sources"))
        imposed = Path(scratch, "solution.mzn")
        imposed.write_text("constraint " + " \\/\n".join(f"({claim})" for claim in claims) + ";\n", encoding="utf-8")
        library = Path(scratch, "library")
        library.mkdir()
        (library / "redefinitions.mzn").write_text('include "nosets.mzn";\n')
        plain = replace(
            job,
            data=(*job.data, imposed),
            solver=HALLSET,
            encoding="alldiff" if uses_overlapping_alldiff(job) else None,
            strength=None,
            seconds=max(_LEAST_SECONDS, job.seconds or 0),
            flatten_seconds=None,
            all_solutions=len(claims) > 1,
            free_search=True,
            solver_flags=("--check", "--no-overlap-detection"),
        )
        return run(plain, cancel=cancel, library=library)
