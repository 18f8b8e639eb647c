"""Variables that are functions of one other, such as the second half of a double lesson, or a lesson's day.

Following such ties leads to a root. A root with few values has them listed, and each of its family has a table that
gives its value at each place in that list.
"""

from typing import Final, cast, final

from propagator.clock import Clock
from translator import intsets
from translator.model import Constraint, IntSet, Variable
from translator.presolve.presolved import Presolved
from translator.presolve.rows import row_of

UNLISTED: Final = -1
MAX_VALUES: Final = 5000
MAX_ENTRIES: Final = 3000000  # in all the tables
COMPARISONS: Final = ("eq_reif", "ne_reif", "le_reif", "lt_reif")
# In each of these, the last argument is a function of the others.
FUNCTIONS: Final = {
    *"bool2int bool_eq bool_not int_abs int_div int_mod int_times int_min int_max set_in_reif".split(),
    *"array_int_element array_bool_element".split(),
    *[kind + comparison for kind in ("int_", "int_lin_") for comparison in COMPARISONS],
}


@final
class Ties:
    def __init__(self, presolved: Presolved, clock: Clock) -> None:
        count = len(presolved.model.variables)
        self.presolved = presolved
        self.clock = clock
        self.tables: list[list[int]] = []  # equal tables are one
        self.entries = 0
        # By variable index.
        self.root = list(range(count))
        self.table = [UNLISTED] * count
        self.family: dict[int, list[int]] = {}  # of each listed root, itself first
        self.ruled_out: dict[int, int] = {}  # bits for the places at which one of its family would have no value
        self.rest: list[Constraint] = []  # all that the tables do not express
        self.numbers: dict[tuple[int, ...], int] = {}
        self.listed: dict[tuple[int, ...], int] = {}
        self.derived: dict[tuple[object, ...], tuple[int, int]] = {}
        self._find()

    def runs(self, variable: Variable) -> list[int]:
        domain = variable.domain
        return list(self.presolved.span(variable)) if domain is None else domain.runs

    def _find(self) -> None:
        model = self.presolved.model
        children: dict[int, list[tuple[Constraint, Variable]]] = {}
        parent: dict[int, int] = {}
        top: dict[int, int] = {}  # leads towards the root, with short cuts
        for constraint in model.constraints:
            self.clock.spend(16)
            for source, target in _directions(constraint):
                if target.index not in parent and _top_of(top, source.index) != target.index:
                    parent[target.index] = top[target.index] = source.index
                    children.setdefault(source.index, []).append((constraint, target))
                    break
        expressed: set[Constraint] = set()
        roots = [variable for variable in model.variables if variable.index not in parent]
        while roots:
            root = roots.pop()
            self.clock.spend(32)
            self.table[root.index] = self._list(root)
            if self.table[root.index] == UNLISTED:
                roots += [child for _, child in children.get(root.index, [])]
                continue
            family = self.family[root.index] = [root.index]
            self.ruled_out[root.index] = 0
            for member in family:  # which grows
                for constraint, child in children.get(member, []):
                    self.table[child.index], gone = self._derive(constraint, model.variables[member], child)
                    self.root[child.index] = root.index
                    self.ruled_out[root.index] |= gone
                    family.append(child.index)
                    expressed.add(constraint)
        self.rest = [constraint for constraint in model.constraints if constraint not in expressed]

    def _number(self, table: list[int]) -> int:
        self.clock.spend(16 * len(table))
        number = self.numbers.setdefault(tuple(table), len(self.tables))
        if number == len(self.tables):
            self.tables.append(table)
            self.entries += len(table)
        return number

    def _list(self, root: Variable) -> int:
        runs = self.runs(root)
        key = tuple(runs)
        if key not in self.listed:
            fits = 0 < intsets.count(runs) <= MAX_VALUES and self.entries < MAX_ENTRIES
            self.listed[key] = self._number(intsets.to_values(runs)) if fits else UNLISTED
        return self.listed[key]

    def _derive(self, constraint: Constraint, source: Variable, target: Variable) -> tuple[int, int]:
        """The target's table, and the places at which it has no value."""
        runs = self.runs(target)
        shape = [_shape(argument, source) for argument in constraint.args]
        key = (constraint.name, tuple(shape), self.table[source.index], tuple(runs))
        self.clock.spend(100)
        if key not in self.derived:
            table: list[int] = []
            gone = 0
            for place, value in enumerate(self.tables[self.table[source.index]]):
                image = _image(constraint, source, target, value)
                if image is None or not intsets.contains(runs, image):
                    gone |= 1 << place
                table.append(0 if image is None else image)
            self.derived[key] = (self._number(table), gone)
        return self.derived[key]


def _top_of(top: dict[int, int], index: int) -> int:
    while index in top:
        above = top[index]
        top[index] = top.get(above, above)
        index = above
    return index


def _shape(argument: object, source: Variable) -> object:
    if isinstance(argument, Variable):
        return "source" if argument is source else "target"
    if isinstance(argument, list):
        return tuple([_shape(entry, source) for entry in argument]) if len(argument) < 5 else str(id(argument))
    return ("set", tuple(argument.runs)) if isinstance(argument, IntSet) else argument


def _directions(constraint: Constraint) -> list[tuple[Variable, Variable]]:
    """The ways in which one of its two variables is a function of the other, the likeliest first."""
    name, args = constraint.name, constraint.args
    if name in ("int_eq", "int_plus") or (name == "int_lin_eq" and len(cast(list[object], args[1])) < 5):
        row = row_of(constraint)
        if row is None or len(row.weights) != 2 or len(set(constraint.variables())) != 2:
            return []
        first, second = row.weights
        if first.introduced and not second.introduced:
            first, second = second, first
        return [(first, second), (second, first)]
    if name not in FUNCTIONS or (name in ("bool_eq", "bool_not") and len(args) != 2):
        return []
    target = args[-1]
    variables = [argument for argument in args if isinstance(argument, Variable)]
    if name.startswith("int_lin_"):
        variables = constraint.variables()
    if not isinstance(target, Variable) or len(set(variables[:-1])) != 1 or variables[0] is target:
        return []
    return [(variables[0], target)]


def _image(constraint: Constraint, source: Variable, target: Variable, value: int) -> int | None:
    name, args = constraint.name, constraint.args
    row = row_of(constraint)
    if row is not None:
        image, rest = divmod(row.limit - row.weights[source] * value, row.weights[target])
        return None if rest else image
    if name.startswith("int_lin_"):
        terms = zip(cast(list[int], args[0]), cast(list[object], args[1]), strict=True)
        return _compare(name, sum([w * _value(term, value) for w, term in terms]), cast(int, args[2]))
    first = _value(args[0], value)
    if name == "set_in_reif":
        return int(intsets.contains(cast(IntSet, args[1]).runs, first))
    if name.endswith("_element"):
        array = cast(list[int], args[1])
        return array[first - 1] + 0 if 1 <= first <= len(array) else None
    if len(args) == 2:
        return 1 - first if name == "bool_not" else abs(first) if name == "int_abs" else first
    second = _value(args[1], value)
    if name == "int_div" or name == "int_mod":
        if second == 0:
            return None
        quotient = abs(first) // abs(second) * (1 if (first < 0) == (second < 0) else -1)
        return quotient if name == "int_div" else first - quotient * second
    if name == "int_times":
        return first * second
    if name == "int_min" or name == "int_max":
        return min(first, second) if name == "int_min" else max(first, second)
    return _compare(name, first, second)


def _value(argument: object, value: int) -> int:
    return value if isinstance(argument, Variable) else cast(int, argument)


def _compare(name: str, left: int, right: int) -> int:
    relation = name[-7:-5]
    if relation == "eq" or relation == "ne":
        return int((left == right) == (relation == "eq"))
    return int(left <= right if relation == "le" else left < right)
