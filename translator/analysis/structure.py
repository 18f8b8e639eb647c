"""What a model's network of all-different implies, and the symmetries that may be broken."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from translator.analysis.ceilings import Ceiling, find_ceilings
from translator.analysis.conflict_graph import ConflictGraph
from translator.analysis.facts import Facts
from translator.analysis.families import UNLISTED
from translator.analysis.full_cliques import Domains, full_cliques
from translator.analysis.interchangeable_values import Labelling, find_labellings
from translator.analysis.interchangeable_variables import find_twins
from translator.analysis.large_cliques import CliqueSearch
from translator.lowering.overlap.cliques import as_bits
from translator.model.records import AT_MOST, EQUAL, Linear, compare
from translator.model.variables import Variable

# Work for cliques, for each vertex. Where the largest is the bound on the objective, it gets much more.
CLIQUE_WORK: Final = 1500
BOUNDING_CLIQUE_WORK: Final = 60000
MAX_CEILINGS: Final = 4


@final
class Structure:
    """`left` gives the values that the search has not yet ruled out for a variable, as runs."""

    def __init__(self, facts: Facts, left: Callable[[Variable], list[int]]) -> None:
        model, clock = facts.model, facts.clock
        self.model = model
        self.definitions = facts.definitions()
        self.clock = clock
        self.families = facts.families()
        self.graph = ConflictGraph([each for each in model.constraints if each not in self.families.expressed], clock)
        self.ceilings = find_ceilings(self.graph.rest)
        self.twins = find_twins(self.families, self.graph, clock)
        self.places = self._places(left)
        self.domains = Domains(self._values())
        self.search = CliqueSearch(self.graph.adjacent, clock)
        self.largest: dict[int, list[int]] = {}  # the largest clique found among some vertices
        self.full: list[list[int]] = []
        self.labellings: list[Labelling] = []
        self.ordered: list[list[Variable]] = []

    def _places(self, left: Callable[[Variable], list[int]]) -> dict[int, list[int]]:
        families = self.families
        gone = dict(families.ruled_out)
        for root, family in families.family.items():
            for member in family:
                if member == root or member in self.graph.vertex:
                    avoided = frozenset(self.graph.avoided.get(member, set()))
                    gone[root] |= families.outside(member, left(self.model.variables[member]), avoided)
        for twins in self.twins:
            if twins.roots[0].index in gone:
                common = 0
                for twin in twins.roots:
                    common |= gone[twin.index]
                for twin in twins.roots:
                    gone[twin.index] = common
        return families.places(gone)

    def _values(self) -> list[list[int]]:
        families = self.families
        lists: dict[tuple[int, int], list[int]] = {}
        values: list[list[int]] = []
        for variable in self.graph.variables:
            table = families.table[variable.index]
            places = self.places.get(families.root[variable.index], [])
            key = (table, id(places) if places else 0)
            if key not in lists:
                lists[key] = [] if table == UNLISTED else [families.tables[table][at] for at in places]
            values.append(lists[key])
        return values

    def find_full_cliques(self) -> list[list[int]]:
        """Gives the cliques and groups that have too few values."""
        work = CLIQUE_WORK * len(self.graph.variables)
        self.full = full_cliques(self.graph, self.domains, self.search, work)
        listed = self.full + [group for group in self.graph.groups if self.domains.union(group)]
        return [clique for clique in listed if self.domains.union(clique).bit_count() < len(clique)]

    def _largest_clique(self, variables: list[Variable], work: i64) -> list[Variable]:
        graph = self.graph
        among = as_bits([graph.vertex[variable.index] for variable in variables if variable.index in graph.vertex])
        if among not in self.largest:
            best: list[int] = []
            if among.bit_count() > len(graph.variables) // 8:  # else looking through them all would cost too much
                for group in self.full + graph.groups:
                    if len(group) > len(best) and as_bits(group) | among == among:
                        best = group
            self.largest[among] = self.search.largest(among, len(best), work * among.bit_count()) or best
        return [graph.variables[vertex] for vertex in sorted(self.largest[among], reverse=True)]

    def ceiling_bounds(self) -> list[Linear]:
        """A ceiling over a clique leaves room for a value for each of its variables."""
        bounds: list[Linear] = []
        ranked = sorted([(-len(ceiling.below), number) for number, ceiling in enumerate(self.ceilings)])
        for _, number in ranked[:MAX_CEILINGS]:
            ceiling = self.ceilings[number]
            work = BOUNDING_CLIQUE_WORK if ceiling.top is self.model.objective else CLIQUE_WORK
            clique = self._largest_clique(list(ceiling.below.values()), work)
            lows = sorted([self.model.span(variable)[0] for variable in clique])
            if lows and all(self.model.is_narrow(variable) for variable in clique):
                least = max([low + len(lows) - 1 - rank for rank, low in enumerate(lows)])
                bounds.append(compare(least + ceiling.gap, AT_MOST, ceiling.top))
        return bounds

    def ample_values(self) -> int:
        """More values than a first solution is likely to need beyond a clique's."""
        return 16 + 2 * max([len(clique) for clique in [*self.largest.values(), *self.graph.groups]], default=0)

    def objective_ceilings(self) -> list[Ceiling]:
        return [ceiling for ceiling in self.ceilings if ceiling.top is self.model.objective]

    def pin_cliques(self) -> list[Linear]:
        pins: list[Linear] = []
        self.labellings = find_labellings(self.families, self.graph, self.ceilings)
        for labelling in self.labellings:
            labelling.pin(self._largest_clique(labelling.variables, CLIQUE_WORK))
            pins += [compare(v, EQUAL, labelling.values[at]) for at, v in enumerate(labelling.pinned)]
        return pins

    def order_twins(self) -> list[Linear]:
        """After `pin_cliques`, since swapping the twins that are not pinned leaves the pins as they are."""
        pinned = {variable for labelling in self.labellings for variable in labelling.pinned}
        orders: list[Linear] = []
        for twins in self.twins:
            roots = [root for root in twins.roots if root not in pinned]
            self.ordered.append(roots)
            orders += [compare(a, AT_MOST, b, int(twins.differ)) for a, b in zip(roots, roots[1:], strict=False)]
        return orders

    def arrange(self, solution: dict[int, int]) -> None:
        """Turns values of roots, by index, into symmetric ones that meet the pins and the orders."""
        for labelling in self.labellings:
            if all(variable.index in solution for variable in labelling.variables):
                labelling.rename(solution)
        for roots in self.ordered:
            known = [root.index for root in roots if root.index in solution]
            for index, value in zip(known, sorted([solution[index] for index in known]), strict=True):
                solution[index] = value
