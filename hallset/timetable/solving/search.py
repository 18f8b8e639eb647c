"""Solving an instance with one of the timetabling models, and checking what comes back."""

import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from hallset.errors import HallsetError
from hallset.resources import model_path
from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.limit import Limit
from hallset.timetable.rules import check
from hallset.timetable.solving.data import OFFICE_MODEL, as_dzn, as_office_dzn, model_for
from hallset.timetable.solving.prices import goal_prices
from hallset.timetable.solving.splitting import in_fewest_rooms
from hallset.toolchain import runner
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Solution, Status


@dataclass(frozen=True)
class Search:
    objective: Objective
    limit: Limit
    solver: str = "hallset"
    seed: int | None = None
    processes: int | None = None


@dataclass(frozen=True)
class Result:
    plan: Plan | None  # checked
    proved: bool  # the plan is optimal, or there is none


@dataclass(frozen=True)
class Question:
    model: str
    data: str
    cost: Callable[[Plan], int] | None  # what the solver must report for a plan; None where any plan will do
    lower_bound: int = 0


def question_for(instance: Instance, clique: list[int], objective: Objective, lower_bound: int = 0) -> Question:
    def cost(plan: Plan) -> int:
        return check.cost(instance, plan.periods, objective, plan.seating)

    model = model_for(instance, objective)
    if model == OFFICE_MODEL:
        data = as_office_dzn(instance, clique, goal_prices(instance, objective))
    else:
        data = as_dzn(instance, clique, with_pairs=objective is Objective.SPREAD)
    return Question(model, data, None if objective is Objective.NONE else cost, lower_bound)


def solve(instance: Instance, question: Question, search: Search, on_cost: Callable[[int], None]) -> Result:
    """Find the best plan that time allows. `on_cost` hears of each on the way."""

    def on_solution(solution: Solution) -> None:
        on_cost(_claimed(solution))
        if question.cost and _claimed(solution) == question.lower_bound:
            raise runner.Stop

    optimising = question.cost is not None
    with tempfile.TemporaryDirectory(prefix="hallset-") as folder:
        data = Path(folder, "timetable.dzn")
        data.write_text(question.data, encoding="utf-8")
        seconds = search.limit.deadline - time.monotonic()
        if seconds <= 0 or search.limit.cancel.is_set():
            return Result(None, proved=False)
        job = Job(
            model_path(question.model),
            (data,),
            solver=search.solver,
            # Decomposing the overlaps of thousands of students would only slow a peer down.
            encoding=None if search.solver == "hallset" else "alldiff",
            seconds=seconds,
            # Gecode does best with the models' own dom_w_deg. Chuffed, for one, would take the exams in input order.
            free_search=optimising or search.solver != "gecode",
            intermediate=optimising,
            seed=search.seed,
            processes=search.processes,
        )
        outcome = runner.run(job, on_solution, cancel=search.limit.cancel)
    if not outcome.solutions:
        return Result(None, outcome.status is Status.UNSATISFIABLE)
    best = outcome.solutions[-1]
    found = _plan(instance, best)
    plan = in_fewest_rooms(instance, found)
    faults = check.faults(instance, plan.periods, plan.seating)
    if not faults and question.cost and _claimed(best) != (cost := question.cost(found)):
        faults = [f"it costs {cost}, not the {_claimed(best)} claimed"]
    if faults:
        raise HallsetError(f"the timetable from {search.solver} failed the check, so nothing was written: {faults[0]}")
    optimal = outcome.status is Status.OPTIMAL or _claimed(best) == question.lower_bound
    return Result(plan, optimal and plan == found)


def _claimed(solution: Solution) -> int:
    return int(solution.values.get("cost", solution.objective) or 0)


def _plan(instance: Instance, solution: Solution) -> Plan:
    periods = list(solution.values["period"])
    if not instance.rooms:
        return Plan(periods)
    sittings = zip((room - 1 for room in solution.values["room"]), solution.values["taken"], strict=True)
    return Plan(periods, [dict(sorted(islice(sittings, instance.splits.get(e, 1)))) for e in range(len(periods))])
