"""Building the nodes of `Violations`: the node for a variable, sums, and ranges."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.local.violation.functions import AT_MOST_ZERO, Function, Mapping, Operation
from propagator.search.local.violation.violations import ANY, MAX_FACTOR, MAX_VALUE, Node, Summand
from translator.model.variables import Term, Variable
from translator.searches.violation.blocks import Blocks


class Unmeasurable(Exception):
    """The constraint is left for the engine to check."""


@final
class Nodes:
    """A variable whose root is in `defined` is a node, once it has been given one. Any other is part of a block."""

    def __init__(self, blocks: Blocks, defined: set[int]) -> None:
        self.blocks = blocks
        self.families = blocks.families
        self.defined = defined
        self.nodes: list[Node] = []
        self.of_variable: dict[int, int] = {}
        self.of_constant: dict[int, int] = {}

    def is_in_block(self, value: Term) -> bool:
        if not isinstance(value, Variable) or self.families.root[value.index] in self.defined:
            return False
        return self.blocks.can_hold(value)

    def term(self, factor: int, variable: Variable) -> Summand:
        if abs(factor) > MAX_FACTOR:
            raise Unmeasurable
        if self.is_in_block(variable):
            return Summand(factor, self.blocks.block_of(variable.index), self.blocks.amounts(variable.index))
        return Summand(factor, self.node(variable), None)

    def indicator(self, factor: int, variable: Variable, low: int, high: int) -> Summand:
        """`factor` where the variable lies in low..high."""
        if abs(factor) > MAX_FACTOR:
            raise Unmeasurable
        if self.is_in_block(variable):
            return Summand(
                factor, self.blocks.block_of(variable.index), self.blocks.indicator(variable.index, low, high)
            )
        images = {value: 1 for value in range(low, high + 1)}
        return Summand(factor, self.flag(Mapping(self.node(variable), images, 0)), None)

    def node(self, value: Term) -> int:
        if not isinstance(value, Variable):
            constant = value + 0
            if constant not in self.of_constant:
                self.of_constant[constant] = self.add([], constant)
            return self.of_constant[constant]
        if value.index not in self.of_variable:
            self.of_variable[value.index] = self._new_node(value)
        return self.of_variable[value.index]

    def _new_node(self, variable: Variable) -> int:
        if self.is_in_block(variable):
            return self.add([self.term(1, variable)], 0)
        families = self.families
        root = families.root[variable.index]
        if root not in self.of_variable or not self.blocks.can_hold(variable):
            raise Unmeasurable
        images = dict(
            zip(families.tables[families.table[root]], families.tables[families.table[variable.index]], strict=True)
        )
        return self.apply(Mapping(self.of_variable[root], images, 0))

    def inputs(self, values: list[Term]) -> vec[i64]:
        nodes = [self.node(value) for value in values]
        if not nodes:
            raise Unmeasurable
        return vec[i64](nodes)

    def add(self, terms: list[Summand], constant: int) -> int:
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

    def at_most_zero(self, node: int) -> int:
        return self.flag(Operation(AT_MOST_ZERO, vec[i64]([node])))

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
            self.confine(self.add([Summand(1, node, None), self.term(-1, value)], 0), 0, 0)

    def _keep_in_domain(self, node: int, variable: Variable) -> None:
        if not self.blocks.can_hold(variable):
            low, high = self.families.model.span(variable)
            self.confine(node, low, high)
            return
        values = self.blocks.column(variable.index)
        self.confine(node, values[0], values[-1])
        if values[-1] - values[0] >= len(values):
            self.confine(self.apply(Mapping(node, {value: 0 for value in values}, 1)), 0, 0)
