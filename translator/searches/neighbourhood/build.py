"""Builds neighbourhood search, with every viewpoint that the model offers."""

from typing import Final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.parameters import LNS_SIDE_TRUST
from propagator.search.base import Search
from propagator.search.complete.tree import Tree
from propagator.search.local.neighbourhood.aims import Aims
from propagator.search.local.neighbourhood.search import NeighbourhoodSearch
from propagator.search.local.neighbourhood.shapes import Links
from propagator.search.local.neighbourhood.viewpoints import Nearby, Sparse, Viewpoint, is_ordinal
from propagator.vectors import Lists, unzipped
from translator.analysis.facts import Facts
from translator.model.records import Extremum
from translator.model.variables import variables_in
from translator.searches.neighbourhood.orders import ordered
from translator.searches.neighbourhood.variables import Variables
from translator.searches.workspace import Workspace

MAX_WEIGHT: Final = 10**100  # so that it makes a float


def neighbourhoods(space: Workspace) -> Search | None:
    if (space.is_colouring and space.plan.kept_percent < 0) or not space.second().tree.settle():
        return None
    facts, tree = space.facts(), space.second().tree
    aims, viewpoints = _aims(facts, tree), _viewpoints(Variables(facts, tree), _links(facts, tree))
    return NeighbourhoodSearch(tree, viewpoints, aims, "brief" not in space.options.without) if viewpoints else None


def _aims(facts: Facts, tree: Tree) -> Aims:
    weights, definitions = facts.cost().weights, facts.definitions().of
    parts: list[tuple[int, int]] = []
    for term, (variable, weight) in enumerate(weights.items()):
        record = definitions.get(variable)
        if isinstance(record, Extremum) and record.sign * weight > 0:
            parts += [(term, part.index) for part in variables_in([record.terms])]
    owners, entries = unzipped(parts)
    reals = vec[float]([float(max(-MAX_WEIGHT, min(weight, MAX_WEIGHT))) for weight in weights.values()])
    return Aims(tree, vec[i64]([variable.index for variable in weights]), reals, Lists(len(weights), owners, entries))


def _links(facts: Facts, tree: Tree) -> Links:
    """Without the objective's sums, which would link everything."""
    facts.cost()
    sums = {facts.definitions().of[total] for total in facts.totals}
    positions, numbers = vec[i64](), vec[i64]()
    for number, record in enumerate(facts.model.constraints):
        tree.engine.spend(16)
        for variable in [] if record in sums else record.variables():
            positions, numbers = append(positions, variable.index), append(numbers, number)
    return Links(len(tree.plan.items), len(facts.model.constraints), positions, numbers)


def _viewpoints(variables: Variables, links: Links) -> list[Viewpoint]:
    tree = variables.tree
    if tree.plan.kept_percent >= 0 and (relaxed := variables.positions(tree.plan.relaxed)):
        return [Viewpoint(tree, vec[i64](relaxed), [], links)]
    found: list[Viewpoint] = []
    for rank, chosen in enumerate(variables.sets()):
        positions, axes = vec[i64](chosen), variables.axes(chosen)
        found.append(Viewpoint(tree, positions, axes, links))
        found[-1].prior = LNS_SIDE_TRUST if rank else 1.0
        if rank <= 1:
            found.append(Sparse(tree, positions, axes, links))
        if not rank:
            if any(is_ordinal(tree, tree.plan.items[position]) for position in chosen):
                found.append(Nearby(tree, positions, axes, links))
                found[-1].prior = LNS_SIDE_TRUST
            found += ordered(variables, chosen, links)
    return found
