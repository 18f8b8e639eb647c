"""Run a job and collect its solutions as Python values."""

import threading
import time
from collections.abc import Callable
from pathlib import Path

from hallset.errors import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Outcome, Solution, Status
from hallset.toolchain.processes import signals_set
from hallset.toolchain.session import open_session

JSON_OUTPUT = ["--output-mode", "json", "--output-objective"]
_STATUSES = {
    "ALL_SOLUTIONS": Status.ALL_SOLUTIONS,
    "OPTIMAL_SOLUTION": Status.OPTIMAL,
    "UNSATISFIABLE": Status.UNSATISFIABLE,
    "UNBOUNDED": Status.UNBOUNDED,
}
_NOT_JSON = (
    "MiniZinc's solutions cannot be read, as the model writes its own text to an output section named json, "
    "or ending in _json; give that section another name"
)


class Stop(Exception):
    """Raised by a solution callback to end the run. The solutions up to then are kept."""


def run(
    job: Job,
    on_solution: Callable[[Solution], None] | None = None,
    *,
    cancel: threading.Event | None = None,
    library: Path | None = None,
    answer: Path | None = None,
) -> Outcome:
    """Ctrl-C, SIGTERM or `cancel` ends the run with what it has found. A fault raises HallsetError."""
    if job.model.suffix == ".fzn":
        raise HallsetError(f"{job.model}: MiniZinc gives a FlatZinc file's solutions only as text; use the .mzn model")
    cancel = cancel or threading.Event()
    outcome = Outcome()
    with signals_set(cancel), open_session(job, cancel, library, answer) as session:
        outcome.webassembly = session.solver.minizinc.executable is None
        try:
            for message in session.solve(JSON_OUTPUT, solver_statistics=True):
                if message["type"] == "solution":
                    values = message["output"].get("json")
                    if not isinstance(values, dict):
                        raise HallsetError(f"{job.model.name}: {_NOT_JSON}")
                    objective = values.pop("_objective", None)
                    outcome.solutions.append(Solution(values, objective, time.monotonic() - session.started))
                    outcome.status = Status.SATISFIED
                    if on_solution:
                        on_solution(outcome.solutions[-1])
                elif message["type"] == "status":
                    outcome.status = _STATUSES.get(message["status"], outcome.status)
                elif message["type"] == "statistics":
                    outcome.statistics |= message["statistics"]
                elif message["type"] == "stderr" and message["text"].strip() not in outcome.warnings:
                    outcome.warnings.append(message["text"].strip())
        except Stop:
            pass
        if session.flattened is not None:
            outcome.flatten_seconds = session.flattened - session.started
            outcome.solve_seconds = time.monotonic() - session.flattened
            outcome.flatzinc_bytes = session.flatzinc.stat().st_size if session.flatzinc.exists() else None
    if outcome.status is Status.ALL_SOLUTIONS and "goals" in outcome.statistics:
        outcome.status = Status.OPTIMAL  # MiniZinc takes a goal hierarchy for a satisfaction problem
    outcome.interrupted = cancel.is_set()
    return outcome
