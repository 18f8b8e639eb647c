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
from translator.errors import FlatZincError
from translator.lowering import runs as sets
from translator.lowering.builder import Builder, entries, integers
from translator.lowering.distinct import post_all_different
from translator.lowering.sums import Sum, post_at_most, post_zero

LONGEST_REST: Final = 256


def global_cardinality(builder: Builder, args: list[object]) -> None:
    views, cover, counts = builder.views(args[0]), integers(args[1]), entries(args[2])
    if len(cover) != len(counts):
        raise FlatZincError(builder.line, f"{len(counts)} counts are given for {len(cover)} values")
    for view in views:
        builder.expect_values(view, len(cover))
    for value, count in zip(cover, counts, strict=True):
        builder.engine.spend(8 * len(views))
        total = Sum(builder, 0).add(-1, count)
        for view in views:
            total.add_literal(1, builder.equals(view, value))
        post_zero(total, ALWAYS, NEVER)
    covered = sets.from_values(cover)
    total = Sum(builder, 0)
    for count in dict(zip(cover, counts, strict=True)).values():
        total.add(1, count)
    inside = [view for view in views if sets.intersection(builder.runs(view), covered) == builder.runs(view)]
    post_at_most(total, 1, len(views), ALWAYS)
    post_at_most(total, -1, -len(inside), ALWAYS)
    count_of = dict(zip(cover, counts, strict=True))
    if 1 < len(count_of) < MAX_VALUES and builder.strength != "value_propagation":
        _post_flow(builder, views, count_of)


def _post_flow(builder: Builder, views: list[int], count_of: dict[int, object]) -> None:
    """All values outside the cover count as one more, which has no limits."""
    if any(isinstance(count, int) and not 0 <= count <= len(views) for count in count_of.values()):
        return  # its sum has failed already
    counts = [int(builder.view(count)) for count in count_of.values()]
    for count in counts:
        builder.restrict(count, [0, len(views)])
    if builder.engine.infeasible:
        return
    covered = sets.from_values(list(count_of))
    literals: list[int] = []
    for view in views:
        row = [int(builder.equals(view, value)) for value in count_of]
        outside = i64(NEVER)
        if not builder.is_bounded(view) or sets.intersection(builder.runs(view), covered) != builder.runs(view):
            outside = builder.new_literal()
            builder.clause([outside, *row])
            for literal in row:
                builder.imply(outside, literal ^ 1)
        literals += row
        literals.append(outside)
    rest = 0 if builder.strength == "domain" else LONGEST_REST
    Cardinality(vec[i64](views), vec[i64](literals), vec[i64](counts + [UNCOUNTED]), rest).post(builder.engine)


def _restrict_to_indices(builder: Builder, views: list[int], first: int) -> None:
    for view in views:
        builder.restrict(view, [first, first + len(views) - 1])
        builder.expect_values(view, len(views))


def inverse(builder: Builder, args: list[object]) -> None:
    forward, backward = builder.views(args[0]), builder.views(args[2])
    forward_first, backward_first = cast(int, args[1]), cast(int, args[3])
    if len(forward) != len(backward):
        builder.engine.require(False)
        return
    _restrict_to_indices(builder, forward, backward_first)
    _restrict_to_indices(builder, backward, forward_first)
    for source, view in enumerate(forward):
        builder.engine.spend(8 * len(backward))
        for target, other in enumerate(backward):
            builder.equate(builder.equals(view, backward_first + target), builder.equals(other, forward_first + source))


def _post_circuit(builder: Builder, args: list[object], may_skip: bool) -> None:
    views, first = builder.views(args[0]), cast(int, args[1])
    _restrict_to_indices(builder, views, first)
    post_all_different(builder, views, "")
    if builder.engine.infeasible:
        return
    first_arc = [0]
    heads: list[int] = []
    literals: list[int] = []
    loops: list[int] = []
    for node, view in enumerate(views):
        loops.append(builder.equals(view, first + node))
        if not may_skip:
            builder.forbid(loops[-1])
        for value in builder.values(view):
            if value != first + node:
                heads.append(value - first)
                literals.append(builder.equals(view, value))
        first_arc.append(len(heads))
    Circuit(vec[i64](views), vec[i64](first_arc), vec[i64](heads), vec[i64](literals), vec[i64](loops)).post(
        builder.engine
    )


def circuit(builder: Builder, args: list[object]) -> None:
    _post_circuit(builder, args, False)


def subcircuit(builder: Builder, args: list[object]) -> None:
    _post_circuit(builder, args, True)
