"""The linear relaxation as a callback of tree search: it narrows by exact inequalities, and branches on fractions."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.linear import Linear
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.parameters import (
    LP_DROP_PERIOD,
    LP_FIRST_AIM_SHIFT,
    LP_MAX_POOL,
    LP_NODE_ITERATIONS,
    LP_NODE_ROWS,
    LP_NODE_SOLVES,
    LP_SOLVE_WORK,
)
from propagator.search.bounds.combination import Combination
from propagator.search.bounds.cutting.connectivity import add_connectivity_cuts
from propagator.search.bounds.fractions import Fractions
from propagator.search.bounds.program import TOLERANCE, Program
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
        self.fractions = Fractions(program)
        self.followed_to: i64 = 0  # the level of the last decision for a whole value
        self.is_aiming = False
        self.first_low: i64 = LIMIT  # of the cost, when it first aimed
        self.aim: i64 = -LIMIT

    def begin_turn(self, leads: bool, is_aiming: bool) -> None:
        self.leads = leads
        self.is_aiming = is_aiming
        self.fractions.is_diving = not is_aiming
        self.fractions.whole = []

    def most_iterations(self) -> i64:
        return 10 + LP_SOLVE_WORK // self.program.iteration_work()

    def has_values(self) -> bool:
        return self.engine.cell(self.solved) == self.program.solves and self.program.is_within_bounds()

    def narrow(self, node: int) -> bool:
        program = self.program
        if node != self.node:
            self.node = node
            self.solves_here = 0
        if self.solves_here == LP_NODE_SOLVES or (self.leads and self._is_following()) or self.has_values():
            return False
        self.fractions.whole = []
        self.solves_here += 1
        state = program.solve(min(LP_NODE_ITERATIONS, self.most_iterations()))
        self.schedule(program.duals)
        is_refuted = state == INFEASIBLE or (state == OPTIMAL and program.cost() > self._most_cost() + TOLERANCE)
        self.refutations += int(is_refuted)
        self.fractions.note_cost(self._most_cost() + 1.0 if is_refuted else program.cost())
        self.fractions.is_diving = self.fractions.is_diving and not is_refuted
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
        if program.add_violated(LP_NODE_ROWS):
            return True
        known = len(program.rows.limits)
        if len(program.rows.columns) < LP_MAX_POOL:
            add_connectivity_cuts(program, program.setup_work())
        return len(program.rows.limits) > known and program.add_violated(LP_NODE_ROWS) > 0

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

    def _is_following(self) -> bool:
        return len(self.fractions.whole) > 0 and self.engine.level == self.followed_to

    def _take_aim(self, chooser: Chooser) -> bool:
        """Supposes a cost a little above the bound, under which reduced costs fix most columns."""
        cost = self.program.rows.cost
        low, high = self.engine.root_low(cost), self.engine.high(cost)
        self.first_low = min(self.first_low, low)
        if self.aim < low:
            self.aim = low + max(low - self.first_low, (high - low) >> LP_FIRST_AIM_SHIFT)
        if not self.engine.low(cost) <= self.aim < (low + high) >> 1:
            return False
        chooser.at_most(cost, self.aim)
        return True

    def branch(self, chooser: Chooser) -> bool:
        fractions = self.fractions
        if self.is_aiming and not self.engine.level and self._take_aim(chooser):
            fractions.whole = []
            return True
        is_chosen = self._is_following() and fractions.follow(chooser)
        if not is_chosen:
            fractions.whole = []
            is_chosen = self.has_values() and fractions.choose(chooser)
        self.followed_to = self.engine.level + 1
        return is_chosen
