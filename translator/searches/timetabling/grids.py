"""Turns a layout into the items, teams and capacities of a grid."""

from typing import final

from propagator.search.local.timetabling.state.cost_model import NONE, Grid, Item, Team
from translator.model.records import Linear, Record
from translator.model.sums import excess
from translator.model.variables import Term, Variable
from translator.searches.timetabling.bases import bounds
from translator.searches.timetabling.choices import Choices
from translator.searches.timetabling.layouts import Layout, item_keys
from translator.searches.timetabling.packings import Packing


@final
class Draft:
    """An item, while it is not yet known which others are in its team."""

    def __init__(self, value: Variable | int, room: Variable | int) -> None:
        self.value = value
        self.room = room
        self.item = Item([])
        self.team = [self]
        self.extra = 0  # what it adds to the team's total, beyond its least weight


@final
class GridReader:
    def __init__(self, layout: Layout, choices: Choices, values: list[int]) -> None:
        self.layout = layout
        self.choices = choices
        self.grid = Grid(len(layout.rooms), layout.rooms[0])
        self.bins = [layout.bin(value, room) for value in values for room in layout.rooms]
        self.drafts = {key: Draft(spot.value, spot.room) for key, spot in layout.spots.items()}
        self.by_room = {draft.room: draft for draft in self.drafts.values() if isinstance(draft.room, Variable)}
        self.by_weight: dict[Variable, Draft] = {}
        self.mixing_total: object = None
        # Only the first measure may vary.
        for packing in sorted(layout.packings, key=lambda p: not any(isinstance(w, Variable) for w in p.weights)):
            if packing.is_mixing:
                self._read_kinds(packing)
            else:
                self._read_measure(packing)
        if not self.grid.capacities:
            self._add_measure([0] * len(self.bins))

    def _add_measure(self, capacities: list[int]) -> None:
        self.grid.capacities.append(capacities)
        for draft in self.drafts.values():
            draft.item.weights.append(0)

    def _read_measure(self, packing: Packing) -> None:
        self._add_measure([packing.capacity(bin) for bin in self.bins])
        cell_of = {bin: cell for cell, bin in enumerate(self.bins)}
        for key, weight in zip(item_keys(packing), packing.weights, strict=True):
            least, most = bounds(weight)
            draft = self.drafts.get(key)
            if draft is None:
                cell = cell_of.get(self.choices.bases.form(key[0]).constant)
                if cell is not None:
                    self.grid.capacities[-1][cell] -= least
                continue
            draft.item.weights[-1] = least
            if len(self.grid.capacities) == 1:
                draft.item.most = most
                if isinstance(weight, Variable) and self.choices.column(weight) is None:
                    self.by_weight[weight] = draft

    def _read_kinds(self, packing: Packing) -> None:
        self.mixing_total = packing.record.results()[0]
        numbers: dict[Term, int] = {}
        for key, kind in zip(item_keys(packing), packing.weights, strict=True):
            if key in self.drafts:
                self.drafts[key].item.kind = numbers.setdefault(kind, len(numbers))

    def read_shares(self, record: Record) -> bool:
        """Takes an equation that divides an amount among some items of one variable."""
        if not (self.by_weight and isinstance(record, Linear) and record.is_equation()):
            return False
        row = excess(record)
        if set(row.weights.values()) not in ({1}, {-1}) or not row.weights.keys() <= self.by_weight.keys():
            return False
        drafts = [self.by_weight[variable] for variable in row.weights]
        if any(draft.item.weight_position != NONE for draft in drafts) or not _unite(drafts):
            return False
        drafts[0].extra = abs(row.constant) - sum([draft.item.weights[0] for draft in drafts])
        for variable, draft in zip(row.weights, drafts, strict=True):
            draft.item.weight_position = variable.index
        return True

    def read_distinct(self, variables: list[Variable]) -> bool:
        """Takes some items of one variable that need different rooms."""
        return all(room in self.by_room for room in variables) and _unite([self.by_room[room] for room in variables])

    def finish(self, pinned: list[int], first_pinned: int) -> Grid:
        """A team at a constant value gets an owner of its own. Such values are added to `pinned`."""
        for draft in self.drafts.values():
            draft.item.room_costs = self._room_costs(draft.room)
            draft.item.room_position = draft.room.index if isinstance(draft.room, Variable) else NONE
            if draft.item.weight_position == NONE:
                draft.item.most = draft.item.weights[0]
            if draft.team[0] is draft:
                if isinstance(draft.value, Variable):
                    owner = self.choices.of[draft.value].number
                else:
                    owner = first_pinned + len(pinned)
                    pinned.append(draft.value)
                total = sum([mate.item.weights[0] + mate.extra for mate in draft.team])
                self.grid.teams.append(Team(owner, [mate.item for mate in draft.team], total))
        return self.grid

    def _room_costs(self, room: Variable | int) -> list[int]:
        if not isinstance(room, Variable):
            return [0 if other == room else NONE for other in self.layout.rooms]
        choice = self.choices.of[room]
        return [cost if allowed else NONE for cost, allowed in zip(choice.extra_costs(), choice.allowed, strict=True)]


def _unite(drafts: list[Draft]) -> bool:
    if len({draft.value for draft in drafts}) > 1:
        return False
    team = list(dict.fromkeys([mate for draft in drafts for mate in draft.team]))
    for mate in team:
        mate.team = team
    return True
