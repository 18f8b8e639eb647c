"""What it means to violate each kind of constraint, as nodes."""

from collections.abc import Sequence
from typing import Final, cast

from librt.vecs import extend, vec
from mypy_extensions import i64

from propagator.search.local.violation import functions
from propagator.search.local.violation.functions import Entry, Extreme, Mapping, Operation
from propagator.search.local.violation.violations import ANY, MAX_VALUE, Summand
from translator import intsets
from translator.model.global_records import CAPPED, Inverse, Loads, Regular, Resource, Table, ValueCount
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
from translator.model.variables import Term, Variable
from translator.searches.violation.nodes import Nodes, Unmeasurable

OPERATIONS: Final = {
    ABSOLUTE: functions.ABSOLUTE,
    TIMES: functions.PRODUCT,
    QUOTIENT: functions.QUOTIENT,
    REMAINDER: functions.REMAINDER,
}
MAX_LISTED: Final = 20000  # entries of a table, an automaton or a set that are looked through at each change
MAX_TERMS: Final = 1000000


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
    elif isinstance(record, Element) and len(record.array) <= MAX_LISTED:
        inputs = nodes.inputs([record.index, *record.array])
        nodes.confine(nodes.weighted([1], [record.index], 0), 1, len(record.array))
        nodes.equate(nodes.apply(Entry(inputs)), record.result, results)
    else:
        _measure_global(nodes, record, results)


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
        holds = nodes.confine(nodes.add([Summand(-1, holds, None)], 1), 0, 1)
    condition = record.condition
    if record.is_reified or record.is_plain():
        nodes.equate(holds, condition, results)
    elif isinstance(condition, Variable):
        nodes.confine(nodes.add([Summand(-1, holds, None), nodes.term(1, condition)], 0), -ANY, 0)


def _comparison(nodes: Nodes, record: Record) -> tuple[int, int]:
    """A new node, and the relation in which it must stand to 0 for the record to hold."""
    if isinstance(record, Linear):
        return nodes.weighted(record.weights, record.terms, -record.limit), record.relation
    if isinstance(record, Parity) and len(record.terms) == 2:
        return nodes.weighted([1, -1], record.terms, 0), UNEQUAL if record.is_odd else EQUAL
    if isinstance(record, Clause):
        sign, terms = 1 if record.is_negated else -1, record.positive + record.negative
        factors = [sign] * len(record.positive) + [-sign] * len(record.negative)
        return nodes.weighted(factors, terms, sign * len(record.negative) + int(sign < 0)), AT_MOST
    if isinstance(record, Membership) and intsets.count(record.values.runs) <= MAX_LISTED:
        inside = {value: 0 for value in intsets.to_values(record.values.runs)}
        return nodes.apply(Mapping(nodes.node(record.term), inside, 1)), AT_MOST
    raise Unmeasurable


def _measure_global(nodes: Nodes, record: Record, results: list[Variable]) -> None:
    if isinstance(record, Loads):
        _measure_loads(nodes, record, results)
    elif isinstance(record, Resource):
        _measure_resource(
            nodes, record.starts, _constants(record.durations), _constants(record.demands), record.capacity
        )
    elif isinstance(record, Table) and len(record.cells) <= MAX_LISTED:
        cells = vec[i64](_constants(record.cells))
        nodes.confine(nodes.apply(functions.RowDistance(nodes.inputs(record.terms), cells)), 0, 0)
    elif isinstance(record, Regular) and len(record.moves) * len(record.word) <= MAX_LISTED:
        states = [1, len(record.moves) // record.symbols]
        accepting = vec[i64](intsets.to_values(intsets.intersection(record.accepting.runs, states)))
        word, moves = nodes.inputs(record.word), vec[i64](record.moves)
        nodes.confine(nodes.apply(functions.WordDistance(word, record.symbols, moves, record.start, accepting)), 0, 0)
    elif isinstance(record, ValueCount):
        repeats = nodes.apply(functions.Repeats(nodes.inputs(record.terms), False))
        nodes.equate(nodes.add([Summand(-1, repeats, None)], len(record.terms)), record.count, results)
    elif isinstance(record, Inverse):
        for source, entry in enumerate(record.forward, record.forward_first):
            index = nodes.weighted([1], [entry], 1 - record.backward_first)
            nodes.equate(nodes.apply(Entry(extend(vec[i64]([index]), nodes.inputs(record.backward)))), source, [])
    else:
        raise Unmeasurable


def measure_group(nodes: Nodes, members: list[Term], spares_zero: bool) -> None:
    """For an all-different with a member that is no part of a block."""
    nodes.confine(nodes.apply(functions.Repeats(nodes.inputs(members), spares_zero)), 0, 0)


def _constants(terms: Sequence[Term]) -> list[int]:
    if not all(isinstance(term, int) and abs(term) <= MAX_VALUE for term in terms):
        raise Unmeasurable
    return cast(list[int], terms)


def _measure_resource(
    nodes: Nodes, starts: list[Term], durations: list[int], demands: list[int], capacity: Term
) -> None:
    """The use can rise only where some task may start."""
    times: set[int] = set()
    for start in starts:
        if isinstance(start, Variable) and not nodes.blocks.can_hold(start):
            raise Unmeasurable
        times.update(nodes.blocks.column(start.index) if isinstance(start, Variable) else [start])
    if len(times) * sum(durations) > MAX_TERMS:
        raise Unmeasurable
    for time in sorted(times):
        load = _load(nodes, starts, durations, demands, time)
        if isinstance(capacity, Variable):
            nodes.confine(nodes.add([Summand(1, load, None), nodes.term(-1, capacity)], 0), -ANY, 0)
        else:
            nodes.confine(load, -ANY, capacity)


def _measure_loads(nodes: Nodes, record: Loads, results: list[Variable]) -> None:
    terms = record.terms
    is_direct = all(nodes.is_in_block(term) for term in terms if isinstance(term, Variable))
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
