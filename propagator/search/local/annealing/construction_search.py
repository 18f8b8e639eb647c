"""The construction as a search. `tree` is on a second engine, which completes and so checks each proposal."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.base import EXHAUSTED, PAUSED, SOLVED, Search
from propagator.search.local.annealing.construction import Construction
from propagator.search.local.annealing.covering import Covering, is_coverable
from propagator.search.local.annealing.landscape import NONE, Landscape
from propagator.search.local.annealing.overflow import is_tight
from propagator.search.local.annealing.sketch import Sketch
from propagator.search.local.annealing.snapshots import Snapshots
from propagator.search.local.annealing.spells import Spells
from propagator.search.tree import Tree

SPELLS_BEFORE_SKETCH: Final = 8


@final
class ConstructionSearch(Search):
    """Tight limits suit tree search, and tight bins do not. So where there are both and the construction stalls,
    `loosened` gives a tree for the model without its capacities, whose solution is the start of a sketch.
    A second tree keeps any capacities of whole days. It is slower, but finds what no chain leads to.
    """

    def __init__(self, tree: Tree, landscape: Landscape, loosened: Callable[[bool], Tree]) -> None:
        super().__init__()
        self.tree = tree
        self.landscape = landscape
        self.loosened = loosened
        self.sketchers: dict[bool, Tree] = {}
        self.construction = Construction(landscape, tree.random)
        self.spells = Spells(self.construction) if is_tight(self.construction.placement) else None
        self.sketch: Sketch | None = None
        self.covering: Covering | None = None
        self.next_sketch: i64 = SPELLS_BEFORE_SKETCH
        self.snapshots = Snapshots(self.construction.placement)
        self.is_misled = False  # the engine has refused a placement, so some rule is unknown here

    def work(self) -> i64:
        return self.tree.engine.work

    def patience(self, earned: float) -> float:
        return earned if self.is_misled else min(earned, 1.0)

    def statistics(self) -> dict[str, int]:
        return {"ejections": self.construction.ejections}

    def take_turn(self, best: vec[i64]) -> i64:
        engine = self.tree.engine
        construction, spells = self.construction, self.spells
        if spells is not None and spells.count >= self.next_sketch:
            if self.landscape.limits:
                self._work_on_sketch(spells)
            elif is_coverable(construction.placement):
                self._work_on_covering(spells)
        limit = engine.work + self.turn
        while engine.work < limit:
            before = construction.walk.work()
            if spells is None:
                construction.step()
            else:
                spells.step()
            engine.spend(construction.walk.work() - before)
            if not construction.waiting_count and not (spells is not None and spells.is_overflowing):
                self.solution = self.snapshots.propose(self.tree, self.snapshots.take())
                construction.unsettle()
                if len(self.solution):
                    return SOLVED
                self.is_misled = True
        return PAUSED

    def _work_on_covering(self, spells: Spells) -> None:
        engine = self.tree.engine
        covering = self.covering = self.covering or Covering(self.construction.placement, self.tree.random, engine)
        limit = engine.work + self.turn
        while engine.work < limit:
            if bins := covering.attempt():
                value_of = {variable: value for value, variables in enumerate(bins) for variable in variables}
                self.next_sketch = spells.count + SPELLS_BEFORE_SKETCH
                spells.follow([[value_of[variable]] for variable in range(self.landscape.count)])
                return

    def _work_on_sketch(self, spells: Spells) -> None:
        if self.sketch is None or self.sketch.is_cold():
            self.sketch = self.new_sketch(spells, False)
        exact = self.new_sketch(spells, True)
        sketch = self.sketch = exact if exact is not None and not exact.excess() else self.sketch
        if sketch is not None:
            before = sketch.work
            if sketch.balance(self.turn):
                self.next_sketch = spells.count + SPELLS_BEFORE_SKETCH
                spells.follow([sketch.choices(variable) for variable in range(self.landscape.count)])
            self.tree.engine.spend(sketch.work - before)

    def new_sketch(self, spells: Spells, has_capacities: bool) -> Sketch | None:
        if has_capacities not in self.sketchers:
            self.sketchers[has_capacities] = self.loosened(has_capacities)
        tree = self.sketchers[has_capacities]
        before = tree.engine.work
        status = tree.search(before + self.turn)
        tree.engine.require(status != EXHAUSTED)
        self.tree.engine.spend(tree.engine.work - before)
        if status != SOLVED:
            return None
        values = self.snapshots.of_solution(tree.solution())[: self.landscape.count]
        tree.retract()
        places = [place for place in self.landscape.positions if place != NONE]
        origin, width = self.landscape.origin, self.landscape.width
        scattered = vec[i64]([origin + self.tree.random.below(width) for _ in places])
        tree.guide(vec[i64]([tree.plan.items[place] for place in places]), scattered)
        tree.restart_at = 0  # so that the next solution starts from those
        return Sketch(self.landscape, spells.overflow.seating, self.tree.random, values)
