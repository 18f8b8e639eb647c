"""Constraints that list their solutions, as support clauses: table, regular and set membership.

They are domain consistent on distinct variables, and a clause is its own explanation.
"""

from typing import Final, cast, final

from librt.vecs import append, vec
from mypy_extensions import i64

from propagator.constraints.exact import INFINITY
from propagator.engine import Engine
from propagator.literals import ALWAYS, FALSE, LIMIT, TRUE
from propagator.vectors import filled
from translator.errors import FlatZincError
from translator.lowering import runs as sets
from translator.lowering.builder import Builder, integers
from translator.model import IntSet

MAX_LISTED: Final = 256


@final
class _Column:
    """A table's column, with each value replaced by its rank among the column's values."""

    def __init__(self, builder: Builder, view: int, cells: list[int], first: i64, stride: i64) -> None:
        engine = builder.engine
        count: i64 = len(cells) // stride
        rank_of: dict[int, int] = {}
        for row in range(count):
            engine.spend(8)
            rank_of[cells[first + row * stride]] = 0
        values = sorted(rank_of)
        builder.restrict(view, sets.from_values(values))
        builder.expect_values(view, len(values))
        self.literals = vec[i64]()  # by rank
        for value in values:
            engine.spend(16)
            rank_of[value] = len(self.literals)
            self.literals = append(self.literals, builder.equals(view, value))
        self.ranks = vec[i64](capacity=count)  # by row
        for row in range(count):
            engine.spend(8)
            self.ranks = append(self.ranks, rank_of[cells[first + row * stride]])

    def literal(self, row: i64) -> i64:
        return self.literals[self.ranks[row]]

    def literals_in(self, rows: vec[i64]) -> vec[i64]:
        found = vec[i64](capacity=len(rows))
        for row in rows:
            found = append(found, self.literal(row))
        return found

    def tells_apart(self, rows: vec[i64]) -> bool:
        seen = filled(len(self.literals), 0)
        for row in rows:
            if seen[self.ranks[row]]:
                return False
            seen[self.ranks[row]] = 1
        return True

    def require_support(self, engine: Engine, rows: vec[i64], supports: vec[i64]) -> None:
        """Each value needs the support of one of its rows."""
        clauses = vec[vec[i64]](capacity=len(self.literals))
        for literal in self.literals:
            engine.spend(8)
            clauses = append(clauses, append(vec[i64](), literal ^ 1))
        for index in range(i64(len(rows))):
            engine.spend(2)
            rank = self.ranks[rows[index]]
            clauses[rank] = append(clauses[rank], supports[index])
        for clause in clauses:
            engine.add_clause(clause)


def post_rows(builder: Builder, views: list[int], rows: list[list[int]]) -> None:
    """The views take the values of one row."""
    post_cells(builder, views, [cell for row in rows for cell in row])


def post_cells(builder: Builder, views: list[int], cells: list[int]) -> None:
    """The same, with the rows one after another."""
    engine = builder.engine
    columns = [_Column(builder, view, cells, place, len(views)) for place, view in enumerate(views)]
    rows = _live_rows(engine, columns)
    if not len(rows):
        engine.require(False)
        return
    keys = [column for column in columns if column.tells_apart(rows)]
    if not keys and len(columns) == 2:
        # In a table of pairs, the other column's value will do for the row.
        columns[0].require_support(engine, rows, columns[1].literals_in(rows))
        columns[1].require_support(engine, rows, columns[0].literals_in(rows))
        return
    # A literal for each row: a column's own where that tells the rows apart.
    choices = keys[0].literals_in(rows) if keys else vec[i64]()
    while len(choices) < len(rows):
        engine.spend(8)
        choices = append(choices, builder.new_literal())
    for column in columns:
        for index in range(i64(len(rows))):
            engine.spend(16)
            engine.add_implication(choices[index], column.literal(rows[index]))
        column.require_support(engine, rows, choices)


def _live_rows(engine: Engine, columns: list[_Column]) -> vec[i64]:
    """The rows that the domains allow, without repeats."""
    rows = vec[i64]()
    seen: set[int] = set()
    for row in range(i64(len(columns[0].ranks))):
        engine.spend(16 * len(columns))
        key = 0
        is_live = True
        for column in columns:
            is_live = is_live and engine.truth[column.literal(row)] != FALSE
            key = key * int(len(column.literals)) + int(column.ranks[row])
        if is_live and key not in seen:
            seen.add(key)
            rows = append(rows, row)
    return rows


def table(builder: Builder, args: list[object]) -> None:
    views, cells = builder.views(args[0]), integers(args[1])
    if not views or len(cells) % len(views):
        raise FlatZincError(builder.line, f"{len(cells)} values do not make rows for {len(views)} variables")
    post_cells(builder, views, cells)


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
