"""Large-neighbourhood search (Shaw 1998): keep most of a solution, and let the engine search the rest."""

import math
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import NARROW
from propagator.parameters import (
    BRIEF_FAILURES,
    EVEN_REACH,
    LNS_FAILURES,
    LNS_LONGEST_DRIFT,
    LNS_MAX_DESCENT,
    LNS_MODEL_TRUST,
    LNS_MOST_PERSISTENCE,
    LNS_PATIENT_TRUST,
    LNS_PERSISTENCE_STEP,
    LNS_RECOVERY_REWARD,
    LNS_SIDEWAYS_REWARD,
    REACH_MEMORY,
)
from propagator.search import items
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree
from propagator.search.local.neighbourhood.aims import Aims
from propagator.search.local.neighbourhood.bandit import Bandit
from propagator.search.local.neighbourhood.viewpoints import BRIEF, PATIENT, Viewpoint
from propagator.search.scheduler import yielding


@final
class NeighbourhoodSearch(Search):
    """`tree` is on a second engine, so that a neighbourhood may hold solutions no better than the best, and the
    complete search and its clauses are left undisturbed.

    Patient searches grow longer while it stalls, and their neighbourhoods larger. Brief ones cross a plateau faster.
    """

    def __init__(self, tree: Tree, viewpoints: list[Viewpoint], aims: Aims, has_brief: bool) -> None:
        super().__init__()
        self.tree = tree
        self.plan = tree.plan
        self.viewpoints = viewpoints
        self.aims = aims
        self.viewpoint_bandit = Bandit([1.0] * len(viewpoints))
        self.branching_bandit = Bandit([LNS_MODEL_TRUST, 1.0])  # by the model's search, or by activity
        self.pace_bandit = Bandit([LNS_PATIENT_TRUST, 1.0] if has_brief else [1.0])
        self.current = vec[i64]()
        self.moves: i64 = 0  # from one current solution to another
        self.searched = vec[i64]([0, 0])  # by pace
        self.drift: i64 = 0  # neighbourhoods since it was last at the best solution
        self.stall: i64 = 0  # patient ones since that was found
        self.open_at_root = self._open_count()
        self.open_share = EVEN_REACH  # in patient neighbourhoods, of late

    def work(self) -> i64:
        return self.tree.engine.work

    def wait_ratio(self, earned: float) -> float:
        """Once it is stale it waits half as long as the others, since it has many ways to try."""
        return yielding(min(earned, 0.5 * earned + 0.5), self.plan)

    def reach(self) -> float:
        return self.open_share

    def statistics(self) -> dict[str, int]:
        return {"neighbourhoods": self.searched[PATIENT], "briefNeighbourhoods": self.searched[BRIEF]}

    def take_turn(self, best: vec[i64]) -> i64:
        return SOLVED if self.improve(best, self.turn) else PAUSED

    def improve(self, best: vec[i64], work: i64) -> bool:
        engine = self.tree.engine
        limit = engine.work + work
        reached = self.plan.objective_value(best)
        if not len(self.solution) or reached > self.plan.objective_value(self.solution):
            self.solution, self.stall = best, 0
            self._go_back()
        self.tree.decisions.prefer(self.current)
        while self.plan.objective_value(self.solution) == reached:
            if self.drift >= LNS_LONGEST_DRIFT:
                self._go_back()
            self._search_neighbourhood()
            if engine.work >= limit:
                break
        return self.plan.objective_value(self.solution) > reached

    def _go_back(self) -> None:
        """To the best solution. The engine works it out again, for the literals that are none of the model's."""
        tree, best = self.tree, self.solution
        self.current, self.drift = best, 0
        held = all(tree.assume_value(self.plan.items[position], best[position]) for position in range(len(best)))
        if held and tree.search(NARROW, tree.failures + LNS_FAILURES) == SOLVED:
            self._take(best)
        tree.retract()

    def _search_neighbourhood(self) -> None:
        tree, aims, current = self.tree, self.aims, self.current
        before, moves = tree.engine.work, self.moves
        reached, record = self.plan.objective_value(current), self.plan.objective_value(self.solution)
        self.viewpoint_bandit.trust = vec[float]([viewpoint.trust() for viewpoint in self.viewpoints])
        viewpoint, pace = self.viewpoints[self.viewpoint_bandit.choose()], self.pace_bandit.choose()
        tree.decisions.alternation.by_activity = self.branching_bandit.choose() == 1
        aims.draw(current)
        centre = viewpoint.draw(pace, aims.focus)
        tree.engine.spend(2 * len(current) + 400)
        held = viewpoint.assume() and aims.assume(current, viewpoint.items[centre], viewpoint.values[centre])
        if held and pace == PATIENT:
            held = self._measure_reach()
        status = self._descend(aims.target(reached), pace) if held else i64(EXHAUSTED)
        tree.retract()
        gain = float(self.plan.objective_value(self.current)) - float(reached)
        is_record = self.plan.objective_value(self.solution) > record
        self.searched[pace] += 1
        self.drift = i64(0) if is_record else self.drift + 1
        self.stall = i64(0) if is_record else self.stall + i64(pace == PATIENT)
        aims.review(self.moves > moves, gain)
        if status != PAUSED or gain <= 0.0:
            viewpoint.resize(pace, status != PAUSED)
        reward = LNS_SIDEWAYS_REWARD if gain == 0.0 and self.moves > moves else 0.0
        if gain > 0.0:
            reward = math.sqrt(gain / aims.usual_gain) * (1.0 if is_record else LNS_RECOVERY_REWARD)
        for bandit in (viewpoint.bandit, self.viewpoint_bandit, self.branching_bandit, aims.bandit):
            bandit.review(reward, tree.engine.work - before)
        self.pace_bandit.review(reward if is_record else 0.0, tree.engine.work - before)

    def _open_count(self) -> i64:
        count: i64 = 0
        for item in self.plan.items:
            count += i64(not items.is_fixed(self.tree.engine, item))
        return count

    def _measure_reach(self) -> bool:
        if not self.tree.engine.propagate():
            return False
        share = float(self._open_count()) / float(self.open_at_root + 1)
        self.open_share += (1.0 - REACH_MEMORY) * (share - self.open_share)
        return True

    def _descend(self, target: i64, pace: i64) -> i64:
        """Takes ever better solutions, from `target` up, within the assumptions made."""
        tree = self.tree
        persistence = min(LNS_MOST_PERSISTENCE, 1 + self.stall // LNS_PERSISTENCE_STEP)
        limit = tree.failures + (i64(BRIEF_FAILURES) if pace == BRIEF else LNS_FAILURES * persistence)
        for _ in range(LNS_MAX_DESCENT):
            status = tree.search(NARROW, limit) if tree.assume_goal(target) else i64(EXHAUSTED)
            if status != SOLVED:
                return status
            self._take(tree.solution())
            tree.target.raise_past(self.plan.objective_value(self.current), self.plan.step, tree.failures)
            target = tree.target.bound
        return SOLVED

    def _take(self, solution: vec[i64]) -> None:
        """The engine holds it."""
        self.current = solution
        self.moves += 1
        self.tree.decisions.prefer(solution)
        for viewpoint in self.viewpoints:
            viewpoint.note()
        if self.plan.objective_value(solution) > self.plan.objective_value(self.solution):
            self.solution = solution
