"""CPMpy's variables and integer expressions, as terms and sums of a draft."""

from collections.abc import Callable, Iterator
from copy import copy
from numbers import Real
from typing import Any

from cpmpy import BoolVal, boolvar, cpm_array, intvar
from cpmpy.expressions.core import Expression
from cpmpy.expressions.utils import is_any_list, is_bool
from cpmpy.expressions.variables import NegBoolView, _NumVarImpl

from hallset.cpmpy.draft import Draft, Literal, negation
from hallset.cpmpy.errors import BadArgumentError, UnsupportedError
from hallset.cpmpy.functions import FUNCTIONS
from propagator.literals import LIMIT
from translator import intsets
from translator.model.records import EQUAL, compare
from translator.model.sums import Sum
from translator.model.variables import Term, Variable


def whole_number(number: Any) -> int:
    if type(number) is not int:
        if isinstance(number, BoolVal):
            return int(number.value())
        if not (is_bool(number) or isinstance(number, Real) and number % 1 == 0):
            raise BadArgumentError(f"Hallset takes whole numbers in a CPMpy model, not {number!r}")
    whole = int(number)
    if abs(whole) > LIMIT:
        raise BadArgumentError(f"{whole} is outside the supported range, -{LIMIT}..{LIMIT}")
    return whole


def flattened(items: Any) -> Iterator[Any]:
    for item in getattr(items, "flat", items):
        if is_any_list(item):
            yield from flattened(item)
        else:
            yield item


class Variables:
    """CPMpy tells its variables apart by name."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._by_name: dict[str, Variable] = {}

    def get(self, variable: Any, introduced: bool = True) -> Variable:
        found = self._by_name.get(variable.name)
        if found is None:
            runs = None if variable.is_bool() else [whole_number(variable.lb), whole_number(variable.ub)]
            found = self._by_name[variable.name] = self._draft.variable(runs, introduced)
        return found

    def literal(self, variable: Any) -> tuple[Variable, bool]:
        is_negated = isinstance(variable, NegBoolView)
        return self.get(variable._bv if is_negated else variable), not is_negated

    def stand_in(self, term: Term) -> Any:
        """A variable of CPMpy's for a term of ours."""
        is_flag = isinstance(term, Variable) and term.is_bool
        variable = boolvar() if is_flag else intvar(*self._draft.span(term))
        if isinstance(term, Variable):
            self._by_name[variable.name] = term
        return variable


class Numbers:
    """Reads the integer arguments of one Boolean expression, which is false where any of them is undefined."""

    def __init__(
        self,
        draft: Draft,
        variables: Variables,
        literal: Callable[[Any], Literal],
        require: Callable[[Any], None],
        is_required: bool,
    ) -> None:
        self.draft = draft
        self.guards: list[Literal] = []  # all are true just when every argument is defined
        self._variables = variables
        self._literal = literal
        self._require = require
        self._is_required = is_required  # the expression holds in every solution

    def literal(self, expression: Any) -> Literal:
        return self._literal(expression)

    def constant(self, number: Any) -> int:
        return whole_number(number)

    def term(self, expression: Any) -> Term:
        if isinstance(expression, _NumVarImpl) and not expression.is_bool():
            return self._variables.get(expression)
        term = self.draft.term(self.add(Sum(), 1, expression))
        return term if isinstance(term, Variable) else whole_number(term)

    def terms(self, expressions: Any) -> list[Term]:
        return [self.term(expression) for expression in flattened(expressions)]

    def difference(self, sides: Any, is_zero: bool) -> Sum:
        """If it `is_zero` in every solution, a variable on one side can be the result of a function on the other."""
        left, right = sides
        for variable, function in ((left, right), (right, left)) if is_zero else ():
            if isinstance(variable, _NumVarImpl) and not variable.is_bool() and _is_native(function):
                known = self._variables.get(variable)
                return Sum().add(1, known).add(-1, FUNCTIONS[function.name](self, function.args, known))
        return self.add(self.add(Sum(), 1, left), -1, right)

    def add(self, total: Sum, weight: int, expression: Any) -> Sum:
        if not isinstance(expression, Expression):
            return total.add(weight, whole_number(expression))
        if expression.is_bool():
            literal = self._literal(expression)
            if isinstance(literal, bool):
                return total.add(weight, int(literal))
            number = self.draft.indicator(literal[0])
            return total.add(weight, number) if literal[1] else total.add(weight, 1).add(-weight, number)
        if isinstance(expression, _NumVarImpl):
            return total.add(weight, self._variables.get(expression))
        if (parts := _linear_parts(expression)) is not None:
            for factor, part in parts:
                self.add(total, weight * whole_number(factor), part)
            return total
        if _is_native(expression):
            return total.add(weight, FUNCTIONS[expression.name](self, expression.args, None))
        return self.add(total, weight, self.decompose(expression))

    def confined(self, term: Term, runs: list[int]) -> Term:
        """The term where it lies in the runs. Elsewhere the expression is undefined, and this is some value of them."""
        draft = self.draft
        common = intsets.intersection(runs, list(draft.span(term)))
        if common and self._is_required:
            draft.require_within(term, common)
            return term
        is_inside = draft.within(term, runs)
        self.guards.append(is_inside)
        if isinstance(is_inside, bool):
            return term if is_inside else runs[0]

        def equation(safe: Variable) -> Any:
            draft.require_within(safe, [common[0], common[0]], negation(is_inside))
            return compare(safe, EQUAL, term).enforced_by(draft.flag(is_inside))

        return draft.define(("confined", term, *common), common, equation)

    def decompose(self, expression: Any, is_positive: bool = False) -> Any:
        """CPMpy's own decomposition. What defines its new variables is required for good, so it must not meet an
        undefined argument: each is read here, and a variable stands in for it.
        """
        if not hasattr(expression, "decompose"):
            raise UnsupportedError(f"Hallset has no {expression.name}, and CPMpy has no decomposition for it")
        if expression.has_subexpr():
            expression = copy(expression)
            expression.update_args(tuple(map(self._with_stand_ins, expression.args)))
        meaning, definitions = expression.decompose_positive() if is_positive else expression.decompose()
        for definition in flattened(definitions):
            self._require(definition)
        return meaning

    def _with_stand_ins(self, argument: Any) -> Any:
        if isinstance(argument, list | tuple):
            return [self._with_stand_ins(entry) for entry in argument]
        if is_any_list(argument) and any(isinstance(entry, Expression) for entry in argument.flat):
            return cpm_array([self._with_stand_ins(entry) for entry in argument.flat]).reshape(argument.shape)
        if not isinstance(argument, Expression) or isinstance(argument, _NumVarImpl | BoolVal):
            return argument
        if not argument.is_bool():
            return self._variables.stand_in(self.term(argument))
        flag = self.draft.flag(self._literal(argument))
        return self._variables.stand_in(flag) if isinstance(flag, Variable) else BoolVal(bool(flag))


def _is_native(expression: Any) -> bool:
    is_function = isinstance(expression, Expression) and not isinstance(expression, _NumVarImpl)
    return is_function and expression.name in FUNCTIONS and _linear_parts(expression) is None


def _linear_parts(expression: Any) -> list[tuple[Any, Any]] | None:
    """Weights, with what they multiply."""
    arguments = expression.args
    match expression.name:
        case "sum":
            return [(1, argument) for argument in arguments]
        case "wsum":
            return list(zip(*arguments, strict=True))
        case "sub":
            return [(1, arguments[0]), (-1, arguments[1])]
        case "-":
            return [(-1, arguments[0])]
        case "mul" if not isinstance(arguments[0], Expression):
            return [(arguments[0], arguments[1])]
    return None
