"""Constraints that list their solutions, as support clauses: table, regular and set membership.

They are domain consistent on distinct variables, and a clause is its own explanation.
"""

from typing import Final, cast

from mypy_extensions import i64

from propagator.constraints.exact import INFINITY
from propagator.literals import ALWAYS, FALSE, LIMIT, TRUE
from translator.errors import FlatZincError
from translator.lowering import runs as sets
from translator.lowering.builder import Builder, integers
from translator.model import IntSet

MAX_LISTED: Final = 256


def post_rows(builder: Builder, views: list[int], rows: list[list[int]]) -> None:
    """The views take the values of one row. No row may come twice."""
    engine = builder.engine
    columns = range(len(views))
    listed = [sorted({row[column] for row in rows}) for column in columns]
    for column in columns:
        builder.restrict(views[column], sets.from_values(listed[column]))
        builder.expect_values(views[column], len(listed[column]))
    literals: list[dict[int, int]] = []
    for column in columns:
        engine.spend(8 * len(rows))
        literals.append({value: builder.equals(views[column], value) for value in listed[column]})
    rows = [row for row in rows if all(engine.truth[literals[column][row[column]]] != FALSE for column in columns)]
    if not rows:
        engine.require(False)
        return
    choices = _row_literals(builder, rows, literals)
    for column in columns:
        supports: dict[int, list[int]] = {value: [] for value in listed[column]}
        for index in range(len(rows)):
            engine.spend(4)
            row = rows[index]
            if choices:
                supports[row[column]].append(choices[index])
                builder.imply(choices[index], literals[column][row[column]])
            else:
                supports[row[column]].append(literals[1 - column][row[1 - column]])
        for value, supporters in supports.items():
            builder.clause([literals[column][value] ^ 1, *supporters])


def _row_literals(builder: Builder, rows: list[list[int]], literals: list[dict[int, int]]) -> list[int]:
    """A literal for each row: a column's own where that tells the rows apart.

    Pairs need none, since the other column's value will do for the row.
    """
    for column in range(len(literals)):
        if len({row[column] for row in rows}) == len(rows):
            return [literals[column][row[column]] for row in rows]
    return [] if len(literals) == 2 else [int(builder.new_literal()) for _ in rows]


def table(builder: Builder, args: list[object]) -> None:
    views, cells = builder.views(args[0]), integers(args[1])
    width = len(views)
    if not width or len(cells) % width:
        raise FlatZincError(builder.line, f"{len(cells)} values do not make rows for {width} variables")
    rows = dict.fromkeys([tuple(cells[start : start + width]) for start in range(0, len(cells), width)])
    post_rows(builder, views, [list(row) for row in rows])


def regular(builder: Builder, args: list[object]) -> None:
    """Unrolls the automaton, keeping only the transitions that lie on an accepted word."""
    views, moves = builder.views(args[0]), integers(args[3])
    state_count, symbol_count, start = cast(int, args[1]), cast(int, args[2]), cast(int, args[4])
    if min(state_count, symbol_count) < 1 or len(moves) != state_count * symbol_count:
        raise FlatZincError(
            builder.line, f"{len(moves)} transitions do not fit {state_count} states and {symbol_count} symbols"
        )
    if not 1 <= start <= state_count or not all(0 <= move <= state_count for move in moves):
        raise FlatZincError(builder.line, f"a state is outside 1..{state_count}")
    layers: list[list[tuple[int, int, int]]] = []
    states = {start}
    for view in views:
        builder.restrict(view, [1, symbol_count])
        symbols = sets.to_values(sets.intersection(builder.runs(view), [1, symbol_count]))
        builder.engine.spend(8 * len(states) * len(symbols))
        arcs = [
            (state, symbol, moves[(state - 1) * symbol_count + symbol - 1]) for state in states for symbol in symbols
        ]
        layers.append([arc for arc in arcs if arc[2]])
        states = {arc[2] for arc in layers[-1]}
    states = {state for state in states if sets.contains(cast(IntSet, args[5]).runs, state)}
    for position in range(len(views) - 1, -1, -1):
        layers[position] = [arc for arc in layers[position] if arc[2] in states]
        states = {arc[0] for arc in layers[position]}
    if not states or builder.engine.infeasible:
        builder.engine.require(False)
        return
    nodes: dict[int, int] = {start: ALWAYS}
    for position in range(len(views)):
        nodes = _post_layer(builder, views[position], nodes, layers[position])


def _post_layer(builder: Builder, view: int, nodes: dict[int, int], arcs: list[tuple[int, int, int]]) -> dict[int, int]:
    """Gives the literals of the next layer's states. An arc that is a state's only way in or out shares its literal."""
    exits: dict[int, int] = {}
    for state, _, _ in arcs:
        exits[state] = exits.get(state, 0) + 1
    leaving: dict[int, list[int]] = {}
    entering: dict[int, list[int]] = {}
    reading: dict[int, list[int]] = {symbol: [] for symbol in builder.values(view)}
    for state, symbol, target in arcs:
        taken = nodes[state] if exits[state] == 1 else int(builder.new_literal())
        builder.imply(taken, builder.equals(view, symbol))
        builder.imply(taken, nodes[state])
        leaving.setdefault(state, []).append(taken)
        entering.setdefault(target, []).append(taken)
        reading.setdefault(symbol, []).append(taken)
    for state, literals in leaving.items():
        builder.clause([nodes[state] ^ 1, *literals])
    for symbol, literals in reading.items():
        builder.clause([builder.equals(view, symbol) ^ 1, *literals])
    following: dict[int, int] = {}
    for state, literals in entering.items():
        node = following[state] = i64(literals[0]) if len(literals) == 1 else builder.new_literal()
        builder.clause([node ^ 1, *literals])
        for literal in literals:
            builder.imply(literal, node)
    return following


def set_in(builder: Builder, args: list[object], when: i64, unless: i64) -> None:
    runs = list(cast(IntSet, args[1]).runs)
    if isinstance(args[0], int):
        builder.forbid(unless if sets.contains(runs, args[0]) else when)
        return
    view = builder.view(args[0])
    # MiniZinc's `infinity` is read as an end of the 64-bit range.
    if runs and runs[0] < -LIMIT:
        runs[0] = -INFINITY
    if runs and runs[-1] >= LIMIT:
        runs[-1] = INFINITY
    if len(runs) > 2:
        builder.expect_values(view, len(runs) // 2)
    _imply_member(builder, when, view, sets.intersection(runs, [builder.low(view), builder.high(view)]))
    _imply_member(builder, unless, view, sets.complement(runs, builder.low(view), builder.high(view)))


def _imply_member(builder: Builder, condition: i64, view: i64, runs: list[int]) -> None:
    state = builder.engine.truth[condition]
    if state == FALSE:
        return
    if not runs:
        builder.forbid(condition)
        return
    if state == TRUE:
        builder.restrict(view, runs)
        return
    builder.imply(condition, builder.at_least(view, runs[0]))
    builder.imply(condition, builder.at_most(view, runs[-1]))
    is_listed = builder.is_dense(view) and runs[-1] - runs[0] < MAX_LISTED
    for index in range(1, len(runs) - 1, 2):
        if is_listed:
            for value in range(runs[index] + 1, runs[index + 1]):
                builder.imply(condition, builder.equals(view, value) ^ 1)
        else:
            builder.clause([condition ^ 1, builder.at_most(view, runs[index]), builder.at_least(view, runs[index + 1])])
    if is_listed:
        builder.clause([condition ^ 1, *[int(builder.equals(view, value)) for value in sets.to_values(runs)]])
