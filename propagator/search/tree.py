"""Tree search, with or without learning.

Where a subtree is done with and no clause says so (without learning, or after a solution when enumerating), its
decision is negated one level up, and that level becomes the floor below which nothing jumps or restarts
(Gebser, Kaufmann, Neumann and Schaub 2007). So enumeration needs no blocking clauses.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.learning.activity import ABSENT, Activity
from propagator.learning.analysis import Analysis
from propagator.learning.memory import Memory
from propagator.literals import LIMIT, NARROW
from propagator.randomness import Random
from propagator.reasons import DECISION, GIVEN
from propagator.search import items
from propagator.search.branching import Brancher, closing_phases, weighed_phase
from propagator.search.plan import LUBY, NO_GOAL, NO_RESTARTS, Plan
from propagator.search.restarts import Restarts
from propagator.search.selection import Selector
from propagator.search.values import NO_VIEW, Chooser
from propagator.trail import ITEM, NEW

SOLVED: Final = 0
EXHAUSTED: Final = 1
PAUSED: Final = 2

FREE_RESTART_SCALE: Final = 50
# In free search, one run in this many follows the model's search, and the others follow activity.
MODEL_SEARCH_PERIOD: Final = 3
# After a few solutions in a row that each took fewer failures than this, the search aims further ahead.
QUICK_FAILURES: Final = 30
QUICK_STREAK: Final = 2


@final
class Tree:
    def __init__(self, engine: Engine, plan: Plan) -> None:
        self.engine = engine
        self.plan = plan
        self.random = Random(plan.seed + 7919 * int(plan.worker))
        self.selector = Selector(engine, plan, self.random)
        self.chooser = Chooser(engine, self.random)
        self.activity = Activity()
        self.memory = Memory(engine)
        self.analysis = Analysis(engine, self.memory, self.activity if plan.is_free else None)
        self.annotated = Brancher(engine, plan.phases, self.selector, self.chooser)
        self.outputs = Brancher(engine, [weighed_phase(plan.outputs)], self.selector, self.chooser)
        self.closing = Brancher(engine, closing_phases(engine, plan), self.selector, self.chooser)
        if plan.restart_rule == NO_RESTARTS and plan.is_free:
            self.restarts = Restarts(LUBY, FREE_RESTART_SCALE << (plan.worker % 3), 1.0)
        else:
            self.restarts = Restarts(plan.restart_rule, plan.restart_scale, plan.restart_base)
        self.restart_at = self.restarts.next_allowance()
        self.by_activity = plan.is_free and engine.learning and (len(plan.promising) > 0 or plan.worker % 2 == 1)
        self.outputs_first = plan.is_enumerating and not plan.is_free
        self.unbounded = vec[i64](sorted(engine.unbounded, reverse=True))
        self.windowed = engine.new_cell(0)
        self.base: i64 = 0  # levels up to here are assumptions
        self.floor: i64 = 0
        self.keeps_floor = False
        self.bound: i64 = -LIMIT  # the least that the goal may be
        self.leap: i64 = 0  # how far past the bound to aim
        self.quick_solutions: i64 = 0
        self.failures_before: i64 = 0
        self.nodes: i64 = 0
        self.failures: i64 = 0
        self.restart_count: i64 = 0
        self.peak_depth: i64 = 0
        for item in plan.best_high:
            self.chooser.prefer(item, items.high(engine, item))
        for literal in plan.promising:
            self.activity.bump(literal >> 1)

    def search(self, work_limit: i64, failure_limit: i64 = NARROW) -> i64:
        """Goes on until every variable is fixed, nothing is left, or a limit is passed."""
        engine = self.engine
        goal = self.plan.goal
        while True:
            if (goal != NO_GOAL and not engine.set_low(goal, self.bound, GIVEN)) or not engine.propagate():
                self.failures += 1
                if not self._recover():
                    return EXHAUSTED
                continue
            if engine.work >= work_limit or self.failures >= failure_limit:
                return PAUSED
            if self.failures >= self.restart_at:
                self._scheduled_restart()
                continue
            if not self._branch():
                return SOLVED
            self.nodes += 1
            engine.open_level()
            self.peak_depth = max(self.peak_depth, engine.level)
            item = self.chooser.item
            if item >= 0:
                engine.assign(item, DECISION)
            else:
                engine.set_low(~item, self.chooser.value, DECISION)

    def _branch(self) -> bool:
        if self.chooser.finish_fixing() or (self.plan.is_free and self._aim_high()):
            return True
        if self.outputs_first:
            if (not self.plan.is_free and self.annotated.branch()) or self.outputs.branch():
                return True
        elif self._narrow_unbounded():
            return True
        if self.by_activity:
            boolean = self.activity.best_open(self.engine)
            if boolean != ABSENT:
                self.chooser.polarise(boolean)
                return True
        return self.annotated.branch() or self._aim_high() or self.closing.branch()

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
        low = int(self.engine.low[goal])
        value = min(int(self.bound) + int(self.leap), (low + int(self.engine.high(goal)) + 1) // 2)
        if value <= low:
            return False
        self.chooser.at_least(goal, value)
        return True

    def demand_better(self, worth: i64) -> None:
        """While solutions come easily the steps between them double, or a wide objective would creep."""
        is_quick = self.failures - self.failures_before < QUICK_FAILURES
        self.quick_solutions = self.quick_solutions + 1 if is_quick else i64(0)
        self.failures_before = self.failures
        if self.quick_solutions > QUICK_STREAK:
            self.leap = min(2 * max(int(self.leap), int(worth) - int(self.bound)) + 1, NARROW)
        else:
            self.leap >>= 1
        self.bound = min(worth, LIMIT - 1) + 1

    def _recover(self) -> bool:
        engine = self.engine
        level = engine.level
        if level > self.base:
            self.selector.blame_conflict()
            if engine.learning:
                analysis = self.analysis
                level = analysis.analyse(self.floor)
                if level > self.floor:
                    self.backtrack(max(analysis.jump_level, self.floor))
                    engine.assign(analysis.clause[0], self.memory.learn(analysis.clause, analysis.size, analysis.glue))
                    return True
        return self._leave_subtree(level)

    def _leave_subtree(self, level: i64) -> bool:
        if level <= self.base:
            return False
        engine = self.engine
        event = engine.first_event(level)
        item = engine.events[event + ITEM]
        value = engine.events[event + NEW]
        self.backtrack(level - 1)
        self.floor = level - 1
        self.nodes += 1
        return engine.assign(item ^ 1, DECISION) if item >= 0 else engine.set_low(~item ^ 1, 1 - value, DECISION)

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

    def _scheduled_restart(self) -> None:
        self.restart_count += 1
        self.restart_at = self.failures + self.restarts.next_allowance()
        self.leap >>= 2
        if self.plan.is_free and self.engine.learning:
            self.by_activity = self.plan.worker % 2 == 1 or self.restart_count % MODEL_SEARCH_PERIOD != 0
        self.restart()

    def solution(self) -> vec[i64]:
        engine = self.engine
        engine.spend(len(self.plan.items))
        return vec[i64]([items.low(engine, item) for item in self.plan.items])

    def prefer(self, solution: vec[i64]) -> None:
        self.annotated.follows_suggestions = False
        for position in range(i64(len(solution))):
            item = self.plan.items[position]
            if self.plan.goal == NO_GOAL or item != self.plan.goal & ~1:
                self.chooser.remember(item, solution[position])
