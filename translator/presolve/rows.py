"""Linear constraints as rows, for passes that read a model before it is lowered."""

from typing import cast, final

from translator.model import Constraint, Model, Variable


@final
class Row:
    """The weighted sum of the variables equals `limit`, or is at most that. No weight is 0."""

    def __init__(self, weights: dict[Variable, int], limit: int, is_equation: bool) -> None:
        self.weights = weights
        self.limit = limit
        self.is_equation = is_equation


def row_of(constraint: Constraint) -> Row | None:
    """None unless it is a plain linear equation or inequality on integers."""
    name, args = constraint.name, constraint.args
    if name == "int_lin_eq" or name == "int_lin_le":
        return _row(cast(list[int], args[0]), cast(list[object], args[1]), cast(int, args[2]), name == "int_lin_eq")
    if name == "int_eq" or name == "int_le" or name == "int_lt":
        return _row([1, -1], args, -1 if name == "int_lt" else 0, name == "int_eq")
    return _row([1, 1, -1], args, 0, True) if name == "int_plus" else None


def _row(factors: list[int], terms: list[object], limit: int, is_equation: bool) -> Row | None:
    if len(factors) != len(terms):
        return None  # lowering reports it
    weights: dict[Variable, int] = {}
    for position in range(len(terms)):
        term = terms[position]
        if not isinstance(term, Variable):
            limit -= factors[position] * cast(int, term)
        elif weight := weights.pop(term, 0) + factors[position]:
            weights[term] = weight
    return Row(weights, limit, is_equation)


def objective_row(model: Model) -> Row | None:
    """The first equation that holds the objective."""
    objective = model.objective
    if isinstance(objective, Variable):
        for constraint in model.constraints:
            if constraint.name == "int_lin_eq" and objective in cast(list[object], constraint.args[1]):
                row = row_of(constraint)
                if row is not None and objective in row.weights:
                    return row
    return None
