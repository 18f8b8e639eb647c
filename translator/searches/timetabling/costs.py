"""Reads the objective as a sum: of costs on pairs, on single choices, and on mixed bins."""

from typing import final

from propagator.constraints.pair_table import Pairing, PairTable, block_table, distance_table
from propagator.search.local.timetabling.state.cost_model import MAX_AMOUNT
from translator.analysis.distances import Distances
from translator.lowering.constraints.costs import StatedPairs
from translator.model.global_records import PairCost
from translator.model.records import Record
from translator.model.sums import Sum
from translator.model.variables import Variable
from translator.searches.timetabling.choices import Choice, Choices, Column
from translator.searches.timetabling.grids import GridReader


@final
class CostReader:
    def __init__(self, choices: Choices, grids: list[GridReader], values: list[int]) -> None:
        self.choices = choices
        self.grids = grids
        self.values = values
        self.pair_costs: list[tuple[list[PairTable], list[tuple[int, int, int]]]] = []
        self.consumed: set[Record] = set()

    def read_objective(self, cost: Sum) -> bool:
        """Whether all of it was understood."""
        is_all = True
        for term, weight in cost.weights.items():
            self.choices.clock.spend(64)
            columns = self.choices.split(self.choices.bases.form(term))
            for column in columns or []:
                if column.choice is not None:
                    column.choice.charge(weight, column.results)
            if columns is None and not (weight > 0 and self._read_total(term, weight)):
                is_all = False
        return is_all

    def _read_total(self, total: Variable, weight: int) -> bool:
        for grid in self.grids:
            if grid.mixing_total is total:
                grid.grid.mixing_weight += weight
                return True
        record = self.choices.bases.definitions.of.get(total)
        return isinstance(record, PairCost) and self.read_pairs(record, weight)

    def read_pairs(self, constraint: PairCost, factor: int) -> bool:
        """Its variables must all be the choices themselves, or all the same function of them."""
        stated = StatedPairs(self.choices.clock, constraint)
        members = [table for table in map(self.choices.column, constraint.terms) if table is not None]
        loose = [table for table in members if table.choice is not None]
        if len(members) < len(constraint.terms) or not loose or factor * max([0, *stated.costs]) > MAX_AMOUNT:
            return False
        results = loose[0].results
        if any(table.results != results or (table.choice is not None and table.choice.number < 0) for table in loose):
            return False
        pairs: list[tuple[int, int, int]] = []
        for (first, second), weight in stated.weights.items():
            self.choices.clock.spend(16)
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


def _charge_alone(stated: StatedPairs, one: Column, other: Column, weight: int) -> None:
    """For a pair that depends on one choice at most."""
    choice: Choice | None = one.choice or other.choice
    if choice is not None:
        rows, columns = [table.results * (len(choice.values) // len(table.results)) for table in (one, other)]
        choice.charge(weight, [stated.at(row, column) for row, column in zip(rows, columns, strict=True)])
