"""The lasting solver, with a limit on the work of each run."""

from collections.abc import Callable, Iterator, Sequence

from translator.model.model import Model
from translator.model.variables import MAXIMIZE, SATISFY, Variable
from translator.options import Options
from translator.solver import Assumption, Solver

_POLLS = 1000  # some tenths of a second
_SETUPS = 20  # the members of the portfolio start late on a model that is slow to load


class Engine:
    """Patience counts polls, which come by work done, so that a search takes the same course on every machine."""

    def __init__(self, model: Model, seed: int, poll: Callable[[], None]) -> None:
        """`poll` may raise, and then the engine is of no more use."""
        self._polls = 0

        def count() -> None:
            self._polls += 1
            poll()

        options = Options()
        options.free_search, options.seed, options.poll = True, seed, count
        self.solver = Solver(model, options)
        self._unit = _POLLS + _SETUPS * self._polls
        self.is_exhaustive = False  # whether the last run proved that it has no more to give
        self.was_stopped = False

    def solutions(
        self,
        patience: float,
        should_stop: Callable[[], bool] = lambda: False,
        assumptions: Sequence[Assumption] = (),
        maximised: Variable | None = None,
    ) -> Iterator[list[int]]:
        last_poll = self._polls + patience * self._unit

        def is_over() -> bool:
            self.was_stopped = self._polls >= last_poll or should_stop()
            return self.was_stopped

        self.is_exhaustive = self.was_stopped = False
        run = self.solver.solve(assumptions, MAXIMIZE if maximised else SATISFY, maximised or 0, is_over)
        while run.next_solution():
            yield run.values()
        self.is_exhaustive = run.is_exhaustive()
