"""Reads the constraints on the choices: as values ruled out, variables that must differ, or limits."""

from typing import Final, cast, final

from propagator.search.local.timetabling.state.cost_model import MAX_AMOUNT, Limit, Share
from translator import intsets
from translator.analysis.conflict_graph import groups_in
from translator.analysis.evaluation import can_evaluate
from translator.model.records import EQUAL, UNEQUAL, Linear, Membership, Record
from translator.model.sums import excess
from translator.model.variables import Term, Variable
from translator.searches.timetabling.bases import bounds
from translator.searches.timetabling.choices import Choice, Choices, Column
from translator.searches.timetabling.grids import GridReader
from translator.searches.timetabling.packings import Packing

MAX_CONFLICTS: Final = 20000000  # summed over the groups


@final
class RuleReader:
    """Each `read` method says whether annealing will keep to all that it was given."""

    def __init__(self, choices: Choices, grids: list[GridReader], count: int) -> None:
        self.choices = choices
        self.grids = grids
        self.conflicts: list[set[int]] = [set() for _ in range(count)]
        self.conflicts_left = MAX_CONFLICTS
        self.limits: list[Limit] = []

    def read(self, record: Record) -> bool:
        choices = self.choices
        groups = groups_in(record)
        if groups is not None:
            return False not in [self._read_distinct(group) for group in groups]
        if record.is_plain() and isinstance(record, Linear):
            tables = choices.split(choices.bases.expanded(excess(record)))
            if tables is None or record.relation != UNEQUAL:
                return tables is not None and self._read_sum(tables, record.relation == EQUAL)
            return len(tables) <= 2 and self._read_apart([tables[0], _negated([*tables, Column(None, [0])][1])])
        if record.is_plain() and isinstance(record, Membership):
            table = choices.column(record.term)
            if table is not None and table.choice is not None:
                table.choice.restrict([intsets.contains(record.values.runs, n) for n in table.results])
            return table is not None
        results = [record.condition] if record.is_reified else record.results() if record.is_plain() else []
        if not results or not can_evaluate(record):
            return False
        result, stated = choices.result_of(record, results[0]), choices.column(results[0])
        return result is not None and stated is not None and self._read_sum([result, _negated(stated)], True)

    def read_packing(self, packing: Packing) -> bool:
        tables = self._tables(packing.bins)
        if tables is None or packing.is_mixing:
            return packing.is_mixing
        is_all = packing.is_all and not any(isinstance(weight, Variable) for weight in packing.weights)
        return self._add_bins(tables, [bounds(weight)[0] for weight in packing.weights], packing) and is_all

    def _tables(self, arguments: list[Term]) -> list[Column] | None:
        self.choices.clock.spend(16 * len(arguments))
        tables = [self.choices.column(argument) for argument in arguments]
        found = [table for table in tables if table is not None]
        return found if len(found) == len(tables) else None

    def _read_distinct(self, group: list[Term]) -> bool:
        tables = self._tables(group)
        if tables is not None:
            return self._read_apart(tables)
        self._read_apart([table for table in map(self.choices.column, group) if table is not None])
        return False

    def _read_apart(self, tables: list[Column]) -> bool:
        taken = {table.results[0] for table in tables if table.choice is None}
        loose = [table for table in tables if table.choice is not None]
        members = [cast(Choice, table.choice) for table in loose]
        for choice, table in zip(members, loose, strict=True) if taken else []:
            choice.restrict([result not in taken for result in table.results])
        if len(members) < 2:
            return True
        if not all(table.results == choice.values for choice, table in zip(members, loose, strict=True)):
            return self._add_bins(loose, [1] * len(loose), None)
        numbers = {choice.number for choice in members}
        if min(numbers) < 0:
            return any(grid.read_distinct([choice.variable for choice in members]) for grid in self.grids)
        self.conflicts_left -= len(numbers) * len(numbers)
        for number in numbers if self.conflicts_left >= 0 else set():
            self.choices.clock.spend(8 * len(numbers))
            self.conflicts[number].update(numbers)
            self.conflicts[number].remove(number)
        return self.conflicts_left >= 0

    def _add_bins(self, tables: list[Column], weights: list[int], packing: Packing | None) -> bool:
        """Without a packing, each bin holds 1."""
        if any(table.choice is not None and table.choice.number < 0 for table in tables):
            return False
        number_of: dict[int, int] = {}
        shared: dict[tuple[int, ...], tuple[int, ...]] = {}
        terms: list[Share] = []
        used: dict[int, int] = {}
        for table, weight in zip(tables, weights, strict=True):
            self.choices.clock.spend(4 * len(table.results))
            results = tuple(table.results)
            if table.choice is None:
                used[results[0]] = used.get(results[0], 0) + weight
            elif weight:
                if results not in shared:
                    shared[results] = tuple([number_of.setdefault(result, len(number_of)) for result in results])
                terms.append(Share(table.choice.number, shared[results], (weight,) * len(results)))
        capacities = [(1 if packing is None else packing.capacity(bin)) - used.get(bin, 0) for bin in number_of]
        return self._add_limit(terms, capacities)

    def _read_sum(self, tables: list[Column], is_equation: bool) -> bool:
        """Their sum is at most 0, or equal to it."""
        if is_equation:
            return self._read_sum(tables, False) and self._read_sum([_negated(table) for table in tables], False)
        loose = [(table.choice, table.results) for table in tables if table.choice is not None]
        capacity = -sum([min(table.results) for table in tables])
        if len(loose) == 1:
            choice, results = loose[0]
            least = min(results)
            choice.restrict([result - least <= capacity for result in results])
            return True
        terms: list[Share] = []
        for choice, results in loose:
            least = min(results)
            terms.append(Share(choice.number, (0,) * len(results), tuple([result - least for result in results])))
        return all(term.variable >= 0 for term in terms) and self._add_limit(terms, [capacity])

    def _add_limit(self, terms: list[Share], capacities: list[int]) -> bool:
        most = sum([max(term.weights) for term in terms])
        if most > MAX_AMOUNT:
            return False
        if terms and most > min(capacities):
            self.limits.append(Limit(terms, [max(-1, min(capacity, most)) for capacity in capacities]))
        return True


def _negated(table: Column) -> Column:
    return Column(table.choice, [-result for result in table.results])
