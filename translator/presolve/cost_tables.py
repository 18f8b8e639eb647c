"""Terms of the objective that one variable decides together become one look-up by that variable.

Apart, each would be bounded by its own best case, though no one value gives them all.
"""

from collections.abc import Callable
from typing import Final

from translator import intsets
from translator.model import Constraint, IntSet, Model, Variable
from translator.presolve.key_functions import MAX_KEY, Column, Functions, runs_of
from translator.presolve.presolved import Presolved
from translator.presolve.rows import Row, objective_row, row_of

MAX_COST: Final = 10**12


def merge_cost_terms(presolved: Presolved, poll: Callable[[], None]) -> None:
    model = presolved.model
    row = objective_row(model)
    if row is None:
        return
    terms = {term: weight for term, weight in row.weights.items() if term is not model.objective}
    keys = _keys(model, terms)
    if not keys:
        return
    place = next(place for place, constraint in enumerate(model.constraints) if _states(constraint, row))
    functions = Functions(model.constraints[:place] + model.constraints[place + 1 :], poll)  # that one is to go
    merged = model.with_constraints(list(model.constraints))
    weights = dict(row.weights)
    for key in keys:
        columns = functions.columns(key, {term for term in terms if term in weights})
        costs = _summed(columns, terms) if len(columns) > 1 else []
        if costs:
            total = Variable(len(merged.variables), "", False, IntSet([min(costs), max(costs)]), True)
            merged.variables.append(total)
            merged.constraints.append(Constraint("array_int_element", [key, costs, total], "", model.solve_line))
            weights = {term: weight for term, weight in weights.items() if term not in columns} | {total: 1}
    if len(merged.variables) > len(model.variables):
        args: list[object] = [list(weights.values()), list(weights), row.limit]
        merged.constraints[place] = Constraint("int_lin_eq", args, "", model.constraints[place].line)
        presolved.model = merged


def _states(constraint: Constraint, row: Row) -> bool:
    own = row_of(constraint) if constraint.name == "int_lin_eq" else None
    return own is not None and own.weights == row.weights and own.limit == row.limit


def _keys(model: Model, terms: dict[Variable, int]) -> list[Variable]:
    """The indices of the terms' look-ups, and the widest column of their tables; the widest first."""
    found: dict[Variable, int] = {}
    for constraint in model.constraints:
        if constraint.name in ("array_int_element", "hallset_table"):
            variables = constraint.variables()
            if len(variables) > 1 and any(variable in terms for variable in variables):
                sizes = [intsets.count(runs_of(variable)) for variable in variables]
                key = variables[sizes.index(max(sizes)) if constraint.name == "hallset_table" else 0]
                if runs_of(key) and 1 <= runs_of(key)[0] and runs_of(key)[-1] <= MAX_KEY:
                    found[key] = intsets.count(runs_of(key))
    return sorted(found, key=lambda key: -found[key])


def _summed(columns: dict[Variable, Column], weights: dict[Variable, int]) -> list[int]:
    """Where the key has no solution, the entry is one that widens nothing. Empty if the sums are too large."""
    sums: Column = []
    for values in zip(*columns.values(), strict=True):
        known = [weights[term] * value for term, value in zip(columns, values, strict=True) if value is not None]
        sums.append(sum(known) if len(known) == len(columns) else None)
    possible = [total for total in sums if total is not None]
    if not possible or max(-min(possible), max(possible)) > MAX_COST:
        return []
    return [possible[0] if total is None else total for total in sums]
