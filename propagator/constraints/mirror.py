"""condition -> a value that one variable has lost is lost to another, less a gap. Both are dense.

This adds holes to constraints that pass only bounds. Each variable has one `Mirror` for all such links from it, and a
lost value costs O(1) for each link whose condition is true. A condition that becomes true costs O(values).
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.base import CHEAP, CONFLICT, DONE, Propagator
from propagator.domains import domain_size
from propagator.engine import Engine
from propagator.store import Store

# A link is an offset into `Mirror.links`, where these fields lie.
TARGET: Final = 0
GAP: Final = 1
CONDITION: Final = 2
BELOW: Final = 3  # the link that came alive before it
LINK: Final = 4
NONE: Final = -1


@final
class Mirror(Propagator):
    """A hint is a value's place above `origin`; or, from -2 down, a link."""

    def __init__(self, source: i64) -> None:
        super().__init__(CHEAP, vec[i64]([source]))
        self.source = source
        self.origin: i64 = 0
        self.links = vec[i64]()
        self.latest: i64 = 0  # a cell, with the link that came alive last

    def add_link(self, target: i64, gap: i64, condition: i64) -> None:
        """condition -> source + gap == target. Before it is posted."""
        self.links = append(append(append(append(self.links, target), gap), condition), NONE)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        self.origin = engine.low(self.source)
        self.latest = engine.new_cell(NONE)
        for value in range(self.origin, engine.high(self.source) + 1):
            engine.watch_true(engine.equality(self.source, value) ^ 1, self, value - self.origin)
        for link in range(0, i64(len(self.links)), LINK):
            if engine.is_true(self.links[link + CONDITION]):
                self._enliven(engine, link)
            engine.watch_true(self.links[link + CONDITION], self, -2 - link)

    def _enliven(self, store: Store, link: i64) -> None:
        self.links[link + BELOW] = store.cell(self.latest)
        store.set_cell(self.latest, link)

    def propagate(self, store: Store) -> bool:
        link = store.cell(self.latest)
        while link != NONE:
            if not self._pass_all(store, link):
                return False
            link = self.links[link + BELOW]
        return True

    def notify(self, store: Store, hint: i64) -> i64:
        if hint < 0:
            self._enliven(store, -2 - hint)
            return DONE if self._pass_all(store, -2 - hint) else CONFLICT
        value = self.origin + hint
        if value < store.low(self.source) or value > store.high(self.source):
            return DONE
        link = store.cell(self.latest)
        while link != NONE:
            if not self._pass(store, link, value):
                return CONFLICT
            link = self.links[link + BELOW]
        return DONE

    def _pass_all(self, store: Store, link: i64) -> bool:
        source, target, gap = self.source, self.links[link + TARGET], self.links[link + GAP]
        low, high = store.low(source), store.high(source)
        if domain_size(store, source) > high - low:
            return True
        low, high = max(low, store.low(target) - gap), min(high, store.high(target) - gap)
        store.spend(max(0, high - low))
        for value in range(low, high + 1):
            if store.is_false(store.equality(source, value)) and not self._pass(store, link, value):
                return False
        return True

    def _pass(self, store: Store, link: i64, value: i64) -> bool:
        target, image = self.links[link + TARGET], value + self.links[link + GAP]
        if not store.may_equal(target, image):
            return True
        start = store.begin_reason()
        store.because(self.links[link + CONDITION])
        store.because(store.equality(self.source, value) ^ 1)
        return store.remove_value(target, image, start)
