"""What a neighbourhood's solution must be, to replace the current one."""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.parameters import (
    LNS_COLDEST,
    LNS_FAR_TRUST,
    LNS_HEATING,
    LNS_HOTTEST,
    LNS_MOBILITY,
    LNS_STALE,
    LNS_STEP_MEMORY,
    LNS_TERM_TRUST,
)
from propagator.search import items
from propagator.search.complete.tree import Tree
from propagator.search.local.neighbourhood.bandit import UNTRUSTED, Bandit
from propagator.search.local.neighbourhood.shapes import NONE
from propagator.vectors import Lists

BETTER: Final = 0
FAR_BETTER: Final = 1  # so that a wide objective does not creep
TERM: Final = 2  # no worse, and better in one term of the cost
ELSEWHERE: Final = 3  # no worse, and different in one variable


@final
class Aims:
    """The cost is the sum of some variables times their weights. `terms` are their positions in the plan's items, and
    where one is the worst of other variables, `parts` has theirs.

    Once the search is stale, "no worse" allows a loss, at a temperature that keeps it on the move.
    """

    def __init__(self, tree: Tree, terms: vec[i64], weights: vec[float], parts: Lists) -> None:
        self.tree = tree
        self.terms = terms
        self.weights = weights
        self.parts = parts
        self.ideals = vec[float]([self._ideal(term) for term in range(len(terms))])
        self.bandit = Bandit([1.0, LNS_FAR_TRUST, LNS_TERM_TRUST, UNTRUSTED])
        self.aim: i64 = BETTER
        self.focus: i64 = NONE  # the position of the variable that is to get better
        self.is_falling = True
        self.since_gain: i64 = 0
        self.usual_gain = 0.0
        self.temperature = 1.0

    def _ideal(self, term: i64) -> float:
        engine, item = self.tree.engine, self.tree.plan.items[self.terms[term]]
        return float(items.low(engine, item) if self.weights[term] > 0.0 else items.high(engine, item))

    def _is_stale(self) -> bool:
        return self.since_gain >= LNS_STALE

    def draw(self, solution: vec[i64]) -> None:
        self.bandit.trust[ELSEWHERE] = 1.0 if self._is_stale() else UNTRUSTED
        self.aim = self.bandit.choose()
        self.focus = self._draw_focus(solution) if self.aim == TERM else i64(NONE)
        if self.aim == TERM and self.focus == NONE:
            self.aim = i64(ELSEWHERE) if self._is_stale() else i64(BETTER)

    def _draw_focus(self, solution: vec[i64]) -> i64:
        """The dearer a term is than it could be, the likelier. NONE if that leaves no choice to make."""
        random = self.tree.random
        self.tree.engine.spend(len(self.terms))
        total = 0.0
        chosen: i64 = NONE
        for term in range(i64(len(self.terms))):
            excess = self.weights[term] * (float(solution[self.terms[term]]) - self.ideals[term])
            total += excess
            if excess > 0.0 and random.fraction() * total <= excess:
                chosen = term
        if chosen == NONE:
            return NONE
        self.is_falling = self.weights[chosen] > 0.0
        focus = self.terms[chosen] if len(self.terms) > 1 else i64(NONE)
        ties: i64 = 0
        for entry in range(self.parts.starts[chosen], self.parts.starts[chosen + 1]):
            if solution[self.parts.entries[entry]] == solution[self.terms[chosen]]:
                ties += 1
                focus = focus if random.below(ties) else self.parts.entries[entry]
        return focus

    def assume(self, solution: vec[i64], centre: i64, value: i64) -> bool:
        """`centre` is the item round which the neighbourhood lies, and comes with its value."""
        if self.aim == TERM:
            return self._assume_change(self.tree.plan.items[self.focus], solution[self.focus], self.is_falling)
        if self.aim != ELSEWHERE:
            return True
        engine = self.tree.engine
        if not items.may_equal(engine, centre, value):
            return True
        if centre >= 0 and engine.is_dense(centre):
            return self.tree.assume(engine.equality(centre, value) ^ 1)
        is_highest, is_lowest = value == items.high(engine, centre), value == items.low(engine, centre)
        return self._assume_change(centre, value, is_highest or (not is_lowest and self.tree.random.below(2) == 0))

    def _assume_change(self, item: i64, value: i64, falls: bool) -> bool:
        if value == (-LIMIT if falls else LIMIT):
            return False
        if item < 0:
            return self.tree.assume_value(item, 1 - value)
        return self.tree.assume(~(item ^ 1), 1 - value) if falls else self.tree.assume(~item, value + 1)

    def target(self, reached: i64) -> i64:
        """For the goal."""
        chance = self.tree.random.fraction()
        if self.aim >= TERM:
            step = int(self.temperature * math.log(chance)) if self._is_stale() else 0
        else:
            step = 1 + (int(2.0 * self.usual_gain * chance) if self.aim == FAR_BETTER else 0)
        return min(max(int(reached) + step, -LIMIT), LIMIT)

    def review(self, has_moved: bool, gain: float) -> None:
        if self.aim >= TERM and self._is_stale():
            heated = self.temperature * math.pow(LNS_HEATING, LNS_MOBILITY - float(has_moved))
            self.temperature = max(LNS_COLDEST, min(heated, LNS_HOTTEST * max(1.0, self.usual_gain)))
        self.since_gain = i64(0) if gain > 0.0 else self.since_gain + 1
        if gain > 0.0:
            self.usual_gain += (1.0 - LNS_STEP_MEMORY) * (gain - self.usual_gain)
