"""Runs of the ejection walk, with restarts, as one of the scheduler's searches."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import KIND_BITS, LIMIT, NARROW, PLAIN
from propagator.parameters import (
    COMPLETION_FAILURES,
    EJECTION_BLOCK_STEPS,
    EJECTION_LEAST_STEPS,
    EJECTION_RELUCTANT,
    EJECTION_RUN_GROWTH,
)
from propagator.search.base import PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree
from propagator.search.local.violation.walk import Manner, Walk
from propagator.vectors import filled

# Runs take these in turn. The first suits most schools, the second those whose every group is full.
MANNERS: Final = [Manner(True, 0.5, 3, 1.0, 0.01), Manner(False, 0.75, 0, 30.0, 0.0), Manner(True, 0.5, 1, 1.0, 0.0)]


@final
class EjectionSearch(Search):
    """It shares the complete search's tree, which checks and completes what it proposes and takes its hints.

    `items` are the blocks' variables. `arranged` turns their values into ones that also meet the symmetry breaking.
    Where the goal rests on the lowest values, `best_goals` has for each option the most that the goal can be with it.
    """

    def __init__(
        self,
        tree: Tree,
        walk: Walk,
        items: vec[i64],
        arranged: Callable[[vec[i64]], vec[i64]],
        best_goals: vec[i64],
        usual_wait_ratio: float,
    ) -> None:
        super().__init__()
        self.tree = tree
        self.walk = walk
        self.items = items
        self.arranged = arranged
        self.best_goals = best_goals
        self.usual_wait_ratio = usual_wait_ratio
        self.is_tight = walk.gaps.count >= len(items)  # on average, each block is in a group with no value to spare
        self.reached: i64 = -LIMIT
        self.runs: i64 = 0
        self.run_ends: i64 = 0
        self.rejections: i64 = 0
        self.fewest_faults: i64 = NARROW
        self.nearest = vec[i64]()  # the values that had them, until they are handed on

    def work(self) -> i64:
        return self.walk.clock.work

    def wait_ratio(self, earned: float) -> float:
        """It finds all at once or nothing, so only a proposal that fails counts against it."""
        return min(EJECTION_RELUCTANT, self.usual_wait_ratio * (1.0 + 0.1 * float(self.rejections)))

    def can_improve(self) -> bool:
        return len(self.best_goals) > 0

    def statistics(self) -> dict[str, int]:
        return {"ejections": self.walk.steps}

    def take_turn(self, best: vec[i64]) -> i64:
        walk = self.walk
        limit = walk.clock.work + self.turn // 4
        if len(best) and self.tree.plan.objective_value(best) > self.reached:
            self._aim_past(self.tree.plan.objective_value(best))
        while walk.faults() and walk.clock.work < limit:
            if walk.steps >= self.run_ends:
                self._restart()
            else:
                walk.step()
            if walk.faults() < self.fewest_faults:
                self.fewest_faults = walk.faults()
                self.nearest = self._values()
        if not walk.faults():
            return SOLVED if self._propose() else PAUSED
        if len(self.nearest) and self.usual_wait_ratio < EJECTION_RELUCTANT:
            self.tree.decisions.guide(self.items, self.arranged(self.nearest))
        self.nearest = vec[i64]()
        return PAUSED

    def _aim_past(self, reached: i64) -> None:
        walk = self.walk
        self.reached = reached
        for option in range(i64(len(self.best_goals))):
            if self.best_goals[option] <= reached:
                walk.ban(option)
                if walk.chosen[walk.layout.block[option]] == option:
                    walk.lift(walk.layout.block[option])
        walk.clock.spend(len(self.best_goals))
        self.fewest_faults = NARROW
        self.runs = 0
        if walk.steps:
            self.run_ends = walk.steps + self._shortest_run()

    def _shortest_run(self) -> i64:
        return EJECTION_LEAST_STEPS + EJECTION_BLOCK_STEPS * len(self.items)

    def _restart(self) -> None:
        walk = self.walk
        manner = MANNERS[(self.runs + self.tree.plan.worker) % len(MANNERS)]
        walk.begin(manner if manner.is_eager or self.is_tight else MANNERS[0])
        walk.fill(len(self.best_goals) > 0)
        self.run_ends = walk.steps + int(
            float(self._shortest_run()) * EJECTION_RUN_GROWTH ** float(min(self.runs, 100))
        )
        self.runs += 1

    def _values(self) -> vec[i64]:
        walk = self.walk
        values = filled(len(self.items), 0)
        for block in range(i64(len(values))):
            values[block] = walk.layout.value[walk.chosen[block]]
        walk.clock.spend(len(values))
        return values

    def _propose(self) -> bool:
        tree = self.tree
        before = tree.engine.work
        values = self.arranged(self._values())
        held = tree.settle()
        for block in range(i64(len(values))):
            held = held and tree.assume_value(self.items[block], values[block])
        status = tree.search(NARROW, tree.failures + COMPLETION_FAILURES * (1 + self.rejections)) if held else i64(-1)
        if status == SOLVED:
            self.solution = tree.solution()
        else:
            self._back_away([] if status == PAUSED else tree.core())
        tree.retract()
        self.walk.clock.spend(tree.engine.work - before + self.turn // 100)
        return status == SOLVED

    def _back_away(self, core: list[tuple[int, int]]) -> None:
        """The engine knows a constraint that the walk does not. One of the blocks that it blames must move."""
        self.rejections += 1
        engine = self.tree.engine
        blamed: set[int] = set()
        for fact, _ in core:
            if fact < 0:
                blamed.add(~fact & ~1)
            else:
                blamed.update([~fact, ~(fact ^ 1)])
                if engine.meaning[fact] != PLAIN:
                    blamed.add(engine.meaning[fact] >> KIND_BITS & ~1)
        blocks = [block for block in range(len(self.items)) if not blamed or self.items[block] in blamed]
        blocks = blocks or list(range(len(self.items)))
        self.walk.discourage(blocks[self.walk.random.below(len(blocks))])
