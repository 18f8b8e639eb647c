"""Every solution of a satisfaction problem, with each assignment of the outputs once."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search import items
from propagator.search.base import EXHAUSTED, SOLVED
from propagator.search.complete.search import CompleteSearch
from propagator.search.complete.tree import Tree


@final
class Enumeration(CompleteSearch):
    def __init__(self, tree: Tree) -> None:
        super().__init__(tree)
        self.plan = tree.plan
        self.has_solution = False
        self.is_at_solution = False
        self.printed: set[tuple[int, ...]] = set()
        self.may_repeat = False
        tree.decisions.outputs_first = not self.plan.is_free

    def take_turn(self, best: vec[i64]) -> i64:
        tree = self.tree
        limit = tree.engine.work + self.turn // 8
        while not self.is_at_solution or self._leave_solution():
            status = tree.search(limit)
            self.is_at_solution = status == SOLVED
            if status != SOLVED:
                return status
            if self._is_new():
                self.solution = tree.solution()
                self.has_solution = True
                return SOLVED
        return EXHAUSTED

    def _leave_solution(self) -> bool:
        """Moves on, past every other solution below the point at which the outputs were fixed."""
        tree = self.tree
        if not tree.decisions.outputs_first:
            # The first solution was sought freely. From here on outputs are decided first, so that none comes twice.
            tree.decisions.outputs_first = True
            tree.restart()
            return True
        level: i64 = 0
        for item in self.plan.outputs:
            level = max(level, items.level_fixed(tree.engine, item))
        tree.keeps_floor = True
        return tree.leave_subtree(level)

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
        if self.may_repeat or not self.tree.decisions.outputs_first:
            self.printed.add(key)
        return True
