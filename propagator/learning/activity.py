"""Ranks Booleans by their part in recent conflicts (VSIDS; Moskewicz et al. 2001)."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.literals import OPEN
from propagator.parameters import ACTIVITY_DECAY
from propagator.trail import Trail
from propagator.vectors import doubled, filled

ABSENT: Final = -1


@final
class Activity:
    """A heap of the Booleans that have a score. Those taken out wait, with their level, to be put back."""

    def __init__(self) -> None:
        self.score = vec[float]()
        self.place = vec[i64]()
        self.heap = filled(64, 0)
        self.count: i64 = 0
        self.taken = filled(64, 0)  # pairs: a Boolean, and the level at which it was taken
        self.taken_top: i64 = 0
        self.increment = 1.0

    def bump(self, boolean: i64, weight: float) -> None:
        while len(self.score) <= boolean:
            self.score = append(self.score, 0.0)
            self.place = append(self.place, ABSENT)
        self.score[boolean] += weight * self.increment
        if self.place[boolean] == ABSENT:
            self._insert(boolean)
        else:
            self._sift_up(boolean, self.place[boolean])

    def decay(self) -> None:
        self.increment /= ACTIVITY_DECAY
        if self.increment > 1e100:
            self.increment *= 1e-100
            for boolean in range(i64(len(self.score))):
                self.score[boolean] *= 1e-100

    def backtrack(self, level: i64) -> None:
        while self.taken_top and self.taken[self.taken_top - 1] > level:
            self.taken_top -= 2
            if self.place[self.taken[self.taken_top]] == ABSENT:
                self._insert(self.taken[self.taken_top])

    def best_open(self, trail: Trail) -> i64:
        """The unassigned Boolean with the highest score, or ABSENT."""
        while self.count:
            boolean = self.heap[0]
            if trail.truth[2 * boolean] >= OPEN:
                return boolean
            self._remove_first()
            if self.taken_top == len(self.taken):
                self.taken = doubled(self.taken)
            self.taken[self.taken_top] = boolean
            self.taken[self.taken_top + 1] = trail.level
            self.taken_top += 2
        return ABSENT

    def _insert(self, boolean: i64) -> None:
        if self.count == len(self.heap):
            self.heap = doubled(self.heap)
        self.count += 1
        self._sift_up(boolean, self.count - 1)

    def _sift_up(self, boolean: i64, position: i64) -> None:
        heap = self.heap
        place = self.place
        score = self.score[boolean]
        while position:
            parent = heap[(position - 1) >> 1]
            if self.score[parent] >= score:
                break
            heap[position] = parent
            place[parent] = position
            position = (position - 1) >> 1
        heap[position] = boolean
        place[boolean] = position

    def _remove_first(self) -> None:
        heap = self.heap
        place = self.place
        scores = self.score
        place[heap[0]] = ABSENT
        self.count -= 1
        count = self.count
        if not count:
            return
        boolean = heap[count]
        position: i64 = 0
        child: i64 = 1
        while child < count:
            if child + 1 < count and scores[heap[child + 1]] > scores[heap[child]]:
                child += 1
            if scores[heap[child]] <= scores[boolean]:
                break
            heap[position] = heap[child]
            place[heap[child]] = position
            position = child
            child = 2 * position + 1
        heap[position] = boolean
        place[boolean] = position
