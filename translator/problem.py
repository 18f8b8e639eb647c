"""A model that is solved once, so that bounds and symmetry breaking can be posted for good."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.complete.exchange import Exchange
from propagator.search.complete.tree import Tree
from translator.model.model import Model
from translator.model.variables import SATISFY, Variable
from translator.options import Options
from translator.presolve.horizon import lies_within, no_worse_than, within_horizon
from translator.presolve.pipeline import presolve
from translator.searches.lowered import Lowered
from translator.searches.run import Run


@final
class Problem:
    def __init__(self, model: Model, options: Options) -> None:
        """Raises FlatZincError for floats that integers do not determine."""
        self.variable_count = len(model.variables)
        self.options = options
        self.model = presolve(model, options.poll)
        is_enumerating = options.enumerating and model.goal == SATISFY
        # While there is a horizon, better solutions may lie beyond what the engine searches.
        self.horizon = None if is_enumerating else within_horizon(self.model, options.poll)
        self.earlier: dict[str, int] = {}  # what was counted within it
        self.run = self._start(self.horizon or self.model)
        self.exchange = self._exchange()
        self.warnings = self.model.warnings + self.run.lowered.warnings
        self.notes = self.run.lowered.overlaps.notes

    def _start(self, model: Model) -> Run:
        lowered = Lowered(model, self.options)
        return Run(lowered, Tree(lowered.engine, lowered.plan))

    def _exchange(self) -> Exchange | None:
        """What is learnt within a horizon, or at the end of the 64-bit range, need not hold of the model."""
        options, lowered = self.options, self.run.lowered
        if options.is_in_portfolio and options.learning and "sharing" not in options.without:
            if self.horizon is None and not lowered.engine.unbounded:
                self.run.tree.exchange = Exchange(lowered.engine, lowered.common[0], lowered.common[1])
        return self.run.tree.exchange

    def next_solution(self) -> bool:
        """Finds a first solution, a better one, or if enumerating one with new outputs. False when there is none."""
        is_first = not self.run.scheduler.has_solution
        found = self.run.next_solution()
        horizon = self.horizon
        if horizon is None or (found and not is_first) or (self.model.goal == SATISFY and (found or not is_first)):
            return found
        best = self.run.scheduler.best
        rest = no_worse_than(self.model, best[-1], self.options.poll) if len(best) else self.model
        if lies_within(rest, horizon):
            self.horizon = None
        elif not found:
            self.horizon = None
            self.earlier = self.run.scheduler.statistics()
            self.run = self._start(rest)
            self.run.scheduler.offer(best)
            return self.run.next_solution()
        return found

    def is_exhaustive(self) -> bool:
        return self.horizon is None and self.run.is_exhaustive()

    def values(self) -> list[int]:
        """The last solution, by `Variable.index` in the model as it was given."""
        return self.run.values()[: self.variable_count]

    def values_of(self, variables: list[Variable]) -> list[int]:
        if self.model.postsolve:
            values = self.values()
            return [values[variable.index] for variable in variables]
        solution = self.run.scheduler.best
        return [solution[variable.index] for variable in variables]

    def snapshot(self) -> list[int]:
        return [int(value) for value in self.run.scheduler.best]

    def adopt(self, snapshot: list[int]) -> None:
        """Takes a solution from another Problem on the same model, to improve on."""
        self.run.scheduler.offer(vec[i64](snapshot))

    def statistics(self) -> dict[str, int]:
        figures = self.run.statistics()
        for name, count in self.earlier.items():
            if "." in name or name in ("nodes", "failures", "restarts", "propagations", "nogoods"):
                figures[name] = figures.get(name, 0) + count
        if self.horizon is not None:
            figures.pop("objectiveBound", None)
        return figures
