"""Shares the time between the complete search and the others, and gives more to those that pay."""

import math
from collections.abc import Callable
from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.literals import LIMIT
from propagator.parameters import (
    CLEAR_LEAD,
    EVEN_REACH,
    GAIN_MEMORY,
    LEADER_HASTE,
    LEADER_START,
    LEAST_PATIENCE,
    LEAST_WAIT_RATIO,
    MOST_PATIENCE,
    MOST_WAIT_RATIO,
    SHORTEST_TURN,
    TURN,
    UNJUDGED_WORK,
)
from propagator.search.base import EXHAUSTED, SOLVED, Search
from propagator.search.complete.search import CompleteSearch
from propagator.search.plan import NO_GOAL, Plan


def yielding(earned: float, plan: Plan) -> float:
    """The wait ratio of a search that only improves: up to twice what it has earned, since a proof may be near."""
    staleness = min(1.0, earned - LEAST_WAIT_RATIO)
    return earned * (1.0 + min(earned, 2.0) / 2.0) * (1.0 + (plan.wait_ratio - 1.0) * staleness)


@final
class Entry:
    """A search that is built only if the complete search outlasts a head start, so that easy models never pay.

    It is for the time before the first solution, or if it `improves` for the time after it, and the head start counts
    from the beginning of that time. Building may give no search, if it has only added to the complete one.
    """

    def __init__(self, name: str, improves: bool, head_start: i64, build: Callable[[], Search | None]) -> None:
        self.name = name
        self.improves = improves
        self.head_start = head_start
        self.build = build
        self.search: Search | None = None
        self.due: i64 = 0  # its next turn, on the complete search's clock
        self.work: i64 = 0
        self.fruitful: i64 = 0  # work up to its last solution
        self.solutions: i64 = 0
        self.bounds: i64 = 0
        self.recent_gain = 0.0  # in the goal
        self.recent_work = 0.0

    def pace(self) -> float:
        return self.recent_gain / (self.recent_work + float(TURN))

    def reschedule(self, search: Search, spent: i64, now: i64, haste: float, patience: float) -> i64:
        """`haste` shortens its wait until it grows stale, and less `patience` afterwards, if it has ever paid.

        Gives the work that the complete search loses by the haste.
        """
        fruitless = float(self.work - self.fruitful)
        most = MOST_WAIT_RATIO * (patience if self.solutions else max(patience, 1.0))
        earned = min(most, LEAST_WAIT_RATIO + fruitless / float(self.fruitful + UNJUDGED_WORK))
        usual = float(spent) * search.wait_ratio(earned)
        wait = usual / (1.0 + haste * max(0.0, 1.0 + LEAST_WAIT_RATIO - earned))
        self.due = max(self.due, now - TURN) + 1 + int(wait)
        return int(usual - wait)


@final
class Scheduler:
    def __init__(self, complete: CompleteSearch, entries: list[Entry]) -> None:
        self.complete = complete
        self.plan = complete.tree.plan
        self.main = Entry("tree", False, 0, lambda: None)
        self.unbuilt = entries
        self.built: list[Entry] = []
        self.best = vec[i64]()
        self.has_solution = False
        self.bound: i64 = LIMIT  # on the goal, in any better solution
        self.began = complete.work()  # the search for a first solution, or for better ones
        self.offered = vec[i64]()
        self.spent: i64 = 0  # by all the searches
        self.lost: i64 = 0  # by the complete search to a leader; head starts run on regardless

    def offer(self, solution: vec[i64]) -> None:
        """Takes a solution of an optimisation problem that was found elsewhere. This is safe at any moment."""
        if self.plan.goal != NO_GOAL and self._is_better(solution, self.offered):
            self.offered = solution

    def take_turn(self) -> i64:
        """After SOLVED, `best` is a first solution, a better one, or if enumerating another."""
        if self._is_better(self.offered, self.best):
            self._accept(self.offered)
        entry = self._whose_turn()
        search = entry.search or self.complete
        if not self.plan.has_head_starts:
            search.turn = min(TURN, SHORTEST_TURN + search.work() // 16)
        before = search.work()
        status = search.take_turn(self.best)
        spent = search.work() - before
        self._charge(entry, spent)
        if status == SOLVED:
            entry.solutions += 1
            entry.fruitful = entry.work
            if len(self.best) and self.plan.goal != NO_GOAL:
                reached = self.plan.objective_value(search.solution)
                entry.recent_gain += float(reached) - float(self.plan.objective_value(self.best))
            self._accept(search.solution)
        if entry is not self.main:
            self.lost += entry.reschedule(search, spent, self.complete.work(), self._haste(entry), self._patience())
        if self.plan.goal != NO_GOAL and (status == EXHAUSTED or search.bound() < self.bound):
            entry.bounds += 1
            self.bound = min(self.bound, search.bound())
        return status

    def _charge(self, entry: Entry, spent: i64) -> None:
        entry.work += spent
        self.spent += spent
        kept = math.exp(-float(spent) / (GAIN_MEMORY * float(self.spent) + 1.0))
        for each in [self.main, *self.built]:
            each.recent_gain *= kept
            each.recent_work *= kept
        entry.recent_work += float(spent)

    def _is_better(self, solution: vec[i64], other: vec[i64]) -> bool:
        plan = self.plan
        return len(solution) > 0 and (not len(other) or plan.objective_value(solution) > plan.objective_value(other))

    def _accept(self, solution: vec[i64]) -> None:
        if not self.has_solution:
            self.began = self.complete.work()
        self.best = solution
        self.has_solution = True
        self.complete.tree.hear(solution)

    def _haste(self, entry: Entry) -> float:
        """For the search that has lately gained far more for its work than any other."""
        others = max([other.pace() for other in [self.main, *self.built] if other is not entry])
        return LEADER_HASTE if self.spent > LEADER_START and entry.pace() > CLEAR_LEAD * others else 0.0

    def _patience(self) -> float:
        """With tree search, against the searches that have stopped paying."""
        reach = max([entry.search.reach() for entry in self.built if entry.search is not None])
        return min(MOST_PATIENCE, max(LEAST_PATIENCE, (reach / EVEN_REACH) ** 2)) if reach else 1.0

    def _whose_turn(self) -> Entry:
        now = self.complete.work()
        waited = now + self.lost - self.began if self.plan.has_head_starts else i64(LIMIT)
        for entry in [entry for entry in self.unbuilt if entry.head_start <= waited]:
            if entry.improves == self.has_solution:
                self.unbuilt.remove(entry)
                before = self.complete.work()
                entry.search = entry.build()
                entry.work = self.complete.work() - before if entry.search is None else i64(0)
                self.built.append(entry)
        chosen = self.main
        for entry in self.built:
            if entry.search is not None and entry.improves == self.has_solution and entry.due <= now:
                if chosen is self.main or entry.due < chosen.due:
                    chosen = entry
        return chosen

    def statistics(self) -> dict[str, int]:
        """A member's own figures are under `name.work`, `name.solutions` and `name.bounds`."""
        figures = self.complete.statistics()
        for entry in [self.main, *self.built]:
            if entry.search is not None:
                figures.update(entry.search.statistics())
            for key, count in (("work", entry.work), ("solutions", entry.solutions), ("bounds", entry.bounds)):
                if entry.work:
                    figures[f"{entry.name}.{key}"] = figures.get(f"{entry.name}.{key}", 0) + int(count)
        return figures
