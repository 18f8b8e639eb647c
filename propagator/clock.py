"""Work, counted the same on every machine in units of about ten nanoseconds."""

from collections.abc import Callable
from typing import Final

from mypy_extensions import i64

WORK_PER_POLL: Final = 40000


class Clock:
    """Every long loop spends work, and so calls `poll`, which lets time limits and signals act."""

    def __init__(self, poll: Callable[[], None]) -> None:
        self.work: i64 = 0
        self.next_poll: i64 = WORK_PER_POLL
        self.poll = poll

    def spend(self, work: i64) -> None:
        self.work += work
        if self.work >= self.next_poll:
            self.next_poll = self.work + WORK_PER_POLL
            self.poll()
