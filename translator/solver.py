"""A solver that lasts: it takes more variables and constraints, assumptions and other objectives."""

from collections.abc import Callable, Sequence
from typing import final

from mypy_extensions import i64

from propagator.learning.cores import as_fact, places_in
from propagator.literals import ALWAYS
from propagator.search.complete.tree import Tree
from translator.model.model import Model
from translator.model.records import Record
from translator.model.variables import SATISFY, IntSet, Term, Variable
from translator.options import Options
from translator.presolve.pipeline import presolve
from translator.searches.lowered import Lowered
from translator.searches.run import Run

Assumption = tuple[Variable, bool]  # a Boolean, and its value


@final
class Solver:
    """Its engine holds only what the constraints imply, so all that it learns stays true. A bound on the objective is
    an assumption of one run, and so is the literal on which that run's symmetry breaking hangs.
    """

    def __init__(self, model: Model, options: Options) -> None:
        """Raises FlatZincError for floats that integers do not determine."""
        self.model = presolve(model, options.poll)
        self.stated = (self.model.goal, self.model.objective)
        self.lowered = Lowered(self.model, options)
        self.tree = Tree(self.lowered.engine, self.lowered.plan)
        self.run: Run | None = None
        self.assumptions: list[Assumption] = []  # of that run
        self.has_grown = False  # since the plan was made

    def new_variable(self, domain: IntSet | None, is_bool: bool = False, introduced: bool = False) -> Variable:
        self._end_run()
        self.has_grown = True
        return self.model.new_variable(domain, is_bool, introduced)

    def add(self, records: list[Record]) -> None:
        self._end_run()
        self.has_grown = True
        self.model.constraints += records
        self.lowered.add(records)

    def solve(
        self,
        assumptions: Sequence[Assumption] = (),
        goal: str | None = None,
        objective: Term = 0,
        should_stop: Callable[[], bool] | None = None,
        enumerates: bool = False,
    ) -> Run:
        """Starts a run, which any other call but `core` ends. With no goal, it is the one that the model stated.

        `should_stop` is asked every few milliseconds, and ends the run with no harm to the solver.
        """
        self._end_run()
        model, lowered = self.model, self.lowered
        wanted, term = self.stated if goal is None else (goal, 0 if goal == SATISFY else objective)
        is_same = wanted == model.goal and term == model.objective
        if self.has_grown or not is_same or lowered.plan.is_enumerating != (enumerates and wanted == SATISFY):
            model.goal, model.objective, self.has_grown = wanted, term, False
            lowered.replan(enumerates)
        self.assumptions = list(assumptions)
        literals = [lowered.context.literal(flag) ^ i64(not value) for flag, value in self.assumptions]
        self.tree.begin_lasting(lowered.plan, [as_fact(lowered.engine, literal) for literal in literals])
        self.run = Run(lowered, self.tree, should_stop)
        return self.run

    def core(self) -> list[Assumption]:
        """After a run that proved there is no solution, some of its assumptions that cannot hold together."""
        if self.run is None:
            return []
        return [self.assumptions[place] for place in sorted(set(places_in(self.tree.standing, self.run.failed)))]

    def _end_run(self) -> None:
        run, tree = self.run, self.tree
        self.run = None
        tree.retract()
        if run is not None:
            run.is_cut_short = run.is_cut_short or not run.is_finished
            run.is_finished = True
            if run.space.scope != ALWAYS:
                self.lowered.context.forbid(run.space.scope)
            tree.decisions.prefer(run.scheduler.best)
        tree.engine.propagate()
