"""The equation that gives the objective."""

from propagator.literals import NARROW
from translator.model.model import Model
from translator.model.records import Linear
from translator.model.sums import Sum, excess
from translator.model.variables import MAXIMIZE, SATISFY, Variable


def objective_equation(model: Model) -> Linear | None:
    """The one that the model says defines it, or else the first that holds it."""
    objective = model.objective
    if model.goal == SATISFY or not isinstance(objective, Variable):
        return None
    found: Linear | None = None
    for record in model.constraints:
        if isinstance(record, Linear) and (found is None or record.defines is objective) and record.is_equation():
            if objective in record.terms and objective in excess(record).weights:
                found = record
    return found


def best_when_high(model: Model) -> list[Variable]:
    """The variables of that equation that improve the objective as they rise."""
    equation, objective = objective_equation(model), model.objective
    if equation is None or not isinstance(objective, Variable):
        return []
    weights = excess(equation).weights
    pull = weights.pop(objective) * (-1 if model.goal == MAXIMIZE else 1)
    return [term for term, weight in weights.items() if weight * pull > 0]


def widest_terms(model: Model, total: Sum) -> list[Variable]:
    """In an equation, a single one most likely stands for the sum of the others."""
    spans: dict[Variable, int] = {}
    for term, weight in total.weights.items():
        low, high = model.span(term)
        spans[term] = abs(weight) * min(high - low, NARROW)
    longest = max(spans.values(), default=0)
    return [term for term, span in spans.items() if span == longest]
