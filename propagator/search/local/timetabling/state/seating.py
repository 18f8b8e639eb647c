"""Finds rooms for a variable's items, and divides a team's weight among its rooms."""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.local.timetabling.state.bins import Bins
from propagator.search.local.timetabling.state.cost_model import NO_MOVE, NONE, Grid, Item, Team
from propagator.search.randomness import Random
from propagator.vectors import filled


@final
class Seating:
    """Items are numbered team by team, and teams by owner and then from the heaviest. A team is seated in order."""

    def __init__(self, grid: Grid, variables: i64) -> None:
        teams = sorted(grid.teams, key=_rank)
        self.grid = grid
        self.items = [item for team in teams for item in team.items]
        self.bins = Bins(grid, self.items)
        self.rooms: i64 = grid.rooms
        self.owner = vec[i64]([team.owner for team in teams for _ in team.items])
        self.total = vec[i64]([team.total for team in teams for _ in team.items])
        self.least = vec[i64]([item.weights[0] for item in self.items])
        self.most = vec[i64]([item.most for item in self.items])
        self.leader = vec[i64]()  # for each item, the first of its team, and the one after the last
        self.team_end = vec[i64]()
        self.first_item = filled(variables + 1, 0)
        bulks = grid.bulks()
        self.bulk = vec[i64]([bulks.get(variable, 0) for variable in range(variables)])
        for team in teams:
            start = len(self.leader)
            self.first_item[team.owner + 1] += len(team.items)
            for _ in team.items:
                self.leader = append(self.leader, start)
                self.team_end = append(self.team_end, start + len(team.items))
        for variable in range(variables):
            self.first_item[variable + 1] += self.first_item[variable]
        sizes = [max(grid.capacities[0][room :: grid.rooms]) for room in range(grid.rooms)]
        self.largest_first = vec[i64]([room for _, room in sorted([(-size, room) for room, size in enumerate(sizes)])])
        self.choices = vec[vec[i64]]([_choices(item, sizes) for item in self.items])
        self.stuck: i64 = NONE  # the item for which `seat` last found no room
        self.displaced = filled(len(self.items), 0)
        self.work: i64 = 0

    def unseat(self, variable: i64) -> None:
        for item in range(self.first_item[variable], self.first_item[variable + 1]):
            self.bins.remove(item)

    def seat(self, variable: i64, value: i64) -> bool:
        """Seats those of its items that have no room yet. After a failure it can be called again, to go on."""
        for item in range(self.first_item[variable], self.first_item[variable + 1]):
            if self.bins.bin[item] == NONE:
                is_last = self.team_end[item] == item + 1
                bin = self._cheapest_bin(item, value) if is_last else self._widest_bin(item, value)
                if bin == NONE:
                    self.stuck = item
                    return False
                self._put(item, bin)
        return True

    def shuffle(self, item: i64, random: Random) -> bool:
        """Gives a seated item's team a room at random, and reseats whatever was in the way. False if that fails."""
        bins = self.bins
        item = self.leader[item]
        row = bins.bin[item] - bins.room_of[bins.bin[item]]
        bin = row + self.choices[item][random.below(len(self.choices[item]))]
        self.work += 8
        if bin == bins.bin[item]:
            return False
        self._unseat_team(item)
        weight = self.demand(item, bin)
        count: i64 = 0
        while not bins.fits(item, bin, weight):
            if bins.first[bin] == NONE:
                return False
            self.displaced[count] = self.owner[bins.first[bin]]
            count += 1
            self._unseat_team(self.leader[bins.first[bin]])
        self._put(item, bin)
        for place in range(count):
            if not self.seat(self.displaced[place], row // self.rooms):
                return False
        return self.seat(self.owner[item], row // self.rooms)

    def demand(self, item: i64, bin: i64) -> i64:
        """The least that the item must put into this bin, or NO_MOVE if it may not go there."""
        later = self.team_end[item] - item - 1
        if self.leader[item] == item and not later:
            return self.total[item]
        if self._has_mate(item, bin):
            return NO_MOVE
        row = bin - self.bins.room_of[bin]
        elsewhere: i64 = 0
        for room in self.largest_first:
            if later and row + room != bin and self.bins.capacity[row + room] and not self._has_mate(item, row + room):
                elsewhere += min(self.bins.capacity[row + room], self.most[self.team_end[item] - later])
                later -= 1
        self.work += self.rooms
        demand = max(self.least[item], self._unseated_weight(item) - elsewhere)
        return demand if demand <= self._supply(item) else i64(NO_MOVE)

    def _put(self, item: i64, bin: i64) -> None:
        self.work += 12
        is_alone = self.team_end[item] - self.leader[item] == 1
        self.bins.put(item, bin, self.total[item] if is_alone else min(self._supply(item), self.bins.space[bin]))

    def _unseat_team(self, leader: i64) -> None:
        for item in range(leader, self.team_end[leader]):
            self.bins.remove(item)

    def _has_mate(self, item: i64, bin: i64) -> bool:
        for mate in range(self.leader[item], item):
            if self.bins.bin[mate] == bin:
                return True
        return False

    def _unseated_weight(self, item: i64) -> i64:
        weight = self.total[item]
        for mate in range(self.leader[item], item):
            weight -= self.bins.taken[mate]
        return weight

    def _supply(self, item: i64) -> i64:
        """The most that the item may take, leaving enough for the rest of its team."""
        weight = self._unseated_weight(item)
        for mate in range(item + 1, self.team_end[item]):
            weight -= self.least[mate]
        return min(weight, self.most[item])

    def _cheapest_bin(self, item: i64, value: i64) -> i64:
        bins = self.bins
        space = bins.space
        row = value * self.rooms
        weight = self._unseated_weight(item)
        chosen: i64 = NONE
        cheapest: i64 = NO_MOVE
        if weight > self.most[item]:
            return NONE
        self.work += len(self.choices[item]) >> 1
        for room in self.choices[item]:
            bin = row + room
            if space[bin] >= weight and bins.fits(item, bin, weight) and not self._has_mate(item, bin):
                cost = bins.room_costs[item * self.rooms + room]
                if cost >= cheapest:
                    break
                mixing = bins.mixing_price(item, bin)
                if not mixing:
                    return bin
                if cost + mixing < cheapest:
                    cheapest = cost + mixing
                    chosen = bin
        return chosen

    def _widest_bin(self, item: i64, value: i64) -> i64:
        chosen: i64 = NONE
        widest: i64 = -1
        for room in self.choices[item]:
            bin = value * self.rooms + room
            if self.bins.space[bin] > widest and self.bins.fits(item, bin, self.demand(item, bin)):
                widest = self.bins.space[bin]
                chosen = bin
        return chosen


def _rank(team: Team) -> tuple[int, int]:
    return team.owner, -team.total


def _choices(item: Item, sizes: list[int]) -> vec[i64]:
    """Its rooms from the cheapest, and then from the smallest."""
    rooms = [(cost, sizes[room], room) for room, cost in enumerate(item.room_costs) if cost != NONE]
    return vec[i64]([room for _, _, room in sorted(rooms)])
