"""Who won: each run's gap to the best objective, and the MiniZinc Challenge's Borda score.

The runs with one instance and one seed are a contest. docs/compare.md states the rule.
"""

import statistics
from dataclasses import dataclass

from hallset.comparison.findings import (
    MISSING,
    Findings,
    Run,
    RunKey,
    by_contender,
    by_instance,
    grouped,
    is_less,
    key_of,
)
from hallset.toolchain.outcome import Status

_SCORE_DIGITS = 4


@dataclass(frozen=True)
class Placing:
    """How one run did."""

    rank: int | None  # in its contest; None if it gave no right answer, or the contest is not over
    score: float | None
    best_objective: int | float | None  # of any run on the instance
    gap: float | None


@dataclass(frozen=True)
class Standing:
    """How one contender did."""

    rank: int | None  # None if it never gave a right answer
    contender: str
    score: float
    runs: int
    answered: int
    finished: int
    reached_best: int
    mean_gap: float | None
    mean_best_seconds: float | None  # over the runs that reached the best


@dataclass(frozen=True)
class Best:
    """The best objective found on one instance."""

    instance: str
    objective: int | float
    proved: bool
    contender: str  # the first to reach it
    seconds: float | None


def gap(objective: float, best: float) -> float:
    """From 0 to 1 whatever the signs, and so also when the best is 0."""
    if not (is_less(objective, best) or is_less(best, objective)):
        return 0.0
    return min(abs(objective - best) / max(abs(objective), abs(best)), 1.0)


class Standings:
    def __init__(self, findings: Findings) -> None:
        self._sign = findings.sign
        self.wrong = {key_of(item) for item in findings.disagreements}
        self.bests = {
            instance: best for instance, runs in by_instance(findings.runs).items() if (best := self._best(runs))
        }
        entrants = by_contender(findings.runs)
        self.contests = list(grouped(findings.runs, lambda run: (run.instance, run.seed)).values())
        self._placings: dict[RunKey, Placing] = {}
        for contest in self.contests:
            self._place(contest, is_over=not findings.pending or len(contest) == len(entrants))
        scores = {name: self._total(runs) for name, runs in entrants.items()}
        rows = [self._standing(runs, scores) for runs in entrants.values()]
        self.table = sorted(rows, key=lambda row: tuple(map(_last, (row.rank, row.mean_gap, row.mean_best_seconds))))

    def of(self, run: Run) -> Placing:
        return self._placings[key_of(run)]

    def ranked(self, runs: list[Run]) -> list[Run]:
        """Runs of one instance: contest by contest, with each one's winner first."""
        contests = grouped(runs, lambda run: run.seed).values()
        return [
            run
            for contest in contests
            for run in sorted(contest, key=lambda run: (_last(self.of(run).rank), _last(run.best_seconds)))
        ]

    def has_answered(self, run: Run) -> bool:
        has_solution = run.solutions > 0 or run.objective is not None
        return (run.finished or has_solution) and key_of(run) not in self.wrong

    def _best(self, runs: list[Run]) -> Best | None:
        reached = [(run.objective, run) for run in runs if run.objective is not None and self.has_answered(run)]
        if not reached:
            return None
        best = min((objective for objective, _ in reached), key=lambda objective: self._sign * objective)
        holders = [run for objective, run in reached if gap(objective, best) == 0]
        first = min(holders, key=lambda run: _last(run.best_seconds))
        proved = any(run.status == Status.OPTIMAL for run in holders)
        return Best(first.instance, best, proved, first.contender, first.best_seconds)

    def _place(self, contest: list[Run], is_over: bool) -> None:
        present = [run for run in contest if run.status != MISSING] if is_over else []
        scores = {
            run.contender: round(sum(self._points(run, rival) for rival in present if rival is not run), _SCORE_DIGITS)
            for run in present
        }
        best = self.bests.get(contest[0].instance)
        for run in contest:
            score, answered = scores.get(run.contender), self.has_answered(run)
            self._placings[key_of(run)] = Placing(
                _rank(score, scores) if answered and score is not None else None,
                score,
                best.objective if best else None,
                gap(run.objective, best.objective) if answered and best and run.objective is not None else None,
            )

    def _points(self, run: Run, rival: Run) -> float:
        if not self.has_answered(run):
            return 0.0
        if not self.has_answered(rival):
            return 1.0
        if run.finished != rival.finished:
            return float(run.finished)
        if run.objective is not None and rival.objective is not None and gap(run.objective, rival.objective):
            return float(self._sign * run.objective < self._sign * rival.objective)
        if not run.finished:  # both used the whole limit
            return 0.5 if run.solutions == rival.solutions else float(run.solutions > rival.solutions)
        own, other = run.solve_seconds or 0, rival.solve_seconds or 0
        return 0.5 if run.webassembly or rival.webassembly or own + other == 0 else other / (own + other)

    def _total(self, runs: list[Run]) -> float:
        return round(sum((self.of(run).score or 0.0 for run in runs), 0.0), _SCORE_DIGITS)

    def _standing(self, runs: list[Run], scores: dict[str, float]) -> Standing:
        name = runs[0].contender
        answered = [run for run in runs if self.has_answered(run)]
        gaps = [self.of(run).gap for run in runs if run.instance in self.bests and run.status != MISSING]
        at_best = [run for run in runs if self.of(run).gap == 0]
        times = [run.best_seconds for run in at_best if run.best_seconds is not None]
        return Standing(
            _rank(scores[name], scores) if answered else None,
            name,
            scores[name],
            len(runs),
            len(answered),
            sum(run.finished for run in answered),
            len(at_best),
            statistics.fmean(1 if share is None else share for share in gaps) if gaps else None,
            round(statistics.fmean(times), 4) if times else None,
        )


def _rank(score: float, scores: dict[str, float]) -> int:
    return 1 + sum(other > score for other in scores.values())


def _last(value: float | None) -> float:
    """For sorting, with None at the end."""
    return float("inf") if value is None else value
