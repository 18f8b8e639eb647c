"""Ways of choosing the variables that a neighbourhood sets free."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.search.randomness import Random
from propagator.vectors import Lists, counting, filled, sort_by_key

SCATTERED: Final = 0
ADJACENT: Final = 1  # a stretch of the array
ALIKE: Final = 2  # those with the nearest values, such as a window of time
SHARING: Final = 3  # some of those that have one of a few values, such as the items of two bins
LINKED: Final = 4  # those reached first through the constraints

NONE: Final = -1


@final
class Links:
    """Which constraints are on which variables. Entry i puts the variable positions[i] in the constraint numbers[i]."""

    def __init__(self, variables: i64, constraints: i64, positions: vec[i64], numbers: vec[i64]) -> None:
        self.scopes = Lists(constraints, numbers, positions)
        self.constraints = Lists(variables, positions, numbers)
        self.reached = filled(variables, 0)
        self.crossed = filled(constraints, 0)
        self.frontier = filled(variables, 0)
        self.stamp: i64 = 0


@final
class Axis:
    """Slices that are set free whole, such as all that the arrays hold for one task. `slices` has each member's."""

    def __init__(self, member_count: i64, slices: dict[int, int]) -> None:
        self.count: i64 = max(slices.values()) + 1
        self.members = Lists(self.count, vec[i64](list(slices.values())), vec[i64](list(slices)))
        self.slice_of = vec[i64]([slices.get(member, NONE) for member in range(member_count)])


@final
class Shapes:
    """A *member* is a place in `positions`, which are places in the plan's items."""

    def __init__(self, positions: vec[i64], values: vec[i64], links: Links, random: Random, clock: Clock) -> None:
        count: i64 = len(positions)
        self.count = count
        self.positions = positions
        self.links = links
        self.random = random
        self.clock = clock
        self.singles = Axis(count, {member: member for member in range(len(positions))})
        self.axis = self.singles
        self.member_at = filled(len(links.reached), NONE)
        for member in range(count):
            self.member_at[positions[member]] = member
        self.values = values  # by member, which the owner keeps up to date
        self.by_value = counting(count)
        self.pool = filled(count, 0)
        self.pooled = filled(count, 0)
        self.freed = filled(count, 0)  # the stamp of the last neighbourhood that held it
        self.stamp: i64 = 0
        self.wanted: i64 = 0
        self.latest: i64 = NONE  # of those reached through the constraints

    def is_free(self, member: i64) -> bool:
        return self.freed[member] == self.stamp

    def draw(self, shape: i64, axis: Axis, centre: i64, share: float) -> None:
        """Sets about that share of the members free, starting from the centre."""
        self.stamp += 1
        self.axis = axis
        self.wanted = min(self.count, i64(int(share * float(self.count) + self.random.fraction())) + 1)
        self.clock.spend(2 * self.count)
        size = self.wanted
        self._free(centre)
        if shape == ADJACENT:
            self._free_adjacent(centre, size)
        elif shape == ALIKE:
            self._free_alike(centre, size)
        elif shape == SHARING:
            self._free_sharing(centre, size)
        elif shape == LINKED:
            self._free_linked(self.positions[centre], size)
        while self.wanted > 0:
            self._free(self.random.below(self.count))

    def _free(self, member: i64) -> None:
        if self.axis.slice_of[member] != NONE:
            self._free_slice(self.axis.slice_of[member])
        elif not self.is_free(member):
            self.freed[member] = self.stamp
            self.wanted -= 1

    def _free_slice(self, number: i64) -> None:
        members = self.axis.members
        for entry in range(members.starts[number], members.starts[number + 1]):
            if not self.is_free(members.entries[entry]):
                self.freed[members.entries[entry]] = self.stamp
                self.wanted -= 1

    def _free_adjacent(self, centre: i64, size: i64) -> None:
        count = self.axis.count
        first = max(self.axis.slice_of[centre], 0) + count - self.random.below(1 + size * count // self.count) % count
        for step in range(count):
            if self.wanted > 0:
                self._free_slice((first + step) % count)

    def _rank(self, member: i64) -> i64:
        sort_by_key(self.by_value, self.values)
        self.clock.spend(4 * self.count)
        rank: i64 = 0
        while self.by_value[rank] != member:
            rank += 1
        return rank

    def _free_alike(self, centre: i64, size: i64) -> None:
        """Half the time in two stretches, so that variables can trade places between them."""
        rank = self._rank(centre)
        if self.random.below(2):
            self._free_around(rank, size // 2)
            rank = self.random.below(self.count)
        self._free_around(rank, 0)

    def _free_around(self, rank: i64, left: i64) -> None:
        for step in range(2 * self.count):
            if self.wanted <= left:
                return
            near = rank + (step + 1) // 2 * (1 - 2 * (step & 1))
            if 0 <= near < self.count:
                self._free(self.by_value[near])

    def _free_sharing(self, centre: i64, size: i64) -> None:
        rank = self._rank(centre)
        pooled: i64 = 0
        for tries in range(size + 8):
            if pooled >= size and tries > 1:
                break
            value = self.values[self.by_value[rank]]
            while rank and self.values[self.by_value[rank - 1]] == value and self.pooled[rank] != self.stamp:
                rank -= 1
            while rank < self.count and self.values[self.by_value[rank]] == value and self.pooled[rank] != self.stamp:
                self.pooled[rank] = self.stamp
                self.pool[pooled] = self.by_value[rank]
                pooled += 1
                rank += 1
            rank = self.random.below(self.count)
        while pooled and self.wanted > 0:
            place = self.random.below(pooled)
            self._free(self.pool[place])
            pooled -= 1
            self.pool[place] = self.pool[pooled]

    def nearest(self, position: i64) -> i64:
        """A member that few constraints part from this variable, or NONE."""
        if self.member_at[position] != NONE:
            return self.member_at[position]
        self.stamp += 1
        self.axis, self.wanted, self.latest = self.singles, 1, NONE
        self._free_linked(position, 1)
        return self.latest

    def _free_linked(self, position: i64, size: i64) -> None:
        links = self.links
        links.stamp += 1
        links.frontier[0] = position
        links.reached[position] = links.stamp
        done: i64 = 0
        queued: i64 = 1
        while done < queued and self.wanted > 0:
            first = links.constraints.starts[links.frontier[done]]
            count = links.constraints.starts[links.frontier[done] + 1] - first
            offset = self.random.below(count)
            done += 1
            self.clock.spend(4 + 2 * count)
            for step in range(count):
                number = links.constraints.entries[first + (offset + step) % count]
                if self.wanted > 0 and links.crossed[number] != links.stamp:
                    links.crossed[number] = links.stamp
                    queued = self._cross(number, queued, size)

    def _cross(self, constraint: i64, queued: i64, size: i64) -> i64:
        """A wide one leads to only a few of its variables."""
        links = self.links
        first = links.scopes.starts[constraint]
        width = links.scopes.starts[constraint + 1] - first
        offset = self.random.below(width)
        for step in range(width if width <= max(size, 4) else max(2, size // 4)):
            position = links.scopes.entries[first + (offset + step) % width]
            if self.wanted > 0 and links.reached[position] != links.stamp:
                links.reached[position] = links.stamp
                links.frontier[queued] = position
                queued += 1
                if self.member_at[position] != NONE:
                    self.latest = self.member_at[position]
                    self._free(self.latest)
        return queued
