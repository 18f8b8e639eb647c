"""What neighbourhood search needs to know of a model."""

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.base import Search
from propagator.search.complete.tree import Tree
from propagator.search.local.lns import NeighbourhoodSearch
from translator.model.model import Model
from translator.model.records import AT_MOST, Linear
from translator.model.variables import variables_in
from translator.searches.workspace import Workspace


def neighbourhoods(space: Workspace) -> Search | None:
    if space.is_colouring and space.plan.kept_percent < 0:
        return None
    return _search(space.facts().model, space.second().tree)


def brief(space: Workspace) -> Search | None:
    """On a third engine, which no learnt clauses slow down."""
    model = space.facts().model
    return None if space.is_opaque() else _search(model, space.new_site(model, True).tree)


def _search(model: Model, tree: Tree) -> Search:
    scopes = vec[vec[i64]]()
    orders: list[int] = []
    for record in model.constraints:
        tree.engine.spend(16)
        variables = record.variables()
        if isinstance(record, Linear) and record.relation == AT_MOST and record.is_reified and len(variables) > 2:
            orders += [variable.index for variable in variables_in([record.condition])]
        scopes = append(scopes, vec[i64]([variable.index for variable in variables]))
    return NeighbourhoodSearch(tree, scopes, orders)
