"""Hallset as a solver of CPMpy. One engine lasts as long as the object, and keeps what it has learnt."""

import math
import signal
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral, Real
from typing import Any

from cpmpy.expressions.utils import is_any_list
from cpmpy.expressions.variables import NegBoolView, _BoolVarImpl, _NumVarImpl
from cpmpy.solvers.solver_interface import ExitStatus, SolverInterface, SolverStatus
from cpmpy.transformations.get_variables import get_variables

import hallset
from hallset.cpmpy.constraints import CONSTRAINTS
from hallset.cpmpy.errors import BadArgumentError
from hallset.cpmpy.functions import FUNCTIONS
from hallset.cpmpy.integers import flattened, whole_number
from hallset.cpmpy.logic import Logic
from hallset.cpmpy.objectives import Objective, variables_of
from translator.model.records import EQUAL
from translator.model.sums import Sum
from translator.model.variables import MAXIMIZE, MINIMIZE, SATISFY, Output, Term, Variable
from translator.options import Options
from translator.searches.run import Run

NAME = "hallset"
_SEEDS = 2**31 - 1

Assumptions = dict[tuple[Variable, bool], Any]  # with the literal of CPMpy's that each stands for, or None


class _Limit:
    """Says when a call must end."""

    def __init__(self, seconds: Any) -> None:
        if seconds is not None and not (isinstance(seconds, Real) and float(seconds) > 0):
            raise BadArgumentError(f"time_limit must be a number of seconds above 0, not {seconds!r}")
        self.started = time.monotonic()
        self.seconds = math.inf if seconds is None else float(seconds)
        self.deadline = time.time() + self.seconds if self.seconds < math.inf else 0.0
        self.is_interrupted = False

    def is_reached(self) -> bool:
        return self.is_interrupted or time.monotonic() - self.started >= self.seconds

    @contextmanager
    def hearing_interrupts(self) -> Iterator[None]:
        """KeyboardInterrupt would leave the engine half way through a step. A program's own handler is left alone."""
        is_main = threading.current_thread() is threading.main_thread()
        if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
            yield
            return
        signal.signal(signal.SIGINT, lambda *_: setattr(self, "is_interrupted", True))
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, signal.default_int_handler)


class HallsetSolver(SolverInterface):  # type: ignore[misc]
    supported_reified_global_constraints = frozenset({"xor", "InDomain", "indomain"})
    supported_global_constraints = supported_reified_global_constraints.union(CONSTRAINTS, FUNCTIONS)

    @staticmethod
    def supported() -> bool:
        return True

    @classmethod
    def version(cls) -> str:
        return hallset.__version__

    def __init__(self, cpm_model: Any = None, subsolver: str | None = None) -> None:
        if subsolver is not None:
            raise BadArgumentError(f"Hallset has no subsolver {subsolver!r}")
        self._logic = Logic()
        self._options = Options()
        self._options.free_search = True
        self._shown: list[tuple[Any, Variable]] = []  # the user's variables, with ours
        self._goal = SATISFY
        self._objective: Objective | None = None
        self._new_hints: list[tuple[Variable, int]] | None = None
        self._core: list[Any] | None = None
        self._output = Output("", [], None)
        self._logic.draft.model.outputs.append(self._output)
        super().__init__(name=NAME, cpm_model=cpm_model)

    @property
    def native_model(self) -> object:
        return self._logic.draft.model

    def solver_var(self, cpm_var: Any) -> Term:
        if not isinstance(cpm_var, _NumVarImpl):
            return whole_number(cpm_var)
        variables = self._logic.variables
        return self._logic.draft.flag(variables.literal(cpm_var)) if cpm_var.is_bool() else variables.get(cpm_var)

    def add(self, cpm_expr: Any) -> "HallsetSolver":
        constraints = list(flattened([cpm_expr]))
        with self._stating(get_variables(constraints)):
            for constraint in constraints:
                self._logic.require(constraint)
        return self

    __add__ = add

    def objective(self, expr: Any, minimize: bool = True) -> None:
        if is_any_list(expr):
            raise BadArgumentError("an objective is one expression, not a list")
        with self._stating(variables_of(expr)):
            self._objective = Objective(self._logic, expr)
        self._goal = MINIMIZE if minimize else MAXIMIZE

    def has_objective(self) -> bool:
        return self._objective is not None

    @contextmanager
    def _stating(self, variables: list[Any]) -> Iterator[None]:
        """What is refused leaves no trace in the answers."""
        fresh = [(v, self._logic.variables.get(v, introduced=False)) for v in variables if v not in self.user_vars]
        with self._logic.draft.whole_or_not_at_all():
            yield
        self.user_vars.update(variable for variable, _ in fresh)
        self._shown += fresh

    def solution_hint(self, cpm_vars: Any, vals: Any) -> None:
        """Values to try first, in place of any earlier hint."""
        variables, values = list(flattened([cpm_vars])), list(flattened([vals]))
        if len(variables) != len(values):
            raise BadArgumentError(f"{len(values)} values are hinted for {len(variables)} variables")
        hints = []
        for variable, value in zip(variables, values, strict=True):
            if not isinstance(variable, _NumVarImpl):
                raise BadArgumentError(f"a hint is for a variable, not for {variable}")
            if isinstance(variable, NegBoolView) and value is not None:
                variable, value = ~variable, not value
            if value is not None:
                hints.append((self._logic.variables.get(variable), whole_number(value)))
        self._new_hints = hints

    def solve(
        self,
        time_limit: float | None = None,
        assumptions: Iterable[Any] | None = None,
        display: Any = None,
        **settings: Any,
    ) -> bool:
        """`display` sees each improvement. Ctrl-C returns the best so far, or is raised if there is none."""
        limit, assumed = self._begin(time_limit, assumptions, settings)
        with limit.hearing_interrupts():
            run, count = self._search(limit, assumed, self._goal, display)
        self._end(limit, run, count > 0, self._goal != SATISFY)
        return count > 0

    def solveAll(
        self,
        display: Any = None,
        time_limit: float | None = None,
        solution_limit: int | None = None,
        call_from_model: bool = False,
        assumptions: Iterable[Any] | None = None,
        **settings: Any,
    ) -> int:
        """With an objective, the optimal solutions. It adds no constraint, so the solver can be used again."""
        if solution_limit is not None and not (isinstance(solution_limit, Integral) and solution_limit > 0):
            raise BadArgumentError(f"solution_limit must be a whole number above 0, not {solution_limit!r}")
        limit, assumed = self._begin(time_limit, assumptions, settings)
        with limit.hearing_interrupts():
            if self._objective is not None:
                run, count = self._search(limit, assumed, self._goal, None)
                if not count or not run.is_exhaustive():
                    self._end(limit, run, False, False)
                    return 0
                gap = Sum(constant=-run.values()[self._objective.variable.index]).add(1, self._objective.variable)
                is_optimal = self._logic.draft.relation(gap, EQUAL)
                assumed |= {} if isinstance(is_optimal, bool) else {is_optimal: None}
            run, count = self._search(limit, assumed, SATISFY, display, solution_limit or math.inf)
        self._end(limit, run, count > 0, count != solution_limit)
        return count

    def get_core(self) -> list[Any]:
        """Some of the last call's assumptions that cannot hold together. It need not be minimal."""
        if self._core is None:
            raise BadArgumentError("there is a core only after a solve that proved there is no solution")
        return list(self._core)

    def _begin(self, time_limit: Any, assumptions: Any, settings: dict[str, Any]) -> tuple[_Limit, Assumptions]:
        limit, seed = _Limit(time_limit), settings.pop("seed", self._options.seed)
        if settings:
            raise BadArgumentError(f"Hallset has no setting {next(iter(settings))!r}; it takes only seed")
        self._options.seed = whole_number(seed) % _SEEDS
        assumed: Assumptions = dict.fromkeys(self._objective.guards if self._objective else [])
        listed = [] if assumptions is None else assumptions if isinstance(assumptions, Iterable) else [assumptions]
        for literal in flattened(listed):
            if not isinstance(literal, _BoolVarImpl):
                raise BadArgumentError(f"an assumption is a Boolean variable or its negation, not {literal}")
            assumed[self._logic.variables.literal(literal)] = literal
        self.cpm_status, self._core = SolverStatus(self.name), None
        return limit, assumed

    def _search(
        self, limit: _Limit, assumed: Assumptions, goal: str, display: Any, most: float | None = None
    ) -> tuple[Run, int]:
        """Enumerates up to `most` solutions, if that is given. Gives the number found."""
        draft, options = self._logic.draft, self._options
        objective = self._objective.variable if self._objective and goal != SATISFY else 0
        options.deadline = limit.deadline
        has_new_outputs = len(self._output.values) < len(self._shown)
        if has_new_outputs:
            self._output.values = [variable for _, variable in self._shown]
        solver = draft.solver(options, goal, objective)
        plan = solver.lowered.plan
        solver.has_grown |= has_new_outputs or plan.seed != options.seed
        plan.deadline = options.deadline
        if self._new_hints is not None:
            solver.suggest(self._new_hints)
            self._new_hints = None
        run, count = solver.solve(list(assumed), goal, objective, limit.is_reached, most is not None), 0
        while count != most and run.next_solution():
            count += 1
            if display is not None:
                self._show(run.values())
                self.print_display(display)
        if not count and run.is_exhaustive():
            self._core = [literal for flag, side in solver.core() if (literal := assumed[flag, bool(side)]) is not None]
        return run, count

    def _end(self, limit: _Limit, run: Run, is_solved: bool, wants_proof: bool) -> None:
        self._show(run.values() if is_solved else None)
        if is_solved:
            status = ExitStatus.OPTIMAL if wants_proof and run.is_exhaustive() else ExitStatus.FEASIBLE
        else:
            status = ExitStatus.UNSATISFIABLE if run.is_exhaustive() else ExitStatus.UNKNOWN
        self.cpm_status.exitstatus = status
        self.cpm_status.runtime = self.cpm_status.solve_time = time.monotonic() - limit.started
        # A loop of solves must not swallow it, nor take False for a refutation.
        if limit.is_interrupted and not (status == ExitStatus.FEASIBLE and wants_proof):
            raise KeyboardInterrupt

    def _show(self, values: list[int] | None) -> None:
        self.objective_value_ = self._objective.value(values) if self._objective and values is not None else None
        for theirs, ours in self._shown:
            theirs._value = None if values is None else bool(values[ours.index]) if ours.is_bool else values[ours.index]
