"""Sketches, one after another, since about half of those that balance still cannot be packed."""

from collections.abc import Callable
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import SKETCH_ROUNDS
from propagator.search.base import EXHAUSTED, SOLVED
from propagator.search.complete.tree import Tree
from propagator.search.local.timetabling.construction.sketch import Sketch
from propagator.search.local.timetabling.state.cost_model import NONE
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.timetabling.state.snapshots import Snapshots


@final
class Sketching:
    """Tight limits suit tree search, and tight bins do not. So `loosened` gives a tree for the model without its
    capacities, whose solutions are then balanced. A second tree keeps any capacities of whole days. It is slower, but
    finds what no chain leads to. All the work is charged to `tree`.
    """

    def __init__(self, tree: Tree, placement: Placement, loosened: Callable[[bool], Tree]) -> None:
        self.tree = tree
        self.cost_model = placement.cost_model
        self.seating = placement.seatings[len(placement.seatings) - 1]
        self.snapshots = Snapshots(placement)
        self.loose = loosened(False)
        self.strict = loosened(True)
        self.sketch: Sketch | None = None

    def advance(self, turn: i64) -> list[list[int]]:
        """The values left for each variable by a sketch with no day overfull, or nothing yet."""
        for _ in range(SKETCH_ROUNDS):
            exact = self.draw(self.strict, turn)
            if exact is not None and not exact.excess():
                self.sketch = exact
            elif self.sketch is None or self.sketch.is_cold():
                self.sketch = self.draw(self.loose, turn)
            sketch = self.sketch
            if sketch is not None and self._balance(sketch, turn):
                choices = [sketch.choices(variable) for variable in range(self.cost_model.count)]
                sketch.reheat()
                return choices
        return []

    def _balance(self, sketch: Sketch, turn: i64) -> bool:
        before = sketch.work
        is_balanced = sketch.balance(turn)
        self.tree.engine.spend(sketch.work - before)
        return is_balanced

    def draw(self, source: Tree, turn: i64) -> Sketch | None:
        cost_model, random = self.cost_model, self.tree.random
        before = source.engine.work
        status = source.search(before + turn)
        source.engine.require(status != EXHAUSTED)
        self.tree.engine.spend(source.engine.work - before)
        if status != SOLVED:
            return None
        values = self.snapshots.of_solution(source.solution())[: cost_model.count]
        items = vec[i64]([source.plan.items[place] for place in cost_model.positions if place != NONE])
        source.retract()
        source.restart_at = 0
        source.decisions.guide(items, vec[i64]([cost_model.origin + random.below(cost_model.width) for _ in items]))
        return Sketch(cost_model, self.seating, random, values)
