"""Between a placement and the model's own values, as a list of those that annealing sets."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.complete.tree import Tree
from propagator.search.local.proposals import complete
from propagator.search.local.timetabling.state.cost_model import NONE
from propagator.search.local.timetabling.state.placement import Placement
from propagator.vectors import filled


@final
class Snapshots:
    """A snapshot has every variable's value, and then each item's room and weight."""

    def __init__(self, placement: Placement) -> None:
        cost_model = placement.cost_model
        self.placement = placement
        positions = list(cost_model.positions)
        offsets = [int(cost_model.origin)] * len(positions)
        fixed = [_first_allowed(placement, variable) for variable in range(cost_model.count)]
        for seating in placement.seatings:
            for number, item in enumerate(seating.items):
                positions += [item.room_position, item.weight_position]
                offsets += [seating.grid.first_room, 0]
                fixed += [int(seating.choices[number][0]), item.weights[0]]
        self.positions = vec[i64](positions)  # in a solution, or NONE
        self.offsets = vec[i64](offsets)  # from here to the model's numbering
        self.fixed = vec[i64](fixed)  # the entry, where there is no position

    def take(self) -> vec[i64]:
        """Of a placement in which every variable has a value."""
        placement = self.placement
        snapshot = filled(len(self.positions), 0)
        place = placement.cost_model.count
        for variable in range(place):
            snapshot[variable] = placement.values[variable]
        for seating in placement.seatings:
            bins = seating.bins
            for item in range(i64(len(bins.bin))):
                snapshot[place] = bins.room_of[bins.bin[item]]
                snapshot[place + 1] = bins.taken[item]
                place += 2
        placement.own_work += 2 * place
        return snapshot

    def of_solution(self, solution: vec[i64]) -> vec[i64]:
        snapshot = filled(len(self.positions), 0)
        for place in range(i64(len(snapshot))):
            position = self.positions[place]
            snapshot[place] = self.fixed[place] if position == NONE else solution[position] - self.offsets[place]
        return snapshot

    def restore(self, snapshot: vec[i64]) -> None:
        placement = self.placement
        place = placement.cost_model.count
        for variable in range(place):
            if placement.values[variable] != snapshot[variable]:
                placement.lift(variable)
                placement.set_value(variable, snapshot[variable])
        for seating in placement.seatings:
            for item in range(i64(len(seating.items))):
                seating.bins.remove(item)
                bin = snapshot[seating.owner[item]] * seating.rooms + snapshot[place]
                seating.bins.put(item, bin, snapshot[place + 1])
                place += 2
        placement.own_work += 8 * place
        placement.keep()

    def propose(self, tree: Tree, snapshot: vec[i64]) -> vec[i64]:
        """The whole solution that the engine makes of it, or nothing."""
        assignments = self.assignments(snapshot)
        items = vec[i64]([tree.plan.items[position] for position, _ in assignments])
        tree.engine.spend(16 * len(assignments))
        return complete(tree, items, vec[i64]([value for _, value in assignments]))

    def assignments(self, snapshot: vec[i64]) -> list[tuple[int, int]]:
        """Positions in a solution, with their values."""
        return [
            (int(self.positions[place]), int(snapshot[place] + self.offsets[place]))
            for place in range(len(snapshot))
            if self.positions[place] != NONE
        ]


def _first_allowed(placement: Placement, variable: i64) -> int:
    cost_model = placement.cost_model
    for value in range(cost_model.width):
        if cost_model.allowed[variable * cost_model.width + value]:
            return value
    return 0
