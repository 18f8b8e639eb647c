"""An engine under construction: its variables, their domains, and literals about their values.

All that is posted here holds for good, whatever the condition of the constraint in hand.
"""

from bisect import bisect_left
from typing import Final

from librt.vecs import vec
from mypy_extensions import i64

from propagator.domains import domain_runs
from propagator.engine import Engine
from propagator.exact import INFINITY, exact_high, exact_low
from propagator.literals import ALWAYS, LIMIT, NARROW, NEVER
from propagator.reasons import GIVEN
from propagator.variables import bound_literal, make_dense, new_boolean, new_variable
from translator import intsets

# A variable gets a literal for every value if it has few, or once a fair share of them has been asked for.
ALWAYS_DENSE: Final = 64
DENSE_SHARE: Final = 8
MAX_DENSE: Final = 100000
MAX_LISTED: Final = 256  # the widest set that a condition rules on value by value
MAX_UNINDEXED: Final = 1024  # the widest variable whose chain of bound literals is simply walked


class Space:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.sparse: dict[int, dict[int, int]] = {}  # the equality literals of views that are not dense
        self.bound_index: dict[int, tuple[list[int], list[int]]] = {}  # by view: sorted values, and their literals

    def new_view(self, low: int, high: int) -> i64:
        """A side that passes the 64-bit range is cut off there and marked as unbounded."""
        engine = self.engine
        if low > high or low > LIMIT or high < -LIMIT:
            engine.limit_reached = engine.limit_reached or low <= high
            engine.require(False)
            low = high = 0
        view = new_variable(engine, max(low, -LIMIT), min(high, LIMIT))
        for side, end in ((view, high), (view ^ 1, -low)):
            if end > LIMIT:
                engine.unbounded.add(side)
                engine.limit_reached = engine.limit_reached or engine.lows[side] == LIMIT
        return view

    def new_literal(self) -> i64:
        return new_boolean(self.engine)

    def low(self, view: i64) -> int:
        return exact_low(self.engine, view)

    def high(self, view: i64) -> int:
        return exact_high(self.engine, view)

    def width(self, view: i64) -> int:
        return self.high(view) - self.low(view) + 1

    def is_narrow(self, view: i64) -> bool:
        return self.engine.lows[view] >= -NARROW and self.engine.lows[view ^ 1] >= -NARROW

    def is_bounded(self, view: i64) -> bool:
        return self.low(view) != -INFINITY and self.high(view) != INFINITY

    def is_dense(self, view: i64) -> bool:
        return self.engine.dense[view >> 1] != 0

    def runs(self, view: i64) -> list[int]:
        return domain_runs(self.engine, view)

    def values(self, view: i64) -> list[int]:
        return intsets.to_values(self.runs(view))

    def value_count(self, view: i64) -> int:
        return intsets.count(self.runs(view))

    def tie(self, first: i64, second: i64) -> None:
        self.engine.add_implication(first, second)
        self.engine.add_implication(second, first)

    def at_least(self, view: i64, value: int) -> i64:
        engine = self.engine
        if value <= int(engine.lows[view]):
            engine.limit_reached = engine.limit_reached or value > self.low(view)
            return ALWAYS
        if value > int(engine.high(view)):
            engine.limit_reached = engine.limit_reached or value <= self.high(view)
            return NEVER
        if self.width(view) <= MAX_UNINDEXED:
            return bound_literal(engine, view, value)
        return self._indexed_bound(view ^ 1, 1 - value) ^ 1 if view & 1 else self._indexed_bound(view, value)

    def _indexed_bound(self, view: i64, value: int) -> i64:
        if view not in self.bound_index:
            self.bound_index[view] = ([], [])
        values, literals = self.bound_index[view]
        place = bisect_left(values, value)
        if values:
            self.engine.finger[view >> 1] = literals[min(place, len(values) - 1)]
        literal = bound_literal(self.engine, view, value)
        if place == len(values) or values[place] != value:
            values.insert(place, value)
            literals.insert(place, literal)
        return literal

    def at_most(self, view: i64, value: int) -> i64:
        return self.at_least(view ^ 1, -value)

    def equals(self, view: i64, value: int) -> i64:
        engine = self.engine
        if view & 1:
            return self.equals(view ^ 1, -value)
        low, high = int(engine.lows[view]), int(engine.high(view))
        if low <= value <= high and self.is_dense(view):
            return engine.equality(view, value)
        if value <= low:
            return self.at_most(view, value) if self.at_least(view, value) == ALWAYS else i64(NEVER)
        if value >= high:
            return self.at_least(view, value) if self.at_most(view, value) == ALWAYS else i64(NEVER)
        known = self.sparse.setdefault(view, {})
        if value in known:
            return known[value]
        if high - low < min(ALWAYS_DENSE + DENSE_SHARE * len(known), MAX_DENSE) and self.is_bounded(view):
            self.densify(view)
            return engine.equality(view, value)
        literal = self.new_literal()
        above, below = self.at_least(view, value), self.at_most(view, value)
        engine.add_implication(literal, above)
        engine.add_implication(literal, below)
        engine.add_clause(vec[i64]([above ^ 1, below ^ 1, literal]))
        known[value] = literal
        return literal

    def densify(self, view: i64) -> None:
        view &= ~1
        engine = self.engine
        if self.is_dense(view):
            return
        runs = self.runs(view)
        engine.runs.pop(view >> 1, None)
        make_dense(engine, view)
        engine.spend(4 * engine.size[view >> 1])
        self.narrow(view, runs)
        for value, literal in self.sparse.pop(view, {}).items():
            self.tie(literal, self.equals(view, value))

    def expect_values(self, view: i64, count: int) -> None:
        """Says that about `count` equality literals will be asked for."""
        if 2 < self.width(view) <= min(ALWAYS_DENSE + DENSE_SHARE * count, MAX_DENSE) and self.is_bounded(view):
            self.densify(view)

    def narrow(self, view: i64, runs: list[int]) -> None:
        """Keeps only these values of an even view."""
        engine = self.engine
        present = self.runs(view)
        if not self.is_bounded(view):
            present[0] = self.low(view) if self.low(view) == -INFINITY else present[0]
            present[-1] = self.high(view) if self.high(view) == INFINITY else present[-1]
        runs = intsets.intersection(runs, present)
        if runs == present:
            return
        if not runs:
            engine.require(False)
            return
        if runs[0] > self.low(view):
            self.set_low(view, runs[0])
        if runs[-1] < self.high(view):
            self.set_low(view ^ 1, -runs[-1])
        if len(runs) == 2:
            return
        self.expect_values(view, len(runs) // 2)
        for index in range(1, len(runs) - 1, 2):
            engine.spend(8)
            if self.is_dense(view):
                for value in range(runs[index] + 1, runs[index + 1]):
                    engine.add_implication(self.equals(view, value), NEVER)
            else:
                engine.add_implication(self.at_least(view, runs[index] + 1), self.at_least(view, runs[index + 1]))
        if not self.is_dense(view):
            engine.runs[view >> 1] = vec[i64](intsets.intersection(runs, self.runs(view)))

    def set_low(self, view: i64, value: int) -> None:
        engine = self.engine
        if int(engine.lows[view]) < value <= int(engine.high(view)):
            engine.require(engine.set_low(view, value, GIVEN))
        else:
            engine.add_implication(ALWAYS, self.at_least(view, value))

    def narrow_if(self, condition: i64, view: i64, runs: list[int]) -> None:
        """condition -> the even view takes one of these values."""
        engine = self.engine
        if engine.is_true(condition):
            self.narrow(view, runs)
            return
        runs = intsets.intersection(runs, [self.low(view), self.high(view)])
        if engine.is_false(condition) or not runs:
            engine.add_implication(condition, NEVER)
            return
        engine.add_implication(condition, self.at_least(view, runs[0]))
        engine.add_implication(condition, self.at_most(view, runs[-1]))
        is_listed = self.is_dense(view) and runs[-1] - runs[0] < MAX_LISTED
        for index in range(1, len(runs) - 1, 2):
            if is_listed:
                for value in range(runs[index] + 1, runs[index + 1]):
                    engine.add_implication(condition, self.equals(view, value) ^ 1)
            else:
                below, above = self.at_most(view, runs[index]), self.at_least(view, runs[index + 1])
                engine.add_clause(vec[i64]([condition ^ 1, below, above]))
        if is_listed:
            supports = [int(self.equals(view, value)) for value in intsets.to_values(runs)]
            engine.add_clause(vec[i64]([int(condition ^ 1)] + supports))
