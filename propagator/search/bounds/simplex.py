"""HiGHS's dual simplex. Nothing that it says is taken on trust."""

import os
from importlib import import_module
from typing import Any, Final, final

from librt.vecs import vec
from mypy_extensions import i64

OPTIMAL: Final = 0
INFEASIBLE: Final = 1
UNFINISHED: Final = 2
LOST: Final = 3


@final
class Simplex:
    """Minimises. A row's multiplier is at least 0 where its upper limit binds. Raises ImportError without highspy."""

    def __init__(self) -> None:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or NumPy starts a thread for each core
        self.numpy: Any = import_module("numpy")
        highspy: Any = import_module("highspy")
        self.highs: Any = highspy.Highs()
        for name, value in (("output_flag", False), ("presolve", "off"), ("solver", "simplex"), ("threads", 1)):
            self.highs.setOptionValue(name, value)
        self.highs.setOptionValue("simplex_dual_edge_weight_strategy", 1)  # Devex: exact weights cost a solve a row
        states = highspy.HighsModelStatus
        self.states = {
            int(states.kOptimal): OPTIMAL,
            int(states.kInfeasible): INFEASIBLE,
            int(states.kIterationLimit): UNFINISHED,
        }
        self.most_iterations: i64 = -1
        self.iterations: i64 = 0  # of the last solve

    def _reals(self, numbers: vec[i64]) -> Any:
        return self.numpy.array(numbers, "float64")

    def _indices(self, numbers: vec[i64]) -> Any:
        return self.numpy.array(numbers, "int32")

    def add_columns(self, costs: vec[i64], lows: vec[i64], highs: vec[i64]) -> None:
        none = vec[i64]()
        bounds = (self._reals(costs), self._reals(lows), self._reals(highs))
        self.highs.addCols(len(costs), *bounds, 0, self._indices(none), self._indices(none), self._reals(none))

    def add_rows(
        self, limits: vec[i64], is_equation: vec[i64], starts: vec[i64], columns: vec[i64], weights: vec[i64]
    ) -> None:
        highs = self._reals(limits)
        lows = self.numpy.where(self._indices(is_equation), highs, -self.numpy.inf)
        entries = (self._indices(starts), self._indices(columns), self._reals(weights))
        self.highs.addRows(len(limits), lows, highs, len(columns), *entries)

    def clear(self) -> None:
        self.highs.clearModel()

    def remove_rows(self, rows: vec[i64]) -> None:
        self.highs.deleteRows(len(rows), self._indices(rows))

    def set_bounds(self, columns: vec[i64], lows: vec[i64], highs: vec[i64]) -> None:
        self.highs.changeColsBounds(len(columns), self._indices(columns), self._reals(lows), self._reals(highs))

    def solve(self, most_iterations: i64) -> i64:
        if most_iterations != self.most_iterations:
            self.most_iterations = most_iterations
            self.highs.setOptionValue("simplex_iteration_limit", most_iterations)
        self.highs.run()
        # After a failed solve, the count can be any number.
        self.iterations = max(0, min(int(self.highs.getInfoValue("simplex_iteration_count")[1]), most_iterations))
        state = self.states.get(int(self.highs.getModelStatus()), LOST)
        if state == LOST:
            self.highs.clearSolver()
        return state

    def solution(self) -> tuple[vec[float], vec[float]]:
        """The columns' values, and minus the rows' multipliers."""
        solution = self.highs.getSolution()
        return vec[float](solution.col_value), vec[float](solution.row_dual)

    def ray(self) -> vec[float]:
        """Minus the multipliers that show infeasibility, or none."""
        _, has_ray, ray = self.highs.getDualRay()
        return vec[float](ray.tolist()) if has_ray else vec[float]()

    def basis(self) -> list[int]:
        """For each row of the tableau its column, or a negative number for a slack."""
        basis: list[int] = self.highs.getBasicVariables()[1].tolist()
        return basis

    def tableau_multipliers(self, row: int) -> vec[float]:
        return vec[float](self.highs.getBasisInverseRow(row)[1].tolist())
