"""Bin packing: capacities by a propagator, and loads by a sum for each bin."""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.bin_packing import BinPacking
from propagator.literals import ALWAYS, NARROW, NEVER
from translator.errors import FlatZincError
from translator.lowering.context import Context, entries, integers
from translator.lowering.linear_expression import LinearExpression, post_at_most, post_zero
from translator.model import Variable

# The most items times bins that get a literal each. A bin that is worked out from other variables, such as a room and
# a period, is seldom branched on, and tells them only of its bounds.
MAX_LITERALS: Final = 2000000
MAX_DERIVED_LITERALS: Final = 50000


def _items(context: Context, args: list[object]) -> list[tuple[int, int]]:
    """Keeps every item within the bins, and gives the weight and view of those that weigh anything, heaviest first."""
    views, weights, first = context.views(args[1]), integers(args[2]), integers(args[3:])[0]
    if len(views) != len(weights):
        raise FlatZincError(context.line, f"{len(weights)} weights are given for {len(views)} items")
    if min([0, *weights]) < 0:
        raise FlatZincError(context.line, "weights may not be negative")
    for view in views:
        context.engine.spend(16)
        context.raise_bound(view, first)
        context.raise_bound(view ^ 1, 1 - first - len(entries(args[0])))
    items = [(weight, view) for weight, view in zip(weights, views, strict=True) if weight]
    return [] if context.engine.infeasible else sorted(items, reverse=True)


def _excess(context: Context, items: list[tuple[int, int]], bin: int, limit: object) -> LinearExpression:
    excess = LinearExpression(context, 0).add(-1, limit)
    for weight, view in items:
        excess.add_literal(weight, context.equals(view, bin))
    return excess


def bin_packing_capa(context: Context, args: list[object]) -> None:
    items, capacities, first = _items(context, args), integers(args[0]), integers(args[3:])[0]
    whole = sum([weight for weight, _ in items])
    context.engine.require(min([0, *capacities]) == 0)
    if context.engine.infeasible or whole <= min([whole, *capacities]):
        return
    if whole + abs(first) > NARROW:
        for bin, capacity in enumerate(capacities, first):
            post_at_most(_excess(context, items, bin, capacity), 1, 0, ALWAYS)
        return
    context.engine.require(whole <= sum(capacities))
    is_derived = all(not isinstance(entry, Variable) or entry.introduced for entry in entries(args[1]))
    if len(items) * len(capacities) <= (MAX_DERIVED_LITERALS if is_derived else MAX_LITERALS):
        for _, view in items:
            context.densify(view)
    views, weights = vec[i64]([view for _, view in items]), vec[i64]([weight for weight, _ in items])
    BinPacking(views, weights, first, vec[i64]([min(space, whole) for space in capacities])).post(context.engine)


def bin_packing_load(context: Context, args: list[object]) -> None:
    items = _items(context, args)
    for _, view in items:
        context.expect_values(view, len(entries(args[0])))
    rest = LinearExpression(context, sum([weight for weight, _ in items]))
    for bin, load in enumerate(entries(args[0]), integers(args[3:])[0]):
        post_zero(_excess(context, items, bin, load), ALWAYS, NEVER)
        rest.add(-1, load)
    post_zero(rest, ALWAYS, NEVER)
