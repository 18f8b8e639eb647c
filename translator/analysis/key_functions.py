"""What one variable, the key, decides through look-ups, tables and short equations."""

from collections.abc import Callable
from itertools import product
from typing import Final, cast, final

from translator import intsets
from translator.model.global_records import Table
from translator.model.records import Element, Linear, Record
from translator.model.sums import Sum, excess
from translator.model.variables import Term, Variable, variables_in

Column = list[int | None]  # a variable's value at each value of the key; None where there is no solution

MAX_KEY: Final = 20000
MAX_UNKNOWNS: Final = 3  # in one equation, as in an index into a matrix
MAX_REACHED: Final = 200  # variables, from one key
MAX_ENTRIES: Final = 8000000  # looked at in all


def runs_of(variable: Variable) -> list[int]:
    return [] if variable.domain is None else variable.domain.runs


def is_listing(record: Record) -> bool:
    """Whether it is a table, or a look-up in constant integers."""
    is_look_up = isinstance(record, Element) and record.is_constant and not record.is_bool
    return (is_look_up or isinstance(record, Table)) and record.is_plain()


@final
class Functions:
    def __init__(self, records: list[Record], poll: Callable[[], None]) -> None:
        self.poll = poll
        self.entries = 0
        self.links: dict[Variable, list[Record]] = {}
        for record in records:
            is_short = isinstance(record, Linear) and record.is_equation() and len(record.terms) <= MAX_UNKNOWNS + 1
            if is_short or is_listing(record):
                for variable in variables_in([record.index]) if isinstance(record, Element) else record.variables():
                    self.links.setdefault(variable, []).append(record)

    def columns(self, key: Variable, terms: set[Variable]) -> dict[Variable, Column]:
        """Of those terms that it decides, over the values from 1 up; or none, if they cannot be two."""
        steps = self._steps(key)
        wanted = terms & {key, *[variable for _, results in steps for variable in results]}
        if len(wanted) < 2:
            return {}
        needed: list[Record] = []
        for constraint, results in reversed(steps):
            if any(variable in wanted for variable in results):
                wanted.update(constraint.variables())
                needed.append(constraint)
        known = {key: _within(key, list(range(1, runs_of(key)[-1] + 1)))}
        for constraint in reversed(needed):
            self.poll()
            if self.entries < MAX_ENTRIES and any(variable in known for variable in constraint.variables()):
                for variable, column in self._decided(constraint, known).items():
                    self.entries += 4 * len(column)
                    known.setdefault(variable, _within(variable, column))
        return {variable: column for variable, column in known.items() if variable in terms}

    def _steps(self, key: Variable) -> list[tuple[Record, list[Variable]]]:
        """Constraints that may decide more variables, going by the sizes of domains alone."""
        reached, steps = [key], []
        size = intsets.count(runs_of(key))
        for variable in reached:  # which grows
            for constraint in self.links.get(variable, []) if self.entries < MAX_ENTRIES else []:
                self.entries += 16 + len(reached)
                results = [other for other in dict.fromkeys(constraint.variables()) if other not in reached]
                if isinstance(constraint, Table):
                    is_likely = all(
                        intsets.count(runs_of(other)) <= intsets.count(runs_of(variable)) for other in results
                    )
                else:
                    is_likely = len(results) == 1 or 0 < _combinations(results) <= 4 * size
                if results and is_likely and len(reached) < MAX_REACHED:
                    reached += results
                    steps.append((constraint, results))
        return steps

    def _decided(self, record: Record, known: dict[Variable, Column]) -> dict[Variable, Column]:
        if isinstance(record, Table):
            self.entries += len(record.cells)
            return _by_table(record.terms, record.cells, known)
        if isinstance(record, Linear):
            return _by_equation(excess(record), known)
        look_up = cast(Element, record)
        index, array, result = (
            cast(Variable, look_up.index),
            cast(list[int], look_up.array),
            cast(Variable, look_up.result),
        )
        places = known.get(index, [])
        column = [array[place - 1] if place is not None and 1 <= place <= len(array) else None for place in places]
        return {result: column} if places else {}


def _within(variable: Variable, column: Column) -> Column:
    runs = runs_of(variable)
    return (
        [value if value is not None and intsets.contains(runs, value) else None for value in column] if runs else column
    )


def _combinations(variables: list[Variable]) -> int:
    count = 1
    for variable in variables:
        count *= intsets.count(runs_of(variable))
    return count


def _looked_up(
    keys: Column, rows: dict[int, list[int]], results: list[Term], known: dict[Variable, Column]
) -> dict[Variable, Column]:
    found = [None if key is None else rows.get(key) for key in keys]
    return {
        result: [None if row is None else row[place] for row in found]
        for place, result in enumerate(results)
        if isinstance(result, Variable) and result not in known
    }


def _by_table(entries: list[Term], cells: list[int], known: dict[Variable, Column]) -> dict[Variable, Column]:
    width = len(entries)
    given = next(place for place, entry in enumerate(entries) if isinstance(entry, Variable) and entry in known)
    starts = list(range(0, len(cells) - width + 1, width))
    for place, entry in enumerate(entries):
        if not isinstance(entry, Variable):
            starts = [start for start in starts if cells[start + place] == entry]
    rows = {cells[start + given]: cells[start : start + width] for start in starts}
    return _looked_up(known[cast(Variable, entries[given])], rows, entries, known) if len(rows) == len(starts) else {}


def _by_equation(row: Sum, known: dict[Variable, Column]) -> dict[Variable, Column]:
    unknowns = [variable for variable in row.weights if variable not in known]
    rests: Column = [-row.constant for _ in next(iter(known.values()))]
    for variable, weight in row.weights.items():
        if variable in known:
            pairs = zip(rests, known[variable], strict=True)
            rests = [None if rest is None or value is None else rest - weight * value for rest, value in pairs]
    if len(unknowns) == 1:
        weight = row.weights[unknowns[0]]
        return {unknowns[0]: [None if rest is None or rest % weight else rest // weight for rest in rests]}
    if not 0 < _combinations(unknowns) <= 4 * MAX_KEY:
        return {}
    rows: dict[int, list[int]] = {}
    for values in product(*[intsets.to_values(runs_of(variable)) for variable in unknowns]):
        rows[sum([row.weights[unknowns[place]] * value for place, value in enumerate(values)])] = list(values)
    return _looked_up(rests, rows, list(unknowns), known) if len(rows) == _combinations(unknowns) else {}
