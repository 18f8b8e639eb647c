"""condition -> sum of weighted views and weighted literals <= limit. Bounds consistent; O(n) a run.

Reasons are lazy, and spend any slack on dropping or weakening premises.
"""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, MODERATE, Propagator
from propagator.engine import Engine
from propagator.store import Store


class Linear(Propagator):
    """Weights are positive, those of the literals descend, and no partial sum leaves 62 bits.

    Terms are numbered views first and then literals; the number after the last stands for the condition.
    """

    def __init__(
        self,
        weights: vec[i64],
        views: vec[i64],
        literal_weights: vec[i64],
        literals: vec[i64],
        limit: i64,
        condition: i64,
    ) -> None:
        super().__init__(CHEAP if len(views) + len(literals) <= 4 else MODERATE, views)
        self.weights = weights
        self.literal_weights = literal_weights
        self.literals = literals
        self.limit = limit
        self.condition = condition

    def post(self, engine: Engine) -> None:
        engine.add(self)
        for view in self.scope:
            engine.watch_low(view, self)
        for literal in self.literals:
            engine.watch_true(literal, self)
        engine.watch_true(self.condition, self)

    def propagate(self, store: Store) -> bool:
        if store.is_false(self.condition):
            return True
        views = self.scope
        weights = self.weights
        view_count: i64 = len(views)
        literal_count: i64 = len(self.literals)
        store.spend(view_count + literal_count)
        slack = self.limit
        widest: i64 = 0
        for term in range(view_count):
            view = views[term]
            least = store.low(view)
            slack -= weights[term] * least
            widest = max(widest, weights[term] * (store.high(view) - least))
        for term in range(literal_count):
            slack -= self.literal_weights[term] * i64(store.is_true(self.literals[term]))
        if slack < 0:
            return store.assign(self.condition ^ 1, self.lazily(view_count + literal_count))
        if not store.is_true(self.condition):
            return True
        if widest > slack:
            for term in range(view_count):
                view = views[term]
                weight = weights[term]
                if weight * (store.high(view) - store.low(view)) > slack:
                    room = slack if weight == 1 else slack // weight
                    if not store.set_high(view, store.low(view) + room, self.lazily(term)):
                        return False
        for term in range(literal_count):
            if self.literal_weights[term] <= slack:
                break
            literal = self.literals[term]
            if store.is_open(literal) and not store.assign(literal ^ 1, self.lazily(view_count + term)):
                return False
        return True

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        views = self.scope
        weights = self.weights
        view_count: i64 = len(views)
        literal_count: i64 = len(self.literals)
        store.spend(2 * view_count + literal_count)
        if hint < view_count + literal_count:
            store.because(self.condition)
        # How far the sum would overshoot, beyond the 1 that is needed, were the conclusion false.
        spare = -self.limit - 1
        for term in range(view_count):
            spare += weights[term] * (1 - needed if term == hint else store.low_before(views[term], event))
        for term in range(literal_count):
            if view_count + term == hint or store.was_true(self.literals[term], event):
                spare += self.literal_weights[term]
        for term in range(literal_count - 1, -1, -1):
            literal = self.literals[term]
            if view_count + term != hint and store.was_true(literal, event) and not store.holds_at_root(literal):
                if self.literal_weights[term] <= spare:
                    spare -= self.literal_weights[term]
                else:
                    store.because(literal)
        for term in range(view_count):
            if term == hint:
                continue
            view = views[term]
            value = store.low_before(view, event)
            weight = weights[term]
            if weight <= spare:
                eased = min(value - store.root_low(view), spare if weight == 1 else spare // weight)
                spare -= eased * weight
                value -= eased
            store.because_low(view, value)

    def explain_step(self, store: Store, hint: i64, event: i64) -> list[int]:
        if hint >= len(self.scope):
            return []
        source = because_all_but_latest(store, self.scope, hint, event)
        if source < 0 or self.weights[source] != self.weights[hint]:
            return []
        store.because(self.condition)
        for literal in self.literals:
            if store.was_true(literal, event):
                store.because(literal)
        return [self.scope[source]]


def because_all_but_latest(store: Store, views: vec[i64], skipped: i64, event: i64) -> i64:
    """The position of the view that rose last before `event`, or -1; and as premises the others' bounds back then."""
    latest: i64 = -1
    latest_event: i64 = 0
    for term in range(i64(len(views))):
        rise = store.event_before(views[term], event)
        if term != skipped and rise > latest_event:
            latest = term
            latest_event = rise
    for term in range(i64(len(views))):
        if term != skipped and term != latest:
            store.because_low(views[term], store.low_before(views[term], event))
    return latest
