"""Global cardinality, inverse and circuits, all on the equality literals of their variables.

Cardinality is as strong as one sum for each value, and inverse as its channelling.
"""

from typing import cast

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.circuit import Circuit
from propagator.literals import ALWAYS, NEVER
from translator.errors import FlatZincError
from translator.lowering import runs as sets
from translator.lowering.builder import Builder, entries, integers
from translator.lowering.distinct import post_all_different
from translator.lowering.sums import Sum, post_at_most, post_zero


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
