"""What FlatZinc items mean. Every reader hands its items to one `Builder`, which checks them and fills the model."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i32, i64

from translator.errors import FlatZincError
from translator.model.flatzinc import Call, FlatZinc
from translator.model.variables import INTRODUCED_PREFIX, SATISFY, Annotation, IntSet, Output, Variable

# The type of a value.
BOOL: Final = 0
INT: Final = 1
FLOAT: Final = 2
SET: Final = 3
OTHER: Final = 4
_TYPE_NAMES: Final = ("bool", "int", "float", "set of int")

# The annotations that mean something outside the solve item, as bits.
INTRODUCED: Final = 1
OUTPUT_VAR: Final = 2
OUTPUT_ARRAY: Final = 4
DOMAIN: Final = 8
BOUNDS: Final = 16
VALUE_PROPAGATION: Final = 32
DEFINES: Final = 64
MARKS: Final = {
    "var_is_introduced": INTRODUCED,
    "is_defined_var": INTRODUCED,
    "output_var": OUTPUT_VAR,
    "output_array": OUTPUT_ARRAY,
    "domain": DOMAIN,
    "domain_propagation": DOMAIN,
    "bounds": BOUNDS,
    "bounds_propagation": BOUNDS,
    "value_propagation": VALUE_PROPAGATION,
    "defines_var": DEFINES,
}

NO_FLOATS: Final = "only a float variable's domain may be one"
_SEARCHES: Final = ("int_search", "bool_search")
_OVER_VARIABLES: Final = ("int_search", "bool_search", "warm_start", "relax_and_reconstruct")


def set_of_ranges(ranges: list[tuple[int, int]]) -> IntSet:
    """The union of ranges that may be empty, overlap, or come in any order."""
    runs: list[int] = []
    for low, high in sorted(ranges):
        if low > high:
            continue
        if runs and low <= runs[-1] + 1:
            runs[-1] = max(runs[-1], high)
        else:
            runs += [low, high]
    return IntSet(runs)


def type_of(value: object) -> i64:
    if isinstance(value, Variable):
        return BOOL if value.is_bool else FLOAT if value.is_float else INT
    if isinstance(value, bool):
        return BOOL
    if isinstance(value, int):
        return INT
    if isinstance(value, float):
        return FLOAT
    return SET if isinstance(value, IntSet) else OTHER


@final
class Declared:
    """The type in a declaration. `length` is that of an array, and -1 for anything else."""

    def __init__(self, kind: i64, is_var: bool, domain: IntSet | None, length: i64) -> None:
        self.kind = kind
        self.is_var = is_var
        self.domain = domain
        self.length = length
        self.float_bounds: list[object] | None = None  # low, high, low, high, ...


@final
class Builder:
    def __init__(self, poll: Callable[[], None]) -> None:
        self.model = FlatZinc()
        self.names: dict[str, object] = {}
        self.poll = poll
        self.has_solve_item = False

    def look_up(self, name: str, line: int) -> object:
        value = self.names.get(name)
        if value is None:
            raise FlatZincError(line, f"undefined name {name}")
        return value

    def look_up_in_annotation(self, name: str) -> object:
        value = self.names.get(name)
        return Annotation(name, []) if value is None else value

    def declare(self, name: str, declared: Declared, marks: i64, shape: object, value: object, line: i64) -> object:
        """Give `name` its meaning and return it. `shape` (from `output_array`) and `value` may be None."""
        self._check_order(line)
        meaning: object
        if declared.length >= 0:
            elements = self._array(name, declared, value, line)
            if marks & OUTPUT_ARRAY:
                self.model.outputs.append(Output(name, elements, index_sets_of(name, shape, len(elements), line)))
            if declared.is_var and not name.startswith(INTRODUCED_PREFIX):
                self.model.arrays[name] = elements
            meaning = elements
        else:
            meaning = self._single(name, declared, marks, value, line)
            if marks & OUTPUT_VAR:
                self.model.outputs.append(Output(name, [meaning], None))
        known = len(self.names)
        self.names[name] = meaning
        if len(self.names) == known:
            raise FlatZincError(line, f"{name} is declared twice")
        return meaning

    def constrain(self, name: str, args: list[object], marks: i64, line: i64, defines: object = None) -> None:
        self._check_order(line)
        strength = ""
        if marks & DOMAIN:
            strength = "domain"
        elif marks & BOUNDS:
            strength = "bounds"
        elif marks & VALUE_PROPAGATION:
            strength = "value_propagation"
        defined = defines if isinstance(defines, Variable) else None
        self.model.constraints.append(Call(name, args, strength, i32(line), defined))

    def solve(self, goal: str, objective: object, annotations: list[Annotation], line: i64) -> None:
        self._check_order(line)
        self.has_solve_item = True
        model = self.model
        if goal != SATISFY:
            if isinstance(objective, Variable):
                model.objective = objective
            elif isinstance(objective, int):
                model.objective = int(objective)
            elif not isinstance(objective, float):  # a constant objective only says that all solutions are as good
                raise FlatZincError(line, "the objective must be a number or a numeric variable")
        for annotation in annotations:
            _check_search(annotation, line)
        model.goal = goal
        model.annotations = annotations
        model.solve_line = line

    def finish(self, last_line: i64) -> FlatZinc:
        if not self.has_solve_item:
            raise FlatZincError(last_line, "the file ends without a solve item")
        return self.model

    def _check_order(self, line: i64) -> None:
        if self.has_solve_item:
            raise FlatZincError(line, "nothing may follow the solve item")

    def _single(self, name: str, declared: Declared, marks: i64, value: object, line: i64) -> object:
        kind = declared.kind
        if value is not None:
            _check_type(name, declared, value, line)
        if declared.is_var and kind <= FLOAT:
            variables = self.model.variables
            variable = Variable(len(variables), name, kind == BOOL, declared.domain, (marks & INTRODUCED) != 0)
            variables.append(variable)
            if kind == FLOAT:
                variable.is_float = self.model.has_floats = True
                self._confine(variable, declared, line)
            if value is not None:
                self.constrain(_TYPE_NAMES[kind] + "_eq", [variable, value], 0, line)
            return variable
        if value is not None:
            self._confine(value, declared, line)
            return value
        if declared.is_var:
            raise FlatZincError(
                line, f"{name} is a set variable: compile the model for Hallset, whose library turns sets into Booleans"
            )
        raise FlatZincError(line, f"the parameter {name} has no value")

    def _array(self, name: str, declared: Declared, value: object, line: i64) -> list[object]:
        if not isinstance(value, list):
            raise FlatZincError(line, f"the array {name} needs a list of elements after '='")
        elements: list[object] = value
        count: i64 = len(elements)
        if count != declared.length:
            raise FlatZincError(line, f"the array {name} is declared with {declared.length} elements and has {count}")
        for position in range(count):
            _check_type(name, declared, elements[position], line)
            self._confine(elements[position], declared, line)
            if position & 0xFFFF == 0xFFFF:
                self.poll()
        return elements

    def _confine(self, value: object, declared: Declared, line: i64) -> None:
        """A domain in a declaration also binds a value that was made elsewhere."""
        if declared.float_bounds is not None:
            self.constrain("float_dom", [value, declared.float_bounds], 0, line)
        domain = declared.domain
        if domain is None:
            return
        if not isinstance(value, IntSet):
            self.constrain("set_in", [value, domain], 0, line)
        elif set_of_ranges(_ranges(value) + _ranges(domain)).runs != domain.runs:
            self.constrain("bool_eq", [True, False], 0, line)


def _ranges(values: IntSet) -> list[tuple[int, int]]:
    return [(values.runs[at], values.runs[at + 1]) for at in range(0, len(values.runs), 2)]


def _check_type(name: str, declared: Declared, value: object, line: i64) -> None:
    found = type_of(value)
    if found != declared.kind and not (declared.kind == FLOAT and found == INT and not isinstance(value, Variable)):
        given = "an array" if found == OTHER else f"a value of type {_TYPE_NAMES[found]}"
        raise FlatZincError(line, f"{name} is declared with type {_TYPE_NAMES[declared.kind]} and is given {given}")
    if not declared.is_var and isinstance(value, Variable):
        raise FlatZincError(line, f"{name} is a parameter and is given the variable {value.name}")


def index_sets_of(name: str, shape: object, length: int, line: i64) -> list[tuple[int, int]]:
    fault = f"output_array of {name} must list ranges that span its {length} elements"
    if not isinstance(shape, list) or not shape:
        raise FlatZincError(line, fault)
    index_sets: list[tuple[int, int]] = []
    size = 1
    for indices in shape:
        if not isinstance(indices, IntSet) or len(indices.runs) > 2:
            raise FlatZincError(line, fault)
        low, high = (indices.runs[0], indices.runs[1]) if indices.runs else (1, 0)
        index_sets.append((low, high))
        size = min(size * (high - low + 1), length + 1)
    if size != length:
        raise FlatZincError(line, fault)
    return index_sets


def _check_search(value: object, line: i64) -> None:
    """In an annotation any unknown word is an annotation. Mend the two places where that guess is wrong."""
    if isinstance(value, list):
        for element in value:
            _check_search(element, line)
    elif isinstance(value, Annotation) and value.args:
        args = value.args
        if value.name in _OVER_VARIABLES:
            first = args[0]
            listed: list[object] = first if isinstance(first, list) else [first]
            for member in listed:
                if isinstance(member, Annotation) and not member.args:
                    raise FlatZincError(line, f"undefined name {member.name}")
        else:
            _check_search(args, line)
        if value.name in _SEARCHES:
            for position in range(1, len(args)):
                rule = args[position]
                if isinstance(rule, Variable):  # a variable called `smallest`, say
                    args[position] = Annotation(rule.name, [])
