"""All the rows of a model."""

from typing import Final

from propagator.search.bounds.rows import Rows
from translator.lowering.context import Context
from translator.lowering.registry import rule_for
from translator.model import MAXIMIZE, Constraint, Model
from translator.planning.relaxation.encodings import tie_index, tie_literals
from translator.planning.relaxation.functions import relax_function
from translator.planning.relaxation.global_constraints import DISTINCT, relax_global
from translator.planning.relaxation.relations import relax_relation
from translator.planning.relaxation.terms import Reader
from translator.presolve.rows import row_of

MAX_ENTRIES: Final = 1000000  # after which the remaining constraints are left out


def model_rows(context: Context, model: Model) -> Rows:
    """The engine must be at its root's fixpoint."""
    objective = int(context.view(model.objective))
    reader = Reader(context, objective ^ int(model.goal == MAXIMIZE))
    reader.rows.equal([reader.term(1, model.objective), (-1, objective)], 0)
    for constraint in sorted(model.constraints, key=_can_wait):
        if len(reader.rows.columns) < MAX_ENTRIES:
            _relax(reader, constraint)
    for constraint in model.constraints:
        row = row_of(constraint) if constraint.name in ("int_lin_eq", "int_eq", "int_plus") else None
        if row is not None and 2 <= len(row.weights) <= 3 and len(reader.rows.columns) < MAX_ENTRIES:
            tie_index(reader, row)
    reader.tie_selections()
    tie_literals(reader)
    return reader.rows


def _can_wait(constraint: Constraint) -> bool:
    """Plain sums, and with them the objective, come first."""
    return not constraint.name.startswith("int_lin") or constraint.name.endswith(("_reif", "_imp"))


def _relax(reader: Reader, constraint: Constraint) -> None:
    rule = rule_for(constraint)
    if rule.relation is not None:
        relax_relation(reader, constraint, rule)
    elif constraint.name.startswith("hallset_") or constraint.name in DISTINCT:
        relax_global(reader, constraint.name, constraint.args)
    else:
        relax_function(reader, constraint.name, constraint.args)
