"""Every solution of a satisfaction problem, with each assignment of the outputs once."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import NARROW
from propagator.search import items
from propagator.search.base import SOLVED
from propagator.search.tree import Tree


@final
class Enumeration:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.plan = tree.plan
        self.solution = vec[i64]()
        self.has_solution = False
        self.printed: set[tuple[int, ...]] = set()
        self.may_repeat = False

    def next_solution(self) -> bool:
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
