"""The nodes of `Violations` that are no sums. Each is a function of other nodes."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.randomness import Random

# Kinds of `Operation`.
AT_MOST_ZERO: Final = 0
IS_ZERO: Final = 1
ABSOLUTE: Final = 2
PRODUCT: Final = 3
QUOTIENT: Final = 4
REMAINDER: Final = 5

SOME_CHANGE: Final = 0  # as a wish: any other value
AS_INPUTS: Final = 0.0  # as a step
DRAWS: Final = 4  # of values, among which a wish takes the best


def rank_of(keys: vec[i64], value: i64) -> i64:
    """The place of the least key that is not below the value, or else the last. The keys ascend."""
    last: i64 = len(keys) - 1
    high = min(max(value - keys[0], 0), last)
    if keys[high] <= value:
        return high
    low: i64 = 0
    while low < high:
        middle = (low + high) >> 1
        if keys[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


def share_of(change: i64, factor: i64) -> i64:
    """The least change in a variable that gives at least so much in `factor` times it."""
    if not factor:
        return SOME_CHANGE
    size = (abs(change) + abs(factor) - 1) // abs(factor)
    return size if (change < 0) == (factor < 0) else -size


@final
class Amounts:
    """What something comes to at each listed value of a node. Many terms can share one."""

    def __init__(self, keys: vec[i64], amounts: list[int]) -> None:
        tally: dict[int, int] = {}
        for amount in amounts:
            tally[amount] = tally.get(amount, 0) + 1
        self.keys = keys
        self.usual: i64 = max([(count, amount) for amount, count in tally.items()])[1]
        self.by_rank = vec[i64](amounts)
        self.unusual = vec[i64]([rank for rank, amount in enumerate(amounts) if amount != self.usual])
        self.least: i64 = min(amounts)
        self.most: i64 = max(amounts)

    def at(self, value: i64) -> i64:
        return self.by_rank[rank_of(self.keys, value)]

    def wish(self, value: i64, change: i64, random: Random) -> i64:
        """A change of the value that comes near to making this one in the amount."""
        now = self.at(value)
        if not len(self.unusual) or now + change == self.usual:
            return SOME_CHANGE
        best: i64 = -1
        for _ in range(DRAWS):
            rank = self.unusual[random.below(len(self.unusual))]
            step = self.by_rank[rank] - now
            is_nearer = best < 0 or abs(step - change) < abs(self.by_rank[best] - now - change)
            if step and (not change or (step < 0) == (change < 0)) and is_nearer:
                best = rank
        return self.keys[best] - value if best >= 0 else i64(SOME_CHANGE)


class Function:
    """`step` is how far a usual move changes it."""

    def __init__(self, inputs: vec[i64], step: float) -> None:
        self.inputs = inputs
        self.step = step
        self.work: i64 = 1 + len(inputs) // 3

    def of(self, values: vec[i64]) -> i64:
        raise NotImplementedError

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        """An input, and a change of it that may bring about this change of the function."""
        return self.inputs[random.below(len(self.inputs))], SOME_CHANGE


@final
class Operation(Function):
    def __init__(self, kind: i64, inputs: vec[i64]) -> None:
        super().__init__(inputs, 1.0 if kind <= IS_ZERO else AS_INPUTS)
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

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        place = random.below(len(self.inputs))
        node = self.inputs[place]
        value = values[node]
        if self.kind <= IS_ZERO:
            return node, i64(value <= 0 and self.kind == AT_MOST_ZERO) - value
        if self.kind == ABSOLUTE:
            return node, change if value > 0 else -change
        other = values[self.inputs[1 - place]]
        if self.kind == PRODUCT:
            return node, share_of(change, other)
        return node, i64(SOME_CHANGE) if place else change * other if self.kind == QUOTIENT else change


@final
class Extreme(Function):
    """The maximum, or with `sign` -1 the minimum."""

    def __init__(self, inputs: vec[i64], sign: i64) -> None:
        super().__init__(inputs, AS_INPUTS)
        self.sign = sign

    def of(self, values: vec[i64]) -> i64:
        sign = self.sign
        best = sign * values[self.inputs[0]]
        for node in self.inputs:
            best = max(best, sign * values[node])
        return sign * best

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        count: i64 = len(self.inputs)
        now, place = self.of(values), random.below(count)
        while change * self.sign <= 0 and values[self.inputs[place]] != now:
            place = place + 1 if place + 1 < count else i64(0)
        return self.inputs[place], now + change - values[self.inputs[place]]


@final
class Entry(Function):
    """The input that the first one, counting from 1, picks among the others."""

    def __init__(self, inputs: vec[i64]) -> None:
        super().__init__(inputs, AS_INPUTS)
        self.work = 1

    def _picked(self, values: vec[i64]) -> i64:
        return self.inputs[min(max(values[self.inputs[0]], 1), i64(len(self.inputs)) - 1)]

    def of(self, values: vec[i64]) -> i64:
        return values[self._picked(values)]

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        if random.below(2):
            return self._picked(values), change
        wanted, index = self.of(values) + change, self.inputs[0]
        for _ in range(DRAWS if change else 0):
            place = 1 + random.below(len(self.inputs) - 1)
            if values[self.inputs[place]] == wanted:
                return index, place - values[index]
        return index, SOME_CHANGE


@final
class Mapping(Function):
    def __init__(self, node: i64, amounts: Amounts) -> None:
        super().__init__(vec[i64]([node]), float(max(amounts.most - amounts.least, 1)))
        self.amounts = amounts

    def of(self, values: vec[i64]) -> i64:
        return self.amounts.at(values[self.inputs[0]])

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        return self.inputs[0], self.amounts.wish(values[self.inputs[0]], change, random)
