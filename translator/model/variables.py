"""Variables, and what a model declares of them besides its constraints."""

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

    `index` is its position in the model's variables. Until presolve scales it, a variable may also be a float.
    """

    def __init__(self, index: int, name: str, is_bool: bool, domain: IntSet | None, introduced: bool) -> None:
        self.index = index
        self.name = name
        self.is_bool = is_bool
        self.domain = domain
        self.introduced = introduced  # marked var_is_introduced or is_defined_var
        self.is_float = False


Term = Variable | int  # a Boolean counts as 0 or 1


def variables_in(arguments: list[object]) -> list[Variable]:
    """With repeats. An argument may be a list."""
    found: list[Variable] = []
    for argument in arguments:
        if isinstance(argument, Variable):
            found.append(argument)
        elif isinstance(argument, list):
            for entry in argument:
                if isinstance(entry, Variable):
                    found.append(entry)
    return found


@final
class Annotation:
    """A name with arguments: values as in a call, strings, or further annotations."""

    def __init__(self, name: str, args: list[object]) -> None:
        self.name = name
        self.args = args


@final
class Output:
    """What a solution prints: one value if `index_sets` is None, and otherwise an array with those ranges."""

    def __init__(self, name: str, values: list[object], index_sets: list[tuple[int, int]] | None) -> None:
        self.name = name
        self.values = values
        self.index_sets = index_sets


class Declarations:
    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.outputs: list[Output] = []
        self.goal = SATISFY
        self.objective: Term = 0
        self.annotations: list[Annotation] = []
        self.solve_line = 0
        self.arrays: dict[str, list[object]] = {}  # the arrays of variables that the user named, for messages
        self.has_floats = False

    def copy_from(self, other: "Declarations") -> None:
        self.variables = list(other.variables)
        self.outputs = other.outputs
        self.goal = other.goal
        self.objective = other.objective
        self.annotations = other.annotations
        self.solve_line = other.solve_line
        self.arrays = other.arrays
        self.has_floats = other.has_floats

    def new_variable(self, domain: IntSet | None, is_bool: bool = False, introduced: bool = False) -> Variable:
        variable = Variable(len(self.variables), "", is_bool, domain, introduced)
        self.variables.append(variable)
        return variable
