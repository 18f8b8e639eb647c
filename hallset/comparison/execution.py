"""One run of a campaign, here or on a worker: solve, verify, and make a record of it whatever happens."""

import functools
import math
import os
import platform
import tempfile
import threading
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from hallset.comparison.contenders import Contender
from hallset.comparison.findings import ERROR, MISSING, TIMEOUT, Run
from hallset.comparison.instances import Instance
from hallset.comparison.verification import Verifier
from hallset.errors import HallsetError, MissingSolverError
from hallset.toolchain.installation import find_solver
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Outcome, Solution, Status
from hallset.toolchain.runner import Stop, run
from hallset.toolchain.sources import unpack

MAX_SOLUTIONS = 10_000  # kept and verified for one run under -a
_PROGRESS_STEP = 1.05  # of the improvements within this factor in time, only the last is kept
_MANY_IMPROVEMENTS = 2_000  # printing so many takes a time that shows
_REFUTED = "MiniZinc refuted an instance while flattening, and the solver was not started"


@dataclass(frozen=True)
class Task:
    instance: Instance
    contender: Contender
    seed: int | None
    instance_key: str  # a digest of the model, its data and the question asked
    key: str  # the same with the contender and the seed


@dataclass(frozen=True)
class Record:
    """A run with the evidence that cross-checking needs."""

    key: str
    run: Run
    solutions: list[dict[str, Any]] = field(default_factory=list)
    verdicts: list[bool | None] = field(default_factory=list)


def failed_record(task: Task, status: str, note: str) -> Record:
    return Record(task.key, replace(_blank(task), status=status, note=note))


def _blank(task: Task) -> Run:
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    return Run(task.instance.label, task.contender.label, task.seed, ERROR, size=task.instance.size, machine=machine)


@functools.lru_cache(maxsize=16)
def _verifier(_instance_key: str) -> Verifier:
    return Verifier()


def execute(task: Task, cancel: threading.Event) -> Record | None:
    """None if `cancel` cut the run short."""
    job = replace(task.contender.apply(task.instance.job), seed=task.seed)
    row = _blank(task)
    try:
        solver = find_solver(job.solver)
        row = replace(
            row,
            solver_version=solver.version,
            minizinc_version=solver.minizinc.version,
            webassembly=solver.minizinc.executable is None,
        )
        outcome = _solve(job, cancel)
    except (HallsetError, OSError) as error:
        status = MISSING if isinstance(error, MissingSolverError) else ERROR
        return None if cancel.is_set() else Record(task.key, replace(row, status=status, note=str(error)))
    solutions = outcome.solutions if job.all_solutions else outcome.solutions[-1:]
    verdicts, reason = _verifier(task.instance_key).verify(job, task.instance.types, solutions, cancel)
    if cancel.is_set():
        return None
    notes = [_REFUTED if "model inconsistency detected" in warning else warning for warning in outcome.warnings]
    if reason:
        notes.append(f"not verified: {reason}")
    if len(solutions) >= MAX_SOLUTIONS:
        notes.append(f"stopped at {MAX_SOLUTIONS} solutions")
    if job.intermediate and len(outcome.solutions) >= _MANY_IMPROVEMENTS:
        notes.append("slowed by printing thousands of improvements; --final-only races without them")
    if outcome.flatten_seconds is None:
        notes.append("flattening ran out of time")
    row = replace(
        _measured(row, job, outcome), solutions=len(solutions), verified=verdicts.count(True), note="; ".join(notes)
    )
    return Record(task.key, row, [solution.values for solution in solutions], verdicts)


def execute_elsewhere(task: Task, files: dict[Path, bytes]) -> Record | None:
    """For a worker that shares no disk with us."""
    with tempfile.TemporaryDirectory(prefix="hallset-") as root:
        instance = replace(task.instance, job=unpack(task.instance.job, files, Path(root)))
        return execute(replace(task, instance=instance), threading.Event())


def _solve(job: Job, cancel: threading.Event) -> Outcome:
    count = 0

    def limit(_: Solution) -> None:
        nonlocal count
        count += 1
        if count >= MAX_SOLUTIONS:
            raise Stop

    latest: list[Solution] = []

    def supersede(solution: Solution) -> None:
        """A solver may improve a million times, and only its last values are needed."""
        if latest:
            latest.pop().values.clear()
        latest.append(solution)

    return run(job, limit if job.all_solutions else supersede, cancel=cancel)


def objective_progress(outcome: Outcome) -> tuple[tuple[float, int | float], ...]:
    """The first solution, the last improvement, and a few hundred between at most, timed from the end of flattening."""
    steps: dict[int | None, tuple[float, int | float]] = {}
    previous = None
    for solution in outcome.solutions:
        if solution.objective is not None and solution.objective != previous:
            seconds = round(max(solution.seconds - (outcome.flatten_seconds or 0), 0), 4)
            step = math.floor(math.log(max(seconds, 0.001), _PROGRESS_STEP)) if steps else None
            steps[step] = (seconds, solution.objective)
            previous = solution.objective
    return tuple(steps.values())


def _measured(row: Run, job: Job, outcome: Outcome) -> Run:
    objective = outcome.solutions[-1].objective if outcome.solutions else None
    status: str = outcome.status.value
    if outcome.status == Status.ALL_SOLUTIONS and not job.all_solutions:
        status = Status.SATISFIED.value  # only one was asked for, so there is no set to hold it to
    finished = status != Status.UNKNOWN and (
        status != Status.SATISFIED or (objective is None and not job.all_solutions)
    )
    # Solvers stop a little early to be in time. Well before the limit, one has given up.
    if status == Status.UNKNOWN and (outcome.solve_seconds is None or outcome.solve_seconds > 0.8 * (job.seconds or 0)):
        status = TIMEOUT

    def figure(name: str) -> Any:
        value = outcome.statistics.get(name)
        return value if isinstance(value, int | float) else None

    def rounded(seconds: float | None) -> float | None:
        return None if seconds is None else round(seconds, 4)

    progress = objective_progress(outcome) if job.intermediate else ()
    return replace(
        row,
        status=status,
        finished=finished,
        objective=objective,
        failures=figure("failures"),
        nodes=figure("nodes"),
        flatten_seconds=rounded(outcome.flatten_seconds),
        solve_seconds=rounded(outcome.solve_seconds),
        search_seconds=rounded(figure("solveTime")),
        flatzinc_bytes=outcome.flatzinc_bytes,
        best_seconds=progress[-1][0] if progress else None,
        progress=progress,
    )
