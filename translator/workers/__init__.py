"""`-p N`: forked workers search the same model in different ways, and share solutions, bounds and short clauses.

The main process only relays and prints. Every worker's search is complete, so the first to finish has the proof.
"""

import os
import sys

from translator import system
from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.model.model import Model
from translator.model.variables import MAXIMIZE
from translator.options import Options
from translator.report import Report
from translator.search import Solution, improves
from translator.workers.channel import (
    BEST,
    FAULT,
    LEARNT,
    READY,
    SOLUTION,
    STATISTICS,
    Channel,
    Message,
    connected_pair,
)
from translator.workers.worker import Worker

_SUMMED = ("nodes", "failures", "restarts", "propagations", "shared")
_MAX_UNSENT = 1 << 22  # bytes for one worker, past which it misses what the others learn


class _Member:
    """The main process's record of one worker."""

    def __init__(self, place: int, pid: int, channel: Channel) -> None:
        self.place = place
        self.pid = pid
        self.channel = channel
        self.statistics: dict[str, int] = {}
        self.knows_best = True
        self.ended = False


class Workers:
    def __init__(self, flatzinc: FlatZinc, model: Model, options: Options, report: Report) -> None:
        self.flatzinc = flatzinc
        self.model = model
        self.options = options
        self.report = report
        self.members: list[_Member] = []
        self.snapshot: list[int] | None = None

    def run(self) -> list[int] | None:
        """End the run through the report. Only if every worker dies does this return, with the best snapshot."""
        self.report.engine_statistics = self._statistics
        self.report.before_exit = lambda: system.kill_forks([member.pid for member in self.members])
        for place in range(self.report.flags.processes):
            try:
                self._start(place)
            except OSError as error:
                self.report.warn(f"could start only {place} workers: {error.strerror}")
                break
        while living := [member for member in self.members if member.channel.is_open]:
            channels = [member.channel for member in living]
            system.wait_for_pipes([c.incoming for c in channels], [c.outgoing for c in channels if c.unsent])
            for member in living:
                self._hear(member)
            for member in living:
                self._tell(member)
            self.report.poll()
        if any(member.ended for member in self.members):
            self.report.end_search(exhaustive=False)
        return self.snapshot

    def _start(self, place: int) -> None:
        ours, theirs = connected_pair()

        def work() -> None:
            ours.close()
            self._become_worker(place, theirs)

        try:
            system.fork(work, lambda pid: self.members.append(_Member(place, pid, ours)))
        finally:
            theirs.close()

    def _become_worker(self, place: int, channel: Channel) -> None:
        try:
            for sibling in self.members:
                sibling.channel.close()
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            self.options.worker = place
            self.options.is_in_portfolio = True
            self.options.seed += place
            Worker(self.flatzinc, self.model, channel).run(
                self.options, self.report.format.variables, self.report.flags.check
            )
        except MemoryError:
            pass  # the main process reports the loss
        except Exception:
            sys.excepthook(*sys.exc_info())

    def _hear(self, member: _Member) -> None:
        for message in member.channel.receive():
            self._handle(member, message)
        if not member.channel.is_open and not member.ended:
            self.report.warn(f"worker {member.place} died")

    def _handle(self, member: _Member, message: Message) -> None:
        kind, *content = message
        if kind == READY:
            self.report.start_search(*content)
        elif kind == STATISTICS:
            member.statistics = content[0]
        elif kind == LEARNT:
            for other in self.members:
                if other is not member and other.channel.is_open and len(other.channel.unsent) < _MAX_UNSENT:
                    other.channel.send(*message)
        elif kind == SOLUTION:
            shown, objective, snapshot = content
            best = self.report.best
            if improves(self.model.goal, objective, None if best is None else best.objective):
                self.snapshot = snapshot
                for other in self.members:
                    other.knows_best = other is member
                self.report.add(Solution(shown, objective))
        elif kind == FAULT:
            raise FlatZincError(*content)
        elif content[0]:
            # Whatever bound this worker used came from a solution that we already hold.
            self.report.end_search(exhaustive=True)
        else:
            member.ended = True

    def _tell(self, member: _Member) -> None:
        """A slow worker skips solutions and gets the latest, so nothing piles up for it."""
        member.channel.flush()
        if not member.knows_best and not member.channel.unsent and self.report.best is not None:
            member.knows_best = True
            member.channel.send(BEST, self.report.best.objective, self.snapshot)

    def _statistics(self) -> dict[str, int]:
        merged = {"workers": len(self.members)}
        for member in self.members:
            for key, value in member.statistics.items():
                if key in _SUMMED or "." in key:
                    merged[key] = merged.get(key, 0) + value
                else:
                    tighter = min if key == "objectiveBound" and self.model.goal == MAXIMIZE else max
                    merged[key] = tighter(merged.get(key, value), value)
        return merged
