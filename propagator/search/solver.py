"""Gives a model's solutions one by one: enumeration, or branch and bound interleaved with neighbourhood search."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT, NARROW
from propagator.search import items
from propagator.search.improver import Improver
from propagator.search.plan import NO_GOAL
from propagator.search.tree import EXHAUSTED, SOLVED, Tree
from propagator.trail import TrailOverflow

# Work is counted in units of a few nanoseconds.
SLICE: Final = 2000000
HEAD_START: Final = 10000000  # for the complete search, so that easy models never pay for a second engine


@final
class Solver:
    """`build_twin` makes a second engine for the same model. Neighbourhoods are searched there, so that they may
    hold solutions no better than the best, and leave the complete search and its clauses undisturbed.
    """

    def __init__(self, tree: Tree, build_twin: Callable[[], Tree]) -> None:
        self.tree = tree
        self.plan = tree.plan
        self.build_twin = build_twin
        self.improver: Improver | None = None
        self.solution = vec[i64]()
        self.offered = vec[i64]()
        self.has_solution = False
        self.is_finished = False
        self.overflowed = False
        self.printed: set[tuple[int, ...]] = set()
        self.may_repeat = False
        self.improver_turn: i64 = (
            HEAD_START if tree.plan.kept_percent < 0 else SLICE // 100
        )  # on the complete search's clock

    def next_solution(self) -> bool:
        try:
            if not self.is_finished:
                self.is_finished = not (self._enumerate() if self.plan.goal == NO_GOAL else self._improve())
        except TrailOverflow:
            self.is_finished = self.overflowed = True
        return not self.is_finished

    def is_exhaustive(self) -> bool:
        return not (self.overflowed or self.tree.engine.limit_reached)

    def best_possible(self) -> i64:
        """A value that the goal is proved not to exceed."""
        bound = -self.tree.engine.root_low[self.plan.goal ^ 1]
        if not self.has_solution:
            return bound
        return self.plan.worth(self.solution) if self.is_finished else max(bound, self.plan.worth(self.solution))

    def offer(self, solution: vec[i64]) -> None:
        """Takes a solution found elsewhere. This is safe at any moment."""
        if self.plan.goal != NO_GOAL and (
            not len(self.offered) or self.plan.worth(solution) > self.plan.worth(self.offered)
        ):
            self.offered = solution

    def _enumerate(self) -> bool:
        tree = self.tree
        if self.has_solution and not self._pass_solution():
            return False
        while tree.search(NARROW) == SOLVED:
            if self._is_new():
                self.solution = tree.solution()
                self.has_solution = True
                return True
            if not tree.leave_solution():
                break
        return False

    def _pass_solution(self) -> bool:
        tree = self.tree
        if tree.outputs_first:
            return tree.leave_solution()
        # The first solution was sought freely. From here on outputs are decided first, so that none comes twice.
        tree.outputs_first = True
        tree.restart()
        return True

    def _is_new(self) -> bool:
        if not self.has_solution:
            outputs = {items.slot(item) for item in self.plan.outputs}
            self.may_repeat = not self.plan.is_free and any(
                items.slot(item) not in outputs for phase in self.plan.phases for item in phase.items
            )
        if self.has_solution and not self.printed:
            return True
        key = tuple([int(items.low(self.tree.engine, item)) for item in self.plan.outputs])
        if key in self.printed:
            return False
        if self.may_repeat or not self.tree.outputs_first:
            self.printed.add(key)
        return True

    def _improve(self) -> bool:
        tree = self.tree
        while True:
            if len(self.offered) and (
                not self.has_solution or self.plan.worth(self.offered) > self.plan.worth(self.solution)
            ):
                self._accept(self.offered)
            if self.has_solution and self.plan.worth(self.solution) == LIMIT:
                # Another engine may have found it, and then this one has yet to meet the limit.
                tree.engine.limit_reached = tree.engine.limit_reached or self.plan.goal in tree.engine.unbounded
                return False
            if self.has_solution and tree.engine.work >= self.improver_turn and self._improve_nearby():
                return True
            status = tree.search(tree.engine.work + SLICE // 8)
            if status == EXHAUSTED:
                return False
            if status == SOLVED:
                self._accept(tree.solution())
                return True

    def _accept(self, solution: vec[i64]) -> None:
        tree = self.tree
        self.solution = solution
        self.has_solution = True
        tree.demand_better(self.plan.worth(solution))
        tree.annotated.follows_suggestions = False
        if self.plan.is_free:
            tree.prefer(solution)
        if tree.engine.learning:
            tree.restart()

    def _improve_nearby(self) -> bool:
        if not (self.plan.is_free or self.plan.kept_percent >= 0):
            self.improver_turn = NARROW
            return False
        improver = self.improver
        if improver is None:
            improver = self.improver = Improver(self.build_twin())
        before = improver.tree.engine.work
        found = improver.improve(self.solution, SLICE)
        spent = improver.tree.engine.work - before
        self.improver_turn = max(self.improver_turn, self.tree.engine.work - SLICE) + int(
            float(spent) * improver.patience()
        )
        if found:
            self._accept(improver.best)
        return found
