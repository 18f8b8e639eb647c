"""The roots that violation search moves, and what each variable of their families comes to under each option."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.local.violation.functions import Amounts
from propagator.search.local.violation.violations import MAX_VALUE
from translator import intsets
from translator.analysis.families import Families
from translator.model.variables import Variable

MAX_OPTIONS: Final = 3000000


@final
class Blocks:
    """A root becomes a block when it is first asked for. `places` are those that each may take in its list."""

    def __init__(self, families: Families, places: dict[int, list[int]]) -> None:
        self.families = families
        self.places = places
        self.roots: list[int] = []
        self.number: dict[int, int] = {}  # by root
        self.first_option = vec[i64]([0])
        self.columns: dict[tuple[int, int], list[int]] = {}
        # By the identity of a root's column, and then of a member's.
        self.listings: dict[int, tuple[vec[i64], list[int]]] = {}
        self.lines: dict[tuple[int, int], tuple[int, int] | None] = {}
        self.shared: dict[tuple[int, int, int, int], Amounts] = {}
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

    def _listing(self, root: int) -> tuple[vec[i64], list[int]]:
        column = self.column(root)
        if id(column) not in self.listings:
            self.listings[id(column)] = (vec[i64](column), intsets.from_values(column))
        return self.listings[id(column)]

    def keys(self, root: int) -> vec[i64]:
        return self._listing(root)[0]

    def runs(self, root: int) -> list[int]:
        return self._listing(root)[1]

    def line(self, index: int) -> tuple[int, int] | None:
        """The whole slope and the shift that give the variable from its root, if any do."""
        keys, column = self.column(self.families.root[index]), self.column(index)
        if (id(keys), id(column)) not in self.lines:
            slope = (column[-1] - column[0]) // max(keys[-1] - keys[0], 1)
            shift = column[0] - slope * keys[0]
            fits = all(value == slope * key + shift for key, value in zip(keys, column, strict=True))
            self.lines[id(keys), id(column)] = (slope, shift) if fits else None
        return self.lines[id(keys), id(column)]

    def amounts(self, index: int) -> Amounts:
        return self.indicator(index, 1, 0)

    def indicator(self, index: int, low: int, high: int) -> Amounts:
        """1 where the variable lies in low..high; or if that is empty, the variable itself."""
        root, column = self.families.root[index], self.column(index)
        key = (id(self.column(root)), id(column), low, high)
        if key not in self.shared:
            self.families.clock.spend(8 * len(column))
            amounts = column if low > high else [int(low <= value <= high) for value in column]
            self.shared[key] = Amounts(self.keys(root), amounts)
        return self.shared[key]
