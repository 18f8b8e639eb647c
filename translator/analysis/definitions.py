"""Which record gives each dependent variable its value, and an order in which those values can be worked out."""

from typing import final

from propagator.clock import Clock
from translator.analysis.objective import objective_equation, widest_terms
from translator.model.model import Model
from translator.model.records import Linear, Record
from translator.model.sums import Sum, excess
from translator.model.variables import Term, Variable


@final
class Definitions:
    """`order` has the records that define something, each after those that define what it reads."""

    def __init__(self, model: Model, clock: Clock) -> None:
        self.model = model
        self.of: dict[Variable, Record] = {}
        self.results: dict[Record, list[Variable]] = {}
        self.order: list[Record] = []
        equation = objective_equation(model)
        if equation is not None:
            self._define(equation, [model.objective])
        # The surest first, and sums last, since any of their variables could be the result.
        sums: list[Linear] = []
        for record in model.constraints:
            clock.spend(32)
            if record.defines is not None and record is not equation and record.defines in _candidates(record):
                self._define(record, [record.defines])
        for record in model.constraints:
            if isinstance(record, Linear) and record.is_equation():
                if len(record.terms) > 4 or not self._define_pair(record):
                    sums.append(record)
        for record in model.constraints:
            if not (isinstance(record, Linear) and record.is_equation()):
                self._define(record, _candidates(record))
        for linear in sums:
            clock.spend(16 * len(linear.terms))
            if linear not in self.results:
                self._define_total(linear)
        self._sort(clock)

    def _define(self, record: Record, terms: list[Term]) -> None:
        for term in terms:
            if isinstance(term, Variable) and term not in self.of:
                self.of[term] = record
                self.results.setdefault(record, []).append(term)

    def _define_pair(self, equation: Linear) -> bool:
        """False unless it is on two variables. An introduced one is the likelier to follow from the other."""
        pair = list(excess(equation).weights)
        if len(pair) == 2 and pair[0].introduced and not pair[1].introduced:
            pair.reverse()
        if len(pair) == 2 and equation not in self.results:
            self._define(equation, [pair[0] if pair[1] in self.of else pair[1]])
        return len(pair) == 2

    def _define_total(self, equation: Linear) -> None:
        total = excess(equation)
        if len(total.weights) == 1:
            return  # it narrows a domain, and the variable may still be a choice
        free = [term for term, weight in total.weights.items() if abs(weight) == 1 and term not in self.of]
        widest = widest_terms(self.model, total) if free else []
        clear = [term for term in free if widest == [term]]
        introduced = [term for term in free if term.introduced]
        self._define(
            equation, [term for term in ([term for term in clear if term.introduced] or introduced or clear)[-1:]]
        )

    def _sort(self, clock: Clock) -> None:
        """Where definitions form a circle, one of them is given up."""
        records = [record for record in self.model.constraints if record in self.results]
        readers: dict[Variable, list[Record]] = {}
        unknown: dict[Record, int] = {}
        for record in records:
            inputs = {variable for variable in self.inputs(record) if variable in self.of}
            clock.spend(64 + 16 * len(inputs))
            unknown[record] = len(inputs)
            for variable in inputs:
                readers.setdefault(variable, []).append(record)
        ready = [record for record in records if not unknown[record]]
        for stuck in [*records, None]:
            while len(self.order) < len(ready):
                self.order.append(ready[len(self.order)])
                _release(self.results.get(self.order[-1], []), readers, unknown, ready)
            if stuck is not None and unknown[stuck]:
                for variable in self.results[stuck]:
                    del self.of[variable]
                _release(self.results.pop(stuck), readers, unknown, ready)
        self.order = [record for record in self.order if record in self.results]

    def inputs(self, record: Record) -> list[Variable]:
        """Of a record that defines something, with repeats."""
        variables = record.variables()
        for result in self.results[record]:
            variables.remove(result)
        return variables

    def solved(self, variable: Variable) -> Sum | None:
        """What it equals, if an equation defines it with a weight of 1 or -1."""
        record = self.of.get(variable)
        if not isinstance(record, Linear) or record.is_reified:
            return None
        rest = excess(record)
        own = rest.weights.pop(variable)
        return Sum().add_sum(-own, rest) if abs(own) == 1 else None


def _candidates(record: Record) -> list[Term]:
    if not record.is_plain():
        return [record.condition] if record.is_reified else []
    if isinstance(record, Linear) and record.is_equation():
        return [variable for variable in excess(record).weights]
    return record.results()


def _release(
    known: list[Variable], readers: dict[Variable, list[Record]], unknown: dict[Record, int], ready: list[Record]
) -> None:
    for variable in known:
        for reader in readers.get(variable, []):
            unknown[reader] -= 1
            if not unknown[reader]:
                ready.append(reader)
