"""What every search is, complete or not, so that one scheduler can share the time among them."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.parameters import TURN

# How a turn ends.
SOLVED: Final = 0
EXHAUSTED: Final = 1  # no solution, or no better one, is left
PAUSED: Final = 2


class Search:
    """A solution is the values of the plan's items, and has been checked by an engine."""

    def __init__(self) -> None:
        self.solution = vec[i64]()  # after a turn that ends SOLVED
        self.turn: i64 = TURN  # the scheduler may shorten it

    def take_turn(self, best: vec[i64]) -> i64:
        """Works for up to about `turn`, to better `best`. That is empty while there is no solution."""
        raise NotImplementedError

    def work(self) -> i64:
        """All that it has done so far."""
        raise NotImplementedError

    def wait_ratio(self, earned: float) -> float:
        """The work that the complete search gets for each unit spent here. `earned` goes by what has paid so far."""
        return earned

    def reach(self) -> float:
        """How much of the model it has seen a short search exhaust, from 0 to 1; or 0 if it cannot tell."""
        return 0.0

    def can_improve(self) -> bool:
        """For one that looked for a first solution."""
        return True

    def bound(self) -> i64:
        """A value that it has proved the goal not to exceed, in any solution better than the best."""
        return LIMIT

    def statistics(self) -> dict[str, int]:
        return {}
