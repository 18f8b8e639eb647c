"""Calls that direct the search, and rule out no assignment."""

from typing import Final, final

from translator.model.records import Record
from translator.model.variables import Term

# At each restart, the last term is set to the status, to the first term's last value, to that in the last solution,
# or to a random value between the first two.
STATUS: Final = 0
LAST_VALUE: Final = 1
SOLUTION_VALUE: Final = 2
UNIFORM: Final = 3

COMPLETE: Final = 4  # the search ends once its term must be true
PARETO: Final = 5  # the terms are costs, and their non-dominated values are wanted
ASSUME: Final = 6  # the terms are to be true, and to be blamed if there is no solution


@final
class Directive(Record):
    def __init__(self, kind: int, terms: list[Term]) -> None:
        super().__init__()
        self.kind = kind
        self.terms = terms

    def arguments(self) -> list[object]:
        return [self.kind, self.terms]
