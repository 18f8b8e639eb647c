"""Tree search, with or without learning.

Where a subtree is done with and no clause says so (without learning, or after a solution when enumerating), its
decision is negated one level up, and that level becomes the floor below which nothing jumps or restarts
(Gebser, Kaufmann, Neumann and Schaub 2007). So enumeration needs no blocking clauses.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.learning.activity import Activity
from propagator.learning.analysis import Analysis
from propagator.learning.cores import Fact, find_core
from propagator.learning.database import ClauseDatabase
from propagator.literals import LIMIT, NARROW
from propagator.parameters import DEEPEST_RUNS, FAILURES_BEFORE_SPLIT
from propagator.reasons import DECISION, GIVEN
from propagator.search import items
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED
from propagator.search.complete.callback import NodeCallback
from propagator.search.complete.decisions import Decisions
from propagator.search.complete.exchange import Exchange
from propagator.search.complete.restarts import Restarts
from propagator.search.complete.selection import Selector
from propagator.search.complete.target import Target
from propagator.search.complete.values import NO_VIEW, Chooser
from propagator.search.plan import NO_GOAL, Plan
from propagator.search.randomness import Random
from propagator.trail import FACT, NEW


@final
class Tree:
    """Between two calls of `search`, a caller may `retract` to the root, add variables, clauses and propagators to the
    engine, and make assumptions. What is learnt under assumptions holds without them, unless the tree is forgetful.
    Then clauses leave the assumptions out, which makes them far shorter, and go when those do. It has no cores.
    """

    def __init__(self, engine: Engine, plan: Plan, is_forgetful: bool = False) -> None:
        self.engine = engine
        self.plan = plan
        self.random = Random(plan.seed + 7919 * int(plan.worker))
        self.selector = Selector(engine, self.random)
        self.chooser = Chooser(engine, self.random)
        self.activity = Activity()
        self.database = ClauseDatabase(engine, is_forgetful)
        self.analysis = Analysis(engine, self.database, self.activity if plan.is_free else None)
        self.decisions = Decisions(engine, plan, self.activity, self.selector, self.chooser)
        self.target = Target()
        self.restarts = Restarts(plan)
        self.restart_at = self.restarts.next_allowance()
        self.is_lasting = False
        self.standing: list[Fact] = []  # a lasting tree's assumptions, which it makes again after each `retract`
        self.is_assuming = False  # whether there are others
        self.base: i64 = 0  # 1 while there are assumptions of either kind, which share that level
        self.units = vec[i64]()  # learnt under them, and waiting for the root
        self.floor: i64 = 0
        self.keeps_floor = False
        self.nodes: i64 = 0
        self.failures: i64 = 0
        self.restart_count: i64 = 0
        self.peak_depth: i64 = 0
        self.lent: i64 = 0  # the engine's work that went on bounding the goal
        self.callback: NodeCallback | None = None
        self.exchange: Exchange | None = None

    def begin_lasting(self, plan: Plan, standing: list[Fact]) -> None:
        """At the root, starts a search that leaves nothing behind but what the constraints imply. The bound on the
        goal is then one more assumption.
        """
        if plan is not self.plan:
            self.plan = plan
            self.decisions.retire()
            self.decisions = Decisions(self.engine, plan, self.activity, self.selector, self.chooser)
        self.decisions.outputs_first = self.keeps_floor = self.chooser.deepest.is_followed = False
        self.chooser.deepest.end = 0
        self.target = Target()
        self.restarts = Restarts(plan)
        self.restart_at = self.failures + self.restarts.next_allowance()
        self.is_lasting = True
        self.standing = standing
        self.engine.given_level = 1

    def search(self, work_limit: i64, failure_limit: i64 = NARROW) -> i64:
        """Goes on until every variable is fixed, nothing is left, or a limit is passed."""
        engine, decisions, target, callback = self.engine, self.decisions, self.target, self.callback
        goal = self.plan.goal
        reason = i64(DECISION) if self.is_lasting else i64(GIVEN)
        if self.is_lasting and not self.base and not self.open_base():
            return EXHAUSTED
        decisions.adopt_new_variables()
        while True:
            if (goal != NO_GOAL and not engine.set_low(goal, target.bound, reason)) or not engine.propagate():
                self.failures += 1
                if not self._recover():
                    return EXHAUSTED
                continue
            if engine.work >= work_limit or self.failures >= failure_limit:
                return PAUSED
            is_led = callback is not None and callback.leads
            if self.failures >= self.restart_at and not is_led:
                self._scheduled_restart()
                continue
            if callback is not None and callback.narrow(self.nodes + self.failures):
                continue
            if not (is_led and callback is not None and callback.branch(self.chooser)):
                is_parting = not engine.level and self.failures >= FAILURES_BEFORE_SPLIT
                if not decisions.choose(target, self.exchange if is_parting else None, not self.is_assuming):
                    return SOLVED
            self.nodes += 1
            engine.open_level()
            self.peak_depth = max(self.peak_depth, engine.level)
            engine.impose(self.chooser.fact, self.chooser.value, DECISION)

    def assume(self, fact: i64, value: i64 = 0) -> bool:
        """A literal, or ~view with a lower bound. False if it fails at once, and then there is a `core`."""
        return self._open_assumptions() and self.engine.impose(fact, value, DECISION)

    def assume_value(self, item: i64, value: i64) -> bool:
        return self._open_assumptions() and items.fix(self.engine, item, value, DECISION)

    def assume_goal(self, value: i64) -> bool:
        """Assumes that the goal reaches this value."""
        if not self.assume(~self.plan.goal, value):
            return False
        self.target.bound = value
        return True

    def _open_assumptions(self) -> bool:
        if self.is_assuming:
            self.restart()
            return True
        if not self.open_base():
            return False
        self.is_assuming = True
        self.chooser.deepest.is_followed = False
        self.target.suspend()
        return True

    def open_base(self) -> bool:
        """Retracts, and makes the standing assumptions."""
        self.retract()
        if not self.engine.propagate():
            return False
        self.decisions.adopt_new_variables()
        self.engine.open_level()
        self.base = self.floor = 1
        return all(self.engine.impose(fact, value, DECISION) for fact, value in self.standing)

    def settle(self) -> bool:
        """Retracts, and propagates the root, with the bound on the goal if that is for good. False on a conflict."""
        engine = self.engine
        self.retract()
        if self.exchange is not None:
            self.exchange.take_in(self.database)
        if self.plan.goal != NO_GOAL and not self.is_lasting:
            engine.require(engine.set_low(self.plan.goal, self.target.bound, GIVEN))
        return engine.propagate()

    def core(self) -> list[Fact]:
        """Some of the assumptions that cannot hold together, once they have failed. It needs learning."""
        return find_core(self.engine)

    def retract(self) -> None:
        """Drops the assumptions and every decision. An enumeration would lose its place."""
        engine = self.engine
        if self.base:
            engine.queue.clear()
        if self.is_assuming:
            self.is_assuming = False
            self.target.resume()
        self.base = self.floor = 0
        self.backtrack(0)
        if self.database.is_forgetful:
            self.database.forget_all()
        if len(self.units):
            for unit in self.units:
                engine.require(engine.assign(unit, GIVEN))
            self.units = vec[i64]()

    def hear(self, best: vec[i64]) -> None:
        """Takes the best solution so far, whoever found it, and from now on looks for a better one."""
        if self.plan.goal == NO_GOAL or not len(best) or self.plan.objective_value(best) < self.target.bound:
            return
        self.target.raise_past(self.plan.objective_value(best), self.plan.step, self.failures)
        self.decisions.alternation.is_proving = True
        self.chooser.deepest.is_followed = False
        self.decisions.prefer(best if self.plan.is_free else vec[i64]())
        if self.engine.learning or self.is_lasting:
            self.restart()

    def _recover(self) -> bool:
        engine = self.engine
        level = engine.level
        if level > self.base:
            self.selector.blame_conflict()
            if self.chooser.deepest.is_followed:
                self.chooser.deepest.note_conflict()
            if engine.learning:
                level = self.analysis.analyse(self.floor, self.base if self.database.is_forgetful else i64(0))
                if level > self.floor:
                    self._learn(self.analysis)
                    return True
        return self.leave_subtree(level)

    def _learn(self, analysis: Analysis) -> None:
        asserted = analysis.clause[0]
        self.decisions.alternation.note(analysis.glue)
        if self.exchange is not None:
            self.exchange.offer(analysis.clause, analysis.size, analysis.glue)
        self.backtrack(max(analysis.jump_level, self.floor))
        self.engine.assign(asserted, self.database.learn(analysis.clause, analysis.size, analysis.glue))
        if self.base and analysis.size == 1 and not self.database.is_forgetful:
            self.engine.pinned[asserted >> 1] = 1
            self.units = append(self.units, asserted)

    def leave_subtree(self, level: i64) -> bool:
        """Negates the decision of that level. False if there is none."""
        if level <= self.base:
            return False
        engine = self.engine
        event = engine.first_event(level)
        fact = engine.events[event + FACT]
        value = engine.events[event + NEW]
        self.backtrack(level - 1)
        self.floor = level - 1
        self.nodes += 1
        return engine.impose(fact ^ 1, 1 - value, DECISION)

    def backtrack(self, level: i64) -> None:
        self.engine.backtrack(level)
        self.activity.backtrack(level)
        self.chooser.half_fixed = NO_VIEW

    def restart(self) -> None:
        if not self.keeps_floor:
            self.floor = self.base
        self.backtrack(self.floor)
        if self.exchange is not None and not self.engine.level:
            self.exchange.take_in(self.database)

    def _scheduled_restart(self) -> None:
        self.restart_count += 1
        self.restart_at = self.failures + self.restarts.next_allowance()
        self.target.leap >>= 2
        is_seeking = self.plan.is_free and not self.is_assuming and self.target.bound == -LIMIT
        self.chooser.deepest.is_followed = is_seeking and self.restart_count // DEEPEST_RUNS % 2 == 0
        if self.restart_count % DEEPEST_RUNS == 0:
            self.chooser.deepest.end = 0
        self.restart()
        self.decisions.next_run(self.engine.level == self.base and not self.is_assuming)

    def solution(self) -> vec[i64]:
        engine = self.engine
        engine.spend(len(self.plan.items))
        return vec[i64]([items.low(engine, item) for item in self.plan.items])
