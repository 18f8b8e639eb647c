"""Easier models for questions about some of the parts."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from typing import cast

from translator import intsets
from translator.model.model import Model
from translator.model.records import ABSOLUTE, TIMES, Arithmetic, Clause, Element, Extremum, Linear, Record
from translator.model.sums import excess
from translator.model.variables import Term, Variable


def sliced(model: Model, used: Collection[Variable], poll: Callable[[], None]) -> tuple[Model, list[Variable]]:
    """As little of the model as lets `used` take just the same values together, and those variables in it."""
    if model.has_floats:  # their definitions must stay whole
        return model, list(used)
    small = Model()
    copies: dict[Variable, Variable] = {}
    lists: dict[int, object] = {}  # long ones are shared between records

    def copy(value: object) -> object:
        if isinstance(value, Variable):
            if value not in copies:
                copies[value] = small.new_variable(value.domain, value.is_bool, value.introduced)
                copies[value].name = value.name
            return copies[value]
        if isinstance(value, list) and id(value) not in lists:
            lists[id(value)] = [copy(entry) for entry in value]
        return lists[id(value)] if isinstance(value, list) else value

    records = _needed_records(model, set(used), poll)
    empty = (variable for variable in model.variables if variable.domain is not None and not variable.domain.runs)
    for variable in sorted({*used, *empty}.union(*records.values()), key=lambda variable: variable.index):
        copy(variable)
    for record in records:
        twin = cast(Callable[..., Record], type(record))(*map(copy, record.arguments()))
        twin.enforced_by(cast(Term, copy(record.condition)), record.is_reified)
        twin.defines, twin.strength = record.defines and copies.get(record.defines), record.strength
        small.constraints.append(twin.at(record.line))
    return small, [copies[variable] for variable in used]


def _needed_records(model: Model, used: set[Variable], poll: Callable[[], None]) -> dict[Record, list[Variable]]:
    """A record goes if a variable that matters nowhere else can always be chosen to satisfy it."""
    records: dict[Record, list[Variable]] = {}
    readers: defaultdict[Variable, list[Record]] = defaultdict(list)
    uses: Counter[Variable] = Counter()  # in the records that are left
    switches: Counter[Variable] = Counter()  # those of its uses that are satisfied when it is false
    for record in model.constraints:
        if len(records) % 4096 == 0:
            poll()
        records[record] = record.variables()
        for variable in records[record]:
            readers[variable].append(record)
            uses[variable] += 1
        for variable in _switches(record):
            switches[variable] += 1
    waiting = list(readers)
    while waiting:
        variable = waiting.pop()
        count = uses[variable]
        if not count or count > switches[variable] + 1 or variable in used:
            continue
        live = readers[variable] = [record for record in readers[variable] if record in records]
        if count == switches[variable] or (count == 1 and _can_satisfy(variable, live[0], model)):
            for record in dict.fromkeys(live):
                for other in records.pop(record):
                    uses[other] -= 1
                    waiting.append(other)
                for other in _switches(record):
                    switches[other] -= 1
    return records


def _switches(record: Record) -> list[Variable]:
    if isinstance(record.condition, Variable):
        return [] if record.is_reified else [record.condition]
    if isinstance(record, Clause) and record.is_plain() and not record.is_negated:
        return [term for term in record.negative if isinstance(term, Variable)]
    return []


def _can_satisfy(variable: Variable, record: Record, model: Model) -> bool:
    """Whatever values the record's other variables take."""
    if record.condition is variable:
        return True
    if not record.is_plain():
        return False
    if isinstance(record, Clause):
        return not record.is_negated
    if record.defines not in (None, variable):  # the sentences name a variable by what defines it
        return False
    needed = _range_of(variable, record, model)
    return bool(needed) and intsets.intersection(needed, model.runs(variable)) == needed


def _range_of(variable: Variable, record: Record, model: Model) -> list[int]:
    """If the record makes the variable a total function of the others, values that include all its results."""
    if isinstance(record, Linear) and record.is_equation():
        total = excess(record)
        sign = -total.weights.pop(variable, 0)
        ends = [sorted(sign * weight * end for end in model.span(other)) for other, weight in total.weights.items()]
        return [sign * total.constant + sum(pair[side] for pair in ends) for side in (0, 1)] if sign**2 == 1 else []
    if record.results() != [variable]:
        return []
    if isinstance(record, Element):
        first, last = model.span(record.index)
        if first < 1 or last > len(record.array):
            return []
        ends_of_entries = [end for entry in record.array[first - 1 : last] for end in model.span(entry)]
        values = intsets.from_values(ends_of_entries)
        return values if record.is_constant else values[:1] + values[-1:]
    if isinstance(record, Extremum) and record.terms:
        pick = max if record.sign > 0 else min
        return [pick(model.span(term)[side] for term in record.terms) for side in (0, 1)]
    if isinstance(record, Arithmetic) and record.operator == TIMES:
        corners = [left * right for left in model.span(record.left) for right in model.span(record.right)]
        return [min(corners), max(corners)]
    if isinstance(record, Arithmetic) and record.operator == ABSOLUTE:
        low, high = model.span(record.left)
        return [max(low, -high, 0), max(-low, high)]
    return []


def committed(model: Model, on: list[Variable], off: list[Variable]) -> Model:
    """The model with those guards fixed. What the true ones switch on, directly or by conjunctions, is plain."""
    switched: defaultdict[Term, list[Term]] = defaultdict(list)
    for record in model.constraints:
        if isinstance(record, Clause) and record.is_negated:
            switched[record.condition] += record.negative
        elif isinstance(record, Clause) and record.is_plain() and len(record.positive) == len(record.negative) == 1:
            switched[record.negative[0]] += record.positive
    true: list[Term] = [*on]
    for boolean in true:  # grows as it is read
        true += switched.pop(boolean, [])
    conditions = {boolean for boolean in true if isinstance(boolean, Variable)}
    records = [record.plain() if record.condition in conditions else record for record in model.constraints]
    return model.with_constraints([Clause([*off], list(dict.fromkeys(true)), True), *records])
