"""A later literal may be true only after a position at which the earlier one is: value precedence (Law and Lee 2004).

Domain consistent on two values of distinct variables. All the changes down one branch cost O(n) together.
"""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import CHEAP, DONE, SCHEDULE, Propagator
from propagator.engine import Engine
from propagator.store import Store


@final
class OccursFirst(Propagator):
    """A hint is twice a position, plus 1 for its later literal. Three cells hold the first two positions at which the
    earlier one may be true, and the first at which the later one is.
    """

    def __init__(self, scope: vec[i64], earlier: vec[i64], later: vec[i64]) -> None:
        super().__init__(CHEAP, scope)
        self.earlier = earlier
        self.later = later
        self.first: i64 = 0
        self.second: i64 = 0
        self.due: i64 = 0

    def post(self, engine: Engine) -> None:
        engine.add(self)
        count: i64 = len(self.later)
        self.first, self.second, self.due = engine.new_cell(0), engine.new_cell(0), engine.new_cell(count)
        for position in range(count - 1, -1, -1):
            if engine.is_true(self.later[position]):
                engine.set_cell(self.due, position)
            engine.watch_true(self.earlier[position] ^ 1, self, 2 * position)
            engine.watch_true(self.later[position], self, 2 * position + 1)

    def notify(self, store: Store, hint: i64) -> i64:
        if hint & 1 and hint >> 1 < store.cell(self.due):
            store.set_cell(self.due, hint >> 1)
        return SCHEDULE if hint >> 1 <= store.cell(self.second) else DONE

    def propagate(self, store: Store) -> bool:
        earlier, later = self.earlier, self.later
        count: i64 = len(later)
        first = store.cell(self.first)
        while first < count:
            store.spend(2)
            if not store.assign(later[first] ^ 1, self.lazily(2 * first + 1)):
                return False
            if not store.is_false(earlier[first]):
                break
            first += 1
        second = max(first + 1, store.cell(self.second))
        while second < count and store.is_false(earlier[second]):
            second += 1
        store.set_cell(self.first, first)
        store.set_cell(self.second, second)
        due = store.cell(self.due)
        if first < due <= second and due < count:
            return store.assign(earlier[first], self.lazily(2 * first))
        return True

    def explain(self, store: Store, hint: i64, event: i64, needed: i64) -> None:
        position = end = hint >> 1
        if not hint & 1:
            end += 1
            while not store.was_true(self.later[end], event):
                end += 1
            store.because(self.later[end])
        store.spend(end)
        for other in range(end):
            if other != position:
                store.because(self.earlier[other] ^ 1)
