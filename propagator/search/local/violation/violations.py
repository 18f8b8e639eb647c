"""How far the constraints outside the network are from holding, kept up to date as blocks change their options.

Nodes are weighted sums and functions, each after its inputs. Every node has a range, and its violation is its distance
from that. An option adds an amount straight to each sum that its block is in.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64, u8

from propagator.clock import Clock
from propagator.search.local.violation.functions import Function
from propagator.search.local.violation.kernel import Weights
from propagator.search.randomness import Random
from propagator.vectors import IndexSet, Lists, counting, filled

# What a node passes on is cut off here, so that no product or weighted sum leaves 64 bits.
MAX_VALUE: Final = 2147483647
MAX_FACTOR: Final = 16777216
ANY: Final = 4611686018427387904  # as an end of a range
NO_BLOCK: Final = -1


@final
class Amounts:
    """What something comes to under each option of a block. Many terms can share one."""

    def __init__(self, amounts: list[int]) -> None:
        tally: dict[int, int] = {}
        for amount in amounts:
            tally[amount] = tally.get(amount, 0) + 1
        self.usual: i64 = max([(count, amount) for amount, count in tally.items()])[1]
        self.by_rank = vec[i64](amounts)
        self.unusual = vec[i64]([rank for rank, amount in enumerate(amounts) if amount != self.usual])
        self.least: i64 = min(amounts)
        self.most: i64 = max(amounts)


@final
class Summand:
    """`factor` times a block's amounts, or if there are none times the node `source`."""

    def __init__(self, factor: i64, source: i64, amounts: Amounts | None) -> None:
        self.factor = factor
        self.source = source
        self.amounts = amounts


@final
class Node:
    def __init__(self, constant: i64, terms: list[Summand], function: Function | None) -> None:
        self.constant = constant
        self.terms = terms
        self.function = function
        self.low: i64 = -ANY
        self.high: i64 = ANY


@final
class Violations:
    def __init__(self, nodes: list[Node], first_option: vec[i64], clock: Clock) -> None:
        """Each block starts at its first option."""
        count: i64 = len(nodes)
        self.nodes = vec[Node](nodes)
        self.first_option = first_option
        self.clock = clock
        self.total = filled(count, 0)
        self.value = filled(count, 0)  # as passed on
        self.violation = filled(count, 0)
        self.unit = vec[float]([_unit(node) for node in nodes])
        self.weights = Weights([0.0] * count)
        self.violated = IndexSet(count)
        self.heap = filled(count, 0)
        self.waiting: i64 = 0
        self.is_waiting = vec[u8]([0] * count)
        self.factors = vec[i64]()  # by link: from an option or a node, to a node
        self.targets = vec[i64]()
        options: i64 = first_option[-1]
        sources = vec[i64]()  # options, and after them nodes
        for number in range(count):
            sources = self._link(number, sources, options)
            self._enqueue(number)
        self.links = Lists(options + count, sources, counting(len(sources)))
        self.options = options
        for block in range(i64(len(first_option)) - 1):
            self._charge(first_option[block], 1)
        self._settle()

    def _link(self, number: i64, sources: vec[i64], options: i64) -> vec[i64]:
        node = self.nodes[number]
        self.total[number] = node.constant
        function = node.function
        if function is not None:
            for source in function.inputs:
                sources = append(sources, options + source)
                self.factors = append(self.factors, 0)
        for term in node.terms:
            amounts = term.amounts
            if amounts is None:
                sources = append(sources, options + term.source)
                self.factors = append(self.factors, term.factor)
                continue
            self.total[number] += term.factor * amounts.usual
            for rank in amounts.unusual:
                sources = append(sources, self.first_option[term.source] + rank)
                self.factors = append(self.factors, term.factor * (amounts.by_rank[rank] - amounts.usual))
        self.clock.spend(8 + 4 * (len(sources) - len(self.targets)))
        while len(self.targets) < len(sources):
            self.targets = append(self.targets, number)
        return sources

    def shift(self, old: i64, new: i64) -> float:
        """Moves a block from one option to another, and gives the change in weighted violation."""
        self._charge(old, -1)
        self._charge(new, 1)
        return self._settle()

    def _charge(self, source: i64, change: i64) -> None:
        links = self.links
        for position in range(links.starts[source], links.starts[source + 1]):
            link = links.entries[position]
            target = self.targets[link]
            self.total[target] += change * self.factors[link]
            self._enqueue(target)
        self.clock.work += 2 * (links.starts[source + 1] - links.starts[source])

    def _settle(self) -> float:
        change = 0.0
        while self.waiting:
            number = self._dequeue()
            node = self.nodes[number]
            function = node.function
            if function is not None:
                self.total[number] = function.of(self.value)
                self.clock.spend(len(function.inputs))
            total = self.total[number]
            violation = max(max(node.low - total, total - node.high), 0)
            before = self.violation[number]
            if violation != before:
                change += self.weights.of[number] * self.unit[number] * float(violation - before)
                self.violation[number] = violation
                if not before:
                    self.violated.add(number)
                elif not violation:
                    self.violated.remove(number)
            step = min(max(total, -MAX_VALUE), MAX_VALUE) - self.value[number]
            if step:
                self.value[number] += step
                self._charge(self.options + number, step)
            self.clock.work += 4
        return change

    def _enqueue(self, number: i64) -> None:
        if self.is_waiting[number]:
            return
        self.is_waiting[number] = 1
        heap = self.heap
        position = self.waiting
        self.waiting += 1
        while position and heap[(position - 1) >> 1] > number:
            heap[position] = heap[(position - 1) >> 1]
            position = (position - 1) >> 1
        heap[position] = number

    def _dequeue(self) -> i64:
        heap = self.heap
        first = heap[0]
        self.is_waiting[first] = 0
        self.waiting -= 1
        last = heap[self.waiting]
        position: i64 = 0
        child: i64 = 1
        while child < self.waiting:
            if child + 1 < self.waiting and heap[child + 1] < heap[child]:
                child += 1
            if heap[child] >= last:
                break
            heap[position] = heap[child]
            position = child
            child = 2 * position + 1
        heap[position] = last
        return first

    def culprit(self, number: i64, chosen: vec[i64], random: Random) -> i64:
        """A block whose change could bring a violated node nearer its range, or NO_BLOCK."""
        direction: i64 = 1 if self.total[number] < self.nodes[number].low else -1
        while True:
            node = self.nodes[number]
            function = node.function
            if function is not None:
                direction *= function.slope
                number = function.suspect(self.value, random)
                continue
            count: i64 = len(node.terms)
            if not count:
                return NO_BLOCK
            # Drawn at random and not in turn, which would favour whatever follows a long stretch of the blameless.
            term = node.terms[random.below(count)]
            for _ in range(2 * count):
                if self._can_move(term, direction, chosen):
                    break
                term = node.terms[random.below(count)]
                self.clock.work += 4
            if term.amounts is not None:
                return term.source
            direction = direction if term.factor > 0 else -direction
            number = term.source

    def _can_move(self, term: Summand, direction: i64, chosen: vec[i64]) -> bool:
        amounts = term.amounts
        if amounts is None:
            node = self.nodes[term.source]
            value, least, most = self.value[term.source], node.low, node.high
        else:
            value = amounts.by_rank[chosen[term.source] - self.first_option[term.source]]
            least, most = amounts.least, amounts.most
        pull = direction * term.factor
        return pull == 0 or (value < most if pull > 0 else value > least)


def _unit(node: Node) -> float:
    """The weight at which a usual step of one term counts as one clash."""
    steps = 0.0
    for term in node.terms:
        amounts = term.amounts
        span = 1.0 if amounts is None else float(amounts.most - amounts.least)
        steps += abs(float(term.factor)) * span
    return float(len(node.terms)) / steps if steps else 1.0
