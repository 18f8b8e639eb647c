"""The pass: finds for each float a constraint that defines it from integers, and then states the rest."""

import math
from collections import deque
from collections.abc import Callable
from typing import Final, final

from translator.model.floats import FloatDomain, FloatFunction, FloatLinear, Unscalable
from translator.model.model import Model
from translator.model.records import EQUAL, Record
from translator.model.variables import Output, Variable, variables_in
from translator.presolve.scaling import refusals
from translator.presolve.scaling.numbers import ALL_DIGITS, Numbers
from translator.presolve.scaling.scaler import Scaler, TooFine

# Digits for weights that have no exact value, and whether fractions such as 1/7 stay exact. The first to fit is used.
_PRECISIONS: Final = ((ALL_DIGITS, True), (12, True), (9, True), (12, False), (9, False))


def scale_floats(model: Model, poll: Callable[[], None]) -> Model:
    """Raises FlatZincError for a float that integers do not determine."""
    kinds = _Kinds(model, poll)
    for digits, keeps_fractions in _PRECISIONS:
        scaling = _Scaling(kinds, Numbers(digits, keeps_fractions), poll)
        try:
            scaling.run()
        except TooFine:
            continue
        if digits != ALL_DIGITS:
            warning = f"float weights are rounded to {digits} digits, to fit their sums in 64 bits"
            scaling.scaler.model.warnings.append(warning)
        return _finished(scaling.scaler)
    raise refusals.too_fine(model, scaling.in_hand, scaling.scaler.line)


@final
class _Kinds:
    """A model's constraints, by kind."""

    def __init__(self, model: Model, poll: Callable[[], None]) -> None:
        self.model = model
        self.integral: list[Record] = []
        self.forms: list[FloatLinear | FloatFunction] = []
        self.domains: list[FloatDomain] = []
        for record in model.constraints:
            poll()
            if isinstance(record, Unscalable):
                raise refusals.unscalable(model, record)
            if isinstance(record, FloatDomain):
                self.domains.append(record)
            elif isinstance(record, (FloatLinear, FloatFunction)):
                self.forms.append(record)
            else:
                self.integral.append(record)
        self.forms.sort(key=_can_wait)


def _can_wait(form: Record) -> bool:
    """A conversion defines its float without a new variable, so it goes first."""
    return not isinstance(form, FloatLinear) or all(variable.is_float for variable in variables_in([form.terms]))


@final
class _Scaling:
    def __init__(self, kinds: _Kinds, precision: Numbers, poll: Callable[[], None]) -> None:
        self.kinds = kinds
        self.poll = poll
        domains: dict[Variable, list[FloatDomain]] = {}
        for domain in kinds.domains:
            for variable in domain.variables():
                domains.setdefault(variable, []).append(domain)
        self.scaler = Scaler(kinds.model.with_constraints(list(kinds.integral)), precision, domains)
        self.in_hand = Variable(0, "", False, None, True)  # the float to blame for TooFine
        self.unknown: list[set[Variable]] = []  # by form, the floats that are not defined yet
        self.uses: dict[Variable, list[int]] = {}
        for position, form in enumerate(kinds.forms):
            floats = {variable for variable in form.variables() if variable.is_float}
            self.unknown.append(floats)
            for variable in floats:
                self.uses.setdefault(variable, []).append(position)
        self.ready = deque([position for position, floats in enumerate(self.unknown) if len(floats) <= 1])
        self.defining: set[int] = set()

    def run(self) -> None:
        kinds, scaler = self.kinds, self.scaler
        self._define_all()
        for variable, domains in scaler.domains.items():
            for domain in domains:
                bounds = domain.bounds
                are_points = bounds[::2] == bounds[1::2] and all(math.isfinite(bound) for bound in bounds)
                if variable not in scaler.scaled and bounds and are_points:
                    self.in_hand = variable
                    scaler.define_by_domain(variable, bounds)
                    self._release(variable)
                    self._define_all()
        self._refuse_free_floats()
        for position, form in enumerate(kinds.forms):
            self.poll()
            if position in self.defining:
                continue
            if isinstance(form, FloatLinear):
                scaler.post_sum(form)
            else:
                self.in_hand = next(iter(form.variables()), self.in_hand)
                scaler.post_function(form)
        for domain in kinds.domains:
            self.poll()
            scaler.post_domain(domain)

    def _define_all(self) -> None:
        while self.ready:
            self.poll()
            position = self.ready.popleft()
            for variable in list(self.unknown[position]):
                if self._define(variable, self.kinds.forms[position]):
                    self.defining.add(position)
                    self._release(variable)

    def _define(self, variable: Variable, form: FloatLinear | FloatFunction) -> bool:
        self.in_hand = variable
        if isinstance(form, FloatLinear):
            return form.relation == EQUAL and form.is_plain() and self.scaler.define_by_sum(variable, form)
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
        model = self.kinds.model
        free = [variable for variable in model.variables if variable.is_float and variable not in self.scaler.scaled]
        if free:
            raise refusals.free_floats(model, free)


def _finished(scaler: Scaler) -> Model:
    model, scaled = scaler.model, scaler.scaled

    def counted(value: object) -> object:
        return scaled[value].count if isinstance(value, Variable) and value.is_float else value

    model.outputs = [Output(o.name, [counted(value) for value in o.values], o.index_sets) for o in model.outputs]
    objective = model.objective
    if isinstance(objective, Variable) and objective.is_float:
        model.objective = scaled[objective].count
    copies: list[tuple[int, int]] = []
    for variable, image in scaled.items():
        if variable.is_float:
            model.units[variable.index] = (image.unit.numerator, image.unit.denominator)
            if image.count.index != variable.index:
                copies.append((variable.index, image.count.index))

    def postsolve(values: list[int]) -> list[int]:
        restored = list(values)
        for index, source in copies:
            restored[index] = values[source]
        return restored

    model.postsolve.append(postsolve)
    return model
