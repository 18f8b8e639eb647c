"""Reads the objective as a sum: of costs on pairs, on single choices, and on mixed bins."""

from typing import Final, final

from propagator.constraints.pair_table import Pairing, PairTable, block_table, distance_table
from propagator.search.local.annealing.landscape import MAX_AMOUNT
from translator.lowering.constraints.costs import StatedPairs
from translator.lowering.context import Context, entries
from translator.model import MINIMIZE, Constraint, Model, Variable
from translator.planning.landscape.choices import Choice, Choices, Table
from translator.planning.landscape.grids import GridReader
from translator.presolve.distances import Distances
from translator.presolve.rows import row_of

PAIR_COSTS: Final = ("hallset_pair_cost", "hallset_distance_cost")


@final
class CostReader:
    def __init__(self, context: Context, choices: Choices, grids: list[GridReader], values: list[int]) -> None:
        self.context = context
        self.choices = choices
        self.grids = grids
        self.values = values
        self.pair_costs: list[tuple[list[PairTable], list[tuple[int, int, int]]]] = []
        self.consumed: set[Constraint] = set()

    def read_objective(self, model: Model) -> bool:
        """Whether all of it was understood."""
        is_all = True
        waiting: list[tuple[object, int]] = [(model.objective, 1 if model.goal == MINIMIZE else -1)]
        while waiting:
            self.context.engine.spend(64)
            term, weight = waiting.pop()
            tables = self.choices.split(self.choices.definitions.form(term))
            for table in tables or []:
                if table.choice is not None:
                    table.choice.charge(weight, table.results)
            if tables is None and isinstance(term, Variable) and not self._read_total(term, weight):
                parts = self._parts(term)
                is_all = is_all and len(parts) > 0
                waiting += [(part, weight * own) for part, own in parts]
        return is_all

    def _parts(self, total: Variable) -> list[tuple[Variable, int]]:
        uses = self.choices.definitions.uses[total.index]
        sums = [use for use in uses if use.name in ("int_lin_eq", "int_plus", "int_eq") and use not in self.consumed]
        row = row_of(sums[0]) if len(sums) == 1 else None
        if row is None or abs(row.weights.get(total, 0)) != 1:
            return []
        self.consumed.add(sums[0])
        own = row.weights.pop(total)
        return [(part, -own * weight) for part, weight in row.weights.items()]

    def _read_total(self, total: Variable, weight: int) -> bool:
        for grid in self.grids:
            if grid.mixing_total is total and weight > 0:
                grid.grid.mixing_weight += weight
                return True
        for use in self.choices.definitions.uses[total.index]:
            if use.name in PAIR_COSTS and use.args[-1] is total and weight > 0:
                return self.read_pairs(use, weight)
        return False

    def read_pairs(self, constraint: Constraint, factor: int) -> bool:
        """Its variables must all be the choices themselves, or all the same function of them."""
        stated = StatedPairs(self.context, constraint.args)
        members = [table for table in map(self.choices.table, entries(constraint.args[0])) if table is not None]
        loose = [table for table in members if table.choice is not None]
        if (
            len(members) < len(entries(constraint.args[0]))
            or not loose
            or factor * max([0, *stated.costs]) > MAX_AMOUNT
        ):
            return False
        results = loose[0].results
        if any(table.results != results or (table.choice is not None and table.choice.number < 0) for table in loose):
            return False
        pairs: list[tuple[int, int, int]] = []
        for (first, second), weight in stated.weights.items():
            self.context.engine.spend(16)
            one, other = members[first], members[second]
            if one.choice is not None and other.choice is not None and one.choice is not other.choice:
                pairs.append((one.choice.number, other.choice.number, factor * weight))
            else:
                _charge_alone(stated, one, other, factor * weight)
        self.pair_costs.append((self._tables(stated, results), pairs))
        self.consumed.add(constraint)
        return True

    def _tables(self, stated: StatedPairs, results: list[int]) -> list[PairTable]:
        width = len(results)
        if results == self.values:
            return stated.tables(results[0], width)
        sides = [[stated.at(row, column) for row in results for column in results]]
        if not stated.is_symmetric:
            sides.append([stated.at(row, column) for column in results for row in results])
        return [block_table(side, 0, 0, width, width) for side in sides]

    def read_distances(self, distances: Distances) -> bool:
        """Takes a distance cost that the model writes out."""
        number = {variable: choice.number for variable, choice in self.choices.of.items() if choice.number >= 0}
        pairs = [(number[a], number[b], weight) for a, b, weight in distances.pairs if a in number and b in number]
        if max(distances.penalty) > MAX_AMOUNT:
            return False
        self.pair_costs.append(([distance_table(distances.penalty, len(self.values))], pairs))
        return len(pairs) == len(distances.pairs)

    def pairings(self, count: int) -> list[list[Pairing]] | None:
        """The pair costs from the largest. None if a weight is too large."""
        found: list[list[Pairing]] = []
        for tables, pairs in sorted(self.pair_costs, key=lambda cost: -len(cost[1])):
            pairings = [Pairing(table, count) for table in tables]
            for first, second, weight in pairs:
                if weight > MAX_AMOUNT:
                    return None
                pairings[0].add(first, second, weight)
                pairings[-1].add(second, first, weight)
            if pairs:
                found.append(pairings)
        return found


def _charge_alone(stated: StatedPairs, one: Table, other: Table, weight: int) -> None:
    """For a pair that depends on one choice at most."""
    choice: Choice | None = one.choice or other.choice
    if choice is not None:
        rows, columns = [table.results * (len(choice.values) // len(table.results)) for table in (one, other)]
        choice.charge(weight, [stated.at(row, column) for row, column in zip(rows, columns, strict=True)])
