"""MiniZinc's `on_restart`: at each restart some variables are set from outside, and the model makes a neighbourhood of
them. They are assumptions, so what is learnt holds in every neighbourhood.
"""

from random import Random
from typing import Final

from propagator.literals import NARROW
from propagator.search import items
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED
from propagator.search.complete.restarts import Restarts
from propagator.search.complete.tree import Tree
from translator.drivers.base import Driver
from translator.model.directives import COMPLETE, LAST_VALUE, SOLUTION_VALUE, STATUS, UNIFORM
from translator.model.model import Model
from translator.model.variables import Term, Variable
from translator.options import Options
from translator.presolve.pipeline import presolve
from translator.searches.lowered import Lowered

# Of MiniZinc's enum STATUS. A solution ends its restart, so there is never OPT.
START: Final = 1
STATUSES: Final = {PAUSED: 2, EXHAUSTED: 3, SOLVED: 4}

Setting = tuple[Term, int]


class OnRestart(Driver):
    def __init__(self, model: Model, options: Options) -> None:
        options.enumerating = False
        lowered = Lowered(presolve(model, options.poll), options)
        super().__init__(lowered, Tree(lowered.engine, lowered.plan), len(model.variables))
        self.directives = sorted(model.directives, key=lambda directive: directive.kind)
        self.markers = [each.terms[0] for each in self.directives if each.kind == COMPLETE]
        self.watched = [each.terms[0] for each in self.directives if each.kind == LAST_VALUE]
        self.is_random = any(each.kind == UNIFORM for each in self.directives)
        self.random = Random(options.seed)
        self.allowances = Restarts(lowered.plan)
        self.status = START
        self.last: dict[Term, int] = {}
        self.restarts = 0
        self.is_finished = False
        self.refuted: set[tuple[Setting, ...]] = set()  # since the last restart that was not
        self.unbound: Tree | None = None

    def next_solution(self) -> bool:
        tree = self.tree
        while not self.is_finished and tree.settle():
            tree.engine.spend(1000)
            settings = self._settings()
            outcome = self._search(settings)
            self.status, self.restarts = STATUSES[outcome], self.restarts + 1
            if outcome == SOLVED:
                return True
            if outcome == EXHAUSTED and not self.is_random and not self.is_finished:
                if tuple(settings) in self.refuted:
                    self.is_finished, self.doubt = True, "every restart now meets a neighbourhood with no solution"
                self.refuted.add(tuple(settings))
        return False

    def _settings(self) -> list[Setting]:
        """A variable for which there is no value yet stays free."""
        settings: list[Setting] = []
        for directive in self.directives:
            first, result = directive.terms[0], directive.terms[-1]
            if directive.kind == STATUS:
                settings.append((result, self.status))
            elif directive.kind == LAST_VALUE and first in self.last:
                settings.append((result, self.last[first]))
            elif directive.kind == SOLUTION_VALUE and self.best:
                settings.append((result, self.value(first)))
            elif directive.kind == UNIFORM:
                low, high = self.value(first), self.value(directive.terms[1])
                settings.append((result, self.random.randint(low, max(low, high))))
        return settings

    def _search(self, settings: list[Setting]) -> int:
        tree, outcome = self.tree, EXHAUSTED
        if _assume(tree, settings) and tree.engine.propagate():
            self._note(tree)
            outcome = tree.search(NARROW, min(NARROW, tree.failures + self.allowances.next_allowance()))
            if outcome == EXHAUSTED and tree.engine.learning and not tree.core():
                self.is_finished = True  # no setting is to blame
        elif self.watched or self.markers:
            self._note_without_bound(settings)
        if outcome != EXHAUSTED:
            self.refuted.clear()
        if outcome == SOLVED:
            solution = tree.solution()
            self.best = list(solution)
            self.last |= {term: self.value(term) for term in self.watched}
            self.is_finished = self.is_finished or self._must_complete(settings)
            tree.retract()
            tree.hear(solution)
        return outcome

    def _note(self, tree: Tree) -> None:
        """Takes what the settings alone decide."""
        for term in self.watched:
            if (value := _fixed_value(tree, term)) is not None:
                self.last[term] = value
        self.is_finished = self.is_finished or any(_fixed_value(tree, marker) for marker in self.markers)

    def _second_tree(self) -> Tree:
        if self.unbound is None:
            lowered = Lowered(self.model, self.lowered.options, is_searched=False)
            self.unbound = Tree(lowered.engine, lowered.plan)
        self.unbound.retract()
        return self.unbound

    def _note_without_bound(self, settings: list[Setting]) -> None:
        """A counter must move on even if its neighbourhood fails at once, which mostly the objective's bound causes."""
        tree = self._second_tree()
        for setting in settings:
            if not (_assume(tree, [setting]) and tree.engine.propagate()):
                return
            self._note(tree)

    def _must_complete(self, settings: list[Setting]) -> bool:
        """The search may have made a marker true of its own accord."""
        if not any(map(self.value, self.markers)):
            return False
        tree = self._second_tree()
        decisions: list[Setting] = [(each, self.value(each)) for each in self.model.variables if not each.introduced]
        others = [setting for setting in decisions if setting[0] not in self.markers]
        denied = [(marker, 0) for marker in self.markers]
        return not _assume(tree, [*settings, *others, *denied]) or tree.search(NARROW) == EXHAUSTED

    def is_exhaustive(self) -> bool:
        return self.doubt is None and not self.tree.engine.limit_reached

    def statistics(self) -> dict[str, int]:
        return super().statistics() | {"restarts": self.restarts}


def _assume(tree: Tree, settings: list[Setting]) -> bool:
    return all(
        tree.assume_value(tree.plan.items[term.index], value) if isinstance(term, Variable) else term == value
        for term, value in settings
    )


def _fixed_value(tree: Tree, term: Term) -> int | None:
    if not isinstance(term, Variable):
        return int(term)
    item = tree.plan.items[term.index]
    return items.low(tree.engine, item) if items.low(tree.engine, item) == items.high(tree.engine, item) else None
