"""Constraints that list their solutions, as support clauses: table and set membership.

They are domain consistent on distinct variables, and a clause is its own explanation. A table with too many rows for a
literal each gets a propagator.
"""

from typing import Final, final

from librt.vecs import append, extend, vec
from mypy_extensions import i64

from propagator.constraints.table import Table
from propagator.engine import Engine
from propagator.exact import INFINITY
from propagator.literals import FALSE, LIMIT
from propagator.vectors import filled
from translator import intsets
from translator.lowering.context import Context
from translator.model import global_records
from translator.model.records import Membership

MAX_ROW_LITERALS: Final = 1000


@final
class _Column:
    """A table's column, with each value replaced by its rank among the column's values."""

    def __init__(self, context: Context, view: int, cells: list[int], first: i64, stride: i64) -> None:
        engine = context.engine
        count: i64 = len(cells) // stride
        rank_of: dict[int, int] = {}
        for row in range(count):
            engine.spend(8)
            rank_of[cells[first + row * stride]] = 0
        values = sorted(rank_of)
        context.restrict(view, intsets.from_values(values))
        context.expect_values(view, len(values))
        self.literals = vec[i64]()  # by rank
        for value in values:
            engine.spend(16)
            rank_of[value] = len(self.literals)
            self.literals = append(self.literals, context.equals(view, value))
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

    def require_support(self, context: Context, rows: vec[i64], supports: vec[i64]) -> None:
        """Each value needs the support of one of its rows."""
        engine = context.engine
        clauses = vec[vec[i64]](capacity=len(self.literals))
        for literal in self.literals:
            engine.spend(8)
            clauses = append(clauses, append(vec[i64](), literal ^ 1))
        for index in range(i64(len(rows))):
            engine.spend(2)
            rank = self.ranks[rows[index]]
            clauses[rank] = append(clauses[rank], supports[index])
        for clause in clauses:
            context.add_clause(clause)


def post_rows(context: Context, views: list[int], rows: list[list[int]]) -> None:
    """The views take the values of one row."""
    post_cells(context, views, [cell for row in rows for cell in row])


def post_cells(context: Context, views: list[int], cells: list[int]) -> None:
    """The same, with the rows one after another."""
    engine = context.engine
    columns = [_Column(context, view, cells, place, len(views)) for place, view in enumerate(views)]
    rows = _live_rows(engine, columns)
    if not len(rows):
        context.require(False)
        return
    keys = [column for column in columns if column.tells_apart(rows)]
    if not keys and len(columns) > 2 and len(rows) > MAX_ROW_LITERALS:
        _post_long_table(engine, views, columns, rows)
        return
    if not keys and len(columns) == 2:
        # In a table of pairs, the other column's value will do for the row.
        columns[0].require_support(context, rows, columns[1].literals_in(rows))
        columns[1].require_support(context, rows, columns[0].literals_in(rows))
        return
    # A literal for each row: a column's own where that tells the rows apart.
    choices = keys[0].literals_in(rows) if keys else vec[i64]()
    while len(choices) < len(rows):
        engine.spend(8)
        choices = append(choices, context.new_literal())
    for column in columns:
        for index in range(i64(len(rows))):
            engine.spend(16)
            context.imply(choices[index], column.literal(rows[index]))
        column.require_support(context, rows, choices)


def _post_long_table(engine: Engine, views: list[int], columns: list[_Column], rows: vec[i64]) -> None:
    first_entry = vec[i64]([0])
    literals = vec[i64]()
    for column in columns:
        literals = extend(literals, column.literals)
        first_entry = append(first_entry, len(literals))
    cells = vec[i64](capacity=len(rows) * len(columns))
    for row in rows:
        engine.spend(8 * len(columns))
        for place in range(len(columns)):
            cells = append(cells, first_entry[place] + columns[place].ranks[row])
    Table(vec[i64](views), first_entry, literals, cells).post(engine)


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


def table(context: Context, record: global_records.Table) -> None:
    post_cells(context, context.views(record.terms), record.cells)


def membership(context: Context, record: Membership, when: i64, unless: i64) -> None:
    runs = list(record.values.runs)
    if isinstance(record.term, int):
        context.forbid(unless if intsets.contains(runs, record.term) else when)
        return
    view = context.view(record.term)
    # MiniZinc's `infinity` is read as an end of the 64-bit range.
    if runs and runs[0] < -LIMIT:
        runs[0] = -INFINITY
    if runs and runs[-1] >= LIMIT:
        runs[-1] = INFINITY
    if len(runs) > 2:
        context.expect_values(view, len(runs) // 2)
    context.narrow_if(when, view, runs)
    context.narrow_if(unless, view, intsets.complement(runs, context.low(view), context.high(view)))
