"""Terms of the objective that one variable decides together become one look-up by that variable.

Apart, each would be bounded by its own best case, though no one value gives them all.
"""

from collections.abc import Callable
from typing import Final, cast

from translator import intsets
from translator.analysis.key_functions import MAX_KEY, Column, Functions, is_listing, runs_of
from translator.analysis.objective import objective_equation
from translator.model.global_records import Table
from translator.model.model import Model
from translator.model.records import EQUAL, Element, Linear
from translator.model.sums import excess
from translator.model.variables import IntSet, Term, Variable

MAX_COST: Final = 10**12


def merge_cost_terms(model: Model, poll: Callable[[], None]) -> None:
    equation = objective_equation(model)
    if equation is None:
        return
    total = excess(equation)
    terms = {term: weight for term, weight in total.weights.items() if term is not model.objective}
    keys = _keys(model, terms)
    if not keys:
        return
    functions = Functions([record for record in model.constraints if record is not equation], poll)  # it is to go
    count = len(model.variables)
    for key in keys:
        columns = functions.columns(key, {term for term in terms if term in total.weights})
        costs = _summed(columns, terms) if len(columns) > 1 else []
        if costs:
            merged = model.new_variable(IntSet([min(costs), max(costs)]), introduced=True)
            model.constraints.append(Element(key, cast(list[Term], costs), merged, False, True).at(model.solve_line))
            total.weights = {term: weight for term, weight in total.weights.items() if term not in columns}
            total.add(1, merged)
    if len(model.variables) > count:
        shorter = Linear(list(total.weights.values()), list(total.weights), EQUAL, -total.constant)
        model.constraints[model.constraints.index(equation)] = shorter.at(equation.line)


def _keys(model: Model, terms: dict[Variable, int]) -> list[Variable]:
    """The indices of the terms' look-ups, and the widest column of their tables; the widest first."""
    found: dict[Variable, int] = {}
    for record in model.constraints:
        variables = record.variables() if is_listing(record) else []
        if len(variables) > 1 and any(variable in terms for variable in variables):
            sizes = [intsets.count(runs_of(variable)) for variable in variables]
            key = variables[sizes.index(max(sizes)) if isinstance(record, Table) else 0]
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
