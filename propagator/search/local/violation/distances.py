"""Functions that say how far a constraint is from holding. Each is 0 where it holds, and otherwise above that."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.local.violation.functions import DRAWS, SOME_CHANGE, Function, rank_of
from propagator.search.randomness import Random
from propagator.vectors import counting, filled, sort_by_key


@final
class Outside(Function):
    """1 unless the input lies in one of some runs, of which there is at least one."""

    def __init__(self, node: i64, lows: vec[i64], highs: vec[i64]) -> None:
        super().__init__(vec[i64]([node]), 1.0)
        self.lows = lows
        self.highs = highs

    def of(self, values: vec[i64]) -> i64:
        value = values[self.inputs[0]]
        run = rank_of(self.highs, value)
        return i64(value < self.lows[run] or value > self.highs[run])

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        value = values[self.inputs[0]]
        run = rank_of(self.highs, value)
        if not self.of(values):
            return self.inputs[0], (self.lows[run] - 1 if random.below(2) else self.highs[run] + 1) - value
        run = max(run - random.below(2), 0)
        return self.inputs[0], min(max(value, self.lows[run]), self.highs[run]) - value


@final
class Repeats(Function):
    """How many inputs have the value of an earlier one."""

    def __init__(self, inputs: vec[i64], spares_zero: bool) -> None:
        super().__init__(inputs, 1.0)
        self.spares_zero = spares_zero
        self.mask: i64 = (4 << int(len(inputs)).bit_length()) - 1
        self.table = filled(2 * self.mask + 2, 0)  # a stamp and a value in each cell
        self.stamp: i64 = 0
        self.work = 1 + len(inputs) // 2

    def _is_new(self, value: i64) -> bool:
        table, cell = self.table, value & self.mask
        while table[2 * cell] == self.stamp:
            if table[2 * cell + 1] == value:
                return self.spares_zero and not value
            cell = (5 * cell + 1) & self.mask
        table[2 * cell], table[2 * cell + 1] = self.stamp, value
        return True

    def of(self, values: vec[i64]) -> i64:
        self.stamp += 1
        repeats: i64 = 0
        for node in self.inputs:
            repeats += i64(not self._is_new(values[node]))
        return repeats

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        """A repeat moves to a value that is free and next to a taken one. For more repeats, one joins another."""
        inputs = self.inputs
        count: i64 = len(inputs)
        first = random.below(count)
        blamed = inputs[first]
        if change > 0:
            return blamed, values[inputs[random.below(count)]] - values[blamed]
        self.stamp += 1
        for place in range(first, first + count):
            if not self._is_new(values[inputs[place % count]]):
                blamed = inputs[place % count]
        for _ in range(min(count, 8 * DRAWS)):
            value = values[inputs[random.below(count)]] + 2 * random.below(2) - 1
            if self._is_new(value):
                return blamed, value - values[blamed]
        return blamed, SOME_CHANGE


@final
class RowDistance(Function):
    """The fewest inputs that must change to match a row of a table."""

    def __init__(self, inputs: vec[i64], cells: vec[i64]) -> None:
        super().__init__(inputs, 1.0)
        self.cells = cells
        self.nearest: i64 = 0  # where that row starts
        self.work = 1 + len(cells) // 5

    def of(self, values: vec[i64]) -> i64:
        return self._search(values, 0)

    def _search(self, values: vec[i64], row: i64) -> i64:
        width: i64 = len(self.inputs)
        least = width + 1
        left: i64 = len(self.cells)
        while least and left:
            distance: i64 = 0
            for column in range(width):
                distance += i64(self.cells[row + column] != values[self.inputs[column]])
            if distance < least:
                least, self.nearest = distance, row
            row = row + width if row + width < len(self.cells) else i64(0)
            left -= width
        return least

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        width: i64 = len(self.inputs)
        column = random.below(width)
        if not len(self.cells) or not self._search(values, width * random.below(len(self.cells) // width)):
            return self.inputs[column], SOME_CHANGE
        while self.cells[self.nearest + column] == values[self.inputs[column]]:
            column = (column + 1) % width
        return self.inputs[column], self.cells[self.nearest + column] - values[self.inputs[column]]


@final
class WordDistance(Function):
    """The fewest inputs that must change for an automaton to accept them. States and symbols count from 1."""

    def __init__(self, inputs: vec[i64], symbols: i64, moves: vec[i64], start: i64, accepting: vec[i64]) -> None:
        super().__init__(inputs, 1.0)
        self.symbols = symbols
        self.moves = moves
        self.start = start
        self.accepting = accepting
        self.work = len(inputs) * (3 + len(moves) // 4)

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


@final
class OffTour(Function):
    """How many nodes are not on the tour through the first. If it `may_skip`, those that follow themselves are out."""

    def __init__(self, successors: vec[i64], first: i64, may_skip: bool) -> None:
        super().__init__(successors, 1.0)
        self.first = first
        self.may_skip = may_skip

    def of(self, values: vec[i64]) -> i64:
        successors = self.inputs
        count: i64 = len(successors)
        start: i64 = 0
        wanted = count
        for node in range(count if self.may_skip else i64(0)):
            if values[successors[node]] - self.first == node:
                wanted -= 1
                start += i64(start == node)
        node = start
        for length in range(wanted):
            node = values[successors[node]] - self.first
            if node == start:
                return wanted - length - 1
            if node < 0 or node >= count:
                break
        return wanted


@final
class Misordered(Function):
    """1 unless the first half of the inputs comes lexicographically before the second."""

    def __init__(self, inputs: vec[i64], may_tie: bool) -> None:
        super().__init__(inputs, 1.0)
        self.may_tie = may_tie
        self.half: i64 = len(inputs) // 2
        self.work = 4

    def _common(self, values: vec[i64]) -> i64:
        place: i64 = 0
        while place < self.half and values[self.inputs[place]] == values[self.inputs[self.half + place]]:
            place += 1
        return place

    def of(self, values: vec[i64]) -> i64:
        place = self._common(values)
        if place == self.half:
            return i64(not self.may_tie)
        return i64(values[self.inputs[place]] > values[self.inputs[self.half + place]])

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        place = random.below(min(self._common(values) + 1, self.half))
        earlier, later = self.inputs[place], self.inputs[self.half + place]
        gap = max(values[earlier] - values[later], 1)
        return (earlier, -gap) if random.below(2) else (later, gap)


@final
class Premature(Function):
    """How many inputs take a place in an order, which counts from 1, before any has taken the one before it."""

    def __init__(self, inputs: vec[i64]) -> None:
        super().__init__(inputs, 1.0)

    def of(self, values: vec[i64]) -> i64:
        reached: i64 = 0
        count: i64 = 0
        for node in self.inputs:
            if values[node] > reached:
                count += i64(values[node] > reached + 1)
                reached += 1
        return count

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        reached: i64 = 0
        for node in self.inputs:
            if values[node] > reached + 1:
                return node, 1 + random.below(reached + 1) - values[node]
            reached = max(reached, values[node])
        return self.inputs[0], SOME_CHANGE


@final
class Overload(Function):
    """The area by which tasks pass a capacity. The inputs are the starts, durations and demands, and then that."""

    def __init__(self, inputs: vec[i64], step: float) -> None:
        super().__init__(inputs, step)
        self.count: i64 = len(inputs) // 3
        self.times = filled(2 * self.count, 0)  # each task's start and end
        self.order = counting(2 * self.count)
        self.crowded: i64 = 0  # a time at which it is passed
        self.work = 3 * self.count

    def of(self, values: vec[i64]) -> i64:
        inputs, times, count = self.inputs, self.times, self.count
        for task in range(count):
            times[2 * task] = values[inputs[task]]
            times[2 * task + 1] = times[2 * task] + max(values[inputs[count + task]], 0)
        sort_by_key(self.order, times)
        excess = -values[inputs[3 * count]]
        area = 0.0  # which may leave 64 bits
        before = times[self.order[0]]
        for event in self.order:
            if excess > 0 and times[event] > before:
                area += float(excess) * float(times[event] - before)
                self.crowded = before
            before = times[event]
            excess += values[inputs[2 * count + (event >> 1)]] * (1 - 2 * (event & 1))
        return int(min(area, 1e15))

    def blame(self, values: vec[i64], change: i64, random: Random) -> tuple[i64, i64]:
        self.of(values)
        task, other, kind = self._crowding(random), self._crowding(random), random.below(8)
        if kind < 2:
            return self.inputs[(1 + kind) * self.count + task], -1
        if kind == 2:
            return self.inputs[-1], 1
        return self.inputs[task], self.times[2 * other + (kind & 1)] - self.times[2 * task + 1 - (kind & 1)]

    def _crowding(self, random: Random) -> i64:
        task = random.below(self.count)
        for _ in range(self.count):
            if self.times[2 * task] <= self.crowded and self.crowded < self.times[2 * task + 1]:
                break
            task = task + 1 if task + 1 < self.count else i64(0)
        return task
