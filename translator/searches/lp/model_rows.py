"""All the rows of a model."""

from propagator.search.bounds.rows import Rows
from translator.analysis.facts import Facts
from translator.lowering.constraints.linear import is_conversion
from translator.lowering.context import Context
from translator.model.global_records import Global
from translator.model.records import Clause, Linear, Membership, Parity, Record
from translator.model.sums import excess
from translator.model.variables import MAXIMIZE
from translator.searches.lp.encodings import tie_index, tie_literals
from translator.searches.lp.functions import relax_function
from translator.searches.lp.global_constraints import relax_global
from translator.searches.lp.hulls import relax_families
from translator.searches.lp.relations import relax_relation
from translator.searches.lp.terms import Reader


def model_rows(context: Context, facts: Facts) -> Rows:
    """The engine must be at its root's fixpoint."""
    model = facts.model
    objective = int(context.view(model.objective))
    reader = Reader(context, objective ^ int(model.goal == MAXIMIZE))
    reader.rows.equal([reader.term(1, model.objective), (-1, objective)], 0)
    for record in sorted(model.constraints, key=_can_wait):
        if reader.has_room():
            _relax(reader, record)
    relax_families(reader, facts)
    for record in model.constraints:
        if isinstance(record, Linear) and record.is_equation() and not is_conversion(record):
            total = excess(record)
            if 2 <= len(total.weights) <= 3 and reader.has_room():
                tie_index(reader, total)
    reader.tie_selections()
    tie_literals(reader)
    return reader.rows


def _can_wait(record: Record) -> bool:
    """Plain sums, and with them the objective, come first."""
    return not (isinstance(record, Linear) and record.is_plain())


def _relax(reader: Reader, record: Record) -> None:
    if isinstance(record, (Linear, Clause, Parity, Membership)):
        relax_relation(reader, record)
    elif reader.context.engine.is_true(reader.context.literal(record.condition)):
        (relax_global if isinstance(record, Global) else relax_function)(reader, record)
