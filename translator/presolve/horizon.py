"""A trial upper bound for the variables that have none, so that they get machine arithmetic and every propagator.

The model is solved within this horizon first. That is a proof only if no better solution can lie beyond it, and
otherwise the search goes on without it.
"""

from collections.abc import Callable
from typing import Final

from propagator.exact import INFINITY
from translator.model import MINIMIZE, SATISFY, Constraint, Variable
from translator.presolve.bounds import infer_bounds
from translator.presolve.presolved import Presolved

REACH: Final = 1099511627776  # 2**40, which leaves room for weighted sums within 64 bits


def within_horizon(presolved: Presolved, poll: Callable[[], None]) -> Presolved | None:
    """None where a horizon would not help."""
    model = presolved.model
    bounds = presolved.bounds
    endless = {index for index, (low, high) in bounds.items() if high == INFINITY and abs(low) < REACH // 2}
    if not endless or (model.goal == SATISFY and not _is_in_a_global(model.constraints, endless)):
        return None
    trial = {index: (low, REACH if index in endless else high) for index, (low, high) in bounds.items()}
    limited = presolved.with_bounds(infer_bounds(model, trial, poll))
    limited.near_zero = [model.variables[index] for index, (low, _) in bounds.items() if low == -INFINITY]
    return limited


def _is_in_a_global(constraints: list[Constraint], indices: set[int]) -> bool:
    return any(
        variable.index in indices
        for constraint in constraints
        if "all_different" in constraint.name or constraint.name.startswith("hallset_")
        for variable in constraint.variables()
    )


def no_worse_than(presolved: Presolved, objective: int, poll: Callable[[], None]) -> Presolved:
    """With the bounds that hold in every solution as good as this."""
    model = presolved.model
    if not isinstance(model.objective, Variable):
        return presolved
    sides: list[object] = [model.objective, objective] if model.goal == MINIMIZE else [objective, model.objective]
    capped = model.with_constraints([Constraint("int_le", sides, "", model.solve_line), *model.constraints])
    return presolved.with_bounds(infer_bounds(capped, presolved.bounds, poll))


def lies_within(inner: Presolved, outer: Presolved) -> bool:
    for index, (low, high) in outer.bounds.items():
        least, most = inner.span(inner.model.variables[index])
        if least <= most and (least < low or most > high):
            return False
    return True
