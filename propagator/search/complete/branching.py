"""Sequences of search phases, and the next decision that they give."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.engine import Engine
from propagator.literals import OPEN, PLAIN
from propagator.parameters import MAX_WEIGHED
from propagator.search import items
from propagator.search.complete.selection import Selector
from propagator.search.complete.values import Chooser
from propagator.search.plan import (
    DOM_W_DEG,
    IMPACT,
    INPUT_ORDER,
    NO_GOAL,
    PREFERRED,
    REVERSE_SPLIT,
    SPLIT,
    SUGGESTED,
    Phase,
    Plan,
)
from propagator.trail import STRIDE


@final
class Brancher:
    def __init__(self, engine: Engine, phases: list[Phase], selector: Selector, chooser: Chooser) -> None:
        self.engine = engine
        self.phases = vec[Phase](phases)
        self.selector = selector
        self.chooser = chooser
        # The first cell holds the current phase, and each of the next one phase's first unfixed position.
        self.cell = engine.new_cell(0)
        for _ in phases:
            engine.new_cell(0)
        self.follows_suggestions = True
        self.measured: i64 = 0  # the item of the last decision by impact, and the level that it opened
        self.measured_level: i64 = -1

    def branch(self) -> bool:
        """Leaves a decision with the chooser. False if every phase is done."""
        engine = self.engine
        if self.measured_level == engine.level:
            self.selector.note_impact(self.measured, (engine.top - engine.first_event(engine.level)) // STRIDE)
        for number in range(engine.cells[self.cell], i64(len(self.phases))):
            phase = self.phases[number]
            first = self._first_open(phase, engine.cells[self.cell + 1 + number])
            if first < len(phase.items):
                engine.set_cell(self.cell, number)
                engine.set_cell(self.cell + 1 + number, first)
                self._branch_in(phase, first)
                return True
        engine.set_cell(self.cell, len(self.phases))
        return False

    def replace_phase(self, phase: Phase) -> None:
        """For a brancher with one phase, before any decision."""
        self.phases[0] = phase
        self.engine.set_cell(self.cell, 0)
        self.engine.set_cell(self.cell + 1, 0)

    def extend_last_phase(self, candidates: vec[i64]) -> None:
        phase = self.phases[-1]
        known = {int(item) for item in phase.items}
        for item in candidates:
            if item not in known:
                phase.items = append(phase.items, item)
        self.engine.set_cell(self.cell, 0)

    def _first_open(self, phase: Phase, first: i64) -> i64:
        engine = self.engine
        candidates = phase.items
        count: i64 = len(candidates)
        if phase.value_rule != SUGGESTED:
            while first < count and items.is_fixed(engine, candidates[first]):
                first += 1
            return first
        while first < count and not (
            self.follows_suggestions
            and not items.is_fixed(engine, candidates[first])
            and items.may_equal(engine, candidates[first], phase.values[first])
        ):
            first += 1
        return first

    def _branch_in(self, phase: Phase, first: i64) -> None:
        item = phase.items[first]
        if phase.value_rule == SUGGESTED:
            self.chooser.equal(item, phase.values[first])
            return
        if phase.variable_rule != INPUT_ORDER:
            item = self.selector.choose(phase.items, first, phase.variable_rule)
        if phase.variable_rule == IMPACT:
            self.measured = item
            self.measured_level = self.engine.level + 1
        self.chooser.split(item, phase.value_rule)


def weighed_phase(candidates: vec[i64]) -> Phase:
    return Phase(candidates, DOM_W_DEG if len(candidates) <= MAX_WEIGHED else INPUT_ORDER, PREFERRED)


def closing_phases(engine: Engine, plan: Plan) -> list[Phase]:
    """Phases that fix everything: the modeller's variables, the objective from its good end, and then the rest."""
    goal = plan.goal & ~1
    phases = [weighed_phase(vec[i64]([item for item in plan.decisions if plan.goal == NO_GOAL or item != goal]))]
    if plan.goal != NO_GOAL:
        phases.append(Phase(vec[i64]([goal]), INPUT_ORDER, SPLIT if plan.goal & 1 else REVERSE_SPLIT))
    return [*phases, Phase(open_items(engine), INPUT_ORDER, PREFERRED)]


def open_items(engine: Engine) -> vec[i64]:
    rest = vec[i64]()
    for view in range(0, i64(len(engine.lows)), 2):
        if not engine.is_fixed(view):
            rest = append(rest, view)
    for literal in range(0, i64(len(engine.truth)), 2):
        if engine.meaning[literal] == PLAIN and engine.truth[literal] >= OPEN:
            rest = append(rest, ~literal)
    return rest
