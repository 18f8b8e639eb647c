"""Sets of integers as [low, high, low, high, ...]."""

from bisect import bisect_right


def from_values(values: list[int]) -> list[int]:
    runs: list[int] = []
    for value in sorted(values):
        if runs and runs[-1] >= value - 1:
            runs[-1] = value
        else:
            runs += [value, value]
    return runs


def to_values(runs: list[int]) -> list[int]:
    return [value for index in range(0, len(runs), 2) for value in range(runs[index], runs[index + 1] + 1)]


def count(runs: list[int]) -> int:
    return sum(runs[1::2]) - sum(runs[::2]) + len(runs) // 2


def contains(runs: list[int], value: int) -> bool:
    index = bisect_right(runs, value)
    return index % 2 == 1 or (index > 0 and runs[index - 1] == value)


def intersection(left: list[int], right: list[int]) -> list[int]:
    common: list[int] = []
    i = j = 0
    while i < len(left) and j < len(right):
        low, high = max(left[i], right[j]), min(left[i + 1], right[j + 1])
        if low <= high:
            common += [low, high]
        if left[i + 1] < right[j + 1]:
            i += 2
        else:
            j += 2
    return common


def complement(runs: list[int], low: int, high: int) -> list[int]:
    """The values of low..high that are not in `runs`."""
    gaps: list[int] = []
    for index in range(0, len(runs), 2):
        if low < runs[index] and low <= high:
            gaps += [low, min(runs[index] - 1, high)]
        low = max(low, runs[index + 1] + 1)
    return [*gaps, low, high] if low <= high else gaps
