"""The longest stretch of a branch that met no conflict, which search heads back to (target phases).
Saved phases alone would lose it to the next few conflicts.
"""

from typing import final

from librt.vecs import extend, vec
from mypy_extensions import i64, u8

from propagator.literals import AT_LEAST, KIND_BITS, KIND_MASK, LIMIT
from propagator.trail import FACT, NEW, STRIDE, Trail
from propagator.vectors import filled


@final
class Deepest:
    """What it does not speak of stays as an earlier one had it."""

    def __init__(self, trail: Trail) -> None:
        self.trail = trail
        self.is_followed = False
        self.end: i64 = 0  # the event after it; with 0, any branch replaces it
        self.truths = vec[u8]()  # by literal
        self.lows = vec[i64]()  # by view

    def note_conflict(self) -> None:
        trail = self.trail
        end = trail.first_event(trail.level)
        if end <= self.end:
            return
        self.end = end
        self.truths = extend(self.truths, vec[u8]([0] * (len(trail.truth) - len(self.truths))))
        self.lows = extend(self.lows, filled(len(trail.lows) - len(self.lows), -LIMIT))
        trail.spend(end // STRIDE)
        for event in range(i64(STRIDE), end, STRIDE):
            fact = trail.events[event + FACT]
            if fact >= 0:
                self.truths[fact] = 1
                self.truths[fact ^ 1] = 0
            else:
                self.lows[~fact] = trail.events[event + NEW]
                self.lows[~fact ^ 1] = min(self.lows[~fact ^ 1], -trail.events[event + NEW])

    def has(self, literal: i64) -> bool:
        meaning = self.trail.meaning[literal]
        if meaning & KIND_MASK != AT_LEAST:
            return literal < len(self.truths) and self.truths[literal] != 0
        view = meaning >> KIND_BITS
        return view < len(self.lows) and self.lows[view] >= self.trail.threshold[literal]
