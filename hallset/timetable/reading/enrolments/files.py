"""Which sheets of the user's files hold enrolments."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import are_alike, are_subjects
from hallset.timetable.reading.enrolments.grid import SETTLE, Doubt, Found, Grid
from hallset.timetable.reading.enrolments.shapes import FROM_SHEET, NotEnrolments, Summary, read_sheet
from hallset.timetable.reading.enrolments.toronto import read_stu
from hallset.timetable.reading.formats.cells import Sheet, at, quoted
from hallset.timetable.reading.formats.sheets import file_and_sheet, open_sheets
from hallset.timetable.reading.headings import Role, heading, is_plain
from hallset.timetable.reading.kinds import INVIGILATORS, KINDS, STUDENTS, layout_of
from hallset.timetable.reading.options import Reading
from hallset.timetable.wording import listed

_CHOOSE = "--sheet with each sheet to read"


def find_enrolments(paths: Sequence[Path], reading: Reading) -> tuple[list[Found], list[str]]:
    """What each sheet holds, and words on the sheets that were left out."""
    parts: list[Found] = []
    aside: list[str] = []
    titles = set()
    for path in paths:
        if path.suffix.lower() == ".stu":
            parts.append(read_stu(path, reading))
            if len(paths) > 1 and parts[-1].sources.endswith("lines"):
                parts[-1].students = [f"{path.name} {line}" for line in parts[-1].students]
        else:
            sheets = open_sheets(path, reading, reading.delimiter)
            titles |= {sheet.title.casefold() for sheet in sheets if not sheet.hidden}
            parts += _read_file(path, sheets, reading, aside)
    for title in reading.sheets:
        if title.casefold() not in titles:
            raise HallsetError(f"--sheet: there is no visible sheet {quoted(title)}")
    if reading.exam_column != FROM_SHEET:
        for part in parts:
            if part.roster and (len(parts) == 1 or not _may_name_exam(part.grid.sheet.title)):
                advice = f"{SETTLE}; or --exam-column {FROM_SHEET} if {quoted(part.grid.sheet.title)} is the exam"
                raise part.grid.doubt("no column has a known heading for the exam", advice)
    return parts, aside


def _read_file(path: Path, sheets: list[Sheet], reading: Reading, aside: list[str]) -> list[Found]:
    if not any(sheet.rows for sheet in sheets):
        raise HallsetError(f"{path}: it is empty. It needs the header student,exam and rows below that")
    if sheets[0].delimiter:
        return [read_sheet(sheets[0], reading)]
    wanted = {title.casefold() for title in [*reading.sheets, file_and_sheet(path)[1]] if title}
    unobvious = {STUDENTS.name, INVIGILATORS.name, *reading.columns}  # their headings do not show what they are
    claimed = {place: table for table, places in reading.beside.items() if table in unobvious for place in places}
    reasons: dict[str, str] = {}
    for sheet in sheets:
        if sheet.hidden or wanted and sheet.title.casefold() not in wanted:
            reasons[sheet.title] = "hidden" if sheet.hidden else "not asked for"
        elif not sheet.rows:
            reasons[sheet.title] = "empty"
        elif not wanted and sheet.place in claimed:
            reasons[sheet.title] = f"a table of {claimed[sheet.place]}"
        elif not wanted and (reason := _other_table(sheet)):
            reasons[sheet.title] = reason
    candidates = [sheet for sheet in sheets if sheet.title not in reasons]
    if wanted:
        parts = [read_sheet(sheet, reading) for sheet in candidates]
    else:
        parts = _read_sheets(candidates or [next(sheet for sheet in sheets if sheet.rows)], reading, reasons)
    read = {part.grid.sheet.title for part in parts}
    read |= {sheet.title for sheet in sheets if [sheet.place] in reading.beside.values()}
    if left := [f"{quoted(s.title)} ({reasons[s.title]})" for s in sheets if s.title not in read]:
        aside.append(f"Left out of the enrolments in {path}: sheet{'s' * (len(left) > 1)} {listed(left, 20)}.")
    return parts


def _roles(sheet: Sheet) -> list[set[Role]]:
    return [{found.role for cell in row[:40] if (found := heading(cell)).rank < 4} for row in sheet.rows[:12]]


def _other_table(sheet: Sheet) -> str | None:
    """What a sheet plainly holds in place of enrolments."""
    roles = _roles(sheet)
    title = words.folded(sheet.title)
    if any({Role.STUDENT, Role.EXAM} <= found for found in roles):
        return "a timetable" if title == "timetable" else None
    if title in words.ASIDE and not are_subjects([sheet.title]):
        return "notes or a summary"
    if any(Role.STUDENT in found for found in roles):
        return None
    fitting = [kind for kind in KINDS if any(layout_of(row, kind) for row in sheet.rows[:12] if len(row) < 30)]
    if any(cell.casefold() in words.YES - {"1"} for row in sheet.rows[:12] for cell in row) and title not in {
        k.name for k in KINDS
    }:
        return None  # a matrix, with more about each exam beside it
    named = [kind for kind in KINDS if kind.name == title and (fitting or kind.name != "exams")]
    return (
        f"a table of {(named or fitting)[0].name}".replace("a table of timetable", "a timetable")
        if named or fitting
        else None
    )


def _read_sheets(sheets: list[Sheet], reading: Reading, reasons: dict[str, str]) -> list[Found]:
    parts, unknown, faults = [], [], []
    for sheet in sheets:
        try:
            parts.append(read_sheet(sheet, reading))
        except NotEnrolments as error:
            unknown.append((sheet, error))
        except HallsetError as error:
            faults.append((sheet, error))
    if main := [p for p in parts if words.folded(p.grid.sheet.title) == "enrolments" and p.plain]:
        others = [part.grid.sheet for part in parts if part is not main[0]] + [sheet for sheet, _ in faults]
        for sheet in others:
            _pass_over(sheet, reading, reasons, 'as there is a sheet named "enrolments"')
        parts, faults = main[:1], []
    tables = [part for part in parts if not part.roster]
    is_sole = len(tables) == 1 and tables[0].plain
    for sheet, fault in faults:
        has_both = any({Role.STUDENT, Role.EXAM} <= roles for roles in _roles(sheet))
        asked = reading.student_column or reading.exam_column
        if not parts or has_both or not (is_sole or asked and not _resembles(sheet, parts)):
            raise Doubt(f"{fault}\nOr leave this sheet out: give {_CHOOSE}") if len(sheets) > 1 else fault
        _pass_over(sheet, reading, reasons, "as its columns are unclear")
    if not parts:
        raise max(unknown, key=lambda pair: len(pair[0].rows))[1]
    parts = _without_other_lists(parts, reading, reasons, is_sole)
    titles = {part.grid.sheet.title for part in parts}
    for sheet, doubt in unknown:
        is_peer = any(part.roster for part in parts) and are_alike([sheet.title], titles)
        if isinstance(doubt, Summary) or not (is_peer or _resembles(sheet, parts) or _has_ids(sheet, parts)):
            reasons[sheet.title] = "no enrolments found"
        elif not is_peer and (not _resembles(sheet, parts) or is_sole and len(sheet.rows[0]) < 2):
            _pass_over(sheet, reading, reasons, "as it has no known headings")
        else:
            cause = "it seems to name students, but has no known headings for students and exams"
            raise Grid(sheet, (), 0, 0).doubt(cause, f"it headings as the other sheets have, or {_CHOOSE}")
    return parts


def _pass_over(sheet: Sheet, reading: Reading, reasons: dict[str, str], why: str) -> None:
    reasons[sheet.title] = "see the warning"
    reading.warn(f"{sheet.place} was not read, {why}. To read it too, give {_CHOOSE}")


def _has_ids(sheet: Sheet, parts: list[Found]) -> bool:
    """Whether a column of this sheet holds ids written as the students' are."""
    students, exams = set(parts[0].students), set(parts[0].exams)
    columns = [{at(row, column) for row in sheet.rows[:50]} - {""} for column in range(10)]
    return any(are_alike(values, students) and values.isdisjoint(exams) for values in columns)


def _resembles(sheet: Sheet, parts: list[Found]) -> bool:
    """Whether a column of this sheet holds students like those already read."""
    students = set().union(*(part.students for part in parts))
    top = Grid(replace(sheet, rows=sheet.rows[:200], numbers=sheet.numbers[:200]), (), 0, 0)
    exams = set().union(*(part.exams for part in parts))
    for values in top.values[:30]:
        if not (2 * len(values & exams) >= len(values)) and are_alike(values, students):
            # Short numbers and codes are alike by chance, as those of rooms are.
            if not values.isdisjoint(students) and not all(len(v) < 4 and v.isdigit() for v in values & students):
                return True
            if any(not other.isdisjoint(exams) for other in top.values[:30]) or are_alike([sheet.title], exams):
                return True
    return False


def _may_name_exam(title: str) -> bool:
    parts = [part for part in words.tokens(title) if not part.isdigit()]
    found = heading(title)
    if "".join(parts) in words.UNNAMED_SHEET | words.EVERYONE or is_plain(title, "enrolment"):
        return False
    if found.role is Role.DETAIL:
        return found.rank > 0
    return found.role in (Role.UNKNOWN, Role.EXAM) and not found.plural or found.numbered and found.role is Role.EXAM


def _without_other_lists(parts: list[Found], reading: Reading, reasons: dict[str, str], is_sole: bool) -> list[Found]:
    """A list of students is an exam's, unless it is everyone, or stands beside tables that name the exams."""
    exams = set().union(*(part.exams for part in parts if not part.roster))
    kept = []
    for part in parts:
        sheet = part.grid.sheet
        unnamed = "".join(word for word in words.tokens(sheet.title) if not word.isdigit()) in words.UNNAMED_SHEET
        if not part.roster or len(parts) == 1 or reading.exam_column == FROM_SHEET or unnamed and not exams:
            kept.append(part)
        elif exams and (are_alike([sheet.title], exams) or are_subjects([sheet.title]) and not is_sole):
            kept.append(part)
        elif exams or not _may_name_exam(sheet.title):
            _pass_over(sheet, reading, reasons, "as it lists students with no exam")
        else:
            kept.append(part)
    return kept or parts
