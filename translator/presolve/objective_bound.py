"""A bound on an objective that is a weighted sum, from one other row at a time (Dantzig 1957).

Propagation takes the two sums apart, and so cannot see that `x + y <= 9` keeps the objective `x + y` from 10.
"""

from collections.abc import Callable
from functools import cmp_to_key

from translator.analysis.objective import objective_equation
from translator.model.model import Model
from translator.model.records import AT_MOST, Linear
from translator.model.sums import Sum, as_row, excess, sides
from translator.model.variables import MAXIMIZE, Term, Variable


def add_objective_bound(model: Model, poll: Callable[[], None]) -> None:
    """The tightest such bound, if it beats the bounds of the terms."""
    equation, objective = objective_equation(model), model.objective
    if equation is None or not isinstance(objective, Variable):
        return
    # With these gains, scale * objective == constant + sum of gain * term, and the left side is to be maximised.
    definition = excess(equation)
    own = definition.weights.pop(objective)
    sign = 1 if (own > 0) == (model.goal == MAXIMIZE) else -1
    gains = {term: -sign * weight for term, weight in definition.weights.items()}
    if not all(model.is_narrow(term) for term in gains):
        return
    loss = 0
    for record in model.constraints:
        row = as_row(record)
        if row is not None and _shares_two(row.terms, gains):
            poll()
            for side in sides(row):
                if objective not in side.weights and all(model.is_narrow(term) for term in side.weights):
                    loss = max(loss, _least_loss(model, gains, side))
    if loss:
        most = sum(max(gain * end for end in model.span(term)) for term, gain in gains.items())
        bound = Linear([sign * own], [objective], AT_MOST, most - loss - sign * definition.constant)
        model.constraints.append(bound.at(model.solve_line))


def _shares_two(terms: list[Term], gains: dict[Variable, int]) -> bool:
    return sum([1 for term in terms if isinstance(term, Variable) and term in gains]) > 1


def _least_loss(model: Model, gains: dict[Variable, int], side: Sum) -> int:
    """Starts with every term at its best, and gives up the cheapest units until the row holds."""
    surplus = side.constant
    offers: list[tuple[int, int, int]] = []  # the loss and the relief for each unit, and how many units there are
    for term, weight in side.weights.items():
        low, high = model.span(term)
        gain = gains.get(term, 0)
        if gain * weight > 0:
            surplus += max(weight * low, weight * high)
            offers.append((abs(gain), abs(weight), high - low))
        else:
            surplus += min(weight * low, weight * high)
    loss = 0
    for price, relief, units in sorted(offers, key=cmp_to_key(_by_price)) if surplus > 0 else []:
        if relief * units >= surplus:
            return loss - (-price * surplus // relief)
        loss += price * units
        surplus -= relief * units
    return loss


def _by_price(first: tuple[int, int, int], second: tuple[int, int, int]) -> int:
    return first[0] * second[1] - second[0] * first[1]
