"""result == table[index], for a constant table too long to give each position a literal. Bounds consistent.

A run costs the positions that it steps over, and about the square root of the table's length for each result bound.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import MODERATE, Propagator
from propagator.engine import Engine
from propagator.literals import LIMIT
from propagator.store import Store


@final
class SortedTable:
    """Entries by position from 1, and the positions by rising entry. Many look-ups can share one."""

    def __init__(self, entries: list[int]) -> None:
        self.entries = vec[i64]([0] + entries)
        self.order = vec[i64]([position for _, position in sorted([(e, at + 1) for at, e in enumerate(entries)])])

    def least_from(self, store: Store, floor: i64, first: i64, last: i64) -> i64:
        """The least entry at positions first..last that reaches `floor`, or LIMIT."""
        count: i64 = len(self.order)
        if (last - first) * (last - first) < count:
            least: i64 = LIMIT
            for position in range(first, last + 1):
                if self.entries[position] >= floor:
                    least = min(least, self.entries[position])
            store.spend(last - first)
            return least
        rank: i64 = 0
        end = count
        while rank < end:
            middle = (rank + end) >> 1
            if self.entries[self.order[middle]] < floor:
                rank = middle + 1
            else:
                end = middle
        while rank < count and (self.order[rank] < first or self.order[rank] > last):
            rank += 1
        store.spend(32 + rank - end)
        return self.entries[self.order[rank]] if rank < count else i64(LIMIT)


@final
class Lookup(Propagator):
    """The index lies within the table. `negated` is the same table with every sign changed."""

    def __init__(self, index: i64, table: SortedTable, negated: SortedTable, result: i64) -> None:
        super().__init__(MODERATE, vec[i64]([index, result]))
        self.index = index
        self.table = table
        self.negated = negated
        self.result = result

    def post(self, engine: Engine) -> None:
        engine.add(self)
        engine.watch_bounds(self.index, self)
        engine.watch_bounds(self.result, self)

    def propagate(self, store: Store) -> bool:
        return (
            self._raise_index(store, self.index, 1)
            and self._raise_index(store, self.index ^ 1, -1)
            and self._raise_result(store, self.result, self.table)
            and self._raise_result(store, self.result ^ 1, self.negated)
        )

    def _raise_index(self, store: Store, index: i64, sign: i64) -> bool:
        """Steps over the positions whose entries the result cannot take."""
        result = self.result
        floor: i64 = -LIMIT  # the weakest bounds of the result that rule those entries out
        ceiling: i64 = LIMIT
        position = store.low(index)
        while position <= store.high(index):
            entry = self.table.entries[sign * position]
            if entry < store.low(result):
                floor = max(floor, entry + 1)
            elif entry > store.high(result):
                ceiling = min(ceiling, entry - 1)
            else:
                break
            position += 1
        if position == store.low(index):
            return True
        store.spend(position - store.low(index))
        start = store.begin_reason()
        store.because_low(index, store.low(index))
        store.because_low(result, floor)
        store.because_high(result, ceiling)
        return store.set_low(index, position, store.reason(start))

    def _raise_result(self, store: Store, result: i64, table: SortedTable) -> bool:
        floor = store.low(result)
        least = table.least_from(store, floor, store.low(self.index), store.high(self.index))
        if least == floor:
            return True
        start = store.begin_reason()
        store.because_bounds(self.index)
        store.because_low(result, floor)
        return store.set_low(result, least, store.reason(start))
