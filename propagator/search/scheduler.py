"""Shares the time between the complete search and the others, and gives more to those that pay."""

from collections.abc import Callable
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.base import EXHAUSTED, SOLVED, TURN, Search
from propagator.search.complete import CompleteSearch
from propagator.search.plan import Plan

# The work that the complete search gets for each unit of another search: at first, and after a long time in vain.
LEAST_PATIENCE: Final = 0.3
MOST_PATIENCE: Final = 8.0
SHORTEST_TURN: Final = 1000
CREDIT: Final = 20000000  # work for which a search is trusted before it has found anything


def yielding(earned: float, plan: Plan) -> float:
    """The patience of a search that only improves: up to twice what it has earned, since a proof may be near."""
    staleness = min(1.0, earned - LEAST_PATIENCE)
    return earned * (1.0 + min(earned, 2.0) / 2.0) * (1.0 + (plan.patience - 1.0) * staleness)


@final
class Reserve:
    """Searches that are built only if the complete search outlasts a head start, so that easy models never pay.

    They are for the time before the first solution, or if `improves` for the time after it, and the head start counts
    from the beginning of that time.
    """

    def __init__(self, improves: bool, head_start: i64, build: Callable[[], list[Search]]) -> None:
        self.improves = improves
        self.head_start = head_start
        self.build = build


@final
class Account:
    def __init__(self, search: Search, improves: bool) -> None:
        self.search = search
        self.improves = improves
        self.due: i64 = 0  # its next turn, on the complete search's clock
        self.fruitful: i64 = 0  # work up to its last solution, and since
        self.fruitless: i64 = 0

    def settle(self, spent: i64, paid: bool, now: i64) -> None:
        self.fruitless += spent
        if paid:
            self.fruitful += self.fruitless
            self.fruitless = 0
        earned = min(MOST_PATIENCE, LEAST_PATIENCE + float(self.fruitless) / float(self.fruitful + CREDIT))
        self.due = max(self.due, now - TURN) + 1 + int(float(spent) * self.search.patience(earned))


@final
class Scheduler:
    def __init__(self, complete: CompleteSearch, reserves: list[Reserve]) -> None:
        self.complete = complete
        self.reserves = reserves
        self.accounts: list[Account] = []
        self.best = vec[i64]()
        self.has_solution = False
        self.began = complete.work()  # the search for a first solution, or for better ones
        self.offered = vec[i64]()

    def offer(self, solution: vec[i64]) -> None:
        """Takes a solution of an optimisation problem that was found elsewhere. This is safe at any moment."""
        if self._is_better(solution, self.offered):
            self.offered = solution

    def next_solution(self) -> bool:
        """Finds a first solution, or a better one. False once the complete search has shown that there is none."""
        while True:
            if self._is_better(self.offered, self.best):
                self._accept(self.offered)
            account = self._whose_turn()
            search: Search = self.complete if account is None else account.search
            if not self.complete.tree.plan.has_head_starts:
                search.turn = min(TURN, SHORTEST_TURN + search.work() // 16)
            before = search.work()
            status = search.take_turn(self.best)
            if account is not None:
                account.settle(search.work() - before, status == SOLVED, self.complete.work())
            if status == EXHAUSTED:
                return False
            if status == SOLVED:
                self._accept(search.solution)
                return True

    def _is_better(self, solution: vec[i64], other: vec[i64]) -> bool:
        plan = self.complete.tree.plan
        return len(solution) > 0 and (not len(other) or plan.objective_value(solution) > plan.objective_value(other))

    def _accept(self, solution: vec[i64]) -> None:
        if not self.has_solution:
            self.began = self.complete.work()
        self.best = solution
        self.has_solution = True
        self.complete.hear(solution)

    def _whose_turn(self) -> Account | None:
        """None stands for the complete search."""
        now = self.complete.work()
        has_head_starts = self.complete.tree.plan.has_head_starts
        for reserve in list(self.reserves):
            if reserve.improves == self.has_solution and now >= self.began + reserve.head_start * i64(has_head_starts):
                self.reserves.remove(reserve)
                self.accounts += [Account(search, reserve.improves) for search in reserve.build()]
        chosen: Account | None = None
        for account in self.accounts:
            if account.improves == self.has_solution and account.due <= now:
                if chosen is None or account.due < chosen.due:
                    chosen = account
        return chosen

    def statistics(self) -> dict[str, int]:
        figures = self.complete.statistics()
        for account in self.accounts:
            figures.update(account.search.statistics())
        return figures
