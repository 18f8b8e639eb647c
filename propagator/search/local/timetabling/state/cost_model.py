"""What the timetabling moves know of a model. Variables, their values, items and rooms all count from 0."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, u8

from propagator.constraints.pair_table import Pairing
from propagator.vectors import filled

NONE: Final = -1
NO_MOVE: Final = 2305843009213693952  # in place of a change in cost
MAX_VARIABLES: Final = 32767
MAX_AMOUNT: Final = 1099511627776  # of all that one variable can cost, and of any weight or capacity


@final
class Share:
    """At each value, a variable puts some weight, never negative, into one bin of a limit."""

    def __init__(self, variable: int, bins: tuple[int, ...], weights: tuple[int, ...]) -> None:
        self.variable = variable
        self.bins = bins
        self.weights = weights


@final
class Limit:
    """A precedence or a sum has one bin, and a limit on the exams in a day has one for each day."""

    def __init__(self, terms: list[Share], capacities: list[int]) -> None:
        self.terms = terms
        self.capacities = capacities


@final
class Item:
    """It lies in the bin of its owner's value and of a room that it chooses for itself."""

    def __init__(self, room_costs: list[int]) -> None:
        self.room_costs = room_costs  # NONE where it may not go
        self.weights: list[int] = []  # by measure; the first may vary from this up to `most`
        self.most = 0
        self.kind: int = NONE
        # Where its room and its first weight are in a solution, if they are variables.
        self.room_position: int = NONE
        self.weight_position: int = NONE


@final
class Team:
    """Items of one variable that take different rooms, and whose first weights add up to `total`. Most are alone."""

    def __init__(self, owner: int, items: list[Item], total: int) -> None:
        self.owner = owner
        self.items = items
        self.total = total


@final
class Grid:
    """A bin for each value and room, numbered value * rooms + room."""

    def __init__(self, rooms: int, first_room: int) -> None:
        self.rooms = rooms
        self.first_room = first_room  # what the model calls room 0
        self.teams: list[Team] = []
        self.capacities: list[list[int]] = []  # by measure, and then by bin
        self.mixing_weight = 0  # the cost of each kind in a bin after the first

    def bulks(self) -> dict[int, int]:
        """All that each owner weighs."""
        bulks: dict[int, int] = {}
        for team in self.teams:
            bulks[team.owner] = bulks.get(team.owner, 0) + team.total
        return bulks


@final
class CostModel:
    def __init__(self, positions: list[int], origin: i64, width: i64) -> None:
        count: i64 = len(positions)
        self.positions = positions  # in a solution; NONE for a variable that stands for a constant
        self.count = count
        self.origin = origin  # what the model calls value 0
        self.width = width
        self.allowed = vec[u8]([0] * (count * width))  # by variable, and then by value
        self.own_costs = filled(count * width, 0)  # likewise, and never negative
        self.conflicts: list[set[int]] = [set() for _ in positions]  # the variables that must differ from each
        self.pair_costs: list[list[Pairing]] = []  # the largest first
        self.limits: list[Limit] = []
        self.grids: list[Grid] = []
        self.suggested = filled(count, NONE)  # a warm start
        self.has_all_costs = False
        self.has_all_rules = False
