"""Checks solutions against the plain meaning of a model.

The model is flattened with the solution imposed, with MiniZinc's own definitions of the globals and with
overlapping_alldiff as all_different on each group. That mostly settles it. Whatever is left, such as variables that
are not output, Hallset completes under --check, which evaluates every constraint apart from the propagators.

Where one of MiniZinc's definitions departs from the documented meaning, a folder of mzn_lib/plain replaces it.
"""

import re
import shutil
import tempfile
import threading
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Any

from hallset.comparison.assignments import Types, condition, has_float
from hallset.errors import HallsetError
from hallset.resources import library_path
from hallset.toolchain.job import HALLSET, Job
from hallset.toolchain.outcome import Outcome, Solution, Status
from hallset.toolchain.runner import run
from hallset.toolchain.sources import pack, unpack, uses_overlapping_alldiff

_BATCH = 500
_SINGLE_CHECKS = 3  # of the solutions that a batch rejects; one is enough to show the fault
_LEAST_SECONDS = 60
# The folders of mzn_lib/plain, each with what is wrong with the standard definition.
_DEPARTURES = {
    "global_cardinality": "adds up the counts as if no value of the cover repeated",
    "table": "mishandles a table that is reified or negated",
}


class Verifier:
    """Verdicts for one instance, remembered because its contenders mostly find the same solutions."""

    def __init__(self) -> None:
        self._verdicts: dict[str, bool] = {}

    def verify(
        self, job: Job, types: Types, solutions: list[Solution], cancel: threading.Event
    ) -> tuple[list[bool | None], str]:
        """For each solution: valid, invalid, or None if that could not be told; and then the reason."""
        untold: list[bool | None] = [None] * len(solutions)
        if any(has_float([solution.values, solution.objective]) for solution in solutions[:1]):
            return untold, "rounded floats cannot be checked exactly"
        try:
            claims = [_claim(solution.values, solution.objective, types) for solution in solutions]
        except HallsetError as error:
            return untold, str(error)
        reason = ""
        try:
            unknown = [claim for claim in dict.fromkeys(claims) if claim not in self._verdicts]
            if len(unknown) > 1 and solutions[0].objective is None:
                for start in range(0, len(unknown), _BATCH):
                    batch = unknown[start : start + _BATCH]
                    found = {condition(s.values, types) for s in _solve_within(job, batch, cancel).solutions}
                    self._verdicts |= dict.fromkeys(found.intersection(batch), True)
                unknown = [claim for claim in unknown if claim not in self._verdicts][:_SINGLE_CHECKS]
            for claim in unknown:
                if (verdict := _verdict(_solve_within(job, [claim], cancel))) is None:
                    reason = "the check ran out of time"
                else:
                    self._verdicts[claim] = verdict
        except HallsetError as error:
            reason = str(error)
        return [self._verdicts.get(claim) for claim in claims], reason


def library_fault(
    job: Job, types: Types, values: dict[str, Any], objective: float | None, is_valid: bool, cancel: threading.Event
) -> str:
    """Names a standard definition under which the verdict on this solution turns over, if there is one."""
    try:
        texts = [text for path, text in pack(job).items() if path.suffix.lower() == ".mzn"]
        for name in (name for name in _DEPARTURES if any(re.search(rb"\b" + name.encode(), text) for text in texts)):
            claims = [_claim(values, objective, types)]
            if _verdict(_solve_within(job, claims, cancel, _DEPARTURES.keys() - {name})) == (not is_valid):
                return (
                    f"MiniZinc's standard decomposition of {name} {'rejects' if is_valid else 'accepts'} this "
                    f"solution, against the documented meaning: it {_DEPARTURES[name]}. "
                    "A solver that relies on it is given another problem."
                )
    except HallsetError:
        pass  # the disagreement stands, with no cause
    return ""


def _claim(values: dict[str, Any], objective: float | None, types: Types) -> str:
    return condition(values if objective is None else values | {"_objective": objective}, types)


def _verdict(outcome: Outcome) -> bool | None:
    return bool(outcome.solutions) if outcome.solutions or outcome.status == Status.UNSATISFIABLE else None


def _solve_within(job: Job, claims: list[str], cancel: threading.Event, mended: Iterable[str] = _DEPARTURES) -> Outcome:
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch:
        if job.include:  # a decomposition of the user's own is on trial, so it cannot be the judge
            job = unpack(job, pack(job, overrides=False), Path(scratch, "sources"))
        imposed = Path(scratch, "solution.mzn")
        imposed.write_text("constraint " + " \\/\n".join(f"({claim})" for claim in claims) + ";\n", encoding="utf-8")
        library = Path(scratch, "library")
        library.mkdir()
        (library / "redefinitions.mzn").write_text('include "nosets.mzn";\n')
        for name in mended:
            for definition in (library_path() / "plain" / name).glob("*.mzn"):
                shutil.copyfile(definition, library / definition.name)
        plain = replace(
            job,
            data=(*job.data, imposed),
            solver=HALLSET,
            encoding="alldiff" if uses_overlapping_alldiff(job) else None,
            strength=None,
            seconds=max(_LEAST_SECONDS, job.seconds or 0),
            flatten_seconds=None,
            all_solutions=len(claims) > 1,
            intermediate=False,
            free_search=True,
            solver_flags=("--check", "--no-overlap-detection"),
        )
        return run(plain, cancel=cancel, library=library)
