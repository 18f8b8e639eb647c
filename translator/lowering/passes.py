"""Takes records to the functions that post them, stage by stage."""

from collections.abc import Callable
from typing import Any, Final

from propagator.literals import NEVER
from translator.lowering.cases import post_cases
from translator.lowering.constraints import (
    arithmetic,
    assignments,
    automata,
    booleans,
    costs,
    counting,
    distinct,
    elements,
    extension,
    graphs,
    linear,
    orders,
    packing,
    scheduling,
)
from translator.lowering.context import Context
from translator.lowering.disjunctions import merge_disjunctions
from translator.model import global_records as kinds
from translator.model.records import UNEQUAL, Arithmetic, Clause, Element, Extremum, Linear, Membership, Parity, Record

# Those that can bind a variable to a literal come before its uses.
BOUNDS: Final = 0
VALUES: Final = 1
COMPARISONS: Final = 2
EQUIVALENCES: Final = 3
CONVERSIONS: Final = 4
GENERAL: Final = 5


def _loads(context: Context, record: kinds.Loads) -> None:
    (assignments.cardinality if record.kind == kinds.COUNTS else packing.packing)(context, record)


# Every kind but the four relations, which take their conditions themselves.
LOWERINGS: Final[dict[type[Record], Callable[[Context, Any], None]]] = {
    Arithmetic: arithmetic.arithmetic,
    Extremum: arithmetic.extremum,
    Element: elements.element,
    kinds.AllDifferent: distinct.all_different,
    kinds.Loads: _loads,
    kinds.Resource: scheduling.resource,
    kinds.Inverse: assignments.inverse,
    kinds.Circuit: assignments.circuit,
    kinds.Reachability: graphs.reachability,
    kinds.Lexicographic: orders.lexicographic,
    kinds.ValueOrder: orders.value_order,
    kinds.ValueCount: counting.value_count,
    kinds.Table: extension.table,
    kinds.Regular: automata.regular,
    kinds.PairCost: costs.pair_cost,
    kinds.MixingCost: costs.mixing_cost,
}


def lower(context: Context, records: list[Record]) -> None:
    """At the root. What is left in the context's network can strengthen it."""
    context.make_room()
    stages: list[list[Record]] = [[] for _ in range(GENERAL + 1)]
    for record in records:
        context.engine.spend(4)
        stages[_stage(record)].append(record)
    one_sided: set[Record] = set()
    for stage, staged in enumerate(stages):
        if stage == EQUIVALENCES:
            one_sided = merge_disjunctions(context, stages[VALUES] + stages[GENERAL])
        for record in staged:
            context.line = record.line
            context.engine.spend(28)
            if isinstance(record, Linear) and stage == COMPARISONS:
                context.bind(record.condition, linear.comparison_literal(context, record))
            elif isinstance(record, Linear) and stage == CONVERSIONS:
                linear.convert(context, record.terms[0], record.terms[1])
            elif isinstance(record, Linear) and record in one_sided:
                linear.linear(context, record, context.literal(record.condition), NEVER)
            else:
                _lower(context, record)
    post_cases(context, stages[GENERAL])
    linear.post_channels(context)
    distinct.post_disequalities(context)
    linear.post_mirrors(context)
    context.relations.post_conflicts()


def _stage(record: Record) -> int:
    if isinstance(record, Linear):
        if linear.is_comparison(record):
            return COMPARISONS
        if linear.is_conversion(record):
            return CONVERSIONS
        return BOUNDS if record.relation != UNEQUAL and len(record.terms) <= 2 and _is_domain(record) else GENERAL
    if not record.is_plain() or isinstance(record, Clause):
        return GENERAL
    if isinstance(record, Parity):
        return EQUIVALENCES if len(record.terms) == 2 else GENERAL
    if isinstance(record, Membership):
        return BOUNDS if _is_domain(record) else GENERAL
    return VALUES if isinstance(record, (kinds.AllDifferent, kinds.Inverse, kinds.Circuit)) else GENERAL


def _is_domain(record: Record) -> bool:
    """MiniZinc states a one-sided domain as a constraint, and the others should see it as a domain."""
    variables = record.variables() if record.is_plain() else []
    return len(variables) == 1 and variables[0].domain is None and not variables[0].is_bool


def _lower(context: Context, record: Record) -> None:
    when, unless = context.enforcers(record)
    if isinstance(record, Linear):
        linear.linear(context, record, when, unless)
    elif isinstance(record, Clause):
        booleans.clause(context, record, when, unless)
    elif isinstance(record, Parity):
        booleans.parity(context, record, when, unless)
    elif isinstance(record, Membership):
        extension.membership(context, record, when, unless)
    elif not context.engine.is_false(when):
        context.open_guard(when)
        LOWERINGS[type(record)](context, record)
        context.close_guard()
