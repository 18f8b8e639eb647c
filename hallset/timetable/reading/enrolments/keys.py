"""Which columns hold the students and the exams, where several have such headings."""

import re
from dataclasses import replace

from hallset.timetable.reading import words
from hallset.timetable.reading.enrolments.content import are_alike, are_names, split_values
from hallset.timetable.reading.enrolments.grid import Columns, Grid, Key
from hallset.timetable.reading.formats.cells import quoted
from hallset.timetable.reading.headings import Form, Role, is_plain


def _is_many(faults: list[str], values: set[str]) -> bool:
    """More than slips of typing would explain."""
    return 5 * len(faults) > len(values)


def _determines(grid: Grid, key: Columns, other: Columns) -> bool:
    return not _is_many(grid.splits(key, other), grid.distinct(*key))


def numbered_key(grid: Grid, role: Role) -> Key | None:
    """Columns such as "Subject 1" and "Subject 2", or several with one heading."""
    columns = [column for column in grid.filled(role) if grid.headings[column].rank < 2]
    if role is Role.EXAM:
        columns += [
            c for c in grid.filled(Role.EITHER) if grid.headings[c].numbered and grid.headings[c].form is Form.ID
        ]
    titles = [words.folded(grid.title(column)) for column in columns]
    run = [c for c, t in zip(columns, titles, strict=True) if grid.headings[c].numbered or titles.count(t) > 1]
    lists = [c for c in columns if grid.headings[c].plural and grid.headings[c].form is Form.PLAIN]
    if role is Role.EXAM and len(lists) > 1:  # "Core subjects" and "Electives"
        run = sorted({*run, *lists})
    if not run or len(run) == 1 and run[0] != columns[-1] and not grid.headings[run[0]].numbered:
        return None
    ids = [column for column in run if grid.headings[column].form is Form.ID]
    titled = {grid.headings[column].form for column in run} - {Form.ID}
    if ids and titled and 2 * len(ids) >= len(run):  # each code has its title beside it
        run = ids
    elif titled == {Form.PLAIN, Form.NAME}:
        run = [column for column in run if grid.headings[column].form is Form.PLAIN]
    return Key(tuple((column,) for column in sorted(run)))


def student_key(grid: Grid, taken: list[int], *, repeats: bool) -> Key | None:
    """An id if there is one, or else a name. With `repeats`, a student is expected to have several rows."""
    columns = [c for c in grid.filled(Role.STUDENT, Role.EITHER) if c not in taken and not grid.headings[c].numbered]
    titles = [words.folded(grid.title(c)) for c in columns if grid.headings[c].role is Role.STUDENT]
    if len(set(titles)) < len(titles):
        raise grid.doubt("several columns have the same heading for the student")
    ids = [column for column in columns if _is_id(grid, column)]
    ids.sort(key=lambda column: (grid.headings[column].rank, grid.headings[column].form is Form.ID))
    name = _student_name(grid, [column for column in columns if column not in ids], ids)
    usable = [column for column in ids if _identifies(grid, column, name, repeats)]
    sure = [column for column in ids if grid.headings[column].rank < 2]
    plain = name and is_plain(grid.title(name[0]), "student") and any(is_plain(title, "exam") for title in grid.header)
    if not usable and sure and not (plain and grid.headings[sure[0]].rank):
        usable = sure  # later checks say what is wrong with it
    if usable:
        best = usable[0]
        for rival in sure:
            if rival != best and not name and not grid.is_unique(rival) and not _determines(grid, (best,), (rival,)):
                if not is_plain(grid.title(best), "student"):
                    raise grid.doubt(f"{grid.label(best)} and {grid.label(rival)} disagree on who is who")
        return Key(((best,),), name)
    if name:
        _check_namesakes(grid, name, taken)
        if sure:
            grid.warnings.append(f"students go by {grid.label(*name)}, as {grid.label(sure[0])} does not match it")
    return Key((name,)) if name else None


def _is_id(grid: Grid, column: int) -> bool:
    found = grid.headings[column]
    return found.form is Form.ID or found.form is Form.PLAIN and not are_names(grid.values[column])


def _student_name(grid: Grid, columns: list[int], ids: list[int]) -> Columns:
    parts = [column for column in columns if grid.headings[column].form is Form.PART]
    whole = sorted(set(columns) - set(parts), key=lambda c: (grid.headings[c].rank, grid.headings[c].form.value, c))
    exams = [column for column in grid.filled(Role.EXAM) if grid.headings[column].rank < 2]
    if ids and exams and grid.headings[ids[0]].role is Role.STUDENT:  # a bare "Name" may be the exam's
        whole = [
            column
            for column in whole
            if grid.headings[column].role is Role.STUDENT
            or _determines(grid, (ids[0],), (column,))
            or not any(_determines(grid, (exam,), (column,)) for exam in exams)
        ]
    if whole and grid.headings[whole[0]].role is Role.STUDENT:
        joined = tuple(sorted([whole[0], *parts]))
        return joined if len(grid.distinct(*joined)) > len(grid.values[whole[0]]) else (whole[0],)
    return tuple(sorted(whole[:1] + parts))


def _identifies(grid: Grid, column: int, name: Columns, repeats: bool) -> bool:
    rank = grid.headings[column].rank
    if not name:
        return rank < 2 or not (repeats and grid.is_unique(column) and len(grid.filled(Role.STUDENT, Role.EITHER)) > 1)
    ids, names = grid.cells(column), grid.cells(*name)
    if ids.count("") > names.count("") or not _determines(grid, (column,), name):
        return False
    if rank > 3 and is_plain(grid.title(name[0]), "student") and len(grid.values[column]) <= len(grid.distinct(*name)):
        return False  # it tells no more than the names, and may be anything
    # An id of the enrolment, or the number of the row, would make each row a student of its own.
    of_rows = rank > 1 or re.search("(?i)enrol|regist", grid.title(column))
    if repeats and of_rows and len(set(ids)) > len(set(names)):
        return len(set(ids)) < len(ids) and (rank < 2 or len(set(ids)) <= 1.5 * len(set(names)))
    return True


def _check_namesakes(grid: Grid, name: Columns, taken: list[int]) -> None:
    """A date of birth shows namesakes by parting a few of the names."""
    names = grid.distinct(*name)
    for column in grid.filled(Role.DETAIL, Role.EXAM)[:20]:
        if column not in taken and not words.PERSONAL.isdisjoint(words.tokens(grid.title(column))):
            if (
                0 < len(shared := grid.splits(name, (column,))) <= max(1, len(names) / 10)
                and grid.headings[column].rank != 1
            ):
                cause = f"{grid.label(column)} suggests that several students are called {quoted(shared[0])}"
                if grid.headings[column].role is Role.EXAM and len(grid.filled(Role.EXAM)) == 1:
                    continue  # the class is the exam
                if not any(is_plain(title, "exam") for title in grid.header):
                    both = "+".join(str(part + 1) for part in (*name, column))
                    raise grid.doubt(cause, f"--student-column {both} if so, or {both.rpartition('+')[0]} if not")
                grid.warnings.append(f"{cause}, and they count as one")


def with_student_names(grid: Grid, key: Key, taken: list[int]) -> Key:
    """Adds names for display to the ids that the user chose."""
    if len(key.columns) > 1:
        return key
    columns = [
        c for c in grid.filled(Role.STUDENT, Role.EITHER) if c not in taken + key.columns and not _is_id(grid, c)
    ]
    return replace(key, names=_student_name(grid, columns, key.columns))


def exam_key(grid: Grid, student: Key | None) -> Key | None:
    taken = [*student.columns, *student.names] if student else []
    columns = [c for c in grid.filled(Role.EXAM, Role.EITHER) if c not in taken and not grid.headings[c].numbered]
    for subject in columns:  # "MATH" beside "101"
        if subject + 1 in columns and grid.headings[subject].role is Role.EXAM and _are_halves(grid, subject):
            return Key(((subject, subject + 1),))
    if student and len(student.places) == 1 and len(columns) > 1:
        # What is the same on all of a student's rows is a programme, a series or a candidate's number.
        owners = grid.written_down(*student.places[0])
        columns = [column for column in columns if any(split_values(owners, grid.cells(column)))] or columns
    columns.sort(key=lambda column: (grid.headings[column].rank, grid.headings[column].form.value))
    named = [column for column in columns if grid.headings[column].role is Role.EXAM]
    if not named:
        codes = [column for column in columns if words.folded(grid.title(column)) == "code"]
        return Key(((codes[0],),)) if codes and student and grid.headings[taken[0]].role is Role.STUDENT else None
    best = named[0]
    if grid.headings[best].rank > 1 and student and len(student.places) == 1 and grid.is_unique(*student.places[0]):
        if not grid.headings[best].plural:
            return None  # a student's form, or "Mr" and "Ms"
    best = _id_or_name(grid, best, columns)
    if grid.headings[best].rank < 2:
        for rival in named:
            if rival != best and grid.headings[rival].rank < 2:
                _check_rival(grid, best, rival, student)
    return with_exam_names(grid, Key(((best,),)), taken)


def _are_halves(grid: Grid, column: int) -> bool:
    if is_plain(grid.title(column), "exam") or is_plain(grid.title(column + 1), "exam"):
        return False
    return all(re.fullmatch("[A-Z&]{2,5}", value) for value in grid.values[column]) and all(
        re.fullmatch(r"\d{3,4}[A-Z]?", value) for value in grid.values[column + 1]
    )


def _id_or_name(grid: Grid, best: int, columns: list[int]) -> int:
    def one_to_one(column: int) -> bool:
        pairs = set(zip(grid.cells(best), grid.cells(column), strict=True))
        return len(pairs) == len(set(grid.cells(best))) == len(set(grid.cells(column)))

    found = grid.headings[best]
    if found.form is Form.ID:  # a column headed just "exam" is what other files refer to
        return next((c for c in columns if words.folded(grid.title(c)) == "exam" and one_to_one(c)), best)
    if found.form is Form.PLAIN and found.rank == 0:
        return best
    for column in columns:
        if grid.headings[column].form is Form.ID and grid.cells(column).count("") <= grid.cells(best).count(""):
            of_rows = grid.headings[column].role is Role.EITHER and grid.is_unique(column) and not grid.is_unique(best)
            if not of_rows and grid.headings[column].rank != 2 and _determines(grid, (column,), (best,)):
                return best if is_plain(grid.title(best), "exam") and one_to_one(column) else column
    return best


def _check_rival(grid: Grid, best: int, rival: int, student: Key | None) -> None:
    """Reading one column must not merge exams that another tells apart."""
    exams, others = grid.cells(best), grid.cells(rival)
    if grid.is_unique(*(student.places[0] if student else (best,))) and are_alike(
        grid.values[rival], grid.values[best]
    ):
        return  # both hold exams
    merged = grid.splits((best,), (rival,))
    if merged and student and grid.headings[best].rank < grid.headings[rival].rank:
        # Courses may share an exam, but then a student takes just one of them.
        owners = grid.written_down(*student.places[0])
        sittings = [f"{owner}\n{exam}" for owner, exam in zip(owners, exams, strict=True)]
        merged = list(dict.fromkeys(sitting.partition("\n")[2] for sitting in split_values(sittings, others)))
    if merged:
        cause = f"{grid.label(best)} {quoted(merged[0])} comes with more than one {grid.label(rival)}"
        if _is_many(merged, grid.values[best]):
            first, second = sorted([best + 1, rival + 1])
            advice = f"--exam-column {first} or {second}, or {first}+{second} if it takes both to name an exam"
            raise grid.doubt(cause, advice)
        grid.warnings.append(f"{cause}, and counts as one exam")


def with_exam_names(grid: Grid, key: Key, taken: list[int]) -> Key:
    if len(key.columns) == 1:
        for column in grid.filled(Role.EXAM, Role.EITHER):
            found = grid.headings[column]
            if column not in taken + key.columns and (found.form is Form.NAME or found.rank == 1):
                if found.form is not Form.ID and _determines(grid, key.places[0], (column,)):
                    if not are_alike(grid.values[column], grid.values[key.columns[0]]):
                        return replace(key, names=(column,))
    return key
