"""CPMpy's Boolean expressions, as records of a draft.

CPMpy's own flattening is not used: it decomposes a global under a condition, where the engine keeps it whole.
"""

from typing import Any

from cpmpy import BoolVal, InDomain
from cpmpy.expressions.core import Comparison, Expression
from cpmpy.expressions.variables import _NumVarImpl

from hallset.cpmpy.constraints import CONSTRAINTS
from hallset.cpmpy.draft import Draft, Literal, negation, parity, signed
from hallset.cpmpy.integers import Numbers, Variables, flattened, whole_number
from translator import intsets
from translator.model.records import AT_MOST, EQUAL, UNEQUAL
from translator.model.sums import Sum

Claim = tuple[Any, bool]  # an expression, and the value that it is to have

_OPPOSITES = {"==": "!=", "!=": "==", "<=": ">", ">": "<=", "<": ">=", ">=": "<"}
# As `sign * (left - right) + gap`, in a relation to 0.
_FORMS = {
    "==": (1, 0, EQUAL),
    "!=": (1, 0, UNEQUAL),
    "<=": (1, 0, AT_MOST),
    "<": (1, 1, AT_MOST),
    ">=": (-1, 0, AT_MOST),
    ">": (-1, 1, AT_MOST),
}


class Logic:
    def __init__(self) -> None:
        self.draft = Draft()
        self.variables = Variables(self.draft)

    def numbers(self, is_required: bool) -> Numbers:
        return Numbers(self.draft, self.variables, self.literal, self.require, is_required)

    def require(self, expression: Any, truth: bool = True, condition: Literal = True) -> None:
        """Where the condition is true, the expression has this value."""
        draft = self.draft
        if condition is False:
            return
        if _is_atom(expression):
            draft.require_any([signed(self.literal(expression), truth)], condition)
        elif junction := _junction(expression, truth):
            needs_all, claims = junction
            for claim in claims if needs_all else []:
                self.require(*claim, condition)
            if not needs_all:
                self._require_any(claims, condition)
        elif odd := _parity(expression):
            draft.require(parity([*map(self.literal, odd[0])], odd[1] == truth), condition)
        else:
            self._require_of_numbers(expression, truth, condition)

    def _require_any(self, claims: list[Claim], condition: Literal) -> None:
        compound = [claim for claim in claims if not _is_atom(claim[0])]
        excuses = [signed(self.literal(expression), truth) for expression, truth in claims if _is_atom(expression)]
        excuses = [literal for literal in (*excuses, negation(condition)) if literal is not False]
        if len(compound) == 1 and len(excuses) <= 1:
            self.require(*compound[0], negation(excuses[0]) if excuses else True)
        else:
            self.draft.require_any([*excuses, *(self._sufficient(*claim) for claim in compound)])

    def _sufficient(self, expression: Any, truth: bool) -> Literal:
        """A literal that implies the claim, and can be true whenever that holds."""
        if not _wants_global(expression, truth):
            return signed(self.literal(expression), truth)
        literal = (self.draft.variable(None), True)
        self.require(expression, truth, literal)
        return literal

    def _require_of_numbers(self, expression: Any, truth: bool, condition: Literal) -> None:
        draft, is_required = self.draft, truth and condition is True
        numbers = self.numbers(is_required)
        if isinstance(expression, Comparison):
            name = expression.name if truth else _OPPOSITES[expression.name]
            total, relation = _compared(numbers.difference(expression.args, is_required and name == "=="), name)
            draft.require_relation(total, relation, condition if truth else draft.all_of([condition, *numbers.guards]))
        elif not truth or not expression.is_bool():
            draft.require_any([signed(self.literal(expression), truth)], condition)
        elif isinstance(expression, InDomain):
            draft.require_within(numbers.term(expression.args[0]), _runs(expression.args[1]), condition)
        elif expression.name in CONSTRAINTS:
            CONSTRAINTS[expression.name](numbers, expression, condition)
        else:
            for part in flattened(numbers.decompose(expression, is_positive=True)):
                self.require(part, True, condition)
        for guard in numbers.guards if truth else []:
            draft.require_any([guard], condition)

    def literal(self, expression: Any) -> Literal:
        """True just when the expression is. An integer counts as true unless it is 0."""
        draft = self.draft
        if _is_atom(expression):
            is_variable = isinstance(expression, _NumVarImpl)
            return self.variables.literal(expression) if is_variable else bool(whole_number(expression))
        if junction := _junction(expression, True):
            literals = [signed(self.literal(part), truth) for part, truth in junction[1]]
            return draft.all_of(literals) if junction[0] else draft.any_of(literals)
        if odd := _parity(expression):
            return signed(draft.odd([*map(self.literal, odd[0])]), odd[1])
        numbers = self.numbers(False)
        if isinstance(expression, Comparison):
            holds = [draft.relation(*_compared(numbers.difference(expression.args, False), expression.name))]
        elif not expression.is_bool():
            holds = [draft.relation(numbers.add(Sum(), 1, expression), UNEQUAL)]
        elif isinstance(expression, InDomain):
            holds = [draft.within(numbers.term(expression.args[0]), _runs(expression.args[1]))]
        else:
            holds = [*map(self.literal, flattened(numbers.decompose(expression)))]
        return draft.all_of([*holds, *numbers.guards])


def _is_atom(expression: Any) -> bool:
    if isinstance(expression, _NumVarImpl):
        return bool(expression.is_bool())
    return isinstance(expression, BoolVal) or not isinstance(expression, Expression)


def _junction(expression: Any, truth: bool) -> tuple[bool, list[Claim]] | None:
    """For a connective with this value, whether all the claims must hold or only one, and those claims."""
    if isinstance(expression, _NumVarImpl):  # which may have any name
        return None
    match expression.name:
        case "and" | "or":
            return (expression.name == "and") == truth, [(part, truth) for part in expression.args]
        case "->":
            return not truth, [(expression.args[0], not truth), (expression.args[1], truth)]
        case "not":
            return True, [(expression.args[0], not truth)]
    return None


def _parity(expression: Any) -> tuple[list[Any], bool] | None:
    """Booleans, and whether the expression says that an odd number of them are true."""
    if isinstance(expression, _NumVarImpl) or expression.name not in ("xor", "==", "!="):
        return None
    if expression.name == "xor" or all(isinstance(side, Expression) and side.is_bool() for side in expression.args):
        return list(expression.args), expression.name != "=="
    return None


def _wants_global(expression: Any, truth: bool) -> bool:
    if _is_atom(expression) or not expression.is_bool():
        return False
    if junction := _junction(expression, truth):
        return any(_wants_global(*claim) for claim in junction[1])
    return truth and expression.name in CONSTRAINTS


def _compared(difference: Sum, name: str) -> tuple[Sum, int]:
    sign, gap, relation = _FORMS[name]
    return Sum(gap).add_sum(sign, difference), relation


def _runs(values: Any) -> list[int]:
    return intsets.from_values([whole_number(value) for value in values])
