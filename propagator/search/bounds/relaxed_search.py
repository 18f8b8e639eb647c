"""Solves the relaxation at the root, round by round, and then searches with it at every node."""

from typing import final

from mypy_extensions import i64

from propagator.constraints.long_linear import linear
from propagator.literals import ALWAYS
from propagator.parameters import (
    CONNECTION_ROUNDS,
    CUT_ROUNDS,
    IDLE_CUT_ROUNDS,
    LEAST_CUT_WORK,
    LP_CREDIT,
    LP_DOUBTFUL,
    LP_EAGER,
    LP_FAVOURED,
    LP_FAVOURED_CREDIT,
    LP_HOPEFUL,
    LP_HOPELESS,
    LP_LONGER_TURNS,
    LP_ROOT_ROWS,
)
from propagator.search.bounds.base import BoundSearch
from propagator.search.bounds.cutting.connectivity import add_connectivity_cuts
from propagator.search.bounds.cutting.cuts import add_cuts
from propagator.search.bounds.program import Program
from propagator.search.bounds.relaxation import Relaxation
from propagator.search.bounds.simplex import OPTIMAL, UNFINISHED
from propagator.search.complete.tree import Tree


@final
class RelaxedSearch(BoundSearch):
    def __init__(self, tree: Tree, program: Program, has_cuts: bool, is_favoured: bool) -> None:
        super().__init__(tree, program.rows.cost)
        self.program = program
        self.relaxation = Relaxation(tree.engine, program)
        self.is_favoured = is_favoured  # the model is mostly linear
        self.is_at_root = True
        self.cut_rounds = CUT_ROUNDS if has_cuts else 0
        self.connection_rounds = CONNECTION_ROUNDS
        if not has_cuts:
            program.rows.networks = []
        self.idle_rounds = 0
        self.uncut_cost = 1e300
        self.cut_cost = -1e300
        self.first_bound = float(tree.engine.root_low(self.cost))
        self.root_bound = self.first_bound
        self.proved = self.first_bound  # by search in its own turns
        self.turns = 0
        self.refuted_share = 0.5  # of the failures in its turns

    def statistics(self) -> dict[str, int]:
        return {"relaxations": self.program.solves}

    def own_wait_ratio(self, earned: float) -> float:
        """It goes by how much of the gap the root has closed, and by how many failures are the relaxation's."""
        most = float(self.engine.root_high(self.cost)) + 1.0
        bound = max(self.root_bound, self.proved)
        closed = (bound - self.first_bound) / (most - self.first_bound)
        is_ahead = bound > float(self.engine.root_low(self.cost)) - 1.0 - 0.05 * self.gap()
        ratio = self._graded_ratio(earned, closed, is_ahead)
        if self.is_favoured and (self.spent < LP_FAVOURED_CREDIT or (closed > 0.5 and is_ahead)):
            return min(ratio, LP_FAVOURED * (1.0 + float(self.spent) / LP_FAVOURED_CREDIT))
        return ratio

    def _graded_ratio(self, earned: float, closed: float, is_ahead: bool) -> float:
        if self.is_at_root:
            return LP_EAGER if closed > 0.2 and is_ahead else min(LP_HOPELESS, 1.0 + float(self.spent) / LP_CREDIT)
        if closed > 0.9 and is_ahead and self.refuted_share <= 0.6:
            return LP_HOPEFUL if self.refuted_share < 0.15 else 1.0  # its reduced costs make propagation fail too
        if self.refuted_share < 0.15:
            return LP_DOUBTFUL if closed > 0.5 and is_ahead else LP_HOPELESS
        if self.refuted_share > 0.6 and is_ahead:
            is_decisive = closed > 0.8 or self.gap() == 1.0 or not self.has_solution
            return min(max(LP_EAGER, 0.5 * earned), LP_HOPEFUL) if is_decisive else max(LP_HOPEFUL, 0.5 * earned)
        return max(LP_HOPEFUL, earned) if closed > 0.5 and is_ahead else LP_DOUBTFUL

    def shortest_turn(self) -> i64:
        is_leading = self.is_favoured or self.refuted_share > 0.6
        return self.turn * (LP_LONGER_TURNS if is_leading and not self.is_at_root else 1)

    def advance(self) -> None:
        tree = self.tree
        while self.is_at_root and not self.is_over():
            self.root_round()
            tree.settle()
        if self.is_over():
            return
        relaxation = self.relaxation
        failures, refutations = tree.failures, relaxation.refutations
        low = self.engine.root_low(self.cost)
        relaxation.begin_turn(self.is_favoured or self.turns % 2 == 0, self.is_favoured and self.turns % 2 == 1)
        self.turns += 1
        tree.callback = relaxation
        self.search(self.limit)
        if self.is_favoured and self.engine.root_low(self.cost) > low:
            self.proved = float(self.engine.root_low(self.cost))
        tree.callback = None
        if tree.failures > failures:
            share = float(relaxation.refutations - refutations) / float(tree.failures - failures)
            self.refuted_share += 0.4 * (share - self.refuted_share)

    def root_round(self) -> None:
        program = self.program
        state = program.solve(self.relaxation.most_iterations())
        inequality = self.relaxation.schedule(program.duals)
        if state == UNFINISHED:
            return
        if state == OPTIMAL:
            self.root_bound = program.cost()
            if program.add_violated(max(LP_ROOT_ROWS, len(program.active))) or self._has_cut():
                return
        self.is_at_root = False
        if inequality is not None and self.root_bound > self.first_bound:
            # Reduced costs then narrow every search's domains, each time that a solution is found.
            views, flags = inequality.scope, inequality.literals
            linear(inequality.weights, views, inequality.literal_weights, flags, inequality.limit, ALWAYS).post(
                self.engine
            )

    def _has_cut(self) -> bool:
        program = self.program
        if self.connection_rounds and program.rows.networks:
            self.connection_rounds -= 1
            add_connectivity_cuts(program, LEAST_CUT_WORK)
            program.drop_idle()
            if program.add_violated(LP_ROOT_ROWS):
                return True
        self.uncut_cost = min(self.uncut_cost, program.cost())
        least_gain = min(0.002 * self.gap(), 0.02 * (program.cost() - self.uncut_cost) + 1e-6)
        self.idle_rounds = self.idle_rounds + 1 if program.cost() < self.cut_cost + least_gain else 0
        self.cut_cost = program.cost()
        if not self.cut_rounds or self.idle_rounds == IDLE_CUT_ROUNDS:
            return False
        self.cut_rounds -= 1
        add_cuts(program, LEAST_CUT_WORK + 20 * program.setup_work())
        program.drop_idle()
        return program.add_violated(LP_ROOT_ROWS) > 0
