"""Gives a model's solutions one by one, and says what the end of the search proves."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.complete import CompleteSearch
from propagator.search.enumeration import Enumeration
from propagator.search.plan import NO_GOAL
from propagator.search.scheduler import Reserve, Scheduler
from propagator.search.tree import Tree
from propagator.trail import TrailOverflow


@final
class Solver:
    """Unless the plan is enumerating, a satisfaction problem has one solution to give."""

    def __init__(self, tree: Tree, reserves: list[Reserve]) -> None:
        self.tree = tree
        self.plan = tree.plan
        self.scheduler = Scheduler(CompleteSearch(tree), reserves)
        self.enumeration = Enumeration(tree)
        self.solution = vec[i64]()
        self.is_finished = False
        self.is_cut_short = False

    def next_solution(self) -> bool:
        try:
            if not self.is_finished:
                self.is_finished = not self._advance()
        except TrailOverflow:
            self.is_finished = self.is_cut_short = True
        return not self.is_finished

    def _advance(self) -> bool:
        if self.plan.is_enumerating:
            found = self.enumeration.next_solution()
            self.solution = self.enumeration.solution
        elif self.plan.goal == NO_GOAL and self.scheduler.has_solution:
            found = False
            self.is_cut_short = True
        else:
            found = self.scheduler.next_solution()
            self.solution = self.scheduler.best
        return found

    def is_exhaustive(self) -> bool:
        return not (self.is_cut_short or self.tree.engine.limit_reached)

    def best_possible(self) -> i64:
        """A value that the goal is proved not to exceed."""
        bound = self.tree.engine.root_high(self.plan.goal)
        if not self.scheduler.has_solution:
            return bound
        reached = self.plan.objective_value(self.scheduler.best)
        return reached if self.is_finished else max(bound, reached)

    def offer(self, solution: vec[i64]) -> None:
        if self.plan.goal != NO_GOAL:
            self.scheduler.offer(solution)
