"""What stands in the engine for each of a model's variables, and the constraint in hand."""

from typing import Final, final

from librt.vecs import extend
from mypy_extensions import i64

from propagator.constraints.lookup import SortedTable
from propagator.constraints.precedence import Precedences
from propagator.engine import Engine
from propagator.exact import INFINITY
from propagator.literals import ALWAYS, LIMIT, NEVER
from propagator.vectors import filled
from translator import intsets
from translator.errors import FlatZincError
from translator.lowering.guarded import GuardedSpace
from translator.lowering.network import Network
from translator.lowering.relations import Relations
from translator.model.model import Model
from translator.model.records import Record
from translator.model.variables import Term, Variable

UNSET: Final = LIMIT
MAX_LINKS: Final = 200000


@final
class Context(GuardedSpace):
    """A variable becomes an item, a view or ~literal, when it is first needed. Until then a constraint may bind it
    to a literal that exists already, so `b <-> x <= 3` and `bool2int` cost nothing.
    """

    def __init__(self, engine: Engine, model: Model) -> None:
        super().__init__(engine)
        self.model = model
        self.items = filled(len(model.variables), UNSET)
        self.line = 0  # of the constraint in hand
        self.constants: dict[int, int] = {}
        self.indicators: dict[int, int] = {}  # for a literal, the view that is 1 exactly when it is true
        self.precedences: dict[int, Precedences] = {}
        self.channels: list[tuple[int, int, int]] = []  # left + gap == right
        self.links: list[tuple[int, int, int, int]] = []  # the same, under a condition that comes last
        self.relations = Relations(self)
        self.network = Network()
        self.listed_entries = 0  # of constant arrays, that have been given a literal for some look-up
        self.tables: dict[int, tuple[SortedTable, SortedTable]] = {}  # by the array's id

    def make_room(self) -> None:
        """For the variables that the model has gained."""
        self.items = extend(self.items, filled(len(self.model.variables) - len(self.items), UNSET))

    def is_unset(self, term: Term) -> bool:
        """Whether it may still be bound to a literal."""
        return isinstance(term, Variable) and self.items[term.index] == UNSET and self.guard == ALWAYS

    def item(self, variable: Variable) -> i64:
        item = self.items[variable.index]
        if item == UNSET:
            item = ~self.new_literal() if variable.is_bool else self._declare(variable)
            self.items[variable.index] = item
        return item

    def _declare(self, variable: Variable) -> i64:
        domain = variable.domain
        if domain is None:
            low, high = self.model.bounds.get(variable.index, (-INFINITY, INFINITY))
            return self.new_view(low, high)
        if not domain.runs:
            return self.new_view(1, 0)
        view = self.new_view(domain.runs[0], domain.runs[-1])
        if len(domain.runs) > 2:
            self.narrow(view, [-INFINITY, *domain.runs[1:]] if domain.runs[0] < -LIMIT else domain.runs)
        return view

    def literal(self, term: Term) -> i64:
        if isinstance(term, Variable):
            return ~self.item(term)
        return ALWAYS if term else NEVER

    def literals(self, terms: list[Term]) -> list[int]:
        return [self.literal(term) for term in terms]

    def enforcers(self, record: Record) -> tuple[i64, i64]:
        """If the first literal is true the record must hold, and if the second is true it must not."""
        when = self.literal(record.condition)
        return when, when ^ 1 if record.is_reified else i64(NEVER)

    def bind(self, term: Term, literal: i64) -> None:
        """Makes a Boolean equal to the literal, or an unset integer equal to its value as 0 or 1."""
        if isinstance(term, Variable) and self.is_unset(term):
            self.items[term.index] = ~literal
            if term.domain is not None:
                if not intsets.contains(term.domain.runs, 0):
                    self.forbid(literal ^ 1)
                if not intsets.contains(term.domain.runs, 1):
                    self.forbid(literal)
        else:
            self.equate(self.literal(term), literal)

    def view(self, term: Term) -> i64:
        if not isinstance(term, Variable):
            return self.constant(term)
        item = self.item(term)
        return item if item >= 0 else self.indicator(~item)

    def views(self, terms: list[Term]) -> list[int]:
        return [self.view(term) for term in terms]

    def constant(self, value: int) -> i64:
        if value not in self.constants:
            if abs(value) > LIMIT:
                raise FlatZincError(self.line, f"{value} is outside the supported range, -{LIMIT}..{LIMIT}")
            self.constants[value] = self.new_view(value, value)
        return self.constants[value]

    def indicator(self, literal: i64) -> i64:
        if literal not in self.indicators:
            view = self.new_view(0, 1)
            self.tie(literal, self.at_least(view, 1))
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
