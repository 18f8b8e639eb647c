"""Cuts for circuits, paths and trees: some arc enters every set of nodes that holds one that must be reached.

They are found as minimum cuts (Dantzig, Fulkerson and Johnson 1954; Koch and Martin 1998), and hold at every node of
the search.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import CONNECTION_SHORTFALL, NESTED_CONNECTIONS
from propagator.search.bounds.program import Program
from propagator.search.bounds.rows import Bit, Network
from propagator.vectors import filled

LEAST_USE: Final = 1e-6
UNSEEN: Final = -2


def add_connectivity_cuts(program: Program, work: i64) -> None:
    """After an optimal solve."""
    deadline = program.store.work + work
    for network in program.rows.networks:
        support = _Support(program, network)
        for _ in network.wanted:
            network.turn = (network.turn + 1) % len(network.wanted)
            if program.store.work < deadline:
                support.cut_off(*network.wanted[network.turn])


@final
class _Support:
    """The arcs in use, each followed by its reverse. Those of a cut then count as whole, so that the next differs."""

    def __init__(self, program: Program, network: Network) -> None:
        self.program = program
        self.network = network
        self.entering: list[list[int]] = [[] for _ in range(network.source + 1)]
        self.tails: list[int] = []
        self.uses: list[float] = []
        self.rooms: list[float] = []
        program.store.spend(4 * len(network.arcs))
        for tail, head, bit in network.arcs:
            if (use := self._value(bit)) > LEAST_USE:
                self._add(tail, head, use)

    def _value(self, bit: Bit) -> float:
        column, weight, constant = bit
        return float(weight) * self.program.values[column] + float(constant)

    def _add(self, tail: int, head: int, use: float) -> None:
        self.entering[head].append(len(self.tails))
        self.entering[tail].append(len(self.tails) + 1)
        self.tails += [tail, head]
        self.uses += [use, 0.0]
        self.rooms += [use, 0.0]

    def cut_off(self, target: int, need: Bit) -> None:
        missing = self._value(need) - CONNECTION_SHORTFALL
        self.rooms = self.uses.copy() if missing > 0.0 else self.rooms
        cuts = 0
        while missing > 0.0 and cuts < NESTED_CONNECTIONS:
            onward = self._ways_to(target)
            if onward[self.network.source] != UNSEEN:
                missing -= self._augment(onward, target)
                continue
            self.program.store.spend(2 * len(self.network.arcs))
            crossing = [arc for arc in self.network.arcs if onward[arc[0]] == UNSEEN and onward[arc[1]] != UNSEEN]
            self.program.rows.at_least_as_many([bit for _, _, bit in crossing], need)
            for tail, head, _ in crossing:
                self._add(tail, head, 1.0)
            cuts += 1

    def _ways_to(self, target: int) -> vec[i64]:
        """For each node that has room for more flow to the target, the first arc of a shortest way."""
        onward = filled(len(self.entering), UNSEEN)
        onward[target] = -1
        queue = [target]
        for node in queue:
            self.program.store.spend(4 + 2 * len(self.entering[node]))
            for arc in self.entering[node]:
                if self.rooms[arc] > LEAST_USE and onward[self.tails[arc]] == UNSEEN:
                    onward[self.tails[arc]] = arc
                    queue.append(self.tails[arc])
            if onward[self.network.source] != UNSEEN:
                break
        return onward

    def _augment(self, onward: vec[i64], target: int) -> float:
        path = [int(onward[self.network.source])]
        while (node := self.tails[path[-1] ^ 1]) != target:
            path.append(onward[node])
        flow = min([self.rooms[arc] for arc in path])
        for arc in path:
            self.rooms[arc] -= flow
            self.rooms[arc ^ 1] += flow
        return flow
