"""Shares work among some options, by what each has lately gained."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import BANDIT_EXPLORATION, BANDIT_MEMORY

UNTRUSTED: Final = 1e-9


@final
class Bandit:
    """An option's work follows its gains. Part of all the gains is spread by `trust`, so that none starves."""

    def __init__(self, trust: list[float]) -> None:
        self.trust = vec[float](trust)
        self.gain = vec[float]([0.0] * len(trust))
        self.work = vec[float]([1.0] * len(trust))
        self.chosen: i64 = 0

    def choose(self) -> i64:
        spread = (1.0 + BANDIT_EXPLORATION * sum(self.gain)) / sum(self.trust)
        least = 1e300
        for option in range(i64(len(self.gain))):
            used = self.work[option] / (self.gain[option] + spread * self.trust[option])
            if used < least:
                least, self.chosen = used, option
        return self.chosen

    def review(self, gain: float, work: i64) -> None:
        """Of the last choice. The past fades with each gain, and so stays in mind through a stall."""
        kept = BANDIT_MEMORY**gain
        for option in range(i64(len(self.gain))):
            self.gain[option] *= kept
            self.work[option] *= kept
        self.gain[self.chosen] += gain
        self.work[self.chosen] += float(work)
