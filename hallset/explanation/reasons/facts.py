"""What the parts of a conflict say outright: which records are in force, and which values are left."""

from collections import defaultdict, deque
from collections.abc import Callable, Container, Iterable, Iterator
from typing import TypeVar

from propagator.exact import INFINITY
from translator import intsets
from translator.model.model import Model
from translator.model.records import AT_MOST, EQUAL, TIMES, Arithmetic, Clause, Element, Linear, Membership, Record
from translator.model.sums import Sum, excess
from translator.model.variables import Term, Variable

_VISITS_A_RECORD = 20  # round a cycle, bounds would creep for ever
_MOST_ENTRIES = 1000

Kind = TypeVar("Kind", bound=Record)


class Facts:
    """Only steps that a reader can follow are taken, so no global narrows anything. A step that fails is left out."""

    def __init__(self, model: Model, guards: Iterable[Variable], poll: Callable[[], None]) -> None:
        self.model = model
        self.poll = poll
        self._left: dict[Variable, list[int]] = {guard: [1, 1] for guard in guards}
        self._readers: defaultdict[Variable, list[Record]] = defaultdict(list)
        self._waiting: deque[Record] = deque()
        self._follows_sums = False
        self._ignored: Container[Record] = ()
        for record in model.constraints:
            if isinstance(record, Clause | Linear | Membership | Arithmetic | Element):
                for variable in record.variables():
                    self._readers[variable].append(record)
        self._settle()

    def through_sums(self, ignored: Container[Record] = ()) -> "Facts":
        """These facts, and the bounds that follow from them by arithmetic."""
        more = object.__new__(Facts)
        more.__dict__ = self.__dict__ | {"_left": dict(self._left), "_follows_sums": True, "_ignored": ignored}
        more._settle()
        return more

    def runs(self, term: Term) -> list[int]:
        if not isinstance(term, Variable):
            return [int(term), int(term)]
        return self._left.get(term) or self.model.runs(term) or [0, 0]

    def low(self, term: Term) -> int:
        return self.runs(term)[0]

    def high(self, term: Term) -> int:
        return self.runs(term)[-1]

    def least(self, total: Sum) -> int:
        ends = (weight * (self.low(v) if weight > 0 else self.high(v)) for v, weight in total.weights.items())
        return total.constant + sum(ends)

    def in_force(self, kind: type[Kind]) -> list[Kind]:
        return [record for record in self.model.constraints if isinstance(record, kind) and self.low(record.condition)]

    def rows(self, linear: Linear) -> list[Sum]:
        """The sums that it holds at or below 0, as its condition stands."""
        if self.low(linear.condition):
            return rows_of(linear)
        if linear.is_reified and not self.high(linear.condition) and linear.relation == AT_MOST:
            return [Sum(1).add_sum(-1, excess(linear))]
        return []

    def _settle(self) -> None:
        self._waiting = deque(self.model.constraints)
        for visit in range(_VISITS_A_RECORD * len(self._waiting)):
            if not self._waiting:
                break
            if visit % 1024 == 0:
                self.poll()
            record = self._waiting.popleft()
            for term, runs in () if record in self._ignored else self._consequences(record):
                left = intsets.intersection(self.runs(term), runs)
                if isinstance(term, Variable) and left and left != self.runs(term):
                    self._left[term] = left
                    self._waiting += self._readers[term]

    def _consequences(self, record: Record) -> Iterator[tuple[Term, list[int]]]:
        is_on = self.low(record.condition) > 0
        is_negated = record.is_reified and not self.high(record.condition)
        if unary := as_membership(record):
            term, inside = unary
            outside = intsets.complement(inside, -INFINITY, INFINITY)
            if is_on or is_negated:
                yield term, inside if is_on else outside
            elif not intsets.intersection(self.runs(term), inside):
                yield record.condition, [0, 0]
            elif record.is_reified and not intsets.intersection(self.runs(term), outside):
                yield record.condition, [1, 1]
        elif isinstance(record, Clause) and (is_on or is_negated):
            yield from self._of_clause(record, is_on != record.is_negated)
        elif isinstance(record, Linear) and is_on and record.relation == EQUAL and record.is_difference():
            yield record.terms[0], self.runs(record.terms[1])
            yield record.terms[1], self.runs(record.terms[0])
        elif self._follows_sums and isinstance(record, Linear):
            for row in self.rows(record):
                yield from self._of_row(row)
        elif self._follows_sums and is_on:
            yield from self._of_function(record)

    def _of_clause(self, clause: Clause, some_holds: bool) -> Iterator[tuple[Term, list[int]]]:
        literals = [(term, 1) for term in clause.positive] + [(term, 0) for term in clause.negative]
        possible = [(term, value) for term, value in literals if intsets.contains(self.runs(term), value)]
        if not some_holds:
            yield from ((term, [1 - value, 1 - value]) for term, value in literals)
        elif len(possible) == 1:
            yield possible[0][0], [possible[0][1]] * 2

    def _of_row(self, row: Sum) -> list[tuple[Term, list[int]]]:
        slack = -self.least(row)
        if not 0 <= slack < INFINITY // 2:
            return []
        return [
            (v, [-INFINITY, self.low(v) + slack // w] if w > 0 else [self.high(v) - slack // -w, INFINITY])
            for v, w in row.weights.items()
        ]

    def _of_function(self, record: Record) -> Iterator[tuple[Term, list[int]]]:
        if isinstance(record, Arithmetic) and record.operator == TIMES:
            left, right = self.runs(record.left), self.runs(record.right)
            corners = [a * b for a in (left[0], left[-1]) for b in (right[0], right[-1])]
            yield record.result, [min(corners), max(corners)]
        elif isinstance(record, Element) and record.is_constant and len(record.array) <= _MOST_ENTRIES:
            places = intsets.to_values(intsets.intersection(self.runs(record.index), [1, len(record.array)]))
            yield record.result, intsets.from_values([self.low(record.array[place - 1]) for place in places])


def rows_of(linear: Linear) -> list[Sum]:
    """The sums that are at most 0 where it holds."""
    signs = {AT_MOST: [1], EQUAL: [1, -1]}.get(linear.relation, [])
    return [Sum().add_sum(sign, excess(linear)) for sign in signs]


def as_membership(record: Record) -> tuple[Term, list[int]] | None:
    """For a record on one variable, that and the values that satisfy it."""
    if isinstance(record, Membership):
        return record.term, record.values.runs
    if not isinstance(record, Linear) or len(record.terms) > 2 or len((total := excess(record)).weights) != 1:
        return None
    ((variable, weight),) = total.weights.items()
    if record.relation == AT_MOST:
        end = -total.constant // abs(weight)
        return variable, [-INFINITY, end] if weight > 0 else [-end, INFINITY]
    root = [] if total.constant % weight else [-total.constant // weight] * 2
    return variable, root if record.relation == EQUAL else intsets.complement(root, -INFINITY, INFINITY)
