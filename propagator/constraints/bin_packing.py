"""The items in each bin weigh no more than its capacity.

Fixed items fill their bins, and a bin goes from every item that it can no longer hold (Shaw 2004, the first rule).
Fixing an item costs O(1), and O(k) more if k items then outweigh the space left in its bin.
"""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.base import DONE, MODERATE, SCHEDULE, Propagator
from propagator.engine import Engine
from propagator.store import Store
from propagator.vectors import filled

NO_ITEM: Final = -1


@final
class BinPacking(Propagator):
    """The views lie within the bins, of which the first is `origin`. Weights are positive, and the heaviest first."""

    def __init__(self, views: vec[i64], weights: vec[i64], origin: i64, capacities: vec[i64]) -> None:
        super().__init__(MODERATE, views)
        self.weights = weights
        self.origin = origin
        self.capacities = capacities
        # Cells: two for each bin, with its space and its latest item; one for each item, 1 once it is in its bin.
        self.bins: i64 = 0
        self.packed: i64 = 0
        self.loose: i64 = 0  # a cell that counts the other items
        self.has_run: i64 = 0  # another cell
        self.below = filled(len(views), NO_ITEM)  # the item that went into the same bin before
        # The bins to look at. One left over from an abandoned branch does no harm.
        self.waiting = filled(len(capacities), 0)
        self.waiting_count: i64 = 0
        self.is_waiting = filled(len(capacities), 0)

    def post(self, engine: Engine) -> None:
        engine.add(self)
        self.has_run = engine.new_cell(0)
        self.loose = engine.new_cell(len(self.scope))
        self.bins = self.loose + 1
        for capacity in self.capacities:
            engine.new_cell(capacity)
            engine.new_cell(NO_ITEM)
        self.packed = self.bins + 2 * len(self.capacities)
        for item in range(i64(len(self.scope))):
            view = self.scope[item]
            engine.new_cell(0)
            if engine.is_fixed(view):
                self._pack(engine, item)
            elif engine.is_dense(view):
                engine.watch_fix(view, self, item)
            else:
                engine.watch_bounds(view, self, item)

    def notify(self, store: Store, hint: i64) -> i64:
        view = self.scope[hint]
        if store.cell(self.packed + hint):
            return DONE
        if store.is_fixed(view):
            self._pack(store, hint)
            return SCHEDULE
        answer: i64 = DONE
        for side in range(i64(2)):
            bin = (store.high(view) if side else store.low(view)) - self.origin
            if store.cell(self.bins + 2 * bin) < self.weights[hint]:
                self._look_at(bin)
                answer = SCHEDULE
        return answer

    def _pack(self, store: Store, item: i64) -> None:
        bin = store.low(self.scope[item]) - self.origin
        cell = self.bins + 2 * bin
        self.below[item] = store.cell(cell + 1)
        store.set_cell(cell, store.cell(cell) - self.weights[item])
        store.set_cell(cell + 1, item)
        store.set_cell(self.packed + item, 1)
        store.set_cell(self.loose, store.cell(self.loose) - 1)
        self._look_at(bin)

    def _look_at(self, bin: i64) -> None:
        if not self.is_waiting[bin]:
            self.is_waiting[bin] = 1
            self.waiting[self.waiting_count] = bin
            self.waiting_count += 1

    def propagate(self, store: Store) -> bool:
        if not store.cell(self.has_run):
            store.set_cell(self.has_run, 1)
            for bin in range(i64(len(self.capacities))):
                self._look_at(bin)
        while self.waiting_count:
            self.waiting_count -= 1
            bin = self.waiting[self.waiting_count]
            self.is_waiting[bin] = 0
            space = store.cell(self.bins + 2 * bin)
            if space < 0:
                return store.fail(store.reason(self._because_full(store, bin, -space)))
            if store.cell(self.loose) and not self._turn_away(store, bin, space):
                return False
        return True

    def _turn_away(self, store: Store, bin: i64, space: i64) -> bool:
        value = self.origin + bin
        for item in range(i64(len(self.scope))):
            if self.weights[item] <= space:
                break
            view = self.scope[item]
            store.spend(1)
            if store.cell(self.packed + item) or not store.may_equal(view, value):
                continue
            if store.is_dense(view) or value == store.low(view) or value == store.high(view):
                if not store.remove_value(view, value, self._because_full(store, bin, self.weights[item] - space)):
                    return False
        return True

    def _because_full(self, store: Store, bin: i64, excess: i64) -> i64:
        """Begins a reason with the bin's items, less some that together weigh under `excess`."""
        start = store.begin_reason()
        item = store.cell(self.bins + 2 * bin + 1) if store.explaining else i64(NO_ITEM)
        while item != NO_ITEM:
            store.spend(2)
            if self.weights[item] < excess:
                excess -= self.weights[item]
            else:
                store.because_fixed(self.scope[item])
            item = self.below[item]
        return start
