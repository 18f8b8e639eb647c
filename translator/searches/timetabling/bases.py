"""Which variables are free choices, called bases, and which follow from one of those or add up a few."""

from typing import Final, final

from translator.analysis.evaluation import can_evaluate
from translator.analysis.facts import Facts
from translator.model.records import Linear, Record
from translator.model.sums import Sum
from translator.model.variables import Term, Variable

MAX_WIDTH: Final = 2048
MAX_DEFINING_TERMS: Final = 4


def bounds(term: Term) -> tuple[int, int]:
    """As declared, or an empty range if it has none."""
    if not isinstance(term, Variable):
        return term, term
    if term.domain is not None and term.domain.runs:
        return term.domain.runs[0], term.domain.runs[-1]
    return (0, 1) if term.is_bool else (1, 0)


@final
class Bases:
    def __init__(self, facts: Facts, wanted: list[Variable]) -> None:
        """Those `wanted` become bases if they follow from none, even where the modeller did not declare them."""
        self.clock = facts.clock
        self.definitions = facts.definitions()
        self.objective = facts.model.objective
        self.wanted = set(wanted)
        self.forms: dict[Variable, Sum] = {}  # of those that an equation defines, on variables that none does
        self.base: dict[Variable, Variable] = {}  # of those that a function defines, and of the bases themselves
        self.followers: list[Variable] = []  # of both kinds, each after those that it follows from
        for variable in facts.model.variables:
            if variable not in self.definitions.of:
                self._adopt(variable)
        for record in self.definitions.order:
            self.clock.spend(64)
            for result in self.definitions.results[record]:
                if self._is_declared(result) and not _is_copy(record) or not self._follow(record, result):
                    self._adopt(result)

    def _is_declared(self, variable: Variable) -> bool:
        low, high = bounds(variable)
        is_choice = not variable.introduced and not variable.is_bool and variable is not self.objective
        return is_choice and 0 < high - low < MAX_WIDTH

    def _adopt(self, variable: Variable) -> None:
        low, high = bounds(variable)
        if self._is_declared(variable) or (variable in self.wanted and 0 < high - low < MAX_WIDTH):
            self.base[variable] = variable

    def _follow(self, record: Record, result: Variable) -> bool:
        low, high = bounds(result)
        if low == high:
            return False
        if isinstance(record, Linear) and record.is_plain():
            solved = self.definitions.solved(result) if len(record.terms) <= MAX_DEFINING_TERMS else None
            form = None if solved is None else self.expanded(solved)
            if form is None or self.bases_of(form) is None or len(form.weights) > MAX_DEFINING_TERMS:
                return False
            self.forms[result] = form
        else:
            base = self.base_of_all(self.definitions.inputs(record)) if can_evaluate(record) else None
            if base is None:
                return False
            self.base[result] = base
        self.followers.append(result)
        return True

    def form(self, term: Term) -> Sum:
        if isinstance(term, Variable) and term in self.forms:
            return self.forms[term]
        low, high = bounds(term)
        return Sum().add(1, low if low == high else term)

    def expanded(self, total: Sum) -> Sum:
        form = Sum(total.constant)
        for variable, weight in total.weights.items():
            form.add_sum(weight, self.form(variable))
        return form

    def bases_of(self, form: Sum) -> list[Variable] | None:
        """None if it depends on anything else."""
        if not all(variable in self.base for variable in form.weights):
            return None
        return list(dict.fromkeys([self.base[variable] for variable in form.weights]))

    def base_of_all(self, variables: list[Variable]) -> Variable | None:
        """The one base on which they depend."""
        found: set[Variable] = set()
        for variable in variables:
            bases = self.bases_of(self.form(variable))
            if bases is None:
                return None
            found.update(bases)
        return found.pop() if len(found) == 1 else None


def _is_copy(record: Record) -> bool:
    return isinstance(record, Linear) and record.is_equation() and record.is_difference()
