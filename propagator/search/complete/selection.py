"""Choosing the variable to branch on."""

from typing import final

from librt.vecs import extend, vec
from mypy_extensions import i64

from propagator.clauses import LITERALS, SIZE
from propagator.domains import domain_runs, nth_value
from propagator.engine import Engine
from propagator.literals import KIND_BITS, PLAIN
from propagator.parameters import BLAME_GROWTH, JITTER
from propagator.queue import NOBODY
from propagator.reasons import BY_CLAUSE, BY_LITERAL, TAG_BITS, TAG_MASK
from propagator.search import items
from propagator.search.plan import (
    ANTI_FIRST_FAIL,
    DOM_W_DEG,
    FIRST_FAIL,
    IMPACT,
    LARGEST,
    MAX_REGRET,
    MOST_CONSTRAINED,
    OCCURRENCE,
    SMALLEST,
    Plan,
)
from propagator.search.randomness import Random


@final
class Selector:
    def __init__(self, engine: Engine, random: Random) -> None:
        self.engine = engine
        self.random = random
        self.degree = vec[float]()
        self.weight = vec[float]()
        self.impact = vec[float]()  # the changes that a decision on it brings, on a running average
        self.increment = 1.0

    def note_degrees(self, plan: Plan) -> None:
        self.degree = vec[float]([0.0] * len(self.degree))
        for position in range(i64(len(plan.items))):
            slot = items.slot(plan.items[position])
            self.degree[slot] += float(plan.degrees[position])
            self.weight[slot] = max(self.weight[slot], self.degree[slot])

    def grow(self) -> None:
        """Makes room for the variables that the engine has now."""
        missing = items.slot_count(self.engine) - len(self.weight)
        self.degree = extend(self.degree, vec[float]([0.0] * missing))
        self.weight = extend(self.weight, vec[float]([1.0] * missing))
        self.impact = extend(self.impact, vec[float]([0.0] * missing))

    def jitter(self) -> None:
        for slot in range(i64(len(self.weight))):
            self.weight[slot] *= 1.0 + JITTER * self.random.fraction()

    def choose(self, candidates: vec[i64], first: i64, rule: i64) -> i64:
        """The best unfixed item from position `first`, which is unfixed, on. The earliest wins a tie."""
        engine = self.engine
        count: i64 = len(candidates)
        engine.work += count - first
        best = candidates[first]
        least = self._key(best, rule)
        for position in range(first + 1, count):
            item = candidates[position]
            if not items.is_fixed(engine, item):
                key = self._key(item, rule)
                if key < least:
                    least = key
                    best = item
        return best

    def _key(self, item: i64, rule: i64) -> float:
        engine = self.engine
        if rule == FIRST_FAIL:
            return float(items.size(engine, item))
        if rule == DOM_W_DEG:
            return float(items.size(engine, item)) / self.weight[items.slot(item)]
        if rule == SMALLEST:
            return float(items.low(engine, item))
        if rule == LARGEST:
            return -float(items.high(engine, item))
        if rule == ANTI_FIRST_FAIL:
            return -float(items.size(engine, item))
        if rule == OCCURRENCE:
            return -self.degree[items.slot(item)]
        if rule == MOST_CONSTRAINED:
            return float(items.size(engine, item)) + 1.0 / (2.0 + self.degree[items.slot(item)])
        if rule == MAX_REGRET:
            return -1.0 if item < 0 else float(engine.lows[item]) - float(nth_value(domain_runs(engine, item), 1))
        if rule == IMPACT:
            return -self.impact[items.slot(item)]
        return self.random.fraction()

    def note_impact(self, item: i64, changes: i64) -> None:
        slot = items.slot(item)
        self.impact[slot] += 0.25 * (float(changes) - self.impact[slot])

    def blame_conflict(self) -> None:
        """Adds weight to the variables of the constraint that has just failed."""
        engine = self.engine
        if engine.conflict_fact >= 0:
            self._blame_literal(engine.conflict_fact)
        else:
            self._blame(~engine.conflict_fact)
        tag = engine.conflict_reason & TAG_MASK
        payload = engine.conflict_reason >> TAG_BITS
        if engine.queue.culprit != NOBODY:
            for view in engine.queue.propagators[engine.queue.culprit].scope:
                self._blame(view)
        elif tag == BY_LITERAL:
            self._blame_literal(payload)
        elif tag == BY_CLAUSE:
            arena = engine.clauses.arena
            for position in range(1, i64(arena[payload + SIZE])):
                self._blame_literal(i64(arena[payload + LITERALS + position]))
        self.increment *= BLAME_GROWTH
        if self.increment > 1e100:
            self.increment *= 1e-100
            for slot in range(i64(len(self.weight))):
                self.weight[slot] = self.weight[slot] * 1e-100 + 1e-100

    def _blame_literal(self, literal: i64) -> None:
        meaning = self.engine.meaning[literal]
        if meaning != PLAIN:
            self._blame(meaning >> KIND_BITS)
        self._blame(~literal)

    def _blame(self, item: i64) -> None:
        slot = items.slot(item)
        if slot < len(self.weight):
            self.weight[slot] += self.increment
