"""Several goals on one lasting solver: in their order, or for all the best trade-offs."""

from collections.abc import Iterator

from translator.drivers.base import Driver
from translator.model.model import Model
from translator.model.records import AT_MOST, EQUAL, Clause, Linear, compare
from translator.model.variables import MINIMIZE, SATISFY, Term, Variable
from translator.options import Options
from translator.solver import Assumption, Solver

Goal = tuple[str, Term]  # a direction, and what goes that way


class _Goals(Driver):
    def __init__(self, model: Model, options: Options, goals: list[Goal]) -> None:
        self.solver = solver = Solver(model, options)
        super().__init__(solver.lowered, solver.tree, len(model.variables))
        self.goals: list[Goal] = [(way, term) for way, term in goals if isinstance(term, Variable)]
        self.is_proved = True
        self.work: dict[str, int] = {}  # of the members, in earlier runs
        self.steps = self._steps()

    def _steps(self) -> Iterator[None]:
        raise NotImplementedError

    def next_solution(self) -> bool:
        return next(self.steps, False) is None

    def is_exhaustive(self) -> bool:
        return self.is_proved

    def statistics(self) -> dict[str, int]:
        figures = super().statistics() | self.work
        for name, count in self.solver.run.statistics().items() if self.solver.run else []:
            figures[name] = count + self.work.get(name, 0)
        figures.pop("objectiveBound", None)
        return figures

    def _solutions(self, assumptions: list[Assumption], way: str, term: Term) -> Iterator[list[int]]:
        run = self.solver.solve(assumptions, way, term)
        while run.next_solution():
            yield list(run.scheduler.best)
            if way == SATISFY:
                return
        self.is_proved = self.is_proved and run.is_exhaustive()

    def _note_work(self) -> None:
        """Before anything that ends the run."""
        self.work = {name: count for name, count in self.statistics().items() if "." in name}


class Hierarchy(_Goals):
    """Each solution is better than the last in the first goal on which they differ."""

    def _steps(self) -> Iterator[None]:
        has_solution = False
        for way, term in self.goals or [(SATISFY, 0)]:
            for values in self._solutions([], way, term):
                gain = isinstance(term, Variable) and has_solution and values[term.index] - self.value(term)
                if not has_solution or (gain < 0 if way == MINIMIZE else gain > 0):
                    self.best, has_solution = values, True
                    yield
            if not (has_solution and self.is_proved):
                return
            self._note_work()
            self.solver.add([compare(term, EQUAL, self.value(term))])

    def statistics(self) -> dict[str, int]:
        return super().statistics() | {"goals": len(self.goals)}


class Front(_Goals):
    """One solution for each non-dominated vector of costs, in lexicographic order.

    The least of those that no earlier one dominates is itself dominated by none, so each is final when it comes.
    """

    def _steps(self) -> Iterator[None]:
        solver = self.solver
        while self._find_least():
            yield
            gains = [solver.new_variable(None, True, True) for _ in self.goals]
            solver.add(
                [
                    Linear([1], [cost], AT_MOST, self.value(cost) - 1).enforced_by(gain)
                    for (_, cost), gain in zip(self.goals, gains, strict=True)
                ]
                + [Clause(list(gains), [], False)]
            )

    def _find_least(self) -> bool:
        settled: list[Assumption] = []
        for way, cost in self.goals or [(SATISFY, 0)]:
            found = False
            for values in self._solutions(settled, way, cost):
                self.best, found = values, True
            self._note_work()
            self.solver.add([])  # ends the run, whose work is now counted
            if not (found and self.is_proved):
                return False
            settled += [(cost, self.value(cost))] if isinstance(cost, Variable) else []
        return True
