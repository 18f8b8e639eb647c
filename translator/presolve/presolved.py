"""A model as presolve leaves it."""

from collections.abc import Callable
from typing import final

from translator.model import Model


@final
class Presolved:
    """A pass replaces `model` and never changes the one it was given, by which `--check` judges.

    It may add variables, drop some solutions as long as a best one stays, or change what a variable stands for.
    If it does the last, it adds a step to `way_back`, which turns values by `Variable.index` into those of the model
    before it.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.original_count = len(model.variables)
        self.bounds: dict[int, tuple[int, int]] = {}  # of variables declared without, by index
        self.way_back: list[Callable[[list[int]], list[int]]] = []
        self.units: dict[int, tuple[int, int]] = {}  # by index, the fraction that a float variable's value counts
        self.notes: list[str] = []
        self.warnings: list[str] = []

    def original_values(self, values: list[int]) -> list[int]:
        for step in reversed(self.way_back):
            values = step(values)
        return values[: self.original_count]
