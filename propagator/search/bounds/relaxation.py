"""The linear relaxation as an callback of tree search: it narrows by exact inequalities, and branches on fractions."""

import math
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.linear import Linear
from propagator.engine import Engine
from propagator.parameters import LP_DROP_PERIOD, LP_NODE_ITERATIONS, LP_NODE_ROWS, LP_NODE_SOLVES, LP_SOLVE_WORK
from propagator.search.bounds.combination import Combination
from propagator.search.bounds.program import ABSENT, TOLERANCE, Program
from propagator.search.bounds.rows import HELPERS
from propagator.search.bounds.simplex import INFEASIBLE, OPTIMAL
from propagator.search.complete.callback import NodeCallback
from propagator.search.complete.values import Chooser


@final
class Relaxation(NodeCallback):
    """Each inequality stays in the engine's queue, to explain itself, until the search backtracks over it."""

    def __init__(self, engine: Engine, program: Program) -> None:
        super().__init__()
        self.engine = engine
        self.program = program
        self.combination = Combination(program.rows)
        self.numbers: list[int] = []  # their places in the queue, as a stack
        self.depth = engine.new_cell(0)
        self.solved = engine.new_cell(-1)  # the count of solves, at the last one on this branch that was optimal
        self.node = -1
        self.solves_here = 0
        self.refutations = 0
        self.next_scan: i64 = 0
        # By column: how much the cost rose for each unit that a decision moved it, in all, and how often.
        self.rise = vec[float]([0.0] * len(program.values))
        self.trials = vec[float]([0.0] * len(program.values))
        self.usual_rise = 1.0
        self.branched: i64 = ABSENT
        self.distance = 1.0
        self.cost_before = 0.0

    def most_iterations(self) -> i64:
        return 10 + LP_SOLVE_WORK // self.program.iteration_work()

    def has_values(self) -> bool:
        return self.engine.cell(self.solved) == self.program.solves and self.program.is_within_bounds()

    def narrow(self, node: int) -> bool:
        program = self.program
        if node != self.node:
            self.node = node
            self.solves_here = 0
        if self.solves_here == LP_NODE_SOLVES or self.has_values():
            return False
        self.solves_here += 1
        state = program.solve(min(LP_NODE_ITERATIONS, self.most_iterations()))
        self.schedule(program.duals)
        is_refuted = state == INFEASIBLE or (state == OPTIMAL and program.cost() > self._most_cost() + TOLERANCE)
        self.refutations += int(is_refuted)
        self._note_rise(is_refuted)
        if state != OPTIMAL or is_refuted:
            self.solves_here = LP_NODE_SOLVES
        elif self.solves_here == LP_NODE_SOLVES or not self._has_grown():
            self.engine.set_cell(self.solved, program.solves)
        return True

    def _most_cost(self) -> float:
        return float(self.engine.high(self.program.rows.cost))

    def _has_grown(self) -> bool:
        program = self.program
        if program.solves % LP_DROP_PERIOD == 0:
            program.drop_idle()
        if self.engine.work < self.next_scan:
            return False
        self.next_scan = self.engine.work + 4 * len(program.rows.columns)
        return program.add_violated(LP_NODE_ROWS) > 0

    def schedule(self, duals: vec[float]) -> Linear | None:
        engine = self.engine
        program = self.program
        inequality = self.combination.inequality(program.active, duals, program.columns)
        if inequality is not None:
            depth = engine.cell(self.depth)
            if depth == len(self.numbers):
                engine.add(inequality)
                self.numbers.append(inequality.number)
            else:
                engine.queue.replace(self.numbers[depth], inequality)
            engine.set_cell(self.depth, depth + 1 if engine.level else i64(0))
        return inequality

    def _note_rise(self, is_refuted: bool) -> None:
        if self.branched != ABSENT:
            cost = self._most_cost() + 1.0 if is_refuted else self.program.cost()
            rise = max(0.0, cost - self.cost_before) / self.distance
            self.rise[self.branched] += rise
            self.trials[self.branched] += 1.0
            self.usual_rise += 0.01 * (rise - self.usual_rise)
            self.branched = ABSENT

    def branch(self, chooser: Chooser) -> bool:
        """On the fraction that promises to raise the cost most, or else towards a whole value. Narrow domains first."""
        self.branched = ABSENT
        program = self.program
        rows = program.rows
        if not self.has_values():
            return False
        chosen: i64 = ABSENT
        best = -1e300
        for place in range(1, i64(len(program.columns))):
            column = program.columns[place]
            item = rows.items[column]
            if item < HELPERS and rows.low(item) < rows.high(item):
                fraction = program.values[column] - math.floor(program.values[column])
                width = float(rows.high(item) - rows.low(item))
                score = -width
                if TOLERANCE < fraction < 1.0 - TOLERANCE:
                    rise = (self.rise[column] + self.usual_rise + 1e-6) / (self.trials[column] + 1.0)
                    score = rise * fraction * (1.0 - fraction) / width
                if score > best:
                    best, chosen = score, column
        if chosen == ABSENT:
            return False
        item, value = rows.items[chosen], program.values[chosen]
        nearest = min(max(i64(math.floor(value + 0.5)), rows.low(item)), rows.high(item))
        if best > 0.0:
            self.branched, self.distance, self.cost_before = chosen, abs(value - float(nearest)), program.cost()
        is_up = nearest > rows.low(item) and (float(nearest) > value or nearest == rows.high(item) or best < 0.0)
        if item < 0:
            chooser.equal(item, nearest)
        elif is_up:
            chooser.at_least(item, nearest)
        else:
            chooser.at_most(item, nearest)
        return True
