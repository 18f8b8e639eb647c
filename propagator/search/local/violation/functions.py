"""The nodes of `Violations` that are no sums. Each is a function of other nodes, and a global's is its violation."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.randomness import Random
from propagator.vectors import filled

# Kinds of `Operation`.
AT_MOST_ZERO: Final = 0
IS_ZERO: Final = 1
ABSOLUTE: Final = 2
PRODUCT: Final = 3
QUOTIENT: Final = 4
REMAINDER: Final = 5


class Function:
    """`slope` is 1 if it rises with its inputs, -1 if it falls, and otherwise 0."""

    def __init__(self, inputs: vec[i64], slope: i64) -> None:
        self.inputs = inputs
        self.slope = slope

    def of(self, values: vec[i64]) -> i64:
        raise NotImplementedError

    def suspect(self, values: vec[i64], random: Random) -> i64:
        """An input that may be to blame for the present value."""
        return self.inputs[random.below(len(self.inputs))]


@final
class Operation(Function):
    def __init__(self, kind: i64, inputs: vec[i64]) -> None:
        super().__init__(inputs, -1 if kind == AT_MOST_ZERO else 0)
        self.kind = kind

    def of(self, values: vec[i64]) -> i64:
        first = values[self.inputs[0]]
        if self.kind == AT_MOST_ZERO:
            return i64(first <= 0)
        if self.kind == IS_ZERO:
            return i64(first == 0)
        if self.kind == ABSOLUTE:
            return abs(first)
        second = values[self.inputs[1]]
        if self.kind == PRODUCT:
            return first * second
        if second == 0:
            return 0
        quotient = abs(first) // abs(second)
        if (first < 0) != (second < 0):
            quotient = -quotient
        return quotient if self.kind == QUOTIENT else first - quotient * second


@final
class Extreme(Function):
    """The maximum, or with `sign` -1 the minimum."""

    def __init__(self, inputs: vec[i64], sign: i64) -> None:
        super().__init__(inputs, 1)
        self.sign = sign

    def of(self, values: vec[i64]) -> i64:
        return values[self._leading(values)]

    def _leading(self, values: vec[i64]) -> i64:
        best = self.inputs[0]
        for node in self.inputs:
            if self.sign * values[node] > self.sign * values[best]:
                best = node
        return best

    def suspect(self, values: vec[i64], random: Random) -> i64:
        return self._leading(values) if random.below(2) else self.inputs[random.below(len(self.inputs))]


@final
class Entry(Function):
    """The input that the first one, counting from 1, picks among the others."""

    def __init__(self, inputs: vec[i64]) -> None:
        super().__init__(inputs, 0)

    def _picked(self, values: vec[i64]) -> i64:
        return self.inputs[min(max(values[self.inputs[0]], 1), i64(len(self.inputs)) - 1)]

    def of(self, values: vec[i64]) -> i64:
        return values[self._picked(values)]

    def suspect(self, values: vec[i64], random: Random) -> i64:
        return self._picked(values) if random.below(2) else self.inputs[0]


@final
class Mapping(Function):
    """A constant for each of some values of its one input, and `otherwise` for the rest."""

    def __init__(self, node: i64, images: dict[int, int], otherwise: int) -> None:
        super().__init__(vec[i64]([node]), 0)
        self.images = images
        self.otherwise = otherwise

    def of(self, values: vec[i64]) -> i64:
        return self.images.get(values[self.inputs[0]], self.otherwise)


@final
class Repeats(Function):
    """How many inputs have the value of an earlier one."""

    def __init__(self, inputs: vec[i64], spares_zero: bool) -> None:
        super().__init__(inputs, 0)
        self.spares_zero = spares_zero

    def of(self, values: vec[i64]) -> i64:
        counted = [int(values[node]) for node in self.inputs if values[node] or not self.spares_zero]
        return len(counted) - len(set(counted))


@final
class RowDistance(Function):
    """The fewest inputs that must change to match a row of a table."""

    def __init__(self, inputs: vec[i64], cells: vec[i64]) -> None:
        super().__init__(inputs, 0)
        self.cells = cells

    def of(self, values: vec[i64]) -> i64:
        width: i64 = len(self.inputs)
        least = width
        row: i64 = 0
        while least and row < len(self.cells):
            distance: i64 = 0
            for column in range(width):
                distance += i64(self.cells[row + column] != values[self.inputs[column]])
            least = min(least, distance)
            row += width
        return least


@final
class WordDistance(Function):
    """The fewest inputs that must change for an automaton to accept them. States and symbols count from 1."""

    def __init__(self, inputs: vec[i64], symbols: i64, moves: vec[i64], start: i64, accepting: vec[i64]) -> None:
        super().__init__(inputs, 0)
        self.symbols = symbols
        self.moves = moves
        self.start = start
        self.accepting = accepting

    def of(self, values: vec[i64]) -> i64:
        states: i64 = len(self.moves) // self.symbols
        never: i64 = len(self.inputs) + 1
        cost = filled(states + 1, never)
        cost[self.start] = 0
        for node in self.inputs:
            after = filled(states + 1, never)
            for state in range(states):
                for symbol in range(self.symbols):
                    target = self.moves[state * self.symbols + symbol]
                    after[target] = min(after[target], cost[state + 1] + i64(symbol + 1 != values[node]))
            cost = after
        least = never
        for state in self.accepting:
            least = min(least, cost[state])
        return least
