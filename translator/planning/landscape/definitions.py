"""Which variables are free choices, called bases, and which follow from one or two of those."""

from typing import Final, cast, final

from propagator.trail import Trail
from translator import intsets
from translator.model import Constraint, IntSet, Model, Variable
from translator.presolve.distances import FUNCTIONS
from translator.presolve.rows import row_of

MAX_WIDTH: Final = 2048
MAX_DEFINING_TERMS: Final = 4
LOOK_UPS: Final = ("array_int_element", "array_bool_element", "set_in_reif")


@final
class Form:
    """A constant plus weighted variables, none of which is defined by an equation."""

    def __init__(self, constant: int) -> None:
        self.constant = constant
        self.weights: dict[Variable, int] = {}

    def add(self, weight: int, other: "Form") -> "Form":
        self.constant += weight * other.constant
        for variable, own in other.weights.items():
            if total := self.weights.pop(variable, 0) + weight * own:
                self.weights[variable] = total
        return self


def is_function(constraint: Constraint) -> bool:
    """Whether its last argument follows from the others, in a way that `results` knows."""
    return constraint.name in FUNCTIONS or constraint.name in LOOK_UPS


def span(variable: Variable) -> tuple[int, int]:
    """Its bounds, or an empty range if it has none."""
    if variable.domain is not None and variable.domain.runs:
        return variable.domain.runs[0], variable.domain.runs[-1]
    return (0, 1) if variable.is_bool else (1, 0)


@final
class Definitions:
    def __init__(self, model: Model, trail: Trail, wanted: list[Variable]) -> None:
        """Those `wanted` become bases if nothing defines them, even where the modeller did not declare them."""
        self.trail = trail
        self.uses: list[list[Constraint]] = [[] for _ in model.variables]
        self.forms: dict[Variable, Form] = {}  # of the variables defined by an equation
        self.calls: dict[Variable, Constraint] = {}  # of those defined by a function
        self.bases: dict[Variable, Variable] = {}  # of those, and of the bases themselves
        self.defined: list[Variable] = []  # each after those that it follows from
        self.defining: set[Constraint] = set()
        for constraint in model.constraints:
            trail.spend(32)
            for variable in constraint.variables():
                self.uses[variable.index].append(constraint)
        declared = [v for v in model.variables if not v.introduced and not v.is_bool and v is not model.objective]
        copies = {v for c in model.constraints if c.name == "int_eq" for v in _later_copy(c)}
        self._spread([variable for variable in declared if variable not in copies])
        self._spread(declared + wanted)

    def form(self, argument: object) -> Form:
        if not isinstance(argument, Variable):
            return Form(int(cast(int, argument)))
        if argument in self.forms:
            return self.forms[argument]
        low, high = span(argument)
        form = Form(low if low == high else 0)
        if low != high:
            form.weights[argument] = 1
        return form

    def sum_of(self, weights: dict[Variable, int], constant: int) -> Form:
        total = Form(constant)
        for variable, weight in weights.items():
            total.add(weight, self.form(variable))
        return total

    def bases_of(self, form: Form) -> list[Variable] | None:
        """None if it depends on anything else."""
        if not all(variable in self.bases for variable in form.weights):
            return None
        return list(dict.fromkeys([self.bases[variable] for variable in form.weights]))

    def base_of_call(self, call: Constraint) -> Variable | None:
        """The one base on which a function's result depends."""
        found: list[Variable] = []
        for argument in call.args[:-1]:
            if isinstance(argument, Variable):
                bases = self.bases_of(self.form(argument))
                if bases is None:
                    return None
                found += bases
        return found[0] if len(set(found)) == 1 else None

    def _is_known(self, variable: Variable) -> bool:
        return self.bases_of(self.form(variable)) is not None

    def _spread(self, candidates: list[Variable]) -> None:
        waiting: list[Variable] = []
        for variable in candidates:
            low, high = span(variable)
            if 0 < high - low < MAX_WIDTH and not self._is_known(variable):
                self.bases[variable] = variable
                waiting.append(variable)
        while waiting:
            for constraint in self.uses[waiting.pop().index]:
                self.trail.spend(16)
                result = None if constraint in self.defining else self._define(constraint)
                if result is not None:
                    self.defining.add(constraint)
                    self.defined.append(result)
                    waiting.append(result)

    def _define(self, constraint: Constraint) -> Variable | None:
        if is_function(constraint):
            result, base = constraint.args[-1], self.base_of_call(constraint)
            if base is None or not isinstance(result, Variable) or self._is_known(result):
                return None
            self.calls[result] = constraint
            self.bases[result] = base
            return result
        if constraint.name == "int_lin_eq" and len(cast(list[object], constraint.args[0])) > MAX_DEFINING_TERMS:
            return None
        row = row_of(constraint) if constraint.name in ("int_lin_eq", "int_eq", "int_plus") else None
        unknown = [] if row is None else [variable for variable in row.weights if not self._is_known(variable)]
        if row is None or len(unknown) != 1 or abs(row.weights[unknown[0]]) != 1:
            return None
        sign = row.weights.pop(unknown[0])
        form = Form(0).add(-sign, self.sum_of(row.weights, -row.limit))
        if len(form.weights) > MAX_DEFINING_TERMS:
            return None
        self.forms[unknown[0]] = form
        return unknown[0]


def _later_copy(equality: Constraint) -> list[Variable]:
    first, second = equality.args
    if isinstance(first, Variable) and isinstance(second, Variable) and first is not second:
        return [first if first.index > second.index else second]
    return []


def results(call: Constraint, columns: list[list[int]]) -> list[int]:
    """A function's results, given the values of each argument that is one integer or Boolean."""
    if call.name == "set_in_reif":
        return [int(intsets.contains(cast(IntSet, call.args[1]).runs, value)) for value in columns[0]]
    if call.name in LOOK_UPS:
        array = cast(list[int], call.args[1])
        return [int(array[index - 1]) if 1 <= index <= len(array) else 0 for index in columns[0]]
    function = FUNCTIONS[call.name]
    return [function([column[place] for column in columns]) for place in range(len(columns[0]))]
