"""Large-neighbourhood search (Shaw 1998): keep most of a solution, and let the engine search the rest."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT, NARROW
from propagator.reasons import DECISION
from propagator.search import items
from propagator.search.chains import ChainWalk
from propagator.search.neighbourhoods import Neighbourhoods
from propagator.search.plan import Plan
from propagator.search.tree import EXHAUSTED, PAUSED, QUICK_STREAK, SOLVED, Tree

FAILURES_EACH: Final = 40
MAX_DESCENT: Final = 40  # solutions in one neighbourhood
# After this many neighbourhoods without a gain, the current solution may move sideways or a little downhill.
STALE: Final = 20
LONGEST_DRIFT: Final = 2000


@final
class Improver:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.plan = tree.plan
        self.positions = _relaxed_positions(tree.plan)
        self.neighbourhoods = Neighbourhoods(tree.plan, self.positions, tree.random)
        self.best = vec[i64]()
        self.current = vec[i64]()
        self.since_gain: i64 = 0  # neighbourhoods since the current solution improved
        self.since_best: i64 = 0
        self.usual_step = 0.0
        self.fruitless_work: i64 = 0
        self.fruitful_work: i64 = 0
        landscape = tree.plan.landscape
        self.walk = None if landscape is None else ChainWalk(tree.engine, landscape, tree.random, tree.plan.deadline)
        self.walk_work: i64 = 0
        self.neighbourhood_work: i64 = 0

    def patience(self) -> float:
        """The work that the complete search should get for each unit spent here."""
        if self.plan.worker % 2 == 1:
            return 0.1
        walk = self.walk
        if walk is not None and walk.cost_is_goal(self.plan.goal):
            return 0.1 if walk.is_large() else 1.0
        return min(8.0, 0.3 + float(self.fruitless_work) / float(self.fruitful_work + 20000000))

    def improve(self, incumbent: vec[i64], work: i64) -> bool:
        """Spends about that much work, or less if it finds a solution better than `incumbent`: that is then `best`."""
        engine = self.tree.engine
        before = engine.work
        if not len(self.best) or self.plan.worth(incumbent) > self.plan.worth(self.best):
            self.best = self.current = incumbent
        if not len(self.positions) or not engine.propagate():
            engine.spend(work)
            return False
        walk = self.walk
        if walk is not None and self.walk_work <= self.neighbourhood_work * (
            30 if walk.cost_is_goal(self.plan.goal) else 1
        ):
            self._walk(walk, before + work)
            self.walk_work += engine.work - before
        else:
            while engine.work < before + work and self.plan.worth(self.best) == self.plan.worth(incumbent):
                self._search_neighbourhood()
            self.neighbourhood_work += engine.work - before
        self.fruitless_work += engine.work - before
        if self.plan.worth(self.best) == self.plan.worth(incumbent):
            return False
        self.fruitful_work += self.fruitless_work
        self.fruitless_work = 0
        return True

    def _begin(self) -> None:
        self.tree.engine.open_level()
        self.tree.base = 1
        self.tree.floor = 1

    def _end(self) -> None:
        self.tree.engine.agenda.clear()
        self.tree.backtrack(0)

    def _search_neighbourhood(self) -> None:
        tree = self.tree
        engine = tree.engine
        neighbourhoods = self.neighbourhoods
        before = engine.work
        if self.since_best % LONGEST_DRIFT == LONGEST_DRIFT - 1:
            self.current = self.best
        current = self.current
        worth = self.plan.worth(current)
        neighbourhoods.draw(current)
        tree.prefer(current)
        engine.spend(2 * len(current))
        self._begin()
        held = True
        for position in self.positions:
            if held and not neighbourhoods.is_free(position):
                held = items.fix(engine, self.plan.items[position], current[position], DECISION)
        target = min(worth, LIMIT - 1) + 1
        if held and self.since_gain >= STALE and tree.random.below(2):
            held = self._displace(neighbourhoods.centre)
            target = max(int(worth) - int(self.usual_step * tree.random.fraction() ** 4.0), -LIMIT)
        status = self._descend(target) if held else i64(EXHAUSTED)
        self._end()
        gain = float(self.plan.worth(self.current)) - float(worth)
        self.since_gain = i64(0) if gain > 0.0 else self.since_gain + 1
        self.since_best += 1
        if gain > 0.0:
            self.usual_step += 0.2 * (gain - self.usual_step)
        neighbourhoods.review(status != PAUSED, gain > 0.0, engine.work - before)

    def _displace(self, position: i64) -> bool:
        """Takes a variable off its current value, so that the same solution is not found again."""
        engine = self.tree.engine
        item = self.plan.items[position]
        value = self.current[position]
        if item < 0:
            return items.fix(engine, item, 1 - value, DECISION)
        if not engine.may_equal(item, value):
            return True
        if engine.dense[item >> 1]:
            return engine.assign(engine.equality(item, value) ^ 1, DECISION)
        if value < engine.high(item) and (value == engine.low[item] or self.tree.random.below(2)):
            return engine.set_low(item, value + 1, DECISION)
        return value > engine.low[item] and engine.set_high(item, value - 1, DECISION)

    def _descend(self, target: i64) -> i64:
        """Takes ever better solutions, from `target` up, within the assumptions made."""
        tree = self.tree
        engine = tree.engine
        limit = tree.failures + FAILURES_EACH
        tree.bound = target
        tree.leap = 0
        tree.quick_solutions = QUICK_STREAK
        status: i64 = SOLVED
        for _ in range(MAX_DESCENT):
            # The bound is one more assumption, so that what is learnt holds in every neighbourhood.
            if not engine.set_low(self.plan.goal, tree.bound, DECISION):
                status = EXHAUSTED
                break
            status = tree.search(NARROW, limit)
            if status != SOLVED:
                break
            self._take(tree.solution())
            tree.demand_better(self.plan.worth(self.current))
            tree.restart()
        tree.bound = -LIMIT
        tree.leap = 0
        return status

    def _take(self, solution: vec[i64]) -> None:
        self.current = solution
        if self.plan.worth(solution) > self.plan.worth(self.best):
            self.best = solution
            self.since_best = 0

    def _walk(self, walk: ChainWalk, work_limit: i64) -> None:
        """The walk only proposes. Each proposal is completed, and so checked, by the engine."""
        tree = self.tree
        engine = tree.engine
        if not walk.has_started:
            self._begin()
            for position in range(i64(len(self.best))):
                items.fix(engine, self.plan.items[position], self.best[position], DECISION)
            engine.propagate()
            walk.start_from_store()
            self._end()
        while engine.work < work_limit:
            if not walk.propose(work_limit):
                continue
            self._begin()
            is_sound = walk.impose() and tree.search(NARROW, tree.failures + FAILURES_EACH) == SOLVED
            if is_sound and self.plan.worth(tree.solution()) > self.plan.worth(self.best):
                self._take(tree.solution())
            self._end()
            walk.hear_verdict(is_sound)


def _relaxed_positions(plan: Plan) -> vec[i64]:
    """The variables that relax_and_reconstruct names, or else the search annotation, or else the modeller."""
    chosen = [int(item) for item in plan.relaxed] or [int(item) for phase in plan.phases for item in phase.items]
    position_of = {int(plan.items[position]): position for position in range(len(plan.items))}
    goal = int(plan.goal & ~1)
    if all(item == goal for item in chosen):
        chosen = [int(item) for item in plan.decisions]
    return vec[i64]([position_of[item] for item in dict.fromkeys(chosen) if item != goal and item in position_of])
