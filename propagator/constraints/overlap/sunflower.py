"""The core with each petal is all different. Exactly bounds consistent, whatever the width of the domains.

A run solves the system of `system.py` from both ends, and probes only the bounds that those solutions leave in doubt.
Reasons are negative cycles. Memory is O(n) for each petal.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import LAST, Backoff, Propagator
from propagator.constraints.intervals import Intervals, negated
from propagator.constraints.overlap.side import Side
from propagator.engine import Engine
from propagator.store import Store

LONGEST_REST: Final = 4096
# With more variables than this, a learning search gains more from quick nodes than from every bound being exact.
MAX_ALWAYS_PROBED: Final = 200


@final
class Sunflower(Propagator):
    """`group` gives each view's petal, or 0 for the core. If `is_implied`, it backs off while it prunes nothing.

    `counts`, unless it is empty, has for each value from `origin` to one past the last a view that the propagator
    keeps equal to the number of core views below that value.
    """

    def __init__(self, views: vec[i64], group: vec[i64], counts: vec[i64], origin: i64, is_implied: bool) -> None:
        super().__init__(LAST, views)
        petal_count: i64 = 1
        for number in group:
            petal_count = max(petal_count, number)
        capacity: i64 = len(counts) or 2 * len(views)
        mirrored_counts = vec[i64]([counts[len(counts) - 1 - point] ^ 1 for point in range(len(counts))])
        self.rising = Side(Intervals(views, capacity), group, petal_count, counts)
        self.falling = Side(Intervals(negated(views), capacity), group, petal_count, mirrored_counts)
        self.origin = origin
        self.checks = Backoff(LONGEST_REST if is_implied else 0)
        self.probes = Backoff(LONGEST_REST if is_implied else 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        if engine.learning and len(self.scope) > MAX_ALWAYS_PROBED:
            self.probes.longest_rest = LONGEST_REST
        for view in self.scope:
            engine.watch_bounds(view, self)
        for view in self.rising.counts:
            engine.watch_bounds(view, self)

    def propagate(self, store: Store) -> bool:
        if self.checks.is_resting(store):
            return True
        before = store.now()
        held = self._tighten(store)
        self.checks.record(not held or store.now() != before)
        return held

    def _tighten(self, store: Store) -> bool:
        rising = self.rising
        falling = self.falling
        if len(rising.counts):
            rising.intervals.load_on_grid(store, self.origin, len(rising.counts))
        else:
            rising.intervals.load(store)
        if not rising.solve(store):
            return False
        skips_probes = self.probes.is_resting(store)
        if skips_probes and not len(rising.counts):
            return True
        falling.intervals.reflect(rising.intervals)
        if not falling.solve(store):
            return False
        if skips_probes:
            return True
        before = store.now()
        held = rising.prune(store, falling) and falling.prune(store, rising)
        self.probes.record(not held or store.now() != before)
        return held
