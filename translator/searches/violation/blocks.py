"""The roots that ejection search moves, and what each variable of their families comes to under each option."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.local.violation.violations import MAX_VALUE, Amounts
from translator.analysis.structure import Structure
from translator.model.variables import Variable

MAX_OPTIONS: Final = 3000000


@final
class Blocks:
    """A root becomes a block when it is first asked for. `places` are those that each may take in its list."""

    def __init__(self, structure: Structure, places: dict[int, list[int]]) -> None:
        self.families = structure.families
        self.places = places
        self.roots: list[int] = []
        self.number: dict[int, int] = {}  # by root
        self.first_option = vec[i64]([0])
        self.columns: dict[tuple[int, int], list[int]] = {}
        self.shared: dict[tuple[int, int, int], Amounts] = {}
        self.small_tables: dict[int, bool] = {}

    def can_hold(self, variable: Variable) -> bool:
        root = self.families.root[variable.index]
        if not self.places.get(root) or (root not in self.number and self.first_option[-1] > MAX_OPTIONS):
            return False
        return self._is_small(self.families.table[root]) and self._is_small(self.families.table[variable.index])

    def _is_small(self, table: int) -> bool:
        if table not in self.small_tables:
            self.small_tables[table] = all(abs(value) <= MAX_VALUE for value in self.families.tables[table])
        return self.small_tables[table]

    def block_of(self, index: int) -> int:
        root = self.families.root[index]
        if root not in self.number:
            self.number[root] = len(self.roots)
            self.roots.append(root)
            self.first_option = append(self.first_option, self.first_option[-1] + len(self.places[root]))
        return self.number[root]

    def column(self, index: int) -> list[int]:
        """The variable's value under each option of its block. Equal columns are mostly one list."""
        table, places = self.families.table[index], self.places[self.families.root[index]]
        key = (table, id(places))
        if key not in self.columns:
            self.columns[key] = [self.families.tables[table][at] for at in places]
        return self.columns[key]

    def amounts(self, index: int) -> Amounts:
        column = self.column(index)
        key = (id(column), 1, 0)
        if key not in self.shared:
            self.shared[key] = Amounts(column)
        return self.shared[key]

    def indicator(self, index: int, low: int, high: int) -> Amounts:
        """1 where the variable lies in low..high, which is not empty."""
        column = self.column(index)
        key = (id(column), low, high)
        if key not in self.shared:
            self.shared[key] = Amounts([int(low <= value <= high) for value in column])
        return self.shared[key]
