"""When to stop: at a time, or at Ctrl-C."""

import threading
import time
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Limit:
    deadline: float  # on the clock of time.monotonic
    # Ctrl-C sets this and raises nothing: KeyboardInterrupt could land inside compiled code, or lose a timetable.
    cancel: threading.Event = field(default_factory=threading.Event)

    def is_reached(self) -> bool:
        return self.cancel.is_set() or time.monotonic() >= self.deadline

    def left(self) -> float:
        return self.deadline - time.monotonic()

    def within(self, seconds: float) -> "Limit":
        return Limit(min(self.deadline, time.monotonic() + seconds), self.cancel)
