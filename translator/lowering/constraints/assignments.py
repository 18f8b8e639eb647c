"""Global cardinality, inverse and circuits, all on the equality literals of their variables.

Cardinality is one sum for each value, with a flow on top that backs off while it finds nothing. Marked `domain`, and
on up to 61 values, it is domain consistent on the variables for counts that are intervals. Inverse is as strong as its
channelling.
"""

from typing import Final, cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.cardinality import MAX_VALUES, UNCOUNTED, Cardinality
from propagator.constraints.circuit import Circuit
from propagator.literals import ALWAYS, NEVER
from translator import intsets
from translator.errors import FlatZincError
from translator.lowering.constraints.distinct import post_all_different
from translator.lowering.context import Context, entries, integers
from translator.lowering.linear_expression import LinearExpression, post_at_most, post_zero

LONGEST_REST: Final = 256


def global_cardinality(context: Context, args: list[object]) -> None:
    views, cover, counts = context.views(args[0]), integers(args[1]), entries(args[2])
    if len(cover) != len(counts):
        raise FlatZincError(context.line, f"{len(counts)} counts are given for {len(cover)} values")
    for view in views:
        context.expect_values(view, len(cover))
    for value, count in zip(cover, counts, strict=True):
        context.engine.spend(8 * len(views))
        total = LinearExpression(context, 0).add(-1, count)
        for view in views:
            total.add_literal(1, context.equals(view, value))
        post_zero(total, ALWAYS, NEVER)
    covered = intsets.from_values(cover)
    total = LinearExpression(context, 0)
    for count in dict(zip(cover, counts, strict=True)).values():
        total.add(1, count)
    inside = [view for view in views if intsets.intersection(context.runs(view), covered) == context.runs(view)]
    post_at_most(total, 1, len(views), ALWAYS)
    post_at_most(total, -1, -len(inside), ALWAYS)
    count_of = dict(zip(cover, counts, strict=True))
    if 1 < len(count_of) < MAX_VALUES and context.strength != "value_propagation":
        _post_flow(context, views, count_of)


def _post_flow(context: Context, views: list[int], count_of: dict[int, object]) -> None:
    """All values outside the cover count as one more, which has no limits."""
    if any(isinstance(count, int) and not 0 <= count <= len(views) for count in count_of.values()):
        return  # its sum has failed already
    counts = [int(context.view(count)) for count in count_of.values()]
    for count in counts:
        context.restrict(count, [0, len(views)])
    if context.engine.infeasible:
        return
    covered = intsets.from_values(list(count_of))
    literals: list[int] = []
    for view in views:
        row = [int(context.equals(view, value)) for value in count_of]
        outside = i64(NEVER)
        if not context.is_bounded(view) or intsets.intersection(context.runs(view), covered) != context.runs(view):
            outside = context.new_literal()
            context.clause([outside, *row])
            for literal in row:
                context.imply(outside, literal ^ 1)
        literals += row
        literals.append(outside)
    rest = 0 if context.strength == "domain" else LONGEST_REST
    Cardinality(vec[i64](views), vec[i64](literals), vec[i64](counts + [UNCOUNTED]), rest).post(context.engine)


def _restrict_to_indices(context: Context, views: list[int], first: int) -> None:
    for view in views:
        context.restrict(view, [first, first + len(views) - 1])
        context.expect_values(view, len(views))


def inverse(context: Context, args: list[object]) -> None:
    forward, backward = context.views(args[0]), context.views(args[2])
    forward_first, backward_first = cast(int, args[1]), cast(int, args[3])
    if len(forward) != len(backward):
        context.engine.require(False)
        return
    _restrict_to_indices(context, forward, backward_first)
    _restrict_to_indices(context, backward, forward_first)
    for source, view in enumerate(forward):
        context.engine.spend(8 * len(backward))
        for target, other in enumerate(backward):
            context.equate(context.equals(view, backward_first + target), context.equals(other, forward_first + source))


def _post_circuit(context: Context, args: list[object], may_skip: bool) -> None:
    views, first = context.views(args[0]), cast(int, args[1])
    _restrict_to_indices(context, views, first)
    post_all_different(context, views, "")
    if context.engine.infeasible:
        return
    first_arc = [0]
    heads: list[int] = []
    literals: list[int] = []
    loops: list[int] = []
    for node, view in enumerate(views):
        loops.append(context.equals(view, first + node))
        if not may_skip:
            context.forbid(loops[-1])
        for value in context.values(view):
            if value != first + node:
                heads.append(value - first)
                literals.append(context.equals(view, value))
        first_arc.append(len(heads))
    Circuit(vec[i64](views), vec[i64](first_arc), vec[i64](heads), vec[i64](literals), vec[i64](loops)).post(
        context.engine
    )


def circuit(context: Context, args: list[object]) -> None:
    _post_circuit(context, args, False)


def subcircuit(context: Context, args: list[object]) -> None:
    _post_circuit(context, args, True)
