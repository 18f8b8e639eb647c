"""Rows that are not what the rows around them are."""

import re
from collections import Counter

from hallset.timetable.instance import runs
from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import are_names, form, pattern, patterns, split_values
from hallset.timetable.reading.enrolments.grid import SETTLE, Found, Grid, Key
from hallset.timetable.reading.formats.cells import at, quoted
from hallset.timetable.reading.furniture import is_total
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.tables.table import OVERFLOW
from hallset.timetable.wording import listed


def check_one_row_each(grid: Grid, owner: Key, role: Role) -> None:
    """Where each student should have one row, two with one name may well be two people."""
    if not grid.is_unique(*owner.places[0]):
        cells = grid.cells(*owner.places[0])
        twice = [name for name, count in Counter(cells).items() if name and count > 1]
        rows = listed([str(n) for n, cell in zip(grid.numbers, cells, strict=True) if cell == twice[0]], 4)
        cause = f"{quoted(twice[0])} is in rows {rows}"
        if role is Role.STUDENT and are_names(twice) and not owner.chosen:
            raise grid.doubt(
                f"{cause}, and may be one student or several",
                "each a name or id of their own; or --student-column with the column that tells students apart",
            )
        more = f", and likewise {len(twice) - 1:,} more" if len(twice) > 1 else ""
        grid.warnings.append(f"{cause}, and counts as one {role.name.lower()}{more}")


def check_one_kind(grid: Grid, key: Key, values: set[str], noun: str) -> None:
    """Flags, counts and titles stand among the names of a row as names do, and differ only in their form."""
    forms = Counter(map(form, values))
    if forms["flag"] > 1 and forms["code"] or not {"true", "false"}.isdisjoint(map(str.casefold, values)):
        odd = {value for value in values if form(value) == "flag"}
    elif any(not grid.title(column) for column in key.columns) and len(grid.rows) > 2:
        first, others = grid.values[key.columns[0]], set().union(*(grid.values[c] for c in key.columns[1:]))
        odd = first if others and set(map(form, first)).isdisjoint(map(form, others)) else set()
    else:
        return
    if odd:
        kept = [column + 1 for column in key.columns if not grid.values[column] <= odd]
        rest = ",".join(f"{first}-{last}" if last > first else str(first) for first, last in runs(kept))
        cause = f"{listed([quoted(value) for value in sorted(odd)], 4)} may not be {noun}s, as the other cells are"
        raise grid.doubt(cause, f"--{noun}-column with the columns that hold {noun}s, as in --{noun}-column {rest}")


def drop_unowned(grid: Grid, owner: Key, members: list[int]) -> None:
    """Rows with no owner are totals, notes or faults."""
    stray = [index for index, cell in enumerate(grid.cells(*owner.places[0])) if not cell or cell in words.NOTHING]
    for index in stray:
        cells = [cell for column in members if (cell := at(grid.rows[index], column))]
        is_sum = index == len(grid.rows) - 1 and all(map(str.isdigit, cells)) and not set(cells) <= {"0", "1"}
        if cells and not is_sum and not is_total(next(filter(None, grid.rows[index]))):
            raise grid.empty(index, owner, cells[0])
    grid.drop(stray, "totals or notes")


def drop_stray_headings(grid: Grid, student: Key, exam: Key) -> None:
    """A second header may spell its headings otherwise, but must not move them."""
    one, other = student.columns[0], exam.columns[0]
    few = min(one, other, key=lambda column: len(grid.values[column]))
    odd = {
        value for value in grid.values[few] if not re.search(r"\d", value) and heading(value).role is not Role.UNKNOWN
    }
    odd |= {value for value in grid.values[few] if value.casefold() == grid.title(few).casefold()}
    totals = {value for value in odd if value.casefold().rstrip(":") in ("total", "subtotal")}
    totals |= grid.values[one + other - few] & {"Total", "TOTAL", "Subtotal"}
    if not odd and not totals:
        return
    repeats, sums = [], []
    for index, row in enumerate(grid.rows):
        cells = at(row, one), at(row, other)
        if not totals.isdisjoint(cells):
            sums.append(index)
        elif at(row, few) in odd:
            roles = [heading(cell).role for cell in cells]
            same = [cell.casefold() for cell in cells] == [grid.title(one).casefold(), grid.title(other).casefold()]
            if same or roles == [Role.STUDENT, Role.EXAM] and not heading(cells[0]).numbered:
                repeats.append(index)
            elif _is_header(cells):
                cause = "another table begins here, with other headings. Give each table a sheet or a file of its own"
                raise grid.sheet.error(grid.numbers[index], cause)
    grid.drop([*repeats, *sums], "repeated headings" if not sums else "totals or headings")


def _is_header(cells: tuple[str, str]) -> bool:
    found = [heading(cell) for cell in cells]
    roles = {one.role for one in found if not one.numbered}
    return Role.EXAM in roles and not roles.isdisjoint({Role.STUDENT, Role.EITHER})


def check_repeats(found: Found, *, chosen: bool) -> None:
    """Rows that give one enrolment twice, but differ elsewhere, may be about two exams or two students."""
    grid = found.grid
    if len(found.students) != len(grid.rows) or not found.is_long:
        return
    pairs = [f"{student}\n{exam}" for student, exam in zip(found.students, found.exams, strict=True)]
    short = all(student.isdigit() and len(student) < 4 for student in set(found.students))  # as in each class
    for column in grid.filled()[:30]:
        personal = not words.PERSONAL.isdisjoint(words.tokens(grid.title(column)))
        open_ = grid.headings[column].role in (Role.UNKNOWN, Role.EITHER)
        if column not in found.used and (open_ or personal and short) and not grid.is_unique(column):
            if differing := list(split_values(pairs, grid.cells(column))):
                student, exam = differing[0].split("\n")
                cause = f"{quoted(student)} has several rows for {quoted(exam)}, which differ in {grid.label(column)}"
                if 20 * len(differing) > len(pairs) and not chosen and not found.plain:
                    raise grid.doubt(cause, f"{SETTLE}. Join two, as in 2+3, if it takes both to make a name")
                grid.warnings.append(f"{cause}, and they count as one")
                return


def check_above(grid: Grid, student: Key, exam: Key) -> None:
    """Rows above the header must not be data."""
    columns = student.columns[0], exam.columns[0]
    for number, row in zip(grid.sheet.numbers, grid.above, strict=False):
        cells = [(at(row, column), grid.values[column]) for column in columns]
        if all(cell and (cell in values or pattern(cell) in patterns(values)) for cell, values in cells):
            raise grid.sheet.error(number, "this looks like an enrolment, but is above the headings. Move them up")


def check_overflow(grid: Grid, used: list[int]) -> None:
    if grid.sheet.delimiter and grid.header:
        for column in set(range(len(grid.header), len(grid.values))).difference(used):
            if grid.values[column]:
                rows = (
                    number for number, row in zip(grid.numbers, grid.rows, strict=True) if any(row[len(grid.header) :])
                )
                raise grid.sheet.error(next(rows), OVERFLOW)
