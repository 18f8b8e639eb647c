"""Large-neighbourhood search (Shaw 1998): keep most of a solution, and let the engine search the rest."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT, NARROW
from propagator.parameters import (
    BRIEF_FAILURES,
    LNS_FAILURES,
    LNS_LONGEST_DRIFT,
    LNS_MAX_DESCENT,
    LNS_MAX_NARROW,
    LNS_MOST_PERSISTENCE,
    LNS_PERSISTENCE_STEP,
    LNS_STALE,
    LNS_WORK_RATIO,
)
from propagator.search import items
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree
from propagator.search.local.neighbourhoods import Neighbourhoods
from propagator.search.plan import Plan
from propagator.search.scheduler import yielding
from propagator.vectors import filled


@final
class NeighbourhoodSearch(Search):
    """`tree` is on a second engine, so that a neighbourhood may hold solutions no better than the best, and the
    complete search and its clauses are left undisturbed. `scopes` are the constraints', as positions in the items.

    `orders` are the positions of Booleans that compare variables. Some neighbourhoods keep those that are true in
    place of the values of wide variables, which can then all shift together, as the tasks of a schedule must.

    On a forgetful tree, every search is brief. That crosses a plateau several times faster, and learns nothing.
    """

    def __init__(self, tree: Tree, scopes: vec[vec[i64]], orders: list[int]) -> None:
        super().__init__()
        self.tree = tree
        self.plan = tree.plan
        self.positions = _relaxed_positions(tree.plan)
        self.families = [Neighbourhoods(tree.plan, scopes, self.positions, tree.random)]
        self.is_order = filled(len(tree.plan.items), 0)
        narrow = [int(at) for at in self.positions if items.size(tree.engine, tree.plan.items[at]) <= LNS_MAX_NARROW]
        if orders and len(narrow) < len(self.positions) and tree.plan.kept_percent < 0:
            for position in set(orders) - set(narrow):
                self.is_order[position] = 1
            kept = vec[i64](list(dict.fromkeys(narrow + orders)))
            self.families.append(Neighbourhoods(tree.plan, scopes, kept, tree.random))
        self.current = vec[i64]()
        self.since_gain: i64 = 0  # neighbourhoods since the current solution improved
        self.since_best: i64 = 0
        self.usual_step = 0.0

    def work(self) -> i64:
        return self.tree.engine.work

    def wait_ratio(self, earned: float) -> float:
        return yielding(earned, self.plan)

    def statistics(self) -> dict[str, int]:
        name = "briefNeighbourhoods" if self.tree.database.is_forgetful else "neighbourhoods"
        return {name: sum([int(family.stamp) for family in self.families])}

    def take_turn(self, best: vec[i64]) -> i64:
        return SOLVED if self.improve(best, self.turn) else PAUSED

    def improve(self, best: vec[i64], work: i64) -> bool:
        engine = self.tree.engine
        limit = engine.work + work
        reached = self.plan.objective_value(best)
        if not len(self.solution) or reached > self.plan.objective_value(self.solution):
            self.solution = self.current = best
        if not len(self.positions) or not engine.propagate():
            engine.spend(work)
        while engine.work < limit and self.plan.objective_value(self.solution) == reached:
            self._search_neighbourhood()
        return self.plan.objective_value(self.solution) > reached

    def _draw_family(self) -> Neighbourhoods:
        """Each has at least a fifth of the work, and the rest goes to the one that pays better."""
        first, last = self.families[0], self.families[-1]
        if first.spent > LNS_WORK_RATIO * last.spent or last.spent > LNS_WORK_RATIO * first.spent:
            return first if first.spent < last.spent else last
        return first if first.best_yield() >= last.best_yield() else last

    def _search_neighbourhood(self) -> None:
        tree = self.tree
        engine = tree.engine
        neighbourhoods = self._draw_family()
        before = engine.work
        if self.since_best % LNS_LONGEST_DRIFT == LNS_LONGEST_DRIFT - 1:
            self.current = self.solution
        current = self.current
        reached = self.plan.objective_value(current)
        neighbourhoods.draw(current)
        tree.decisions.prefer(current)
        engine.spend(2 * len(current))
        held = True
        for position in neighbourhoods.positions:
            if held and not neighbourhoods.is_free(position) and (current[position] or not self.is_order[position]):
                held = tree.assume_value(self.plan.items[position], current[position])
        target = min(reached, LIMIT - 1) + 1
        if held and self.since_gain >= LNS_STALE and tree.random.below(2):
            held = self._displace(neighbourhoods.centre)
            target = max(int(reached) - int(self.usual_step * tree.random.fraction() ** 4.0), -LIMIT)
        status = self._descend(target) if held else i64(EXHAUSTED)
        tree.retract()
        gain = float(self.plan.objective_value(self.current)) - float(reached)
        self.since_gain = i64(0) if gain > 0.0 else self.since_gain + 1
        self.since_best += 1
        if gain > 0.0:
            self.usual_step += 0.2 * (gain - self.usual_step)
        neighbourhoods.review(status != PAUSED, gain > 0.0, engine.work - before)

    def _displace(self, position: i64) -> bool:
        """Takes a variable off its current value, so that the same solution is not found again."""
        tree = self.tree
        engine = tree.engine
        item = self.plan.items[position]
        value = self.current[position]
        if item < 0:
            return tree.assume_value(item, 1 - value)
        if not engine.may_equal(item, value):
            return True
        if engine.is_dense(item):
            return tree.assume(engine.equality(item, value) ^ 1)
        if value < engine.high(item) and (value == engine.low(item) or tree.random.below(2)):
            return tree.assume(~item, value + 1)
        return value > engine.low(item) and tree.assume(~(item ^ 1), 1 - value)

    def _descend(self, target: i64) -> i64:
        """Takes ever better solutions, from `target` up, within the assumptions made."""
        tree = self.tree
        persistence = min(LNS_MOST_PERSISTENCE, 1 + self.since_best // LNS_PERSISTENCE_STEP)
        limit = tree.failures + (i64(BRIEF_FAILURES) if tree.database.is_forgetful else LNS_FAILURES * persistence)
        for _ in range(LNS_MAX_DESCENT):
            # The bound is one more assumption, so that what is learnt holds in every neighbourhood.
            status = tree.search(NARROW, limit) if tree.assume_goal(target) else i64(EXHAUSTED)
            if status != SOLVED:
                return status
            self._take(tree.solution())
            tree.target.raise_past(self.plan.objective_value(self.current), self.plan.step, tree.failures)
            target = tree.target.bound
        return SOLVED

    def _take(self, solution: vec[i64]) -> None:
        self.current = solution
        if self.plan.objective_value(solution) > self.plan.objective_value(self.solution):
            self.solution = solution
            self.since_best = 0


def _relaxed_positions(plan: Plan) -> vec[i64]:
    """The variables that relax_and_reconstruct names, or else the search annotation, or else the modeller."""
    chosen = [int(item) for item in plan.relaxed] or [int(item) for phase in plan.phases for item in phase.items]
    position_of = {int(plan.items[position]): position for position in range(len(plan.items))}
    goal = int(plan.goal & ~1)
    if all(item == goal for item in chosen):
        chosen = [int(item) for item in plan.decisions]
    return vec[i64]([position_of[item] for item in dict.fromkeys(chosen) if item != goal and item in position_of])
