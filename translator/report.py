"""All that a run prints, and its end, which a signal may bring about at any moment."""

import os
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING, NoReturn

from translator import system
from translator.flags import PROGRAM, Flags
from translator.model.variables import SATISFY, Declarations
from translator.printing import COMPLETE, UNKNOWN, UNSATISFIABLE, SolutionFormat, statistics_text

if TYPE_CHECKING:
    from translator.search import Solution

_STDOUT, _STDERR = 1, 2
_PROGRESS_INTERVAL = 1.0  # seconds
_LONGEST_TIMER_MS = 10**11  # three years; the system refuses timers that are far longer


class Report:
    """Ends the process itself: freeing a large model object by object takes longer than a stop may."""

    def __init__(self, flags: Flags) -> None:
        self.flags = flags
        self.started = time.time() - time.process_time()  # so far the interpreter has only been starting up
        self.deadline = 0.0
        self.best: Solution | None = None
        self.engine_statistics: Callable[[], dict[str, int]] = dict
        self.before_exit: Callable[[], None] = lambda: None
        self.core_line: Callable[[], str] = str
        self.format = SolutionFormat(Declarations())
        self._optimising = False
        self._prints_each = True
        self._limit = 0
        self._found = 0
        self._search_started: float | None = None
        self._progress = ""
        self._progress_due = 0.0
        self._is_refuted = False
        self._writing = False
        self._stop_requested = False

    def watch_for_stop(self) -> None:
        """Handlers run whenever the interpreter does, which compiled loops ensure by calling their poll."""
        for number in system.SOLVER_STOP_SIGNALS:
            signal.signal(number, self._on_signal)
        if self.flags.milliseconds:
            self.deadline = self.started + min(self.flags.milliseconds, _LONGEST_TIMER_MS) / 1000
            system.start_timer(self.deadline - time.time())

    def prepare(self, model: Declarations) -> None:
        self.format = SolutionFormat(model)
        self._optimising = model.goal != SATISFY
        self._prints_each = self.flags.prints_each(model)
        self._limit = self.flags.solution_limit(model)

    def start_search(self, warnings: list[str], notes: list[str], units: dict[int, tuple[int, int]]) -> None:
        """Only the first call counts, as every worker of a portfolio has the same things to say."""
        if self._search_started is None:
            self._search_started = time.time()
            self.format.units = units
            for warning in warnings:
                self.warn(warning)
            for note in [*notes, "searching"]:
                self.log(note)

    def add(self, solution: "Solution") -> None:
        """Take a new or better solution. The run ends here if it was the last one wanted."""
        self._writing = True
        self.best = solution
        self._found += 1
        if self._prints_each:
            self._print(self.format.text(solution.shown))
        self._writing = False
        self.log_progress()
        if self._stop_requested or self._found == self._limit:
            self.finish(proved=False)

    def log_progress(self) -> None:
        """Says where the objective and its bound stand, if either has moved."""
        if not (self.flags.verbose and self._optimising and self.best is not None):
            return
        objective, bound = self.best.objective, self.engine_statistics().get("objectiveBound")
        progress = f"objective {self.format.objective(objective)}"
        if bound is not None:
            gap = abs(objective - bound) / max(abs(objective), abs(bound), 1)
            progress += f", bound {self.format.objective(bound)}, gap {gap:.1%}"
        if progress != self._progress:
            self._progress = progress
            self.log(progress)

    def poll(self) -> None:
        """Entering any interpreted function runs the pending signal handlers, so this module is never compiled."""
        if self.flags.verbose and time.monotonic() >= self._progress_due:
            self._progress_due = time.monotonic() + _PROGRESS_INTERVAL
            self.log_progress()

    def end_search(self, exhaustive: bool, doubt: str | None = None) -> NoReturn:
        if not exhaustive:
            self.warn(f"{doubt or 'the search met the limit on integer size or memory'}, so its end proves nothing")
        elif self.best is None:
            self._is_refuted = True  # whether or not there is time to find a core
            self._print(self.core_line())
        self.finish(proved=exhaustive)

    def finish(self, proved: bool) -> NoReturn:
        self._writing = True
        if self.best is None:
            text = UNSATISFIABLE if proved or self._is_refuted else UNKNOWN
        else:
            text = self._unprinted() + (COMPLETE if proved else "")
        if self.flags.statistics:
            text += statistics_text(self._statistics(proved))
        self._print(text)
        self._exit(0)

    def fail(self, message: str) -> NoReturn:
        self._writing = True
        self._print(self._unprinted())
        self.say(f"error: {message}")
        self._exit(1)

    def refuse(self, message: str) -> NoReturn:
        """For a bad flag."""
        self.say(message)
        self._exit(2)

    def warn(self, message: str) -> None:
        self.say(f"warning: {message}")

    def log(self, message: str) -> None:
        if self.flags.verbose:
            self.say(f"{time.time() - self.started:.3f} s: {message}")

    def say(self, message: str) -> None:
        # Messages quote the user's file, which must not reach a terminal as control codes.
        line = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
        with suppress(OSError):
            _write(_STDERR, f"{PROGRAM}: {line}\n")

    def _unprinted(self) -> str:
        return "" if self.best is None or self._prints_each else self.format.text(self.best.shown)

    def _statistics(self, proved: bool) -> dict[str, int | float | str]:
        now = time.time()
        search_started = self._search_started or now
        statistics: dict[str, int | float | str] = {
            "initTime": search_started - self.started,
            "solveTime": now - search_started,
            "nSolutions": self._found,
            "nodes": 0,
            "failures": 0,
            **self.engine_statistics(),
        }
        if self._optimising and self.best is not None:
            statistics["objective"] = self.best.objective
            if proved:
                statistics["objectiveBound"] = self.best.objective
        for key in ("objective", "objectiveBound"):
            if key in statistics:
                statistics[key] = self.format.objective(int(statistics[key]))
        return statistics

    def _on_signal(self, number: int, _: object) -> None:
        if not self._writing:
            self.finish(proved=False)
        if not self._stop_requested:
            self._stop_requested = True  # a solution is never cut short ...
        elif number != system.TIMER_SIGNAL and not system.wait_for_pipes([], [_STDOUT], 0.1):
            self._exit(128 + number)  # ... unless nobody reads it and the user insists

    def _print(self, text: str) -> None:
        try:
            _write(_STDOUT, text)
        except BrokenPipeError:
            self._exit(0)
        except OSError as error:
            self.say(f"error: cannot write the output: {error.strerror}")
            self._exit(1)

    def _exit(self, status: int) -> NoReturn:
        system.hold_stop_signals()
        self.before_exit()
        os._exit(status)


def _write(descriptor: int, text: str) -> None:
    data = memoryview(text.encode())
    while data:
        try:
            data = data[os.write(descriptor, data) :]
        except BlockingIOError:  # some parents hand over a pipe that does not block
            system.wait_for_pipes([], [descriptor])
