"""Core-guided search: assume that every term of the cost is at its least, and raise the bound by each refutation.

Heavy terms are assumed first, and the sum of a core waits until the others give no more (Berg and Järvisalo 2017).
With a single term, this is probing on the objective.
"""

from typing import Final, final

from mypy_extensions import i64

from propagator.literals import AT_LEAST, KIND_BITS, KIND_MASK, NARROW
from propagator.search import items
from propagator.search.base import EXHAUSTED
from propagator.search.bounds.base import BoundSearch
from propagator.search.bounds.reformulation import Reformulation
from propagator.search.tree import Tree

# The best solution so far must be beaten, so some of the assumptions may be as hard as the whole problem.
STRATUM_FAILURES: Final = 200
PROBE_FAILURES: Final = 200
TRIM_FAILURES: Final = 20
LEAST_TRIM_WORK: Final = 300000
MAX_CORES: Final = 20000

EAGER: Final = 0.5
HOPEFUL: Final = 2.0
DOUBTFUL: Final = 12.0


@final
class CoreSearch(BoundSearch):
    def __init__(self, tree: Tree, weights: dict[int, int], constant: int) -> None:
        super().__init__(tree, tree.plan.goal ^ 1)
        self.terms = Reformulation(tree.engine, self.cost, weights, constant)
        self.stratum = (max(weights.values()) + 1) // 2  # the least weight that is assumed
        self.waiting: set[int] = set()
        self.cores = 0
        self.gained = 0.0  # on the bound, in all
        self.lately = 0.0  # and in about the latter half of the work

    def statistics(self) -> dict[str, int]:
        return {"cores": self.cores}

    def own_patience(self, earned: float) -> float:
        gap = self.gap()
        if self.lately >= 0.25 * gap:
            return EAGER
        return HOPEFUL if self.lately >= 0.05 * gap or self.gained >= 2.0 * gap else DOUBTFUL

    def advance(self) -> None:
        engine = self.engine
        least = float(engine.low(self.cost))
        began = engine.work
        while self._settle() and not self.is_over() and self.cores < MAX_CORES:
            self._look_for_core()
        gain = float(engine.root_low(self.cost)) - least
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
            core = self._refute(ceilings, self.limit, STRATUM_FAILURES if is_partial else NARROW)
        if core:
            self.cores += 1
            core = self._trimmed(core, max(LEAST_TRIM_WORK, 2 * (self.engine.work - began)))
            total = self.terms.merge(core)
            if len(core) > 1:
                self.waiting.add(total)
            self._probe(total)
        elif self.waiting:
            self.waiting = set()
        else:
            self.stratum = (max([1] + [weight for weight in weights.values() if weight < self.stratum]) + 1) // 2

    def _refute(self, ceilings: dict[int, int], work_limit: i64, failures: i64) -> dict[int, int]:
        """Assumes that no item passes its ceiling. Gives a core, perhaps with higher ones, or nothing."""
        tree = self.tree
        engine = self.engine
        engine.spend(32 * len(ceilings) + 64)
        assumed: dict[int, list[tuple[int, int]]] = {}  # by fact: the bound, and the item
        held = True
        for item, ceiling in ceilings.items():
            fact, value = self._assumption(item, ceiling)
            assumed.setdefault(fact, []).append((value, item))
            held = held and tree.assume(fact, value)
        core: dict[int, int] = {}
        if not held or self.search(work_limit, failures) == EXHAUSTED:
            blamed = tree.core()
            engine.require(len(blamed) > 0)
            for fact, needed in blamed:
                item = min([pair for pair in assumed[fact] if pair[0] >= needed])[1]
                ceiling = -needed if item >= 0 else 0
                core[item] = min(ceiling, core.get(item, ceiling))
        tree.retract()
        return core

    def _assumption(self, item: i64, ceiling: i64) -> tuple[int, int]:
        """In the form that a core names it."""
        engine = self.engine
        if item >= 0:
            return ~(item ^ 1), -ceiling
        literal = ~item ^ 1
        if engine.meaning[literal] & KIND_MASK == AT_LEAST:
            return ~(engine.meaning[literal] >> KIND_BITS), engine.threshold[literal]
        return literal, 0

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

    def _probe(self, item: i64) -> None:
        """Raises one term by doubling steps, for as long as that is easy."""
        engine = self.engine
        step = 0
        while self.tree.settle() and not items.is_fixed(engine, item) and not self.is_over():
            low, high = int(items.low(engine, item)), int(items.high(engine, item))
            core = self._refute({int(item): min(low + step, (low + high) // 2)}, self.limit, PROBE_FAILURES)
            if not core:
                return
            self.terms.merge(core)
            step = 2 * step + 1
