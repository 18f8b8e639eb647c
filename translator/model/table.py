"""Every FlatZinc name that is accepted, with its signature and the record that it stands for."""

from collections.abc import Callable
from typing import Any, Final, cast, final

from translator.errors import FlatZincError
from translator.model import arguments, directives
from translator.model.directives import Directive
from translator.model.flatzinc import Call, FlatZinc
from translator.model.floats import ENTRY, LESS, MAXIMUM, MINIMUM, FloatDomain, FloatFunction, FloatLinear, Unscalable
from translator.model.global_records import (
    CAPPED,
    PACKED,
    STRICT,
    UNARY,
    AllDifferent,
    Circuit,
    Inverse,
    Lexicographic,
    ValueCount,
    ValueOrder,
)
from translator.model.model import Model
from translator.model.records import (
    ABSOLUTE,
    AT_MOST,
    EQUAL,
    POWER,
    QUOTIENT,
    REMAINDER,
    TIMES,
    UNEQUAL,
    Arithmetic,
    Clause,
    Element,
    Extremum,
    Linear,
    Membership,
    Parity,
    Record,
    compare,
)
from translator.model.signatures import check_arguments
from translator.model.variables import Term

Maker = Callable[[list[Any]], Record | None]  # None for floats that cannot be scaled

# The forms of a name. In the last three, one more argument is the condition.
PLAIN: Final = 1
IMPLIED: Final = 2  # with _imp
REIFIED: Final = 4  # with _reif
WITH_RESULT: Final = 8  # reified, with no suffix
CONSTRAINT: Final = PLAIN | IMPLIED
RELATION: Final = CONSTRAINT | REIFIED
CONNECTIVE: Final = RELATION | WITH_RESULT

NONE: Final[list[Term]] = []
ADDITION: Final = [1, 1, -1]

TABLE: Final[list[tuple[str, str, int, Maker]]] = [
    ("int_eq", "ii", RELATION, lambda a: compare(a[0], EQUAL, a[1])),
    ("int_ne", "ii", RELATION, lambda a: compare(a[0], UNEQUAL, a[1])),
    ("int_le", "ii", RELATION, lambda a: compare(a[0], AT_MOST, a[1])),
    ("int_lt", "ii", RELATION, lambda a: compare(a[0], AT_MOST, a[1], 1)),
    ("int_lin_eq", "CIc", RELATION, lambda a: arguments.linear(a[0], a[1], EQUAL, a[2])),
    ("int_lin_ne", "CIc", RELATION, lambda a: arguments.linear(a[0], a[1], UNEQUAL, a[2])),
    ("int_lin_le", "CIc", RELATION, lambda a: arguments.linear(a[0], a[1], AT_MOST, a[2])),
    ("bool_lin_eq", "CBi", RELATION, lambda a: arguments.linear(a[0], a[1], EQUAL, a[2])),
    ("bool_lin_le", "CBc", RELATION, lambda a: arguments.linear(a[0], a[1], AT_MOST, a[2])),
    ("int_plus", "iii", CONSTRAINT, lambda a: Linear(ADDITION, a[:3], EQUAL, 0)),
    ("bool2int", "bi", CONSTRAINT, lambda a: compare(a[0], EQUAL, a[1])),
    ("set_in", "is", RELATION, lambda a: Membership(a[0], a[1])),
    ("bool_clause", "BB", RELATION, lambda a: Clause(a[0], a[1], False)),
    ("bool_le", "bb", RELATION, lambda a: Clause([a[1]], [a[0]], False)),
    ("bool_lt", "bb", RELATION, lambda a: Clause([a[0]], [a[1]], True)),
    ("bool_or", "bb", CONNECTIVE, lambda a: Clause(a[:2], NONE, False)),
    ("bool_and", "bb", CONNECTIVE, lambda a: Clause(NONE, a[:2], True)),
    ("array_bool_or", "B", CONNECTIVE, lambda a: Clause(a[0], NONE, False)),
    ("array_bool_and", "B", CONNECTIVE, lambda a: Clause(NONE, a[0], True)),
    ("bool_eq", "bb", RELATION, lambda a: Parity(a[:2], False)),
    ("bool_not", "bb", RELATION, lambda a: Parity(a[:2], True)),
    ("bool_xor", "bb", CONNECTIVE, lambda a: Parity(a[:2], True)),
    ("array_bool_xor", "B", RELATION, lambda a: Parity(a[0], True)),
    ("int_abs", "ii", CONSTRAINT, lambda a: Arithmetic(ABSOLUTE, a[0], 0, a[1])),
    ("int_times", "iii", CONSTRAINT, lambda a: Arithmetic(TIMES, a[0], a[1], a[2])),
    ("int_div", "iii", CONSTRAINT, lambda a: Arithmetic(QUOTIENT, a[0], a[1], a[2])),
    ("int_mod", "iii", CONSTRAINT, lambda a: Arithmetic(REMAINDER, a[0], a[1], a[2])),
    ("int_pow", "iii", CONSTRAINT, lambda a: Arithmetic(POWER, a[0], a[1], a[2])),
    ("int_pow_fixed", "ici", CONSTRAINT, lambda a: Arithmetic(POWER, a[0], a[1], a[2])),
    ("int_max", "iii", CONSTRAINT, lambda a: Extremum(a[2], a[:2], 1)),
    ("int_min", "iii", CONSTRAINT, lambda a: Extremum(a[2], a[:2], -1)),
    ("array_int_maximum", "iI", CONSTRAINT, lambda a: Extremum(a[0], a[1], 1)),
    ("array_int_minimum", "iI", CONSTRAINT, lambda a: Extremum(a[0], a[1], -1)),
    ("array_int_element", "iCi", CONSTRAINT, lambda a: Element(a[0], a[1], a[2], False, True)),
    ("array_var_int_element", "iIi", CONSTRAINT, lambda a: Element(a[0], a[1], a[2], False, False)),
    ("array_bool_element", "iKb", CONSTRAINT, lambda a: Element(a[0], a[1], a[2], True, True)),
    ("array_var_bool_element", "iBb", CONSTRAINT, lambda a: Element(a[0], a[1], a[2], True, False)),
    ("hallset_all_different fzn_all_different_int all_different_int", "I", CONSTRAINT, lambda a: AllDifferent(a[0])),
    ("hallset_all_different_except_0", "I", CONSTRAINT, lambda a: AllDifferent(a[0], None, True)),
    ("hallset_overlapping_alldiff", "IS", CONSTRAINT, lambda a: arguments.overlapping(a[0], a[1])),
    ("hallset_global_cardinality", "ICI", CONSTRAINT, lambda a: arguments.cardinality(a[0], a[1], a[2])),
    ("hallset_bin_packing_capa", "CICc", CONSTRAINT, lambda a: arguments.packing(a[0], a[1], a[2], a[3], CAPPED)),
    ("hallset_bin_packing_load", "IICc", CONSTRAINT, lambda a: arguments.packing(a[0], a[1], a[2], a[3], PACKED)),
    ("hallset_cumulative", "IIIi", CONSTRAINT, lambda a: arguments.resource(a[0], a[1], a[2], a[3])),
    ("hallset_disjunctive", "II", CONSTRAINT, lambda a: arguments.resource(a[0], a[1], [1] * len(a[0]), 1, UNARY)),
    (
        "hallset_disjunctive_strict",
        "II",
        CONSTRAINT,
        lambda a: arguments.resource(a[0], a[1], [1] * len(a[0]), 1, STRICT),
    ),
    ("hallset_inverse", "IcIc", CONSTRAINT, lambda a: Inverse(a[0], a[1], a[2], a[3])),
    ("hallset_circuit", "Ic", CONSTRAINT, lambda a: Circuit(a[0], a[1], False)),
    ("hallset_subcircuit", "Ic", CONSTRAINT, lambda a: Circuit(a[0], a[1], True)),
    ("hallset_rooted", "CCBBB", CONSTRAINT, lambda a: arguments.graph(a[0], a[1], a[2], a[3], a[4])),
    ("hallset_connected", "CCBB", CONSTRAINT, lambda a: arguments.graph(a[0], a[1], a[2], a[3], None)),
    ("hallset_lex_less", "II", CONSTRAINT, lambda a: Lexicographic(a[0], a[1], True)),
    ("hallset_lex_lesseq", "II", CONSTRAINT, lambda a: Lexicographic(a[0], a[1], False)),
    ("hallset_value_precede_chain", "CI", CONSTRAINT, lambda a: ValueOrder(a[0], a[1])),
    ("hallset_nvalue", "iI", CONSTRAINT, lambda a: ValueCount(a[0], a[1])),
    ("hallset_table", "IC", CONSTRAINT, lambda a: arguments.table(a[0], a[1])),
    ("hallset_regular", "IccCcs", CONSTRAINT, lambda a: arguments.regular(a[0], a[1], a[2], a[3], a[4], a[5])),
    ("hallset_distance_cost", "ICCCCi", CONSTRAINT, lambda a: arguments.pair_cost(a[:6])),
    ("hallset_pair_cost", "ICCCCccci", CONSTRAINT, lambda a: arguments.pair_cost(a[:9])),
    ("hallset_mixing_cost", "ICi", CONSTRAINT, lambda a: arguments.mixing_cost(a[0], a[1], a[2])),
    ("fzn_on_restart_status", "i", PLAIN, lambda a: Directive(directives.STATUS, a)),
    ("fzn_on_restart_last_val_int", "ii", PLAIN, lambda a: Directive(directives.LAST_VALUE, a)),
    ("fzn_on_restart_last_val_bool", "bb", PLAIN, lambda a: Directive(directives.LAST_VALUE, a)),
    ("fzn_on_restart_sol_int", "ii", PLAIN, lambda a: Directive(directives.SOLUTION_VALUE, a)),
    ("fzn_on_restart_sol_bool", "bb", PLAIN, lambda a: Directive(directives.SOLUTION_VALUE, a)),
    ("fzn_on_restart_uniform_int", "cci", PLAIN, lambda a: Directive(directives.UNIFORM, a)),
    ("fzn_on_restart_complete", "b", PLAIN, lambda a: Directive(directives.COMPLETE, a)),
    ("hallset_pareto", "I", PLAIN, lambda a: Directive(directives.PARETO, a[0])),
    ("fzn_assume", "B", PLAIN, lambda a: Directive(directives.ASSUME, a[0])),
    ("float_eq", "ff", RELATION, lambda a: arguments.float_balance([1.0, -1.0], a[:2], EQUAL)),
    ("float_ne", "ff", RELATION, lambda a: arguments.float_balance([1.0, -1.0], a[:2], UNEQUAL)),
    ("float_le", "ff", RELATION, lambda a: arguments.float_balance([1.0, -1.0], a[:2], AT_MOST)),
    ("float_lt", "ff", RELATION, lambda a: arguments.float_balance([1.0, -1.0], a[:2], LESS)),
    ("float_lin_eq", "RFr", RELATION, lambda a: arguments.float_linear(a[0], a[1], EQUAL, a[2])),
    ("float_lin_ne", "RFr", RELATION, lambda a: arguments.float_linear(a[0], a[1], UNEQUAL, a[2])),
    ("float_lin_le", "RFr", RELATION, lambda a: arguments.float_linear(a[0], a[1], AT_MOST, a[2])),
    ("float_lin_lt", "RFr", RELATION, lambda a: arguments.float_linear(a[0], a[1], LESS, a[2])),
    ("int2float", "if", PLAIN, lambda a: arguments.float_balance([1.0, -1.0], a, EQUAL)),
    ("float_plus", "fff", PLAIN, lambda a: arguments.float_balance([1.0, 1.0, -1.0], a, EQUAL)),
    ("float_dom", "fE", PLAIN, lambda a: FloatDomain(a[0], [float(bound) for bound in a[1]])),
    ("float_abs", "ff", PLAIN, lambda a: FloatFunction(ABSOLUTE, a[:1], a[1])),
    ("float_times", "fff", PLAIN, lambda a: FloatFunction(TIMES, a[:2], a[2])),
    ("float_div", "fff", PLAIN, lambda a: arguments.float_quotient(a[0], a[1], a[2])),
    ("float_pow", "fff", PLAIN, lambda a: arguments.float_power(a[0], a[1], a[2])),
    ("float_max", "fff", PLAIN, lambda a: FloatFunction(MAXIMUM, a[:2], a[2])),
    ("float_min", "fff", PLAIN, lambda a: FloatFunction(MINIMUM, a[:2], a[2])),
    ("array_float_maximum", "fF", PLAIN, lambda a: FloatFunction(MAXIMUM, a[1], a[0])),
    ("array_float_minimum", "fF", PLAIN, lambda a: FloatFunction(MINIMUM, a[1], a[0])),
    ("array_float_element", "iRf", PLAIN, lambda a: FloatFunction(ENTRY, a[1], a[2], a[0])),
    ("array_var_float_element", "iFf", PLAIN, lambda a: FloatFunction(ENTRY, a[1], a[2], a[0])),
]


@final
class _Form:
    def __init__(self, signature: str, form: int, make: Maker) -> None:
        self.signature = signature if form == PLAIN else signature + "b"
        self.form = form
        self.make = make


def _forms_by_name() -> dict[str, list[_Form]]:
    found: dict[str, list[_Form]] = {}
    for names, signature, forms, make in TABLE:
        for form, suffix in ((PLAIN, ""), (IMPLIED, "_imp"), (REIFIED, "_reif"), (WITH_RESULT, "")):
            for name in names.split() if forms & form else []:
                found.setdefault(name + suffix, []).append(_Form(signature, form, make))
    return found


FORMS: Final = _forms_by_name()


def typed_model(flatzinc: FlatZinc, poll: Callable[[], None], consumes: bool = False) -> Model:
    """Raises FlatZincError for a call that is unknown or has the wrong arguments.

    If it `consumes` the calls, each goes as its record comes, so that a large model is never held twice.
    """
    model = Model()
    model.copy_from(flatzinc)
    calls = flatzinc.constraints if consumes else list(flatzinc.constraints)
    calls.reverse()
    while calls:
        if len(calls) % 1024 == 0:
            poll()
        record = record_of(calls.pop())
        if isinstance(record, (FloatLinear, FloatFunction, FloatDomain, Unscalable)):
            model.has_floats = True
        if isinstance(record, Directive):
            model.directives.append(record)
        else:
            model.constraints.append(record)
    return model


def record_of(call: Call) -> Record:
    forms = FORMS.get(call.name)
    if forms is None:
        if not any(variable.is_float for variable in call.variables()):
            raise FlatZincError(call.line, f"unknown constraint {call.name}")
        return Unscalable(call.name, call.variables()).at(call.line)
    form = forms[0] if len(forms[0].signature) == len(call.args) else forms[-1]
    if len(form.signature) != len(call.args):
        wanted = " or ".join([str(len(each.signature)) for each in forms])
        raise FlatZincError(call.line, f"{call.name} takes {wanted} arguments, not {len(call.args)}")
    check_arguments(call, form.signature)
    try:
        record = form.make(call.args) or Unscalable(call.name, call.variables())
    except FlatZincError as error:
        raise FlatZincError(call.line, error.cause) from None
    if form.form != PLAIN:
        record.enforced_by(cast(Term, call.args[-1]), form.form != IMPLIED)
    record.defines = call.defines
    record.strength = call.strength
    return record.at(call.line)
