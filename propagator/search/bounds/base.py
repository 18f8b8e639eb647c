"""What the searches for a bound have in common."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import NARROW
from propagator.parameters import TURN_GROWTH_SHIFT
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree


class BoundSearch(Search):
    """All that it learns stays with its tree, as a rule the complete search's. Each turn costs both their
    place, so turns grow longer.

    It speaks of the cost, which is minus the goal, or a constant if there is none.
    """

    def __init__(self, tree: Tree, cost: i64) -> None:
        super().__init__()
        self.tree = tree
        self.engine = tree.engine
        self.cost = cost
        self.has_solution = False
        self.spent: i64 = 0
        self.limit: i64 = 0  # on the engine's clock, where this turn ends

    def work(self) -> i64:
        return self.spent

    def bound(self) -> i64:
        return self.engine.root_high(self.tree.plan.goal)

    def advance(self) -> None:
        """Starts at the root, and works until `is_over`."""
        raise NotImplementedError

    def shortest_turn(self) -> i64:
        return self.turn

    def own_wait_ratio(self, earned: float) -> float:
        raise NotImplementedError

    def wait_ratio(self, earned: float) -> float:
        return self.own_wait_ratio(earned) * self.tree.plan.bound_wait_ratio

    def take_turn(self, best: vec[i64]) -> i64:
        engine = self.engine
        before = engine.work
        self.limit = before + max(self.shortest_turn(), self.spent >> TURN_GROWTH_SHIFT)
        self.has_solution = len(best) > 0
        self.solution = vec[i64]()
        self.tree.hear(best)
        if self.tree.settle():
            self.advance()
        is_open = self.tree.settle()
        engine.spend(self.turn >> 6)
        self.spent += engine.work - before
        self.tree.lent += engine.work - before
        if len(self.solution):
            return SOLVED
        return PAUSED if is_open else EXHAUSTED

    def is_over(self) -> bool:
        return self.engine.work >= self.limit or len(self.solution) > 0 or self.engine.infeasible

    def search(self, work_limit: i64, failures: i64 = NARROW) -> i64:
        """Tree search, which keeps any solution that it meets."""
        tree = self.tree
        status = tree.search(work_limit, tree.failures + failures)
        if status == SOLVED:
            found = tree.solution()
            if not len(self.solution) or tree.plan.objective_value(found) > tree.plan.objective_value(self.solution):
                self.solution = found
        elif status == EXHAUSTED and not tree.base:
            self.engine.require(False)
        return status

    def gap(self) -> float:
        """At the root, how many values the cost may still take."""
        return float(self.engine.root_high(self.cost)) - float(self.engine.root_low(self.cost)) + 1.0
