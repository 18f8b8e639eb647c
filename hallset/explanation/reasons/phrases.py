"""Variables, values and sums in the words of the user's model."""

from collections.abc import Sequence

from hallset.explanation.names import Names
from hallset.timetable.wording import counted, listed
from translator.model.model import Model
from translator.model.records import (
    AT_MOST,
    EQUAL,
    QUOTIENT,
    REMAINDER,
    TIMES,
    UNEQUAL,
    Arithmetic,
    Extremum,
    Linear,
    Record,
)
from translator.model.sums import Sum, excess
from translator.model.variables import Term, Variable

_OPERATORS = {TIMES: "*", QUOTIENT: "div", REMAINDER: "mod"}
_RELATIONS = {EQUAL: "=", UNEQUAL: "!=", AT_MOST: "<="}
_DEEPEST = 4
_MOST_TERMS = 5
_MOST_LISTED = 30


class Phrases:
    def __init__(self, model: Model, names: Names) -> None:
        self._names = names
        self._definitions = {record.defines: record for record in model.constraints if record.defines}

    def term(self, term: Term, depth: int = 0) -> str | None:
        """Its name, or else the expression that MiniZinc made it for."""
        if not isinstance(term, Variable):
            return str(int(term))
        if (label := self._names.label(term)) or depth > _DEEPEST or term not in self._definitions:
            return label
        return self._definition(term, self._definitions[term], depth + 1)

    def terms(self, terms: Sequence[Term]) -> str:
        """In the model's order and in brackets after a space, or nothing if one of them has no name."""
        ordered = sorted(terms, key=lambda term: (0, term.index) if isinstance(term, Variable) else (1, term))
        named = (self.term(term) if isinstance(term, Variable) else self.value(ordered[0], term) for term in ordered)
        texts = [text for text in named if text]
        return f" ({listed(texts, _MOST_LISTED)})" if len(texts) == len(terms) else ""

    def value(self, term: Term, value: int) -> str:
        return self._names.value(term, value)

    def values(self, terms: Sequence[Term], runs: list[int]) -> str:
        """As the first of these terms that is a variable calls them."""
        term = next((term for term in terms if isinstance(term, Variable)), 0)
        stretches = []
        for low, high in zip(runs[::2], runs[1::2], strict=True):
            ends = [self.value(term, end) for end in dict.fromkeys((low, high))]
            stretches += ends if high - low < 2 else [" to ".join(ends)]
        return listed(stretches, _MOST_LISTED)

    def sum(self, total: Sum) -> str:
        return self._sum(total, 0) or (f"a sum of {counted(len(total.weights), 'term')}")

    def _sum(self, total: Sum, depth: int) -> str | None:
        weighted = sorted(total.weights.items(), key=lambda pair: (pair[1] < 0, pair[0].index))
        is_long = len(weighted) > _MOST_TERMS
        words = []
        for variable, weight in [*weighted[:2], weighted[-1]] if is_long else weighted:
            is_alone = len(weighted) == 1 and weight == 1
            text = self.term(variable, depth) if is_alone else self._factor(variable, depth)
            if text is None:
                return None
            words += ["+" if weight > 0 else "-", text if abs(weight) == 1 else f"{abs(weight)} * {text}"]
        if is_long:
            words[4:4] = ["+", "..."]
        if total.constant or not words:
            words += ["-" if total.constant < 0 else "+", str(abs(total.constant))]
        return ("-" if words[0] == "-" else "") + " ".join(words[1:])

    def _factor(self, term: Term, depth: int) -> str | None:
        text = self.term(term, depth)
        is_compound = text and " " in text and isinstance(term, Variable) and not self._names.label(term)
        return f"({text})" if is_compound else text

    def _definition(self, variable: Variable, record: Record, depth: int) -> str | None:
        if isinstance(record, Linear) and record.is_reified and record.condition is variable:
            return self._comparison(record, depth)
        if not record.is_plain():
            return None
        if isinstance(record, Linear) and record.relation == EQUAL:
            weight = excess(record).weights.get(variable, 0)
            return self._sum(Sum().add_sum(-weight, excess(record)).add(1, variable), depth) if weight**2 == 1 else None
        if isinstance(record, Arithmetic) and record.operator in _OPERATORS and record.result is variable:
            left, right = self._factor(record.left, depth), self._factor(record.right, depth)
            return left and right and f"{left} {_OPERATORS[record.operator]} {right}"
        if isinstance(record, Extremum) and len(record.terms) == 2 and record.result is variable:
            left, right = (self.term(term, depth) for term in record.terms)
            return left and right and f"{'max' if record.sign > 0 else 'min'}({left}, {right})"
        return None

    def _comparison(self, linear: Linear, depth: int) -> str | None:
        total, relation = excess(linear), _RELATIONS[linear.relation]
        if all(weight < 0 for weight in total.weights.values()):
            total, relation = Sum().add_sum(-1, total), relation.replace("<", ">")
        limit, total.constant = -total.constant, 0
        is_bare = list(total.weights.values()) == [1]
        left = self._sum(total, depth)
        return left and f"{left} {relation} {self.value(next(iter(total.weights)), limit) if is_bare else limit}"
