"""The facts about a model that several searches need. Each is worked out once, when it is first asked for."""

from collections.abc import Callable
from typing import final

from propagator.clock import Clock
from translator.analysis.definitions import Definitions
from translator.analysis.families import Families
from translator.analysis.objective import widest_terms
from translator.model.model import Model
from translator.model.records import Linear
from translator.model.sums import Sum, excess
from translator.model.variables import MINIMIZE, SATISFY, Variable


@final
class Facts:
    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.clock = Clock(poll)
        self.totals: set[Variable] = set()  # that a cost has been expanded through
        self._definitions: Definitions | None = None
        self._families: Families | None = None
        self._costs: dict[bool, Sum] = {}

    def definitions(self) -> Definitions:
        self._definitions = self._definitions or Definitions(self.model, self.clock)
        return self._definitions

    def families(self) -> Families:
        self._families = self._families or Families(self.definitions(), self.clock)
        return self._families

    def cost(self, keeps_bounds: bool = False) -> Sum:
        """What is minimised, in as many terms as the definitions reveal.

        If it `keeps_bounds`, a term stays whole unless it is as wide as its parts: its own bounds then say more.
        """
        if keeps_bounds not in self._costs:
            model, definitions = self.model, self.definitions()
            cost = Sum().add(1 if model.goal == MINIMIZE else -1, 0 if model.goal == SATISFY else model.objective)
            for record in reversed(definitions.order):
                result = definitions.results[record][0]
                if result in cost.weights and isinstance(record, Linear) and not record.is_reified:
                    self.clock.spend(32 * len(record.terms))
                    zero = excess(record)
                    factor, rest = divmod(cost.weights[result], zero.weights[result])
                    is_open = not keeps_bounds or result is model.objective or result in widest_terms(model, zero)
                    if is_open and not rest and len(zero.weights) > 1:
                        cost.add_sum(-factor, zero)
                        self.totals.add(result)
            self._costs[keeps_bounds] = cost
        return self._costs[keeps_bounds]
