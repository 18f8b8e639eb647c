"""Bin packing: capacities by a propagator, and loads by a sum for each bin."""

from typing import Final, cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.bin_packing import BinPacking
from propagator.literals import ALWAYS, NARROW, NEVER
from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, confine, post_at_most, post_zero
from translator.model.global_records import CAPPED, Loads
from translator.model.variables import Term, Variable

# The most items times bins that get a literal each. A bin that is worked out from other variables, such as a room and
# a period, is seldom branched on, and tells them only of its bounds.
MAX_LITERALS: Final = 2000000
MAX_DERIVED_LITERALS: Final = 50000


def packing(context: Context, record: Loads) -> None:
    context.engine.spend(16 * len(record.terms))
    bins = record.values[:1] + record.values[-1:]
    views = [int(confine(context, view, bins)) for view in context.views(record.terms)]
    items = sorted([(weight, view) for weight, view in zip(record.weights, views, strict=True) if weight], reverse=True)
    if context.is_refuted():
        return
    if record.kind == CAPPED:
        _post_capacities(context, record, items)
    else:
        _post_loads(context, record, items)


def _excess(context: Context, items: list[tuple[int, int]], bin: int, limit: Term) -> LinearExpression:
    excess = LinearExpression(context, 0).add(-1, limit)
    for weight, view in items:
        excess.add_literal(weight, context.equals(view, bin))
    return excess


def _post_capacities(context: Context, record: Loads, items: list[tuple[int, int]]) -> None:
    """Each item is a weight and a view, and the heaviest come first."""
    capacities, whole = cast(list[int], record.loads), sum([weight for weight, _ in items])
    context.require(min([0, *capacities]) == 0)
    if context.is_refuted() or whole <= min([whole, *capacities]):
        return
    first = record.values[0]
    if whole + abs(first) > NARROW:
        for bin, capacity in enumerate(capacities, first):
            post_at_most(_excess(context, items, bin, capacity), 1, 0, ALWAYS)
        return
    context.require(whole <= sum(capacities))
    is_derived = all(not isinstance(term, Variable) or term.introduced for term in record.terms)
    if len(items) * len(capacities) <= (MAX_DERIVED_LITERALS if is_derived else MAX_LITERALS):
        for _, view in items:
            context.densify(view)
    views, weights = vec[i64]([view for _, view in items]), vec[i64]([weight for weight, _ in items])
    BinPacking(views, weights, first, vec[i64]([min(space, whole) for space in capacities])).post(context.engine)


def _post_loads(context: Context, record: Loads, items: list[tuple[int, int]]) -> None:
    for _, view in items:
        context.expect_values(view, len(record.loads))
    rest = LinearExpression(context, sum([weight for weight, _ in items]))
    for bin, load in zip(record.values, record.loads, strict=True):
        post_zero(_excess(context, items, bin, load), ALWAYS, NEVER)
        rest.add(-1, load)
    post_zero(rest, ALWAYS, NEVER)
