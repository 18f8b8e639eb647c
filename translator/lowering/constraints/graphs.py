"""Reachability and connectedness, on a literal for each node and each edge."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.reachable import Reachable
from translator.lowering.context import Context
from translator.model.global_records import Reachability


def reachability(context: Context, record: Reachability) -> None:
    tails, heads = [node - 1 for node in record.tails], [node - 1 for node in record.heads]
    nodes, edges = context.literals(record.nodes), context.literals(record.edges)
    for tail, head, edge in zip(tails, heads, edges, strict=True):
        context.engine.spend(32)
        context.imply(edge, nodes[tail])
        context.imply(edge, nodes[head])
    roots = context.literals(record.roots or [])
    if record.roots is None:
        tails, heads, edges = tails + heads, heads + tails, edges + edges
    else:
        ways_in = [[node ^ 1, root] for node, root in zip(nodes, roots, strict=True)]
        for tail, head, edge in zip(tails, heads, edges, strict=True):
            if tail != head:
                ways_in[head].append(edge)
        for node, root, clause in zip(nodes, roots, ways_in, strict=True):
            context.imply(root, node)
            context.clause(clause)
    Reachable(vec[i64](tails), vec[i64](heads), vec[i64](edges), vec[i64](nodes), vec[i64](roots)).post(context.engine)
