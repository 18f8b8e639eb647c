"""Which searches join the complete one, and how each is built."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.base import TURN, Search
from propagator.search.local.lns import NeighbourhoodSearch
from propagator.search.plan import NO_GOAL
from propagator.search.scheduler import Reserve
from propagator.search.tree import Tree
from translator.options import Options
from translator.planning.annealing import annealing_searches, construction_searches
from translator.planning.lowered import Lowered
from translator.presolve.presolved import Presolved

HEAD_START: Final = 5000000


def reserves(presolved: Presolved, options: Options, lowered: Lowered) -> list[Reserve]:
    plan = lowered.plan
    is_asked_for = plan.kept_percent >= 0
    found: list[Reserve] = []
    if plan.is_free:
        found.append(Reserve(False, HEAD_START, lambda: construction_searches(presolved, options, lowered)))
    if plan.goal != NO_GOAL and (plan.is_free or is_asked_for):
        head_start = TURN // 100 if is_asked_for else HEAD_START
        found.append(Reserve(True, head_start, lambda: improving_searches(presolved, options)))
    return found


def improving_searches(presolved: Presolved, options: Options) -> list[Search]:
    """They share a second engine."""
    model = presolved.model
    twin = Lowered(presolved, options)
    scopes = vec[vec[i64]]()
    for constraint in model.constraints:
        twin.engine.spend(16)
        scopes = append(scopes, vec[i64]([variable.index for variable in constraint.variables()]))
    tree = Tree(twin.engine, twin.plan)
    return [*annealing_searches(model, twin, tree), NeighbourhoodSearch(tree, scopes)]
