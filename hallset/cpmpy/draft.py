"""The typed model while it is written, with each sum, function and test named once. It knows nothing of CPMpy."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from translator import intsets
from translator.model.model import Model
from translator.model.records import AT_MOST, EQUAL, UNEQUAL, Clause, Linear, Membership, Parity, Record, compare
from translator.model.sums import Sum
from translator.model.variables import IntSet, Term, Variable
from translator.options import Options
from translator.solver import Solver

Literal = tuple[Variable, bool] | bool  # a Boolean with the value that makes it true, or a constant


def negation(literal: Literal) -> Literal:
    return not literal if isinstance(literal, bool) else (literal[0], not literal[1])


def signed(literal: Literal, truth: bool) -> Literal:
    return literal if truth else negation(literal)


def _key(total: Sum) -> Hashable:
    return frozenset(total.weights.items()), total.constant


def _related_to_zero(total: Sum, relation: int) -> Linear:
    return Linear(list(total.weights.values()), list(total.weights), relation, -total.constant)


class Draft:
    """Records wait for the next solve, as the engine finds more in those that it meets together."""

    def __init__(self) -> None:
        self.model = Model()
        self._solver: Solver | None = None
        self._waiting: list[Record] = []
        self._named: dict[Hashable, Variable] = {}

    def solver(self, options: Options, goal: str, objective: Term) -> Solver:
        """With all that has been stated. Presolve sees the first goal."""
        if self._solver is None:
            self.model.goal, self.model.objective = goal, objective
            self.model.constraints = [record for record in self._waiting if not _narrows_domain(record)]
            self._solver = Solver(self.model, options)
            self.model = self._solver.model
        elif self._waiting:
            self._solver.add(self._waiting)
        self._waiting = []
        return self._solver

    @contextmanager
    def whole_or_not_at_all(self) -> Iterator[None]:
        waiting, named = len(self._waiting), len(self._named)
        try:
            yield
        except BaseException:
            del self._waiting[waiting:]
            while len(self._named) > named:
                self._named.popitem()
            raise

    def variable(self, runs: list[int] | None, introduced: bool = True) -> Variable:
        """A Boolean, if it has no runs."""
        return (self._solver or self.model).new_variable(
            None if runs is None else IntSet(runs), runs is None, introduced
        )

    def span(self, term: Term) -> tuple[int, int]:
        return self.model.span(term)

    def bounds(self, total: Sum) -> tuple[int, int]:
        low = high = total.constant
        for variable, weight in total.weights.items():
            least, most = self.span(variable)
            low += weight * (least if weight > 0 else most)
            high += weight * (most if weight > 0 else least)
        return low, high

    def require(self, record: Record, condition: Literal = True) -> None:
        if condition is not False:
            self._waiting.append(record.enforced_by(self.flag(condition)))

    def require_any(self, literals: Iterable[Literal], condition: Literal = True) -> None:
        clause = _clause([negation(condition), *literals])
        if clause is not None:
            self.require(clause)

    def require_relation(self, total: Sum, relation: int, condition: Literal = True) -> None:
        if len(total.weights) > 1 and self._verdict(total, relation) is None:
            self.require(_related_to_zero(total, relation), condition)
        elif condition is True and list(total.weights.values()) in ([1], [-1]):
            [(variable, weight)] = total.weights.items()
            (low, high), value = self.span(variable), -total.constant * weight
            runs = [value, value] if relation != AT_MOST else [low, value] if weight > 0 else [value, high]
            runs = intsets.complement(runs, low, high) if relation == UNEQUAL else runs if runs[0] <= runs[1] else []
            self.require_within(variable, runs)
        else:
            self.require_any([self.relation(total, relation)], condition)

    def require_within(self, term: Term, runs: list[int], condition: Literal = True) -> None:
        common = intsets.intersection(runs, list(self.span(term)))
        if not common:
            self.require_any([], condition)
        elif common != list(self.span(term)):
            self.require(Membership(term, IntSet(common)), condition)

    def define(
        self, key: Hashable, runs: list[int] | None, make: Callable[[Variable], Record], known: Variable | None = None
    ) -> Variable:
        """The result of a total function. `known` is a variable that is required to equal it."""
        result = self._named.get(key)
        if result is None:
            result = self._named[key] = known or self.variable(runs)
            record = make(result)
            is_equation = isinstance(record, Linear) and not record.is_reified  # it may define the objective instead
            record.defines = None if known or is_equation else result
            self._waiting.append(record)
        return result

    def reify(self, key: Hashable, record: Record) -> Literal:
        return self.define(key, None, lambda flag: record.enforced_by(flag, True)), True

    def flag(self, literal: Literal) -> Term:
        """A Boolean that is true just when the literal is."""
        if isinstance(literal, bool):
            return literal
        flag, value = literal
        return flag if value else self.define(("not", flag), None, lambda other: Parity([flag, other], True))

    def indicator(self, flag: Variable) -> Variable:
        return self.define(("indicator", flag), [0, 1], lambda number: compare(flag, EQUAL, number))

    def term(self, total: Sum, strength: str = "") -> Term:
        if not total.weights:
            return total.constant
        if not total.constant and list(total.weights.values()) == [1]:
            return next(iter(total.weights))

        def equation(result: Variable) -> Record:
            record = _related_to_zero(Sum().add_sum(1, total).add(-1, result), EQUAL)
            record.strength = strength
            return record

        return self.define(("sum", _key(total)), list(self.bounds(total)), equation)

    def shifted(self, term: Term, gap: int) -> Term:
        return self.term(Sum(constant=gap).add(1, term))

    def relation(self, total: Sum, relation: int) -> Literal:
        """Whether the sum stands in the relation to 0. A test and its opposite share one Boolean."""
        verdict = self._verdict(total, relation)
        if verdict is not None:
            return verdict
        if relation == UNEQUAL:
            return negation(self.relation(total, EQUAL))
        if total.weights[min(total.weights, key=lambda variable: variable.index)] > 0:
            return self.reify((relation, _key(total)), _related_to_zero(total, relation))
        if relation == EQUAL:
            return self.relation(Sum().add_sum(-1, total), EQUAL)
        return negation(self.relation(Sum(1).add_sum(-1, total), AT_MOST))

    def within(self, term: Term, runs: list[int]) -> Literal:
        common = intsets.intersection(runs, list(self.span(term)))
        if not common or common == list(self.span(term)):
            return bool(common)
        return self.reify(("within", term, *common), Membership(term, IntSet(common)))

    def any_of(self, literals: Iterable[Literal]) -> Literal:
        unsettled = list(dict.fromkeys(literal for literal in literals if literal is not False))
        clause = _clause(unsettled)
        if clause is None or not unsettled:
            return clause is None
        return unsettled[0] if len(unsettled) == 1 else self.reify(("any", frozenset(unsettled)), clause)

    def all_of(self, literals: Iterable[Literal]) -> Literal:
        return negation(self.any_of(map(negation, literals)))

    def odd(self, literals: list[Literal]) -> Literal:
        record = parity(literals, True)
        if len(record.terms) > 1:
            return self.reify(("odd", record.is_odd, *record.terms), record)
        flag = record.terms[0] if record.terms else None
        return (flag, record.is_odd) if isinstance(flag, Variable) else not record.is_odd

    def _verdict(self, total: Sum, relation: int) -> bool | None:
        low, high = self.bounds(total)
        if relation == AT_MOST:
            return True if high <= 0 else False if low > 0 else None
        return None if low <= 0 <= high and low < high else (low == high == 0) == (relation == EQUAL)


def parity(literals: list[Literal], is_odd: bool) -> Parity:
    flips = sum(literal if isinstance(literal, bool) else not literal[1] for literal in literals)
    return Parity([literal[0] for literal in literals if not isinstance(literal, bool)], is_odd != (flips % 2 == 1))


def _clause(literals: Sequence[Literal]) -> Clause | None:
    """None if it holds already."""
    if any(literal is True for literal in literals):
        return None
    pairs = [literal for literal in literals if not isinstance(literal, bool)]
    return Clause([flag for flag, value in pairs if value], [flag for flag, value in pairs if not value], False)


def _narrows_domain(record: Record) -> bool:
    """Whether the record could be moved into its variable's domain, where the analyses of a model look first."""
    if not (isinstance(record, Membership) and record.is_plain() and isinstance(record.term, Variable)):
        return False
    domain = record.term.domain
    runs = intsets.intersection(domain.runs, record.values.runs) if domain else []
    if runs:
        record.term.domain = IntSet(runs)
    return bool(runs)
