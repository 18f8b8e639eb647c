"""Finds the packings whose bins form a grid: `step * value + room_step * room + offset`, as a room in a period is."""

from typing import Final, final

from propagator.search.local.timetabling.state.cost_model import MAX_AMOUNT
from translator.model.sums import Sum
from translator.model.variables import Term, Variable
from translator.searches.timetabling.bases import MAX_WIDTH, Bases, bounds
from translator.searches.timetabling.packings import Packing

MAX_MEASURES: Final = 8


@final
class Spot:
    """Where one item lies. Each half is a variable, or a constant."""

    def __init__(self, value: Variable | int, room: Variable | int) -> None:
        self.value = value
        self.room = room


@final
class Layout:
    """Packings on one grid. Without rooms, `room_step` is 0."""

    def __init__(self, step: int, room_step: int, offset: int) -> None:
        self.step = step
        self.room_step = room_step
        self.offset = offset
        self.packings: list[Packing] = []
        self.spots: dict[tuple[Term, int], Spot] = {}  # by `item_keys`
        self.rooms: list[int] = []

    def bin(self, value: int, room: int) -> int:
        return self.step * value + self.room_step * room + self.offset

    def locate(self, form: Sum) -> Spot | None:
        """For a bin that is not constant."""
        by_step = {weight: variable for variable, weight in form.weights.items()}
        rest = form.constant - self.offset
        if len(form.weights) == 2:
            fits = not rest and by_step.keys() == {self.step, self.room_step}
            return Spot(by_step[self.step], by_step[self.room_step]) if fits else None
        if self.step in by_step and not (rest % self.room_step if self.room_step else rest):
            return Spot(by_step[self.step], rest // (self.room_step or 1))
        if self.room_step in by_step and not rest % self.step:
            return Spot(rest // self.step, by_step[self.room_step])
        return None

    def locate_constant(self, bin: int) -> Spot | None:
        for room in self.rooms:
            if not (bin - self.bin(0, room)) % self.step:
                return Spot((bin - self.bin(0, room)) // self.step, room)
        return None


def item_keys(packing: Packing) -> list[tuple[Term, int]]:
    """The same item has the same key in every packing. Several may have one bin."""
    seen: dict[Term, int] = {}
    keys: list[tuple[Term, int]] = []
    for bin in packing.bins:
        seen[bin] = seen.get(bin, 0) + 1
        keys.append((bin, seen[bin]))
    return keys


def find_layouts(bases: Bases, packings: list[Packing], links: dict[Variable, int]) -> list[Layout]:
    """Of the two variables of a bin, those with the more `links` to others give the value, and the others the room."""
    layouts: dict[tuple[int, int, int], Layout] = {}
    for packing in sorted(packings, key=lambda packing: -len(packing.bins)):
        bases.clock.spend(64 * len(packing.bins))
        forms = [bases.form(bin) for bin in packing.bins]
        atoms = [variable for form in forms for variable in form.weights]
        if atoms and all(bases.base.get(atom) is atom for atom in atoms):
            shape = _shape(forms, links)
            if shape is not None:
                _join(layouts.setdefault(shape, Layout(*shape)), packing, forms)
    found: list[Layout] = []
    rooms: set[Variable] = set()
    values: set[Variable] = set()
    for layout in layouts.values():
        own_rooms = [spot.room for spot in layout.spots.values() if isinstance(spot.room, Variable)]
        own_values = {spot.value for spot in layout.spots.values() if isinstance(spot.value, Variable)}
        is_free = len(set(own_rooms) - rooms - values - own_values) == len(own_rooms) and not own_values & rooms
        if is_free and _settle(layout, bases):
            found.append(layout)
            rooms.update(own_rooms)
            values.update(own_values)
    return found


def _shape(forms: list[Sum], links: dict[Variable, int]) -> tuple[int, int, int] | None:
    fullest = max(forms, key=lambda form: len(form.weights))
    steps = sorted(fullest.weights.values(), key=lambda step: -abs(step))
    if len(steps) == 1:
        return steps[0], 0, fullest.constant
    if len(steps) > 2 or abs(steps[0]) == abs(steps[1]):
        return None
    votes = [sum([links.get(v, 0) for form in forms for v, w in form.weights.items() if w == step]) for step in steps]
    return (steps[0], steps[1], fullest.constant) if votes[0] >= votes[1] else (steps[1], steps[0], fullest.constant)


def _join(layout: Layout, packing: Packing, forms: list[Sum]) -> None:
    spots: dict[tuple[Term, int], Spot] = {}
    for key, form in zip(item_keys(packing), forms, strict=True):
        if form.weights:
            spot = layout.locate(form)
            if spot is None:
                return
            spots[key] = spot
    if len(layout.packings) < MAX_MEASURES and not (packing.is_mixing and any(p.is_mixing for p in layout.packings)):
        layout.packings.append(packing)
        layout.spots.update(spots)


def _settle(layout: Layout, bases: Bases) -> bool:
    """Finds its rooms, and places the constant items that do more than take up space. False if it is no grid."""
    if not layout.spots:
        return False
    ends = [end for spot in layout.spots.values() for end in bounds(spot.room)]
    values = [end for spot in layout.spots.values() if isinstance(spot.value, Variable) for end in bounds(spot.value)]
    count = max(ends) - min(ends) + 1
    step, room_step = abs(layout.step), abs(layout.room_step)
    if count > MAX_WIDTH or abs(min(ends)) > MAX_AMOUNT:
        return False
    if count * room_step > step and (max(values) - min(values) + 1) * step > room_step:
        return False  # two cells would be one bin
    layout.rooms = list(range(min(ends), max(ends) + 1))
    for packing in layout.packings:
        for key, weight in zip(item_keys(packing), packing.weights, strict=True):
            if key not in layout.spots and (packing.is_mixing or isinstance(weight, Variable)):
                spot = layout.locate_constant(bases.form(key[0]).constant)
                if spot is not None:
                    layout.spots[key] = spot
    return True
