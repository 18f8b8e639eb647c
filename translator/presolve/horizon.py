"""A trial upper bound for the variables that have none, so that they get machine arithmetic and every propagator.

The model is solved within this horizon first. That is a proof only if no better solution can lie beyond it, and
otherwise the search goes on without it.
"""

from collections.abc import Callable
from typing import Final

from propagator.exact import INFINITY
from translator.model.global_records import Global
from translator.model.model import Model
from translator.model.records import AT_MOST, Linear
from translator.model.variables import MINIMIZE, SATISFY, Variable
from translator.presolve.bounds import bound_unbounded

REACH: Final = 1099511627776  # 2**40, which leaves room for weighted sums within 64 bits


def within_horizon(model: Model, poll: Callable[[], None]) -> Model | None:
    """None where a horizon would not help."""
    bounds = model.bounds
    endless = {index for index, (low, high) in bounds.items() if high == INFINITY and abs(low) < REACH // 2}
    if not endless or (model.goal == SATISFY and not _is_in_a_global(model, endless)):
        return None
    limited = model.with_bounds({at: (low, REACH if at in endless else high) for at, (low, high) in bounds.items()})
    bound_unbounded(limited, poll)
    limited.near_zero = [model.variables[index] for index, (low, _) in bounds.items() if low == -INFINITY]
    return limited


def _is_in_a_global(model: Model, indices: set[int]) -> bool:
    scopes = [record.variables() for record in model.constraints if isinstance(record, Global)]
    return any(variable.index in indices for scope in scopes for variable in scope)


def no_worse_than(model: Model, value: int, poll: Callable[[], None]) -> Model:
    """With the bounds that hold in every solution as good as this."""
    if not isinstance(model.objective, Variable):
        return model
    sign = 1 if model.goal == MINIMIZE else -1
    capped = model.with_constraints([Linear([sign], [model.objective], AT_MOST, sign * value), *model.constraints])
    bound_unbounded(capped, poll)
    return model.with_bounds(capped.bounds)


def lies_within(inner: Model, outer: Model) -> bool:
    for index, (low, high) in outer.bounds.items():
        least, most = inner.span(inner.variables[index])
        if least <= most and (least < low or most > high):
            return False
    return True
