"""What two values cost together, and the pairs of variables that pay it. Values and variables count from 0."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.vectors import filled


@final
class PairTable:
    """Row a is `entries[start[a] + b]` for b in `first[a]..end[a] - 1`, and 0 elsewhere. Rows may share entries."""

    def __init__(self, entries: vec[i64], width: i64) -> None:
        self.entries = entries
        self.width = width
        self.start = filled(width, 0)
        self.first = filled(width, 0)
        self.end = filled(width, 0)

    def set_row(self, row: i64, start: i64, first: i64, end: i64) -> None:
        while first < end and not self.entries[start + first]:
            first += 1
        while first < end and not self.entries[start + end - 1]:
            end -= 1
        self.start[row] = start
        self.first[row] = first
        self.end[row] = end

    def at(self, row: i64, column: i64) -> i64:
        if column < self.first[row] or column >= self.end[row]:
            return 0
        return self.entries[self.start[row] + column]


def distance_table(penalty: list[int], width: int) -> PairTable:
    reach = min(len(penalty), width)
    table = PairTable(vec[i64]([penalty[abs(gap)] for gap in range(1 - reach, reach)]), width)
    for row in range(width):
        table.set_row(row, reach - 1 - row, max(0, row - reach + 1), min(width, row + reach))
    return table


def block_table(entries: list[int], top: int, left: int, columns: int, width: int) -> PairTable:
    """The entries, row after row, fill a block with this corner. What lies outside the width is dropped."""
    table = PairTable(vec[i64](entries), width)
    if entries and left < width and left + columns > 0:
        for row in range(max(top, 0), min(top + len(entries) // columns, width)):
            table.set_row(row, (row - top) * columns - left, max(left, 0), min(left + columns, width))
    return table


@final
class Pairing:
    """While a variable has value a, value b of each of its partners costs their weight times `table.at(a, b)`.

    Every pair is listed from both ends: in one pairing if the table is symmetric, and otherwise in two.
    """

    def __init__(self, table: PairTable, count: i64) -> None:
        self.table = table
        self.partners = vec[vec[i64]]([vec[i64]() for _ in range(count)])  # pairs: a variable and a weight

    def add(self, variable: i64, partner: i64, weight: i64) -> None:
        self.partners[variable] = append(append(self.partners[variable], partner), weight)
