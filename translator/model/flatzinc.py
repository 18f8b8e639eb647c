"""A FlatZinc file as read, with every name resolved. Only the table of names and the checker look at its calls."""

from typing import final

from mypy_extensions import i32

from translator.model.variables import Declarations, Variable, variables_in


@final
class Call:
    """Each argument is a bool, int, float, IntSet or Variable, or a list of those; lists may be shared.

    `strength` is "domain", "bounds" or "value_propagation" where the call is so annotated, and otherwise empty.
    """

    def __init__(
        self, name: str, args: list[object], strength: str, line: i32, defines: Variable | None = None
    ) -> None:
        self.name = name
        self.args = args
        self.strength = strength
        self.defines = defines
        self.line = line

    def variables(self) -> list[Variable]:
        return variables_in(self.args)


@final
class FlatZinc(Declarations):
    """A declaration `= value` is read as one more equality, and a float's declared bounds as a `float_dom`."""

    def __init__(self) -> None:
        super().__init__()
        self.constraints: list[Call] = []
