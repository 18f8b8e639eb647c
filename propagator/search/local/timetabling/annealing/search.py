"""Walks over a cost model, as searches. `tree` is on a second engine, which completes and so checks each proposal."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import (
    DISPLACEMENT_RUN,
    MAX_PROVABLE,
    TRUSTED_AFTER,
    UNPROVABLE_WAIT,
    WALK_PER_CHECK,
    WARY_WAIT,
    WORK_PER_TEMPERATURE,
)
from propagator.search.base import PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree
from propagator.search.local.timetabling.annealing.cooling import Cooling
from propagator.search.local.timetabling.annealing.displacement import Displacement
from propagator.search.local.timetabling.annealing.walk import Walk
from propagator.search.local.timetabling.state.cost_model import NO_MOVE, CostModel
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.timetabling.state.snapshots import Snapshots


@final
class DisplacementSearch(Search):
    """Its runs start in turn from nothing, so that each variable first tries its cheapest value, and from the best."""

    def __init__(self, tree: Tree, cost_model: CostModel) -> None:
        super().__init__()
        self.tree = tree
        self.displacement = Displacement(cost_model, tree.random)
        self.snapshots = Snapshots(self.displacement.placement)
        self.least_cost: i64 = NO_MOVE
        self.runs: i64 = 0
        self.run_end: i64 = 0
        self.spent: i64 = 0

    def work(self) -> i64:
        return self.spent

    def wait_ratio(self, earned: float) -> float:
        return min(earned, 1.0)

    def statistics(self) -> dict[str, int]:
        return {"displacements": self.displacement.steps}

    def take_turn(self, best: vec[i64]) -> i64:
        displacement, tree = self.displacement, self.tree
        placement = displacement.placement
        began = tree.engine.work
        record = vec[i64]()
        while tree.engine.work < began + self.turn:
            before = placement.work()
            if displacement.steps >= self.run_end:
                self._begin_run(best)
            for _ in range(16):
                displacement.step()
                if not displacement.waiting.count and placement.cost() < self.least_cost:
                    self.least_cost, record = placement.cost(), self.snapshots.take()
            tree.engine.spend(placement.work() - before)
        self.solution = self.snapshots.propose(tree, record) if len(record) else record
        self.spent += tree.engine.work - began
        is_better = len(self.solution) > 0 and tree.plan.objective_value(self.solution) > tree.plan.objective_value(
            best
        )
        return SOLVED if is_better else PAUSED

    def _begin_run(self, best: vec[i64]) -> None:
        displacement = self.displacement
        placement = displacement.placement
        self.runs += 1
        self.run_end = displacement.steps + self.runs * DISPLACEMENT_RUN * displacement.walk.count
        self.snapshots.restore(self.snapshots.of_solution(best))
        self.least_cost = min(self.least_cost, placement.cost())
        for variable in range(displacement.walk.count if self.runs & 1 else i64(0)):
            placement.lift(variable)
        placement.keep()
        displacement.begin()


@final
class AnnealingSearch(Search):
    """It proposes the cheapest placement yet, now and then. Once the engine refuses one, some rule is unknown here.
    It is then wary: it goes back to the last that passed, and proposes every move, until many have passed in a row.
    """

    def __init__(self, tree: Tree, cost_model: CostModel) -> None:
        super().__init__()
        self.tree = tree
        self.cost_model = cost_model
        self.placement = Placement(cost_model, True)
        self.walk = Walk(self.placement, tree.random)
        self.snapshots = Snapshots(self.placement)
        self.cooling = Cooling(self.walk, tree.plan.deadline, tree.engine.work)
        self.counted: i64 = 0  # the walk's work that is on the engine's clock
        self.passed = vec[i64]()  # the last snapshot that the engine accepted
        self.record = vec[i64]()  # the cheapest, until it is proposed
        self.least_cost: i64 = 0
        self.next_check: i64 = 0
        self.passes_wanted: i64 = 0  # while wary
        self.proposals: i64 = 0

    def work(self) -> i64:
        return self.tree.engine.work

    def wait_ratio(self, earned: float) -> float:
        """A cooling pays only near its end, so what it has earned so far says little."""
        if not self.cost_model.has_all_costs:
            return earned
        if self.walk.count <= MAX_PROVABLE:
            return 1.0
        if not self.cost_model.pair_costs or self.passes_wanted:
            return min(earned, 1.0)
        return UNPROVABLE_WAIT if self.cost_model.has_all_rules else WARY_WAIT

    def statistics(self) -> dict[str, int]:
        return {"movesTried": self.walk.tried, "movesTaken": self.walk.taken, "proposals": self.proposals}

    def take_turn(self, best: vec[i64]) -> i64:
        return SOLVED if self.improve(best, self.turn) else PAUSED

    def improve(self, best: vec[i64], work: i64) -> bool:
        engine = self.tree.engine
        plan = self.tree.plan
        self.solution = best
        if not len(self.passed):
            self._go_back_to(self.snapshots.of_solution(best))
        limit = engine.work + work
        while engine.work < limit and plan.objective_value(self.solution) == plan.objective_value(best):
            progress = self.cooling.progress(engine.work)
            if len(self.record) and (progress >= 1.0 or engine.work >= self.next_check):
                self._check(self.record)
                continue
            if progress >= 1.0:
                self.cooling.reheat(engine.work)
                progress = self.cooling.progress(engine.work)
            self.walk.set_temperature(self.cooling.temperature(progress))
            self._walk_until(min(limit, engine.work + min(WORK_PER_TEMPERATURE, self.cooling.length >> 4)))
        return plan.objective_value(self.solution) > plan.objective_value(best)

    def _walk_until(self, limit: i64) -> None:
        engine = self.tree.engine
        walk = self.walk
        while engine.work < limit:
            if self.passes_wanted:
                if walk.step():
                    self._check(self.snapshots.take())
            else:
                # A snapshot costs as much as this many steps.
                for _ in range(1 + (walk.count >> 4)):
                    walk.step()
                if self.placement.cost() < self.least_cost:
                    self.least_cost = self.placement.cost()
                    self.record = self.snapshots.take()
            engine.spend(walk.work() - self.counted)
            self.counted = walk.work()

    def _check(self, snapshot: vec[i64]) -> None:
        engine = self.tree.engine
        plan = self.tree.plan
        before = engine.work
        found = self.snapshots.propose(self.tree, snapshot)
        self.proposals += 1
        self.next_check = engine.work + WALK_PER_CHECK * (engine.work - before)
        self.record = vec[i64]()
        if not len(found):
            self._go_back_to(self.passed)
            self.passes_wanted = TRUSTED_AFTER
            return
        self.passed = snapshot
        self.passes_wanted = max(self.passes_wanted - 1, 0)
        self.least_cost = min(self.least_cost, self.placement.cost()) if self.passes_wanted else self.least_cost
        if plan.objective_value(found) > plan.objective_value(self.solution):
            self.solution = found

    def _go_back_to(self, snapshot: vec[i64]) -> None:
        self.passed = snapshot
        self.snapshots.restore(snapshot)
        self.least_cost = self.placement.cost()
