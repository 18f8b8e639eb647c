"""Solutions and statistics in the form that MiniZinc reads."""

from collections.abc import Mapping

from translator.model.variables import Declarations, IntSet, Variable

SOLUTION_END = "----------\n"
COMPLETE = "==========\n"
UNSATISFIABLE = "=====UNSATISFIABLE=====\n"
UNKNOWN = "=====UNKNOWN=====\n"

_BOOLEANS = ("false", "true")


class SolutionFormat:
    """The text of a solution, prepared once with a blank for each of `variables`."""

    def __init__(self, model: Declarations) -> None:
        self.variables: list[Variable] = []
        lines = []
        for output in model.outputs:
            text = ", ".join([self._blank_or_constant(value) for value in output.values])
            if output.index_sets is not None:
                ranges = "".join(f"{low}..{high}, " for low, high in output.index_sets)
                text = f"array{len(output.index_sets)}d({ranges}[{text}])"
            lines.append(f"{output.name.replace('%', '%%')} = {text};\n")
        self._template = "".join(lines) + SOLUTION_END
        self._booleans = [position for position, variable in enumerate(self.variables) if variable.is_bool]
        self._floats = [position for position, variable in enumerate(self.variables) if variable.is_float]
        self._objective = model.objective
        self.units: dict[int, tuple[int, int]] = {}  # as presolve gives them

    def text(self, values: list[int]) -> str:
        shown: list[int | str] = list(values)
        for position in self._booleans:
            shown[position] = _BOOLEANS[values[position]]
        for position in self._floats:
            shown[position] = self._float_text(self.variables[position], values[position])
        return self._template % tuple(shown)

    def objective(self, value: int) -> str:
        objective = self._objective
        if isinstance(objective, Variable) and objective.is_float:
            return self._float_text(objective, value)
        return str(value)

    def _float_text(self, variable: Variable, count: int) -> str:
        numerator, denominator = self.units[variable.index]
        try:
            return repr(count * numerator / denominator)
        except OverflowError:
            return "infinity" if count > 0 else "-infinity"

    def _blank_or_constant(self, value: object) -> str:
        if isinstance(value, Variable):
            self.variables.append(value)
            return "%s"
        if isinstance(value, IntSet):
            return _set_text(value.runs)
        return _BOOLEANS[value] if isinstance(value, bool) else repr(value)


def _set_text(runs: list[int]) -> str:
    if len(runs) == 2:
        return f"{runs[0]}..{runs[1]}"
    if all(low == high for low, high in zip(runs[::2], runs[1::2], strict=True)):
        return "{" + ",".join(map(str, runs[::2])) + "}"
    return " union ".join(f"{low}..{high}" for low, high in zip(runs[::2], runs[1::2], strict=True))


def statistics_text(statistics: Mapping[str, int | float | str]) -> str:
    """The figures `name.work`, `name.solutions` and `name.bounds` of a member of the portfolio make one line."""
    shown: dict[str, object] = {}
    for key, value in statistics.items():
        name, _, figure = key.partition(".")
        if not figure:
            shown[key] = f"{value:.6f}" if isinstance(value, float) else value
        elif figure == "work":
            found = ", ".join(f"{each} {statistics[f'{name}.{each}']}" for each in ("solutions", "bounds"))
            shown[f"{name}Search"] = f'"work {value}, {found}"'
    return "".join(f"%%%mzn-stat: {key}={value}\n" for key, value in shown.items()) + "%%%mzn-stat-end\n"
