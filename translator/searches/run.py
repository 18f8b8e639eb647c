"""One search for solutions, and what its end proves."""

from collections.abc import Callable
from typing import final

from mypy_extensions import i64

from propagator.learning.cores import Fact
from propagator.literals import LIMIT
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED
from propagator.search.complete.enumeration import Enumeration
from propagator.search.complete.search import CompleteSearch
from propagator.search.complete.tree import Tree
from propagator.search.plan import NO_GOAL
from propagator.search.scheduler import Scheduler
from propagator.trail import TrailOverflow
from translator.searches.lowered import Lowered
from translator.searches.portfolio import entries
from translator.searches.workspace import Stopped, Workspace


@final
class Run:
    """Unless the plan is enumerating, a satisfaction problem has one solution to give."""

    def __init__(self, lowered: Lowered, tree: Tree, should_stop: Callable[[], bool] | None = None) -> None:
        self.lowered = lowered
        self.tree = tree
        self.plan = lowered.plan
        self.should_stop = should_stop
        self.space = Workspace(lowered, tree, should_stop)
        complete = Enumeration(tree) if self.plan.is_enumerating else CompleteSearch(tree)
        self.scheduler = Scheduler(complete, entries(self.space))
        self.is_finished = False
        self.is_cut_short = False
        self.failed: list[Fact] = []  # some of the standing assumptions that cannot hold together

    def next_solution(self) -> bool:
        """Finds a first solution, a better one, or if enumerating one with new outputs. False when there is none."""
        scheduler, should_stop = self.scheduler, self.should_stop
        status: i64 = PAUSED
        is_complete = scheduler.has_solution and self.plan.goal == NO_GOAL and not self.plan.is_enumerating
        try:
            while status == PAUSED and not (self.is_finished or is_complete or (should_stop and should_stop())):
                status = scheduler.take_turn()
        except TrailOverflow:
            self.tree.engine.limit_reached = True
        except Stopped:
            pass
        if status == EXHAUSTED and self.space.has_assumptions and not scheduler.has_solution:
            self.failed = self.tree.core() if self.tree.engine.learning else self.tree.standing
        if status != SOLVED and not self.is_finished:
            self.is_finished, self.is_cut_short = True, status == PAUSED
        return status == SOLVED

    def is_exhaustive(self) -> bool:
        """Whether its end is a proof, and owes nothing to a stop, to the 64-bit range or to a limit on memory."""
        bounding = self.space.sites.get("bounding", self.space.main)
        return not (self.is_cut_short or self.tree.engine.limit_reached or bounding.tree.engine.limit_reached)

    def values(self) -> list[int]:
        """The last solution, by `Variable.index`."""
        model = self.lowered.model
        return model.original_values([int(value) for value in self.scheduler.best])

    def objective_bound(self) -> int | None:
        """A value that no solution is better than."""
        goal, scheduler, engine = self.plan.goal, self.scheduler, self.tree.engine
        if goal == NO_GOAL or engine.limit_reached or (engine.infeasible and not scheduler.has_solution):
            return None
        bound = min(scheduler.bound, engine.root_high(goal))
        if scheduler.has_solution:
            reached = self.plan.objective_value(scheduler.best)
            bound = reached if self.is_finished and self.is_exhaustive() else max(bound, reached)
        if bound == LIMIT and goal in engine.unbounded:
            return None
        return int(-bound if goal & 1 else bound)

    def statistics(self) -> dict[str, int]:
        engine, overlaps = self.tree.engine, self.lowered.overlaps
        booleans = len(engine.event_of) - 1
        figures: dict[str, int] = {
            **self.scheduler.statistics(),
            **self.space.figures,
            "variables": len(engine.dense) + booleans,
            "intVariables": len(engine.dense),
            "boolVariables": booleans,
            "propagators": len(engine.queue.propagators),
            "cliques": overlaps.cliques,
            "overlapsStated": overlaps.stated,
            "overlapsDetected": overlaps.detected,
        }
        if self.tree.exchange is not None:
            figures["shared"] = self.tree.exchange.taken
        bound = self.objective_bound()
        return figures if bound is None else figures | {"objectiveBound": bound}
