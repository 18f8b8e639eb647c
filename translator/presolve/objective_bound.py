"""A bound on an objective that is a weighted sum, from one other row at a time (Dantzig 1957).

Propagation takes the two sums apart, and so cannot see that `x + y <= 9` keeps the objective `x + y` from 10.
"""

from functools import cmp_to_key
from typing import cast

from translator.model import MAXIMIZE, SATISFY, Constraint, Variable
from translator.presolve.presolved import Presolved
from translator.presolve.rows import objective_row, row_of


def objective_bound(presolved: Presolved) -> list[Constraint]:
    """The tightest such bound, if it beats the bounds of the terms."""
    model = presolved.model
    objective = model.objective
    definition = None if model.goal == SATISFY else objective_row(model)
    if definition is None or not isinstance(objective, Variable):
        return []
    # With these gains, scale * objective == constant + sum of gain * term, and the left side is to be maximised.
    own = definition.weights.pop(objective)
    sign = 1 if (own > 0) == (model.goal == MAXIMIZE) else -1
    gains = {term: -sign * weight for term, weight in definition.weights.items()}
    if not all(presolved.is_narrow(term) for term in gains):
        return []
    loss = 0
    for constraint in model.constraints:
        if constraint.name in ("int_lin_le", "int_lin_eq") and _shares_two(
            cast(list[object], constraint.args[1]), gains
        ):
            row = row_of(constraint)
            if row is not None and objective not in row.weights and all(presolved.is_narrow(v) for v in row.weights):
                for side in (1, -1) if row.is_equation else (1,):
                    weights = {term: side * weight for term, weight in row.weights.items()}
                    loss = max(loss, _least_loss(presolved, gains, weights, side * row.limit))
    if not loss:
        return []
    most = sum(max(gain * end for end in presolved.span(term)) for term, gain in gains.items())
    args: list[object] = [[sign * own], [objective], sign * definition.limit + most - loss]
    return [Constraint("int_lin_le", args, "", model.solve_line)]


def _shares_two(terms: list[object], gains: dict[Variable, int]) -> bool:
    return sum([1 for term in terms if isinstance(term, Variable) and term in gains]) > 1


def _least_loss(presolved: Presolved, gains: dict[Variable, int], weights: dict[Variable, int], limit: int) -> int:
    """Starts with every term at its best, and gives up the cheapest units until the row holds."""
    excess = -limit
    offers: list[tuple[int, int, int]] = []  # the loss and the relief for each unit, and how many units there are
    for term, weight in weights.items():
        low, high = presolved.span(term)
        gain = gains.get(term, 0)
        if gain * weight > 0:
            excess += max(weight * low, weight * high)
            offers.append((abs(gain), abs(weight), high - low))
        else:
            excess += min(weight * low, weight * high)
    loss = 0
    for price, relief, units in sorted(offers, key=cmp_to_key(_by_price)) if excess > 0 else []:
        if relief * units >= excess:
            return loss - (-price * excess // relief)
        loss += price * units
        excess -= relief * units
    return loss


def _by_price(first: tuple[int, int, int], second: tuple[int, int, int]) -> int:
    return first[0] * second[1] - second[0] * first[1]
