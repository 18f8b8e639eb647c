"""The pass: finds for each float a constraint that defines it from integers, and then states the rest."""

import math
from collections import deque
from collections.abc import Callable
from typing import Final, final

from translator.model import Constraint, Model, Output, Variable
from translator.presolve.presolved import Presolved
from translator.presolve.scaling import refusals
from translator.presolve.scaling.calls import Function, Sum, form_of, is_float, is_on_floats, numbers
from translator.presolve.scaling.numbers import ALL_DIGITS, Numbers
from translator.presolve.scaling.scaler import Scaler, TooFine

# Digits for weights that have no exact value, and whether fractions such as 1/7 stay exact. The first to fit is used.
_PRECISIONS: Final = ((ALL_DIGITS, True), (12, True), (9, True), (12, False), (9, False))


def scale_floats(presolved: Presolved, poll: Callable[[], None]) -> None:
    """Raises FlatZincError for a float that integers do not determine."""
    model = presolved.model
    calls = _Calls(model, poll)
    for digits, keeps_fractions in _PRECISIONS:
        scaling = _Scaling(calls, Numbers(digits, keeps_fractions), poll)
        try:
            scaling.run()
        except TooFine:
            continue
        if digits != ALL_DIGITS:
            presolved.warnings.append(f"float weights are rounded to {digits} digits, to fit their sums in 64 bits")
        _adopt(presolved, scaling.scaler)
        return
    raise refusals.too_fine(model, scaling.in_hand, scaling.scaler.line)


@final
class _Calls:
    """A model's constraints, by kind."""

    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.integral: list[Constraint] = []
        self.forms: list[Sum | Function] = []
        self.domains: list[Constraint] = []
        self.unscalable: list[Constraint] = []
        for call in model.constraints:
            poll()
            if not is_on_floats(call):
                self.integral.append(call)
            elif call.name == "float_dom":
                self.domains.append(call)
            elif (form := form_of(call)) is None:
                self.unscalable.append(call)
            else:
                self.forms.append(form)
        # A conversion defines its float without a new variable, so it goes first.
        self.forms.sort(key=lambda form: form.call.name != "int2float")


@final
class _Scaling:
    def __init__(self, calls: _Calls, precision: Numbers, poll: Callable[[], None]) -> None:
        self.calls = calls
        self.poll = poll
        domains: dict[Variable, list[Constraint]] = {}
        for call in calls.domains:
            for variable in call.variables():
                domains.setdefault(variable, []).append(call)
        self.scaler = Scaler(calls.model.with_constraints(list(calls.integral)), precision, domains)
        self.in_hand = Variable(0, "", False, None, True)  # the float to blame for TooFine
        self.unknown: list[set[Variable]] = []  # by form, the floats that are not defined yet
        self.uses: dict[Variable, list[int]] = {}
        for position, form in enumerate(calls.forms):
            floats = {variable for variable in form.call.variables() if variable.is_float}
            self.unknown.append(floats)
            for variable in floats:
                self.uses.setdefault(variable, []).append(position)
        self.ready = deque([position for position, floats in enumerate(self.unknown) if len(floats) <= 1])
        self.defining: set[int] = set()

    def run(self) -> None:
        calls, scaler = self.calls, self.scaler
        if calls.unscalable:
            raise refusals.unscalable(calls.model, calls.unscalable[0])
        self._define_all()
        for variable, domains in scaler.domains.items():
            for call in domains:
                bounds = numbers(call.args[1])
                are_points = bounds[::2] == bounds[1::2] and all(math.isfinite(bound) for bound in bounds)
                if variable not in scaler.scaled and bounds and are_points:
                    self.in_hand = variable
                    scaler.define_by_domain(variable, bounds)
                    self._release(variable)
                    self._define_all()
        self._refuse_free_floats()
        for position, form in enumerate(calls.forms):
            self.poll()
            if position in self.defining:
                continue
            if isinstance(form, Sum):
                scaler.post_sum(form)
            else:
                self.in_hand = next(iter(form.call.variables()), self.in_hand)
                scaler.post_function(form)
        for call in calls.domains:
            self.poll()
            scaler.post_domain(call)

    def _define_all(self) -> None:
        while self.ready:
            self.poll()
            position = self.ready.popleft()
            for variable in list(self.unknown[position]):
                if self._define(variable, self.calls.forms[position]):
                    self.defining.add(position)
                    self._release(variable)

    def _define(self, variable: Variable, form: Sum | Function) -> bool:
        self.in_hand = variable
        if isinstance(form, Sum):
            return form.relation == "eq" and not form.suffix and self.scaler.define_by_sum(variable, form)
        if form.result is not variable or variable in form.operands:
            return False
        self.scaler.post_function(form)
        return True

    def _release(self, variable: Variable) -> None:
        for position in self.uses.get(variable, []):
            self.unknown[position].discard(variable)
            if len(self.unknown[position]) == 1:
                self.ready.append(position)

    def _refuse_free_floats(self) -> None:
        model = self.calls.model
        free = [variable for variable in model.variables if variable.is_float and variable not in self.scaler.scaled]
        if free:
            raise refusals.free_floats(model, free)


def _adopt(presolved: Presolved, scaler: Scaler) -> None:
    model, scaled = scaler.model, scaler.scaled

    def counted(value: object) -> object:
        return scaled[value].count if isinstance(value, Variable) and is_float(value) else value

    model.outputs = [Output(o.name, [counted(value) for value in o.values], o.index_sets) for o in model.outputs]
    objective = model.objective
    if isinstance(objective, Variable) and objective.is_float:
        model.objective = scaled[objective].count
    copies: list[tuple[int, int]] = []
    for variable, image in scaled.items():
        if variable.is_float:
            presolved.units[variable.index] = (image.unit.numerator, image.unit.denominator)
            if image.count.index != variable.index:
                copies.append((variable.index, image.count.index))

    def way_back(values: list[int]) -> list[int]:
        restored = list(values)
        for index, source in copies:
            restored[index] = values[source]
        return restored

    presolved.model = model
    presolved.way_back.append(way_back)
