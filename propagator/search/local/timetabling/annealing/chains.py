"""Kempe chains: two values trade places along variables that must differ (Thompson and Dowsland 1998)."""

from typing import final

from mypy_extensions import i64

from propagator.search.local.timetabling.state.clashes import COUNT_MASK, WEIGHT_MASK, WEIGHT_SHIFT
from propagator.search.local.timetabling.state.cost_model import NO_MOVE, NONE
from propagator.search.local.timetabling.state.placement import Placement
from propagator.vectors import filled


@final
class Chain:
    """A chain of one variable is a single move. A swap is two chains, one from each value."""

    def __init__(self, placement: Placement) -> None:
        count = placement.cost_model.count
        width = placement.cost_model.width
        self.prices = placement.prices
        self.clashes = placement.clashes
        self.values = placement.kept
        self.width = width
        # Two rivals that trade values were each priced as if the other stayed. This makes up for it, by their weight.
        self.amends = filled(width * width, 0)
        if len(self.prices.pairings):
            table = self.prices.pairings[0].table
            for one in range(width):
                for other in range(width):
                    apart = table.at(one, other) + table.at(other, one)
                    self.amends[one * width + other] = apart - table.at(one, one) - table.at(other, other)
        self.members = filled(count, 0)
        self.parents = filled(count, 0)
        self.length: i64 = 0
        self.visited = filled(count, 0)
        self.stamp: i64 = 0
        self.work: i64 = 0

    def grow(self, first: i64, second: i64, target: i64, ceiling: i64) -> i64:
        """Moves `first` to the target, and `second`, unless NONE, from it. Gives the change in price, or NO_MOVE.

        It gives up as soon as the change passes the ceiling. Little is lost: where a later member would have won that
        back, the same chain can start from there.
        """
        members = self.members
        parents = self.parents
        visited = self.visited
        clashes = self.clashes
        prices = self.prices
        source = self.values[first]
        amends = self.amends[source * self.width + target]
        source_word, source_shift = prices.word[source], prices.shift[source]
        target_word, target_shift = prices.word[target], prices.shift[target]
        stamp = self.stamp + 1
        self.stamp = stamp
        length: i64 = 1
        members[0] = first
        parents[0] = NONE
        visited[first] = stamp
        if second != NONE:
            length = 2
            members[1] = second
            parents[1] = NONE
            visited[second] = stamp
        twice: i64 = 0
        priced: i64 = 0
        done: i64 = 0
        while True:
            # Pricing is cheaper than finding blockers, so every member that is known is priced first.
            self.work += 2 * (length - priced)
            while priced < length:
                variable = members[priced]
                priced += 1
                row = variable * prices.words
                rise = prices.packed[row + target_word] >> target_shift & prices.mask
                rise -= prices.packed[row + source_word] >> source_shift & prices.mask
                goes_back = self.values[variable] == target
                cell = clashes.cells[variable * self.width + (source if goes_back else target)]
                twice += 2 * (-rise if goes_back else rise) + amends * (cell >> WEIGHT_SHIFT & WEIGHT_MASK)
                if cell < 0:
                    return NO_MOVE
            if twice > 2 * ceiling:
                return NO_MOVE
            if done == length:
                self.length = length
                return twice >> 1
            variable = members[done]
            parent = parents[done]
            done += 1
            new = source + target - self.values[variable]
            count = clashes.cells[variable * self.width + new] & COUNT_MASK
            if count > i64(parent != NONE):
                self.work += 3 * count
                for place in range(clashes.find_blockers(variable, new, parent)):
                    blocker = clashes.found[place]
                    if visited[blocker] != stamp:
                        visited[blocker] = stamp
                        members[length] = blocker
                        parents[length] = variable
                        length += 1
