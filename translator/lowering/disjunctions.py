"""Two inequalities of which one must hold and both cannot, as when two tasks share a machine, need only one literal.

Each is then enforced one way only, since it denies the other.
"""

from translator.lowering.context import Context
from translator.model.global_records import AllDifferent
from translator.model.records import AT_MOST, Clause, Linear, Record
from translator.model.sums import excess
from translator.model.variables import Term, Variable


def merge_disjunctions(context: Context, records: list[Record]) -> set[Record]:
    """Binds the literals, and gives the inequalities that need no converse."""
    meanings: dict[Term, Linear] = {}
    for record in records:
        if isinstance(record, Linear) and record.is_reified and record.relation == AT_MOST:
            if isinstance(record.condition, Variable) and len(record.terms) > 1:
                meanings[record.condition] = record
    merged: set[Record] = set()
    for first, second in _stated(records, meanings) + _implied(records, meanings) if meanings else []:
        context.engine.spend(64)
        total = excess(first).add_sum(1, excess(second))
        least = [min([weight * end for end in context.model.span(term)]) for term, weight in total.weights.items()]
        if total.constant + sum(least) > 0:
            context.bind(second.condition, context.literal(first.condition) ^ 1)
            merged.update([first, second])
    return merged


def _stated(records: list[Record], meanings: dict[Term, Linear]) -> list[tuple[Linear, Linear]]:
    """The pairs of which a clause asks for one."""
    pairs: list[tuple[Linear, Linear]] = []
    for record in records:
        if isinstance(record, Clause) and len(record.positive) == 2 and not (record.negative or record.is_negated):
            first, second = record.positive
            if record.is_plain() and first in meanings and second in meanings:
                pairs.append((meanings[first], meanings[second]))
    return pairs


def _implied(records: list[Record], meanings: dict[Term, Linear]) -> list[tuple[Linear, Linear]]:
    """`x < y` and `y < x`, where an all-different holds both variables."""
    orders: dict[tuple[Term, Term], Linear] = {}
    for row in meanings.values():
        if len(row.terms) == 2 and row.limit == -1 and row.weights[0] == -row.weights[1] and abs(row.weights[0]) == 1:
            earlier = int(row.weights[0] < 0)
            orders[row.terms[earlier], row.terms[1 - earlier]] = row
    groups: dict[Term, set[Record]] = {}
    for record in records if orders else []:
        if isinstance(record, AllDifferent) and record.is_plain() and record.subsets is None and not record.spares_zero:
            for variable in record.variables():
                groups.setdefault(variable, set()).add(record)
    pairs: list[tuple[Linear, Linear]] = []
    for left, right in list(orders) if groups else []:
        if left is not right and (right, left) in orders and groups.get(left, set()) & groups.get(right, set()):
            pairs.append((orders.pop((left, right)), orders.pop((right, left))))
    return pairs
