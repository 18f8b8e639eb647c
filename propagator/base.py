"""What every propagator is."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.reasons import LAZY, packed
from propagator.store import Store

# Priorities: a propagator runs only when nothing cheaper waits.
CHEAP: Final = 0
MODERATE: Final = 1
COSTLY: Final = 2
LAST: Final = 3
PRIORITIES: Final = 4

# Answers to `notify`.
CONFLICT: Final = 0
DONE: Final = 1
SCHEDULE: Final = 2


class Propagator:
    """Narrows domains for one constraint, and must fail once its variables are all fixed and violate it."""

    def __init__(self, priority: i64, scope: vec[i64]) -> None:
        self.priority = priority
        self.scope = scope  # the views that dom_w_deg blames when it fails
        self.number: i64 = -1

    def propagate(self, store: Store) -> bool:
        """Runs once at the start and then whenever it is scheduled. False means a conflict.

        Under a condition the start is when that becomes true, and so it may be undone and come again.
        """
        raise NotImplementedError

    def notify(self, store: Store, hint: i64) -> i64:
        """Runs at once on a change that was subscribed to with a hint."""
        return SCHEDULE

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        """Gives the premises, all from before `event`, of the change it made with the reason `lazily(hint)`.

        If that change was a bound, only `view >= needed` has to follow.
        """
        raise NotImplementedError

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        """If that bound was the least of some views' plus a constant, gives them, and the premises for the constant."""
        return []

    def lazily(self, hint: i64) -> i64:
        return packed(LAZY, self.number, hint)


@final
class Backoff:
    """Lets implied reasoning sit out more and more calls while it finds nothing. It always runs where no decision
    has been made.
    """

    def __init__(self, longest_rest: i64) -> None:
        self.longest_rest = longest_rest  # 0 never rests
        self.misses: i64 = 0
        self.rest: i64 = 0

    def is_resting(self, store: Store) -> bool:
        if self.rest and store.level > store.given_level:
            self.rest -= 1
            return True
        return False

    def record(self, useful: bool) -> None:
        if useful:
            self.misses >>= 2
        else:
            self.misses = min(self.misses + 1, 1024)
            self.rest = min(self.misses * self.misses >> 6, self.longest_rest)
