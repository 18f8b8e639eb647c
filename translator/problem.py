"""A model, presolved, lowered onto the engine and ready to be solved."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.search.exchange import Exchange
from propagator.search.plan import NO_GOAL
from propagator.search.solver import Solver
from translator.model import SATISFY, Model, Variable
from translator.options import Options
from translator.planning.lowered import Lowered
from translator.planning.searches import Searches
from translator.presolve.horizon import lies_within, no_worse_than, within_horizon
from translator.presolve.pipeline import presolve
from translator.presolve.presolved import Presolved


@final
class Problem:
    def __init__(self, model: Model, options: Options) -> None:
        """Raises FlatZincError for a constraint that is unknown or has the wrong arguments."""
        self.model = model
        self.options = options
        self.presolved = presolve(model, options)
        is_enumerating = options.enumerating and model.goal == SATISFY
        # While there is a horizon, better solutions may lie beyond what the engine searches.
        self.horizon = None if is_enumerating else within_horizon(self.presolved, options.poll)
        self.earlier: dict[str, int] = {}  # what was counted within it
        self._start(self.horizon or self.presolved)
        self.exchange = self._exchange()
        self.warnings = self.presolved.warnings + self.lowered.warnings
        self.notes = self.presolved.notes + self.lowered.overlaps.notes

    def _start(self, presolved: Presolved) -> None:
        self.lowered = Lowered(presolved, self.options)
        self.searches = Searches(presolved, self.options, self.lowered)
        self.solver = Solver(self.searches.tree, self.searches.reserves())

    def _exchange(self) -> Exchange | None:
        """What is learnt within a horizon, or at the end of the 64-bit range, need not hold of the model."""
        options, engine = self.options, self.lowered.engine
        if options.is_in_portfolio and options.learning and "sharing" not in options.without:
            if self.horizon is None and not engine.unbounded:
                self.searches.tree.exchange = Exchange(engine, self.lowered.common[0], self.lowered.common[1])
        return self.searches.tree.exchange

    def next_solution(self) -> bool:
        """Finds a first solution, a better one, or if enumerating one with new outputs. False when there is none."""
        is_first = not self.solver.scheduler.has_solution
        found = self.solver.next_solution()
        horizon = self.horizon
        if horizon is None or (found and not is_first) or (self.model.goal == SATISFY and (found or not is_first)):
            return found
        best = self.solver.scheduler.best
        rest = no_worse_than(self.presolved, best[-1], self.options.poll) if len(best) else self.presolved
        if lies_within(rest, horizon):
            self.horizon = None
        elif not found:
            self.horizon = None
            self.earlier = self.solver.scheduler.statistics()
            self._start(rest)
            self.solver.offer(best)
            return self.solver.next_solution()
        return found

    def is_exhaustive(self) -> bool:
        """Whether the end of the search is a proof, and owes nothing to the 64-bit range or to a limit on memory."""
        return self.horizon is None and self.solver.is_exhaustive()

    def values(self) -> list[int]:
        """The last solution, by `Variable.index` in the model as read."""
        return self.presolved.original_values(self.snapshot())

    def values_of(self, variables: list[Variable]) -> list[int]:
        if self.presolved.way_back:
            values = self.values()
            return [values[variable.index] for variable in variables]
        solution = self.solver.solution
        return [solution[variable.index] for variable in variables]

    def snapshot(self) -> list[int]:
        return [int(value) for value in self.solver.solution]

    def adopt(self, snapshot: list[int]) -> None:
        """Takes a solution from another Problem on the same model, to improve on."""
        self.solver.offer(vec[i64](snapshot))

    def statistics(self) -> dict[str, int]:
        engine = self.lowered.engine
        overlaps = self.lowered.overlaps
        booleans = len(engine.event_of) - 1
        figures: dict[str, int] = {
            **self.solver.scheduler.statistics(),
            **self.searches.statistics(),
            "variables": len(engine.dense) + booleans,
            "intVariables": len(engine.dense),
            "boolVariables": booleans,
            "propagators": len(engine.queue.propagators),
            "cliques": overlaps.cliques,
            "overlapsStated": overlaps.stated,
            "overlapsDetected": overlaps.detected,
        }
        if self.exchange is not None:
            figures["shared"] = self.exchange.taken
        for name in ("nodes", "failures", "restarts", "propagations", "nogoods"):
            figures[name] += self.earlier.get(name, 0)
        goal = self.lowered.plan.goal
        if goal != NO_GOAL and self.is_exhaustive() and (self.solver.scheduler.has_solution or not engine.infeasible):
            best = self.solver.best_possible()
            if best != LIMIT or goal not in engine.unbounded:
                figures["objectiveBound"] = -best if goal & 1 else best
        return figures
