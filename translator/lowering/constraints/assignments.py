"""Global cardinality, inverse and circuits, all on the equality literals of their variables.

Cardinality is one sum for each value, with a flow on top that backs off while it finds nothing. Marked `domain`, and
on up to 61 values, it is domain consistent on the variables for counts that are intervals. Inverse is as strong as its
channelling.
"""

from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.cardinality import MAX_VALUES, UNCOUNTED, Cardinality
from propagator.constraints.circuit import Circuit
from propagator.literals import ALWAYS, NEVER
from translator import intsets
from translator.lowering.constraints.distinct import post_all_different
from translator.lowering.context import Context
from translator.lowering.linear_expression import LinearExpression, confine, post_at_most, post_zero
from translator.model import global_records
from translator.model.global_records import Inverse, Loads
from translator.model.variables import Term

LONGEST_REST: Final = 256


def cardinality(context: Context, record: Loads) -> None:
    views, cover, counts = context.views(record.terms), record.values, record.loads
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
    if 1 < len(count_of) < MAX_VALUES and record.strength != "value_propagation":
        _post_flow(context, views, count_of, 0 if record.strength == "domain" else LONGEST_REST)


def _post_flow(context: Context, views: list[int], count_of: dict[int, Term], rest: int) -> None:
    """All values outside the cover count as one more, which has no limits."""
    if any(isinstance(count, int) and not 0 <= count <= len(views) for count in count_of.values()):
        return  # its sum has failed already
    counts = [int(confine(context, context.view(count), [0, len(views)])) for count in count_of.values()]
    if context.is_refuted():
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
    Cardinality(vec[i64](views), vec[i64](literals), vec[i64](counts + [UNCOUNTED]), rest).post(context.engine)


def _indices(context: Context, terms: list[Term], first: int) -> list[int]:
    views = [int(confine(context, view, [first, first + len(terms) - 1])) for view in context.views(terms)]
    for view in views:
        context.expect_values(view, len(views))
    return views


def inverse(context: Context, record: Inverse) -> None:
    if len(record.forward) != len(record.backward):
        context.require(False)
        return
    forward = _indices(context, record.forward, record.backward_first)
    backward = _indices(context, record.backward, record.forward_first)
    for source, view in enumerate(forward, record.forward_first):
        context.engine.spend(8 * len(backward))
        for target, other in enumerate(backward, record.backward_first):
            context.equate(context.equals(view, target), context.equals(other, source))


def circuit(context: Context, record: global_records.Circuit) -> None:
    views, first = _indices(context, record.successors, record.first), record.first
    post_all_different(context, views, "")
    if context.is_refuted():
        return
    first_arc = [0]
    heads: list[int] = []
    literals: list[int] = []
    loops: list[int] = []
    for node, view in enumerate(views):
        loops.append(context.equals(view, first + node))
        if not record.may_skip:
            context.forbid(loops[-1])
        for value in context.values(view):
            if value != first + node:
                heads.append(value - first)
                literals.append(context.equals(view, value))
        first_arc.append(len(heads))
    Circuit(vec[i64](views), vec[i64](first_arc), vec[i64](heads), vec[i64](literals), vec[i64](loops)).post(
        context.engine
    )
