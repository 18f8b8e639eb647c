"""Puts a variable down by force, lifting whatever is in its way at the least penalty that it can find."""

from typing import final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import LEAST_DIFFICULTY, RIVALS_DIFFICULTY, SIZE_DIFFICULTY
from propagator.search.local.timetabling.state.bins import Bins
from propagator.search.local.timetabling.state.cost_model import NONE
from propagator.search.local.timetabling.state.placement import Placement
from propagator.search.local.timetabling.state.seating import Seating
from propagator.search.local.violation.kernel import ENDLESS
from propagator.vectors import filled


@final
class Eviction:
    def __init__(self, placement: Placement, penalties: vec[float]) -> None:
        self.placement = placement
        self.penalties = penalties  # for lifting each variable
        self.paid = 0.0
        most = max([1] + [len(seating.items) for seating in placement.seatings])
        self.residents = filled(most, 0)  # of the bin in hand; those to go are moved to the front
        self.leaving: i64 = 0
        self.closer: i64 = NONE  # one more that must go after those

    def force(self, variable: i64, value: i64, budget: float) -> float:
        """Begins a move. Gives the penalties of those lifted, or ENDLESS if they would reach the budget."""
        placement = self.placement
        clashes = placement.clashes
        count = clashes.find_blockers(variable, value, NONE)
        placement.own_work += 4 + 3 * count
        self.paid = 0.0
        for place in range(count):
            self.paid += self.penalties[clashes.found[place]]
        if self.paid >= budget:
            return ENDLESS
        placement.lift(variable)
        for place in range(count):
            placement.lift(clashes.found[place])
        if not placement.set_value(variable, value) and not self._clear_limits(variable, value, budget):
            return ENDLESS
        # Space that is made in a room is made in the whole value too, and so rooms go first.
        for number in range(i64(len(placement.seatings)) - 1, -1, -1):
            seating = placement.seatings[number]
            while not seating.seat(variable, value):
                if not self._clear_room(seating, value, budget):
                    return ENDLESS
        return self.paid if self.paid < budget else ENDLESS

    def _evict(self, variable: i64) -> None:
        if self.placement.values[variable] != NONE:
            self.paid += self.penalties[variable]
            self.placement.lift(variable)

    def _clear_limits(self, variable: i64, value: i64, budget: float) -> bool:
        loads = self.placement.loads
        term = loads.overfull_term(variable, value, 0)
        while term != NONE:
            victim = loads.victim(variable, term, self.placement.values, self.penalties)
            if victim == NONE or self.paid + self.penalties[victim] >= budget:
                return False
            self._evict(victim)
            term = loads.overfull_term(variable, value, term)
        return True

    def _clear_room(self, seating: Seating, value: i64, budget: float) -> bool:
        """Lifts at least one variable from the room that is cheapest to clear for the item that is stuck."""
        item = seating.stuck
        chosen: i64 = NONE
        least = budget - self.paid
        for room in seating.choices[item]:
            bin = value * seating.rooms + room
            penalty = self._plan(seating, item, bin)
            if penalty < least:
                least = penalty
                chosen = bin
        if chosen == NONE:
            return False
        if seating.rooms > 1:
            self._plan(seating, item, chosen)
        for place in range(self.leaving):
            self._evict(seating.owner[self.residents[place]])
        self._evict(seating.owner[self.closer])
        return True

    def _plan(self, seating: Seating, item: i64, bin: i64) -> float:
        """The penalty for making space in the first measure that lacks it, or ENDLESS.

        Residents go by penalty for their weight, and at each step the cheapest one that would finish is tried.
        """
        bins = seating.bins
        demand = seating.demand(item, bin)
        if demand > bins.capacity[bin]:
            return ENDLESS
        measure: i64 = NONE
        excess = demand - bins.space[bin]
        for extra in range(bins.extras):
            lack = bins.extra_weights[item * bins.extras + extra] - bins.extra_space[bin * bins.extras + extra]
            if lack > 0:
                measure = extra
                excess = lack
        residents = self.residents
        count: i64 = 0
        resident = bins.first[bin]
        while resident != NONE:
            if seating.owner[resident] != seating.owner[item] and _weight(bins, resident, measure):
                residents[count] = resident
                count += 1
            resident = bins.next[resident]
        least = ENDLESS
        paid = 0.0
        for gone in range(count):
            seating.work += 3 * (count - gone)
            thriftiest: i64 = NONE
            least_rate = 0.0
            for place in range(gone, count):
                weight = _weight(bins, residents[place], measure)
                penalty = self.penalties[seating.owner[residents[place]]]
                if weight >= excess:
                    if paid + penalty < least:
                        least = paid + penalty
                        self.leaving = gone
                        self.closer = residents[place]
                elif thriftiest == NONE or penalty < least_rate * float(weight):
                    thriftiest = place
                    least_rate = penalty / float(weight)
            if thriftiest == NONE:
                break
            resident = residents[thriftiest]
            residents[thriftiest] = residents[gone]
            residents[gone] = resident
            paid += self.penalties[seating.owner[resident]]
            excess -= _weight(bins, resident, measure)
            if paid >= least:
                break
        return least


def _weight(bins: Bins, item: i64, measure: i64) -> i64:
    return bins.taken[item] if measure == NONE else bins.extra_weights[item * bins.extras + measure]


def difficulties(placement: Placement) -> list[float]:
    """How hard each variable is to place: by its weights in the grids, and less by its number of rivals."""
    count = placement.cost_model.count
    measures = [(RIVALS_DIFFICULTY, [len(rivals) for rivals in placement.cost_model.conflicts])]
    for seating in placement.seatings:
        weights = [0] * count
        for team in seating.grid.teams:
            weights[team.owner] += team.total
        measures.append((SIZE_DIFFICULTY // len(placement.seatings), weights))
    found = filled(count, LEAST_DIFFICULTY)
    for share, amounts in measures:
        whole = max(sum(amounts), 1)
        for variable in range(count):
            found[variable] += share * int(count) * amounts[variable] // whole
    return [float(difficulty) for difficulty in found]
