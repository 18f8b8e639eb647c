"""Empty cells where each row should be an enrolment: values written once for a block, or faults."""

from itertools import compress

from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.grid import Grid, Key
from hallset.timetable.reading.formats.cells import at, quoted
from hallset.timetable.wording import listed

_PLACEHOLDERS = words.NOTHING | words.DITTO


def without_placeholders(grid: Grid, key: Key) -> list[str]:
    cells = grid.cells(*key.places[0])
    odd = {value for value in grid.distinct(*key.places[0]) if value.casefold() in _PLACEHOLDERS}
    if not odd:
        return cells
    last = ""
    return [last if cell in words.DITTO else (last := "" if cell in odd else cell) for cell in cells]


def complete(
    grid: Grid, student: Key, exam: Key, students: list[str], exams: list[str]
) -> tuple[list[str], list[str], list[str]]:
    """Fills in values that are written once for a block of rows, and sets aside rows that enrol nobody."""
    notes = []
    if _ends_in_sum(students, exams) or _ends_in_sum(exams, students):
        students, exams = [*students[:-1], ""], [*exams[:-1], ""]
    grid.leave_out(
        [n for n, s, e in zip(grid.numbers, students, exams, strict=True) if not s and not e], "totals or notes"
    )
    heads: set[int] = set()
    sides = [(student, exam, students, exams), (exam, student, exams, students)]
    for key, other, cells, beside in sorted(sides, key=lambda side: side[0].columns[0]):
        gaps = [index for index, (cell, next_to) in enumerate(zip(cells, beside, strict=True)) if next_to and not cell]
        gaps = [index for index in gaps if index not in heads]
        if gaps and _is_in_blocks(grid, key, other, cells, beside, gaps):
            heads = {gap - 1 for gap in gaps if cells[gap - 1] and not beside[gap - 1]}
            filled, last = [], ""
            for cell, next_to in zip(cells, beside, strict=True):
                last = cell or last
                filled.append(last if next_to else cell)
            students, exams = (filled, exams) if key is student else (students, filled)
            notes.append(f"{grid.label(*key.places[0])} is written once for each block of rows")
            break
    enrolled = {name for name, sat in zip(students, exams, strict=True) if sat}
    taken = {sat for name, sat in zip(students, exams, strict=True) if name}
    idle = []
    for index, (name, sat) in enumerate(zip(students, exams, strict=True)):
        if bool(name) != bool(sat) and index not in heads:
            # A student with no exam at all is no fault, nor an exam that nobody sits. A gap among their rows is.
            named = any(at(grid.rows[index], column) for column in (exam if name else student).names)
            if named or (name in enrolled if name else sat in taken) or not any(enrolled):
                raise grid.empty(index, exam if name else student, name or sat)
            idle.append(index)
    if idle:
        rows = listed([f"{grid.numbers[i]} ({quoted(students[i] or exams[i])})" for i in idle], 3)
        grid.warnings.append(f"left out row{'s' * (len(idle) > 1)} {rows}, with no student or no exam")
    whole = [bool(name and sat) for name, sat in zip(students, exams, strict=True)]
    return list(compress(students, whole)), list(compress(exams, whole)), notes


def _ends_in_sum(cells: list[str], beside: list[str]) -> bool:
    """Whether the last row holds a bare number, where all others hold a name."""
    return cells[-1].isdigit() and not beside[-1] and not any(map(str.isdigit, cells[:-1]))


def _is_in_blocks(grid: Grid, key: Key, other: Key, cells: list[str], beside: list[str], gaps: list[int]) -> bool:
    """Whether the gaps in a column mean "as above", and not that something is missing."""
    written = [index for index, cell in enumerate(cells) if cell]
    if not written or written[0] > gaps[0]:
        return False
    # After a page break, the value may be written again.
    fresh = [cells[i] for i in written if not (i and grid.numbers[i] > grid.numbers[i - 1] + 1 and not cells[i - 1])]
    repeats = len(fresh) - len(set(fresh))
    if repeats and (10 * repeats > len(fresh) or len(gaps) < len(written) / 2):
        return False
    if key.columns[0] > other.columns[0] and 3 * len(gaps) < len(cells):
        return False
    if key.names:
        names, last = grid.cells(*key.names), ""
        for cell, name, next_to in zip(cells, names, beside, strict=True):
            last = name if cell else last
            if next_to and name and name != last:
                return False
    # A lone cell above a block is its head only if all blocks have one. Otherwise it is a note that cuts a block.
    opened = [gap - 1 for gap in gaps if cells[gap - 1]]
    return len({bool(beside[index]) for index in opened}) <= 1
