"""The neighbourhood for a distance cost: two values trade places along a chain of variables that must differ.

These are Kempe chains, taken or refused by simulated annealing (Thompson and Dowsland 1998). Pricing a move from the
cost's own tables is hundreds of times quicker than propagating it, so the engine sees only the results.
"""

import math
from time import time
from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i32, i64, u8

from propagator.constraints.distance_cost import CostTable, DistanceCost
from propagator.randomness import Random
from propagator.search.base import PAUSED, SOLVED, TURN, Search
from propagator.search.local.proposals import complete
from propagator.search.tree import Tree
from propagator.store import Store
from propagator.vectors import filled

MAX_VARIABLES: Final = 4000
MAX_WEIGHT: Final = 1000000000
NO_MOVE: Final = 4611686018427387904
FIRST_COOLING: Final = 4000000  # work; each cooling is longer than the last
COOLING_GROWTH: Final = 3
STEPS_PER_TEMPERATURE: Final = 500
# Starting and final temperatures, against the mean uphill move and the least weight.
HOT: Final = 0.25
COLD: Final = 0.3
TRUSTED_AFTER: Final = 200
# With more variables than this a proof of optimality is out of the question, and the walk takes most of the time.
MAX_PROVABLE: Final = 30
HOPELESS_PATIENCE: Final = 0.1


@final
class Landscape:
    """A distance cost, with what is known of the rules on its variables, which go by their places in it."""

    def __init__(self, cost: DistanceCost, differs: vec[vec[i64]]) -> None:
        self.cost = cost
        self.differs = differs  # those that must differ from each
        self.sizes = vec[vec[i64]]()  # for each resource, what each variable takes of it at its value
        self.capacities = vec[i64]()


@final
class ChainSearch(Search):
    """`tree` is on a second engine, which completes and so checks each proposal of the walk."""

    def __init__(self, tree: Tree, landscape: Landscape) -> None:
        super().__init__()
        self.tree = tree
        self.landscape = landscape
        self.walk = ChainWalk(tree.engine, landscape, tree.random, tree.plan.deadline)

    def work(self) -> i64:
        return self.tree.engine.work

    def patience(self, earned: float) -> float:
        """A cooling pays only near its end, so what it has earned so far says little."""
        if self.tree.plan.goal != self.landscape.cost.total ^ 1:
            return earned
        return HOPELESS_PATIENCE if self.walk.count > MAX_PROVABLE else 1.0

    def take_turn(self, best: vec[i64]) -> i64:
        return SOLVED if self.improve(best, TURN) else PAUSED

    def improve(self, best: vec[i64], work: i64) -> bool:
        tree = self.tree
        plan = tree.plan
        walk = self.walk
        limit = tree.engine.work + work
        if not walk.has_started:
            if all(tree.assume_value(plan.items[place], best[place]) for place in range(len(best))):
                tree.engine.propagate()
                walk.start_from_store()
            tree.retract()
        self.solution = best
        while walk.has_started and tree.engine.work < limit:
            if walk.propose(limit):
                origin = self.landscape.cost.origin
                found = complete(tree, self.landscape.cost.views, vec[i64]([value + origin for value in walk.proposal]))
                walk.hear_verdict(len(found) > 0)
                if len(found) and plan.objective_value(found) > plan.objective_value(self.solution):
                    self.solution = found
        return plan.objective_value(self.solution) > plan.objective_value(best)


@final
class ChainWalk:
    def __init__(self, store: Store, landscape: Landscape, random: Random, deadline: float) -> None:
        cost = landscape.cost
        count: i64 = len(cost.views)
        width = cost.table.width
        self.store = store
        self.landscape = landscape
        self.random = random
        self.count = count
        self.width = width
        self.table = CostTable(cost.table.partners, cost.table.penalty, width)
        self.ties = vec[i32]([0] * (count * count))  # twice the weight of a pair, plus 1 if they must differ
        self.allowed = vec[u8]([0] * (count * width))
        self.members = filled(count * width, 0)  # for each value, the variables that have it
        self.member_count = filled(width, 0)
        self.place = filled(count, 0)
        self.loads = filled(len(landscape.capacities) * width, 0)
        self.chain = filled(count, 0)
        self.chain_length: i64 = 0
        self.in_chain = filled(count, 0)
        self.stamp: i64 = 0
        self.has_started = False
        self.checked = filled(count, 0)  # the last state that the engine accepted
        self.proposal = filled(count, 0)
        self.least_cost: i64 = NO_MOVE  # among the states proposed
        self.checks_each_move = False  # some rule is unknown here, so every move goes to the engine
        self.sound_streak: i64 = 0
        self.deadline = deadline
        self.hot = 1.0
        self.cold = 1.0
        self.cooling_start: i64 = 0
        self.cooling_work: i64 = FIRST_COOLING // COOLING_GROWTH
        self.cooling_time = 0.0
        self.cools_to_deadline = False

    def start_from_store(self) -> None:
        cost = self.landscape.cost
        least_weight: i64 = MAX_WEIGHT
        for variable in range(self.count):
            self.store.spend(self.width + len(cost.table.partners[variable]))
            row = variable * self.count
            partners = cost.table.partners[variable]
            for position in range(0, i64(len(partners)), 2):
                self.ties[row + partners[position]] = i32(2 * partners[position + 1])
                least_weight = min(least_weight, partners[position + 1])
            for other in self.landscape.differs[variable]:
                self.ties[row + other] |= 1
            view = cost.views[variable]
            for value in range(self.store.root_lows[view], 1 - self.store.root_lows[view ^ 1]):
                literal = self.store.equality(view, value)
                if self.store.event_of[literal >> 1] or self.store.may_equal(view, value):
                    self.allowed[variable * self.width + value - cost.origin] = 1
            self.checked[variable] = self.store.lows[view] - cost.origin
            self._put(variable, self.checked[variable])
        self.has_started = True
        self._measure_temperatures(least_weight)
        self._reheat()

    def _measure_temperatures(self, least_weight: i64) -> None:
        total = 0.0
        samples = 1.0
        for _ in range(2000):
            change = self._price_move(self.random.below(self.count), self.random.below(self.width))
            if 0 < change and change < NO_MOVE:
                total += float(change)
                samples += 1.0
        least_penalty = min([int(penalty) for penalty in self.table.penalty if penalty > 0] or [1])
        self.hot = max(HOT * total / samples, 1e-3)
        self.cold = min(COLD * float(least_weight) * float(least_penalty), self.hot / 30.0)

    def _reheat(self) -> None:
        now = time()
        last_took = now - self.cooling_time if self.cooling_time else 0.0
        # With a deadline, a few short coolings give early solutions and then one takes all the time that is left.
        self.cools_to_deadline = now < self.deadline and now + 60.0 * last_took > self.deadline
        self.cooling_time = now
        self.cooling_start = self.store.work
        self.cooling_work *= COOLING_GROWTH

    def _temperature(self) -> float:
        if self.cools_to_deadline:
            progress = (time() - self.cooling_time) / (0.97 * (self.deadline - self.cooling_time))
            progress = min(progress, 1.0)
        else:
            progress = float(self.store.work - self.cooling_start) / float(self.cooling_work)
        if progress > 1.0:
            self._reheat()
            progress = 0.0
        return self.hot * math.pow(self.cold / self.hot, progress)

    def propose(self, work_limit: i64) -> bool:
        """Walks on. True if it leaves a proposal: the cheapest state yet, or any new one while each move is checked."""
        has_proposal = False
        while self.store.work < work_limit:
            temperature = self._temperature()
            for _ in range(STEPS_PER_TEMPERATURE):
                variable = self.random.below(self.count)
                value = self.random.below(self.width)
                change = self._price_move(variable, value)
                if change == NO_MOVE or (change > 0 and not self._dares(float(change) / temperature)):
                    continue
                self._trade(self.table.placed[variable], value)
                if self.checks_each_move or self.table.cost < self.least_cost:
                    self.least_cost = min(self.least_cost, self.table.cost)
                    _copy(self.table.placed, self.proposal)
                    if self.checks_each_move:
                        return True
                    has_proposal = True
        return has_proposal

    def _dares(self, exponent: float) -> bool:
        return exponent < 16.0 and self.random.fraction() < math.exp(-exponent)

    def hear_verdict(self, is_sound: bool) -> None:
        if is_sound:
            _copy(self.proposal, self.checked)
            self.sound_streak += 1
            self.checks_each_move = self.checks_each_move and self.sound_streak < TRUSTED_AFTER
            return
        for variable in range(self.count):
            if self.table.placed[variable] != self.checked[variable]:
                self._lift(variable)
                self._put(variable, self.checked[variable])
        self.least_cost = self.table.cost
        self.checks_each_move = True
        self.sound_streak = 0

    def _price_move(self, first: i64, target: i64) -> i64:
        """Grows the chain that moves `first` to `target`, and gives the change in cost or NO_MOVE."""
        table = self.table
        width = self.width
        source = table.placed[first]
        self.store.spend(4)
        if source == target:
            return NO_MOVE
        chain = self.chain
        in_chain = self.in_chain
        self.stamp += 1
        stamp = self.stamp
        chain[0] = first
        in_chain[first] = stamp
        length: i64 = 1
        done: i64 = 0
        change: i64 = 0
        while done < length:
            variable = chain[done]
            done += 1
            old = table.placed[variable]
            new = source + target - old
            if not self.allowed[variable * width + new]:
                return NO_MOVE
            change += table.price[variable * width + new] - table.price[variable * width + old]
            row = variable * self.count
            self.store.work += self.member_count[new] >> 1
            for position in range(new * self.count, new * self.count + self.member_count[new]):
                other = self.members[position]
                if self.ties[row + other] & 1 and in_chain[other] != stamp:
                    in_chain[other] = stamp
                    chain[length] = other
                    length += 1
        self.chain_length = length
        if not self._fits(source, target):
            return NO_MOVE
        return change + self._inner_weight() * (self._penalty(abs(source - target)) - self._penalty(0))

    def _inner_weight(self) -> i64:
        """Pairs within the chain keep their distance, though each end was priced as if the other stayed."""
        chain = self.chain
        placed = self.table.placed
        total: i64 = 0
        self.store.work += self.chain_length * self.chain_length >> 2
        for position in range(1, self.chain_length):
            row = chain[position] * self.count
            value = placed[chain[position]]
            for earlier in range(position):
                weight = i64(self.ties[row + chain[earlier]]) >> 1
                total += -weight if placed[chain[earlier]] == value else weight
        return 2 * total

    def _penalty(self, distance: i64) -> i64:
        return self.table.penalty[distance] if distance < len(self.table.penalty) else i64(0)

    def _fits(self, source: i64, target: i64) -> bool:
        for resource in range(i64(len(self.landscape.capacities))):
            shifted: i64 = 0
            for position in range(self.chain_length):
                size = self.landscape.sizes[resource][self.chain[position]]
                shifted += size if self.table.placed[self.chain[position]] == source else -size
            row = resource * self.width
            if (
                max(self.loads[row + target] + shifted, self.loads[row + source] - shifted)
                > self.landscape.capacities[resource]
            ):
                return False
        return True

    def _trade(self, source: i64, target: i64) -> None:
        for position in range(self.chain_length):
            variable = self.chain[position]
            value = source + target - self.table.placed[variable]
            self._lift(variable)
            self._put(variable, value)

    def _lift(self, variable: i64) -> None:
        value = self.table.placed[variable]
        self.member_count[value] -= 1
        moved = self.members[value * self.count + self.member_count[value]]
        self.members[value * self.count + self.place[variable]] = moved
        self.place[moved] = self.place[variable]
        self._load(variable, value, -1)

    def _put(self, variable: i64, value: i64) -> None:
        self.place[variable] = self.member_count[value]
        self.members[value * self.count + self.member_count[value]] = variable
        self.member_count[value] += 1
        self._load(variable, value, 1)
        self.table.move(variable, value)
        self.store.spend(len(self.table.partners[variable]) * len(self.table.penalty) >> 1)

    def _load(self, variable: i64, value: i64, sign: i64) -> None:
        for resource in range(i64(len(self.landscape.capacities))):
            self.loads[resource * self.width + value] += sign * self.landscape.sizes[resource][variable]


def _copy(source: vec[i64], target: vec[i64]) -> None:
    for index in range(i64(len(source))):
        target[index] = source[index]
