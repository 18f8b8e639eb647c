"""The bases that annealing will set, with what each of their values costs, and whether it is allowed."""

from typing import cast, final

from translator import intsets
from translator.analysis.evaluation import Known, evaluate
from translator.model.records import Record
from translator.model.sums import Sum
from translator.model.variables import Term, Variable
from translator.searches.timetabling.bases import Bases


@final
class Choice:
    def __init__(self, variable: Variable, low: int, width: int, number: int) -> None:
        self.variable = variable
        self.number = number  # in the cost model, or negative for an item's room
        self.values = list(range(low, low + width))
        self.allowed = [True] * width
        self.costs = [0] * width

    def restrict(self, allowed: list[bool]) -> None:
        self.allowed = [before and now for before, now in zip(self.allowed, allowed, strict=True)]

    def charge(self, weight: int, costs: list[int]) -> None:
        self.costs = [before + weight * cost for before, cost in zip(self.costs, costs, strict=True)]

    def extra_costs(self) -> list[int]:
        """Over the cheapest value, and 0 where a value is not allowed."""
        least = min([cost for cost, allowed in zip(self.costs, self.allowed, strict=True) if allowed] or [0])
        return [cost - least if allowed else 0 for cost, allowed in zip(self.costs, self.allowed, strict=True)]


@final
class Column:
    """An expression's result at each value of one choice; or a constant, which has no choice and one result."""

    def __init__(self, choice: Choice | None, results: list[int]) -> None:
        self.choice = choice
        self.results = results


@final
class Choices:
    def __init__(self, bases: Bases, choices: list[Choice]) -> None:
        self.bases = bases
        self.clock = bases.clock
        self.of = {choice.variable: choice for choice in choices}
        self.columns = {choice.variable: Column(choice, choice.values) for choice in choices}
        for variable in bases.followers:
            form = bases.forms.get(variable)
            column = self.result_of(bases.definitions.of[variable], variable) if form is None else self.single(form)
            if column is not None:
                self.columns[variable] = column
        for variable, column in self.columns.items():
            if column.choice is not None and variable.domain is not None:
                self.clock.spend(8 * len(column.results))
                column.choice.restrict([intsets.contains(variable.domain.runs, result) for result in column.results])

    def column(self, term: Term) -> Column | None:
        if isinstance(term, Variable) and term in self.columns:
            return self.columns[term]
        return self.single(self.bases.form(term))

    def single(self, form: Sum) -> Column | None:
        columns = self.split(form)
        return columns[0] if columns is not None and len(columns) == 1 else None

    def split(self, form: Sum) -> list[Column] | None:
        """One column for each choice, that add up to the form. None if it depends on anything else."""
        sums: dict[Choice | None, list[int]] = {}
        for variable, weight in form.weights.items():
            column = self.columns.get(variable)
            if column is None:
                return None
            self.clock.spend(8 * len(column.results))
            before = sums.get(column.choice) or [0 if sums else form.constant] * len(column.results)
            sums[column.choice] = [old + weight * new for old, new in zip(before, column.results, strict=True)]
        return [Column(choice, totals) for choice, totals in sums.items()] or [Column(None, [form.constant])]

    def result_of(self, record: Record, result: Term) -> Column | None:
        """What a function or a reified relation makes of its other terms, if those depend on one choice."""
        inputs = record.variables()
        if isinstance(result, Variable):
            inputs.remove(result)
        base = self.bases.base_of_all(inputs)
        if base is None or base not in self.of:
            return None
        choice = self.of[base]
        count = len(choice.values)
        known: Known = {}
        for variable in inputs:
            results = cast(Column, self.column(variable)).results
            known[variable] = results * (count // len(results))
        self.clock.spend(16 * count)
        return Column(choice, [value or 0 for value in evaluate(record, result, known, count)])
