"""Which propagators hear of which changes, and which of them runs next."""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.base import CONFLICT, PRIORITIES, SCHEDULE, Propagator
from propagator.store import Store
from propagator.vectors import filled

NOBODY: Final = -1
IDLE: Final = -2


@final
class PropagationQueue:
    """A subscription is a number: even to schedule a propagator, odd to notify one with a hint."""

    def __init__(self) -> None:
        self.propagators = vec[Propagator]()
        self.priority = vec[i64]()
        self.behind = vec[i64]()  # the next in its queue, NOBODY at the end, or IDLE
        self.first = filled(PRIORITIES, NOBODY)
        self.last = filled(PRIORITIES, NOBODY)
        self.notices = vec[i64]()  # pairs: a propagator and a hint
        self.culprit: i64 = NOBODY  # the propagator that found the latest conflict

    def add(self, propagator: Propagator) -> None:
        propagator.number = len(self.propagators)
        self.propagators = append(self.propagators, propagator)
        self.priority = append(self.priority, propagator.priority)
        self.behind = append(self.behind, IDLE)
        self.schedule(propagator.number)

    def replace(self, number: i64, propagator: Propagator) -> None:
        """Takes the place of one that no reason names yet, and hears of all that it watches."""
        propagator.number = number
        self.propagators[number] = propagator
        self.schedule(number)

    def new_notice(self, propagator: Propagator, hint: i64) -> i64:
        self.notices = append(append(self.notices, propagator.number), hint)
        return len(self.notices) - 1

    def wake(self, store: Store, subscription: i64) -> bool:
        if not subscription & 1:
            self.schedule(subscription >> 1)
            return True
        number = self.notices[subscription - 1]
        answer = self.propagators[number].notify(store, self.notices[subscription])
        if answer == SCHEDULE:
            self.schedule(number)
        elif answer == CONFLICT:
            self.culprit = number
            return False
        return True

    def schedule(self, number: i64) -> None:
        if self.behind[number] != IDLE:
            return
        priority = self.priority[number]
        behind = self.behind
        behind[number] = NOBODY
        if self.first[priority] == NOBODY:
            self.first[priority] = number
        else:
            behind[self.last[priority]] = number
        self.last[priority] = number

    def take(self) -> i64:
        first = self.first
        for priority in range(i64(PRIORITIES)):
            number = first[priority]
            if number != NOBODY:
                first[priority] = self.behind[number]
                self.behind[number] = IDLE
                return number
        return NOBODY

    def clear(self) -> None:
        while self.take() != NOBODY:
            pass
