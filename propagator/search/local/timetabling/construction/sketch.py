"""Shares the variables out among the days, so that each day's limits hold and its bins are enough in total.

A *day* is a set of values that limits count together. Where those limits are tight, a variable cannot change days
alone, so two days trade a chain of them. The excess over the days' capacities is annealed away.
"""

import math
from typing import final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.parameters import SKETCH_COLD, SKETCH_HOT, SKETCH_STEPS
from propagator.search.local.timetabling.state.cost_model import NONE, CostModel
from propagator.search.local.timetabling.state.seating import Seating
from propagator.search.randomness import Random
from propagator.vectors import filled


def days_of(cost_model: CostModel) -> tuple[int, ...]:
    """Each value's day, by the commonest way in which limits group values; or nothing."""
    counts: dict[tuple[int, ...], int] = {}
    for limit in cost_model.limits:
        if 1 < len(limit.capacities) < cost_model.width:
            counts[limit.terms[0].bins] = counts.get(limit.terms[0].bins, 0) + 1
    return max([(count, bins) for bins, count in counts.items()])[1] if counts else ()


@final
class Sketch:
    """It starts from values that meet the limits. A variable in any other kind of limit keeps its value."""

    def __init__(self, cost_model: CostModel, seating: Seating, random: Random, values: vec[i64]) -> None:
        count, width = cost_model.count, cost_model.width
        bins = days_of(cost_model)
        self.cost_model = cost_model
        self.random = random
        self.values = values
        self.day_of = vec[i64](list(bins or range(width)))
        self.days: i64 = 1 + max(bins or range(width))
        self.day = vec[i64]([self.day_of[value] for value in values])
        self.is_pinned = filled(count, 0 if bins else 1)
        self.may_take = filled(count * self.days, 0)
        self.bulk = seating.bulk
        self.room = filled(self.days, 0)
        self.space = vec[i64]()  # by limit, and then by day
        self.members = vec[vec[i64]]()  # by limit
        self.terms = vec[vec[i64]]([vec[i64]() for _ in range(count)])  # pairs: a limit and a weight
        for limit in cost_model.limits:
            if all(term.bins == bins and min(term.weights) == max(term.weights) for term in limit.terms):
                for term in limit.terms:
                    own = append(self.terms[term.variable], len(self.members))
                    self.terms[term.variable] = append(own, term.weights[0])
                self.members = append(self.members, vec[i64]([term.variable for term in limit.terms]))
                for capacity in limit.capacities:
                    self.space = append(self.space, capacity)
            else:
                for term in limit.terms:
                    self.is_pinned[term.variable] = 1
        for bin in range(i64(len(seating.bins.capacity))):
            self.room[self.day_of[bin // seating.rooms]] += seating.bins.capacity[bin]
        for variable in range(count):
            self._charge(variable, 1)
            for value in range(width):
                self.may_take[variable * self.days + self.day_of[value]] |= i64(
                    cost_model.allowed[variable * width + value]
                )
        self.mean_bulk = float(sum([int(bulk) for bulk in self.bulk])) / float(count)
        self.chain = filled(count, 0)
        self.length: i64 = 0
        self.moved_at = filled(count, -1)
        self.steps: i64 = 0
        self.cooled: i64 = 0  # steps since it was hot
        self.work: i64 = 0

    def choices(self, variable: i64) -> list[int]:
        if self.is_pinned[variable]:
            return [self.values[variable]]
        return [value for value in range(self.cost_model.width) if self.day_of[value] == self.day[variable]]

    def excess(self) -> i64:
        excess: i64 = 0
        for room in self.room:
            excess += max(0, -room)
        return excess

    def is_cold(self) -> bool:
        return self.cooled >= SKETCH_STEPS * self.cost_model.count

    def reheat(self) -> None:
        """Leaves a balanced state, so that the next one is another."""
        self.cooled = 0
        for _ in range(self.cost_model.count):
            self._step(self.mean_bulk * SKETCH_HOT)

    def balance(self, work: i64) -> bool:
        """True once no day is overfull, or if nothing can move."""
        limit = self.work + work
        period = SKETCH_STEPS * self.cost_model.count
        while self.work < limit and self.excess():
            self._step(
                self.mean_bulk
                * SKETCH_HOT
                * math.pow(SKETCH_COLD / SKETCH_HOT, min(1.0, float(self.cooled) / float(period)))
            )
        return not (self.excess() and len(self.members))

    def _step(self, temperature: float) -> None:
        self.steps += 1
        self.cooled += 1
        self.work += 16 + 2 * self.days
        first = self.random.below(self.cost_model.count)
        source, target = self.day[first], self.random.below(self.days)
        before = self.excess()
        self.length = 0
        is_legal = source != target and self._grow(first, source + target)
        if not is_legal or float(self.excess() - before) > -temperature * math.log(self.random.fraction()):
            for place in range(self.length):
                self._flip(self.chain[place], source + target)

    def _grow(self, first: i64, both: i64) -> bool:
        """Moves a variable between two days that add up to `both`, and sends back others until every limit holds."""
        if not self._join(first, both):
            return False
        done: i64 = 0
        while done < self.length:
            day, terms = self.day[self.chain[done]], self.terms[self.chain[done]]
            done += 1
            for place in range(0, i64(len(terms)), 2):
                while self.space[terms[place] * self.days + day] < 0:
                    if not self._join(self._resident(terms[place], day), both):
                        return False
        return True

    def _resident(self, limit: i64, day: i64) -> i64:
        members = self.members[limit]
        count: i64 = len(members)
        start = self.random.below(count)
        self.work += count
        for step in range(count):
            member = members[(start + step) % count]
            if self.day[member] == day and self.moved_at[member] != self.steps:
                return member
        return NONE

    def _join(self, variable: i64, both: i64) -> bool:
        if variable == NONE or self.is_pinned[variable]:
            return False
        if not self.may_take[variable * self.days + both - self.day[variable]]:
            return False
        self.moved_at[variable] = self.steps
        self.chain[self.length] = variable
        self.length += 1
        self._flip(variable, both)
        return True

    def _flip(self, variable: i64, both: i64) -> None:
        self._charge(variable, -1)
        self.day[variable] = both - self.day[variable]
        self._charge(variable, 1)
        self.work += 4 + (len(self.terms[variable]) >> 1)

    def _charge(self, variable: i64, sign: i64) -> None:
        terms, space, day, days = self.terms[variable], self.space, self.day[variable], self.days
        self.room[day] -= sign * self.bulk[variable]
        for place in range(0, i64(len(terms)), 2):
            space[terms[place] * days + day] -= sign * terms[place + 1]
