"""Rows for global constraints, on the literals of their variables' values."""

from typing import Final, cast

from propagator.search.bounds.rows import ONE, Terms, negated
from translator import intsets
from translator.lowering.context import entries, integers
from translator.model import IntSet
from translator.planning.relaxation.terms import Choices, Reader

MAX_HELPERS: Final = 5000  # for one table or automaton
DISTINCT: Final = ("hallset_all_different", "fzn_all_different_int", "all_different_int")


def relax_global(reader: Reader, name: str, args: list[object]) -> None:
    array = entries(args[0])
    if name in DISTINCT or name in ("hallset_all_different_except_0", "hallset_circuit", "hallset_subcircuit"):
        _relax_distinct(reader, array, name.endswith("except_0"))
        if name == "hallset_circuit":
            _note_circuit(reader, array, cast(int, args[1]))
    elif name == "hallset_overlapping_alldiff":
        for group in entries(args[1]):
            _relax_distinct(reader, [array[index - 1] for index in intsets.to_values(cast(IntSet, group).runs)], False)
    elif name == "hallset_global_cardinality":
        _relax_loads(reader, array, [1] * len(array), integers(args[1]), entries(args[2]), True)
    elif name.startswith("hallset_bin_packing"):
        bins = [cast(int, args[3]) + place for place in range(len(array))]
        _relax_loads(reader, entries(args[1]), integers(args[2]), bins, array, name.endswith("load"))
    elif name == "hallset_inverse":
        _relax_inverse(reader, array, cast(int, args[1]), entries(args[2]), cast(int, args[3]))
    elif name in ("hallset_rooted", "hallset_connected"):
        _relax_graph(reader, args)
    elif name == "hallset_table":
        _relax_table(reader, array, integers(args[1]))
    elif name == "hallset_regular":
        _relax_regular(reader, array, args)


def _relax_distinct(reader: Reader, array: list[object], spares_zero: bool) -> None:
    listed = [choices for choices in [reader.choices(entry) for entry in array] if choices]
    takers = _takers(listed, [1] * len(listed))
    for value, terms in takers.items():
        if len(takers) == len(listed) and not spares_zero:
            reader.rows.equal(terms, 1)
        elif value or not spares_zero:
            reader.rows.at_most(terms, 1)


def _note_circuit(reader: Reader, array: list[object], first: int) -> None:
    listed = [reader.choices(entry) for entry in array]
    if all(listed) and all(0 <= value - first < len(array) for choices in listed for value in choices):
        arcs = [(tail, value - first, item) for tail, choices in enumerate(listed) for value, item in choices.items()]
        reader.rows.circuits.append(arcs)


def _takers(listed: list[Choices], weights: list[int]) -> dict[int, Terms]:
    takers: dict[int, Terms] = {}
    for choices, weight in zip(listed, weights, strict=True):
        for value, item in choices.items():
            takers.setdefault(value, []).append((weight, item))
    return takers


def _relax_loads(
    reader: Reader, array: list[object], weights: list[int], values: list[int], loads: list[object], is_exact: bool
) -> None:
    listed = [reader.choices(entry) for entry in array]
    takers = _takers(listed, weights)
    for value, load in zip(values, loads, strict=True):
        terms = [*takers.get(value, []), reader.term(-1, load)]
        if is_exact and all(listed):
            reader.rows.equal(terms, 0)
        else:
            reader.rows.at_most(terms, 0)


def _relax_inverse(reader: Reader, forward: list[object], first: int, backward: list[object], other_first: int) -> None:
    back = [reader.choices(entry) for entry in backward]
    for source, entry in enumerate(forward, first):
        for value, item in reader.choices(entry).items():
            if 0 <= value - other_first < len(back) and source in back[value - other_first]:
                reader.rows.equal([(1, item), (-1, back[value - other_first][source])], 0)


def _relax_graph(reader: Reader, args: list[object]) -> None:
    """An edge chooses its ends; and where there are roots, every other chosen node is entered."""
    nodes, roots = entries(args[2]), entries(args[4]) if len(args) > 4 else []
    ways_in = [reader.terms([1, -1], [nodes[node], root]) for node, root in enumerate(roots)]
    for tail, head, edge in zip(integers(args[0]), integers(args[1]), entries(args[3]), strict=True):
        for end in (tail, head):
            reader.rows.at_most(reader.terms([1, -1], [edge, nodes[end - 1]]), 0)
        if roots:
            ways_in[head - 1].append(reader.term(-1, edge))
    for terms in ways_in:
        reader.rows.at_most(terms, 0)


def _relax_table(reader: Reader, array: list[object], cells: list[int]) -> None:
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


def _relax_regular(reader: Reader, array: list[object], args: list[object]) -> None:
    """One unit flows through the unrolled automaton."""
    symbols, moves = cast(int, args[2]), integers(args[3])
    if len(moves) * len(array) > 4 * MAX_HELPERS:
        return
    entering: dict[int, Terms] = {cast(int, args[4]): [(1, ONE)]}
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
        if not intsets.contains(cast(IntSet, args[5]).runs, state):
            reader.rows.at_most(inflow, 0)
