"""What stands in the engine for each FlatZinc variable, and the constraint in hand."""

from typing import Final, cast, final

from mypy_extensions import i64

from propagator.constraints.lookup import SortedTable
from propagator.constraints.precedence import Precedences
from propagator.engine import Engine
from propagator.exact import INFINITY
from propagator.literals import ALWAYS, LIMIT, NEVER
from propagator.vectors import filled
from translator import intsets
from translator.errors import FlatZincError
from translator.lowering.network import Network
from translator.lowering.relations import Relations
from translator.lowering.space import Space
from translator.model import Variable

UNSET: Final = LIMIT
MAX_LINKS: Final = 200000


@final
class Context(Space):
    """A variable becomes an item, a view or ~literal, when it is first needed. Until then a constraint may bind it
    to a literal that exists already, so `b <-> x <= 3` and `bool2int` cost nothing.
    """

    def __init__(self, engine: Engine, variable_count: int, inferred: dict[int, tuple[int, int]]) -> None:
        super().__init__(engine)
        self.items = filled(variable_count, UNSET)
        self.inferred = inferred  # bounds for variables declared without, by index
        self.objective: Variable | None = None
        self.line = 0  # of the constraint in hand, and the strength that it asks for
        self.strength = ""
        self.constants: dict[int, int] = {}
        self.indicators: dict[int, int] = {}  # for a literal, the view that is 1 exactly when it is true
        self.precedences: dict[int, Precedences] = {}
        self.channels: list[tuple[int, int, int]] = []  # left + gap == right
        self.links: list[tuple[int, int, int, int]] = []  # the same, under a condition that comes last
        self.relations = Relations(self)
        self.network = Network()
        self.listed_entries = 0  # of constant arrays, that have been given a literal for some look-up
        self.tables: dict[int, tuple[SortedTable, SortedTable]] = {}  # by the array's id

    def is_unset(self, argument: object) -> bool:
        return isinstance(argument, Variable) and self.items[argument.index] == UNSET

    def item(self, variable: Variable) -> i64:
        item = self.items[variable.index]
        if item == UNSET:
            item = ~self.new_literal() if variable.is_bool else self._declare(variable)
            self.items[variable.index] = item
        return item

    def _declare(self, variable: Variable) -> i64:
        domain = variable.domain
        if domain is None:
            low, high = self.inferred.get(variable.index, (-INFINITY, INFINITY))
            return self.new_view(low, high)
        if not domain.runs:
            return self.new_view(1, 0)
        view = self.new_view(domain.runs[0], domain.runs[-1])
        if len(domain.runs) > 2:
            self.restrict(view, [-INFINITY, *domain.runs[1:]] if domain.runs[0] < -LIMIT else domain.runs)
        return view

    def literal(self, argument: object) -> i64:
        if isinstance(argument, Variable):
            return ~self.item(argument)
        return ALWAYS if argument else NEVER

    def literals(self, argument: object) -> list[int]:
        return [self.literal(entry) for entry in cast(list[object], argument)]

    def bind(self, argument: object, literal: i64) -> None:
        """Makes a Boolean equal to the literal, or an integer equal to its value as 0 or 1."""
        if isinstance(argument, Variable) and self.items[argument.index] == UNSET:
            self.items[argument.index] = ~literal
            if argument.domain is not None:
                if not intsets.contains(argument.domain.runs, 0):
                    self.forbid(literal ^ 1)
                if not intsets.contains(argument.domain.runs, 1):
                    self.forbid(literal)
        else:
            self.equate(self.literal(argument), literal)

    def view(self, argument: object) -> i64:
        if not isinstance(argument, Variable):
            return self.constant(cast(int, argument))
        item = self.item(argument)
        return item if item >= 0 else self.indicator(~item)

    def views(self, argument: object) -> list[int]:
        return [self.view(entry) for entry in cast(list[object], argument)]

    def constant(self, value: int) -> i64:
        if value not in self.constants:
            if abs(value) > LIMIT:
                raise FlatZincError(self.line, f"{value} is outside the supported range, -{LIMIT}..{LIMIT}")
            self.constants[value] = self.new_view(value, value)
        return self.constants[value]

    def indicator(self, literal: i64) -> i64:
        if literal not in self.indicators:
            view = self.new_view(0, 1)
            self.equate(literal, self.at_least(view, 1))
            self.indicators[literal] = view
        return self.indicators[literal]

    def precede(self, source: i64, gap: i64, target: i64, condition: i64) -> None:
        """condition -> source + gap <= target, on narrow views of different variables."""
        self._add_arc(source, gap, target, condition)
        self._add_arc(target ^ 1, gap, source ^ 1, condition)

    def _add_arc(self, source: i64, gap: i64, target: i64, condition: i64) -> None:
        arcs = self.precedences.get(source)
        if arcs is None:
            arcs = self.precedences[source] = Precedences(source)
            arcs.post(self.engine)
        arcs.add_arc(self.engine, target, gap, condition)
        self.engine.queue.schedule(arcs.number)  # in case it has run already


def integers(argument: object) -> list[int]:
    return cast(list[int], argument)


def entries(argument: object) -> list[object]:
    return cast(list[object], argument)
