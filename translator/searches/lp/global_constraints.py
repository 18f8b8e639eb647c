"""Rows for global constraints, on the literals of their variables' values."""

from typing import Final

from propagator.search.bounds.rows import ONE, Network, Terms, negated
from translator import intsets
from translator.model.global_records import CAPPED, AllDifferent, Circuit, Inverse, Loads, Reachability, Regular, Table
from translator.model.records import Record
from translator.model.variables import Term
from translator.searches.lp.terms import Choices, Reader

MAX_HELPERS: Final = 5000  # for one table or automaton


def relax_global(reader: Reader, record: Record) -> None:
    if isinstance(record, AllDifferent):
        for group in record.groups():
            _relax_distinct(reader, group, record.spares_zero)
    elif isinstance(record, Circuit):
        _relax_distinct(reader, record.successors, False)
        _note_circuit(reader, record)
    elif isinstance(record, Loads):
        _relax_loads(reader, record)
    elif isinstance(record, Inverse):
        _relax_inverse(reader, record)
    elif isinstance(record, Reachability):
        _relax_graph(reader, record)
    elif isinstance(record, Table):
        _relax_table(reader, record.terms, record.cells)
    elif isinstance(record, Regular):
        _relax_regular(reader, record)


def _relax_distinct(reader: Reader, array: list[Term], spares_zero: bool) -> None:
    listed = [choices for choices in [reader.choices(entry) for entry in array] if choices]
    takers = _takers(listed, [1] * len(listed))
    for value, terms in takers.items():
        if len(takers) == len(listed) and not spares_zero:
            reader.rows.equal(terms, 1)
        elif value or not spares_zero:
            reader.rows.at_most(terms, 1)


def _note_circuit(reader: Reader, record: Circuit) -> None:
    listed = [{value - record.first: item for value, item in reader.choices(e).items()} for e in record.successors]
    if all(listed) and all(0 <= head < len(listed) for heads in listed for head in heads):
        arcs = [(tail, head, item) for tail, heads in enumerate(listed) for head, item in heads.items()]
        visits = [~(~heads[node] ^ 1) if node in heads else ONE for node, heads in enumerate(listed)]
        _note_network(reader, arcs, visits, None)


def _note_network(reader: Reader, arcs: list[tuple[int, int, int]], nodes: list[int], roots: list[int] | None) -> None:
    """Where every chosen node reaches every other, one that is sure to be chosen serves as the root."""
    rows, source = reader.rows, len(nodes)
    if roots is None:
        entries = [(source, node, ONE) for node, item in enumerate(nodes) if rows.low(item)][:1]
    else:
        entries = [(source, node, item) for node, item in enumerate(roots)]
    if entries:
        usable = [(tail, head, rows.bit(item)) for tail, head, item in entries + arcs if rows.high(item)]
        rows.networks.append(Network(source, usable, [(node, rows.bit(item)) for node, item in enumerate(nodes)]))


def _takers(listed: list[Choices], weights: list[int]) -> dict[int, Terms]:
    takers: dict[int, Terms] = {}
    for choices, weight in zip(listed, weights, strict=True):
        for value, item in choices.items():
            takers.setdefault(value, []).append((weight, item))
    return takers


def _relax_loads(reader: Reader, record: Loads) -> None:
    listed = [reader.choices(term) for term in record.terms]
    takers = _takers(listed, record.weights)
    for value, load in zip(record.values, record.loads, strict=True):
        terms = [*takers.get(value, []), reader.term(-1, load)]
        if record.kind != CAPPED and all(listed):
            reader.rows.equal(terms, 0)
        else:
            reader.rows.at_most(terms, 0)


def _relax_inverse(reader: Reader, record: Inverse) -> None:
    back, other_first = [reader.choices(entry) for entry in record.backward], record.backward_first
    for source, entry in enumerate(record.forward, record.forward_first):
        for value, item in reader.choices(entry).items():
            if 0 <= value - other_first < len(back) and source in back[value - other_first]:
                reader.rows.equal([(1, item), (-1, back[value - other_first][source])], 0)


def _relax_graph(reader: Reader, record: Reachability) -> None:
    """An edge chooses its ends; and where there are roots, every other chosen node is entered."""
    nodes, roots = record.nodes, record.roots or []
    ways_in = [reader.terms([1, -1], [nodes[node], root]) for node, root in enumerate(roots)]
    for tail, head, edge in zip(record.tails, record.heads, record.edges, strict=True):
        for end in (tail, head):
            reader.rows.at_most(reader.terms([1, -1], [edge, nodes[end - 1]]), 0)
        if roots:
            ways_in[head - 1].append(reader.term(-1, edge))
    for terms in ways_in:
        reader.rows.at_most(terms, 0)
    arcs = [(t - 1, h - 1, e) for t, h, e in zip(record.tails, record.heads, reader.flags(record.edges), strict=True)]
    if record.roots is None:
        _note_network(reader, arcs + [(head, tail, edge) for tail, head, edge in arcs], reader.flags(nodes), None)
    else:
        _note_network(reader, arcs, reader.flags(nodes), reader.flags(roots))


def _relax_table(reader: Reader, array: list[Term], cells: list[int]) -> None:
    width = len(array)
    if len(cells) > MAX_HELPERS * width:
        return
    spans = [(reader.low(entry), reader.high(entry)) for entry in array]
    live = [
        (start, reader.rows.new_helper())
        for start in range(0, len(cells), width)
        if all(low <= cells[start + place] <= high for place, (low, high) in enumerate(spans))
    ]
    reader.rows.equal([(1, helper) for _, helper in live], 1)
    for place, entry in enumerate(array):
        reader.select(entry, [(cells[start + place], helper) for start, helper in live])


def _relax_regular(reader: Reader, record: Regular) -> None:
    """One unit flows through the unrolled automaton."""
    array, symbols, moves = record.word, record.symbols, record.moves
    if len(moves) * len(array) > 4 * MAX_HELPERS:
        return
    entering: dict[int, Terms] = {record.start: [(1, ONE)]}
    for entry in array:
        following: dict[int, Terms] = {}
        taken: list[tuple[int, int]] = []
        for state, inflow in entering.items():
            outflow: Terms = []
            for symbol in range(max(1, reader.low(entry)), min(symbols, reader.high(entry)) + 1):
                if target := moves[(state - 1) * symbols + symbol - 1]:
                    arc = reader.rows.new_helper()
                    outflow.append((1, arc))
                    taken.append((symbol, arc))
                    following.setdefault(target, []).append((1, arc))
            reader.rows.equal(inflow + negated(outflow), 0)
        reader.select(entry, taken)
        entering = following
    for state, inflow in entering.items():
        if not intsets.contains(record.accepting.runs, state):
            reader.rows.at_most(inflow, 0)
