"""Tree search, with or without learning.

Where a subtree is done with and no clause says so (without learning, or after a solution when enumerating), its
decision is negated one level up, and that level becomes the floor below which nothing jumps or restarts
(Gebser, Kaufmann, Neumann and Schaub 2007). So enumeration needs no blocking clauses.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.learning.activity import ABSENT, Activity
from propagator.learning.analysis import Analysis
from propagator.learning.cores import find_core
from propagator.learning.database import ClauseDatabase
from propagator.literals import LIMIT, NARROW
from propagator.randomness import Random
from propagator.reasons import DECISION, GIVEN
from propagator.search import items
from propagator.search.adviser import Adviser
from propagator.search.alternation import Alternation
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED
from propagator.search.branching import Brancher, closing_phases, open_items, weighed_phase
from propagator.search.exchange import Exchange
from propagator.search.plan import INPUT_ORDER, LUBY, NO_GOAL, NO_RESTARTS, SUGGESTED, Phase, Plan
from propagator.search.restarts import Restarts
from propagator.search.selection import Selector
from propagator.search.values import NO_VIEW, Chooser
from propagator.trail import FACT, NEW

FREE_RESTART_SCALE: Final = 50
# After a few solutions in a row that each took fewer failures than this, the search aims further ahead.
QUICK_FAILURES: Final = 30
QUICK_STREAK: Final = 2
FAILURES_BEFORE_SPLIT: Final = 1000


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
        self.selector = Selector(engine, plan, self.random)
        self.chooser = Chooser(engine, self.random)
        self.activity = Activity()
        self.database = ClauseDatabase(engine, is_forgetful)
        self.analysis = Analysis(engine, self.database, self.activity if plan.is_free else None)
        self.annotated = Brancher(engine, plan.phases, self.selector, self.chooser)
        self.hint = Phase(vec[i64](), INPUT_ORDER, SUGGESTED)
        self.guided = Brancher(engine, [self.hint], self.selector, self.chooser)
        self.guided.follows_suggestions = False
        self.outputs = Brancher(engine, [weighed_phase(plan.outputs)], self.selector, self.chooser)
        self.closing = Brancher(engine, closing_phases(engine, plan), self.selector, self.chooser)
        if plan.restart_rule == NO_RESTARTS and plan.is_free:
            self.restarts = Restarts(LUBY, FREE_RESTART_SCALE << (plan.worker % 3), 1.0)
        else:
            self.restarts = Restarts(plan.restart_rule, plan.restart_scale, plan.restart_base)
        self.restart_at = self.restarts.next_allowance()
        by_activity = plan.is_free and engine.learning and (len(plan.initial_activity) > 0 or plan.worker % 2 == 1)
        self.alternation = Alternation(by_activity)
        self.outputs_first = plan.is_enumerating and not plan.is_free
        self.unbounded = vec[i64](sorted(engine.unbounded, reverse=True))
        self.windowed = engine.new_cell(0)
        self.declared = engine.declared
        self.base: i64 = 0  # 1 while there are assumptions, which share that level
        self.units = vec[i64]()  # learnt under them, and waiting for the root
        self.floor: i64 = 0
        self.keeps_floor = False
        self.bound: i64 = -LIMIT  # the least that the goal may be
        self.root_bound: i64 = -LIMIT  # what that was before the assumptions
        self.leap: i64 = 0  # how far past the bound to aim
        self.quick_solutions: i64 = 0
        self.failures_before: i64 = 0
        self.nodes: i64 = 0
        self.failures: i64 = 0
        self.restart_count: i64 = 0
        self.peak_depth: i64 = 0
        self.lent: i64 = 0  # the engine's work that went on bounding the goal
        self.adviser: Adviser | None = None
        self.exchange: Exchange | None = None
        for item in plan.near_zero:
            self.chooser.prefer(item, 0)
        for item in plan.best_high:
            self.chooser.prefer(item, items.high(engine, item))
        for literal in plan.initial_activity:
            self.activity.bump(literal >> 1, 1.0)
        if plan.is_free and (plan.seed or plan.worker):
            self._vary()

    def _vary(self) -> None:
        """Breaks ties at random, and has a satisfaction search start from random values where they are mere labels."""
        self.selector.jitter()
        if self.plan.goal != NO_GOAL or any(phase.value_rule == SUGGESTED for phase in self.plan.phases):
            return
        engine = self.engine
        labels = [int(item) for item in self.plan.decisions if item < 0 or engine.is_dense(item)]
        for place in range(len(labels)):
            other = self.random.below(place + 1)
            labels[place], labels[other] = labels[other], labels[place]
        first = Phase(vec[i64](labels), INPUT_ORDER, SUGGESTED)
        for item in labels:
            low = items.low(engine, item)
            first.values = append(first.values, low + self.random.below(items.high(engine, item) - low + 1))
        self.guided.replace_phase(first)
        self.guided.follows_suggestions = True

    def search(self, work_limit: i64, failure_limit: i64 = NARROW) -> i64:
        """Goes on until every variable is fixed, nothing is left, or a limit is passed."""
        engine = self.engine
        goal = self.plan.goal
        adviser = self.adviser
        if engine.declared != self.declared:
            self._adopt_new_variables()
        while True:
            if (goal != NO_GOAL and not engine.set_low(goal, self.bound, GIVEN)) or not engine.propagate():
                self.failures += 1
                if not self._recover():
                    return EXHAUSTED
                continue
            if engine.work >= work_limit or self.failures >= failure_limit:
                return PAUSED
            is_led = adviser is not None and adviser.leads
            if self.failures >= self.restart_at and not is_led:
                self._scheduled_restart()
                continue
            if adviser is not None and adviser.narrow(self.nodes + self.failures):
                continue
            if not (is_led and adviser is not None and adviser.branch(self.chooser)) and not self._branch():
                return SOLVED
            self.nodes += 1
            engine.open_level()
            self.peak_depth = max(self.peak_depth, engine.level)
            engine.impose(self.chooser.fact, self.chooser.value, DECISION)

    def _adopt_new_variables(self) -> None:
        engine = self.engine
        self.declared = engine.declared
        self.selector.grow()
        self.chooser.grow()
        self.closing.extend_last_phase(open_items(engine))
        self.unbounded = vec[i64](sorted(engine.unbounded, reverse=True))
        engine.set_cell(self.windowed, 0)

    def assume(self, fact: i64, value: i64 = 0) -> bool:
        """A literal, or ~view with a lower bound. False if it fails at once, and then there is a `core`."""
        return self._open_assumptions() and self.engine.impose(fact, value, DECISION)

    def assume_value(self, item: i64, value: i64) -> bool:
        return self._open_assumptions() and items.fix(self.engine, item, value, DECISION)

    def assume_goal(self, value: i64) -> bool:
        """Assumes that the goal reaches this value."""
        if not self.assume(~self.plan.goal, value):
            return False
        self.bound = value
        return True

    def _open_assumptions(self) -> bool:
        if self.base:
            self.restart()
            return True
        self.retract()
        if not self.engine.propagate():
            return False
        if self.engine.declared != self.declared:
            self._adopt_new_variables()
        self.engine.open_level()
        self.base = self.floor = 1
        self.root_bound = self.bound
        self.leap = 0
        self.quick_solutions = QUICK_STREAK
        return True

    def settle(self) -> bool:
        """Retracts, and propagates the root with the bound on the goal. False if no solution is left."""
        engine = self.engine
        self.retract()
        if self.exchange is not None:
            self.exchange.take_in(self.database)
        if self.plan.goal != NO_GOAL:
            engine.require(engine.set_low(self.plan.goal, self.bound, GIVEN))
        return engine.propagate()

    def guide(self, candidates: vec[i64], values: vec[i64]) -> None:
        """The next run starts from as many of these values as fit. Saved phases carry them into later ones."""
        self.hint = Phase(candidates, INPUT_ORDER, SUGGESTED)
        self.hint.values = values

    def start_over(self, candidates: vec[i64], values: vec[i64]) -> None:
        """Ends this run, and guides the next."""
        self.retract()
        self.guide(candidates, values)
        self.restart_at = 0

    def core(self) -> list[tuple[int, int]]:
        """Some of the assumptions that cannot hold together, once they have failed. It needs learning."""
        return find_core(self.engine)

    def retract(self) -> None:
        """Drops the assumptions and every decision. An enumeration would lose its place."""
        engine = self.engine
        if self.base:
            engine.queue.clear()
            self.bound = self.root_bound
            self.leap = 0
        self.base = self.floor = 0
        self.backtrack(0)
        if self.database.is_forgetful:
            self.database.forget_all()
        if len(self.units):
            for unit in self.units:
                engine.require(engine.assign(unit, GIVEN))
            self.units = vec[i64]()

    def _branch(self) -> bool:
        if self.chooser.finish_fixing() or (self.plan.is_free and self._aim_high()):
            return True
        if self.outputs_first:
            if (not self.plan.is_free and self.annotated.branch()) or self.outputs.branch():
                return True
        elif self._narrow_unbounded():
            return True
        if self.exchange is not None and not self.engine.level and self._part_ways(self.exchange):
            return True
        if self.guided.follows_suggestions and not self.base and self.guided.branch():
            return True
        if self.alternation.by_activity:
            boolean = self.activity.best_open(self.engine)
            if boolean != ABSENT:
                self.chooser.polarise(boolean)
                return True
        return self.annotated.branch() or self._aim_high() or self.closing.branch()

    def _part_ways(self, exchange: Exchange) -> bool:
        """Even and odd workers start on opposite sides of one literal. Once it is settled, the first picks another."""
        if self.failures < FAILURES_BEFORE_SPLIT:
            return False
        if not self.plan.worker and not self.engine.is_open(exchange.split_literal()):
            boolean = self.activity.best_open(self.engine)
            if boolean != ABSENT:
                exchange.propose_split(2 * boolean ^ self.random.below(2))
        self.chooser.fact = exchange.split_literal() ^ (self.plan.worker & 1)
        return self.engine.is_open(self.chooser.fact)

    def _narrow_unbounded(self) -> bool:
        """Gives every unbounded side a window before anything else, so that bounds have no room to creep."""
        for position in range(self.engine.cells[self.windowed], i64(len(self.unbounded))):
            if self.chooser.window(self.unbounded[position] ^ 1):
                return True
            self.engine.set_cell(self.windowed, position + 1)
        return False

    def _aim_high(self) -> bool:
        if not self.leap:
            return False
        goal = self.plan.goal
        low = int(self.engine.lows[goal])
        value = min(int(self.bound) + int(self.leap), (low + int(self.engine.high(goal)) + 1) // 2)
        if value <= low:
            return False
        self.chooser.at_least(goal, value)
        return True

    def demand_better(self, reached: i64) -> None:
        """From now on the goal must pass this value. Under assumptions, follow it with `assume_goal(bound)`.

        While solutions come easily the steps between them double, or a wide objective would creep.
        """
        is_quick = self.failures - self.failures_before < QUICK_FAILURES
        self.quick_solutions = self.quick_solutions + 1 if is_quick else i64(0)
        self.failures_before = self.failures
        if self.quick_solutions > QUICK_STREAK:
            self.leap = min(2 * max(int(self.leap), int(reached) - int(self.bound)) + 1, NARROW)
        else:
            self.leap >>= 1
        self.bound = min(reached, LIMIT - 1) + 1

    def _recover(self) -> bool:
        engine = self.engine
        level = engine.level
        if level > self.base:
            self.selector.blame_conflict()
            if engine.learning:
                analysis = self.analysis
                level = analysis.analyse(self.floor, self.base if self.database.is_forgetful else i64(0))
                if level > self.floor:
                    self.alternation.note(analysis.glue)
                    if self.exchange is not None:
                        self.exchange.offer(analysis.clause, analysis.size, analysis.glue)
                    self.backtrack(max(analysis.jump_level, self.floor))
                    engine.assign(
                        analysis.clause[0], self.database.learn(analysis.clause, analysis.size, analysis.glue)
                    )
                    if self.base and analysis.size == 1 and not self.database.is_forgetful:
                        engine.pinned[analysis.clause[0] >> 1] = 1
                        self.units = append(self.units, analysis.clause[0])
                    return True
        return self._leave_subtree(level)

    def _leave_subtree(self, level: i64) -> bool:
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

    def leave_solution(self) -> bool:
        """Moves on, past every other solution below the point at which the outputs were fixed."""
        level: i64 = 0
        for item in self.plan.outputs:
            level = max(level, items.level_fixed(self.engine, item))
        self.keeps_floor = True
        return self._leave_subtree(level)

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
        self.leap >>= 2
        if self.plan.is_free and self.engine.learning:
            self.alternation.next_run()
        self.restart()
        self.guided.follows_suggestions = len(self.hint.items) > 0 and not self.engine.level
        if self.guided.follows_suggestions:
            self.guided.replace_phase(self.hint)
            self.hint = Phase(vec[i64](), INPUT_ORDER, SUGGESTED)

    def solution(self) -> vec[i64]:
        engine = self.engine
        engine.spend(len(self.plan.items))
        return vec[i64]([items.low(engine, item) for item in self.plan.items])

    def drop_suggestions(self) -> None:
        """A warm start has done its work once there is a solution."""
        self.annotated.follows_suggestions = False

    def prefer(self, solution: vec[i64]) -> None:
        self.drop_suggestions()
        for position in range(i64(len(solution))):
            item = self.plan.items[position]
            if self.plan.goal == NO_GOAL or item != self.plan.goal & ~1:
                self.chooser.remember(item, solution[position])
