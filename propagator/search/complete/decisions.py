"""Which decision tree search takes next, under one plan."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.learning.activity import ABSENT, Activity
from propagator.search import items
from propagator.search.complete.alternation import Alternation
from propagator.search.complete.branching import Brancher, closing_phases, open_items, weighed_phase
from propagator.search.complete.exchange import Exchange
from propagator.search.complete.selection import Selector
from propagator.search.complete.target import Target
from propagator.search.complete.values import Chooser
from propagator.search.plan import INPUT_ORDER, NO_GOAL, SUGGESTED, Phase, Plan


@final
class Decisions:
    """Each is left with the chooser."""

    def __init__(self, engine: Engine, plan: Plan, activity: Activity, selector: Selector, chooser: Chooser) -> None:
        self.engine = engine
        self.plan = plan
        self.activity = activity
        self.selector = selector
        self.chooser = chooser
        self.first_cell: i64 = len(engine.cells)
        self.annotated = Brancher(engine, plan.phases, selector, chooser)
        self.hint = Phase(vec[i64](), INPUT_ORDER, SUGGESTED)
        self.guided = Brancher(engine, [self.hint], selector, chooser)
        self.guided.follows_suggestions = False
        self.outputs = Brancher(engine, [weighed_phase(plan.outputs)], selector, chooser)
        self.closing = Brancher(engine, closing_phases(engine, plan), selector, chooser)
        by_activity = plan.is_free and engine.learning and (len(plan.initial_activity) > 0 or plan.is_bounder)
        self.alternation = Alternation(by_activity)
        self.outputs_first = False
        self.unbounded = vec[i64](sorted(engine.unbounded, reverse=True))
        self.windowed = engine.new_cell(0)
        self.end_cell: i64 = len(engine.cells)
        self.declared = engine.declared
        selector.grow()
        selector.note_degrees(plan)
        chooser.grow()
        for item in plan.near_zero:
            chooser.prefer(item, 0)
        for item in plan.best_high:
            chooser.prefer(item, items.high(engine, item))
        for literal in plan.initial_activity:
            activity.bump(literal >> 1, 1.0)
        if plan.is_free and (plan.seed or plan.worker):
            self._vary()

    def _vary(self) -> None:
        """Breaks ties at random, and has a satisfaction search start from random values where they are mere labels."""
        self.selector.jitter()
        if self.plan.goal != NO_GOAL or any(phase.value_rule == SUGGESTED for phase in self.plan.phases):
            return
        engine, random = self.engine, self.chooser.random
        labels = [int(item) for item in self.plan.decisions if item < 0 or engine.is_dense(item)]
        for place in range(len(labels)):
            other = random.below(place + 1)
            labels[place], labels[other] = labels[other], labels[place]
        first = Phase(vec[i64](labels), INPUT_ORDER, SUGGESTED)
        for item in labels:
            low = items.low(engine, item)
            first.values = append(first.values, low + random.below(items.high(engine, item) - low + 1))
        self.guided.replace_phase(first)
        self.guided.follows_suggestions = True

    def retire(self) -> None:
        """At the root, gives its cells back, unless a new constraint has taken some after them."""
        engine = self.engine
        if len(engine.cells) == self.end_cell:
            engine.cells = engine.cells[: self.first_cell]

    def adopt_new_variables(self) -> None:
        engine = self.engine
        if engine.declared != self.declared:
            self.declared = engine.declared
            self.selector.grow()
            self.chooser.grow()
            self.closing.extend_last_phase(open_items(engine))
            self.unbounded = vec[i64](sorted(engine.unbounded, reverse=True))
            engine.set_cell(self.windowed, 0)

    def choose(self, target: Target, exchange: Exchange | None, is_guided: bool) -> bool:
        """False if every variable is fixed. An exchange is given only where the workers are to part ways."""
        if self.chooser.finish_fixing() or (self.plan.is_free and self._aim_high(target)):
            return True
        if self.outputs_first:
            if (not self.plan.is_free and self.annotated.branch()) or self.outputs.branch():
                return True
        elif self._narrow_unbounded():
            return True
        if exchange is not None and self._part_ways(exchange):
            return True
        if self.guided.follows_suggestions and is_guided and self.guided.branch():
            return True
        if self.alternation.by_activity:
            boolean = self.activity.best_open(self.engine)
            if boolean != ABSENT:
                self.chooser.polarise(boolean)
                return True
        return self.annotated.branch() or self._aim_high(target) or self.closing.branch()

    def _part_ways(self, exchange: Exchange) -> bool:
        """Provers and bounders start on opposite sides of one literal. Once it is settled, the first picks another."""
        if not self.plan.worker and not self.engine.is_open(exchange.split_literal()):
            boolean = self.activity.best_open(self.engine)
            if boolean != ABSENT:
                exchange.propose_split(2 * boolean ^ self.chooser.random.below(2))
        self.chooser.fact = exchange.split_literal() ^ i64(self.plan.is_bounder)
        return self.engine.is_open(self.chooser.fact)

    def _narrow_unbounded(self) -> bool:
        """Gives every unbounded side a window before anything else, so that bounds have no room to creep."""
        for position in range(self.engine.cells[self.windowed], i64(len(self.unbounded))):
            if self.chooser.window(self.unbounded[position] ^ 1):
                return True
            self.engine.set_cell(self.windowed, position + 1)
        return False

    def _aim_high(self, target: Target) -> bool:
        if not target.leap:
            return False
        self.chooser.at_least(self.plan.goal, target.aim(self.engine, self.plan.goal))
        return self.chooser.value > self.engine.low(self.plan.goal)

    def guide(self, candidates: vec[i64], values: vec[i64]) -> None:
        """The next run starts from as many of these values as fit. Saved phases carry them into later ones."""
        self.hint = Phase(candidates, INPUT_ORDER, SUGGESTED)
        self.hint.values = values

    def next_run(self, takes_hint: bool) -> None:
        if self.plan.is_free and self.engine.learning:
            self.alternation.next_run()
        self.guided.follows_suggestions = takes_hint and len(self.hint.items) > 0
        if self.guided.follows_suggestions:
            self.guided.replace_phase(self.hint)
            self.hint = Phase(vec[i64](), INPUT_ORDER, SUGGESTED)

    def prefer(self, solution: vec[i64]) -> None:
        """Tries its values first from now on. A warm start has then done its work."""
        self.annotated.follows_suggestions = False
        for position in range(i64(len(solution))):
            item = self.plan.items[position]
            if self.plan.goal == NO_GOAL or item != self.plan.goal & ~1:
                self.chooser.remember(item, solution[position])
