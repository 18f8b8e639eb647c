"""The bases that annealing will set, with what each of their values costs, and whether it is allowed."""

from typing import final

from translator import intsets
from translator.model import Constraint, Variable
from translator.planning.landscape.definitions import Definitions, Form, results


@final
class Choice:
    def __init__(self, variable: Variable, low: int, width: int, number: int) -> None:
        self.variable = variable
        self.number = number  # in the landscape, or negative for an item's room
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
class Table:
    """An expression's result at each value of one choice; or a constant, which has no choice and one result."""

    def __init__(self, choice: Choice | None, results: list[int]) -> None:
        self.choice = choice
        self.results = results


@final
class Choices:
    def __init__(self, definitions: Definitions, choices: list[Choice]) -> None:
        self.definitions = definitions
        self.of = {choice.variable: choice for choice in choices}
        self.tables = {choice.variable: Table(choice, choice.values) for choice in choices}
        for variable in definitions.defined:
            call = definitions.calls.get(variable)
            table = self.single(definitions.form(variable)) if call is None else self.of_call(call)
            if table is not None:
                self.tables[variable] = table
        for variable, table in self.tables.items():
            if table.choice is not None and variable.domain is not None:
                definitions.trail.spend(8 * len(table.results))
                table.choice.restrict([intsets.contains(variable.domain.runs, result) for result in table.results])

    def table(self, argument: object) -> Table | None:
        if isinstance(argument, Variable) and argument in self.tables:
            return self.tables[argument]
        return self.single(self.definitions.form(argument))

    def single(self, form: Form) -> Table | None:
        tables = self.split(form)
        return tables[0] if tables is not None and len(tables) == 1 else None

    def split(self, form: Form) -> list[Table] | None:
        """One table for each choice, that add up to the form. None if it depends on anything else."""
        sums: dict[Choice | None, list[int]] = {}
        for variable, weight in form.weights.items():
            table = self.tables.get(variable)
            if table is None:
                return None
            self.definitions.trail.spend(8 * len(table.results))
            before = sums.get(table.choice) or [0 if sums else form.constant] * len(table.results)
            sums[table.choice] = [old + weight * new for old, new in zip(before, table.results, strict=True)]
        return [Table(choice, totals) for choice, totals in sums.items()] or [Table(None, [form.constant])]

    def of_call(self, call: Constraint) -> Table | None:
        base = self.definitions.base_of_call(call)
        if base is None or base not in self.of:
            return None
        choice = self.of[base]
        columns: list[list[int]] = []
        for argument in call.args[:-1]:
            table = self.table(argument) if isinstance(argument, Variable | int) else None
            if table is not None:
                columns.append(table.results * (len(choice.values) // len(table.results)))
        self.definitions.trail.spend(16 * len(choice.values))
        return Table(choice, results(call, columns))
