"""From a model to its explanation: flatten once, find a core, shrink it, count, and repair."""

import contextlib
import math
import tempfile
import threading
import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.explanation.conflict import Conflict
from hallset.explanation.flattening import CutOffError, Flattener
from hallset.explanation.oracle import Oracle
from hallset.explanation.parts import Part, Selector
from hallset.explanation.reasons.confirmation import confirmed_reason
from hallset.explanation.reasons.sides import sides_that_cannot_meet
from hallset.explanation.repair import Repairer
from hallset.explanation.result import Cause, Explanation, Repair, Status
from hallset.explanation.shrinking import Verdict
from hallset.explanation.slicing import sliced
from hallset.timetable.limit import Limit
from hallset.timetable.wording import counted
from hallset.toolchain.job import Job
from translator.model.records import Clause
from translator.model.variables import Variable

_SENTENCE_SECONDS = 5.0


def explain(
    job: Job,
    *,
    repair: bool = False,
    keep: Iterable[str] = (),
    cancel: threading.Event | None = None,
    on_news: Callable[[str], None] = lambda _: None,
) -> Explanation:
    """`job.seconds` or `cancel` ends it with what is known by then. Bad input raises HallsetError."""
    limit = Limit(time.monotonic() + (job.seconds or math.inf), cancel or threading.Event())
    found, selectors = Explanation(), [Selector(text, str(job.model)) for text in keep]
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch, contextlib.suppress(CutOffError):
        on_news("flattening")
        flattener = Flattener(job, limit, Path(scratch).resolve())
        _Diagnosis(flattener, selectors, limit, on_news, found).run(repair)
    return found


class _Diagnosis:
    """Writes what it learns into `found` at once, as any step may be cut off."""

    def __init__(
        self,
        flattener: Flattener,
        keep: list[Selector],
        limit: Limit,
        on_news: Callable[[str], None],
        found: Explanation,
    ) -> None:
        self._flattener = flattener
        self._limit = limit
        self._on_news = on_news
        self._found = found
        self._guarded = guarded = flattener.flatten(keep, on_news)
        found.warnings, found.unguardable = guarded.warnings, guarded.unguardable
        kept = self._kept_parts(keep)
        self._has_givens = bool(kept or guarded.kept or guarded.unguardable)
        self._model = guarded.model
        self._model.constraints += [Clause([guarded.guards[part] or False], [], False) for part in kept]
        blamable = {part: guard for part, guard in guarded.guards.items() if part not in kept}
        self._false = [part for part, guard in blamable.items() if guard is None]
        self._guards: dict[Part, Variable] = {part: guard for part, guard in blamable.items() if guard}

    def _kept_parts(self, keep: list[Selector]) -> dict[Part, None]:
        guarded, kept = self._guarded, dict[Part, None]()
        for selector in keep:
            picked = [part for part in guarded.guards if selector.picks(part)]
            if not picked and not any(map(selector.picks_all_of, guarded.kept)) and not guarded.is_contradictory:
                raise HallsetError(f"--keep {selector.text}: no part of the model has that name, place or values")
            kept |= dict.fromkeys(picked)
        return kept

    def run(self, wants_repair: bool) -> None:
        found, limit = self._found, self._limit
        oracle = Oracle(self._model, self._guards, self._guarded.job.seed or 0, self._flattener.poll)
        self._on_news(f"looking for a solution of all {counted(len(self._guarded.guards), 'part')}")
        if self._false:
            self._blame(self._false[:1], False)
            core = oracle.about([]).decide([], limit.is_reached)
        else:
            core = oracle.decide(list(self._guards), limit.is_reached)
        if core is Verdict.UNDECIDED:
            return
        if core is Verdict.NEEDS_MORE and not self._false:
            found.status = Status.SATISFIABLE
            if wants_repair:
                found.repair = Repair([], 0, self._flattener.in_users_terms(self._guarded, oracle.solution))
            return
        conflict = None
        if core is Verdict.NEEDS_MORE:
            self._blame(self._false[:1], True)
        else:
            self._blame(core, not core)
            conflict = Conflict(core, oracle.about(core), self._on_smaller) if core else None
        self._settle(conflict, self._share(0.5 if wants_repair else 0.9))
        if wants_repair and found.conflict:
            self._repair(oracle)
            if not found.is_minimal and not limit.is_reached():
                self._settle(conflict, self._share(0.9))

    def _share(self, fraction: float) -> Limit:
        return self._limit.within(fraction * (self._limit.deadline - time.monotonic()))

    def _blame(self, parts: list[Part], is_minimal: bool) -> None:
        found = self._found
        found.status, found.conflict, found.is_minimal = Status.UNSATISFIABLE, parts, is_minimal
        found.reason = found.sentence = None
        found.cause = Cause.CONFLICT if parts else Cause.GIVEN if self._has_givens else Cause.DOMAINS

    def _on_smaller(self, size: int) -> None:
        self._on_news(f"there is no solution; shrinking a conflict of {counted(size, 'part')}")

    def _settle(self, conflict: Conflict | None, limit: Limit) -> None:
        """Shrinks within that limit, which leaves some time to count."""
        if conflict:
            self._on_smaller(len(conflict.parts))
            try:
                conflict.minimise(limit.is_reached)
            finally:
                self._blame(conflict.parts, conflict.is_minimal)
        with contextlib.suppress(CutOffError):
            self._count()

    def _count(self) -> None:
        found, limit = self._found, self._limit.within(_SENTENCE_SECONDS)

        def poll() -> None:
            if limit.is_reached():
                raise CutOffError

        self._on_news("looking for a counting reason")
        if self._false[:1] != found.conflict or not found.conflict:
            model, guards = sliced(self._model, [self._guards[part] for part in found.conflict], poll)
            if reason := confirmed_reason(model, guards, self._guarded.names, poll):
                found.reason, found.sentence = reason.kind, reason.sentence
        if len(found.conflict) == 1 and not found.sentence:
            found.sentence = sides_that_cannot_meet(found.conflict[0], self._flattener, self._guarded)
            found.reason = found.sentence and "sum"

    def _repair(self, oracle: Oracle) -> None:
        def on_bounds(least: int, most: int | None) -> None:
            best = "" if most is None else f", and {most + len(self._false):,} will do"
            self._on_news(f"repairing: at least {counted(least + len(self._false), 'part')} must go{best}")

        # The solution must go through MiniZinc, which takes as long as flattening did.
        limit = replace(self._limit, deadline=self._limit.deadline - self._guarded.seconds)
        repairer = Repairer(oracle, [] if self._false else [self._found.conflict], on_bounds)
        with contextlib.suppress(CutOffError):
            repairer.run(limit.is_reached)
        if repairer.dropped is not None:
            dropped = {*self._false, *repairer.dropped}
            parts = [part for part in self._guarded.guards if part in dropped]
            solution = self._flattener.in_users_terms(self._guarded, repairer.solution)
            self._found.repair = Repair(parts, repairer.at_least + len(self._false), solution)
