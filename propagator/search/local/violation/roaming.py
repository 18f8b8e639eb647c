"""Simulated annealing over `Violations`, in which a constraint may be broken at a price.

The price is kept where the walk is at a solution for some of the time. Constraints that stay broken gain weight, and
each kind of move gets work by how far it carries the walk.
"""

import math
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64, u8

from propagator.parameters import (
    BROKEN_WEIGHT_GROWTH,
    LEAST_MOVE_SHARE,
    LOST_STEPS,
    MAX_MENDS,
    MOVE_MEMORY,
    PRICE_STEP,
    SEEKING_PRICE,
    SOLVED_SHARE,
    WEIGHT_FADING,
)
from propagator.search.local.violation.kernel import Weights
from propagator.search.local.violation.moves import CHANGE, IMPROVE, MEND, SWAP, Moves
from propagator.search.local.violation.violations import ANY
from propagator.vectors import filled

CHAINED: Final = [CHANGE, SWAP, IMPROVE, MEND]
SAMPLED_RISES: Final = 1024
REVIEW_SHIFT: Final = 4  # prices and weights are reviewed once in 16 steps


@final
class Snapshot:
    """The values that the variables had at one time. Taking it anew costs only as much as has changed."""

    def __init__(self, moves: Moves) -> None:
        self.moves = moves
        self.values = vec[i64]([moves.value[variable] for variable in moves.variables])
        self.is_stale = vec[u8]([0] * len(self.values))
        self.stale = filled(len(self.values), 0)
        self.count: i64 = 0

    def note(self, number: i64) -> None:
        if not self.is_stale[number]:
            self.is_stale[number] = 1
            self.stale[self.count] = number
            self.count += 1

    def take(self) -> None:
        while self.count:
            self.count -= 1
            number = self.stale[self.count]
            self.is_stale[number] = 0
            self.values[number] = self.moves.value[self.moves.variables[number]]


@final
class Manoeuvre:
    """A kind of move. If it `mends`, it goes on to mend what it breaks, until the whole is acceptable."""

    def __init__(self, kind: i64, mends: bool) -> None:
        self.kind = kind
        self.mends = mends
        self.credit = 0.0
        self.progress = 0.0
        self.work = 1.0


@final
class Roaming:
    def __init__(self, moves: Moves) -> None:
        self.moves = moves
        self.violations = moves.violations
        self.random = moves.random
        self.manoeuvres = [Manoeuvre(kind, False) for kind in moves.kinds()]
        self.manoeuvres += [Manoeuvre(kind, True) for kind in moves.kinds() if kind in CHAINED]
        self.temperature = 1.0
        self.price = SEEKING_PRICE  # of a usual violation
        self.most_price = SEEKING_PRICE
        self.steps: i64 = 0
        self.solved_at: i64 = 0  # the step at which it last broke nothing
        self.last_solution = Snapshot(moves)
        self.best = Snapshot(moves)
        self.best_cost: i64 = ANY
        self.last_cost: i64 = 0  # at a solution, like the next
        self.worst_cost: i64 = 0
        self.rises = filled(SAMPLED_RISES, 0)  # in the cost, by some of the moves tried
        self.has_cost = False
        self.violations.weights = Weights([1.0] * len(moves.value))

    def cost(self) -> i64:
        return self.violations.total[self.moves.cost]

    def go_to(self, values: vec[i64]) -> None:
        violations, variables = self.violations, self.moves.variables
        for number in range(i64(len(variables))):
            if violations.value[variables[number]] != values[number]:
                violations.assign(variables[number], values[number])
                self.best.note(number)
                self.last_solution.note(number)
        violations.settle()
        violations.keep()
        violations.clock.spend(len(variables) >> 1)
        self.last_solution.take()  # even if it is none, so that the walk has somewhere to go back to
        self.solved_at = self.steps
        self._note_solution()

    def _note_solution(self) -> None:
        if not self.violations.violated.count:
            self.solved_at = self.steps
            self.last_solution.take()
            self.last_cost = self.cost()
            self.worst_cost = max(self.worst_cost, self.last_cost)
            if self.cost() < self.best_cost:
                self.best_cost = self.cost()
                self.best.take()

    def round(self, work: i64) -> None:
        """Shares about so much work among the manoeuvres."""
        clock = self.violations.clock
        all_yield = sum([each.progress / each.work for each in self.manoeuvres]) + 1e-300
        for each in self.manoeuvres:
            each.credit += float(work) * (LEAST_MOVE_SHARE + each.progress / each.work / all_yield)
            each.progress *= MOVE_MEMORY
            each.work = 1.0 + MOVE_MEMORY * each.work
            before = clock.work
            while float(clock.work - before) < each.credit and (each.kind != MEND or self.violations.violated.count):
                self._step(each)
            each.work += float(clock.work - before)
            each.credit = min(each.credit - float(clock.work - before), 0.0)
        clock.spend(40)

    def _step(self, manoeuvre: Manoeuvre) -> None:
        violations, moves = self.violations, self.moves
        violated = violations.violated
        cost, faults = self.cost(), violated.count
        if not moves.begin(manoeuvre.kind):
            return
        self.steps += 1
        penalty = violations.settle()
        rise = self._rise(cost)
        if rise > 0:
            self.rises[self.steps % SAMPLED_RISES] = rise
        allowance = -self.temperature * math.log(self.random.fraction())
        for _ in range(MAX_MENDS if manoeuvre.mends else 0):
            if float(rise) + self.price * penalty <= allowance or not violated.count:
                break
            if not faults and float(rise) > allowance:
                break
            # Those that this move has broken are the last.
            newest = violated.count - 1 - self.random.below(max(violated.count - faults, 1))
            if moves.extend(violated.members[newest]):
                penalty += violations.settle()
                rise = self._rise(cost)
        if float(rise) + self.price * penalty <= allowance:
            change = abs(float(rise)) + abs(self.price * penalty)
            manoeuvre.progress += 0.01 + min(change / self.temperature, 4.0)
            self._accept()
        else:
            violations.undo()
        if not self.steps % (1 << REVIEW_SHIFT):
            self._review()

    def _rise(self, cost: i64) -> i64:
        return self.cost() - cost if self.has_cost else i64(0)

    def _accept(self) -> None:
        moves = self.moves
        self.violations.keep()
        moves.remember()
        for place in range(moves.made):
            self.best.note(moves.number[moves.moved[place]])
            self.last_solution.note(moves.number[moves.moved[place]])
        self._note_solution()

    def _review(self) -> None:
        violations = self.violations
        violated, weights = violations.violated, violations.weights
        if self.has_cost:
            growth = 1.0 + PRICE_STEP * (SOLVED_SHARE if violated.count else SOLVED_SHARE - 1.0)
            self.price = min(max(self.price * growth, 0.1 * self.temperature), self.most_price)
        if violated.count:
            weights.of[violated.members[self.random.below(violated.count)]] += BROKEN_WEIGHT_GROWTH
        else:
            self.solved_at = self.steps
        if not (self.steps >> REVIEW_SHIFT) % (64 + (len(weights.of) >> 4)):
            weights.fade(WEIGHT_FADING)
            violations.clock.work += len(weights.of) >> 3
        if self.has_cost and self.steps - self.solved_at > LOST_STEPS * (100 + len(self.moves.variables)):
            self.go_to(self.last_solution.values)
