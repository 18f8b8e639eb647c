"""The least that the goal may be, and how far past that tree search aims."""

from typing import final

from mypy_extensions import i64

from propagator.literals import LIMIT, NARROW
from propagator.parameters import QUICK_FAILURES, QUICK_STREAK
from propagator.store import Store


@final
class Target:
    """While solutions come easily the steps between them double, or a wide objective would creep."""

    def __init__(self) -> None:
        self.bound: i64 = -LIMIT
        self.bound_before: i64 = -LIMIT  # the assumptions of another search
        self.leap: i64 = 0
        self.quick_solutions: i64 = 0
        self.failures_before: i64 = 0

    def suspend(self) -> None:
        self.bound_before = self.bound
        self.leap = 0
        self.quick_solutions = QUICK_STREAK

    def resume(self) -> None:
        self.bound = self.bound_before
        self.leap = 0

    def raise_past(self, reached: i64, step: i64, failures: i64) -> None:
        is_quick = failures - self.failures_before < QUICK_FAILURES
        self.quick_solutions = self.quick_solutions + 1 if is_quick else i64(0)
        self.failures_before = failures
        if self.quick_solutions > QUICK_STREAK:
            self.leap = min(2 * max(int(self.leap), int(reached) - int(self.bound)) + 1, NARROW)
        else:
            self.leap >>= 1
        self.bound = min(reached, LIMIT - step) + step

    def aim(self, store: Store, goal: i64) -> i64:
        """A value for the goal, which is worth deciding on if it is above its lower bound."""
        middle = (int(store.low(goal)) + int(store.high(goal)) + 1) // 2
        return min(int(self.bound) + int(self.leap), middle)
