"""The largest clique that a budget can find, by branch and bound with greedy colouring (Tomita and Seki 2003)."""

from typing import final

from mypy_extensions import i64

from propagator.clock import Clock


@final
class CliqueSearch:
    """A set of vertices is the bits of a number. It does best where the later vertices have the higher degrees."""

    def __init__(self, adjacent: list[int], clock: Clock) -> None:
        self.adjacent = adjacent
        self.apart = [~(bits | 1 << vertex) & (1 << len(adjacent)) - 1 for vertex, bits in enumerate(adjacent)]
        self.clock = clock
        self.step: i64 = 40 + len(adjacent) // 64  # the work of colouring one vertex

    def largest(self, among: int, beyond: int, work: i64) -> list[int]:
        """The largest found with more than `beyond` vertices, or else an empty one."""
        limit = self.clock.work + work
        best = self._greedy(among, beyond, self.clock.work + work // 2)
        beyond = max(beyond, len(best))
        clique: list[int] = []
        pools = [among]
        branches = [self._colour(among, beyond)]
        while branches and self.clock.work < limit:
            if not branches[-1] or len(clique) + branches[-1][-1][1] <= beyond:
                branches.pop()
                pools.pop()
                del clique[-1:]
                continue
            vertex, _ = branches[-1].pop()
            pools[-1] ^= 1 << vertex
            clique.append(vertex)
            if len(clique) > beyond:
                best, beyond = list(clique), len(clique)
            pools.append(pools[-1] & self.adjacent[vertex])
            branches.append(self._colour(pools[-1], beyond - len(clique)))
        return best

    def _greedy(self, among: int, beyond: int, limit: i64) -> list[int]:
        """One clique from each vertex in turn, so that a short budget is not all spent in one corner."""
        best: list[int] = []
        starts = among
        while starts and self.clock.work < limit:
            clique = [starts.bit_length() - 1]
            starts ^= 1 << clique[0]
            candidates = among & self.adjacent[clique[0]]
            while candidates and len(clique) + candidates.bit_count() > beyond:
                clique.append(candidates.bit_length() - 1)
                candidates &= self.adjacent[clique[-1]]
            self.clock.spend(self.step * len(clique))
            if len(clique) > beyond and not candidates:
                best, beyond = clique, len(clique)
        return best

    def _colour(self, pool: int, harmless: int) -> list[tuple[int, int]]:
        """The vertices whose colour is above `harmless`, with their colours, which rise."""
        coloured: list[tuple[int, int]] = []
        colour = 0
        self.clock.spend(self.step * (1 + pool.bit_count()))
        while pool:
            colour += 1
            free = pool
            while free:
                vertex = free.bit_length() - 1
                free &= self.apart[vertex]
                pool ^= 1 << vertex
                if colour > harmless:
                    coloured.append((vertex, colour))
        return coloured
