"""A matrix of marks: students down and exams across, or the other way round."""

from collections import Counter
from itertools import compress

from hallset.timetable.instance import runs
from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import pattern, patterns
from hallset.timetable.reading.enrolments.grid import Found, Grid, Key
from hallset.timetable.reading.enrolments.rows import names_of, source
from hallset.timetable.reading.enrolments.strays import check_one_row_each, check_overflow, drop_unowned
from hallset.timetable.reading.formats.cells import at, fault, quoted
from hallset.timetable.reading.headings import Role
from hallset.timetable.reading.options import Reading
from hallset.timetable.wording import listed

_KNOWN = words.YES | words.NO
_TICKS = frozenset("✓ ✔ ✔️ ☑ ✅ √ ○ ◯ 〇 o ü".split())


def _given(reading: Reading) -> set[str]:
    return {mark.strip().casefold() for mark in (reading.marks or "").split(",")} - {""}


def _is_candidate(grid: Grid, column: int) -> bool:
    found = grid.headings[column]
    return bool(grid.title(column)) and (found.role is Role.UNKNOWN or found.numbered and found.role is not Role.DETAIL)


def marked_columns(grid: Grid, reading: Reading) -> list[int]:
    """The columns that hold marks above all, under a heading that could name an exam or a student."""
    given = _given(reading)
    found = []
    for column in grid.filled():
        if _is_candidate(grid, column) and (len(grid.values[column]) < 12 or "any" in given):
            values = {value.casefold() for value in grid.values[column]} - {grid.title(column).casefold()}
            if values <= _KNOWN | given or "any" in given and column:
                found.append(column)
            elif not values.isdisjoint(words.YES - {"1", "s", "e", "t", "o", "j", "v"} | given):
                found.append(column)
    return found


def read_matrix(grid: Grid, owner: Key, role: Role, chosen: Key | None, reading: Reading) -> Found:
    """`owner` names the rows, which are of this role."""
    other = "exam" if role is Role.STUDENT else "student"
    flag = f"--{other}-column"
    check_overflow(grid, [])
    _drop_subheadings(grid, owner)
    drop_unowned(grid, owner, chosen.columns if chosen else marked_columns(grid, reading))
    labels = {*owner.columns, *owner.names}
    columns = chosen.columns if chosen else [c for c in marked_columns(grid, reading) if c not in labels]
    if not chosen and columns:
        _check_columns(grid, columns, labels, other, flag)
    grid.check_readable([*owner.columns, *columns])
    check_one_row_each(grid, owner, role)
    titles = [grid.title(column) for column in columns]
    if cause := next(filter(None, map(fault, titles)), None):
        raise grid.doubt(f"a heading {cause}")
    if twice := [title for title, count in Counter(titles).items() if count > 1 or not title]:
        raise grid.doubt(f"more than one column is headed {quoted(twice[0])}", "each a heading of its own")
    yes = _yes(grid, columns, reading)
    names = [""] * len(grid.values)
    for column in columns:
        names[column] = grid.title(column)
    owners: list[str] = []
    members: list[str] = []
    idle = []
    only_yes = all(grid.values[column] <= yes for column in columns)
    for number, name, row in zip(grid.numbers, grid.cells(*owner.places[0]), grid.rows, strict=True):
        marked = list(filter(None, compress(names, row if only_yes else map(yes.__contains__, row))))
        if not marked:
            idle.append(number)
        owners += [name] * len(marked)
        members += marked
    grid.leave_out(idle, f"names with no {other}")
    unmarked = [c for c in range(len(grid.header)) if grid.title(c) and not grid.values[c]]
    unmarked += [column for column in columns if grid.values[column] and yes.isdisjoint(grid.values[column])]
    if unmarked:
        grid.left_out.append(f"{listed([grid.label(column) for column in sorted(unmarked)])}, with no marks")
    shown = listed([quoted(mark) for mark in sorted(yes.difference(titles))], 4)
    sources = f"{role.name.lower()}s from {source(grid, owner)}, {other}s from the headings "
    sources += listed([quoted(title) for title in titles], 8)
    students, exams = (owners, members) if role is Role.STUDENT else (members, owners)
    shape = "a matrix of marks" + (f" ({shown})" if shown else "")
    found = Found(grid, shape, sources, students, exams, labels | {*columns})
    if role is Role.STUDENT:
        found.student_names, found.keys = names_of(grid, owner), (owner.places[0], ())
    else:
        found.exam_names = names_of(grid, owner)
    return found


def _drop_subheadings(grid: Grid, owner: Key) -> None:
    """Titles or dates may stand below the codes."""
    count = 0
    for row in grid.rows[:3]:
        label = at(row, owner.columns[0])
        if label not in ("", grid.title(owner.columns[0])) or any(cell.casefold() in words.YES for cell in row):
            break
        count += 1
    grid.drop(range(count), "more headings")
    title = grid.title(owner.columns[0])
    if title in grid.values[owner.columns[0]]:
        number = grid.numbers[grid.cells(owner.columns[0]).index(title)]
        raise grid.sheet.error(number, "another table begins here. Give each table a sheet or a file of its own")


def _check_columns(grid: Grid, columns: list[int], labels: set[int], other: str, flag: str) -> None:
    titles = {grid.title(column) for column in columns}
    codes = patterns(titles)
    advice = f"{flag} with the columns of {other}s, as in {flag} {columns[0] + 1}-{columns[-1] + 1}"
    for column in sorted(set(grid.filled()) - labels - set(columns)):
        title, inside = grid.title(column), columns[0] < column < columns[-1]
        marks = all(value.casefold() in _KNOWN for value in grid.values[column])
        if not title and marks and column > columns[0] and not all(map(str.isdigit, grid.values[column])):
            raise grid.doubt(f"{grid.label(column)} has marks, but no heading", advice)
        if _is_candidate(grid, column) and (inside or pattern(title) in codes or words.folded(title) in words.SUBJECTS):
            example = quoted(min(value for value in grid.values[column] if value.casefold() not in _KNOWN))
            raise grid.doubt(
                f"{grid.label(column)} may name one of the {other}s, but holds {example}, which is no known mark",
                f"{advice}, and --marks with those that mean an enrolment, as in --marks x,R or --marks any",
            )
        if grid.headings[column].role is Role.DETAIL and not grid.headings[column].rank:
            continue
        if (
            title
            and marks
            and (inside or grid.headings[column].rank)
            and not words.YES.isdisjoint(map(str.casefold, grid.values[column]))
        ):
            raise grid.doubt(f"{grid.label(column)} may or may not name one of the {other}s", advice)
    # Flags are marked as enrolments are, so only their headings tell them apart: from codes, or from known subjects.
    coded = [column for column in columns if pattern(grid.title(column))]
    subjects = [c for c in columns if other == "exam" and not words.SUBJECTS.isdisjoint(words.tokens(grid.title(c)))]
    named = [column for column in columns if other == "student" and " " in grid.title(column)]
    usual = sorted({*coded, *subjects} or named)
    if usual and (odd := [column for column in columns if column not in usual]):
        seen = {value.casefold() for column in usual for value in grid.values[column]}
        unlike = all(seen.isdisjoint(map(str.casefold, grid.values[column])) for column in odd)
        names = listed([grid.label(column) for column in odd], 12)
        cause = f"{names} {'are' if odd[1:] else 'is'} not like the other {other}s"
        spans = ",".join(f"{first + 1}-{last + 1}" for first, last in runs(usual))
        if len(coded) > 1 or unlike and len(usual) > 1:
            raise grid.doubt(cause, f"{flag} with the columns of {other}s, as in {flag} {spans}")
        grid.warnings.append(f"{cause}, but will count among them. If that is wrong, give {flag} {spans}")


def _yes(grid: Grid, columns: list[int], reading: Reading) -> set[str]:
    """The values that mean an enrolment."""
    values = set().union(*(grid.values[column] for column in columns))
    given = _given(reading)
    if given:
        yes = {v for v in values if v.casefold() in given or "any" in given and v.casefold() not in words.NO}
        if others := sorted(value for value in values - yes if value.casefold() not in words.NO):
            grid.left_out.append(f"cells marked {listed([quoted(value) for value in others])}")
        return yes
    advice = "--marks with those that mean an enrolment, as in --marks x,R or --marks any"
    for column in columns:
        for value in sorted(grid.values[column]):
            if value.casefold() not in _KNOWN and value.casefold() != grid.title(column).casefold():
                raise grid.doubt(f"{grid.label(column)} holds {quoted(value)}, which is no known mark", advice)
    yes = {value for value in values if value.casefold() not in words.NO}
    marks = {value.casefold() for value in yes} & words.YES
    letters = {mark for mark in marks if len(mark) == 1 and mark.isalpha() and mark not in ("x", "y")}
    if marks & words.CROSSES and marks & _TICKS or letters and len(marks) > 1:
        raise grid.doubt(f"the marks {listed([quoted(mark) for mark in sorted(marks)])} may differ in meaning", advice)
    return yes
