"""Which searches join the complete one, and how each is built."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.base import TURN, Search
from propagator.search.local.chains import ChainSearch
from propagator.search.local.lns import NeighbourhoodSearch
from propagator.search.plan import NO_GOAL
from propagator.search.scheduler import Reserve
from propagator.search.tree import Tree
from translator.model import MINIMIZE
from translator.options import Options
from translator.planning.landscape import find_landscape
from translator.planning.lowered import Lowered
from translator.presolve.presolved import Presolved

HEAD_START: Final = 10000000


def reserves(presolved: Presolved, options: Options, lowered: Lowered) -> list[Reserve]:
    plan = lowered.plan
    is_asked_for = plan.kept_percent >= 0
    if plan.goal == NO_GOAL or not (plan.is_free or is_asked_for):
        return []
    return [Reserve(True, TURN // 100 if is_asked_for else HEAD_START, lambda: improving_searches(presolved, options))]


def improving_searches(presolved: Presolved, options: Options) -> list[Search]:
    """They share a second engine."""
    model = presolved.model
    twin = Lowered(presolved, options)
    scopes = vec[vec[i64]]()
    for constraint in model.constraints:
        twin.engine.spend(16)
        scopes = append(scopes, vec[i64]([variable.index for variable in constraint.variables()]))
    landscape = find_landscape(twin.context, model) if model.goal == MINIMIZE else None
    tree = Tree(twin.engine, twin.plan)
    searches: list[Search] = [] if landscape is None else [ChainSearch(tree, landscape)]
    return [*searches, NeighbourhoodSearch(tree, scopes)]
