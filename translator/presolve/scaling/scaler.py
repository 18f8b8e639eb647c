"""States sums and functions of floats on integers."""

import math
from fractions import Fraction
from typing import cast, final

from propagator.literals import LIMIT, NARROW
from translator import intsets
from translator.model.floats import ENTRY, LESS, MAXIMUM, MINIMUM, FloatDomain, FloatFunction, FloatLinear
from translator.model.model import Model
from translator.model.records import (
    ABSOLUTE,
    AT_MOST,
    EQUAL,
    POWER,
    TIMES,
    Arithmetic,
    Element,
    Extremum,
    Linear,
    Membership,
    Record,
    compare,
)
from translator.model.variables import IntSet, Term, Variable, variables_in
from translator.presolve.scaling.numbers import Numbers, common_unit

Span = tuple[int, int] | None  # least and greatest value; None if a side is open


class TooFine(Exception):
    """The variable in hand does not fit in 64 bits."""


@final
class Scaled:
    """A float whose value is `count * unit`. The unit is positive."""

    def __init__(self, count: Variable, unit: Fraction) -> None:
        self.count = count
        self.unit = unit


@final
class Scaler:
    """Fills `model`. A float is first defined, by one constraint whose other floats are; then it can be used."""

    def __init__(self, model: Model, numbers: Numbers, domains: dict[Variable, list[FloatDomain]]) -> None:
        self.model = model
        self.numbers = numbers
        self.domains = domains
        self.scaled: dict[Variable, Scaled] = {}
        self.line = 0

    def define_by_sum(self, variable: Variable, equation: FloatLinear) -> bool:
        """False if the variable's weights in the equation cancel."""
        self.line = equation.line
        own = Fraction(0)
        for position, term in enumerate(equation.terms):
            if term is variable:
                own += self.numbers.coarse_weight(equation.weights[position])
        if not own:
            return False
        weights, known = self._gather(equation, variable)
        constant = (self.numbers.coarse_weight(equation.limit) - known) / own
        unit = common_unit([constant, *[weight / own for weight in weights.values()]])
        factors = {term: int(-weight / own / unit) for term, weight in weights.items()}
        offset = int(constant / unit)
        if not offset and list(factors.values()) == [1]:
            self._alias(variable, next(iter(factors)), unit)
        else:
            self._check_size(max([abs(factor) for factor in factors.values()], default=0))
            count = self._count_for(variable, unit, _sum_span(factors, offset))
            self._post(Linear([*factors.values(), -1], [*factors, count], EQUAL, -offset))
        return True

    def define_by_domain(self, variable: Variable, points: list[float]) -> None:
        values = [self.numbers.coarse_weight(point) for point in points]
        unit = common_unit(values)
        self._count_for(variable, unit, (int(min(values) / unit), int(max(values) / unit)))

    def post_sum(self, relation: FloatLinear) -> None:
        self.line = relation.line or self.line
        weights, known = self._gather(relation, None)
        unit = common_unit(list(weights.values()))
        size = max([abs(weight) for weight in weights.values()], default=unit)
        least, most = self.numbers.steps(relation.limit, known, unit, size)
        factors = [int(weight / unit) for weight in weights.values()]
        terms: list[Term] = list(weights)
        if relation.relation == AT_MOST or relation.relation == LESS:
            linear = Linear(factors, terms, AT_MOST, most if relation.relation == AT_MOST else least - 1)
        elif least > most:
            linear = Linear([], [], relation.relation, 1)  # never equal
        else:
            linear = Linear(factors, terms, relation.relation, (least + most) // 2)
        self._post(linear.enforced_by(relation.condition, relation.is_reified))

    def post_function(self, function: FloatFunction) -> None:
        """Defines the result, unless it is known already."""
        self.line = function.line
        operator = function.operator
        units = [self._unit_of(operand) for operand in function.operands]
        if operator == TIMES or operator == POWER:
            units = [abs(unit) or Fraction(1) for unit in units]
            counts = [self._in_units(operand, units[at]) for at, operand in enumerate(function.operands)]
            if operator == POWER:
                counts.append(function.parameter)
            unit = units[0] * units[1] if operator == TIMES else units[0] ** cast(int, counts[1])
        else:
            unit = common_unit(units)
            counts = [self._in_units(operand, unit) for operand in function.operands]
        result = self._result(function, unit, _function_span(operator, counts))
        if operator == ENTRY:
            self._post(Element(function.parameter, counts, result, False, not variables_in([counts])))
        elif operator == MAXIMUM or operator == MINIMUM:
            self._post(Extremum(result, counts, 1 if operator == MAXIMUM else -1))
        else:
            self._post(Arithmetic(operator, counts[0], 0 if operator == ABSOLUTE else counts[1], result))

    def post_domain(self, domain: FloatDomain) -> None:
        self.line = domain.line
        unit = abs(self._unit_of(domain.value)) or Fraction(1)
        count = self._in_units(domain.value, unit)
        runs, span = self._runs(domain, unit), _span(count)
        if span is None or intsets.intersection(runs, list(span)) != list(span):
            if len(runs) != 2:
                self._post(Membership(count, IntSet(runs)))
            if len(runs) == 2 and runs[0] > -LIMIT:
                self._post(compare(runs[0], AT_MOST, count))
            if len(runs) == 2 and runs[1] < LIMIT:
                self._post(compare(count, AT_MOST, runs[1]))

    def _result(self, function: FloatFunction, unit: Fraction, span: Span) -> Variable:
        result = function.result
        if isinstance(result, Variable) and result not in self.scaled:
            return self._count_for(result, unit, span)
        count = self._new_variable(len(self.model.variables), "", span, True)
        self.model.variables.append(count)
        self.scaled[count] = Scaled(count, unit)
        if isinstance(result, Variable):
            self.post_sum(FloatLinear([1.0, -1.0], [count, result], EQUAL, 0.0))
        else:
            self.post_sum(FloatLinear([1.0], [count], EQUAL, _number(result)))
        return count

    def _gather(self, relation: FloatLinear, skipped: Variable | None) -> tuple[dict[Variable, Fraction], Fraction]:
        """The weight of each integer variable, and the sum of the constant terms."""
        weights: dict[Variable, Fraction] = {}
        known = Fraction(0)
        for position, term in enumerate(relation.terms):
            if term is not skipped:
                given = relation.weights[position]
                weight = self.numbers.weight(given) if skipped is None else self.numbers.coarse_weight(given)
                weight *= self._unit_of(term)
                if isinstance(term, Variable):
                    count = self._count_of(term)
                    weights[count] = weights[count] + weight if count in weights else weight
                else:
                    known += weight
        return {count: weight for count, weight in weights.items() if weight}, known

    def _unit_of(self, value: object) -> Fraction:
        """Of a constant, its value."""
        if not isinstance(value, Variable):
            return self.numbers.coarse_weight(_number(value))
        return self.scaled[value].unit if value in self.scaled else Fraction(1)

    def _count_of(self, variable: Variable) -> Variable:
        return self.scaled[variable].count if variable in self.scaled else variable

    def _in_units(self, value: object, unit: Fraction) -> Term:
        factor = int(self._unit_of(value) / unit)
        self._check_size(factor)
        if not isinstance(value, Variable):
            return factor
        count = self._count_of(value)
        if factor == 1:
            return count
        multiple = self._new_variable(len(self.model.variables), "", _sum_span({count: factor}, 0), True)
        self.model.variables.append(multiple)
        self._post(Linear([factor, -1], [count, multiple], EQUAL, 0))
        return multiple

    def _alias(self, variable: Variable, count: Variable, unit: Fraction) -> None:
        self.model.variables[variable.index] = self._new_variable(variable.index, variable.name, (0, 0), True)
        self.scaled[variable] = Scaled(count, unit)

    def _count_for(self, variable: Variable, unit: Fraction, span: Span) -> Variable:
        """The integer variable that takes the place of a float one."""
        for call in self.domains.get(variable, []):
            runs = self._runs(call, unit)
            if runs and span is not None:
                span = (max(span[0], runs[0]), min(span[1], runs[-1]))
        count = self._new_variable(variable.index, variable.name, span, variable.introduced)
        self.model.variables[variable.index] = count
        self.scaled[variable] = Scaled(count, unit)
        return count

    def _runs(self, domain: FloatDomain, unit: Fraction) -> list[int]:
        bounds = domain.bounds
        runs: list[int] = []
        for low, high in sorted(zip(bounds[::2], bounds[1::2])):  # noqa: B905
            first, last = self._steps(low, unit)[0], self._steps(high, unit)[1]
            if first <= last and runs and first <= runs[-1] + 1:
                runs[-1] = max(runs[-1], last)
            elif first <= last:
                runs += [first, last]
        return runs

    def _steps(self, bound: float, unit: Fraction) -> tuple[int, int]:
        if math.isinf(bound):
            return (LIMIT, LIMIT) if bound > 0 else (-LIMIT, -LIMIT)
        least, most = self.numbers.steps(bound, Fraction(0), unit, unit)
        return max(-LIMIT, min(least, LIMIT)), max(-LIMIT, min(most, LIMIT))

    def _new_variable(self, index: int, name: str, span: Span, introduced: bool) -> Variable:
        if span is None:
            return Variable(index, name, False, None, introduced)
        low, high = span
        self._check_size(max(-low, high) if low <= high else 0)
        return Variable(index, name, False, IntSet([low, high] if low <= high else []), introduced)

    def _check_size(self, count: int) -> None:
        """Digits that are inexact anyway are not worth the engine's slower arithmetic."""
        if abs(count) > (NARROW // 4 if self.numbers.is_approximate else LIMIT // 2):
            raise TooFine

    def _post(self, record: Record) -> None:
        self.model.constraints.append(record.at(self.line))


def _number(value: object) -> float:
    return value if isinstance(value, float) else float(cast(int, value))


def _span(count: Term) -> Span:
    if not isinstance(count, Variable):
        return count, count
    domain = count.domain
    if domain is None:
        return None
    runs = domain.runs or [0, 0]  # with an empty domain nothing else matters
    return None if runs[0] <= -LIMIT or runs[-1] >= LIMIT else (runs[0], runs[-1])


def _sum_span(factors: dict[Variable, int], offset: int) -> Span:
    low = high = offset
    for count, factor in factors.items():
        span = _span(count)
        if span is None:
            return None
        low += min(factor * span[0], factor * span[1])
        high += max(factor * span[0], factor * span[1])
    return low, high


def _function_span(operator: int, counts: list[Term]) -> Span:
    ends: list[int] = []
    for count in counts:
        span = _span(count)
        if span is None:
            return None
        ends += [span[0], span[1]]
    if operator == TIMES:
        ends = [left * right for left in ends[:2] for right in ends[2:]]
    elif operator == POWER:
        ends = [0, int(ends[0] ** ends[2]), int(ends[1] ** ends[2])]
    elif operator == ABSOLUTE:
        ends = [0, abs(ends[0]), abs(ends[1])]
    return min(ends, default=0), max(ends, default=0)
