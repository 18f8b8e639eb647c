"""Small operations on flat vectors."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64


def filled(count: i64, value: i64) -> vec[i64]:
    return vec[i64]([value] * count)


def counting(count: i64) -> vec[i64]:
    numbers = vec[i64](capacity=count)
    for number in range(count):
        numbers = append(numbers, number)
    return numbers


def doubled(items: vec[i64]) -> vec[i64]:
    """The items followed by as many zeros."""
    count: i64 = len(items)
    longer = filled(2 * count, 0)
    for index in range(count):
        longer[index] = items[index]
    return longer


def unzipped(pairs: list[tuple[int, int]]) -> tuple[vec[i64], vec[i64]]:
    return vec[i64]([first for first, _ in pairs]), vec[i64]([second for _, second in pairs])


def sort_by_key(order: vec[i64], keys: vec[i64]) -> None:
    """Sorts indices by `keys`, in place. Linear when they are nearly sorted, as they are from one call to the next."""
    count: i64 = len(order)
    allowance = 8 * count + 4096
    for position in range(1, count):
        index = order[position]
        key = keys[index]
        hole = position
        while hole > 0 and keys[order[hole - 1]] > key:
            order[hole] = order[hole - 1]
            hole -= 1
        order[hole] = index
        allowance -= position - hole
        if allowance < 0:
            _sort_from_scratch(order, keys)
            return


def _sort_from_scratch(order: vec[i64], keys: vec[i64]) -> None:
    position: i64 = 0
    for _, index in sorted([(keys[index], index) for index in order]):
        order[position] = index
        position += 1


@final
class IndexSet:
    """Some of the numbers below a capacity, in no order. Adding, removing and drawing one take constant time."""

    def __init__(self, capacity: i64) -> None:
        self.members = filled(capacity, 0)
        self.place = filled(capacity, 0)
        self.count: i64 = 0

    def add(self, number: i64) -> None:
        self.members[self.count] = number
        self.place[number] = self.count
        self.count += 1

    def remove(self, number: i64) -> None:
        self.count -= 1
        moved = self.members[self.count]
        self.members[self.place[number]] = moved
        self.place[moved] = self.place[number]


@final
class Lists:
    """Many lists of numbers in one vector: list k is `entries[starts[k] : starts[k + 1]]`."""

    def __init__(self, count: i64, owners: vec[i64], entries: vec[i64]) -> None:
        """Entry i goes to the list owners[i]. Each list keeps the order of its entries."""
        starts = filled(count + 2, 0)
        for owner in owners:
            starts[owner + 2] += 1
        for index in range(2, count + 2):
            starts[index] += starts[index - 1]
        self.entries = filled(len(entries), 0)
        for index in range(i64(len(owners))):
            self.entries[starts[owners[index] + 1]] = entries[index]
            starts[owners[index] + 1] += 1
        self.starts = starts
