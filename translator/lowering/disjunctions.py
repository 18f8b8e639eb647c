"""Two inequalities of which one must hold and both cannot, as when two tasks share a machine, need only one literal.

Each is then enforced one way only, since it denies the other.
"""

from translator.lowering.context import Context
from translator.model.records import AT_MOST, Clause, Linear, Record
from translator.model.sums import excess
from translator.model.variables import Term, Variable


def merge_disjunctions(context: Context, records: list[Record]) -> set[Record]:
    """Binds the literals, and gives the inequalities that need no converse."""
    meanings: dict[Term, Linear] = {}
    for record in records:
        if isinstance(record, Linear) and record.is_reified and record.relation == AT_MOST and len(record.terms) > 1:
            if isinstance(record.condition, Variable):
                meanings[record.condition] = record
    merged: set[Record] = set()
    for record in records if meanings else []:
        if isinstance(record, Clause) and record.is_plain() and not record.is_negated and not record.negative:
            pair = [meanings[term] for term in record.positive if term in meanings]
            if len(pair) == 2 == len(record.positive) and _are_exclusive(context, pair[0], pair[1]):
                context.bind(pair[1].condition, context.literal(pair[0].condition) ^ 1)
                merged.update(pair)
    return merged


def _are_exclusive(context: Context, first: Linear, second: Linear) -> bool:
    context.engine.spend(64)
    total = excess(first).add_sum(1, excess(second))
    least = [min(weight * end for end in context.model.span(term)) for term, weight in total.weights.items()]
    return total.constant + sum(least) > 0
