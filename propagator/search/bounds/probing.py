"""Tries each case of a variable at the root. A case that fails goes, and what all the others imply holds."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.domains import domain_size
from propagator.literals import NARROW
from propagator.parameters import MAX_PROBED_CASES, PROBING_EAGER, PROBING_HOPELESS
from propagator.reasons import DECISION, GIVEN
from propagator.search import items
from propagator.search.bounds.base import BoundSearch
from propagator.search.complete.branching import open_items
from propagator.search.complete.tree import Tree
from propagator.trail import FACT, STRIDE


@final
class Probing(BoundSearch):
    def __init__(self, tree: Tree, cost: i64) -> None:
        super().__init__(tree, cost)
        self.candidates = vec[i64](list(dict.fromkeys([*tree.plan.decisions, *open_items(tree.engine)])))
        self.next: i64 = 0
        self.narrowed = 0
        self.idle = 0  # work since it last narrowed anything

    def statistics(self) -> dict[str, int]:
        return {"probed": self.narrowed}

    def own_wait_ratio(self, earned: float) -> float:
        return min(PROBING_HOPELESS, PROBING_EAGER * (1.0 + float(self.idle) / float(self.turn)))

    def advance(self) -> None:
        engine = self.engine
        for _ in range(len(self.candidates)):
            if self.is_over() or not self.tree.settle():
                return
            item = self.candidates[self.next]
            self.next = (self.next + 1) % len(self.candidates)
            before, narrowed = engine.work, self.narrowed
            if not items.is_fixed(engine, item):
                self._probe(item)
            self.idle = self.idle + engine.work - before if narrowed == self.narrowed else 0
        engine.spend(max(0, self.limit - engine.work))

    def _probe(self, item: i64) -> None:
        engine = self.engine
        if item < 0:
            self._try([(~item, 0), (~item ^ 1, 0)])
            return
        low, high = engine.low(item), engine.high(item)
        if engine.is_dense(item) and domain_size(engine, item) <= MAX_PROBED_CASES:
            engine.spend(high - low)
            self._try([(engine.equality(item, v), 0) for v in range(low, high + 1) if engine.may_equal(item, v)])
        elif -NARROW < low and high < NARROW:
            for value in dict.fromkeys([low + 1, (low + high + 1) >> 1, high]):
                if engine.propagate() and engine.low(item) < value <= engine.high(item):
                    self._try([(~item, value), (~(item ^ 1), 1 - value)])

    def _try(self, cases: list[tuple[int, int]]) -> None:
        """One of them must hold. Each is a literal and 0, or ~view and a lower bound, and so is what they imply."""
        engine = self.engine
        implied: list[tuple[int, int]] | None = None
        failed: list[tuple[int, int]] = []
        for fact, value in cases:
            engine.open_level()
            if engine.impose(fact, value, DECISION) and engine.propagate():
                implied = self._changes() if implied is None else self._still_implied(implied)
            else:
                failed.append((fact ^ 1, 1 - value))
            self.tree.backtrack(0)
        for fact, value in failed + (implied or []):
            self._conclude(fact, value)

    def _changes(self) -> list[tuple[int, int]]:
        engine = self.engine
        engine.spend(engine.top - engine.first_event(1))
        facts = [engine.events[event + FACT] for event in range(engine.first_event(1), engine.top, STRIDE)]
        return [(fact, 0 if fact >= 0 else int(engine.low(~fact))) for fact in facts]

    def _still_implied(self, implied: list[tuple[int, int]]) -> list[tuple[int, int]]:
        engine = self.engine
        kept: list[tuple[int, int]] = []
        for fact, value in implied:
            if engine.is_true(fact) if fact >= 0 else engine.low(~fact) > engine.root_low(~fact):
                kept.append((fact, 0 if fact >= 0 else min(value, int(engine.low(~fact)))))
        return kept

    def _conclude(self, fact: i64, value: i64) -> None:
        engine = self.engine
        self.narrowed += int(not engine.is_true(fact) if fact >= 0 else engine.low(~fact) < value)
        engine.require(engine.impose(fact, value, GIVEN))
