"""Reads the constraints on the choices: as values ruled out, variables that must differ, or limits."""

from typing import Final, cast, final

from propagator.search.local.annealing.landscape import MAX_AMOUNT, Limit, Term
from translator import intsets
from translator.lowering.context import entries
from translator.model import Constraint, IntSet, Variable
from translator.planning.landscape.choices import Choice, Choices, Table
from translator.planning.landscape.definitions import is_function
from translator.planning.landscape.grids import GridReader
from translator.planning.landscape.packings import Packing, bounds
from translator.presolve.rows import row_of

ALL_DIFFERENT: Final = ("hallset_all_different", "fzn_all_different_int", "all_different_int")
MAX_CONFLICTS: Final = 20000000  # summed over the groups


def distinct_groups(constraint: Constraint) -> list[list[object]]:
    """The groups of values that it says are all different."""
    name, args = constraint.name, constraint.args
    if name == "hallset_overlapping_alldiff":
        members = entries(args[0])
        groups = [intsets.to_values(cast(IntSet, group).runs) for group in entries(args[1])]
        return [[members[index - 1] for index in group] for group in groups]
    if name == "int_lin_ne" and args[0] in ([1, -1], [-1, 1]) and args[2] == 0:
        return [entries(args[1])]
    return [entries(args[0])] if name in ALL_DIFFERENT else [args] if name == "int_ne" else []


@final
class RuleReader:
    """Each `read` method says whether annealing will keep to all that it was given."""

    def __init__(self, choices: Choices, grids: list[GridReader], count: int) -> None:
        self.choices = choices
        self.grids = grids
        self.conflicts: list[set[int]] = [set() for _ in range(count)]
        self.conflicts_left = MAX_CONFLICTS
        self.limits: list[Limit] = []

    def read(self, constraint: Constraint) -> bool:
        choices = self.choices
        name, args = constraint.name, constraint.args
        groups = distinct_groups(constraint)
        if groups:
            return False not in [self._read_distinct(group) for group in groups]
        if any(grid.read_shares(constraint) for grid in self.grids):
            return True
        if name == "set_in":
            table = choices.table(args[0])
            if table is not None and table.choice is not None:
                table.choice.restrict([intsets.contains(cast(IntSet, args[1]).runs, n) for n in table.results])
            return table is not None
        if is_function(constraint):
            result, stated = choices.of_call(constraint), choices.table(args[-1])
            return result is not None and stated is not None and self._read_sum([result, _negated(stated)], True)
        row = row_of(Constraint("int_lin_eq", args, "", 0) if name == "int_lin_ne" else constraint)
        tables = None if row is None else choices.split(choices.definitions.sum_of(row.weights, -row.limit))
        if row is None or tables is None:
            return False
        if name != "int_lin_ne":
            return self._read_sum(tables, row.is_equation)
        return len(tables) <= 2 and self._read_apart([tables[0], _negated([*tables, Table(None, [0])][1])])

    def read_packing(self, packing: Packing) -> bool:
        tables = self._tables(packing.bins)
        if tables is None or packing.is_mixing:
            return packing.is_mixing
        is_all = packing.is_all and not any(isinstance(weight, Variable) for weight in packing.weights)
        return self._add_bins(tables, [bounds(weight)[0] for weight in packing.weights], packing) and is_all

    def _tables(self, arguments: list[object]) -> list[Table] | None:
        self.choices.definitions.trail.spend(16 * len(arguments))
        tables = [self.choices.table(argument) for argument in arguments]
        found = [table for table in tables if table is not None]
        return found if len(found) == len(tables) else None

    def _read_distinct(self, group: list[object]) -> bool:
        tables = self._tables(group)
        if tables is not None:
            return self._read_apart(tables)
        self._read_apart([table for table in map(self.choices.table, group) if table is not None])
        return False

    def _read_apart(self, tables: list[Table]) -> bool:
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
            self.choices.definitions.trail.spend(8 * len(numbers))
            self.conflicts[number].update(numbers)
            self.conflicts[number].remove(number)
        return self.conflicts_left >= 0

    def _add_bins(self, tables: list[Table], weights: list[int], packing: Packing | None) -> bool:
        """Without a packing, each bin holds 1."""
        if any(table.choice is not None and table.choice.number < 0 for table in tables):
            return False
        number_of: dict[int, int] = {}
        shared: dict[tuple[int, ...], tuple[int, ...]] = {}
        terms: list[Term] = []
        used: dict[int, int] = {}
        for table, weight in zip(tables, weights, strict=True):
            self.choices.definitions.trail.spend(4 * len(table.results))
            results = tuple(table.results)
            if table.choice is None:
                used[results[0]] = used.get(results[0], 0) + weight
            elif weight:
                if results not in shared:
                    shared[results] = tuple([number_of.setdefault(result, len(number_of)) for result in results])
                terms.append(Term(table.choice.number, shared[results], (weight,) * len(results)))
        capacities = [(1 if packing is None else packing.capacity(bin)) - used.get(bin, 0) for bin in number_of]
        return self._add_limit(terms, capacities)

    def _read_sum(self, tables: list[Table], is_equation: bool) -> bool:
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
        terms: list[Term] = []
        for choice, results in loose:
            least = min(results)
            terms.append(Term(choice.number, (0,) * len(results), tuple([result - least for result in results])))
        return all(term.variable >= 0 for term in terms) and self._add_limit(terms, [capacity])

    def _add_limit(self, terms: list[Term], capacities: list[int]) -> bool:
        most = sum([max(term.weights) for term in terms])
        if most > MAX_AMOUNT:
            return False
        if terms and most > min(capacities):
            self.limits.append(Limit(terms, [max(-1, min(capacity, most)) for capacity in capacities]))
        return True


def _negated(table: Table) -> Table:
    return Table(table.choice, [-result for result in table.results])
