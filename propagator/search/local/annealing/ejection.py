"""Puts a variable down by force, lifting whatever is in its way at the least penalty that it can find."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.local.annealing.bins import Bins
from propagator.search.local.annealing.landscape import NO_MOVE, NONE
from propagator.search.local.annealing.placement import Placement
from propagator.search.local.annealing.seating import Seating
from propagator.vectors import filled

# The parts of an average variable's difficulty.
LEAST_DIFFICULTY: Final = 100
RIVALS_SHARE: Final = 300
WEIGHTS_SHARE: Final = 10000


@final
class Ejection:
    def __init__(self, placement: Placement, penalties: vec[i64]) -> None:
        self.placement = placement
        self.penalties = penalties  # for lifting each variable
        self.paid: i64 = 0
        most = max([1] + [len(seating.items) for seating in placement.seatings])
        self.residents = filled(most, 0)  # of the bin in hand; those to go are moved to the front
        self.leaving: i64 = 0
        self.closer: i64 = NONE  # one more that must go after those

    def force(self, variable: i64, value: i64, budget: i64) -> i64:
        """Begins a move. Gives the penalties of those lifted, or NO_MOVE if they would reach the budget."""
        placement = self.placement
        clashes = placement.clashes
        count = clashes.find_blockers(variable, value, NONE)
        placement.own_work += 4 + 3 * count
        self.paid = 0
        for place in range(count):
            self.paid += self.penalties[clashes.found[place]]
        if self.paid >= budget:
            return NO_MOVE
        placement.lift(variable)
        for place in range(count):
            placement.lift(clashes.found[place])
        if not placement.set_value(variable, value) and not self._clear_limits(variable, value, budget):
            return NO_MOVE
        # Space that is made in a room is made in the whole value too, and so rooms go first.
        for number in range(i64(len(placement.seatings)) - 1, -1, -1):
            seating = placement.seatings[number]
            while not seating.seat(variable, value):
                if not self._clear_room(seating, value, budget):
                    return NO_MOVE
        return self.paid if self.paid < budget else i64(NO_MOVE)

    def _evict(self, variable: i64) -> None:
        if self.placement.values[variable] != NONE:
            self.paid += self.penalties[variable]
            self.placement.lift(variable)

    def _clear_limits(self, variable: i64, value: i64, budget: i64) -> bool:
        loads = self.placement.loads
        term = loads.overfull_term(variable, value, 0)
        while term != NONE:
            victim = loads.victim(variable, term, self.placement.values, self.penalties)
            if victim == NONE or self.paid + self.penalties[victim] >= budget:
                return False
            self._evict(victim)
            term = loads.overfull_term(variable, value, term)
        return True

    def _clear_room(self, seating: Seating, value: i64, budget: i64) -> bool:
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

    def _plan(self, seating: Seating, item: i64, bin: i64) -> i64:
        """The penalty for making space in the first measure that lacks it, or NO_MOVE.

        Residents go by penalty for their weight, and at each step the cheapest one that would finish is tried.
        """
        bins = seating.bins
        demand = seating.demand(item, bin)
        if demand > bins.capacity[bin]:
            return NO_MOVE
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
        least: i64 = NO_MOVE
        paid: i64 = 0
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
                elif thriftiest == NONE or float(penalty) < least_rate * float(weight):
                    thriftiest = place
                    least_rate = float(penalty) / float(weight)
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


def difficulties(placement: Placement) -> vec[i64]:
    """How hard each variable is to place: by its weights in the grids, and less by its number of rivals."""
    count = placement.landscape.count
    measures = [(RIVALS_SHARE, [len(rivals) for rivals in placement.landscape.conflicts])]
    for seating in placement.seatings:
        weights = [0] * count
        for team in seating.grid.teams:
            weights[team.owner] += team.total
        measures.append((WEIGHTS_SHARE // len(placement.seatings), weights))
    found = filled(count, LEAST_DIFFICULTY)
    for share, amounts in measures:
        whole = max(sum(amounts), 1)
        for variable in range(count):
            found[variable] += share * int(count) * amounts[variable] // whole
    return found
