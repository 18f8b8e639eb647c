"""Builds the searches that work on the bound of the objective, at the root's fixpoint. Each is imported only then."""

from collections.abc import Callable
from typing import Final

from propagator.literals import LIMIT
from propagator.search.base import Search
from propagator.search.tree import Tree
from translator.lowering.context import Context
from translator.model import SATISFY, Constraint, Model
from translator.options import Options

Builder = Callable[[Model, Context, Tree, Options], list[Search]]

MAX_RELAXED_COST: Final = 10**12
LONG_SUM: Final = 8  # without one, a relaxation seldom refutes anything that propagation does not


def probing_searches(model: Model, context: Context, tree: Tree, options: Options) -> list[Search]:
    from propagator.search.bounds.probing import Probing

    return [Probing(tree, context.constant(0))]


def core_searches(model: Model, context: Context, tree: Tree, options: Options) -> list[Search]:
    from propagator.search.bounds.cores import CoreSearch
    from translator.planning.objective_terms import cost_terms

    weights, constant = cost_terms(context, model)
    return [CoreSearch(tree, weights, constant)] if weights else []


def relaxed_searches(model: Model, context: Context, tree: Tree, options: Options) -> list[Search]:
    from propagator.search.bounds.program import Program
    from propagator.search.bounds.relaxed_search import RelaxedSearch
    from propagator.search.bounds.simplex import Simplex
    from translator.planning.relaxation.model_rows import model_rows

    objective = context.view(model.objective)
    if max(-context.low(objective), context.high(objective)) > MAX_RELAXED_COST:
        return []
    if model.goal == SATISFY and not any(_is_long_sum(constraint) for constraint in model.constraints):
        return []
    if any(tree.engine.high(view) == LIMIT for view in tree.engine.unbounded):
        return []  # that bound is ours, and no row may rest on it
    rows = model_rows(context, model)
    if not len(rows.limits):
        return []
    try:
        simplex = Simplex()
    except ImportError:
        return []
    return [RelaxedSearch(tree, Program(rows, simplex), "cuts" not in options.without)]


def _is_long_sum(constraint: Constraint) -> bool:
    return constraint.name in ("int_lin_le", "int_lin_eq") and len(constraint.variables()) >= LONG_SUM
