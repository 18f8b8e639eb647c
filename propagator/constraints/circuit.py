"""The successors, which are all different, form one cycle; with `optional`, nodes left out point to themselves.

It forbids the arc that would close a short cycle (Caseau and Laburthe 1997), and checks that the nodes that must
be visited can reach one another (reasons after Francis and Stuckey 2014). O(n^2) a run.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import COSTLY, Propagator
from propagator.engine import Engine
from propagator.literals import NEVER
from propagator.store import Store
from propagator.vectors import filled

NONE: Final = -1


@final
class Circuit(Propagator):
    """The arcs of node i are first_arc[i] to first_arc[i + 1]. `loops[i]` is the literal for its being left out."""

    def __init__(
        self, views: vec[i64], first_arc: vec[i64], heads: vec[i64], literals: vec[i64], loops: vec[i64]
    ) -> None:
        super().__init__(COSTLY, views)
        count: i64 = len(views)
        self.count = count
        self.first_arc = first_arc
        self.heads = heads
        self.literals = literals
        self.loops = loops
        self.chosen = filled(count, NONE)  # each node's arc, once that is true
        self.entered = filled(count, 0)
        self.visited = filled(count, 0)
        self.stamp: i64 = 0
        self.queue = filled(count, 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for literal in self.literals:
            engine.watch_true(literal ^ 1, self)
        for loop in self.loops:
            engine.watch_true(loop, self)
            engine.watch_true(loop ^ 1, self)

    def propagate(self, store: Store) -> bool:
        store.spend(2 * len(self.literals))
        for node in range(self.count):
            self.entered[node] = 0
        for node in range(self.count):
            self.chosen[node] = NONE
            for arc in range(self.first_arc[node], self.first_arc[node + 1]):
                if store.is_true(self.literals[arc]):
                    self.chosen[node] = arc
                    self.entered[self.heads[arc]] = 1
        for node in range(self.count):
            if self.chosen[node] != NONE and not self.entered[node] and not self._keep_open(store, node):
                return False
        # What an ended path or a cycle can reach is least, so the search for a cut starts from one of those.
        root: i64 = NONE
        for node in range(self.count):
            if store.is_false(self.loops[node]) and (root == NONE or self.entered[node]):
                root = node
        return root == NONE or self._check_reach(store, root)

    def _visited_elsewhere(self, store: Store) -> i64:
        """A node that is on the circuit and does not bear the current stamp."""
        for node in range(self.count):
            if self.visited[node] != self.stamp and store.is_false(self.loops[node]):
                return node
        return NONE

    def _keep_open(self, store: Store, first: i64) -> bool:
        self.stamp += 1
        last = first
        while self.visited[last] != self.stamp:
            self.visited[last] = self.stamp
            if self.chosen[last] != NONE:
                last = self.heads[self.chosen[last]]
        if self.chosen[last] != NONE:
            return True  # two arcs enter one node, which all-different is about to find
        closing: i64 = NEVER
        for arc in range(self.first_arc[last], self.first_arc[last + 1]):
            if self.heads[arc] == first:
                closing = self.literals[arc]
        witness = i64(NONE) if store.is_false(closing) else self._visited_elsewhere(store)
        if witness == NONE:
            return True
        start = store.begin_reason()
        store.because(self.loops[witness] ^ 1)
        while first != last:
            store.because(self.literals[self.chosen[first]])
            first = self.heads[self.chosen[first]]
        return store.assign(closing ^ 1, store.reason(start))

    def _check_reach(self, store: Store, root: i64) -> bool:
        self.stamp += 1
        self.visited[root] = self.stamp
        self.queue[0] = root
        done: i64 = 0
        queued: i64 = 1
        while done < queued and queued < self.count:
            node = self.queue[done]
            done += 1
            for arc in range(self.first_arc[node], self.first_arc[node + 1]):
                head = self.heads[arc]
                if self.visited[head] != self.stamp and not store.is_false(self.literals[arc]):
                    self.visited[head] = self.stamp
                    self.queue[queued] = head
                    queued += 1
        witness = self._visited_elsewhere(store)
        if witness != NONE:
            return store.assign(self.loops[witness], self._cut_reason(store, root, queued))
        reason: i64 = 0
        for node in range(self.count):
            if self.visited[node] != self.stamp and not store.is_true(self.loops[node]):
                reason = reason or self._cut_reason(store, root, queued)
                if not store.assign(self.loops[node], reason):
                    return False
        return True

    def _cut_reason(self, store: Store, root: i64, reached: i64) -> i64:
        start = store.begin_reason()
        store.because(self.loops[root] ^ 1)
        for position in range(reached):
            node = self.queue[position]
            if self.chosen[node] != NONE:
                store.because(self.literals[self.chosen[node]])
                continue
            for arc in range(self.first_arc[node], self.first_arc[node + 1]):
                if self.visited[self.heads[arc]] != self.stamp:
                    store.because(self.literals[arc] ^ 1)
        return store.reason(start)
