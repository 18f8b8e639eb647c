"""Reachability and connectedness, on a literal for each node and each edge."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.reachable import Reachable
from translator.errors import FlatZincError
from translator.lowering.context import Context, integers


def _subgraph(context: Context, args: list[object]) -> tuple[list[int], list[int], list[int], list[int]]:
    """Has each chosen edge choose its ends. Gives the tails and heads, counted from 0, the nodes and the edges."""
    tails, heads = [node - 1 for node in integers(args[0])], [node - 1 for node in integers(args[1])]
    nodes, edges = context.literals(args[2]), context.literals(args[3])
    if not len(tails) == len(heads) == len(edges):
        raise FlatZincError(context.line, f"{len(tails)} and {len(heads)} ends are given for {len(edges)} edges")
    if not all(0 <= node < len(nodes) for node in tails + heads):
        raise FlatZincError(context.line, f"an edge has an end outside 1..{len(nodes)}")
    for tail, head, edge in zip(tails, heads, edges, strict=True):
        context.engine.spend(32)
        context.imply(edge, nodes[tail])
        context.imply(edge, nodes[head])
    return tails, heads, nodes, edges


def rooted(context: Context, args: list[object]) -> None:
    tails, heads, nodes, edges = _subgraph(context, args)
    roots = context.literals(args[4])
    if len(roots) != len(nodes):
        raise FlatZincError(context.line, f"{len(roots)} roots are given for {len(nodes)} nodes")
    ways_in = [[node ^ 1, root] for node, root in zip(nodes, roots, strict=True)]
    for tail, head, edge in zip(tails, heads, edges, strict=True):
        if tail != head:
            ways_in[head].append(edge)
    for node, root, clause in zip(nodes, roots, ways_in, strict=True):
        context.imply(root, node)
        context.clause(clause)
    Reachable(vec[i64](tails), vec[i64](heads), vec[i64](edges), vec[i64](nodes), vec[i64](roots)).post(context.engine)


def connected(context: Context, args: list[object]) -> None:
    tails, heads, nodes, edges = _subgraph(context, args)
    tails, heads, arcs = tails + heads, heads + tails, edges + edges
    Reachable(vec[i64](tails), vec[i64](heads), vec[i64](arcs), vec[i64](nodes), vec[i64]()).post(context.engine)
