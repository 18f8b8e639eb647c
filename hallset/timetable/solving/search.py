"""Solving an instance with one of the timetabling models, and checking what comes back."""

import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

from hallset.errors import HallsetError
from hallset.resources import model_path
from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.limit import Limit
from hallset.timetable.rules import check
from hallset.timetable.solving.data import MODELS, as_dzn, is_plain, office_data
from hallset.timetable.solving.prices import goal_prices
from hallset.timetable.solving.splitting import in_fewest_rooms
from hallset.toolchain import runner
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Outcome, Solution, Status


@dataclass(frozen=True)
class Search:
    objective: Objective
    limit: Limit
    solver: str = "hallset"
    seed: int | None = None
    processes: int | None = None

    def within(self, seconds: float) -> "Search":
        return replace(self, limit=self.limit.within(seconds))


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
    unit: int = 1  # in re-planning, the cost of moving an exam


def question_for(instance: Instance, clique: list[int], objective: Objective, lower_bound: int = 0) -> Question:
    def cost(plan: Plan) -> int:
        return check.cost(instance, plan.periods, objective, plan.seating)

    if is_plain(instance, objective):
        model, data = MODELS[objective], as_dzn(instance, clique, with_pairs=objective is Objective.SPREAD)
    else:
        model, data = office_data(instance, clique, goal_prices(instance, objective))
    return Question(model, data, None if objective is Objective.NONE else cost, lower_bound)


def run_model(question: Question, search: Search, on_cost: Callable[[int], None]) -> Outcome:
    """It ends at the limit, with a proof, or at the lower bound."""

    def on_solution(solution: Solution) -> None:
        on_cost(_claimed(solution))
        if question.cost and _claimed(solution) == question.lower_bound:
            raise runner.Stop

    optimising = question.cost is not None
    with tempfile.TemporaryDirectory(prefix="hallset-") as folder:
        data = Path(folder, "timetable.dzn")
        data.write_text(question.data, encoding="utf-8")
        seconds = search.limit.left()
        if seconds <= 0 or search.limit.cancel.is_set():
            return Outcome()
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
        return runner.run(job, on_solution, cancel=search.limit.cancel)


def solve(instance: Instance, question: Question, search: Search, on_cost: Callable[[int], None]) -> Result:
    """Find the best plan that time allows. `on_cost` hears of each on the way."""
    outcome = run_model(question, search, on_cost)
    if not outcome.solutions:
        return Result(None, outcome.status is Status.UNSATISFIABLE)
    best = outcome.solutions[-1]
    found = _plan(instance, best)
    plan = in_fewest_rooms(instance, found, [exam for exam in instance.splits if exam not in instance.split_reasons])
    faults = check.faults(instance, plan.periods, plan.seating)
    if not faults and question.cost and _claimed(best) != (cost := question.cost(found)):
        faults = [f"it costs {cost}, not the {_claimed(best)} claimed"]
    if faults:
        raise failed_check(search.solver, faults[0])
    optimal = outcome.status is Status.OPTIMAL or _claimed(best) == question.lower_bound
    return Result(plan, optimal and plan == found)


def failed_check(source: str, fault: str) -> HallsetError:
    return HallsetError(f"the timetable from {source} failed the check, so nothing was written: {fault}")


def _claimed(solution: Solution) -> int:
    return int(solution.values.get("cost", solution.objective) or 0)


def _plan(instance: Instance, solution: Solution) -> Plan:
    periods = list(solution.values["period"])
    if not instance.rooms:
        return Plan(periods)
    sittings = zip((room - 1 for room in solution.values["room"]), solution.values["taken"], strict=True)
    seating = [Counter(dict(islice(sittings, instance.rooms_needed(exam)))) for exam in range(len(periods))]
    for exam, rooms in instance.reserved.items():
        seating[exam].update(rooms)
    return Plan(periods, [dict(sorted(rooms.items())) for rooms in seating])
