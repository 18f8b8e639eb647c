"""Solving an instance with one of the timetabling models, and checking what comes back."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from hallset.errors import HallsetError
from hallset.resources import model_path
from hallset.timetable import check
from hallset.timetable.conflicts import pin_clique
from hallset.timetable.data import MODELS, as_dzn
from hallset.timetable.instance import Instance, Objective, Timetable
from hallset.timetable.limit import Limit
from hallset.toolchain import runner
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Solution, Status

FOLLOW_DOM_W_DEG = ("hallset", "gecode")  # Chuffed, for one, would take the exams in input order


@dataclass(frozen=True)
class Search:
    objective: Objective
    limit: Limit
    solver: str = "hallset"
    seed: int | None = None
    processes: int | None = None


@dataclass(frozen=True)
class Result:
    timetable: Timetable | None  # checked
    proved: bool  # the timetable is optimal, or there is none


def solve(
    instance: Instance, clique: list[int], lower_bound: int, search: Search, on_timetable: Callable[[int | None], None]
) -> Result:
    """Find the best timetable that time allows. `on_timetable` hears the cost of each on the way."""

    def on_solution(solution: Solution) -> None:
        on_timetable(solution.objective)
        if solution.objective == lower_bound:
            raise runner.Stop

    objective = search.objective
    optimising = objective is not Objective.NONE
    posed = instance if optimising else pin_clique(instance, clique)
    with tempfile.TemporaryDirectory(prefix="hallset-") as folder:
        data = Path(folder, "timetable.dzn")
        data.write_text(as_dzn(posed, clique, with_pairs=objective is Objective.SPREAD), encoding="utf-8")
        seconds = search.limit.deadline - time.monotonic()
        if seconds <= 0:
            return Result(None, proved=False)
        job = Job(
            model_path(MODELS[objective]),
            (data,),
            solver=search.solver,
            # Decomposing the overlaps of thousands of students would only slow a peer down.
            encoding=None if search.solver == "hallset" else "alldiff",
            seconds=seconds,
            free_search=optimising or search.solver not in FOLLOW_DOM_W_DEG,
            intermediate=optimising,
            seed=search.seed,
            processes=search.processes,
        )
        outcome = runner.run(job, on_solution, cancel=search.limit.cancel)
    if not outcome.solutions:
        return Result(None, outcome.status is Status.UNSATISFIABLE)
    best = outcome.solutions[-1]
    timetable = list(best.values["period"])
    faults = check.faults(instance, timetable)
    if not faults and optimising and best.objective != (cost := check.cost(instance, timetable, objective)):
        faults = [f"it costs {cost}, not the {best.objective} claimed"]
    if faults:
        raise HallsetError(f"the timetable from {search.solver} failed the check, so nothing was written: {faults[0]}")
    return Result(timetable, outcome.status is Status.OPTIMAL or best.objective == lower_bound)
