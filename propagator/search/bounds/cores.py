"""Core-guided search: assume that every term of the cost is at its least, and raise the bound by each refutation.

Heavy terms are assumed first, and the sum of a core waits until the others give no more (Berg and Järvisalo 2017).
With a single term, this is probing on the objective. Half the work goes on probing the sums of earlier cores.
"""

from heapq import heappop, heappush
from typing import final

from mypy_extensions import i64

from propagator.learning.cores import as_fact, places_in
from propagator.literals import NARROW
from propagator.parameters import (
    CORES_CREDIT,
    CORES_DOUBTFUL,
    CORES_EAGER,
    CORES_HOPEFUL,
    CORES_LONGER_TURNS,
    CORES_OVERTIME,
    CORES_STALLED,
    LEAST_TRIM_WORK,
    MAX_CORES,
    PROBE_FAILURES,
    RETRY_GROWTH,
    STRATUM_FAILURES,
    TRIM_FAILURES,
)
from propagator.search import items
from propagator.search.base import EXHAUSTED
from propagator.search.bounds.base import BoundSearch
from propagator.search.bounds.reformulation import Reformulation
from propagator.search.complete.tree import Tree


@final
class CoreSearch(BoundSearch):
    def __init__(self, tree: Tree, weights: dict[int, int], constant: int) -> None:
        super().__init__(tree, tree.plan.goal ^ 1)
        self.terms = Reformulation(tree.engine, self.cost, weights, constant)
        self.stratum = (max(weights.values()) + 1) // 2  # the least weight that is assumed
        self.waiting: set[int] = set()
        self.sums: list[tuple[int, int]] = []  # a heap of every core's sum, by the failures that its next probe gets
        self.lead: i64 = 0  # the work on new cores, less that on those probes
        self.cores = 0
        self.gained = 0.0  # on the bound, in all
        self.lately = 0.0  # and in about the latter half of the work

    def statistics(self) -> dict[str, int]:
        return {"cores": self.cores}

    def own_wait_ratio(self, earned: float) -> float:
        gap = float(self.engine.root_high(self.cost)) + 1.0 - float(self.terms.least)
        if self.lately >= 0.25 * gap:
            return CORES_EAGER
        if self.lately >= 0.05 * gap or self.gained >= 2.0 * gap or self.spent < CORES_CREDIT:
            return CORES_HOPEFUL
        return CORES_STALLED if self.gained >= 0.3 * gap else CORES_DOUBTFUL

    def shortest_turn(self) -> i64:
        return self.turn * CORES_LONGER_TURNS

    def advance(self) -> None:
        engine = self.engine
        self._settle()
        least = float(self.terms.least)
        began = engine.work
        while self._settle() and not self.is_over() and self.cores < MAX_CORES:
            before = engine.work
            if self.sums and self.lead > 0:
                self._probe_again()
                self.lead -= engine.work - before
            else:
                self._look_for_core()
                self.lead += engine.work - before
        gain = float(self.terms.least) - least
        self.gained += gain
        self.lately = gain + self.lately * (float(self.spent) / float(self.spent + engine.work - began + 1)) ** 2.0
        if not engine.infeasible:
            self.terms.post()
        engine.spend(0 if self.is_over() else self.limit - engine.work)

    def _settle(self) -> bool:
        if self.tree.settle():
            self.terms.tighten()
        return self.engine.propagate()

    def _look_for_core(self) -> None:
        weights = self.terms.weights
        began = self.engine.work
        is_open = [item for item in weights if not items.is_fixed(self.engine, item)]
        chosen = [item for item in is_open if weights[item] >= self.stratum and item not in self.waiting]
        is_partial = len(chosen) < len(is_open)
        core: dict[int, int] = {}
        if chosen or not is_partial:
            ceilings = {item: int(items.low(self.engine, item)) for item in chosen}
            if is_partial:
                core = self._refute(ceilings, self.limit + CORES_OVERTIME, STRATUM_FAILURES)
            else:
                core = self._refute(ceilings, self.limit, NARROW)
        if core:
            self.cores += 1
            core = self._trimmed(core, max(LEAST_TRIM_WORK, 2 * (self.engine.work - began)))
            total = self.terms.merge(core)
            if len(core) > 1:
                self.waiting.add(total)
                heappush(self.sums, (RETRY_GROWTH * PROBE_FAILURES, int(total)))
            self._probe(total, PROBE_FAILURES)
        elif self.waiting:
            self.waiting = set()
        else:
            self.stratum = (max([1] + [weight for weight in weights.values() if weight < self.stratum]) + 1) // 2

    def _refute(self, ceilings: dict[int, int], work_limit: i64, failures: i64) -> dict[int, int]:
        """Assumes that no item passes its ceiling. Gives a core, perhaps with higher ones, or nothing."""
        tree = self.tree
        engine = self.engine
        engine.spend(32 * len(ceilings) + 64)
        assumed = [(~(item ^ 1), -most) if item >= 0 else as_fact(engine, ~item ^ 1) for item, most in ceilings.items()]
        held = all(tree.assume(fact, value) for fact, value in assumed)
        core: dict[int, int] = {}
        if not held or self.search(work_limit, failures) == EXHAUSTED:
            blamed = tree.core()
            engine.require(len(blamed) > 0)
            terms = list(ceilings)
            for place, (_, needed) in zip(places_in(assumed, blamed), blamed, strict=True):
                item = terms[place]
                ceiling = -needed if item >= 0 else 0
                core[item] = min(ceiling, core.get(item, ceiling))
        tree.retract()
        return core

    def _trimmed(self, core: dict[int, int], work: i64) -> dict[int, int]:
        """Tries the core without each item, the lightest first."""
        limit = self.engine.work + work
        for _, item in sorted([(self.terms.weights[item], item) for item in core]):
            if self.engine.work >= limit or len(core) == 1 or self.engine.infeasible:
                break
            if item in core:
                rest = {other: ceiling for other, ceiling in core.items() if other != item}
                core = self._refute(rest, limit, TRIM_FAILURES) or core
        return core

    def _probe_again(self) -> None:
        """A sum that is merged is no longer a term, but its bound still helps to refute every sum that holds it."""
        failures, total = heappop(self.sums)
        if not items.is_fixed(self.engine, total):
            is_done = self._probe(total, failures)
            heappush(self.sums, (min(failures * RETRY_GROWTH, NARROW) if is_done else failures, total))

    def _probe(self, item: i64, failures: i64) -> bool:
        """Raises one item by doubling steps, while so many failures are enough. False if the time ran out first."""
        engine = self.engine
        step = 0
        while self.tree.settle() and not items.is_fixed(engine, item) and not len(self.solution):
            low, high = int(items.low(engine, item)), int(items.high(engine, item))
            core = self._refute({int(item): min(low + step, (low + high) // 2)}, self.limit + CORES_OVERTIME, failures)
            if core:
                self.terms.merge(core)
            if engine.work >= self.limit + CORES_OVERTIME:
                return False
            if not core and not step:
                break
            step = 2 * step + 1 if core else 0
        return True
