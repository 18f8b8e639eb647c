"""Lists under a name: a sheet, a column or a block of rows for each exam, or a block for each student."""

import re
from bisect import bisect_left
from collections import Counter
from itertools import compress, pairwise

from hallset.timetable.reading.enrolments.content import (
    are_exams_beside,
    are_names,
    are_subjects,
    is_code,
    pattern,
    sample,
)
from hallset.timetable.reading.enrolments.grid import Found, Grid, Key
from hallset.timetable.reading.enrolments.lists import given_separators, split
from hallset.timetable.reading.enrolments.rows import names_of, source
from hallset.timetable.reading.enrolments.strays import check_one_row_each, check_overflow, drop_unowned
from hallset.timetable.reading.formats.cells import Row, Sheet, at, fault, quoted
from hallset.timetable.reading.furniture import is_furniture
from hallset.timetable.reading.headings import Role, heading
from hallset.timetable.reading.options import Reading
from hallset.timetable.wording import listed

_LABEL = re.compile(r"[^\d:：]{2,40}([:：]|$)")


def _label(row: Row, role: Role) -> tuple[int, str] | None:
    """From a line such as "Course: ART1", in one cell or two: how poor a name it gives, and the name."""
    first = row[0] or next(filter(None, row))
    if not _LABEL.match(first):
        return None
    cells = [cell for cell in row[:12] if cell]
    if not cells or len(cells) > 2 and ":" not in first and "：" not in first:
        return None
    label, *rest = re.split(r"\s*[:：]\s*", cells[0], maxsplit=1)
    value = "".join(rest) or at(cells, 1)
    if "".join(rest) and not any(":" in cell for cell in cells[1:]):
        value = ", ".join([value, *cells[1:]])  # the line may have been cut at its commas
    found = heading(label) if value else None
    is_header = heading(value).role in (Role.STUDENT, Role.EXAM, Role.EITHER) and not heading(value).numbered
    if (
        found
        and found.role is role
        and found.rank < 2
        and not is_header
        and (rest or heading(value).role is not Role.DETAIL)
    ):
        return found.form.value * 2 + (role is Role.EXAM and found.rank == 0), value
    return None


def read_blocks(grid: Grid, member: Key, role: Role) -> Found | None:
    """Blocks of rows, each below a line that names an owner of this role."""
    sheet = grid.sheet
    labels = {n: label for n, row in zip(sheet.numbers, sheet.rows, strict=True) if (label := _label(row, role))}
    best = min((rank for rank, _ in labels.values()), default=None)
    heads = {number: name for number, (rank, name) in labels.items() if rank == best} or _bare_heads(grid, member)
    if not heads or len(set(heads.values())) == 1 and not labels:
        return None
    # The rest of each block's title lies between its name and its header.
    headers = [n for n, row in zip(sheet.numbers, sheet.rows, strict=True) if row == grid.header]
    starts = sorted(heads)
    titles = set(labels) | set(heads)
    if len(headers) >= len(starts):
        for start in starts:
            if (place := bisect_left(headers, start)) < len(headers):
                titles.update(range(start, headers[place]))
    notes = {cell for cell in grid.distinct(*member.places[0]) if ":" in cell and re.search(r"\D:( |$)", cell)}
    titles.update(compress(grid.numbers, map(notes.__contains__, grid.cells(*member.places[0]))))
    grid.left_out.clear()
    grid.drop([index for index, number in enumerate(grid.numbers) if number in titles], "titles")
    _tidy_list(grid, member)
    if grid.numbers and grid.numbers[0] < starts[0]:
        raise sheet.error(grid.numbers[0], f"no line above this row names its {role.name.lower()}")
    owners = [heads[starts[bisect_left(starts, number) - 1]] for number in grid.numbers]
    members = grid.cells(*member.places[0])
    kinds = ("exam", "student") if role is Role.EXAM else ("student", "exam")
    sources = f"{kinds[1]}s from {source(grid, member)}, {kinds[0]}s from the line above each block"
    students, exams = (members, owners) if role is Role.EXAM else (owners, members)
    found = Found(
        grid, f"a block of rows for each {kinds[0]}", sources, students, exams, {*member.columns, *member.names}
    )
    if role is Role.EXAM:
        found.student_names, found.keys = names_of(grid, member), (member.places[0], ())
    else:
        found.exam_names = names_of(grid, member)
    return found


def _bare_heads(grid: Grid, member: Key) -> dict[int, str]:
    """Where the header is repeated, the lines above it that are neither a page's title nor the end of a list."""
    sheet = grid.sheet
    headers = [index for index, row in enumerate(sheet.rows) if row == grid.header]
    if len(headers) < 2:
        return {}
    usual = {pattern(at(sheet.rows[header + 1], member.columns[0])) for header in headers[:-1]}
    heads = {}
    for index in (header - 1 for header in headers if header):
        row = sheet.rows[index]
        first = next(filter(None, row))
        is_apart = not index or sheet.numbers[index - 1] + 1 < sheet.numbers[index]
        is_odd = pattern(at(row, member.columns[0])) not in usual or not at(row, member.columns[0])
        if not is_furniture(row) and (index < headers[0] or is_apart or is_odd or are_subjects([first])):
            is_cut = sheet.delimiter == "," and len(grid.header) == 1
            heads[sheet.numbers[index]] = ", ".join(filter(None, row)) if is_cut else first
    if len(set(heads.values())) > 1 and not headers[0]:
        raise grid.doubt(
            "the headings are repeated, and it is unclear what each block is for", 'each a line "Exam: ..."'
        )
    return heads


def _tidy_list(grid: Grid, member: Key) -> None:
    check_overflow(grid, [])
    drop_unowned(grid, member, list(member.names))
    grid.check_readable(member.columns)
    cells = grid.cells(*member.places[0])
    if not cells or are_names(set(cells)):
        return
    usual = Counter(map(pattern, sample(set(cells))[:20])).most_common(1)[0][0]
    unusual = {cell for cell in set(cells) if not cell.isdigit() and pattern(cell) != usual}
    odd = [index for index, cell in enumerate(cells) if cell in unusual and sum(map(bool, grid.rows[index])) == 1]
    for index in odd:
        if are_subjects([cells[index]]) and not are_subjects(set(cells) - {cells[i] for i in odd}):
            cause = f'{quoted(cells[index])} is in a list of students. If it heads a block, put "Exam:" in front'
            raise grid.sheet.error(grid.numbers[index], cause)
    grid.drop([index for index in odd if " " in cells[index] and not is_code(cells[index])], "notes")


def read_roster(grid: Grid, student: Key) -> Found:
    """The students of the exam that the sheet is named for."""
    _tidy_list(grid, student)
    if len(set(grid.cells(*student.places[0]))) < 0.8 * len(grid.rows) and len(grid.filled()) > 1 + len(student.names):
        raise grid.doubt("students have several rows, but no column has a known heading for the exam")
    check_one_row_each(grid, student, Role.STUDENT)
    students = grid.cells(*student.places[0])
    where = "the name of the " + ("file" if grid.sheet.delimiter else "sheet")
    sources = f"students from {source(grid, student)}, the exam from {where}"
    exams = [grid.sheet.title] * len(students)
    used = {*student.columns, *student.names}
    names, keys = names_of(grid, student), (student.places[0], ())
    return Found(grid, "a list for each exam", sources, students, exams, used, names, roster=True, keys=keys)


def read_columns(grid: Grid, columns: list[int]) -> Found:
    """Each exam heads a column of its students."""
    grid.check_readable(columns)
    students: list[str] = []
    exams: list[str] = []
    for column in columns:
        if not grid.title(column) or fault(grid.title(column)):
            raise grid.doubt(f"column {column + 1} has no exam at its head")
        cells = [row[column] for row in grid.rows if column < len(row) and row[column]]
        students += cells
        exams += [grid.title(column)] * len(cells)
    sources = f"exams from the headings {listed([grid.label(column) for column in columns], 8)}, students below them"
    return Found(grid, "a column for each exam", sources, students, exams, set(columns))


def _lines(sheet: Sheet, most: int) -> list[str]:
    """The rows as they were written, with a list on one line however it was wrapped."""
    mark = ", " if sheet.delimiter in ("", ",") else sheet.delimiter
    rows = [(n, row) for n, row in zip(sheet.numbers[:most], sheet.rows, strict=False) if not is_furniture(row)]
    lines = [mark.join(filter(None, row)) for _, row in rows]
    if all(sum(map(bool, row)) == 1 for _, row in rows) and not re.search("[:,;[{]", "".join(lines)):
        # One name a line, with a blank line before each block.
        starts = [index for index, (number, _) in enumerate(rows) if not index or number > rows[index - 1][0] + 1]
        blocks = [lines[start:end] for start, end in pairwise([*starts, len(lines)])]
        if len(blocks) > 1 and 2 * len(blocks) <= len(lines):
            return [line for name, *members in blocks for line in (name, f"[{', '.join(members)}]")]
    joined: list[str] = []
    for line in lines:
        if joined and joined[-1].startswith("[") and "]" not in joined[-1]:
            joined[-1] += f", {line}"
        else:
            joined.append(line)
    return joined


def _named_lists(lines: list[str]) -> tuple[list[str], list[str]] | None:
    if len(lines) > 1 and all(re.match(r"[^:,;\[]+:\s*\S", line) for line in lines):
        return [line.partition(":")[0].strip() for line in lines], [line.partition(":")[2].strip() for line in lines]
    bracketed = [line.startswith(("[", "{")) for line in lines]
    title = max(0, bracketed.index(True) - 1) if any(bracketed) else 0
    names, lists = lines[title::2], lines[title + 1 :: 2]
    if any(bracketed):
        whole = all(bracketed[title + 1 :: 2]) and all(line.endswith(("]", "}")) for line in lists)
        return (names, lists) if whole and not any(bracketed[title::2]) else None
    parted = [any(re.search("[,;|\t]", line) for line in side) for side in (names, lists)]
    return (names, lists) if parted == [False, True] and len(names) > 1 else None


def read_named_lists(sheet: Sheet, reading: Reading) -> Found | None:
    """With no headings: an exam's line and then the list of its students, or both on a line, parted by a colon."""
    glance = _lines(sheet, 1_000)  # most sheets are not like this
    if not (_named_lists(glance) or _named_lists(glance[:-1])):
        return None
    lines = _lines(sheet, len(sheet.rows))
    names, lists = _named_lists(lines) or ([], [])
    if not names or len(names) != len(lists):
        return None
    marks = given_separators(reading.separator) if reading.separator else ",;|\t"
    items = [[item.strip("'\"") for item in split(line, marks)] for line in lists]
    members = [item for found in items for item in found]
    owners = [name.rstrip(":") for name, found in zip(names, items, strict=True) for _ in found]
    is_cut = all(found and ":" in found[0] for found in items)  # as "ART1:Drawing:S1,S3" is
    if not set(members).isdisjoint(owners) or not members or is_cut:
        return None
    grid = Grid(sheet, (), 0, 0)
    if cause := next(filter(None, map(fault, {*members, *owners})), None):
        raise grid.doubt(f"a name {cause}")
    by_student = reading.student_column == "1" or reading.exam_column is None and are_exams_beside(set(members), names)
    if not by_student and reading.exam_column != "1" and not are_exams_beside(names, set(members)):
        # Exams are few and their lists long. Students are many and their lists short.
        if not (max(map(len, items)) > 30 or len(set(members)) > 3 * len(names)):
            raise grid.doubt(
                f"{quoted(names[0])} has a list, but could be an exam or a student",
                "--exam-column 1 if it is an exam, or --student-column 1 if it is a student",
            )
    if idle := [quoted(name) for name, found in zip(names, items, strict=True) if not found]:
        grid.left_out.append(f"{listed(idle)}, with an empty list")
    grid.leave_out(grid.numbers[: max(0, len(lines) - 2 * len(names))], "the title")
    owner, member = ("student", "exam") if by_student else ("exam", "student")
    students, exams = (owners, members) if by_student else (members, owners)
    sources = f"{owner}s such as {quoted(owners[0])}, {member}s such as {quoted(members[0])}"
    return Found(grid, f"each {owner}, and then a list of {member}s", sources, students, exams, range(len(grid.values)))
