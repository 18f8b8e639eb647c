"""Where a row holds several exams, or several students: which of its other columns hold more."""

import re

from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import are_alike, are_names, are_subjects
from hallset.timetable.reading.enrolments.grid import Grid, Key
from hallset.timetable.reading.formats.cells import at
from hallset.timetable.reading.headings import Role


def widened(grid: Grid, key: Key, owner: Key, role: Role) -> Key:
    """With a row for each owner, adds the other columns that hold more of what `key` holds."""
    columns = key.columns
    spare = grid.filled(Role.UNKNOWN, role)
    taken = {*columns, *owner.columns, *owner.names}
    spare = [c for c in spare if c not in taken and grid.headings[c].rank < 2]
    known = set().union(*(grid.values[column] for column in columns))
    if not spare or len(key.places[0]) > 1:
        return key
    forms = {grid.headings[column].form for column in columns}
    run = len(columns) > 1
    # A column with no heading belongs to the nearest heading on its left.
    unheaded = []
    last = -1
    for column in range(columns[0], len(grid.values)):
        last = column if grid.title(column) or column in taken else last
        if last != column and last in columns and grid.values[column]:
            unheaded.append(column)
    spare = [column for column in spare if grid.title(column)]
    if unheaded:
        if not _runs_on(grid, unheaded, known, plural=grid.headings[columns[-1]].plural):
            if run or len(grid.rows) > 1 and are_alike(grid.values[unheaded[0]], known) or len(unheaded) > 1:
                raise grid.doubt(f"{grid.label(unheaded[-1])} may or may not hold more {role.name.lower()}s")
        else:
            columns += unheaded
            known.update(*(grid.values[column] for column in unheaded))
    for column in sorted(set(spare) - set(columns)):
        values = grid.values[column] - words.NOTHING
        headed = grid.headings[column].role is role
        if not values or headed and grid.headings[column].form not in forms:
            continue
        if not run and grid.cells(column) == grid.cells(columns[0]):
            continue
        recurs = not values.isdisjoint(known) and not all(map(str.isdigit, values))
        alike = are_alike(values, known)
        if headed and (recurs or alike or run and are_names(known) and column > columns[0]) or recurs and alike:
            columns.append(column)
        elif recurs or alike or run and are_subjects(values):
            raise grid.doubt(f"{grid.label(column)} may or may not hold more {role.name.lower()}s")
    return key if len(columns) == len(key.places) else Key(tuple((column,) for column in sorted(columns)))


def _runs_on(grid: Grid, unheaded: list[int], known: set[str], *, plural: bool) -> bool:
    """Whether columns with no heading carry on from the one before them."""
    values = set().union(*(grid.values[column] for column in unheaded))
    values -= words.NOTHING
    shared = len(values | known) < len(known) + sum(len(grid.values[column] - words.NOTHING) for column in unheaded)
    if not (plural or shared or are_alike(values, known)):
        return False
    last = unheaded[-1]
    if are_alike(grid.values[last] - words.NOTHING, known.union(*(grid.values[column] for column in unheaded[:-1]))):
        return True
    # Notes keep to their column, however few cells come before them.
    packed = all(at(row, last - 1) for row in grid.rows if at(row, last))
    return packed and _short(grid, last, known)


def _short(grid: Grid, column: int, known: set[str]) -> bool:
    """Whether its cells are names like the known ones, rather than remarks."""
    longest = max(len(value.split()) for value in known)
    return are_names(known) and all(
        len(value.split()) <= max(3, longest) and not re.match("[a-z]", value) for value in grid.values[column]
    )
