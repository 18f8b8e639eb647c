"""Edits to a workbook, and re-planning that moves nobody without need."""

import csv

import openpyxl
import pytest

pytestmark = pytest.mark.usefixtures("published")


def edit(title, where, **cells):
    book = openpyxl.load_workbook("old.xlsx")
    header, *rows = book[title].rows
    chosen = [row for row in rows if set(where.split()) <= {str(cell.value) for cell in row}]
    assert chosen
    for row in chosen:
        for heading, cell in zip(header, row, strict=True):
            cell.value = cells.get(heading.value, cell.value)
    book.save("old.xlsx")


@pytest.fixture
def rerun(timetable, college, places):
    """Gives the run, and the places that are not those of the workbook as it was first written."""
    before = places("old.xlsx")

    def run(mode, **changes):
        ran = timetable(*college(**changes), mode, "old.xlsx", "--out", "new.xlsx", "--changes", "changes.csv")
        return ran, {} if ran.status else {key: p for key, p in places("new.xlsx").items() if before.get(key) != p}

    return run


def told():
    with open("changes.csv", newline="", encoding="utf-8") as stream:
        return [tuple(row) for row in csv.reader(stream)][1:]


@pytest.mark.parametrize("mode", ["--check", "--replan"])
class TestEdits:
    def test_a_workbook_with_no_edit_gets_no_message(self, rerun, mode):
        ran, changed = rerun(mode)
        assert (ran.status, changed) == (0, {}) and "warning" not in ran.err and "by hand" not in ran.err

    def test_a_student_who_is_moved_stays_moved(self, timetable, college, rerun, mode):
        edit("by student", "C2 Art", room="Den")
        edit("by student", "C1 Law", room="Gym")
        ran, changed = rerun(mode)
        assert changed == {("C2", "Art"): (2, "Den", 1), ("C1", "Law"): (1, "Gym", 4)}
        assert "C2 to Den for Art and C1 to Gym for Law" in ran.err
        assert timetable(*college(), "--check", "new.xlsx").status == 0

    def test_two_students_may_change_places(self, rerun, mode):
        edit("by student", "C1 Law", room="Gym", seat=3)
        edit("by student", "C6 Law", room="Hall", seat=5)
        assert rerun(mode)[1] == {("C1", "Law"): (1, "Gym", 3), ("C6", "Law"): (1, "Hall", 5)}

    def test_a_seat_that_is_taken_is_refused_by_name(self, rerun, mode):
        edit("by student", "C1 Art", seat=2)
        ran, changed = rerun(mode)
        assert changed == {} and "C1 in Art (seat 2)" in ran.err

    @pytest.mark.parametrize(
        "cells",
        [{"period": 3}, {"date": "2027-06-08"}, {"start": "15:00"}, {"end": "17:00"}, {"room": "Shed"}, {"seat": "x"}],
    )
    def test_what_cannot_be_kept_is_refused_by_name(self, rerun, mode, cells):
        edit("by student", "C2 Art", **cells)
        ran, _ = rerun(mode)
        assert ran.status == (1 if mode == "--check" else 2) and 'sheet "by student", C2 in Art' in ran.out + ran.err

    def test_a_new_time_for_an_exams_only_student_is_refused(self, rerun, mode):
        edit("by student", "C8", period=3, start="09:00")
        ran, _ = rerun(mode)
        assert ran.status and "C8 in Mus: an exam has one time" in ran.out + ran.err

    def test_a_new_end_for_an_exams_only_student_is_named(self, rerun, mode):
        edit("by student", "C8", end="17:00")
        assert "another end, and theirs counts: C8 in Mus" in rerun(mode)[0].err

    def test_an_edit_on_the_first_sheet_is_not_undone_by_the_other(self, rerun, mode):
        edit("timetable", "Mus", period=3, start="09:00", room="Gym")
        edit("timetable", "Law Hall", seats=4)
        edit("timetable", "Law Gym", seats=2)
        ran, changed = rerun(mode)
        assert changed == {("C8", "Mus"): (3, "Gym", 1), ("C6", "Law"): (1, "Hall", 4)} and "warning" not in ran.err
        assert told() == [
            ("C6", "Law", "2027-06-07 09:00 in Gym", "2027-06-07 09:00 in Hall"),
            ("C8", "Mus", "2027-06-08 14:00 in Hall", "2027-06-08 09:00 in Gym"),
        ]

    def test_edits_on_both_sheets_must_agree(self, rerun, mode):
        edit("timetable", "Mus", room="Gym")
        edit("by student", "C8", room="Den")
        ran, _ = rerun(mode)
        assert ran.status and "C8 in Mus" in ran.out + ran.err
        edit("by student", "C8", room="Gym")
        assert rerun(mode)[1] == {("C8", "Mus"): (4, "Gym", 1)}

    def test_another_exam_for_a_student_is_named(self, rerun, mode):
        edit("by student", "C7", exam="Mus")
        ran, changed = rerun(mode)
        assert changed == {} and "C7 in Mus" in ran.err and "C7 in Art" in ran.err


def test_an_edit_against_an_arrangement_is_named(rerun):
    edit("by student", "C1 Law", room="Gym", seat=4)
    edit("by student", "C6 Law", room="Hall", seat=4)
    ran, _ = rerun("--check", students="student,exam,room / C6,Law,Gym")
    assert ran.status == 1 and "C6 must sit Law in Gym" in ran.out


def test_a_sheet_of_the_users_own_is_passed_over(rerun):
    book = openpyxl.load_workbook("old.xlsx")
    del book["calendar"]
    book.create_sheet("Calendar").append(["Sports day", "14 June"])
    book.save("old.xlsx")
    ran, changed = rerun("--check")
    assert (ran.status, changed) == (0, {}) and 'sheet "Calendar" is not read' in ran.err


def test_a_closed_room_moves_only_those_who_were_in_it(rerun):
    _, changed = rerun("--replan", rooms="room,seats,closed / Hall,5,4 / Gym,4, / Den,1,4")
    assert changed == {("C8", "Mus"): (4, "Gym", 1)}
    assert told() == [("C8", "Mus", "2027-06-08 14:00 in Hall", "2027-06-08 14:00 in Gym")]


def test_a_smaller_room_moves_only_those_who_no_longer_fit(rerun):
    _, changed = rerun("--replan", rooms="room,seats / Hall,5 / Gym,2 / Den,1 / Lab,3")
    assert {key for key in changed if key[1] == "Law"} == {("C6", "Law")} and len(changed) == len(told()) == 4


def test_newcomers_and_leavers_move_nobody_else(timetable, college, rerun):
    changes = {"late": {"C0": ["Law", "Art"]}, "gone": ["C2", "C4"]}
    _, changed = rerun("--replan", **changes)
    assert {student for student, _ in changed} == {"C0"}  # though Law would now fit one room
    assert {(s, bool(was), bool(now)) for s, _, was, now in told()} == {
        ("C0", False, True),
        ("C2", True, False),
        ("C4", True, False),
    }
    assert timetable(*college(**changes), "--check", "new.xlsx").status == 0


def test_a_new_large_room_moves_nobody(rerun):
    ran, changed = rerun("--replan", rooms="room,seats,closed / Hall,5, / Gym,4, / Den,1, / Dome,50,1")
    assert (ran.status, changed, told()) == (0, {}, [])


def test_a_new_arrangement_moves_only_its_student(rerun):
    _, changed = rerun("--replan", students="student,room / C2,Den")
    assert changed == {("C2", "Art"): (2, "Den", 1), ("C2", "Law"): (1, "Den", 1)}


def test_of_two_exams_that_clash_the_smaller_moves(rerun):
    _, changed = rerun("--replan", rules="exam,rule,other / Art,not with,Geo", late={"C9": ["Art"]})
    assert set(changed) == {("C4", "Geo"), ("C5", "Geo"), ("C6", "Geo"), ("C9", "Art")}


def test_the_changes_say_what_is_gone(rerun, two_days):
    rerun("--replan", sessions=two_days.replace("08,14:00", "08,14:30"), rooms="room,seats / Aula,5 / Gym,4")
    assert ("C1", "Art", "2027-06-07 14:00 in Hall", "2027-06-07 14:00 in Aula") in told()
    assert told()[-1][:3] == ("C8", "Mus", "2027-06-08 14:00 in Hall") and "C4" not in {row[0] for row in told()}
