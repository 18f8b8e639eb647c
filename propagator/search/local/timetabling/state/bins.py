"""Which bin of a grid each item is in, and what that costs. Changes stay open to `undo` until `keep`."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.local.timetabling.state.cost_model import NONE, Grid, Item
from propagator.vectors import filled


@final
class Bins:
    def __init__(self, grid: Grid, items: list[Item]) -> None:
        count: i64 = len(items)
        size: i64 = len(grid.capacities[0])
        self.rooms: i64 = grid.rooms
        self.room_costs = vec[i64]([cost for item in items for cost in item.room_costs])
        self.room_of = vec[i64]([bin % self.rooms for bin in range(size)])  # quicker than dividing
        self.capacity = vec[i64](grid.capacities[0])
        self.space = vec[i64](grid.capacities[0])
        self.taken = filled(count, 0)
        # The measures after the first, by bin or item and then by measure.
        self.extras: i64 = len(grid.capacities) - 1
        self.extra_space = vec[i64]([measure[bin] for bin in range(size) for measure in grid.capacities[1:]])
        self.extra_weights = vec[i64]([weight for item in items for weight in item.weights[1:]])
        self.mixing_weight: i64 = grid.mixing_weight
        self.kind = vec[i64]([item.kind for item in items])
        self.kinds: i64 = 1 + max([item.kind for item in items])
        self.of_kind = filled(size * self.kinds, 0)  # how many items, by bin and then by kind
        self.kinds_in = filled(size, 0)
        self.bin = filled(count, NONE)
        self.first = filled(size, NONE)  # each bin's items are a linked list
        self.next = filled(count, NONE)
        self.previous = filled(count, NONE)
        self.cost: i64 = 0
        self.changed = filled(count, 0)
        self.changed_count: i64 = 0
        self.is_changed = filled(count, 0)
        self.old_bin = filled(count, 0)
        self.old_taken = filled(count, 0)

    def fits(self, item: i64, bin: i64, weight: i64) -> bool:
        if self.space[bin] < weight:
            return False
        for measure in range(self.extras):
            if self.extra_space[bin * self.extras + measure] < self.extra_weights[item * self.extras + measure]:
                return False
        return True

    def mixing_price(self, item: i64, bin: i64) -> i64:
        kind = self.kind[item]
        if kind == NONE or not self.kinds_in[bin] or self.of_kind[bin * self.kinds + kind]:
            return 0
        return self.mixing_weight

    def present_cost(self, item: i64) -> i64:
        """What its removal would save."""
        bin = self.bin[item]
        kind = self.kind[item]
        cost = self.room_costs[item * self.rooms + self.room_of[bin]]
        if kind != NONE and self.kinds_in[bin] > 1 and self.of_kind[bin * self.kinds + kind] == 1:
            cost += self.mixing_weight
        return cost

    def put(self, item: i64, bin: i64, weight: i64) -> None:
        self._note(item)
        self._link(item, bin, weight)

    def remove(self, item: i64) -> None:
        if self.bin[item] != NONE:
            self._note(item)
            self._unlink(item)

    def keep(self) -> None:
        for place in range(self.changed_count):
            self.is_changed[self.changed[place]] = 0
        self.changed_count = 0

    def undo(self) -> None:
        for place in range(self.changed_count):
            item = self.changed[place]
            if self.bin[item] != NONE:
                self._unlink(item)
            if self.old_bin[item] != NONE:
                self._link(item, self.old_bin[item], self.old_taken[item])
        self.keep()

    def _note(self, item: i64) -> None:
        if not self.is_changed[item]:
            self.is_changed[item] = 1
            self.changed[self.changed_count] = item
            self.changed_count += 1
            self.old_bin[item] = self.bin[item]
            self.old_taken[item] = self.taken[item]

    def _link(self, item: i64, bin: i64, weight: i64) -> None:
        following = self.first[bin]
        self.first[bin] = item
        self.next[item] = following
        self.previous[item] = NONE
        if following != NONE:
            self.previous[following] = item
        self.bin[item] = bin
        self.taken[item] = weight
        self._count(item, bin, 1)

    def _unlink(self, item: i64) -> None:
        bin = self.bin[item]
        following = self.next[item]
        preceding = self.previous[item]
        if preceding == NONE:
            self.first[bin] = following
        else:
            self.next[preceding] = following
        if following != NONE:
            self.previous[following] = preceding
        self.bin[item] = NONE
        self._count(item, bin, -1)

    def _count(self, item: i64, bin: i64, sign: i64) -> None:
        self.space[bin] -= sign * self.taken[item]
        for measure in range(self.extras):
            self.extra_space[bin * self.extras + measure] -= sign * self.extra_weights[item * self.extras + measure]
        self.cost += sign * self.room_costs[item * self.rooms + self.room_of[bin]]
        if self.kind[item] != NONE:
            cell = bin * self.kinds + self.kind[item]
            before = self.of_kind[cell]
            self.of_kind[cell] = before + sign
            if not before or not before + sign:
                kinds = self.kinds_in[bin]
                self.kinds_in[bin] = kinds + sign
                if kinds and kinds + sign:
                    self.cost += sign * self.mixing_weight
