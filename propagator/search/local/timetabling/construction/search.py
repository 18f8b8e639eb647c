"""The construction as a search. `tree` is on a second engine, which completes and so checks each proposal."""

from collections.abc import Callable
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import PHASES_BEFORE_FRESH_START
from propagator.search.base import PAUSED, SOLVED, Search
from propagator.search.complete.tree import Tree
from propagator.search.local.timetabling.construction.covering import Covering, is_coverable
from propagator.search.local.timetabling.construction.insertion import Construction
from propagator.search.local.timetabling.construction.overflow import is_tight
from propagator.search.local.timetabling.construction.phases import Phases
from propagator.search.local.timetabling.construction.sketching import Sketching
from propagator.search.local.timetabling.state.cost_model import CostModel
from propagator.search.local.timetabling.state.snapshots import Snapshots


@final
class ConstructionSearch(Search):
    """Where bins are tight and it stalls, it starts afresh from a sketch or a covering."""

    def __init__(self, tree: Tree, cost_model: CostModel, loosened: Callable[[bool], Tree]) -> None:
        super().__init__()
        self.tree = tree
        self.cost_model = cost_model
        self.loosened = loosened
        self.construction = Construction(cost_model, tree.random)
        self.phases = Phases(self.construction) if is_tight(self.construction.placement) else None
        self.sketching: Sketching | None = None
        self.covering: Covering | None = None
        self.is_coverable = is_coverable(self.construction.placement)
        self.next_fresh_start: i64 = PHASES_BEFORE_FRESH_START
        self.snapshots = Snapshots(self.construction.placement)
        self.is_misled = False  # the engine has refused a placement, so some rule is unknown here

    def work(self) -> i64:
        return self.tree.engine.work

    def wait_ratio(self, earned: float) -> float:
        return earned if self.is_misled else min(earned, 1.0)

    def statistics(self) -> dict[str, int]:
        return {"ejections": self.construction.steps}

    def take_turn(self, best: vec[i64]) -> i64:
        engine = self.tree.engine
        construction, phases = self.construction, self.phases
        if phases is not None and phases.count >= self.next_fresh_start:
            if choices := self._sketched() if self.cost_model.limits else self._covered():
                phases.follow(choices)
                self.next_fresh_start = phases.count + 1
        limit = engine.work + self.turn
        while engine.work < limit:
            before = construction.walk.work()
            if phases is None:
                construction.step()
            else:
                phases.step()
            engine.spend(construction.walk.work() - before)
            if not construction.waiting.count and not (phases is not None and phases.is_overflowing):
                self.solution = self.snapshots.propose(self.tree, self.snapshots.take())
                construction.unsettle()
                if len(self.solution):
                    return SOLVED
                self.is_misled = True
        return PAUSED

    def _sketched(self) -> list[list[int]]:
        self.sketching = self.sketching or Sketching(self.tree, self.construction.placement, self.loosened)
        return self.sketching.advance(self.turn)

    def _covered(self) -> list[list[int]]:
        engine = self.tree.engine
        limit = engine.work + self.turn
        while self.is_coverable and engine.work < limit:
            self.covering = self.covering or Covering(self.construction.placement, self.tree.random, engine)
            if bins := self.covering.attempt():
                value_of = {variable: value for value, variables in enumerate(bins) for variable in variables}
                return [[value_of[variable]] for variable in range(self.cost_model.count)]
        return []
