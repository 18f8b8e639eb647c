"""A solver that lasts: it takes more variables and constraints, assumptions and other objectives."""

from collections.abc import Callable, Sequence
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.learning.cores import as_fact, places_in
from propagator.literals import ALWAYS, LIMIT
from propagator.search.complete.tree import Tree
from translator.model.model import Model
from translator.model.records import EQUAL, Record, compare
from translator.model.variables import SATISFY, IntSet, Term, Variable
from translator.options import Options
from translator.presolve.pipeline import presolve
from translator.searches.lowered import Lowered
from translator.searches.run import Run

Assumption = tuple[Variable, int]  # with its value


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
        self.flags: dict[Assumption, Variable] = {}  # that stand for the values of integers
        self.hints: list[Assumption] = []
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

    def suggest(self, hints: list[Assumption]) -> None:
        """Each run from now on starts from as many of these values as fit."""
        self.hints = [(variable, value) for variable, value in hints if abs(value) <= LIMIT]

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
        self.assumptions = list(assumptions)
        sides = [self._as_boolean(variable, value) for variable, value in self.assumptions]
        model, lowered = self.model, self.lowered
        wanted, term = self.stated if goal is None else (goal, 0 if goal == SATISFY else objective)
        is_same = wanted == model.goal and term == model.objective
        if self.has_grown or not is_same or lowered.plan.is_enumerating != (enumerates and wanted == SATISFY):
            model.goal, model.objective, self.has_grown = wanted, term, False
            lowered.replan(enumerates)
        literals = [lowered.context.literal(flag) ^ i64(not value) for flag, value in sides]
        self.tree.begin_lasting(lowered.plan, [as_fact(lowered.engine, literal) for literal in literals])
        if self.hints:
            self._follow_hints()
        self.run = Run(lowered, self.tree, should_stop)
        return self.run

    def _as_boolean(self, variable: Variable, value: int) -> Assumption:
        """A run's other engines learn of its assumptions from the Booleans that those fix."""
        if variable.is_bool:
            return variable, value
        if (variable, value) not in self.flags:
            flag = self.flags[variable, value] = self.new_variable(None, True, True)
            self.add([compare(variable, EQUAL, value).enforced_by(flag, True)])
        return self.flags[variable, value], True

    def _follow_hints(self) -> None:
        items = vec[i64]([self.lowered.context.item(variable) for variable, _ in self.hints])
        self.tree.decisions.guide(items, vec[i64]([int(value) for _, value in self.hints]))
        self.tree.decisions.next_run(True)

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
