"""Students who need extra time or a room, and exams whose room, time or size is given."""

import datetime
import re
from pathlib import Path

import openpyxl
import pytest

from hallset.errors import HallsetError
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance

LENGTHS = "exam,minutes / Art,100 / Geo,60 / Law,60 / Mus,60"
ART, GEO, LAW, MUS = range(4)
HALL, GYM, DEN = range(3)


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def read(college, warnings):
    def read_tables(enrolments=None, columns=None, **tables):
        path, *options = college(**{"exams": LENGTHS} | tables)
        if enrolments:
            Path(path).write_text(enrolments.replace(" / ", "\n"), encoding="utf-8")
        files = {option[2:]: Path(name) for option, name in zip(options[::2], options[1::2], strict=True)}
        return read_instance(Path(path), Reading(warnings.append, columns=columns or {}), **files)

    return read_tables


def extra(instance):
    return {
        (s, instance.exams[e]): str(own) for e, students in instance.extra_time.items() for s, own in students.items()
    }


@pytest.mark.parametrize(
    ("heading", "cell", "minutes"),
    [
        *(("extra time", cell, 125) for cell in ("25%", "+25 %", "25", "25.0", "25 min", "0:25", "15 min per hour")),
        ("Extra time (%)", "50", 150),
        ("Tiers-temps", '"33,3%"', 134),
        ("extra time", "1h", 160),
        ("extra time", "no", 100),
    ],
)
def test_extra_time_as_people_write_it(read, heading, cell, minutes):
    assert read(students=f"Student ID,{heading} / C7,{cell}").longest_sitting(ART)[0] == minutes


@pytest.mark.parametrize(("value", "minutes"), [(0.25, 125), (1, 200)])
def test_a_cell_that_is_formatted_as_a_percentage(college, value, minutes):
    college(exams=LENGTHS)
    book = openpyxl.Workbook()
    book.active.append(["student", "extra time"])
    book.active.append(["C7", value])
    book.active["B2"].number_format = "0%"
    book.save("s.xlsx")
    instance = read_instance(Path("enrolments.csv"), Reading(print), exams=Path("exams.csv"), students=Path("s.xlsx"))
    assert instance.longest_sitting(ART) == (minutes, "C7")


@pytest.mark.parametrize(
    "enrolments",
    [
        "student,exam,extra time,room / A1,Art,25%,Den / A1,Law,25%,Den / A2,Art,, / A2,Law,no,-",
        "student,exam,extra time,room / A1,Art,25%,Den / ,Law,, / A2,Art,, / ,Law,,",
        "Student,Extra Time,Subject 1,Subject 2,Separate room / A1,25%,Art,Law,Den / A2,,Art,Law,",
        'Student,Exams,Extra time,Room / A1,"Art, Law",25%,den / A2,"Law, Art",,',
        "Student,Extra time,Room,Art,Law / A1,25%,Den,x,x / A2,,,x,x",
    ],
)
def test_arrangements_in_the_enrolments_of_any_shape(read, warnings, enrolments):
    instance = read(enrolments)
    assert extra(instance) == {("A1", "Art"): "25%", ("A1", "Law"): "25%"} and warnings == []
    assert instance.needed_rooms == {0: {"A1": DEN}, 1: {"A1": DEN}}


def test_an_arrangement_for_one_exam(read, warnings):
    assert extra(read("student,exam,Lisäaika / A1,Art,20 / A1,Law,", {"enrolments": {"extra time": "lisäaika"}})) == {
        ("A1", "Art"): "20 min"
    }
    assert "only some of the exams of A1" in warnings[0]
    assert extra(read(students="student,exam,extra time / C1,,25% / C1,Law,10 / C2,,25% / C2,Art,0")) == {
        ("C1", "Art"): "25%",
        ("C1", "Law"): "10 min",
        ("C2", "Law"): "25%",
    }


def test_a_room_on_every_enrolment_is_no_arrangement_unless_the_user_says_so(read):
    enrolments = "student,exam,Room / A1,Art,Gym / A1,Law,Hall"
    assert read(enrolments).needed_rooms == {}
    assert read(enrolments, {"enrolments": {"room": "Room"}}).needed_rooms == {0: {"A1": GYM}, 1: {"A1": HALL}}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"students": "student,extra time / C1,1.25"}, 'students.csv, row 2: "1.25" is no clear extra time'),
        ({"students": "student,extra time / C1,0.5"}, "is no clear extra time"),
        ({"students": "student,extra time / C1,yes"}, "is no clear extra time"),
        ({"students": "student,extra time / C1,25% / C1,30"}, 'row 3: "C1" already has extra time "25%"'),
        ({"students": "student,room / C1,Denn"}, 'row 2: unknown room "Denn". Did you mean "Den"?'),
        ({"students": "student,room / c1,Den"}, 'unknown student "c1". Did you mean "C1"?'),
        ({"exams": "exam,room / Art,Shed"}, 'exams.csv, row 2: unknown room "Shed"'),
        ({"exams": "exam,date / Art,2027-06-09"}, 'there is no session at "2027-06-09"'),
        ({"exams": "exam,minutes,day / Art,60,2"}, "give --column exams.date="),
        ({"exams": "exam,size / Art,many"}, '"many", is not a number'),
        ({"exams": "exam,date / Art,7 June", "availability": "exam,period / Art,4"}, 'allows "Art" only other times'),
    ],
)
def test_what_is_unclear_is_refused(read, tables, message):
    with pytest.raises(HallsetError, match=re.escape(message)):
        read(**tables)


def test_what_cannot_bind_is_warned_of(read, warnings):
    read(students="student,extra time / C8,25% / Z9,25%", exams="exam,minutes / Art,60")
    assert '"Z9" (row 3)' in warnings[1] and "extra time cannot be allowed for in Mus" in warnings[2]


def test_the_table_of_exams_fixes_rooms_times_and_sizes(read, warnings):
    rows = "Art,Gym,,,4 / Geo,,8 June,,2 / Law,Hall + Den,,2 pm, / Mus,,46545,09:00,5"
    instance = read(exams=f"exam,room,date,start,size / {rows}")
    assert instance.exam_rooms == {ART: {GYM}, LAW: {HALL, DEN}} and instance.sizes == (4, 3, 6, 5)
    assert instance.windows == {GEO: {3, 4}, LAW: {2, 4}, MUS: {1}}
    assert "Geo (2, not 3) and Mus (5, not 1)" in warnings[0]
    assert read(exams="exam,minutes,room / Art,60,B12", columns={"exams": {"room": ""}}).exam_rooms == {}


def test_arrangements_bind_the_search_and_reach_the_student(timetable, college, sheet_rows):
    exams = "exam,minutes,room,size / Art,100,, / Geo,60,Hall, / Law,60,, / Mus,60,,5"
    arguments = college(exams=exams, students="student,extra time,room / C7,25%,Den / C4,,Den")
    assert timetable(*arguments, "--out", "out.xlsx").status == 0
    rows = {(row["student"], row["exam"]): row for row in sheet_rows("out.xlsx", "by student")}
    assert [rows["C7", "Art"][c] for c in ("start", "end", "room", "extra time")] == ["09:00", "11:05", "Den", "25%"]
    assert rows["C1", "Art"]["end"] == "10:40" and rows["C5", "Geo"]["room"] == "Hall"
    assert {key for key, row in rows.items() if row["room"] == "Den"} == {("C7", "Art"), ("C4", "Geo"), ("C4", "Law")}
    assert sheet_rows("out.xlsx", "timetable")[-1]["seats"] == 5
    ran = timetable(*arguments, "--check", "out.xlsx")
    assert ran.status == 0 and 'by student":' not in ran.err.replace('Read out.xlsx, sheet "by student":', "")


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        ({"students": "student,extra time / C7,25%"}, "Art lasts 125 minutes for C7, with extra time, and period 2"),
        ({"students": "student,room / C7,Den"}, "C7 must sit Art in Den, where it has 0 seats"),
        ({"exams": "exam,room / Art,Gym"}, "Art must be in Gym, but is in Hall"),
        ({"exams": "exam,start / Art,9:00"}, "Art may not take period 2"),
    ],
)
def test_they_bind_the_check(timetable, college, tables, fault):
    ran = timetable(*college(**{"exams": LENGTHS, "check": college.sound} | tables))
    assert ran.status == 1 and "1 fault" in ran.out and fault in ran.out


@pytest.mark.parametrize(
    ("students", "said"),
    [
        ("student,extra time / C7,100%", "200 minutes with the extra time of C7, and the longest session has 180"),
        ("student,room / C1,Den / C7,Den", "C1 and C7 in Den"),
    ],
)
def test_they_are_named_when_nothing_fits(timetable, college, students, said):
    ran = timetable(*college(exams=LENGTHS, students=students))
    assert ran.status == 3 and said in ran.out


def test_an_exam_that_is_alone_may_join_its_own_student(timetable, office):
    students = {"A1": ["Art"], "A2": ["Art"], "B1": ["Bio"]}
    tables = {"rooms": "room,seats / Hall,9", "students": "student,room / A1,Hall", "rules": "exam,rule / Art,alone"}
    assert "Periods needed: 2 (proved" in timetable(*office(students, **tables)).out


def test_a_shortage_of_seats_is_given_in_full(timetable, office):
    students = {f"{exam}{number}": [exam] for exam in "ABCDE" for number in range(4)}
    assert (
        "20 seats are needed. There are 10, so 10 are missing"
        in timetable(*office(students), "--periods=2", "--seats=5").out
    )
    early = "exam,period / A,1 / B,1 / C,1"
    ran = timetable(*office(students, availability=early), "--periods=9", "--seats=5")
    assert "3 exams that may take only period 1 together, 12 seats are needed. There are 5, so 7 are" in ran.out


def test_a_sheet_of_students_is_found_in_the_workbook(tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Entries": [["student", "exam"], ["A1", "Art"], ["A1", "Law"]],
        "Students": [["student", "name", "extra time"], ["A1", "Ann", 30]],
        "Exams": [["exam", "minutes"], ["Art", 60], ["Law", 60]],
        "Sessions": [["date", "start", "end"], [datetime.date(2027, 6, 7), "9:00", "12:00"]],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(tmp_path / "all.xlsx")
    assert read_instance(tmp_path / "all.xlsx", Reading(pytest.fail)).longest_sitting(0) == (90, "A1")


def test_columns_that_only_have_a_fields_heading_are_left_out(read):
    assert extra(read(students="Student,Class,Extra time / C7,9x,20")) == {("C7", "Art"): "20 min"}
    assert read(exams='Exam,Minutes,Students / Art,60,"C1, C2"').sizes == (4, 3, 6, 1)
    assert read(exams="Student,Exam,Minutes,Room / C7,Art,60,Den").exam_rooms == {}
    assert read(rooms="room,seats,invigilators / Hall,9,Ann").rooms[0].invigilators == 1
    assert [one.name for one in read(invigilators="Invigilators / Name,Duties / Ann,2").invigilators] == ["Ann"]
