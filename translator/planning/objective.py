"""Which way the objective pulls each variable, so that free search can try that end first."""

from translator.lowering.context import Context
from translator.model import MAXIMIZE, Model, Variable
from translator.presolve.rows import objective_row


def best_when_high(context: Context, model: Model) -> list[int]:
    """The items that improve the objective as they rise, if it is given as a weighted sum."""
    context.engine.spend(4 * len(model.constraints))
    row, objective = objective_row(model), model.objective
    if row is None or not isinstance(objective, Variable):
        return []
    pull = row.weights[objective] * (-1 if model.goal == MAXIMIZE else 1)
    items = [
        int(context.item(term)) for term, weight in row.weights.items() if term is not objective and weight * pull > 0
    ]
    return [item for item in items if item < 0 or context.is_bounded(item)]
