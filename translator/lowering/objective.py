"""Which way the objective pulls each variable, so that free search can try that end first."""

from typing import cast

from translator.lowering.builder import Builder
from translator.model import MAXIMIZE, Model, Variable


def best_when_high(builder: Builder, model: Model) -> list[int]:
    """The items that improve the objective as they rise, if it is given as a weighted sum."""
    for constraint in model.constraints:
        builder.engine.spend(4)
        if constraint.name == "int_lin_eq" and isinstance(model.objective, Variable):
            weights, terms = cast(list[int], constraint.args[0]), cast(list[object], constraint.args[1])
            if model.objective in terms:
                pull = weights[terms.index(model.objective)] * (-1 if model.goal == MAXIMIZE else 1)
                items = [
                    int(builder.item(term))
                    for weight, term in zip(weights, terms, strict=True)
                    if isinstance(term, Variable) and term is not model.objective and weight * pull > 0
                ]
                return [item for item in items if item < 0 or builder.is_bounded(item)]
    return []
