"""Building the nodes of `Violations`: the node for a variable, sums, and ranges."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.local.violation.distances import Outside
from propagator.search.local.violation.functions import AT_MOST_ZERO, Amounts, Function, Mapping, Operation
from propagator.search.local.violation.violations import ANY, MAX_FACTOR, MAX_VALUE, Node, Summand
from translator import intsets
from translator.model.variables import Term, Variable
from translator.searches.violation.blocks import Blocks

MAX_LINKS: Final = 64  # from the values of a root for one term; a longer table becomes a node, and is shared


class Unmeasurable(Exception):
    """The constraint is left for the engine to check."""


@final
class Nodes:
    """A root in `defined` has a node once it has been given one. Any other is a variable of the search, if the blocks
    list its values or `spans` has its ends.
    """

    def __init__(self, blocks: Blocks, defined: set[int], spans: dict[int, tuple[int, int]]) -> None:
        self.blocks = blocks
        self.families = blocks.families
        self.defined = defined
        self.spans = spans
        self.nodes: list[Node] = []
        self.of_variable: dict[int, int] = {}
        self.of_constant: dict[int, int] = {}
        self.of_array: dict[int, Amounts] = {}

    def is_in_block(self, value: Term) -> bool:
        if not isinstance(value, Variable) or self.families.root[value.index] in self.defined:
            return False
        return self.blocks.can_hold(value)

    def _root_node(self, variable: Variable) -> int:
        root = self.families.root[variable.index]
        if root != variable.index and not self.blocks.can_hold(variable):
            raise Unmeasurable
        if root not in self.of_variable:
            values = vec[i64]()
            if self.is_in_block(variable):
                values = self.blocks.keys(root)
                self.blocks.block_of(root)
            elif root in self.defined or root not in self.spans:
                raise Unmeasurable
            low, high = (int(values[0]), int(values[-1])) if len(values) else self.spans[root]
            start = low if len(values) else min(max(low, 0), high)
            self.of_variable[root] = self.confine(self.add([], start), low, high)
            self.nodes[-1].is_variable = low < high
            self.nodes[-1].values = values
        return self.of_variable[root]

    def term(self, factor: int, variable: Variable) -> Summand:
        root = self._root_node(variable)
        line = (1, 0) if self.families.root[variable.index] == variable.index else self.blocks.line(variable.index)
        if abs(factor) > MAX_FACTOR:
            raise Unmeasurable
        if line is not None and abs(factor * line[0]) <= MAX_FACTOR:
            return Summand(factor * line[0], root, None, factor * line[1])
        amounts = self.blocks.amounts(variable.index)
        if len(amounts.unusual) <= MAX_LINKS:
            return Summand(factor, root, amounts)
        if variable.index not in self.of_variable:
            self.of_variable[variable.index] = self.apply(Mapping(root, amounts))
        return Summand(factor, self.of_variable[variable.index])

    def indicator(self, factor: int, variable: Variable, low: int, high: int) -> Summand:
        """`factor` where the variable lies in low..high."""
        if abs(factor) > MAX_FACTOR:
            raise Unmeasurable
        if self.blocks.can_hold(variable):
            return Summand(factor, self._root_node(variable), self.blocks.indicator(variable.index, low, high))
        return Summand(-factor, self.outside(self.node(variable), [low, high]), None, factor)

    def node(self, value: Term) -> int:
        if not isinstance(value, Variable):
            constant = value + 0
            if constant not in self.of_constant:
                self.of_constant[constant] = self.confine(self.add([], constant), constant, constant)
            return self.of_constant[constant]
        if value.index not in self.of_variable:
            term = self.term(1, value)
            is_same = term.amounts is None and term.factor == 1 and not term.shift
            self.of_variable[value.index] = term.source if is_same else self.add([term], 0)
        return self.of_variable[value.index]

    def inputs(self, values: list[Term]) -> vec[i64]:
        nodes = [self.node(value) for value in values]
        if not nodes:
            raise Unmeasurable
        return vec[i64](nodes)

    def add(self, terms: list[Summand], constant: int) -> int:
        constant += sum([term.shift for term in terms])
        if abs(constant) > MAX_VALUE * MAX_FACTOR:
            raise Unmeasurable
        self.nodes.append(Node(constant, terms, None))
        return len(self.nodes) - 1

    def weighted(self, factors: list[int], values: list[Term], constant: int) -> int:
        terms: list[Summand] = []
        for factor, value in zip(factors, values, strict=True):
            if isinstance(value, Variable):
                terms.append(self.term(factor, value))
            else:
                constant += factor * value
        return self.add(terms, constant)

    def apply(self, function: Function) -> int:
        self.nodes.append(Node(0, [], function))
        return len(self.nodes) - 1

    def flag(self, function: Function) -> int:
        return self.confine(self.apply(function), 0, 1)

    def forbid(self, distance: Function) -> None:
        self.confine(self.apply(distance), 0, 0)

    def at_most_zero(self, node: int) -> int:
        return self.flag(Operation(AT_MOST_ZERO, vec[i64]([node])))

    def outside(self, node: int, runs: list[int]) -> int:
        runs = intsets.intersection(runs, [-MAX_VALUE, MAX_VALUE]) or [MAX_VALUE + 1] * 2
        return self.flag(Outside(node, vec[i64](runs[::2]), vec[i64](runs[1::2])))

    def confine(self, node: int, low: int, high: int) -> int:
        target = self.nodes[node]
        target.low = max(int(target.low), min(low, ANY))
        target.high = min(int(target.high), max(high, -ANY))
        return node

    def equate(self, node: int, value: Term, results: list[Variable]) -> None:
        """Makes a new node the value of one of a constraint's results, or else requires it to equal that value."""
        if not isinstance(value, Variable):
            self.confine(node, value + 0, value + 0)
        elif value in results and value.index not in self.of_variable:
            self.of_variable[value.index] = node
            self._keep_in_domain(node, value)
        else:
            self.confine(self.add([Summand(1, node), self.term(-1, value)], 0), 0, 0)

    def _keep_in_domain(self, node: int, variable: Variable) -> None:
        runs = self.families.model.runs(variable) or [1, 0]
        if self.blocks.can_hold(variable):
            self.nodes[node].values = self.blocks.keys(variable.index)
            runs = self.blocks.runs(variable.index)
        self.confine(node, runs[0], runs[-1])
        if len(runs) > 2:
            self.confine(self.outside(node, runs), 0, 0)
