"""Tree search on the whole model, as one of the scheduler's searches."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.search.base import EXHAUSTED, SOLVED, Search
from propagator.search.complete.tree import Tree


class CompleteSearch(Search):
    def __init__(self, tree: Tree) -> None:
        super().__init__()
        self.tree = tree

    def work(self) -> i64:
        return self.tree.engine.work - self.tree.lent

    def take_turn(self, best: vec[i64]) -> i64:
        tree = self.tree
        engine = tree.engine
        if len(best) and tree.plan.objective_value(best) == LIMIT:
            # Another engine may have found it, and then this one has yet to meet the limit.
            engine.limit_reached = engine.limit_reached or tree.plan.goal in engine.unbounded
            return EXHAUSTED
        status = tree.search(engine.work + self.turn // 8)
        if status == SOLVED:
            self.solution = tree.solution()
        return status

    def bound(self) -> i64:
        return self.tree.engine.root_high(self.tree.plan.goal)

    def statistics(self) -> dict[str, int]:
        tree = self.tree
        return {
            "nodes": tree.nodes,
            "failures": tree.failures,
            "restarts": tree.restart_count,
            "peakDepth": tree.peak_depth,
            "propagations": tree.engine.propagations,
            "nogoods": tree.database.clock,
        }
