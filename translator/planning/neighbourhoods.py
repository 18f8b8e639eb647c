"""What neighbourhood search needs to know of a model."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.local.lns import NeighbourhoodSearch
from propagator.search.tree import Tree
from translator.model import Model, Variable

ORDERS: Final = ("int_le_reif", "int_lt_reif", "int_lin_le_reif")


def neighbourhood_search(model: Model, tree: Tree) -> NeighbourhoodSearch:
    scopes = vec[vec[i64]]()
    orders: list[int] = []
    for constraint in model.constraints:
        tree.engine.spend(16)
        result = constraint.args[-1]
        if constraint.name in ORDERS and isinstance(result, Variable) and len(constraint.variables()) > 2:
            orders.append(result.index)
        scopes = append(scopes, vec[i64]([variable.index for variable in constraint.variables()]))
    return NeighbourhoodSearch(tree, scopes, orders)
