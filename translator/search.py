"""One search for solutions, whether it is the only one or part of a portfolio."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.model.variables import MAXIMIZE, MINIMIZE, Variable
from translator.problem import Problem

if TYPE_CHECKING:
    from translator.drivers.base import Driver


class Solution(NamedTuple):
    shown: list[int]  # the values of the variables that are printed
    objective: int


def improves(goal: str, objective: int, best: int | None) -> bool:
    """Whether a solution is news after one whose objective was `best`."""
    if best is None or goal not in (MINIMIZE, MAXIMIZE):
        return True
    return objective < best if goal == MINIMIZE else objective > best


def solutions(problem: "Problem | Driver", model: FlatZinc, shown: list[Variable], check: bool) -> Iterator[Solution]:
    objective = model.objective
    checker = None
    if check:
        from translator.checking import Checker

        checker = Checker(model, problem.model.units)
    while problem.next_solution():
        if checker is not None and (violation := checker.first_violation(problem.values())):
            line, cause = violation
            raise FlatZincError(line, f"--check found a fault in Hallset: in its solution, {cause}")
        value = problem.values_of([objective])[0] if isinstance(objective, Variable) else objective
        yield Solution(problem.values_of(shown), value)
