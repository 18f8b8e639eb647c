"""A bare engine with one constraint on it, and a brute-force judge of all that the engine then does."""

from itertools import product

from librt.vecs import vec
from mypy_extensions import i64

from propagator import trail
from propagator.engine import Engine
from propagator.learning.conditional import Conditional
from propagator.learning.explanation import explain_conflict, explain_event
from propagator.literals import ALWAYS, AT_LEAST, EQUAL, KIND_BITS, KIND_MASK, OPEN, PLAIN
from propagator.reasons import DECISION
from propagator.variables import learnt_bound_literal, make_dense, new_boolean, new_variable


def vector(numbers):
    return vec[i64](list(numbers))


class Row:
    """One full assignment."""

    def __init__(self, bench, numbers, flags):
        self.engine = bench.engine
        self.numbers = numbers
        self.flags = flags

    def __getitem__(self, view):
        return -self.numbers[view >> 1] if view & 1 else self.numbers[view >> 1]

    def holds(self, literal):
        meaning, threshold = self.engine.meaning[literal], self.engine.threshold[literal]
        kind = meaning & KIND_MASK
        if kind == PLAIN:
            return self.flags[literal & ~1] != bool(literal & 1)
        value = self[meaning >> KIND_BITS]
        return value >= threshold if kind == AT_LEAST else (value == threshold) == (kind == EQUAL)

    def meets(self, item, value):
        return self.holds(item) if item >= 0 else self[~item] >= value


class Bench:
    def __init__(self, rng):
        self.rng = rng
        self.engine = Engine(lambda: None)
        self.ranges = []
        self.booleans = []
        self.explained = 0
        self.derive = lambda numbers: ()  # the values of any variables past `ranges`

    def variable(self, low, high, dense=None):
        view = new_variable(self.engine, low, high)
        self.ranges.append(range(low, high + 1))
        if self.rng.random() < 0.5 if dense is None else dense:
            make_dense(self.engine, view)
        return view

    def within(self, low, high, dense=None, longest=99):
        first = self.rng.randint(low, high) if self.rng.random() < 0.6 else low
        return self.variable(first, min(first + longest, self.rng.choice([high, self.rng.randint(first, high)])), dense)

    def signed(self, low, high):
        return self.within(low, high) ^ self.rng.randrange(2)

    def literal(self):
        self.booleans.append(new_boolean(self.engine))
        return self.booleans[-1] ^ self.rng.randrange(2)

    def condition(self):
        return self.literal() if self.rng.random() < 0.5 else ALWAYS

    def solutions(self, meaning):
        flags = [
            {ALWAYS: True, **dict(zip(self.booleans, values, strict=True))}
            for values in product([False, True], repeat=len(self.booleans))
        ]
        rows = (
            Row(self, numbers + self.derive(numbers), values) for numbers in product(*self.ranges) for values in flags
        )
        return [row for row in rows if meaning(row)]

    def bounds(self, view):
        return self.engine.lows[view], self.engine.high(view)

    def allows(self, row):
        engine = self.engine
        return all(engine.may_equal(2 * index, value) for index, value in enumerate(row.numbers)) and all(
            engine.truth[literal] >= OPEN or bool(engine.truth[literal]) == row.holds(literal)
            for literal in self.booleans
        )

    def decide(self):
        """Opens a level with a random decision, and gives it. None if everything is fixed."""
        engine, rng = self.engine, self.rng
        views = [view for view in range(len(engine.lows)) if not engine.is_fixed(view)]
        literals = [literal for literal in self.booleans if engine.truth[literal] >= OPEN]
        if not views and not literals:
            return None
        engine.open_level()
        if rng.randrange(len(views) + 2 * len(literals)) >= len(views):
            literal = rng.choice(literals) ^ rng.randrange(2)
        else:
            view = rng.choice(views)
            low, high = self.bounds(view)
            value = rng.choice([low + 1, rng.randint(low + 1, high)])
            if engine.dense[view >> 1] and engine.may_equal(view, value) and rng.random() < 0.5:
                literal = engine.equality(view, value) ^ (rng.random() < 0.7)
            elif rng.random() < 0.5:
                literal = learnt_bound_literal(engine, view, value)
            else:
                assert engine.set_low(view, value, DECISION)
                return ~view, value
        assert engine.assign(literal, DECISION)
        return literal, 0

    def _premises(self, start, before):
        """Takes premises off the stack, checking that each already held."""
        engine = self.engine
        facts = []
        for position in range(start, engine.premise_top, 2):
            event, needed = engine.premises[position], engine.premises[position + 1]
            assert 0 < event < before
            item = engine.events[event + trail.FACT]
            assert item >= 0 or engine.events[event + trail.OLD] < needed <= engine.events[event + trail.NEW]
            facts.append((item, needed))
        engine.premise_top = start
        self.explained += 1
        return facts

    def check_explanations(self, solutions, failed):
        engine = self.engine
        start = engine.premise_top
        for event in range(engine.first_event(engine.level) + trail.STRIDE, engine.top, trail.STRIDE):
            item = engine.events[event + trail.FACT]
            old, new = engine.events[event + trail.OLD], engine.events[event + trail.NEW]
            for needed in [0] if item >= 0 else {old + 1, new}:
                explain_event(engine, event, needed)
                facts = self._premises(start, event)
                assert all(row.meets(item, needed) or not all(row.meets(*fact) for fact in facts) for row in solutions)
        if failed:
            explain_conflict(engine)
            facts = self._premises(start, engine.top)
            assert not any(all(row.meets(*fact) for fact in facts) for row in solutions)

    def explore(self, meaning, steps=25, check_strength=None, is_complete=True):
        """Walks up and down at random. No solution may be lost, no other row accepted, and every reason must hold."""
        engine = self.engine
        solutions = self.solutions(meaning)
        if not engine.propagate():
            assert not solutions
            return
        left = [solutions]
        for _ in range(steps):
            assert all(self.allows(row) for row in left[-1])
            if check_strength:
                check_strength(left[-1])
            decision = self.decide()
            if decision is None:
                assert left[-1] or not is_complete
            else:
                left.append([row for row in left[-1] if row.meets(*decision)])
                failed = not engine.propagate()
                self.check_explanations(solutions, failed)
                if not failed:
                    continue
                assert not left[-1]
            if not engine.level:
                return
            engine.backtrack(self.rng.randrange(engine.level))
            del left[engine.level + 1 :]


class ConditionalBench(Bench):
    """Puts every propagator under one condition. Once that is true, they must be as strong as they promise."""

    def explore(self, meaning, steps=25, check_strength=None, is_complete=True):
        engine, condition = self.engine, self.literal()
        for inner in list(engine.queue.propagators):
            Conditional(inner, condition).post(engine)

        def check(rows):
            return check_strength and engine.is_true(condition) and check_strength(rows)

        super().explore(lambda row: not row.holds(condition) or meaning(row), steps, check, is_complete)
