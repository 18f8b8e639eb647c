"""Random enrolments, written in every shape, are read back as they were or refused, and never as something else."""

import csv
import random
from collections import Counter
from dataclasses import dataclass

import openpyxl
import pytest

from hallset.errors import HallsetError
from hallset.timetable.reading.enrolments.merge import read_enrolments
from hallset.timetable.reading.options import Reading

from ..sweeps import scaled

ID_HEADINGS = ["student", "Student ID", "Roll No.", "admn_no", "Matrikelnummer", "N° étudiant", "学号", "رقم الطالب"]
NAME_HEADINGS = ["Name", "Student Name", "Full name", "Nombre", "姓名"]
EXAM_HEADINGS = [
    "exam",
    "Course Code",
    "Subject",
    "MODULE_CODE",
    "Prüfung",
    "Código de asignatura",
    "课程代码",
    "Paper",
]
SUBJECTS = ["Art", "Biology", "Chemistry", "Drama", "French", "Further Maths", "History", "Zoology", "Woodwork"]
COMMAS = ["Art, Craft and Design", "Physics, Paper 1", "Physics, Paper 2", "Total Quality Management", "Law (EU, UK)"]
PEOPLE = [f"{family}, {given}" for family in ("Lee", "Okafor", "García", "Sum") for given in ("Ann", "Bo", "Cy", "Zoë")]
DETAILS = {"Credits": ["3", "4"], "Semester": ["1"], "Section": ["A", "B"], "Grade": ["A", "B", "", "F"]}


@dataclass
class School:
    rng: random.Random
    sits: dict
    names: dict

    @property
    def exams(self):
        return sorted({exam for exams in self.sits.values() for exam in exams})

    def sitting(self, exam):
        return [student for student, exams in self.sits.items() if exam in exams]

    def student_columns(self):
        """Headings, and the cells of a student. Some students share a name."""
        header = [self.rng.choice(ID_HEADINGS), self.rng.choice(NAME_HEADINGS)]
        order = self.rng.choice([[0], [0, 1], [1, 0]])
        return [header[i] for i in order], lambda student: [[student, self.names[student]][i] for i in order]


def random_school(rng):
    exams = rng.choice(
        [
            [f"{stem}{rng.randint(100, 499)}" for stem in ("ART", "BIO", "CS", "MATH", "QZX", "HIS", "EN", "PHY")],
            [f"{stem} {number}" for stem in ("CS", "MA", "KLM") for number in (101, 202, 303)],
            [str(number) for number in rng.sample(range(1001, 9999), 9)],
            [f"Exam {number}" for number in range(1, 9)],
            SUBJECTS,
            SUBJECTS[:4] + COMMAS,
        ]
    )
    exams = rng.sample(exams, rng.randint(3, len(exams)))
    form = rng.choice(["S{}", "2027{:04}", "{:03}", "U/27/{:03}", "Student {}", "21BCE{:04}"])
    students = [form.format(number) for number in rng.sample(range(1, 300), rng.choice([3, 5, 12, 40]))]
    sits = {student: rng.sample(exams, rng.randint(1, min(5, len(exams)))) for student in students}
    sits[students[-1]] = rng.sample(exams, 3)
    if rng.random() < 0.5:
        sits = {student: sorted(taken) for student, taken in sits.items()}
    return School(rng, sits, {student: rng.choice(PEOPLE) for student in students})


def row_for_each_enrolment(school, order=None, blank=False):
    rng = school.rng
    header, cells = school.student_columns()
    details = rng.sample(sorted(DETAILS), rng.randint(0, 2))
    titled = rng.random() < 0.4
    pairs = [(student, exam) for student, exams in school.sits.items() for exam in exams]
    if order is None:
        rng.shuffle(pairs)
    else:
        pairs.sort(key=lambda pair: pair[order])
    rows = [[header, [rng.choice(EXAM_HEADINGS)] + ["Course Title"] * titled, details]]
    for index, (student, exam) in enumerate(pairs):
        title = f"Topics in {SUBJECTS[school.exams.index(exam) // 2]}"
        row = [cells(student), [exam] + [title] * titled, [rng.choice(DETAILS[detail]) for detail in details]]
        if blank and index and pairs[index - 1][order] == pairs[index][order]:
            row[order] = [""] * len(row[order])
        rows.append(row)
    exam_first = order == 1 if blank else rng.random() < 0.3
    return {"Sheet1": [[*row[exam_first], *row[not exam_first], *row[2]] for row in rows]}


def value_once_for_a_block(school):
    return row_for_each_enrolment(school, school.rng.randint(0, 1), blank=True)


def several_sheets(school):
    header, *rows = row_for_each_enrolment(school)["Sheet1"]
    cut = school.rng.randint(1, len(rows) - 1)
    return {"North": [header, *rows[:cut]], "South": [header, *rows[cut:]]}


def across(school, noun, count):
    return school.rng.choice(
        [[f"{noun} {n + 1}" for n in range(count)], [noun] * count, [f"{noun}s"] + [""] * (count - 1), [noun]]
    )


def exams_across(school):
    header, cells = school.student_columns()
    width, gap = max(map(len, school.sits.values())), school.rng.choice(["", "", "-"])
    rows = [cells(student) + exams + [gap] * (width - len(exams)) for student, exams in school.sits.items()]
    return {"Sheet1": [header + across(school, school.rng.choice(["Subject", "Exam"]), width), *rows]}


def students_across(school):
    rows = [[exam, *school.sitting(exam)] for exam in school.exams]
    return {"Sheet1": [[school.rng.choice(EXAM_HEADINGS), *across(school, "Student", max(map(len, rows)) - 1)], *rows]}


def exams_listed(school):
    header, cells = school.student_columns()
    mark = school.rng.choice([", ", ",", "; ", ";", " | ", "\n"])
    rows = [[*cells(student), mark.join(exams)] for student, exams in school.sits.items()]
    return {"Sheet1": [[*header, school.rng.choice(["Exams", "Subjects taken", "Courses", "exam"])], *rows]}


def students_listed(school):
    join = school.rng.choice([", ".join, ";".join, "\n".join, str])
    rows = [[exam, join(school.sitting(exam))] for exam in school.exams]
    return {"Sheet1": [[school.rng.choice(EXAM_HEADINGS), school.rng.choice(["Students", "Roll numbers"])], *rows]}


def line_then_list(school):
    return {"Sheet1": [row for exam in school.exams for row in ([exam], [str(school.sitting(exam))], [])]}


def matrix(school):
    header, cells = school.student_columns()
    yes, no = school.rng.choice([("x", ""), ("1", "0"), ("Y", "N"), ("✓", "-"), ("TRUE", "FALSE"), ("1", "")])
    extra, total = school.rng.random() < 0.4, school.rng.random() < 0.4
    rows = [header + ["Extra time"] * extra + school.exams + ["Total"] * total]
    for student, exams in school.sits.items():
        marks = [yes if exam in exams else no for exam in school.exams]
        rows.append(cells(student) + [school.rng.choice([yes, no])] * extra + marks + [len(exams)] * total)
    if total:
        rows.append(["Total"] + [""] * (len(header) - 1 + extra) + [len(school.sitting(e)) for e in school.exams])
    return {"Sheet1": rows}


def turned_matrix(school):
    rows = [[exam, *("x" * (exam in exams) for exams in school.sits.values())] for exam in school.exams]
    return {"Sheet1": [[school.rng.choice([*EXAM_HEADINGS, ""]), *school.sits], *rows]}


def sheet_for_each_exam(school):
    header, cells = school.student_columns()
    return {exam: [header, *map(cells, school.sitting(exam))] for exam in school.exams}


def block_for_each_exam(school):
    header, cells = school.student_columns()
    label = school.rng.choice(["Course: ", "Exam code: ", ""])
    blocks = ([[label + exam], header, *map(cells, school.sitting(exam)), []] for exam in school.exams)
    return {"Sheet1": [row for block in blocks for row in block]}


def column_for_each_exam(school):
    columns = [[exam, *school.sitting(exam)] for exam in school.exams]
    return {"Sheet1": [[(column[i:] or [""])[0] for column in columns] for i in range(max(map(len, columns)))]}


def no_header(school):
    rows = [[student, *exams] for student, exams in school.sits.items()]
    return {"Sheet1": school.rng.choice([rows, [[student, exam] for student, *exams in rows for exam in exams]])}


HEADED = [
    row_for_each_enrolment,
    value_once_for_a_block,
    several_sheets,
    exams_across,
    students_across,
    exams_listed,
    students_listed,
    matrix,
    turned_matrix,
    sheet_for_each_exam,
]
# The least share that must be read. Where no heading says which side is which, a question is often right.
SHAPES = dict.fromkeys([*HEADED, block_for_each_exam, line_then_list], 0.9) | {
    column_for_each_exam: 0.7,
    no_header: 0.6,
}


def as_report(rng, rows):
    """Adds what reports print around a table."""
    header, *body = rows
    if rng.random() < 0.3:
        header, body = ["S.No", *header], [[number, *row] for number, row in enumerate(body, 1)]
    if rng.random() < 0.3 and len(body) > 4:
        body[3:3] = [["Page 1 of 2"], [], header]
    if rng.random() < 0.3:
        body.append(rng.choice([["Total", len(body)], [f"Total students: {len(body)}"], ["Printed on 1 May 2027"]]))
    return [["Northfield College"], ["Entries for summer 2027"], []] * (rng.random() < 0.3) + [header, *body]


def save(rng, sheets, folder):
    if rng.random() < 0.25:
        book = openpyxl.Workbook()
        book.active.title = "Notes"
        book.active.append(["Ask the registry about any student"])
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(folder / "book.xlsx")
        return [folder / "book.xlsx"]
    for title, rows in sheets.items():
        with (folder / f"{title}.csv").open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream, delimiter=rng.choice(",,;\t")).writerows(rows)
    return [folder / f"{title}.csv" for title in sheets]


def attempt(shape, seed, folder):
    rng = random.Random(f"{shape.__name__} {seed}")
    school = random_school(rng)
    sheets = shape(school)
    if shape in HEADED:
        sheets = {title: as_report(rng, rows) for title, rows in sheets.items()}
    try:
        read = read_enrolments(save(rng, sheets, folder), Reading(warn=lambda _: None))
    except HallsetError as error:
        assert any(remedy in str(error) for remedy in ("To settle it", ", row ")), (seed, str(error), sheets)
        return "refused"
    found = {student: {read.exams[exam] for exam in exams} for student, exams in read.students.items()}
    assert found == {student: set(exams) for student, exams in school.sits.items()}, (seed, sheets)
    return "read"


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.__name__)
def test_every_shape_is_read_back_or_refused(tmp_path, shape):
    outcomes = Counter(attempt(shape, seed, tmp_path) for seed in range(scaled(100)))
    assert outcomes["read"] >= int(outcomes.total() * SHAPES[shape] * (1 if outcomes.total() >= 100 else 0.9))
