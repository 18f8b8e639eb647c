"""A constraint's arguments as terms of rows."""

from typing import Final, final

from propagator.search.bounds.rows import ONE, Rows, Terms
from translator.lowering.context import Context
from translator.model.variables import Term, Variable

Choices = dict[int, int]  # for each value that is left, the item that is 1 when it is taken

MAX_LISTED: Final = 2000
MAX_ENTRIES: Final = 1000000  # after which the remaining constraints are left out


@final
class Reader:
    def __init__(self, context: Context, cost: int) -> None:
        self.context = context
        self.rows = Rows(context.engine, cost)
        # An argument, and for each of its values the terms that add up to that value's choice.
        self.selections: list[tuple[Term, dict[int, Terms]]] = []

    def has_room(self) -> bool:
        return len(self.rows.columns) < MAX_ENTRIES

    def term(self, weight: int, argument: Term) -> tuple[int, int]:
        if isinstance(argument, Variable):
            return weight, self.context.item(argument)
        return weight * argument, ONE

    def terms(self, weights: list[int], arguments: list[Term]) -> Terms:
        return [self.term(weight, argument) for weight, argument in zip(weights, arguments, strict=True)]

    def flags(self, arguments: list[Term]) -> list[int]:
        return [~literal for literal in self.context.literals(arguments)]

    def low(self, argument: Term) -> int:
        weight, item = self.term(1, argument)
        return weight * int(self.rows.low(item))

    def high(self, argument: Term) -> int:
        weight, item = self.term(1, argument)
        return weight * int(self.rows.high(item))

    def choices(self, argument: Term) -> Choices:
        """None unless the engine has a literal for each value."""
        context = self.context
        low, high = self.low(argument), self.high(argument)
        item = self.term(1, argument)[1]
        if low == high:
            return {low: ONE}
        if item < 0:
            return {0: ~(~item ^ 1), 1: item}
        if high - low > MAX_LISTED or not (high - low == 1 or context.is_dense(item)):
            return {}
        context.engine.spend(16 * (high - low))
        values = [value for value in range(low, high + 1) if context.engine.may_equal(item, value)]
        return {value: ~int(context.equals(item, value)) for value in values}

    def select(self, argument: Term, choices: list[tuple[int, int]]) -> None:
        """Exactly one of these items is 1, and the argument then has the value that comes with it."""
        self.rows.equal([*choices, self.term(-1, argument)], 0)
        by_value: dict[int, Terms] = {}
        for value, item in choices:
            by_value.setdefault(value, []).append((1, item))
        self.selections.append((argument, by_value))

    def is_listed(self, choices: Choices) -> bool:
        """Whether some row speaks of one of these values."""
        return any(self.rows.has_literal(item) for item in choices.values())

    def tie_selections(self) -> None:
        """A row for each value pays only where other rows speak of single values too."""
        for argument, by_value in self.selections:
            choices = self.choices(argument)
            if self.is_listed(choices):
                for value, item in choices.items():
                    self.rows.equal([*by_value.get(value, []), (-1, item)], 0)
