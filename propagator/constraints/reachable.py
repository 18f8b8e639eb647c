"""Every chosen node can be reached, along chosen arcs, from a root. O(arcs) a run.

A node that can no longer be reached goes, and the reason is the cut nearest to it. Clauses must see to it that the
ends of a chosen arc are chosen. With no roots the graph is undirected, and any chosen node serves as the root.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import COSTLY, Propagator
from propagator.engine import Engine
from propagator.store import Store
from propagator.vectors import Lists, counting, filled

NONE: Final = -1


@final
class Reachable(Propagator):
    """`nodes`, `roots` and `arcs` are literals. An undirected edge is two arcs with one literal."""

    def __init__(self, tails: vec[i64], heads: vec[i64], arcs: vec[i64], nodes: vec[i64], roots: vec[i64]) -> None:
        super().__init__(COSTLY, vec[i64]())
        self.tails = tails
        self.heads = heads
        self.arcs = arcs
        self.nodes = nodes
        self.roots = roots
        self.leaving = Lists(len(nodes), tails, counting(len(arcs)))
        self.entering = Lists(len(nodes), heads, counting(len(arcs)))
        self.marks = filled(len(nodes), 0)
        self.stamp: i64 = 0
        self.queue = filled(len(nodes), 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for literal in self.arcs:
            engine.watch_true(literal ^ 1, self)
        for node in range(i64(len(self.nodes))):
            engine.watch_true(self.roots[node] ^ 1 if len(self.roots) else self.nodes[node], self)

    def propagate(self, store: Store) -> bool:
        store.spend(len(self.arcs) + 2 * len(self.nodes))
        self.stamp += 1
        reached = self.stamp
        anchor: i64 = NONE
        count: i64 = 0
        for node in range(i64(len(self.nodes))):
            if not len(self.roots) and anchor == NONE and store.is_true(self.nodes[node]):
                anchor = node
            if node == anchor or (len(self.roots) > 0 and not store.is_false(self.roots[node])):
                self.marks[node] = reached
                self.queue[count] = node
                count += 1
        if not len(self.roots) and anchor == NONE:
            return True
        self._spread(store, count, self.leaving, self.heads)
        for node in range(i64(len(self.nodes))):
            if self.marks[node] < reached and not store.is_false(self.nodes[node]):
                if not self._cut_off(store, node, anchor):
                    return False
        return True

    def _spread(self, store: Store, count: i64, lists: Lists, ends: vec[i64]) -> i64:
        """Stamps all that the open arcs lead to from the first `count` of the queue. Gives how many that makes."""
        done: i64 = 0
        while done < count:
            node = self.queue[done]
            done += 1
            for place in range(lists.starts[node], lists.starts[node + 1]):
                arc = lists.entries[place]
                if self.marks[ends[arc]] != self.stamp and not store.is_false(self.arcs[arc]):
                    self.marks[ends[arc]] = self.stamp
                    self.queue[count] = ends[arc]
                    count += 1
        return count

    def _cut_off(self, store: Store, first: i64, anchor: i64) -> bool:
        """Rules out a node and all that lead to it."""
        self.stamp += 1
        self.marks[first] = self.stamp
        self.queue[0] = first
        count = self._spread(store, 1, self.entering, self.tails)
        start = store.begin_reason()
        if anchor != NONE:
            store.because(self.nodes[anchor])
        for position in range(count):
            node = self.queue[position]
            store.spend(4 + 2 * (self.entering.starts[node + 1] - self.entering.starts[node]))
            if anchor == NONE:
                store.because(self.roots[node] ^ 1)
            for place in range(self.entering.starts[node], self.entering.starts[node + 1]):
                arc = self.entering.entries[place]
                if self.marks[self.tails[arc]] != self.stamp:
                    store.because(self.arcs[arc] ^ 1)
        reason = store.reason(start)
        for position in range(count):
            if not store.assign(self.nodes[self.queue[position]] ^ 1, reason):
                return False
        return True
