"""Every constraint that is accepted: its signature, when it is lowered, and by what."""

from collections.abc import Callable
from typing import Final, final

from mypy_extensions import i64

from translator.errors import FlatZincError
from translator.lowering.constraints import (
    arithmetic,
    assignments,
    automata,
    booleans,
    costs,
    distinct,
    elements,
    extension,
    graphs,
    linear,
    orders,
    packing,
    scheduling,
)
from translator.lowering.context import Context
from translator.model import Constraint

# A relation takes two more literals: if the first is true it must hold, and if the second is true it must not.
Relation = Callable[[Context, list[object], i64, i64], None]
Poster = Callable[[Context, list[object]], None]

# How a relation's last argument controls it.
PLAIN: Final = 0
REIFIED: Final = 1
IMPLIED: Final = 2

# Constraints are lowered in stages, so that those which can bind a variable to a literal come before its uses.
BOUNDS: Final = 0
VALUES: Final = 1
COMPARISONS: Final = 2
EQUIVALENCES: Final = 3
CONVERSIONS: Final = 4
GENERAL: Final = 5
STAGES: Final = 6


@final
class Rule:
    def __init__(
        self, signature: str, stage: int, poster: Poster | None, relation: Relation | None, control: int
    ) -> None:
        self.signature = signature
        self.stage = stage
        self.poster = poster
        self.relation = relation
        self.control = control
        self.comparison = ""  # for a reified comparison: eq, ne, le or lt


_RULES: Final[dict[str, list[Rule]]] = {}


def _function(name: str, signature: str, poster: Poster, stage: int = GENERAL) -> None:
    _RULES[name] = [Rule(signature, stage, poster, None, PLAIN)]


def _relation(name: str, signature: str, relation: Relation, stage: int = GENERAL) -> None:
    _RULES[name] = [Rule(signature, stage, None, relation, PLAIN)]
    _RULES[name + "_reif"] = [Rule(signature + "b", GENERAL, None, relation, REIFIED)]
    _RULES[name + "_imp"] = [Rule(signature + "b", GENERAL, None, relation, IMPLIED)]


def _comparison(name: str, relation: Relation) -> None:
    _relation("int_" + name, "ii", relation)
    _RULES[f"int_{name}_reif"][0].comparison = name


def _connective(name: str, signature: str, relation: Relation, stage: int = GENERAL) -> None:
    """Its usual form has a result, and no suffix."""
    _relation(name, signature, relation, stage)
    _RULES[name] += _RULES[name + "_reif"]


_comparison("eq", linear.int_eq)
_comparison("ne", linear.int_ne)
_comparison("le", linear.int_le)
_comparison("lt", linear.int_lt)
_relation("int_lin_eq", "CIc", linear.lin_eq)
_relation("int_lin_ne", "CIc", linear.lin_ne)
_relation("int_lin_le", "CIc", linear.lin_le)
_relation("bool_lin_eq", "CBi", linear.lin_eq)
_relation("bool_lin_le", "CBc", linear.lin_le)
_relation("set_in", "is", extension.set_in)
_function("int_plus", "iii", linear.int_plus)

_relation("bool_eq", "bb", booleans.bool_eq, EQUIVALENCES)
_relation("bool_not", "bb", booleans.bool_xor, EQUIVALENCES)
_relation("bool_le", "bb", booleans.bool_le)
_relation("bool_lt", "bb", booleans.bool_lt)
_relation("bool_clause", "BB", booleans.clause)
_relation("array_bool_xor", "B", booleans.array_xor)
_connective("bool_xor", "bb", booleans.bool_xor, EQUIVALENCES)
_connective("bool_and", "bb", booleans.bool_and)
_connective("bool_or", "bb", booleans.bool_or)
_connective("array_bool_and", "B", booleans.array_and)
_connective("array_bool_or", "B", booleans.array_or)
_function("bool2int", "bi", booleans.bool2int, CONVERSIONS)

_function("int_abs", "ii", arithmetic.int_abs)
_function("int_min", "iii", arithmetic.int_min)
_function("int_max", "iii", arithmetic.int_max)
_function("array_int_minimum", "iI", arithmetic.array_minimum)
_function("array_int_maximum", "iI", arithmetic.array_maximum)
_function("int_times", "iii", arithmetic.int_times)
_function("int_div", "iii", arithmetic.int_div)
_function("int_mod", "iii", arithmetic.int_mod)
_function("int_pow", "iii", arithmetic.int_pow)
_function("int_pow_fixed", "ici", arithmetic.int_pow)

_function("array_int_element", "iCi", elements.int_element)
_function("array_var_int_element", "iIi", elements.int_element)
_function("array_bool_element", "iKb", elements.bool_element)
_function("array_var_bool_element", "iBb", elements.bool_element)

_function("hallset_all_different", "I", distinct.all_different, VALUES)
_function("fzn_all_different_int", "I", distinct.all_different, VALUES)
_function("all_different_int", "I", distinct.all_different, VALUES)
_function("hallset_all_different_except_0", "I", distinct.all_different_except_0, VALUES)
_function("hallset_overlapping_alldiff", "IS", distinct.overlapping_alldiff, VALUES)
_function("hallset_global_cardinality", "ICI", assignments.global_cardinality)
_function("hallset_inverse", "IcIc", assignments.inverse, VALUES)
_function("hallset_circuit", "Ic", assignments.circuit, VALUES)
_function("hallset_subcircuit", "Ic", assignments.subcircuit, VALUES)
_function("hallset_rooted", "CCBBB", graphs.rooted)
_function("hallset_connected", "CCBB", graphs.connected)
_function("hallset_lex_less", "II", orders.lex_less)
_function("hallset_lex_lesseq", "II", orders.lex_lesseq)
_function("hallset_table", "IC", extension.table)
_function("hallset_regular", "IccCcs", automata.regular)
_function("hallset_cumulative", "IIIi", scheduling.cumulative)
_function("hallset_disjunctive", "II", scheduling.disjunctive)
_function("hallset_disjunctive_strict", "II", scheduling.disjunctive_strict)
_function("hallset_distance_cost", "ICCCCi", costs.pair_cost)
_function("hallset_pair_cost", "ICCCCccci", costs.pair_cost)
_function("hallset_mixing_cost", "ICi", costs.mixing_cost)
_function("hallset_bin_packing_capa", "CICc", packing.bin_packing_capa)
_function("hallset_bin_packing_load", "IICc", packing.bin_packing_load)


def constraint_names() -> list[str]:
    return sorted(_RULES)


def rule_for(constraint: Constraint) -> Rule:
    rules = _RULES.get(constraint.name)
    if rules is None:
        raise FlatZincError(constraint.line, f"unknown constraint {constraint.name}")
    for rule in rules:
        if len(rule.signature) == len(constraint.args):
            return rule
    wanted = " or ".join(str(len(rule.signature)) for rule in rules)
    raise FlatZincError(constraint.line, f"{constraint.name} takes {wanted} arguments, not {len(constraint.args)}")
