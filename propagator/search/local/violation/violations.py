"""How far some constraints are from holding, kept up to date as variables change.

Nodes are variables, weighted sums and functions, each after its inputs. Every node has a range, and its violation is
its distance from that. A listed value of a node can add an amount straight to a sum, so that a change visits only the
sums that speak of the old value or the new.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.search.local.violation.functions import AS_INPUTS, SOME_CHANGE, Amounts, Function, rank_of, share_of
from propagator.search.local.violation.kernel import Weights
from propagator.search.randomness import Random
from propagator.vectors import IndexSet, Lists, counting, doubled, filled

# What a node passes on is cut off here, so that no product or weighted sum leaves 64 bits.
MAX_VALUE: Final = 2147483647
MAX_FACTOR: Final = 16777216
ANY: Final = 4611686018427387904  # as an end of a range
NO_NODE: Final = -1
SETTLED: Final = -2


@final
class Summand:
    """`factor` times the node `source`, or times the amount for its value; and `shift`."""

    def __init__(self, factor: i64, source: i64, amounts: Amounts | None = None, shift: int = 0) -> None:
        self.factor = factor
        self.source = source
        self.amounts = amounts
        self.shift = shift


@final
class Node:
    """A variable starts at its constant. It takes any of its `values`, or if none are listed any in its range."""

    def __init__(self, constant: i64, terms: list[Summand], function: Function | None) -> None:
        self.constant = constant
        self.terms = terms
        self.function = function
        self.low: i64 = -ANY
        self.high: i64 = ANY
        self.is_variable = False
        self.values = vec[i64]()  # the keys of any amounts that read it

    def admits(self, value: i64) -> bool:
        if len(self.values):
            return self.is_variable and self.values[rank_of(self.values, value)] == value
        return self.is_variable and self.low <= value and value <= self.high


@final
class Violations:
    """`toll` is the part of a usual violation's price that even the least one has."""

    def __init__(self, nodes: list[Node], clock: Clock, toll: float = 0.0) -> None:
        count: i64 = len(nodes)
        self.nodes = vec[Node](nodes)
        self.clock = clock
        self.toll = toll
        self.low = vec[i64]([node.low for node in nodes])  # these three are read too often to go through the nodes
        self.high = vec[i64]([node.high for node in nodes])
        self.functions = vec[Function | None]([node.function for node in nodes])
        self.total = filled(count, 0)
        self.value = filled(count, 0)  # as passed on
        self.pending = filled(count, 0)  # the change in the total that is yet to be passed on
        self.violation = filled(count, 0)
        self.step = vec[float]([1.0] * count)  # how far a usual move changes it
        self.weights = Weights([0.0] * count)
        self.violated = IndexSet(count)
        self.level = filled(count, 0)
        self.following = filled(count, SETTLED)  # in its level's list of nodes that wait
        self.waiting: i64 = 0
        self.history = filled(64, 0)  # since the last `keep`: nodes, each with its earlier total
        self.history_top: i64 = 0
        # A link is from a node, or from a value of one. Those are numbered after the nodes.
        self.first_value = filled(count, 0)
        self.source_count = count
        self.factors = vec[i64]()
        self.targets = vec[i64]()
        sources = vec[i64]()
        for number in range(count):
            sources = self._link(number, sources)
        links = Lists(self.source_count, sources, counting(len(sources)))
        self.starts = links.starts
        self.factors = vec[i64]([self.factors[link] for link in links.entries])
        self.targets = vec[i64]([self.targets[link] for link in links.entries])
        self.first_waiting = filled(max([0, *self.level]) + 1, NO_NODE)
        for number in range(count):
            self._charge_value(number, 1)
            self._set(number, 0)
            self._enqueue(number)
        self.settle()
        self.keep()

    def _link(self, number: i64, sources: vec[i64]) -> vec[i64]:
        node = self.nodes[number]
        self.pending[number] = node.constant
        step = float(node.high - node.low) if node.is_variable else 0.0
        function = node.function
        if function is not None:
            for source in function.inputs:
                sources = append(sources, source)
                self.factors = append(self.factors, 0)
                self.level[number] = max(self.level[number], self.level[source] + 1)
                step = max(step, self.step[source]) if function.step == AS_INPUTS else function.step
        for term in node.terms:
            amounts, source = term.amounts, term.source
            self.level[number] = max(self.level[number], self.level[source] + 1)
            span = self.step[source] if amounts is None else float(amounts.most - amounts.least)
            step += abs(float(term.factor)) * span / float(len(node.terms))
            if amounts is None:
                sources = append(sources, source)
                self.factors = append(self.factors, term.factor)
                continue
            if not self.first_value[source]:
                self.first_value[source] = self.source_count
                self.source_count += len(amounts.keys)
            self.pending[number] += term.factor * amounts.usual
            for rank in amounts.unusual:
                sources = append(sources, self.first_value[source] + rank)
                self.factors = append(self.factors, term.factor * (amounts.by_rank[rank] - amounts.usual))
        self.step[number] = max(step, 1.0)
        self.clock.spend(8 + 4 * (len(sources) - len(self.targets)))
        while len(self.targets) < len(sources):
            self.targets = append(self.targets, number)
        return sources

    def assign(self, variable: i64, value: i64) -> None:
        """It takes effect at `settle`."""
        self.pending[variable] = value - self.total[variable]
        self._enqueue(variable)

    def settle(self) -> float:
        """Gives the change in weighted violation."""
        change = 0.0
        level: i64 = 0
        work: i64 = 0
        while self.waiting:
            number = self.first_waiting[level]
            if number == NO_NODE:
                level += 1
                continue
            self.first_waiting[level] = self.following[number]
            self.following[number] = SETTLED
            self.waiting -= 1
            total = self.total[number] + self.pending[number]
            self.pending[number] = 0
            function = self.functions[number]
            if function is not None:
                total = function.of(self.value)
                work += function.work
            if total != self.total[number]:
                change += self._pass_on(number, total)
            work += 3
        self.clock.spend(work + (level >> 3))
        return change

    def _pass_on(self, number: i64, total: i64) -> float:
        if self.history_top == len(self.history):
            self.history = doubled(self.history)
        self.history[self.history_top] = number
        self.history[self.history_top + 1] = self.total[number]
        self.history_top += 2
        value, violation = self.value[number], self.violation[number]
        self._charge_value(number, -1)
        self._set(number, total)
        self._charge_value(number, 1)
        self._charge(number, self.value[number] - value)
        if violation == self.violation[number]:
            return 0.0
        price = (1.0 - self.toll) * float(self.violation[number] - violation) / self.step[number]
        price += self.toll * float(i64(not violation) - i64(not self.violation[number]))
        return self.weights.of[number] * price

    def _set(self, number: i64, total: i64) -> None:
        self.total[number] = total
        self.value[number] = min(max(total, -MAX_VALUE), MAX_VALUE)
        violation = max(max(self.low[number] - total, total - self.high[number]), 0)
        if violation and not self.violation[number]:
            self.violated.add(number)
        elif self.violation[number] and not violation:
            self.violated.remove(number)
        self.violation[number] = violation

    def _charge_value(self, number: i64, change: i64) -> None:
        if self.first_value[number]:
            values = self.nodes[number].values
            self._charge(self.first_value[number] + rank_of(values, self.value[number]), change)

    def _charge(self, source: i64, change: i64) -> None:
        for link in range(self.starts[source], self.starts[source + 1]):
            target = self.targets[link]
            self.pending[target] += change * self.factors[link]
            self._enqueue(target)
        self.clock.work += 1 + (self.starts[source + 1] - self.starts[source] >> 1)

    def _enqueue(self, number: i64) -> None:
        if self.following[number] == SETTLED:
            level = self.level[number]
            self.following[number] = self.first_waiting[level]
            self.first_waiting[level] = number
            self.waiting += 1

    def keep(self) -> None:
        self.history_top = 0

    def undo(self) -> None:
        """Back to the last `keep`."""
        while self.history_top:
            self.history_top -= 2
            self._set(self.history[self.history_top], self.history[self.history_top + 1])

    def remedy(self, number: i64, random: Random) -> tuple[i64, i64]:
        """As `culprit`, for bringing a violated node into its range."""
        violation = self.violation[number]
        return self.culprit(number, violation if self.total[number] < self.low[number] else -violation, random)

    def culprit(self, number: i64, change: i64, random: Random) -> tuple[i64, i64]:
        """A variable, or NO_NODE, and a change of it that may bring about this change of a node."""
        while True:
            node = self.nodes[number]
            change = min(max(change, -MAX_VALUE), MAX_VALUE)
            function = node.function
            if function is not None:
                number, change = function.blame(self.value, change, random)
                self.clock.work += 2 + function.work
                continue
            count: i64 = len(node.terms)
            if not count:
                return number if node.is_variable else i64(NO_NODE), change
            # Drawn at random and not in turn, which would favour whatever follows a long stretch of the blameless.
            term = node.terms[random.below(count)]
            for _ in range(2 * count):
                self.clock.work += 2
                if self._can_move(term, change):
                    break
                term = node.terms[random.below(count)]
            number, change = term.source, share_of(change, term.factor)
            amounts = term.amounts
            if amounts is not None:
                change = amounts.wish(self.value[number], change, random)

    def _can_move(self, term: Summand, change: i64) -> bool:
        amounts, value = term.amounts, self.value[term.source]
        if amounts is None:
            least, most = self.low[term.source], self.high[term.source]
        else:
            value, least, most = amounts.at(value), amounts.least, amounts.most
        return change == SOME_CHANGE or (value < most if (change < 0) == (term.factor < 0) else value > least)
