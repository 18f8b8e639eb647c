"""Reasoning across the groups of a model, for free search. It joins in only once plain search has had a head start."""

from typing import Final, final

from mypy_extensions import i64

from propagator.clock import Clock
from propagator.search import items
from propagator.search.base import Search
from propagator.search.local.ejection.search import EjectionSearch
from propagator.search.tree import Tree
from translator.lowering.context import Context
from translator.lowering.overlap.overlaps import strengthen_group
from translator.lowering.passes import lower_more
from translator.model import MINIMIZE, Variable
from translator.options import Options
from translator.planning.ejection import ejection_search
from translator.presolve.presolved import Presolved
from translator.presolve.structure import Structure

MAX_POSTED_CLIQUES: Final = 100
MAX_LATE_DENSE: Final = 256
MAX_LATE_LITERALS: Final = 1000000


@final
class Networks:
    def __init__(self, presolved: Presolved, options: Options, context: Context, tree: Tree) -> None:
        self.presolved = presolved
        self.options = options
        self.context = context
        self.tree = tree
        self.structure: Structure | None = None
        self.search: EjectionSearch | None = None
        self.figures: dict[str, int] = {}

    def searches(self, is_suited: bool, improves: bool) -> list[Search]:
        """Strengthens the complete search the first time, and gives the ejection search if there is one."""
        tree = self.tree
        if not tree.settle():
            return []
        self._list_values()
        structure = self.structure or self._strengthen()
        self.structure = structure
        if not tree.settle() or "ejection" in self.options.without:
            return []
        if self.search is not None and len(self.search.best_goals):
            return [self.search]
        most: int | None = None
        if is_suited and self.presolved.model.goal == MINIMIZE and structure.objective_ceilings():
            objective = tree.plan.goal ^ 1
            most = min(int(tree.engine.high(objective)), int(tree.engine.low(objective)) + structure.ample_values())
        elif improves:
            return []
        search = self.search = ejection_search(structure, tree, is_suited, most)
        return [] if search is None else [search]

    def is_colouring(self) -> bool:
        """Whether the model only asks for as few values as possible, at which ejection beats neighbourhood search."""
        structure, search = self.structure, self.search
        if structure is None or search is None or not len(search.best_goals):
            return False
        expected = {constraint for ceiling in structure.objective_ceilings() for constraint in ceiling.constraints}
        return all(constraint in expected or len(constraint.variables()) < 2 for constraint in structure.graph.rest)

    def _list_values(self) -> None:
        """Variables declared too wide for a literal for each value may have been narrowed by the objective."""
        context = self.context
        views = context.network.views()
        if sum([min(context.width(view), MAX_LATE_DENSE) for view in views]) <= MAX_LATE_LITERALS:
            for view in views:
                if 2 < context.width(view) <= MAX_LATE_DENSE and context.is_narrow(view):
                    context.densify(view)

    def _left(self, variable: Variable) -> list[int]:
        engine = self.tree.engine
        item: i64 = self.context.item(variable)
        return self.context.runs(item) if item >= 0 else [items.low(engine, item), items.high(engine, item)]

    def _strengthen(self) -> Structure:
        context, without = self.context, self.options.without
        structure = Structure(self.presolved, self._left, Clock(context.engine.poll))
        if "cliques" not in without:
            context.engine.require(structure.find_full_cliques())
            for clique in structure.full[:MAX_POSTED_CLIQUES]:
                views = context.views([structure.graph.variables[vertex] for vertex in clique])
                if not context.engine.infeasible and all(context.is_narrow(view) for view in views):
                    strengthen_group(context, views)
            lower_more(context, structure.ceiling_bounds())
        pins = [] if "values" in without else structure.pin_cliques()
        orders = [] if "variables" in without else structure.order_twins()
        if (pins or orders) and self.tree.exchange is not None:
            self.tree.exchange.is_sending = False
        lower_more(context, pins + orders)
        self.figures = {"fullCliques": len(structure.full), "pinned": len(pins), "ordered": len(orders)}
        return structure
