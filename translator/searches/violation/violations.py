"""What it means to violate each kind of constraint, as nodes."""

from collections.abc import Sequence
from typing import Final, cast

from librt.vecs import extend, vec
from mypy_extensions import i64

from propagator.search.local.violation import distances, functions
from propagator.search.local.violation.functions import Amounts, Entry, Extreme, Mapping, Operation
from propagator.search.local.violation.violations import ANY, MAX_VALUE, Summand
from translator import intsets
from translator.analysis.definitions import Definitions
from translator.analysis.families import Families
from translator.model.global_records import (
    CAPPED,
    AllDifferent,
    Circuit,
    Inverse,
    Lexicographic,
    Loads,
    Regular,
    Resource,
    Table,
    ValueCount,
    ValueOrder,
)
from translator.model.records import (
    ABSOLUTE,
    AT_MOST,
    EQUAL,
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
)
from translator.model.sums import excess
from translator.model.variables import Term, Variable, variables_in
from translator.searches.violation.nodes import Nodes, Unmeasurable

OPERATIONS: Final = {
    ABSOLUTE: functions.ABSOLUTE,
    TIMES: functions.PRODUCT,
    QUOTIENT: functions.QUOTIENT,
    REMAINDER: functions.REMAINDER,
}
MAX_LISTED: Final = 20000  # entries of a table, an automaton or a set that are looked through at each change
MAX_TERMS: Final = 1000000
MAX_PROFILED: Final = 8  # in a mean duration; longer tasks change too many of the sums by time


def node_results(definitions: Definitions, families: Families) -> dict[Record, list[Variable]]:
    """The definitions that become nodes, in their order. An equation must give a whole number."""
    results: dict[Record, list[Variable]] = {}
    for record in definitions.order:
        is_equation = isinstance(record, Linear) and record.is_plain()
        if record not in families.expressed:
            if not is_equation or definitions.solved(definitions.results[record][0]) is not None:
                results[record] = definitions.results[record]
    return results


def measure_constraint(nodes: Nodes, record: Record, results: list[Variable]) -> None:
    """Raises Unmeasurable for a constraint, or a variable in it, that local search knows too little of."""
    if isinstance(record, Linear) and results and record.is_plain():
        total = excess(record)
        sign = -total.weights.pop(results[0])
        node = nodes.weighted([sign * w for w in total.weights.values()], list(total.weights), sign * total.constant)
        nodes.equate(node, results[0], results)
    elif isinstance(record, Parity) and results and record.is_plain():
        flip = int(record.is_odd)
        nodes.equate(nodes.weighted([1 - 2 * flip], record.terms[:1], flip), results[0], results)
    elif isinstance(record, (Linear, Clause, Parity, Membership)):
        _measure_relation(nodes, record, results)
    elif not record.is_plain():
        raise Unmeasurable
    elif isinstance(record, Arithmetic) and record.operator in OPERATIONS:
        inputs = nodes.inputs([record.left] if record.operator == ABSOLUTE else [record.left, record.right])
        nodes.equate(nodes.apply(Operation(OPERATIONS[record.operator], inputs)), record.result, results)
    elif isinstance(record, Extremum):
        nodes.equate(nodes.apply(Extreme(nodes.inputs(record.terms), record.sign)), record.result, results)
    elif isinstance(record, Element) and record.array and (record.is_constant or len(record.array) <= MAX_LISTED):
        nodes.equate(_entry(nodes, record), record.result, results)
    else:
        _measure_global(nodes, record, results)


def _entry(nodes: Nodes, record: Element) -> int:
    array = record.array
    low, high = nodes.families.model.span(record.index)
    if low < 1 or high > len(array):
        nodes.confine(nodes.weighted([1], [record.index], 0), 1, len(array))
    if not record.is_constant:
        return nodes.apply(Entry(nodes.inputs([record.index, *array])))
    if id(array) not in nodes.of_array:
        nodes.families.clock.spend(8 * len(array))
        nodes.of_array[id(array)] = Amounts(vec[i64](list(range(1, len(array) + 1))), _constants(array))
    return nodes.apply(Mapping(nodes.node(record.index), nodes.of_array[id(array)]))


def _measure_relation(nodes: Nodes, record: Record, results: list[Variable]) -> None:
    total, relation = _comparison(nodes, record)
    if record.is_plain() and relation != UNEQUAL:
        nodes.confine(total, 0 if relation == EQUAL else -ANY, 0)
        return
    if relation == AT_MOST:
        holds = nodes.at_most_zero(total)
    else:
        holds = nodes.flag(Operation(functions.IS_ZERO, vec[i64]([total])))
    if relation == UNEQUAL:
        holds = nodes.confine(nodes.add([Summand(-1, holds)], 1), 0, 1)
    condition = record.condition
    if record.is_reified or record.is_plain():
        nodes.equate(holds, condition, results)
    elif isinstance(condition, Variable):
        nodes.confine(nodes.add([Summand(-1, holds), nodes.term(1, condition)], 0), -ANY, 0)


def _comparison(nodes: Nodes, record: Record) -> tuple[int, int]:
    """A new node, and the relation in which it must stand to 0 for the record to hold."""
    if isinstance(record, Linear):
        return nodes.weighted(record.weights, record.terms, -record.limit), record.relation
    if isinstance(record, Parity) and len(record.terms) == 2:
        return nodes.weighted([1, -1], record.terms, 0), UNEQUAL if record.is_odd else EQUAL
    if isinstance(record, Parity):
        count = nodes.weighted([1] * len(record.terms), record.terms, int(record.is_odd))
        return nodes.apply(Operation(functions.REMAINDER, vec[i64]([count, nodes.node(2)]))), EQUAL
    if isinstance(record, Clause):
        sign, terms = 1 if record.is_negated else -1, record.positive + record.negative
        factors = [sign] * len(record.positive) + [-sign] * len(record.negative)
        return nodes.weighted(factors, terms, sign * len(record.negative) + int(sign < 0)), AT_MOST
    membership = cast(Membership, record)
    return nodes.outside(nodes.node(membership.term), membership.values.runs), AT_MOST


def _measure_global(nodes: Nodes, record: Record, results: list[Variable]) -> None:
    if isinstance(record, Loads):
        _measure_loads(nodes, record, results)
    elif isinstance(record, Resource):
        _measure_resource(nodes, record)
    elif isinstance(record, AllDifferent):
        for group in record.groups():
            measure_group(nodes, group, record.spares_zero)
    elif isinstance(record, Circuit):
        nodes.forbid(distances.OffTour(nodes.inputs(record.successors), _constants([record.first])[0], record.may_skip))
    elif isinstance(record, Lexicographic) and len(record.earlier) == len(record.later):
        nodes.forbid(distances.Misordered(nodes.inputs(record.earlier + record.later), not record.is_strict))
    elif isinstance(record, ValueOrder) and len(set(record.values)) == len(record.values) and record.terms:
        nodes.forbid(distances.Premature(vec[i64]([_place_in(nodes, record.values, term) for term in record.terms])))
    elif isinstance(record, Table) and len(record.cells) <= MAX_LISTED:
        cells = vec[i64](_constants(record.cells))
        nodes.forbid(distances.RowDistance(nodes.inputs(record.terms), cells))
    elif isinstance(record, Regular) and len(record.moves) * len(record.word) <= MAX_LISTED:
        states = [1, len(record.moves) // record.symbols]
        accepting = vec[i64](intsets.to_values(intsets.intersection(record.accepting.runs, states)))
        word, moves = nodes.inputs(record.word), vec[i64](record.moves)
        nodes.forbid(distances.WordDistance(word, record.symbols, moves, record.start, accepting))
    elif isinstance(record, ValueCount):
        repeats = nodes.apply(distances.Repeats(nodes.inputs(record.terms), False))
        nodes.equate(nodes.add([Summand(-1, repeats)], len(record.terms)), record.count, results)
    elif isinstance(record, Inverse):
        for source, entry in enumerate(record.forward, record.forward_first):
            index = nodes.weighted([1], [entry], 1 - record.backward_first)
            nodes.equate(nodes.apply(Entry(extend(vec[i64]([index]), nodes.inputs(record.backward)))), source, [])
    else:
        raise Unmeasurable


def measure_group(nodes: Nodes, members: list[Term], spares_zero: bool) -> None:
    if len(members) > 1:
        nodes.forbid(distances.Repeats(nodes.inputs(members), spares_zero))


def _place_in(nodes: Nodes, values: list[int], term: Term) -> int:
    """Counting from 1, and 0 for any other value."""
    if not isinstance(term, Variable):
        return nodes.node(values.index(term) + 1 if term in values else 0)
    if not nodes.blocks.can_hold(term) or len(values) > MAX_LISTED:
        raise Unmeasurable
    keys = sorted(set(nodes.blocks.column(term.index)))
    places = {value: place for place, value in enumerate(values, 1)}
    nodes.families.clock.spend(16 * (len(keys) + len(values)))
    return nodes.apply(Mapping(nodes.node(term), Amounts(vec[i64](keys), [places.get(key, 0) for key in keys])))


def _constants(terms: Sequence[Term]) -> list[int]:
    if not all(isinstance(term, int) and abs(term) <= MAX_VALUE for term in terms):
        raise Unmeasurable
    return [cast(int, term) + 0 for term in terms]


def _measure_resource(nodes: Nodes, record: Resource) -> None:
    starts, capacity = record.starts, record.capacity
    times = _profiled_times(nodes, record)
    if not times:
        sizes = [nodes.families.model.span(term)[1] for term in record.durations + record.demands]
        area = sum([max(min(sizes[task] * sizes[len(starts) + task], MAX_VALUE), 1) for task in range(len(starts))])
        inputs = nodes.inputs([*starts, *record.durations, *record.demands, capacity])
        if starts:
            nodes.forbid(distances.Overload(inputs, area / len(starts)))
        return
    durations, demands = _constants(record.durations), _constants(record.demands)
    for time in times:
        load = _load(nodes, starts, durations, demands, time)
        if isinstance(capacity, Variable):
            nodes.confine(nodes.add([Summand(1, load), nodes.term(-1, capacity)], 0), -ANY, 0)
        else:
            nodes.confine(load, -ANY, capacity)


def _profiled_times(nodes: Nodes, record: Resource) -> list[int]:
    """Those at which some task may start, and so the use may rise, if it pays to keep a sum for each."""
    if variables_in([record.durations, record.demands]):
        return []
    times: set[int] = set()
    for start in record.starts:
        if isinstance(start, Variable) and not nodes.blocks.can_hold(start):
            return []
        times.update(nodes.blocks.column(start.index) if isinstance(start, Variable) else [start])
    length = sum(_constants(record.durations))
    is_short = length <= MAX_PROFILED * len(record.starts)
    return sorted(times) if is_short and len(times) * (length + 4 * len(times)) <= MAX_TERMS else []


def _measure_loads(nodes: Nodes, record: Loads, results: list[Variable]) -> None:
    terms = record.terms
    is_direct = all(nodes.blocks.can_hold(term) for term in terms if isinstance(term, Variable))
    if len(record.values) * len(terms) > (MAX_TERMS if is_direct else MAX_LISTED):
        raise Unmeasurable
    for value, limit in zip(record.values, record.loads, strict=True):
        load = _load(nodes, terms, [1] * len(terms), _constants(record.weights), value)
        if record.kind == CAPPED:
            nodes.confine(load, -ANY, cast(int, limit))
        else:
            nodes.equate(load, limit, results)


def _load(nodes: Nodes, starts: list[Term], durations: list[int], demands: list[int], time: int) -> int:
    terms: list[Summand] = []
    constant = 0
    for start, duration, demand in zip(starts, durations, demands, strict=True):
        if not isinstance(start, Variable):
            constant += demand * int(time - duration < start <= time)
        elif duration > 0 and demand:
            terms.append(nodes.indicator(demand, start, time - duration + 1, time))
    return nodes.add(terms, constant)
