"""A linear sum of a model's variables."""

from typing import final

from translator.model.records import AT_MOST, UNEQUAL, Linear, Record
from translator.model.variables import Term, Variable


@final
class Sum:
    """A constant plus weighted variables. No weight is 0."""

    def __init__(self, constant: int = 0) -> None:
        self.constant = constant
        self.weights: dict[Variable, int] = {}

    def add(self, weight: int, term: Term) -> "Sum":
        if not isinstance(term, Variable):
            self.constant += weight * term
        elif total := self.weights.pop(term, 0) + weight:
            self.weights[term] = total
        return self

    def add_sum(self, factor: int, other: "Sum") -> "Sum":
        self.constant += factor * other.constant
        for variable, weight in other.weights.items():
            self.add(factor * weight, variable)
        return self


def excess(linear: Linear) -> Sum:
    """Its left side less its right, which is what stands in its relation to 0."""
    total = Sum(-linear.limit)
    for position in range(len(linear.terms)):
        total.add(linear.weights[position], linear.terms[position])
    return total


def as_row(record: Record) -> Linear | None:
    """The record, if it is a plain equation or inequality."""
    return record if isinstance(record, Linear) and record.relation != UNEQUAL and record.is_plain() else None


def sides(row: Linear) -> list[Sum]:
    """The sums that an inequality or an equation keeps at or below 0."""
    total = excess(row)
    return [total] if row.relation == AT_MOST else [total, Sum().add_sum(-1, total)]
