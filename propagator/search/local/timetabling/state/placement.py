"""Values for some or all of the variables, which break none of the known rules.

A move lifts variables and puts them down again, and ends with `keep` or `undo`. Limits and rooms follow each step.
Prices and clashes are dearer to change, so they follow only a move that is kept.
"""

from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.search.local.timetabling.state.clashes import Clashes
from propagator.search.local.timetabling.state.cost_model import NONE, CostModel
from propagator.search.local.timetabling.state.loads import Loads
from propagator.search.local.timetabling.state.prices import Prices
from propagator.search.local.timetabling.state.seating import Seating
from propagator.vectors import filled


@final
class Placement:
    def __init__(self, cost_model: CostModel, is_priced: bool) -> None:
        """Unless it is priced, pairs cost nothing."""
        count = cost_model.count
        pair_costs = cost_model.pair_costs if is_priced else []
        self.is_priced = is_priced
        self.cost_model = cost_model
        self.prices = Prices(cost_model, [pairing for pairings in pair_costs for pairing in pairings])
        self.clashes = Clashes(cost_model, pair_costs)
        self.loads = Loads(cost_model)
        self.has_limits = len(cost_model.limits) > 0
        self.seatings = vec[Seating]()  # the one with the fewest rooms first, since it is the quickest to fail
        for _, number in sorted([(grid.rooms, number) for number, grid in enumerate(cost_model.grids)]):
            self.seatings = append(self.seatings, Seating(cost_model.grids[number], count))
        self.values = filled(count, NONE)
        self.kept = filled(count, NONE)  # the values as they were before this move
        self.moved = filled(count, 0)
        self.moved_count: i64 = 0
        self.has_moved = filled(count, 0)
        self.own_work: i64 = 0

    def work(self) -> i64:
        work = self.own_work + self.prices.work + self.loads.work
        for seating in self.seatings:
            work += seating.work
        return work

    def room_cost(self) -> i64:
        cost: i64 = 0
        for seating in self.seatings:
            cost += seating.bins.cost
        return cost

    def relief(self, variable: i64) -> i64:
        """What its rooms cost at present, and so the most that new ones could save."""
        relief: i64 = 0
        for seating in self.seatings:
            for item in range(seating.first_item[variable], seating.first_item[variable + 1]):
                relief += seating.bins.present_cost(item)
        return relief

    def cost(self) -> i64:
        """Between moves."""
        return self.prices.cost + self.room_cost()

    def lift(self, variable: i64) -> None:
        if not self.has_moved[variable]:
            self.has_moved[variable] = 1
            self.moved[self.moved_count] = variable
            self.moved_count += 1
        value = self.values[variable]
        if value != NONE:
            self.values[variable] = NONE
            self.own_work += 8
            if self.has_limits:
                self.loads.charge(variable, value, -1)
            for seating in self.seatings:
                seating.unseat(variable)

    def set_value(self, variable: i64, value: i64) -> bool:
        """Gives a lifted variable a value, but no rooms yet. False if that breaks a limit."""
        self.values[variable] = value
        return not self.has_limits or self.loads.charge(variable, value, 1)

    def put(self, variable: i64, value: i64) -> bool:
        """Clashes are the caller's concern. After a failure, lift the variable again or undo the move."""
        if not self.set_value(variable, value):
            return False
        for seating in self.seatings:
            if not seating.seat(variable, value):
                return False
        return True

    def may_trade(self, variables: vec[i64], count: i64, both: i64) -> bool:
        """A quick test of a move between two values that add up to `both`, which spares most that must fail."""
        source = self.values[variables[0]]
        if len(self.seatings) and self.seatings[0].rooms == 1:
            seating = self.seatings[0]
            shifted: i64 = 0
            self.own_work += 2 + count
            for place in range(count):
                bulk = seating.bulk[variables[place]]
                shifted += bulk if self.values[variables[place]] == source else -bulk
            if shifted > seating.bins.space[both - source] or -shifted > seating.bins.space[source]:
                return False
        return count > 1 or not self.has_limits or self.loads.admits(variables[0], source, both - source)

    def change(self, rooms_before: i64) -> i64:
        """What the move does to the cost, given `room_cost` from before it. Every variable has a value, and had one."""
        prices = self.prices
        twice: i64 = 0
        for place in range(self.moved_count):
            variable = self.moved[place]
            twice += 2 * (prices.of(variable, self.values[variable]) - prices.of(variable, self.kept[variable]))
            twice += prices.joint_change(variable, self.kept, self.values)
        return (twice >> 1) + self.room_cost() - rooms_before

    def keep(self) -> None:
        for place in range(self.moved_count):
            variable = self.moved[place]
            old = self.kept[variable]
            new = self.values[variable]
            self.has_moved[variable] = 0
            if old != new:
                self.kept[variable] = new
                self.prices.move(variable, old, new)
                self.clashes.move(variable, old, new)
                self.own_work += 16 + (len(self.clashes.marks[variable]) >> 1)
        self.moved_count = 0
        for seating in self.seatings:
            seating.bins.keep()

    def undo(self) -> None:
        for place in range(self.moved_count):
            variable = self.moved[place]
            self.has_moved[variable] = 0
            if self.has_limits and self.values[variable] != NONE:
                self.loads.charge(variable, self.values[variable], -1)
            self.values[variable] = NONE
            if self.kept[variable] != NONE:
                self.set_value(variable, self.kept[variable])
        self.own_work += 8 * self.moved_count
        self.moved_count = 0
        for seating in self.seatings:
            seating.bins.undo()
