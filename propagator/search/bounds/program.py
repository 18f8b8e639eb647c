"""The linear programme: those rows that have been violated lately, and their columns."""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from propagator.parameters import LP_ASIDE, LP_IDLE_SOLVES, LP_MAX_ROWS
from propagator.search.bounds.rows import Rows
from propagator.search.bounds.simplex import INFEASIBLE, LOST, OPTIMAL, Simplex
from propagator.vectors import filled

ABSENT: Final = -1
TOLERANCE: Final = 1e-5
LEAST_VIOLATION: Final = 1e-4  # as a distance


@final
class Program:
    """A column's or a row's *place* is its number in the simplex. The cost has place 0, and loose bounds there, so
    that the multipliers speak of it whatever the engine knows.
    """

    def __init__(self, rows: Rows, simplex: Simplex) -> None:
        store, cost = rows.store, rows.cost
        self.rows = rows
        self.store = store
        self.simplex = simplex
        self.sign = -1.0 if cost & 1 else 1.0
        self.columns = vec[i64]([0])  # by place
        self.places = filled(len(rows.items), ABSENT)
        self.places[0] = 0
        room = store.high(cost) - store.low(cost) + 1
        self.lows = vec[i64]([store.low(cost & ~1) - room])  # by place, as the simplex has them
        self.highs = vec[i64]([store.high(cost & ~1) + room])
        simplex.add_columns(vec[i64]([1 - 2 * (cost & 1)]), self.lows, self.highs)
        self.values = vec[float]([0.0] * len(rows.items))  # by column
        self.values[0] = float(self.highs[0] if cost & 1 else self.lows[0])
        self.pull = filled(len(rows.items), 0)  # above 0 if more rows would have the column high than low
        for row in range(i64(len(rows.limits))):
            for entry in range(rows.starts[row], i64(0) if rows.is_equation[row] else rows.starts[row + 1]):
                self.pull[rows.columns[entry]] += 1 if rows.weights[entry] < 0 else -1
        self.active = vec[i64]()  # rows, by place
        self.idle = vec[i64]()  # by place: the solves since its multiplier was not 0
        self.is_active = vec[i64]()  # by row
        self.entries: i64 = 0
        self.duals = vec[float]()  # by place, minus the multipliers of the last solve; or none
        self.solves = 0
        self.model_rows = len(rows.limits)  # the later ones are cuts

    def cost(self) -> float:
        return self.sign * self.values[0]

    def iteration_work(self) -> i64:
        return 250 + ((len(self.active) + len(self.columns)) >> 2) + (self.entries >> 4)

    def setup_work(self) -> i64:
        return 6000 + 24 * (len(self.active) + len(self.columns)) + 2 * self.entries

    def solve(self, most_iterations: i64) -> i64:
        """Within the engine's present bounds."""
        self._send_bounds()
        state = self.simplex.solve(most_iterations)
        self.solves += 1
        self.store.spend(self.setup_work() + self.simplex.iterations * self.iteration_work())
        self.duals = self.simplex.ray() if state == INFEASIBLE else vec[float]()
        if state != INFEASIBLE and state != LOST:
            values, self.duals = self.simplex.solution()
            if len(values) != len(self.columns):
                state = LOST
            elif state == OPTIMAL:
                for place in range(i64(len(values))):
                    self.values[self.columns[place]] = values[place]
        if len(self.duals) != len(self.active):
            self.duals = vec[float]()
        for place in range(i64(len(self.duals))):
            self.idle[place] = self.idle[place] + 1 if self.duals[place] == 0.0 else i64(0)
        return state

    def _send_bounds(self) -> None:
        rows = self.rows
        places, lows, highs = vec[i64](), vec[i64](), vec[i64]()
        for place in range(1, i64(len(self.columns))):
            item = rows.items[self.columns[place]]
            low, high = rows.low(item), rows.high(item)
            if low != self.lows[place] or high != self.highs[place]:
                self.lows[place], self.highs[place] = low, high
                places, lows, highs = append(places, place), append(lows, low), append(highs, high)
        if len(places):
            self.simplex.set_bounds(places, lows, highs)

    def is_within_bounds(self) -> bool:
        """Whether the engine's bounds still allow the last values."""
        rows = self.rows
        self.store.spend(len(self.columns))
        for place in range(1, i64(len(self.columns))):
            column = self.columns[place]
            value, item = self.values[column], rows.items[column]
            if value < float(rows.low(item)) - TOLERANCE or value > float(rows.high(item)) + TOLERANCE:
                return False
        return True

    def excess(self, row: i64) -> float:
        rows = self.rows
        total = -float(rows.limits[row])
        for entry in range(rows.starts[row], rows.starts[row + 1]):
            total += float(rows.weights[entry]) * self.values[rows.columns[entry]]
        return abs(total) if rows.is_equation[row] else total

    def add_violated(self, most: i64) -> i64:
        """Gives how many. A column outside the programme is taken to be at the end that its rows like better."""
        rows = self.rows
        self.store.spend(len(rows.columns) + 2 * len(rows.items))
        self.is_active = extend(self.is_active, filled(len(rows.limits) - len(self.is_active), 0))
        for column in range(i64(len(rows.items))):
            if self.places[column] == ABSENT:
                item = rows.items[column]
                self.values[column] = float(rows.high(item) if self.pull[column] > 0 else rows.low(item))
        ranked: list[tuple[float, int]] = []
        for row in range(i64(len(rows.limits))):
            if not self.is_active[row]:
                distance = self.excess(row) / rows.norms[row]
                if distance > LEAST_VIOLATION:
                    ranked.append((-distance if self._touches(row) else -LP_ASIDE * min(distance, 1.0), row))
        self.store.spend(64 * len(ranked))
        chosen = [row for _, row in sorted(ranked)[: min(most, LP_MAX_ROWS - len(self.active))]]
        if chosen:
            self._add(chosen)
        return len(chosen)

    def _touches(self, row: i64) -> bool:
        rows = self.rows
        for entry in range(rows.starts[row], rows.starts[row + 1]):
            if self.places[rows.columns[entry]] != ABSENT:
                return True
        return False

    def _add(self, chosen: list[int]) -> None:
        rows = self.rows
        known = len(self.columns)
        starts, places, weights = vec[i64](), vec[i64](), vec[i64]()
        for row in chosen:
            starts = append(starts, len(places))
            self.is_active[row] = 1
            self.active, self.idle = append(self.active, row), append(self.idle, 0)
            for entry in range(rows.starts[row], rows.starts[row + 1]):
                column = rows.columns[entry]
                if self.places[column] == ABSENT:
                    self.places[column] = len(self.columns)
                    self.columns = append(self.columns, column)
                    self.lows = append(self.lows, rows.low(rows.items[column]))
                    self.highs = append(self.highs, rows.high(rows.items[column]))
                places, weights = append(places, self.places[column]), append(weights, rows.weights[entry])
        self.entries += len(places)
        if len(self.columns) > known:
            self.simplex.add_columns(filled(len(self.columns) - known, 0), self.lows[known:], self.highs[known:])
        limits = vec[i64]([rows.limits[row] for row in chosen])
        self.simplex.add_rows(limits, vec[i64]([rows.is_equation[row] for row in chosen]), starts, places, weights)
        self.duals = vec[float]()
        self.store.spend(self.setup_work())

    def drop_idle(self) -> None:
        """After an optimal solve. It waits until there are enough to be worth it."""
        rows = self.rows
        dropped = vec[i64]()
        for place in range(i64(len(self.active))):
            if self.idle[place] >= LP_IDLE_SOLVES and self.excess(self.active[place]) < -TOLERANCE:
                dropped = append(dropped, place)
        if 8 * len(dropped) <= len(self.active):
            return
        self.simplex.remove_rows(dropped)
        for place in dropped:
            row = self.active[place]
            self.is_active[row] = 0
            self.entries -= rows.starts[row + 1] - rows.starts[row]
        kept = [place for place in range(len(self.active)) if self.is_active[self.active[place]]]
        self.idle = vec[i64]([self.idle[place] for place in kept])
        self.active = vec[i64]([self.active[place] for place in kept])
        self.duals = vec[float]()
