"""A FlatZinc model as read, with every name resolved. Later passes never change it."""

from typing import Final, final

SATISFY: Final = "satisfy"
MINIMIZE: Final = "minimize"
MAXIMIZE: Final = "maximize"
INTRODUCED_PREFIX: Final = "X_INTRODUCED_"  # of the names that MiniZinc makes up


@final
class IntSet:
    """A finite set of integers as `[low, high, low, high, ...]`: ascending, non-empty runs that do not touch."""

    def __init__(self, runs: list[int]) -> None:
        self.runs = runs


@final
class Variable:
    """An integer or Boolean variable. `domain` is None for a Boolean and for an unbounded integer.

    `index` is its position in `Model.variables`. A declaration `= value` is read as an extra `int_eq` or `bool_eq`.
    Until presolve scales it, a variable may also be a float, whose declared bounds are read as a `float_dom`.
    """

    def __init__(self, index: int, name: str, is_bool: bool, domain: IntSet | None, introduced: bool) -> None:
        self.index = index
        self.name = name
        self.is_bool = is_bool
        self.domain = domain
        self.introduced = introduced  # marked var_is_introduced or is_defined_var
        self.is_float = False


@final
class Annotation:
    """A name with arguments: values as in a constraint, strings, or further annotations."""

    def __init__(self, name: str, args: list[object]) -> None:
        self.name = name
        self.args = args


@final
class Constraint:
    """A call. Each argument is a bool, int, float, IntSet or Variable, or a list of those; lists may be shared.

    `strength` is "domain", "bounds" or "value_propagation" where the call is so annotated, and otherwise empty.
    """

    def __init__(self, name: str, args: list[object], strength: str, line: int) -> None:
        self.name = name
        self.args = args
        self.strength = strength
        self.line = line

    def variables(self) -> list[Variable]:
        found: list[Variable] = []
        for argument in self.args:
            if isinstance(argument, Variable):
                found.append(argument)
            elif isinstance(argument, list):
                for entry in argument:
                    if isinstance(entry, Variable):
                        found.append(entry)
        return found


@final
class Output:
    """What a solution prints: one value if `index_sets` is None, and otherwise an array with those ranges."""

    def __init__(self, name: str, values: list[object], index_sets: list[tuple[int, int]] | None) -> None:
        self.name = name
        self.values = values
        self.index_sets = index_sets


@final
class Model:
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.constraints: list[Constraint] = []
        self.outputs: list[Output] = []
        self.goal = SATISFY
        self.objective: Variable | int = 0
        self.annotations: list[Annotation] = []
        self.solve_line = 0
        self.arrays: dict[str, list[object]] = {}  # the arrays of variables that the user named, for messages
        self.has_floats = False  # whether a float variable or literal was read

    def with_constraints(self, constraints: list[Constraint]) -> "Model":
        """A model on the same variables, to which more may be appended."""
        other = Model()
        other.variables = list(self.variables)
        other.constraints = constraints
        other.outputs = self.outputs
        other.goal = self.goal
        other.objective = self.objective
        other.annotations = self.annotations
        other.solve_line = self.solve_line
        return other
