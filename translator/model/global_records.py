"""The kinds of global constraint. Indices into arrays count from 1."""

from typing import Final, final

from translator import intsets
from translator.model.records import Record
from translator.model.variables import IntSet, Term

# Kinds of `Loads`.
COUNTS: Final = 0  # every weight is 1, and other values may be taken too
PACKED: Final = 1  # the values are consecutive, and no other may be taken
CAPPED: Final = 2  # likewise, and the loads are constant upper limits

# Kinds of `Resource`.
SHARED: Final = 0
UNARY: Final = 1  # every demand and the capacity are 1
STRICT: Final = 2  # likewise, and a task of no length may not lie inside another


class Global(Record):
    pass


@final
class AllDifferent(Global):
    """The terms differ within each of the subsets, or all do if those are None. With `spares_zero`, many may be 0."""

    def __init__(self, terms: list[Term], subsets: list[IntSet] | None = None, spares_zero: bool = False) -> None:
        super().__init__()
        self.terms = terms
        self.subsets = subsets
        self.spares_zero = spares_zero

    def arguments(self) -> list[object]:
        return [self.terms, self.subsets, self.spares_zero]

    def unordered(self) -> list[list[int]]:
        return [[0]] if self.subsets is None else []

    def groups(self) -> list[list[Term]]:
        if self.subsets is None:
            return [self.terms]
        return [[self.terms[at - 1] for at in intsets.to_values(subset.runs)] for subset in self.subsets]


@final
class Loads(Global):
    """Each value's load is the weight of the terms that take it: global cardinality, and bin packing."""

    def __init__(self, terms: list[Term], weights: list[int], values: list[int], loads: list[Term], kind: int) -> None:
        super().__init__()
        self.terms = terms
        self.weights = weights
        self.values = values
        self.loads = loads
        self.kind = kind

    def arguments(self) -> list[object]:
        return [self.terms, self.weights, self.values, self.loads, self.kind]

    def unordered(self) -> list[list[int]]:
        return [[0, 1]]

    def results(self) -> list[Term]:
        return self.loads


@final
class Resource(Global):
    """At no time do the running tasks demand more than the capacity: cumulative, and disjunctive."""

    def __init__(
        self, starts: list[Term], durations: list[Term], demands: list[Term], capacity: Term, kind: int = SHARED
    ) -> None:
        super().__init__()
        self.starts = starts
        self.durations = durations
        self.demands = demands
        self.capacity = capacity
        self.kind = kind

    def arguments(self) -> list[object]:
        return [self.starts, self.durations, self.demands, self.capacity, self.kind]

    def unordered(self) -> list[list[int]]:
        return [[0, 1, 2]]


@final
class Inverse(Global):
    """Each array comes with its first index."""

    def __init__(self, forward: list[Term], forward_first: int, backward: list[Term], backward_first: int) -> None:
        super().__init__()
        self.forward = forward
        self.forward_first = forward_first
        self.backward = backward
        self.backward_first = backward_first

    def arguments(self) -> list[object]:
        return [self.forward, self.forward_first, self.backward, self.backward_first]


@final
class Circuit(Global):
    """Nodes are numbered from `first`. If it `may_skip`, a node that is its own successor stays out."""

    def __init__(self, successors: list[Term], first: int, may_skip: bool) -> None:
        super().__init__()
        self.successors = successors
        self.first = first
        self.may_skip = may_skip

    def arguments(self) -> list[object]:
        return [self.successors, self.first, self.may_skip]


@final
class Reachability(Global):
    """Chosen edges have chosen ends, and lead from the roots to every chosen node. Without roots, they connect them."""

    def __init__(
        self, tails: list[int], heads: list[int], nodes: list[Term], edges: list[Term], roots: list[Term] | None
    ) -> None:
        super().__init__()
        self.tails = tails
        self.heads = heads
        self.nodes = nodes
        self.edges = edges
        self.roots = roots

    def arguments(self) -> list[object]:
        return [self.tails, self.heads, self.nodes, self.edges, self.roots]


@final
class Lexicographic(Global):
    def __init__(self, earlier: list[Term], later: list[Term], is_strict: bool) -> None:
        super().__init__()
        self.earlier = earlier
        self.later = later
        self.is_strict = is_strict

    def arguments(self) -> list[object]:
        return [self.earlier, self.later, self.is_strict]


@final
class Table(Global):
    """The cells are the rows, one after another."""

    def __init__(self, terms: list[Term], cells: list[int]) -> None:
        super().__init__()
        self.terms = terms
        self.cells = cells

    def arguments(self) -> list[object]:
        return [self.terms, self.cells]


@final
class Regular(Global):
    """The moves are by state and then by symbol, and 0 fails."""

    def __init__(self, word: list[Term], symbols: int, moves: list[int], start: int, accepting: IntSet) -> None:
        super().__init__()
        self.word = word
        self.symbols = symbols
        self.moves = moves
        self.start = start
        self.accepting = accepting

    def arguments(self) -> list[object]:
        return [self.word, self.symbols, self.moves, self.start, self.accepting]


@final
class PairCost(Global):
    """The weighted costs of some pairs of terms add up to the total.

    With no corner the costs go by distance. Otherwise they are rows, and it has the first row, the first column and the
    number of columns.
    """

    def __init__(
        self,
        terms: list[Term],
        firsts: list[int],
        seconds: list[int],
        weights: list[int],
        costs: list[int],
        corner: list[int],
        total: Term,
    ) -> None:
        super().__init__()
        self.terms = terms
        self.firsts = firsts
        self.seconds = seconds
        self.weights = weights
        self.costs = costs
        self.corner = corner
        self.total = total

    def arguments(self) -> list[object]:
        return [self.terms, self.firsts, self.seconds, self.weights, self.costs, self.corner, self.total]

    def results(self) -> list[Term]:
        return [self.total]


@final
class MixingCost(Global):
    """The total is the sum, over the bins in use, of the number of kinds less one."""

    def __init__(self, bins: list[Term], kinds: list[int], total: Term) -> None:
        super().__init__()
        self.bins = bins
        self.kinds = kinds
        self.total = total

    def arguments(self) -> list[object]:
        return [self.bins, self.kinds, self.total]

    def results(self) -> list[Term]:
        return [self.total]


@final
class ValueOrder(Global):
    """Each of the values but the first is taken only after the one before it has been: value precedence."""

    def __init__(self, values: list[int], terms: list[Term]) -> None:
        super().__init__()
        self.values = values
        self.terms = terms

    def arguments(self) -> list[object]:
        return [self.values, self.terms]


@final
class ValueCount(Global):
    """The terms take so many different values: nvalue."""

    def __init__(self, count: Term, terms: list[Term]) -> None:
        super().__init__()
        self.count = count
        self.terms = terms

    def arguments(self) -> list[object]:
        return [self.count, self.terms]

    def unordered(self) -> list[list[int]]:
        return [[1]]

    def results(self) -> list[Term]:
        return [self.count]
