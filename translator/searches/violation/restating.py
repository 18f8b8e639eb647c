"""Restates single constraints as definitions: half-reified relations, tables, inverses and places in an array."""

from typing import Final, final

from translator.analysis.facts import Facts
from translator.model.global_records import PACKED, AllDifferent, Circuit, Inverse, Loads, Table
from translator.model.model import Model
from translator.model.records import (
    EQUAL,
    Clause,
    Element,
    Linear,
    Membership,
    Parity,
    Record,
)
from translator.model.sums import Sum
from translator.model.variables import Term, Variable, variables_in

MAX_CELLS: Final = 250000  # of a table as an array


def defining(record: Record, result: Variable) -> Record:
    record.defines = result
    return record


def new_total(model: Model, total: Sum, records: list[Record]) -> Variable:
    result = model.new_variable(None, introduced=True)
    records.append(
        defining(Linear([*total.weights.values(), -1], [*total.weights, result], EQUAL, -total.constant), result)
    )
    return result


@final
class Restating:
    """Turns single records into ones that define something."""

    def __init__(self, facts: Facts, model: Model) -> None:
        self.model = model
        self.defined = set(facts.definitions().of)
        self.costs = facts.cost().weights
        tours = [record.successors for record in facts.model.constraints if isinstance(record, Circuit)]
        self.successors = {variable for tour in tours for variable in variables_in([tour])}
        self.arrays: dict[object, list[Term]] = {}
        self.sought: dict[int, set[Term]] = {}  # by the identity of an array, the constants that are looked up in it
        for record in facts.model.constraints:
            if isinstance(record, Element) and not isinstance(record.result, Variable):
                self.sought.setdefault(id(record.array), set()).add(record.result)

    def _is_free(self, term: Term) -> bool:
        return isinstance(term, Variable) and term not in self.defined and term not in self.successors

    def of(self, record: Record) -> list[Record]:
        condition = record.condition
        if isinstance(condition, Variable):
            is_relation = isinstance(record, (Linear, Clause, Parity, Membership))
            if is_relation and not record.is_reified and record.defines is condition:
                return [defining(record.plain().enforced_by(condition, True), condition)]
        elif not record.is_plain():
            return [record] if record.is_reified else []
        elif isinstance(record, Inverse) and len(record.forward) == len(record.backward):
            return self._inverse(record)
        elif isinstance(record, Table) and record.terms and record.cells:
            return self._table(record)
        elif isinstance(record, Element) and not record.is_constant and self._is_free(record.index):
            if isinstance(record.result, int) and 2 * len(self.sought[id(record.array)]) > len(record.array) > 4:
                places = list(range(1, len(record.array) + 1))
                return [Loads(record.array, places, [record.result + 0], [record.index], PACKED), record]
        return [record]

    def _inverse(self, record: Inverse) -> list[Record]:
        sides = [(record.forward, record.forward_first), (record.backward, record.backward_first)]
        if sum(map(self._is_free, record.forward)) > sum(map(self._is_free, record.backward)):
            sides.reverse()
        (leading, first), (following, other) = sides
        count = len(leading)
        loads = Loads(leading, list(range(first, first + count)), list(range(other, other + count)), following, PACKED)
        return [AllDifferent(leading), loads]

    def _table(self, record: Table) -> list[Record]:
        """As a look-up: of the last column, if the others decide it, or else of whether there is such a row."""
        terms, width = record.terms, len(record.terms)
        costly = [place for place, term in enumerate(terms) if term in self.costs and self._is_free(term)]
        result = costly[-1] if costly else width - 1 if self._is_free(terms[-1]) and width > 2 else width
        for place in dict.fromkeys([result, width]):
            index, array = self._array(record, place)
            if array:
                records: list[Record] = []
                found = terms[place] if place < width else 1
                self.defined.update(variables_in([found]))
                return [Element(new_total(self.model, index, records), array, found, False, True), *records]
        return [record]

    def _array(self, record: Table, result: int) -> tuple[Sum, list[Term]]:
        """The index, and the column `result` or else 1 at the index of each row. Empty if the rows do not fit."""
        terms, cells, width = record.terms, record.cells, len(record.terms)
        spans = [self.model.span(term) for term in terms]
        index, size, strides = Sum(1), 1, [0] * width
        for place, (low, high) in enumerate(spans):
            if place != result:
                index.add(size, terms[place]).add(-size, low)
                strides[place], size = size, size * (high - low + 1)
        key = (id(cells), tuple(spans), result)
        if key not in self.arrays and 0 < size <= min(MAX_CELLS, 64 * len(cells)):
            missing = spans[result][0] - 1 if result < width else 0
            array: list[Term] = [missing] * size
            for start in range(0, len(cells), width):
                row = cells[start : start + width]
                if array and all(spans[place][0] <= row[place] <= spans[place][1] for place in range(width)):
                    at = sum([strides[place] * (row[place] - spans[place][0]) for place in range(width)])
                    value = row[result] if result < width else 1
                    if array[at] in (missing, value):
                        array[at] = value
                    else:
                        array = []
            self.arrays[key] = array
        return index, self.arrays.get(key, [])
