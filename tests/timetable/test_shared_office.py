"""The files of an exam office's trial, where they lie beside the checkout."""

import shlex

import pytest

SCHOOL = "00-enrolments.csv --sessions 00-sessions.csv --rooms 00-rooms.csv"
CHECKED = f"{SCHOOL} --check 00-timetable.csv"


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (f"{SCHOOL} --rooms 01-rooms.csv --replan 00-timetable.csv", 0, "MAT1 [Hall: 5 + Gym: 5]"),
        ("02-school-id.csv", 2, "--student-column 'School ID'"),
        ("03-flags-as-students.csv", 2, '"Online" and "Calculator"'),
        ("03-flags-as-exams.csv", 2, '"Bursary", "Boarder" and "Late"'),
        ("03-true-in-list.csv", 2, '"FALSE" and "TRUE"'),
        ("04-hash.csv", 2, "--delimiter '#'"),
        (f"{CHECKED.replace('00-enrolments', '05-extra-time')} --exams 05-exams.csv", 1, "150 minutes for S02"),
        (f"{SCHOOL} --students 06-students.csv --check 06-timetable.csv", 0, "breaks no rule"),
        (f"{SCHOOL} --replan 07-edited.xlsx", 0, "ART1 [Hall: 3 + Quiet: 1]"),
        (f"{CHECKED} --exams 08-room-and-date.csv", 1, "ART1 must be in Gym"),
        (f"{CHECKED} --exams 08-size.csv", 1, "CHE1 has 8 students"),
        ("09-enrolments.csv --periods 2 --seats 10", 3, "47 seats are needed. There are 20, so 27 are missing"),
        (f"{CHECKED} --rooms 10-rooms.csv --column rooms.seats=Cap", 0, "3 rooms, 17 seats"),
        (f"{CHECKED} --rooms 10-rooms-by-term.xlsx:Summer", 0, 'sheet "Summer": 3 rooms'),
        (f"{CHECKED} --sessions 10-sessions.csv", 2, "both hold dates"),
        (f"{SCHOOL} --rules 11-rules.csv --availability 11-availability.csv", 2, "4 names"),
    ],
)
def test_each_gives_its_right_result(timetable, shared, monkeypatch, arguments, status, said):
    monkeypatch.chdir(shared / "office")
    ran = timetable(*shlex.split(arguments))
    assert ran.status == status and said in ran.out + ran.err
