"""The kernel's moves on a timetable. Its rules hold among the variables that have values."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.local.timetabling.state.cost_model import NONE
from propagator.search.local.timetabling.state.eviction import Eviction
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.violation.kernel import ENDLESS, Kernel, Weights
from propagator.search.randomness import Random


class Moves(Kernel):
    def __init__(self, placement: Placement, weights: Weights, penalties: vec[float], random: Random) -> None:
        """`penalties` are what evicting each variable is taken to cost."""
        super().__init__(weights, random)
        self.placement = placement
        self.eviction = Eviction(placement, penalties)
        self.variable: i64 = NONE  # of the move that is noted, and its new value
        self.value: i64 = NONE

    def evicted_by(self, variable: i64, value: i64, budget: float) -> float:
        """The penalties of all that it would evict there, or ENDLESS if those reach the budget."""
        paid = self.eviction.force(variable, value, budget)
        self.placement.undo()
        return paid

    def make_move(self) -> None:
        placement, variable = self.placement, self.variable
        was_waiting = placement.values[variable] == NONE
        if self.value != NONE and self.eviction.force(variable, self.value, ENDLESS) != ENDLESS:
            if was_waiting:
                self.waiting.remove(variable)
            self.keep_lifted(1)
        placement.undo()

    def keep_lifted(self, first: i64) -> None:
        """Ends a move. The variables that it has touched, from this place on, wait."""
        for place in range(first, self.placement.moved_count):
            self.waiting.add(self.placement.moved[place])
        self.placement.keep()
