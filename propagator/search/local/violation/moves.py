"""The moves of violation search on any model. Each gives some variables of `Violations` other values."""

import math
from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.parameters import REMEMBERED_VALUES
from propagator.search.local.violation.functions import SOME_CHANGE, rank_of
from propagator.search.local.violation.violations import NO_NODE, Violations
from propagator.search.randomness import Random
from propagator.vectors import filled

CHANGE: Final = 0
SWAP: Final = 1
ROTATE: Final = 2  # a stretch of a row, by one place
REVERSE: Final = 3
ROTATE_VALUES: Final = 4  # the same, for a row that holds positions
REVERSE_VALUES: Final = 5
RELINK: Final = 6  # a stretch of a tour goes elsewhere, or a node joins or leaves it
TURN_ROUND: Final = 7  # a stretch of a tour
IMPROVE: Final = 8  # whatever would lower the cost
MEND: Final = 9  # or a violation


@final
class Row:
    """Nodes that can trade values. In a tour, each holds its successor, and the first is numbered `first`."""

    def __init__(self, nodes: vec[i64], is_tour: bool, first: i64) -> None:
        self.nodes = nodes
        self.is_tour = is_tour
        self.first = first


@final
class Moves:
    def __init__(self, violations: Violations, variables: vec[i64], rows: list[Row], cost: i64, random: Random) -> None:
        self.violations = violations
        self.value = violations.value
        self.variables = variables
        self.rows = rows
        self.tours = [row for row in rows if row.is_tour]
        self.cost = cost
        self.random = random
        self.row_of_member = vec[i64]()  # so that a row is drawn as often as it is long
        for number, row in enumerate(rows):
            for _ in range(len(row.nodes)):
                self.row_of_member = append(self.row_of_member, number)
        # By node.
        self.number = filled(len(self.value), NO_NODE)  # among the variables
        self.stamps = filled(len(self.value), 0)
        self.remembered = filled(len(variables) * REMEMBERED_VALUES, 0)
        for number in range(i64(len(variables))):
            self.number[variables[number]] = number
        # The move in hand.
        self.stamp: i64 = 0
        self.moved = filled(len(variables), 0)
        self.wanted = filled(len(variables), 0)
        self.count: i64 = 0
        self.made: i64 = 0  # so many of them are assigned
        self.vacated: i64 = 0

    def kinds(self) -> list[int]:
        """Those that the model gives room for."""
        in_rows = [SWAP, ROTATE, REVERSE, ROTATE_VALUES, REVERSE_VALUES] if self.rows else []
        return [CHANGE, IMPROVE, MEND, *in_rows, *([RELINK, TURN_ROUND] if self.tours else [])]

    def begin(self, kind: i64) -> bool:
        """Assigns the variables of a new move. False if it finds none to make."""
        self.stamp += 1
        self.count = self.made = 0
        self.violations.clock.work += 6
        return self._draw(kind) and self._assign()

    def extend(self, violated: i64) -> bool:
        """Goes on with a variable that it has not moved yet, against a violation."""
        variable, change = self.violations.remedy(violated, self.random)
        if change == SOME_CHANGE and variable != NO_NODE and self.random.below(2):
            change = self.vacated - self.value[variable]
        return self._grant(variable, change) and self._assign()

    def remember(self) -> None:
        """Values that a variable has lately had are far likelier to suit it than others."""
        for place in range(self.made):
            cell = self.number[self.moved[place]] * REMEMBERED_VALUES + self.random.below(REMEMBERED_VALUES)
            self.remembered[cell] = self.wanted[place]

    def _assign(self) -> bool:
        is_new = self.made < self.count
        while self.made < self.count:
            self.vacated = self.value[self.moved[self.made]]
            self.violations.assign(self.moved[self.made], self.wanted[self.made])
            self.made += 1
        return is_new

    def _put(self, node: i64, value: i64) -> bool:
        self.violations.clock.work += 1
        if value == self.value[node]:
            return True
        if self.stamps[node] == self.stamp or not self.violations.nodes[node].admits(value):
            return False
        self.stamps[node] = self.stamp
        self.moved[self.count], self.wanted[self.count] = node, value
        self.count += 1
        return True

    def _draw(self, kind: i64) -> bool:
        random, violations = self.random, self.violations
        if kind == CHANGE:
            return self._grant(self.variables[random.below(len(self.variables))], SOME_CHANGE)
        if kind == IMPROVE:
            variable, change = violations.culprit(self.cost, -self._length(int(violations.step[self.cost])), random)
            return self._grant(variable, change)
        if kind == MEND:
            violated = violations.violated
            variable, change = violations.remedy(violated.members[random.below(violated.count)], random)
            return self._grant(variable, change if random.below(4) else i64(SOME_CHANGE))
        if kind >= RELINK:
            return self._move_in_tour(kind, self.tours[random.below(len(self.tours))])
        row = self.rows[self.row_of_member[random.below(len(self.row_of_member))]].nodes
        place = random.below(len(row))
        if kind == SWAP:
            return self._swap(row, place)
        return self._move_stretch(kind, row, place) if kind <= REVERSE else self._move_values(kind, row, row[place])

    def _length(self, most: i64) -> i64:
        """From 1 to `most`, with each order of magnitude as likely as any other."""
        return int(math.pow(float(most) + 1.0, self.random.fraction())) if most > 1 else i64(1)

    def _grant(self, variable: i64, change: i64) -> bool:
        if variable == NO_NODE:
            return False
        node, now = self.violations.nodes[variable], self.value[variable]
        value = min(max(now + change, node.low), node.high)
        if len(node.values):
            value = node.values[rank_of(node.values, value)]
        return self._put(variable, value if value != now else self._other_value(variable))

    def _other_value(self, variable: i64) -> i64:
        random, node, now = self.random, self.violations.nodes[variable], self.value[variable]
        if not node.is_variable:
            return now
        values = node.values
        last = i64(len(values)) - 1 if len(values) else node.high - node.low
        way = random.below(3) if last > 3 else i64(0)
        if way == 2:
            value = self.remembered[self.number[variable] * REMEMBERED_VALUES + random.below(REMEMBERED_VALUES)]
            if value != now and node.admits(value):
                return value
        rank = rank_of(values, now) if len(values) else now - node.low
        if way == 1:
            rank = min(max(rank + self._length(last // 4) * (2 * random.below(2) - 1), 0), last)
        else:
            other = random.below(last)
            rank = min(other + i64(other >= rank), last)
        return values[rank] if len(values) else node.low + rank

    def _holder(self, row: vec[i64], value: i64) -> i64:
        """The place of a node with that value, or else any place."""
        count: i64 = len(row)
        place = self.random.below(count)
        tries: i64 = 0
        while tries < count and self.value[row[place]] != value:
            place = place + 1 if place + 1 < count else i64(0)
            tries += 1
        self.violations.clock.work += tries >> 2
        return place

    def _swap(self, row: vec[i64], place: i64) -> bool:
        first, way = row[place], self.random.below(3)
        if way == 0:
            other = row[self._holder(row, self._other_value(first))]
        else:
            other = row[(place + self._length(len(row) - 1)) % len(row) if way == 1 else self.random.below(len(row))]
        return self._put(first, self.value[other]) and self._put(other, self.value[first])

    def _move_stretch(self, kind: i64, row: vec[i64], place: i64) -> bool:
        first, last = place, min(place + 1 + self._length(len(row) - 2), i64(len(row)) - 1)
        count = last - first + 1
        turn = 1 if self.random.below(2) else count - 1
        for offset in range(count):
            source = first + (offset + turn) % count if kind == ROTATE else last - offset
            if not self._put(row[first + offset], self.value[row[source]]):
                return False
        return True

    def _move_values(self, kind: i64, row: vec[i64], variable: i64) -> bool:
        old, new = self.value[variable], self._other_value(variable)
        low, high = min(old, new), max(old, new)
        self.violations.clock.work += len(row) >> 2
        for node in row:
            value = self.value[node]
            if low <= value and value <= high:
                turned = new if value == old else value - 1 if old < new else value + 1
                if not self._put(node, turned if kind == ROTATE_VALUES else low + high - value):
                    return False
        return True

    def _move_in_tour(self, kind: i64, tour: Row) -> bool:
        """Gives a node a new successor, and closes the tour again."""
        row, first, value = tour.nodes, tour.first, self.value
        count: i64 = len(row)
        start = self.random.below(count)
        old, new = value[row[start]] - first, self._other_value(row[start]) - first
        if min(old, new) < 0 or max(old, new) >= count or old == new or old == start:
            return False
        if new == start:
            return self._put(row[self._holder(row, start + first)], old + first) and self._put(row[start], new + first)
        if not self._put(row[start], new + first):
            return False
        if value[row[new]] - first == new:
            if kind == RELINK:
                return self._put(row[new], old + first)
            return self._put(row[new], value[row[old]]) and self._put(row[old], old + first)
        if kind == TURN_ROUND:
            return self._turn_round(tour, old, new)
        end = new
        for _ in range(self._length(count - 2) - 1):
            after = value[row[end]] - first
            if after == start or after < 0 or after >= count:
                break
            end = after
        return self._put(row[self._holder(row, new + first)], value[row[end]]) and self._put(row[end], old + first)

    def _turn_round(self, tour: Row, node: i64, end: i64) -> bool:
        row = tour.nodes
        following = self.value[row[end]]
        for _ in range(len(row)):
            if node < 0 or node >= len(row) or not self._put(row[node], following):
                break
            if node == end:
                return True
            node, following = self.value[row[node]] - tour.first, node + tour.first
        return False
