"""Enrolments as registries export them. Unless a test says otherwise, each file holds those of SITS."""

import io
import re
import zipfile

import openpyxl
import pytest

from hallset.errors import HallsetError
from hallset.timetable.reading.enrolments.merge import read_enrolments
from hallset.timetable.reading.headings import Form, Role, heading
from hallset.timetable.reading.options import Reading

SITS = {"A1": {"GEO1", "LAW2"}, "A2": {"LAW2", "MUS3"}, "A3": {"GEO1"}}
PAIRS = [(student, exam) for student, exams in SITS.items() for exam in sorted(exams)]
NAMES = {"A1": "Ann Lee", "A2": "Bo Kim", "A3": "Ann Lee"}
TITLES = {"GEO1": "Maps", "LAW2": "Methods", "MUS3": "Methods"}


def long(header, row):
    """`row` may use the student, exam, name, title and number of each enrolment."""
    cells = (dict(s=s, e=e, name=NAMES[s], title=TITLES[e], n=n) for n, (s, e) in enumerate(PAIRS, 1))
    return "\n".join([header, *(row.format(**fields) for fields in cells)])


LONG = long("Student ID,Course", "{s},{e}")
ROSTERS = {"GEO1": "Roll No\nA1\nA3", "LAW2": "Roll No\nA1\nA2", "MUS3": "Roll No\nA2"}


@pytest.fixture
def read(tmp_path):
    """Reads CSV text, or a workbook of such texts. Gives each student's exams, and all that was said."""

    def run(content, suffix=".csv", edit=None, **options):
        path = tmp_path / f"in{suffix}"
        if isinstance(content, dict):
            book = openpyxl.Workbook()
            book.remove(book.active)
            for title, text in content.items():
                sheet = book.create_sheet(title)
                for line in text.split("\n"):
                    sheet.append([cell or None for cell in line.split(",")])
            if edit:
                edit(book)
            book.save(path := path.with_suffix(".xlsx"))
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        said = []
        found = read_enrolments([path], Reading(warn=said.append, tell=said.append, **options))
        return {s: {found.exams[e] for e in exams} for s, exams in found.students.items()}, "\n".join(said)

    return run


ORDINARY = {
    "a row's own id": long("ID,Student ID,Course Code", "{n},{s},{e}"),
    "an enrolment's own id": long("id,student,exam", "{n},{s},{e}"),
    "a bare id": long("ID,Name,Subject", "{s},{name},{e}"),
    "a bare code": long("Student No,Name,Code,Title", "{s},{name},{e},{title}"),
    "a bare name that is the exam's": long("Reg No,Module Code,Name", "{s},{e},{title}"),
    "a bare code that is the student's": long("Código,Nombre,Asignatura", "{s},{name},{e}"),
    "exams that share a title": long("Student ID,Exam Name,Course Code", "{s},{title},{e}"),
    "a programme headed Course": long("Roll No,Course,Subject Code", "{s},BSc,{e}"),
    "a series headed Exam": long("Roll No,Exam,Paper Code", "{s},Finals,{e}"),
    "a candidate's exam number": long("Student ID,Exam No,Module", "{s},77{s},{e}"),
    "details": long("Sl. No,USN,Sem,Section,Sub Code,Credits,Faculty Name,Grade", "{n},{s},1,B,{e},4,Dr X,A"),
    "database names": long("STUDENT_ID|courseCode|TERM_CODE|created_at", "{s}|{e}|202710|2027-01-0{n}"),
    "two languages": long("Matricule / Student ID;Cours / Course", "{s};{e}"),
    "a hint in the heading": long("Student ID (2 characters),Exam code*", "{s},{e}"),
    "a line break in a heading": long('"Student\nID","Course\nCode"', "{s},{e}"),
    "spaces between cells": long("student exam", "{s} {e}"),
    "headings on two rows": long("Student,,Course,\nID,Name,Code,Title", "{s},{name},{e},{title}"),
    "an unknown heading over subjects": long("Student ID,Entry", "{s},{e}"),
    "an unknown language": long("Nemandi,Námskeið", "{s},{e}"),
    "no header": long("", "{s},{e}"),
    "title lines": "Term:,Summer\nCourse:,All\nStudents,3\n\n" + LONG,
    "an export joined to another": "student,exam\nA1,GEO1\nA1,LAW2\nStudent ID,Course Code\nA2,LAW2\nA2,MUS3\nA3,GEO1",
    "subtotals": "Exam,Student\nGEO1,A1\n,A3\nGEO1 Total,2\nLAW2,A1\n,A2\nLAW2 Total,2\nMUS3,A2\nGrand Total,5",
    "own totals": "student,exam,credits\nA1,GEO1,3\nA1,LAW2,3\nA1,Total,6\nA2,LAW2,3\nA2,MUS3,3\nA3,GEO1,3",
    "a total with no label": "student,exam\nA1,GEO1\n,LAW2\nA2,LAW2\n,MUS3\nA3,GEO1\n,5",
    "a database's footer": LONG.replace("\n", "\n-----,-----\n", 1) + "\n(5 rows)",
    "a row above each block": "Exam,Student\nGEO1,\n,A1\n,A3\nLAW2,\n,A1\n,A2\nMUS3,\n,A2",
    "a block cut by a page": "Exam,Student\nGEO1,A1\nPage 1 of 2\nExam,Student\n,A3\nLAW2,A1\n,A2\nMUS3,A2",
    "ditto marks": "student,exam\nA1,GEO1\n〃,LAW2\nA2,LAW2\n〃,MUS3\nA3,GEO1",
    "a student with no exam": LONG + "\nA4,",
    "a NULL exam": LONG + "\nA4,NULL",
    "titles across": "ID,Code 1,Title 1,Code 2,Title 2\nA1,GEO1,Maps,LAW2,Law\nA2,LAW2,Law,MUS3,Song\nA3,GEO1,Maps",
    "grades across": "ID,Subject 1,Grade 1,Subject 2,Grade 2\nA1,GEO1,A,LAW2,B\nA2,LAW2,C,MUS3,A\nA3,GEO1,B",
    "options across": "Student,Form,Core,Option A,Option B\nA1,9x,GEO1,LAW2,\nA2,9y,LAW2,,MUS3\nA3,9x,GEO1,n/a,-",
    "blocks across": "Student,Block A,Block B\nA1,GEO1,LAW2\nA2,LAW2,MUS3\nA3,GEO1,",
    "across, past the header": "student,exam\nA1,GEO1,LAW2\nA2,LAW2,MUS3\nA3,GEO1",
    "across, below one heading": "Student,Subjects,\n,1,2\nA1,GEO1,LAW2\nA2,LAW2,MUS3\nA3,GEO1,",
    "across, with a count": "Student,No. of Exams,Exam1,Exam2\nA1,2,GEO1,LAW2\nA2,2,LAW2,MUS3\nA3,1,GEO1",
    "mixed separators": 'Student,Exams\nA1,"GEO1, LAW2"\nA2,LAW2; MUS3;\nA3,GEO1',
    "a list with spaces": "Student,Exams\nA1,GEO1 LAW2\nA2,LAW2 MUS3\nA3,GEO1",
    "a list with slashes": "Student,Exams\nA1,GEO1/LAW2\nA2,LAW2/MUS3\nA3,GEO1",
    "a list with and": 'Student,Exams\nA1,GEO1 and LAW2\nA2,"LAW2, and MUS3"\nA3,GEO1',
    "a list in brackets": "student;exams\nA1;['GEO1', 'LAW2']\nA2;['LAW2', 'MUS3']\nA3;['GEO1']\nA4;[]",
    "a list that is seldom one": 'student,exam\nA1,GEO1\nA1,LAW2\nA2,"LAW2, MUS3"\nA3,GEO1',
    "lists in two columns": 'Student,Core subjects,Electives\nA1,"GEO1, LAW2",\nA2,LAW2,MUS3\nA3,GEO1,',
    "students listed and counted": 'Course,No. of Students,Students\nGEO1,2,"A1,A3"\nLAW2,2,"A1,A2"\nMUS3,1,A2',
    "a colon before each list": "GEO1: A1, A3\nLAW2: A1, A2\nMUS3: A2",
    "a plain list below each exam": "GEO1\nA1,A3\nLAW2\nA1,A2\nMUS3\nA2",
    "a wrapped list below each exam": "```\nGEO1\n['A1',\n 'A3']\nLAW2\n['A1', 'A2']\nMUS3\n['A2']\n```",
    "a name on each line": "GEO1\nA1\nA3\n\nLAW2\nA1\nA2\n\nMUS3\nA2",
    "lists of two sorts": 'Roll No,Regular Subjects,Backlog Subjects\nA1,"GEO1,LAW2",\nA2,LAW2,MUS3\nA3,GEO1,',
    "a matrix of one exam": {"Y1": "Student,GEO1,LAW2\nA1,x,x\nA2,,x\nA3,x", "Y2": "Student,MUS3\nA2,x\nA3,"},
    "a matrix with no corner": ",GEO1,LAW2,MUS3\nA1,1,1,0\nA2,0,1,1\nA3,1,0,0\n,2,2,1",
    "a matrix with a divided corner": "Exam \\ Student,A1,A2,A3\nGEO1,x,,x\nLAW2,x,x,\nMUS3,,X,",
    "a matrix with titles": "ID,GEO1,LAW2,MUS3\n,Maps,Law,Song\nA1,Y,Y,N\nA2,N,Y,Y\nA3,Y,N,N",
    "a matrix below a spanning heading": "ID,Subjects,,\n,GEO1,LAW2,MUS3\nA1,✓,✓,\nA2,,✓,✓\nA3,✓,,",
    "a matrix with details": "No,ID,Course,Year,GEO1,LAW2,MUS3,Needs extra time\n"
    "1,A1,BA,1,x,x,,x\n2,A2,BA,1,,x,x,\n3,A3,BA,1,x",
    "a matrix marked with its headings": "Student,GEO1,LAW2,MUS3\nA1,GEO1,LAW2,\nA2,,LAW2,MUS3\nA3,GEO1,,",
    "class lists in a row": "".join(f"Course: {e}\nTeacher: Dr X\n{text}\nTotal: 2\n\n" for e, text in ROSTERS.items()),
    "a block for each student": "".join(
        f"Student ID:,{s}\nName:,{NAMES[s]}\nCourse Code,Credits\n" + "".join(f"{e},3\n" for e in sorted(exams))
        for s, exams in SITS.items()
    ),
    "a sheet for each exam, and others": {"Notes": "Student\nmeans a pupil", "All": "Roll No\nA1\nA2\nA3", **ROSTERS},
    "sheets with the exam in their titles": {
        f"Sheet{n}": f"Course code:,{e}\n\n{text}" for n, (e, text) in enumerate(ROSTERS.items())
    },
    "sheets of bare ids": {exam: text.partition("\n")[2] for exam, text in ROSTERS.items()},
    "sheets with a tick for fees": {
        e: re.sub(r"(\d)$", r"\1,Y", t, flags=re.M).replace("No", "No,Cleared") for e, t in ROSTERS.items()
    },
    "sheets in different shapes": {"Day": "Student,Exams\nA1,GEO1;LAW2\nA2,LAW2;MUS3", "Late": "Exam,Roll No\nGEO1,A3"},
    "a database's tables": {
        "Students": "Student ID,Name\nA1,Ann\nA2,Bo\nA3,Cy\nA4,Di",
        "Courses": "Course Code,Name\nGEO1,Maps\nLAW2,Law\nMUS3,Song",
        "Sizes": "Course,Students\nGEO1,2\nLAW2,2\nMUS3,1",
        "Staff": "Course,Teacher\nGEO1,Dr X",
        "Entries": LONG,
    },
}


@pytest.mark.parametrize("name", ORDINARY)
def test_ordinary_files(read, name):
    sits, said = read(ORDINARY[name])
    assert sits == SITS and "3 students, 3 exams, 5 enrolments" in said


DOUBTS = {
    "no header, after names": (
        "A1;Surname;Given;GEO1;LAW2\nA2;Surname;Given;LAW2;MUS3\nA3;Surname;Given;GEO1;",
        '1  (no heading): "A1", "A2", "A3"',
        dict(student_column="1", exam_column="4-"),
    ),
    "unknown headings": (
        long("Nemandi,Bekkur,Námskeið", "{s},9x,{e}"),
        "--student-column and --exam-column",
        dict(student_column="nemandi", exam_column="C"),
    ),
    "an id with an unknown heading": (
        long("Student Name,Kennitala,Exam", "{name},{s},{e}"),
        'several students are called "Ann Lee"',
        dict(student_column="Kennitala"),
    ),
    "namesakes across": (
        "Name,Tag,Subject 1,Subject 2\nAnn,A1,GEO1,LAW2\nBo,A2,LAW2,MUS3\nAnn,A3,GEO1",
        '"Ann" is in rows 2 and 4',
        dict(student_column="Tag"),
    ),
    "a row number headed Student": (
        long("Student No,Who,Module", "{n},{s},{e}"),
        "no student sits two exams",
        dict(student_column="2"),
    ),
    "a mark that is not known": (
        "ID,GEO1,LAW2,MUS3\nA1,x,R,W\nA2,,x,x\nA3,x,,",
        "no known mark",
        dict(marks="x,R"),
    ),
    "ticks and crosses": ("ID,GEO1,LAW2,MUS3\nA1,✓,✓,x\nA2,x,✓,✓\nA3,✓,x,x", "may differ in meaning", dict(marks="✓")),
    "sets in place of marks": (
        "ID,GEO1,LAW2,MUS3\nA1,2,3,\nA2,,4,2\nA3,3,,",
        "To settle it",
        dict(marks="any"),
    ),
    "a column of marks that is no exam": (
        "ID,GEO1,LAW2,MUS3,Lunch\nA1,x,x,,x\nA2,,x,x,\nA3,x,,,x",
        '"Lunch" is not like the other exams',
        dict(exam_column="2-4"),
    ),
    "a sheet with no header": (
        {"One": LONG, "Two": "A9,GEO1,late\nA1,MUS3,late"},
        "--sheet",
        dict(sheets=("one",)),
    ),
    "ids on one sheet and names on another": (
        {"One": long("Roll No,Name,Exam", "{s},{name},{e}"), "Two": "Name,Exam\nBo Kim,GEO1\nBo Kim,LAW2"},
        "has students by name",
        dict(sheets=("One",)),
    ),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_is_named_and_options_settle_it(read, name):
    content, message, options = DOUBTS[name]
    with pytest.raises(HallsetError, match=re.escape(message)):
        read(content)
    assert read(content, **options)[0] == SITS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("student,exam\nA1,GEO1\nA1,LAW2\n,MUS3\nA2,MUS3\nA2,GEO1", 'row 4: the "student" cell is empty'),
        ("Roll No,Name,Exam\nA1,Ann,GEO1\n,Bo,LAW2\nA2,Cy,MUS3\n,,GEO1", 'row 3: the "Roll No" cell is empty'),
        ("student,exam\nA1,GEO1\nA1,\nA2,MUS3\nA2,GEO1", 'row 3: the "exam" cell is empty'),
        ("student,exam\nLee, Ann,Art\nKim, Bo,Bio\nCy,Art", "row 2: more cells than the header has"),
        ("student,exam\nA1,GEO1\nA1,LAW2\nexam,student\nGEO1,A2", "row 4: another table begins here"),
        ("ID,GEO1,LAW2\nA1,x,x\nA2,x,\nID,MUS3,ART4\nA1,x,", "row 4: another table begins here"),
        ("A1,GEO1\nstudent,exam\nA1,LAW2\nA2,GEO1\nA2,LAW2", "row 1: this looks like an enrolment"),
        ("student,exam\n2.02701E+11,GEO1\n2.02701E+11,LAW2", "has rounded long ids"),
        ("student,exam,,student,exam\nA1,GEO1,,A2,GEO1\nA1,LAW2,,A2,MUS3", "To settle it"),
        ({"9x": "Roll No,Name,Exam\n1,Ann,GEO1\n1,Ann,LAW2", "9y": "Roll No,Name,Exam\n1,Bo,MUS3"}, "is called both"),
        ({"Sheet1": "Roll No\nA1\nA2", "Sheet2": "Roll No\nA1"}, "--exam-column sheet"),
        ({"9x": "Roll No\nA1\nA2", "9y": "Roll No\nA3"}, "no student sits two exams"),
        (",P1,Q2\nR3,x,x\nT4,x,", "its rows could be students or exams"),
        ('Student,Exams\nA1,"Art, Craft and Design, Music"\nA2,"Music, Art, Craft and Design"', "one name or a list"),
        ("Course,Students\nGEO1,20\nLAW2,20\nMUS3,31", "seems to hold counts"),
        ("Name,DOB,Subject\nAnn,2010-01-01,Art\nAnn,2011-02-02,Law\nBo,2010-03-03,Art", "--student-column 1+2 if so"),
        ("Class,Roll No,Subject\n9x,1,Art\n9x,1,Law\n9y,1,Art\n9y,2,Art", 'which differ in "Class"'),
        ("ID,Subject,Entry\nA1,Maths,Pure\nA1,Maths,Applied\nA1,Art,Pure", 'which differ in "Entry"'),
        ("Name,Exam 1,Exam 2\nAnn,78,65\nBo,55,78", "could hold scores"),
        ("GEO1,late\n['A1', 'A3'],late\nLAW2,late\n['A1', 'A2'],late", "To settle it"),
        ({**ROSTERS, "ART4": "Kennitala,Nafn\nB77,Di\nB78,Ed"}, 'sheet "ART4": it seems to name students'),
        ("A1,GEO1,LAW2,MUS3\nA2,GEO1\nA3,GEO1,LAW2", "no column has a known heading"),
        ("<html><table><tr><td>student", "a web page"),
    ],
)
def test_what_could_be_misread_is_refused(read, content, message):
    with pytest.raises(HallsetError, match=re.escape(message)):
        read(content)


def test_an_exam_may_take_two_columns_to_name(read):
    content = "Student ID,Subject,Catalog Nbr\nA1,MATH,101\nA1,PHYS,201\nA2,PHYS,101\nA2,MATH,201"
    assert read(content)[0] == {"A1": {"MATH 101", "PHYS 201"}, "A2": {"PHYS 101", "MATH 201"}}
    content = "Student ID,Subject,Paper\nA1,Maths,1\nA1,Maths,2\nA2,Art,1\nA2,Maths,1"
    with pytest.raises(HallsetError, match=re.escape("2+3 if it takes both")):
        read(content)
    assert read(content, exam_column="2+3")[0] == {"A1": {"Maths 1", "Maths 2"}, "A2": {"Art 1", "Maths 1"}}


@pytest.mark.parametrize(
    "pairs",
    [
        [("Student A", "Exam A"), ("Student A", "Exam B"), ("Student B", "Exam A")],
        [("Teacher", "Paper"), ("Teacher", "Test"), ("Class", "Paper")],
        [("Lee", "12"), ("Sum", "12"), ("Sum", "13"), ("Report 1", "13")],
    ],
)
def test_names_may_look_like_headings_or_totals(read, pairs):
    sits, _ = read("\n".join(map(",".join, [("student", "exam"), *pairs])))
    assert {(student, exam) for student, exams in sits.items() for exam in exams} == set(pairs)


def test_names_may_hold_separators(read):
    names = ["Physics, Paper 1", "Physics, Paper 2", "Physics", "CS1/CS2", "Art; Design", "Total Quality Management"]
    rows = "".join(f'"{student}","{exam}"\n' for student in ("Lee, Ann", "Lee, Bo", "Sum") for exam in names)
    assert read("student,exam\n" + rows)[0] == dict.fromkeys(["Lee, Ann", "Lee, Bo", "Sum"], set(names))
    listed = 'Student,Exams\nA1,"Art, Design; Law (EU; UK)"\nA2,"Music; Art, Design"'
    assert read(listed)[0] == {"A1": {"Art, Design", "Law (EU; UK)"}, "A2": {"Music", "Art, Design"}}
    both = 'student,exam\nA1,French\nA1,German\nA2,"French, German"\nA2,Art'
    with pytest.raises(HallsetError, match="one name or a list"):
        read(both)
    assert read(both, separator="none")[0]["A2"] == {"French, German", "Art"}
    assert read(both, separator=",")[0]["A2"] == {"French", "German", "Art"}


def test_names_in_parts_are_joined(read):
    assert read("Nom,Prénom,Matière\nLee,Ann,Art\nLee,Bo,Art\nLee,Bo,Droit")[0].keys() == {"Lee Ann", "Lee Bo"}


def test_other_files_may_still_refer_to_the_column_headed_exam(read):
    assert read("student,Exam Code,exam\nA1,GEO1,Maps\nA1,LAW2,Law")[0] == {"A1": {"Maps", "Law"}}
    assert read("student,course,exam\nA1,GEO1,Maps\nA2,GEO9,Maps\nA2,LAW2,Law")[0]["A1"] == {"Maps"}


def test_all_that_is_left_out_is_told(read):
    def hide(book):
        book["Old"].sheet_state = "hidden"

    entries = "Summer\n" + long("Roll No,Exam,Status", "{s},{e},Enrolled") + "\nA1,GEO1,Withdrawn\nTotal,6"
    sheets = {"Entries": entries, "Old": LONG + "\nA9,GEO1", "Halls": "Venue,Capacity\nA1,20", "Empty": ""}
    sheets |= {"A": "exam,minutes\nGEO1,90", "B": "exam,rule,other\nGEO1,before,LAW2", "C": "exam,first,last\nGEO1,1,2"}
    sheets |= {"D": "date,start\n2027-06-01,9:00", "E": "period,name\n1,Mon", "timetable": "student,exam\nA9,GEO1"}
    sits, said = read(sheets, edit=hide)
    assert sits == SITS
    for words in ['column "Status"', "the title in row 1", "totals or footers in row 9", "1 repeat", '"Withdrawn"']:
        assert words in said
    reasons = dict(re.findall(r'"(\w+)" \(([^)]*)\)', said))
    assert reasons.keys() == sheets.keys() - {"Entries"} and reasons["Old"] == "hidden"
    assert [reasons[title].split()[-1] for title in ("Halls", *"ABC")] == ["rooms", "exams", "rules", "availability"]


def test_a_sheet_named_enrolments_is_read_alone_with_a_warning(read):
    sheets = {"enrolments": long("student,exam", "{s},{e}"), "Online": "student,exam\nA4,MUS3"}
    sits, said = read(sheets)
    assert sits == SITS and 'sheet "Online" was not read' in said
    assert read(sheets, sheets=("enrolments", "Online"))[0] == SITS | {"A4": {"MUS3"}}


def test_merged_cells_hold_for_all_their_rows(read):
    def merge(book):
        book.active.merge_cells("C4:C5")

    content = {"S": "\n,Student,Exam\n,A1,GEO1\n,A1,LAW2\n,A2,\n,A2,MUS3\n,A3,GEO1"}
    assert read(content, edit=merge)[0] == SITS


def rewritten(book, change):
    source, target = io.BytesIO(), io.BytesIO()
    book.save(source)
    with zipfile.ZipFile(source) as before, zipfile.ZipFile(target, "w") as after:
        for name in before.namelist():
            after.writestr(name, change(before.read(name)) if "worksheets/" in name else before.read(name))
    return target.getvalue()


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml),
        lambda xml: re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x="),
    ],
    ids=["no addresses", "a prefix"],
)
def test_workbooks_from_other_programs_keep_their_zeros_and_errors(read, change):
    book = openpyxl.Workbook()
    for row in [["student", "exam"], [7, "Art"], [7, "Law"], [True, 1], [1, True]]:
        book.active.append(row)
    book.active["A2"].number_format = book.active["A3"].number_format = "000"
    assert read(rewritten(book, change))[0] == {"007": {"Art", "Law"}, "TRUE": {"1"}, "1": {"TRUE"}}
    book.active["B3"] = "#REF!"
    with pytest.raises(HallsetError, match='row 3: the "exam" cell holds the error #REF!'):
        read(rewritten(book, change))


def test_an_open_document_spreadsheet(read):
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'.format
    rows = "".join(f"<table:table-row>{cell(s)}{cell(e)}</table:table-row>" for s, e in [("student", "exam"), *PAIRS])
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<office:body><table:table table:name="S">{rows}</table:table></office:body>')
    assert read(stream.getvalue(), ".ods")[0] == SITS


def test_a_far_cell_is_refused_before_room_is_made_for_it(read):
    with pytest.raises(HallsetError, match="the limit of 20,000,000 cells"):
        read({"S": LONG}, edit=lambda book: book.active.cell(1_000_000, 16_000, "x"))


def test_stu_files_with_a_student_on_each_line(read):
    assert read("a 01\na 02\nb 2\n", ".stu")[0] == {"a": {"01", "02"}, "b": {"02"}}
    with pytest.raises(HallsetError, match="a student and an exam, or two exams"):
        read("1 0007\n1 0008\n2 0008\n", ".stu")
    assert read("1 0007\n1 0008\n2 0008\n", ".stu", student_column="1")[0] == {"1": {"0007", "0008"}, "2": {"0008"}}
    assert read("1 0007\n1 0008\n2 0008\n", ".stu", exam_column="1-")[0]["3"] == {"2", "0008"}


@pytest.mark.parametrize(
    ("role", "form", "headings"),
    [
        (
            Role.STUDENT,
            Form.ID,
            "Student Number,StudentID,Student #,Reg. No.,Registration Number,Matric No,Candidate No,Index Number,"
            "Student Roll No,Admission No,Hall Ticket No,Numéro d'étudiant,Matr.-Nr.,ID del alumno,"
            "Matrícula,Öğrenci No,"
            "Studentnummer,NIM,Mã sinh viên,Nr albumu,Номер студента,الرقم الجامعي,学籍番号,학번,รหัสนักศึกษา,SIS User ID",
        ),
        (Role.STUDENT, Form.NAME, "Name of the Student,Nom de l'élève,Nombre del estudiante,اسم الطالب,学生姓名"),
        (
            Role.EXAM,
            Form.ID,
            "Course No.,Unit Code,PaperCode,Subj_Cd,Code UE,Modulnummer,Prüfungsnummer,Código da disciplina,Ders Kodu,"
            "Kode MK,Kod przedmiotu,Vakcode,Kurskod,Mã học phần,Код дисциплины,رمز المقرر,科目コード,과목코드,课程编号",
        ),
        (Role.EXAM, Form.NAME, "Module Title,Course Description,Intitulé du cours,Nama Mata Kuliah,课程名称"),
        (
            Role.DETAIL,
            Form.PLAIN,
            "Exam Date,Exam Board,Course Credits,Student Group,No. of Students,Father's Name,S.No",
        ),
        (Role.UNKNOWN, Form.PLAIN, "SUB101,MOD2001,Art,Music,English,Home Economics,S1,CS 101,Physics Paper 1"),
    ],
)
def test_headings(role, form, headings):
    assert [text for text in headings.split(",") if (heading(text).role, heading(text).form) != (role, form)] == []


def test_the_shared_exports(shared):
    folder = shared / "exports"

    def enrolments(path, **options):
        found = read_enrolments([path], Reading(warn=lambda _: None, **options))
        return {student.upper(): exams for student, exams in found.students.items()}

    expected = {"S1": {0, 1}, "S2": {1, 2}, "S3": {0, 2, 3}}
    for path in sorted(folder.glob("[012]*")):
        if path.name.startswith("07"):
            with pytest.raises(HallsetError, match="--student-column and --exam-column"):
                enrolments(path)
            assert enrolments(path, student_column="1", exam_column="5-") == expected
        else:
            assert enrolments(path) == expected, path
