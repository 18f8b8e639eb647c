"""Regular, as support clauses on the unrolled automaton. Domain consistent on distinct variables."""

from mypy_extensions import i64

from propagator.literals import ALWAYS
from translator import intsets
from translator.lowering.context import Context
from translator.lowering.linear_expression import confine
from translator.model.global_records import Regular

_Arc = tuple[int, list[int], int]  # from a state, by any of these symbols, to another


def regular(context: Context, record: Regular) -> None:
    """Unrolls the automaton, and keeps the smallest diagram of the words that it accepts."""
    moves, symbol_count, start = record.moves, record.symbols, record.start
    views = [int(confine(context, view, [1, symbol_count])) for view in context.views(record.word)]
    layers: list[list[tuple[int, int, int]]] = []
    states = {start}
    for view in views:
        symbols = intsets.to_values(intsets.intersection(context.runs(view), [1, symbol_count]))
        context.engine.spend(8 * len(states) * len(symbols))
        arcs = [
            (state, symbol, moves[(state - 1) * symbol_count + symbol - 1]) for state in states for symbol in symbols
        ]
        layers.append([arc for arc in arcs if arc[2]])
        states = {arc[2] for arc in layers[-1]}
    classes = {state: 0 for state in states if intsets.contains(record.accepting.runs, state)}
    merged: list[list[_Arc]] = []
    for arcs in reversed(layers):
        context.engine.spend(32 * len(arcs))
        layer, classes = _merged_layer(arcs, classes)
        merged.append(layer)
    if not classes or context.is_refuted():
        context.require(False)
        return
    nodes: dict[int, int] = {classes[start]: ALWAYS}
    for view in views:
        nodes = _post_layer(context, view, nodes, merged.pop())


def _merged_layer(arcs: list[tuple[int, int, int]], following: dict[int, int]) -> tuple[list[_Arc], dict[int, int]]:
    """States with the same future form a class. Gives the arcs from class to class, and the class of each state."""
    futures: dict[int, list[tuple[int, int]]] = {}
    for state, symbol, target in arcs:
        if target in following:
            futures.setdefault(state, []).append((symbol, following[target]))
    numbers: dict[tuple[tuple[int, int], ...], int] = {}
    classes = {state: numbers.setdefault(tuple(future), len(numbers)) for state, future in futures.items()}
    symbols: dict[tuple[int, int], list[int]] = {}
    for moves, number in numbers.items():
        for symbol, target in moves:
            symbols.setdefault((number, target), []).append(symbol)
    return [(ends[0], read, ends[1]) for ends, read in symbols.items()], classes


def _post_layer(context: Context, view: int, nodes: dict[int, int], arcs: list[_Arc]) -> dict[int, int]:
    """Gives the literals of the next layer's states. An arc that is a state's only way in or out shares its literal."""
    exits: dict[int, int] = {}
    for state, _, _ in arcs:
        exits[state] = exits.get(state, 0) + 1
    leaving: dict[int, list[int]] = {}
    entering: dict[int, list[int]] = {}
    reading: dict[int, list[int]] = {symbol: [] for symbol in context.values(view)}
    members: dict[tuple[int, ...], int] = {}
    for state, symbols, target in arcs:
        taken = nodes[state] if exits[state] == 1 else int(context.new_literal())
        key = tuple(symbols)
        if key not in members:
            members[key] = _member(context, view, symbols, list(reading))
        context.imply(taken, members[key])
        context.imply(taken, nodes[state])
        leaving.setdefault(state, []).append(taken)
        entering.setdefault(target, []).append(taken)
        for symbol in symbols:
            reading.setdefault(symbol, []).append(taken)
    for state, literals in leaving.items():
        context.clause([nodes[state] ^ 1, *literals])
    for symbol, literals in reading.items():
        context.clause([context.equals(view, symbol) ^ 1, *literals])
    following: dict[int, int] = {}
    for state, literals in entering.items():
        node = following[state] = i64(literals[0]) if len(literals) == 1 else context.new_literal()
        context.clause([node ^ 1, *literals])
        for literal in literals:
            context.imply(literal, node)
    return following


def _member(context: Context, view: int, symbols: list[int], values: list[int]) -> i64:
    """The literal for the view's being one of the symbols, given all its values."""
    others = sorted(set(values) - set(symbols))
    if len(symbols) == 1:
        return context.equals(view, symbols[0])
    if len(others) <= 1:
        return context.equals(view, others[0]) ^ 1 if others else i64(ALWAYS)
    member = context.new_literal()
    for literal, some in ((member, symbols), (member ^ 1, others)):
        taken = [int(context.equals(view, value)) for value in some]
        context.clause([literal ^ 1, *taken])
        for equal in taken:
            context.imply(equal, literal)
    return member
