"""From multipliers in floating point to an inequality in exact integers (Neumaier and Shcherbina 2004).

Any multipliers that are not negative on the inequalities give a valid one, so rounding them costs only strength.
"""

from typing import Final, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.linear import Linear
from propagator.literals import ALWAYS, NARROW
from propagator.search.bounds.rows import HELPERS, Rows
from propagator.vectors import filled, unzipped

MAX_MULTIPLIER: Final = 1e15


@final
class Combination:
    def __init__(self, rows: Rows) -> None:
        self.rows = rows
        self.totals = filled(len(rows.items), 0)  # by column, and 0 between calls

    def inequality(self, active: vec[i64], duals: vec[float], columns: vec[i64]) -> Linear | None:
        """The sum of the active rows, each times minus its dual. They have only these columns."""
        rows = self.rows
        size = largest = 0.0
        for place in range(i64(len(duals))):
            size += abs(duals[place]) * rows.sizes[active[place]]
            largest = max(largest, abs(duals[place]))
        if not 1e-200 < size < 1e200:
            return None
        scale = min(float(NARROW >> 2) / size, MAX_MULTIPLIER / largest)
        totals = self.totals
        limit: i64 = 0
        for place in range(i64(len(duals))):
            row = active[place]
            multiplier: i64 = int(-duals[place] * scale)
            if multiplier > 0 or (multiplier and rows.is_equation[row]):
                limit += multiplier * rows.limits[row]
                for entry in range(rows.starts[row], rows.starts[row + 1]):
                    totals[rows.columns[entry]] += multiplier * rows.weights[entry]
        return self._written(columns, limit)

    def _written(self, columns: vec[i64], limit: i64) -> Linear:
        """Lighter terms come where an explanation first tries to do without them. The cost comes last."""
        rows = self.rows
        store = rows.store
        views: list[tuple[int, int]] = []
        flags: list[tuple[int, int]] = []
        last = vec[i64]()
        for column in columns:
            weight, item = self.totals[column], rows.items[column]
            self.totals[column] = 0
            if not weight:
                continue
            if item >= HELPERS:
                limit -= min(weight, 0)
            elif item >= 0:
                view = item ^ i64(weight < 0)
                if store.root_low(view) == store.root_high(view):
                    limit -= abs(weight) * store.root_low(view)
                elif column == 0:
                    last = vec[i64]([abs(weight), view])
                else:
                    views.append((abs(weight), view))
            else:
                limit -= min(weight, 0)
                literal = ~item ^ i64(weight < 0)
                if store.is_open(literal) or not store.holds_at_root(literal):
                    flags.append((abs(weight), literal))
                elif store.is_true(literal):
                    limit -= abs(weight)
        store.spend(len(columns) + 48 * (len(views) + len(flags)))
        views.sort()
        flags.sort(reverse=True)
        weights, scope = unzipped(views)
        if len(last):
            weights, scope = append(weights, last[0]), append(scope, last[1])
        literal_weights, literals = unzipped(flags)
        return Linear(weights, scope, literal_weights, literals, limit, ALWAYS)
