"""Coolings of `Roaming`, ever longer, as one of the scheduler's searches."""

import math
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.parameters import (
    COLD_OF_SMALL_RISE,
    HOT_OF_RISE,
    MOST_DOUBLINGS,
    NEAR_PATIENCE,
    NEAR_RISES,
    NEAR_SHARE,
    NEAR_WAIT,
    ROAMING_GROWTH,
    ROAMING_ROUND,
    WIDEST_COOLING,
)
from propagator.search.base import PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree
from propagator.search.local.proposals import complete
from propagator.search.local.violation.roaming import Roaming
from propagator.search.local.violation.violations import ANY
from propagator.search.scheduler import yielding


@final
class ViolationSearch(Search):
    """`tree` is on a second engine, and checks what it proposes. `positions` are the variables', in the plan's items.

    Until there is a solution the walk ignores the cost. Then it only descends at first, which samples the cost's rises.
    """

    def __init__(self, tree: Tree, walk: Roaming, positions: vec[i64]) -> None:
        super().__init__()
        self.tree = tree
        self.walk = walk
        self.clock = walk.violations.clock
        self.positions = positions
        self.items = vec[i64]([tree.plan.items[position] for position in positions])
        self.known: i64 = ANY  # the cost of the best solution
        self.known_values = vec[i64]()
        self.rejections: i64 = 0
        self.coolings: i64 = 0
        self.ties: i64 = 0  # coolings that left the best solution's cost and came back to it
        self.is_near = False
        self.hot = 0.01
        self.cold = 0.01
        self.began: i64 = 0  # the walk's step
        self.length: i64 = 1000 + 10 * len(positions)

    def work(self) -> i64:
        return self.clock.work

    def wait_ratio(self, earned: float) -> float:
        ratio = yielding(earned, self.tree.plan)
        if self.is_near and self.ties < 2:
            ratio = min(ratio, max(NEAR_WAIT, NEAR_PATIENCE * earned) * self.tree.plan.wait_ratio)
        return ratio * float(1 << min(self.rejections, MOST_DOUBLINGS))

    def statistics(self) -> dict[str, int]:
        return {"violationMoves": self.walk.steps}

    def take_turn(self, best: vec[i64]) -> i64:
        walk = self.walk
        if len(best) and -self.tree.plan.objective_value(best) < self.known:
            self._hear(best)
        limit = self.clock.work + self.turn
        while self.clock.work < limit and (walk.has_cost or walk.best_cost == ANY):
            if walk.has_cost:
                self._cool()
            walk.round(ROAMING_ROUND)
        return SOLVED if walk.best_cost < self.known and self._propose() else PAUSED

    def _hear(self, best: vec[i64]) -> None:
        walk, nodes = self.walk, self.walk.violations.nodes
        self.known = -self.tree.plan.objective_value(best)
        self.ties = 0
        self.known_values = vec[i64]([best[position] for position in self.positions])
        for number in range(i64(len(self.positions))):
            variable = walk.moves.variables[number]
            if not nodes[variable].admits(self.known_values[number]):
                self.known_values[number] = walk.violations.value[variable]
        if not walk.has_cost:
            walk.has_cost = True
            walk.price = walk.most_price = 1e12
            self.began = walk.steps
            walk.go_to(self.known_values)

    def _cool(self) -> None:
        walk = self.walk
        progress = float(walk.steps - self.began) / float(self.length)
        if progress >= 1.0:
            self._reheat()
            progress = 0.0
        walk.temperature = self.hot * math.pow(self.cold / self.hot, progress)

    def _reheat(self) -> None:
        """From the best solution. Coolings take turns to start at full heat, and one and two thirds of the way down."""
        walk = self.walk
        rises = sorted([rise for rise in walk.rises if rise]) or [1]
        usual_rise = float(rises[len(rises) // 2])
        self._judge(usual_rise)
        top = HOT_OF_RISE * usual_rise
        self.cold = max(COLD_OF_SMALL_RISE * float(rises[len(rises) // 50]), top / WIDEST_COOLING)
        self.cold = min(self.cold, top / 3.0)
        depth = float(1 + self.coolings % 3) / 3.0
        self.hot = self.cold * math.pow(top / self.cold, depth)
        walk.most_price = 20.0 * float(rises[-1])
        walk.price = min(walk.price, walk.most_price)
        self.coolings += 1
        self.length = int(ROAMING_GROWTH * float(self.length))
        self.began = walk.steps
        walk.last_cost = walk.worst_cost = self.known
        walk.go_to(self.known_values)

    def _judge(self, usual_rise: float) -> None:
        """Whether the cooling that has ended gives hope for longer ones. One that has hardly moved says nothing."""
        short = float(self.walk.last_cost) - float(self.known)
        furthest = float(self.walk.worst_cost) - float(self.known)
        if self.coolings and furthest > usual_rise:
            self.is_near = short <= min(NEAR_RISES * usual_rise, NEAR_SHARE * furthest)
            self.ties += i64(short == 0.0)

    def _propose(self) -> bool:
        tree, walk = self.tree, self.walk
        before = tree.engine.work
        self.solution = complete(tree, self.items, walk.best.values, -walk.best_cost if walk.has_cost else i64(-LIMIT))
        self.clock.spend(tree.engine.work - before)
        if len(self.solution) and (self.known == ANY or -tree.plan.objective_value(self.solution) < self.known):
            return True
        self.rejections += 1
        walk.best_cost = self.known
        if not walk.has_cost:
            walk.go_to(vec[i64]([walk.violations.nodes[variable].constant for variable in walk.moves.variables]))
        return False
