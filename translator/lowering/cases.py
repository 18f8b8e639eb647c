"""A short sum of several look-ups by one index, restated for each value of that index.

`time[i] + travel[i, next[i]] <= time[next[i]]` then rules out an arc by its own travel time, where the look-ups alone
know only the shortest.
"""

from typing import Final, final

from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, post_at_most
from translator.model.records import EQUAL, Element, Linear, Record
from translator.model.sums import as_row
from translator.model.variables import Term, Variable

MAX_TERMS: Final = 4
MAX_CASES: Final = 30000  # in all


def post_cases(context: Context, records: list[Record]) -> None:
    """After the records themselves, which imply them."""
    look_ups: dict[Term, Element] = {}  # by result
    for record in records:
        if isinstance(record, Element) and record.is_plain() and not record.is_bool:
            if isinstance(record.result, Variable) and isinstance(record.index, Variable):
                look_ups.setdefault(record.result, record)
    if not all(each.is_constant for each in look_ups.values()):
        rows = [row for row in map(as_row, records) if row is not None and len(row.terms) <= MAX_TERMS]
        cases = _Cases(context, look_ups, _shifts(rows))
        for row in rows:
            cases.post(row)


def _shifts(rows: list[Linear]) -> dict[Term, tuple[Term, int]]:
    """The integers that are an earlier one plus a constant, as is the index into an array that does not start at 1."""
    shifts: dict[Term, tuple[Term, int]] = {}
    for row in rows:
        pair = [term for term in row.terms if isinstance(term, Variable) and not term.is_bool]
        if row.relation == EQUAL and len(pair) == 2 and sorted(row.weights) == [-1, 1]:
            later = int(pair[1].index > pair[0].index)
            shifts[pair[later]] = (pair[1 - later], row.limit * row.weights[later])
    return shifts


@final
class _Cases:
    def __init__(self, context: Context, look_ups: dict[Term, Element], shifts: dict[Term, tuple[Term, int]]) -> None:
        self.context = context
        self.look_ups = look_ups
        # For each result, the variable that picks it, and what must be added to that to give the index.
        self.keys = {result: shifts.get(each.index, (each.index, 0)) for result, each in look_ups.items()}
        self.left = MAX_CASES

    def post(self, row: Linear) -> None:
        self.context.engine.spend(16)
        results = [term for term in row.terms if term in self.keys]
        for key in dict.fromkeys([self.keys[term][0] for term in results if not self.look_ups[term].is_constant]):
            picked = [term for term in results if self.keys[term][0] is key]
            if len(picked) > 1 or key in row.terms:
                self._post_by(row, key, picked)

    def _post_by(self, row: Linear, key: Term, picked: list[Term]) -> None:
        context, view = self.context, self.context.view(key)
        context.expect_values(view, len(self.look_ups[picked[0]].array))
        if not context.is_dense(view) or context.value_count(view) > self.left:
            return
        self.left -= context.value_count(view)
        for value in context.values(view):
            if all(1 <= value + self.keys[term][1] <= len(self.look_ups[term].array) for term in picked):
                total = LinearExpression(context, -row.limit)
                for weight, term in zip(row.weights, row.terms, strict=True):
                    entry = self.look_ups[term].array[value + self.keys[term][1] - 1] if term in picked else term
                    total.add(weight, value if entry is key else entry)
                for sign in [1, -1] if row.relation == EQUAL else [1]:
                    post_at_most(total, sign, 0, context.equals(view, value))
