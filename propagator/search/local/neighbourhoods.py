"""Ways of choosing the variables that large-neighbourhood search sets free, and which way to try next."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.parameters import LNS_EXPLORATION, LNS_FIRST_SHARE, LNS_RESIZE
from propagator.search.plan import Plan
from propagator.search.randomness import Random
from propagator.vectors import counting, filled, sort_by_key

SCATTERED: Final = 0
ADJACENT: Final = 1  # a stretch of the array
ALIKE: Final = 2  # those with the nearest values, such as a window of time
LINKED: Final = 3  # those reached first through the constraints
KINDS: Final = 4


@final
class Neighbourhoods:
    """Each kind's size drifts to where about half its searches finish. Kinds that pay are tried more often."""

    def __init__(self, plan: Plan, scopes: vec[vec[i64]], positions: vec[i64], random: Random) -> None:
        count: i64 = len(positions)
        item_count: i64 = len(plan.items)
        self.positions = positions  # of the variables, in the plan's items
        self.scopes = scopes
        self.random = random
        self.kept_percent = plan.kept_percent
        self.kind: i64 = SCATTERED
        self.share = vec[float]([LNS_FIRST_SHARE] * KINDS)
        self.gain = vec[float]([1.0] * KINDS)
        self.effort = vec[float]([1.0] * KINDS)
        self.freed = filled(item_count, 0)  # by position: the stamp of the last neighbourhood that held it
        self.stamp: i64 = 0
        self.spent: i64 = 0
        self.centre: i64 = 0  # the position that the neighbourhood grew from
        self.by_value = counting(count)
        self.values = filled(count, 0)
        self.is_variable = filled(item_count, 0)
        self.frontier = filled(item_count, 0)
        self.scope_stamp = filled(len(scopes), 0)
        self.constraints = vec[vec[i64]]([vec[i64]() for _ in range(item_count)])
        for position in positions:
            self.is_variable[position] = 1
        for number in range(i64(len(scopes))):
            for position in scopes[number]:
                self.constraints[position] = append(self.constraints[position], number)

    def is_free(self, position: i64) -> bool:
        return self.freed[position] == self.stamp

    def draw(self, solution: vec[i64]) -> None:
        positions = self.positions
        count: i64 = len(positions)
        self.stamp += 1
        self.kind = i64(SCATTERED) if self.kept_percent >= 0 else self._draw_kind()
        share = 1.0 - float(self.kept_percent) / 100.0 if self.kept_percent >= 0 else self.share[self.kind]
        size = min(count, i64(int(share * float(count))) + 1)
        first = self.random.below(count)
        self.centre = positions[first]
        if self.kind == SCATTERED:
            self.freed[self.centre] = self.stamp
            for position in positions:
                if self.random.fraction() < share:
                    self.freed[position] = self.stamp
        elif self.kind == ADJACENT:
            for step in range(size):
                self.freed[positions[(first + step) % count]] = self.stamp
        elif self.kind == ALIKE:
            self._free_alike(solution, first, size)
        else:
            self._free_linked(size)

    def _draw_kind(self) -> i64:
        if self.random.fraction() < LNS_EXPLORATION:
            return self.random.below(KINDS)
        best: i64 = 0
        for kind in range(i64(KINDS)):
            if self.gain[kind] * self.effort[best] > self.gain[best] * self.effort[kind]:
                best = kind
        return best

    def _free_alike(self, solution: vec[i64], first: i64, size: i64) -> None:
        """Two stretches in order of value, so that variables can trade places between them."""
        count: i64 = len(self.positions)
        for index in range(count):
            self.values[index] = solution[self.positions[index]]
        sort_by_key(self.by_value, self.values)
        self.centre = self.positions[self.by_value[first]]
        jump = self.random.below(count) * self.random.below(2)
        for step in range(size):
            rank = first + step + (jump if 2 * step >= size else i64(0))
            self.freed[self.positions[self.by_value[rank % count]]] = self.stamp

    def _free_linked(self, size: i64) -> None:
        frontier = self.frontier
        frontier[0] = self.centre
        self.freed[self.centre] = self.stamp
        done: i64 = 0
        queued: i64 = 1
        while done < queued and size > 1:
            constraints = self.constraints[frontier[done]]
            done += 1
            count: i64 = len(constraints)
            offset = self.random.below(count)
            for step in range(count):
                number = constraints[(offset + step) % count]
                scope = self.scopes[number]
                width: i64 = len(scope)
                if self.scope_stamp[number] == self.stamp:
                    continue
                self.scope_stamp[number] = self.stamp
                turn = self.random.below(width)
                for place in range(width if width <= size else max(2, size // 4)):
                    position = scope[(turn + place) % width]
                    if size > 1 and not self.is_free(position):
                        self.freed[position] = self.stamp
                        frontier[queued] = position
                        queued += 1
                        size -= self.is_variable[position]

    def best_yield(self) -> float:
        return max([self.gain[kind] / self.effort[kind] for kind in range(KINDS)])

    def review(self, was_easy: bool, improved: bool, work: i64) -> None:
        kind = self.kind
        self.spent += work
        share = self.share[kind] * LNS_RESIZE if was_easy else self.share[kind] / LNS_RESIZE
        self.share[kind] = min(0.95, max(1.0 / float(len(self.positions)), share))
        self.gain[kind] = 0.98 * self.gain[kind] + (1.0 if improved else 0.001)
        self.effort[kind] = 0.98 * self.effort[kind] + float(work)
