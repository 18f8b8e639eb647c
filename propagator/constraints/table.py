"""The variables take the values of one row, for tables too long to give each row a literal. Domain consistent.

Each value remembers the row that last supported it, and looks on from there when that one goes (Lecoutre and Hemery
2007). A run is O(values) if none has gone. The reason for a removal names a lost value in each of its rows.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import COSTLY, Propagator
from propagator.engine import Engine
from propagator.store import Store
from propagator.vectors import Lists, filled

NONE: Final = -1
FEW_ROWS: Final = 4  # with more, one value that was taken makes a better reason than the many that were lost


@final
class Table(Propagator):
    """An *entry* is a value of a column. Column c has those from first_entry[c] up to first_entry[c + 1], and
    `cells` holds the entries of each row in turn.
    """

    def __init__(self, views: vec[i64], first_entry: vec[i64], literals: vec[i64], cells: vec[i64]) -> None:
        super().__init__(COSTLY, views)
        self.width: i64 = len(views)
        self.first_entry = first_entry
        self.literals = literals
        self.cells = cells
        self.cell_literals = vec[i64]([literals[entry] for entry in cells])
        starts = vec[i64]([cell - cell % self.width for cell in range(i64(len(cells)))])
        self.rows = Lists(len(literals), cells, starts)  # by entry: where its rows start in `cells`
        self.support = self.rows.starts[: len(literals)]  # by entry: a place in its list
        self.named = filled(len(literals), 0)
        self.stamp: i64 = 0
        self.taken = filled(self.width, NONE)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for literal in self.literals:
            engine.watch_true(literal ^ 1, self)

    def propagate(self, store: Store) -> bool:
        store.spend(len(self.literals))
        for entry in range(i64(len(self.literals))):
            literal = self.literals[entry]
            if not store.is_false(literal) and not self._is_supported(store, entry):
                if not store.assign(literal ^ 1, self.lazily(entry)):
                    return False
        return True

    def _is_supported(self, store: Store, entry: i64) -> bool:
        rows = self.rows.entries
        literals = self.cell_literals
        first, end = self.rows.starts[entry], self.rows.starts[entry + 1]
        place = self.support[entry]
        for tried in range(end - first):
            cell = rows[place]
            last = cell + self.width
            while cell < last and not store.is_false(literals[cell]):
                cell += 1
            if cell == last:
                self.support[entry] = place
                store.spend(tried + 1)
                return True
            place = place + 1 if place + 1 < end else first
        store.spend(end - first)
        return False

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        first, end = self.rows.starts[hint], self.rows.starts[hint + 1]
        self.stamp += 1
        for column in range(self.width):
            self.taken[column] = self._taken_before(store, column, event) if end - first > FEW_ROWS else i64(NONE)
        store.spend(self.width * (end - first))
        for place in range(first, end):
            row = self.rows.entries[place]
            if not self._is_ruled_out(row):
                self._rule_out(store, row, hint, event)

    def _taken_before(self, store: Store, column: i64, event: i64) -> i64:
        if store.is_fixed(self.scope[column]):
            store.spend(self.first_entry[column + 1] - self.first_entry[column])
            for entry in range(self.first_entry[column], self.first_entry[column + 1]):
                if store.was_true(self.literals[entry], event):
                    return entry
        return NONE

    def _is_ruled_out(self, row: i64) -> bool:
        """By the premises so far."""
        for column in range(self.width):
            entry, taken = self.cells[row + column], self.taken[column]
            if entry != taken and (
                self.named[entry] == self.stamp or (taken != NONE and self.named[taken] == self.stamp)
            ):
                return True
        return False

    def _rule_out(self, store: Store, row: i64, removed: i64, event: i64) -> None:
        for column in range(self.width):
            entry, taken = self.cells[row + column], self.taken[column]
            if entry != removed and store.was_true(self.literals[entry] ^ 1, event):
                is_lost = taken == NONE or store.holds_at_root(self.literals[entry] ^ 1)
                store.because(self.literals[entry] ^ 1 if is_lost else self.literals[taken])
                self.named[entry if is_lost else taken] = self.stamp
                return
