"""The objective as a sum of as many terms as its equations reveal, for core-guided search."""

from typing import Final

from propagator.literals import NARROW
from propagator.search import items
from translator.lowering.context import Context
from translator.model import MINIMIZE, Model, Variable
from translator.presolve.rows import Row, row_of

MAX_SIZE: Final = NARROW >> 3


def cost_terms(context: Context, model: Model) -> tuple[dict[int, int], int]:
    """Positive weights by item, and a constant, that add up to what is minimised. No weights if that is too wide."""
    objective = model.objective
    if not isinstance(objective, Variable):
        return {}, 0
    own = {objective: 1 if model.goal == MINIMIZE else -1}
    weights, constant = _as_items(context, *_expanded(context, model, dict(own)))
    return (weights, constant) if weights else _as_items(context, own, 0)


def _expanded(context: Context, model: Model, weights: dict[Variable, int]) -> tuple[dict[Variable, int], int]:
    equations: dict[Variable, list[Row]] = {}
    for constraint in model.constraints:
        context.engine.spend(8)
        row = row_of(constraint) if constraint.name in ("int_lin_eq", "int_plus", "int_eq") else None
        if row is not None:
            context.engine.spend(16 * len(row.weights))
            for variable in _totals(row, model.objective):
                equations.setdefault(variable, []).append(row)
    constant = 0
    expanded: set[Variable] = set()
    pending = list(weights)
    while pending:
        variable = pending.pop()
        weight = weights.get(variable, 0)
        for row in equations.get(variable, []) if weight else []:
            context.engine.spend(4 * len(row.weights))
            own = row.weights[variable]
            if weight % own == 0 and not any(other in expanded for other in row.weights):
                expanded.add(variable)
                constant += weight // own * row.limit
                for other, factor in row.weights.items():
                    weights[other] = weights.get(other, 0) - weight // own * factor
                pending += [other for other in row.weights if other is not variable]
                break
    return weights, constant


def _totals(row: Row, objective: object) -> list[Variable]:
    """The variables that are more likely to be defined by the equation than to be among its parts."""
    spans = {term: abs(weight) * _declared_span(term) for term, weight in row.weights.items()}
    longest = max(spans.values(), default=0)
    widest = [term for term, span in spans.items() if span == longest]
    is_clear = len(widest) == 1 or len(spans) == 2
    return [term for term in spans if len(spans) > 1 and (term is objective or (is_clear and term in widest))]


def _declared_span(variable: Variable) -> int:
    domain = variable.domain
    if domain is None:
        return 1 if variable.is_bool else NARROW
    return domain.runs[-1] - domain.runs[0] if domain.runs else 0


def _as_items(context: Context, weights: dict[Variable, int], constant: int) -> tuple[dict[int, int], int]:
    engine = context.engine
    signed: dict[int, int] = {}  # by even view, or by ~ an even literal
    for variable, weight in weights.items():
        item = int(context.item(variable))
        if item < 0 and ~item & 1:
            constant += weight
            item, weight = ~(~item ^ 1), -weight
        elif item >= 0 and item & 1:
            item, weight = item ^ 1, -weight
        signed[item] = signed.get(item, 0) + weight
    terms: dict[int, int] = {}
    size = 0
    for item, weight in signed.items():
        size += abs(weight) * max(-int(items.low(engine, item)), int(items.high(engine, item)), 1)
        if weight > 0:
            terms[item] = weight
        elif weight < 0:
            terms[item ^ 1 if item >= 0 else ~(~item ^ 1)] = -weight
            constant += weight * int(item < 0)
    return (terms, constant) if size + abs(constant) <= MAX_SIZE else ({}, 0)
