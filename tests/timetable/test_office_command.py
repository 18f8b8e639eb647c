"""`hallset timetable` as an exam office uses it."""

import csv
import datetime
import re
import shlex
import zipfile
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

from hallset.timetable.publishing import spreadsheets

CHAIN = {"Ann": ["Art", "Bio"], "Bob": ["Bio", "Chem"], "Cy": ["Bio"]}
ROOMS = "room,seats / Hall,2 / Lab,1"


def rows(name="out.csv"):
    with open(name, newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def periods(name="out.csv"):
    return {row["exam"]: int(row["period"]) for row in rows(name)}


def test_with_dates_the_goal_is_what_students_feel(timetable, office, two_days):
    ran = timetable(*office(CHAIN, sessions=two_days, rooms=ROOMS), "--out", "out.csv")
    assert ran.out.splitlines()[:3] == [
        "Timetable found and checked: 3 exams, 3 students, 4 periods on 2 days, 2 rooms.",
        "  0 students have two exams in a day",
        "  0 students have two exams back to back",
    ]
    assert "Comfort cost: 8 (proved optimal)" in ran.out
    assert list(rows()[0]) == ["exam", "period", "date", "start", "room", "seats"]
    assert [(row["room"], row["seats"]) for row in rows() if row["exam"] == "Bio"] == [("Hall", "2"), ("Lab", "1")]


def test_weights_change_the_goal(timetable, office):
    sessions = "date,start / 2027-06-07,9:00 / 2027-06-07,13:00 / 2027-06-09,9:00"
    arguments = office({"Ann": ["Art", "Bio"], "Bob": ["Art"]}, sessions=sessions, availability="exam,period / Bio,1")
    assert "Comfort cost: 22 (" in timetable(*arguments).out  # two days on, though Art is the largest
    assert "Comfort cost: 48 (" in timetable(*arguments, "--weights", "large-late=99,back-to-back=0").out


def test_days_are_known_from_period_names(timetable, office):
    arguments = office(CHAIN, period_names="period,name / 1,Mon am / 2,Mon pm / 3,Tue am")
    ran = timetable(*arguments, "--max-per-day", 1, "--out", "out.csv")
    assert "0 students have two exams in a day" in ran.out
    assert (periods()["Bio"] == 3) != (periods()["Art"] == periods()["Chem"] == 3)


def test_with_no_number_of_periods_rooms_and_rules_take_the_fewest(timetable, office):
    rules = "exam,rule,other / Chem,before,Art / Bio,after,Art"
    ran = timetable(*office(CHAIN, rooms=ROOMS, rules=rules), "--out", "out.csv")
    assert "Periods needed: 3 (proved optimal)." in ran.out and periods() == {"Chem": 1, "Art": 2, "Bio": 3}


def test_exams_that_need_the_same_large_room_are_split_further(timetable, office):
    students = {f"{exam}{number}": [exam] for exam in ("Art", "Bio") for number in range(6)}
    rooms = "room,seats / Hall,4 / A,2 / B,2 / C,2 / D,2"
    arguments = office(students, rooms=rooms, rules="exam,rule,other / Art,with,Bio")
    assert timetable(*arguments, "--periods", 1, "--out", "out.csv").status == 0
    assert sorted(Counter(row["exam"] for row in rows()).values()) == [2, 3]
    assert timetable(*arguments, "--periods", 1, "--check", "out.csv").status == 0


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"exams": "exam,minutes / Art,200"}, ["Art  200 minutes, and the longest session has 180", "lengthen a"]),
        (
            {"exams": "exam,minutes / Art,150 / Bio,150", "availability": "exam,first,last / Art,1,2 / Bio,1,2"},
            ["150 minutes, which fit only period 1 (Mon 2027-06-07 09:00)", "student Ann"],
        ),
        ({"rooms": "room,seats / Lab,1 / Den,1"}, ["Bio  any period; 3 students", "2 seats in all", "add a room"]),
        (
            {"rooms": "room,seats,closed / Hall,5,2027-06-08", "availability": "exam,date / Art,2027-06-08"},
            ["Hall  5 seats; closed in periods 3-4", "open a closed room"],
        ),
        (
            {"rules": "exam,rule,other / Art,before,Chem / Bio,before,Art / Chem,before,Art"},
            ["These 2 exams", "Art must be before Chem (row 2)\n  Chem must be before Art (row 4)"],
        ),
        ({"rules": "exam,rule,other / Art,with,Bio"}, ["Ann, who sits Art, Bio", "in the same period as Bio (row 2)"]),
        ({"rules": "exam,rule,other / Art,with,Chem / Chem,not with,Art"}, ["Chem must not be in the same period"]),
        ({"rules": "exam,rule,other / Art,with,Chem / Chem,alone,"}, ["Chem must be alone in its period (row 3)"]),
    ],
)
def test_impossibility_is_told_in_the_users_terms(timetable, office, two_days, tables, said):
    ran = timetable(*office(CHAIN, sessions=two_days, **tables), "--out", "out.csv")
    assert ran.status == 3 and not Path("out.csv").exists()
    assert [words for words in said if words not in ran.out] == []


def test_a_limit_a_day_is_explained(timetable, office, two_days):
    ran = timetable(*office({"Ann": "abc", "Bob": "cd"}, sessions=two_days), "--max-per-day", 1)
    assert ran.status == 3 and "These 3 exams cannot all be placed in 4 periods on 2 days" in ran.out
    ran = timetable(*office(CHAIN, sessions=two_days, rules="exam,rule,other / Art,same day,Bio"), "--max-per-day", 1)
    assert "Art must be on the same day as Bio (row 2)\n  no student may sit more than 1 exam in a day" in ran.out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--periods 4 --max-per-day 1", "--max-per-day needs to know the days"),
        ("--periods 4 --objective comfort", "--objective comfort needs to know the days"),
        ("--sessions sessions.csv --weights near=1", "'near' is not one of back-to-back"),
        ("--sessions sessions.csv --weights close=-1", "expected a whole number from 0"),
        ("--sessions sessions.csv --weights close=1 --objective none", "--weights is for --objective comfort"),
        ("--periods 4 --ics out.ics", "a calendar needs dates"),
        ("--sessions sessions.csv --ics out.csv", "ends in .ics"),
        ("--sessions sessions.csv --ics out.ics --time-zone Atlantis", "is not a time zone"),
        ("--out out.sln", ".sln is for an .exam file"),
        ("--replan sessions.csv --out sessions.csv", "it is one of the input files"),
        ("--replan a.csv --check a.csv", "not allowed with"),
    ],
)
def test_bad_options_get_one_message(hallset_command, office, two_days, arguments, message):
    office(CHAIN, sessions=two_days)
    status, out, err = hallset_command("timetable", "enrolments.csv", *arguments.split())
    assert (status, out) == (2, "") and message in err.splitlines()[-1]


def test_written_data_solves_and_compares(hallset_command, office, two_days):
    arguments = office(CHAIN, sessions=two_days, rooms=ROOMS, rules="exam,rule,other / Art,before,Bio")
    command = shlex.split(hallset_command("timetable", *arguments, "--write-data", "d.dzn")[1].splitlines()[1])
    assert Path("d.dzn").read_text().startswith("% Hallset timetable data, format 2.")
    cost = re.search(r"Comfort cost: (\d+) \(proved", hallset_command("timetable", *arguments)[1])[1]
    assert f"cost: {cost}\n----------\n==========" in hallset_command(*command[1:])[1]
    assert hallset_command("compare", *command[-2:], "--only", "hallset:native,gecode:alldiff")[0] == 0


EDITED = "exam,period,room,seats / Art,1,Hall,1 / Bio,3,Hall,2 / Bio,3,Lab,1 / Chem,4,Lab,1"


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("Art,1,Hall,1", "Art,3,Hall,1", "Ann sits Art and Bio in period 3 (Tue 2027-06-08 09:00)"),
        ("Art,1,Hall,1 / ", "", "Art has no period"),
        ("Art,1,", "Art,9,", "row 2: there is no period 9"),
        ("Art,1,", "Arts,1,", 'row 2: unknown exam "Arts": nobody is enrolled in it. Did you mean "Art"?'),
        ("1,Hall", "1,Hal", 'row 2: unknown room "Hal". Did you mean "Hall"?'),
        ("Bio,3,Lab", "Bio,2,Lab", "row 4: Bio is also in another period"),
        ("Bio,3,Lab", "Bio,3,Hall", "row 4: Bio is already in Hall"),
        ("Bio,3,Lab,1 / ", "", "Bio has 3 students, but is given 2 seats"),
        ("seats / Art,1,Hall,1", "seats,date / Art,1,Hall,1,2027-06-08", 'row 2: period 1 is not "2027-06-08"'),
    ],
)
def test_a_timetable_edited_by_hand_has_its_faults_named(timetable, office, two_days, old, new, fault):
    ran = timetable(*office(CHAIN, sessions=two_days, rooms=ROOMS, check=EDITED.replace(old, new)), "--html", "t.html")
    assert ran.status == 1 and f"\n  {fault}" in ran.out and "two exams in a day" in ran.out
    assert not Path("t.html").exists()


def test_a_sound_timetable_gets_its_figures_and_is_published(timetable, office, two_days):
    by_date = "exam,date,start,room / Art,7 June 2027,9am,Hall / Bio,8/6/2027,9:00,Hall / Bio,8/6/2027,9:00,Lab"
    arguments = office(CHAIN, sessions=two_days, rooms=ROOMS, check=by_date + " / Chem,2027-06-08,14:00,lab")
    ran = timetable(*arguments, "--out", "out.csv")
    assert ran.status == 0 and "check.csv breaks no rule" in ran.out and "1 student has two exams in a day" in ran.out
    assert [",".join(row[column] for column in ("exam", "period", "room", "seats")) for row in rows()] == (
        EDITED.split(" / ")[1:]
    )


@pytest.mark.parametrize("out", ["out.csv", "out.xlsx"])
def test_our_own_files_read_back_whatever_the_names(timetable, office, write_csv, two_days, awkward_names, out):
    names = [*awkward_names, "Art, Design", "Page 1"]
    write_csv("rooms.csv", [("room", "seats"), *((name, 1) for name in awkward_names)])
    arguments = [
        *office({name: [name] for name in names} | {"Ann": names[-2:]}, sessions=two_days),
        "--rooms",
        "rooms.csv",
    ]
    assert timetable(*arguments, "--objective", "none", "--out", out).status == 0
    ran = timetable(*arguments, "--check", out)
    assert ran.status == 0 and f"{len(names)} exams" in ran.out
    assert "Exams moved: 0 (proved the fewest).\n" in timetable(*arguments, "--replan", out).out


def test_replanning_moves_the_exam_that_students_feel_least(timetable, office):
    sessions = "date,start / 2027-06-07,9:00 / 2027-06-08,9:00 / 2027-06-08,14:00 / 2027-06-14,9:00"
    students = {"Ann": ["Art", "Bio"], "Bob": ["Bio", "Chem"], "Cy": ["Art", "Drama"], "Di": ["Extra"]}
    earlier = "exam,period / Art,2 / Bio,2 / Chem,3 / Drama,4 / Latin,1"
    ran = timetable(*office(students, sessions=sessions, replan=earlier), "--out", "out.csv")
    assert periods() | {"Extra": 0} == {"Art": 2, "Bio": 4, "Chem": 3, "Drama": 4, "Extra": 0}
    assert "Exams moved: 1 (proved the fewest). New: 1.\n  Bio: from period 2" in ran.out and "Latin" in ran.err


def test_replanning_keeps_dates_when_a_session_goes(timetable, office, two_days):
    earlier = "exam,period,date,start / Art,1,2027-06-07,09:00 / Bio,3,2027-06-08,09:00 / Chem,4,2027-06-08,14:00"
    arguments = office(CHAIN, sessions=two_days.replace("2027-06-07,9:00,12:00 / ", ""), replan=earlier)
    ran = timetable(*arguments, "--out", "out.csv")
    assert periods() == {"Art": 1, "Bio": 2, "Chem": 3} and "Art: from a period that is gone to period 1" in ran.out


def test_replanning_with_no_number_of_periods_keeps_the_old_ones(timetable, office):
    ran = timetable(*office(CHAIN, replan="exam,period / Art,7 / Bio,9"), "--out", "out.csv")
    assert "Exams moved: 0 (proved" in ran.out and periods() | {"Chem": 0} == {"Art": 7, "Bio": 9, "Chem": 0}


def test_the_workbook_has_a_row_for_each_student_and_exam(timetable, office, two_days):
    arguments = office(CHAIN, sessions=two_days, rooms=ROOMS, exams="exam,minutes / Bio,90", check=EDITED)
    ran = timetable(*arguments, "--out", "out.xlsx", "--html", "out.html")
    assert "out.html and out.xlsx hold every student's exams" in ran.out and "--no-students" in ran.out
    book = openpyxl.load_workbook("out.xlsx")
    assert list(book["by student"].values) == [
        ("student", "exam", "period", "date", "start", "end", "room", "seat"),
        ("Ann", "Art", 1, "2027-06-07", "09:00", "12:00", "Hall", 1),
        ("Ann", "Bio", 3, "2027-06-08", "09:00", "10:30", "Hall", 1),
        ("Bob", "Bio", 3, "2027-06-08", "09:00", "10:30", "Hall", 2),
        ("Bob", "Chem", 4, "2027-06-08", "14:00", "16:00", "Lab", 1),
        ("Cy", "Bio", 3, "2027-06-08", "09:00", "10:30", "Lab", 1),
    ]
    assert list(book["by room"].values)[2] == ("Hall", 3, "2027-06-08", "09:00", 2, 2, "Bio")
    assert "every student" not in timetable(*arguments, "--out", "out.xlsx", "--html", "out.html", "--no-students").out
    assert openpyxl.load_workbook("out.xlsx").sheetnames == ["timetable", "by period", "by room"]
    assert "Ann" not in Path("out.html").read_text(encoding="utf-8")


def test_a_very_long_sheet_stays_text_and_runs_on(monkeypatch, write, awkward_names):
    monkeypatch.setattr(spreadsheets, "MAX_SHEET_ROWS", 10)
    names = ["#N/A", "a_x0041_", *awkward_names]
    book = openpyxl.load_workbook(write("o.xlsx", spreadsheets.as_xlsx({"all": [["name"], *([n] for n in names)]})))
    cells = [cell for sheet in book for cell in sheet["A"][1:]]
    assert book.sheetnames == ["all", "all 2"]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]


def test_calendars(timetable, office, two_days):
    icalendar = pytest.importorskip("icalendar")

    def events(data):
        return icalendar.Calendar.from_ical(data).walk("VEVENT")

    students = {"Ann": ["Art", "Bio"], "ann": ["Bio", "Chem; a, b"], "../x": ["Bio"]}
    edited = EDITED.replace("Chem", '"Chem; a, b"')
    arguments = office(students, sessions=two_days, rooms=ROOMS, exams="exam,minutes / Bio,90", check=edited)
    assert timetable(*arguments, "--ics", "all.zip").status == 0
    with zipfile.ZipFile("all.zip") as archive:
        assert archive.namelist() == ["exams.ics", "students/_._x.ics", "students/Ann.ics", "students/ann (2).ics"]
        own = events(archive.read("students/ann (2).ics"))
    assert [(e["summary"], e["location"], str(e.start), str(e.end)) for e in own] == [
        ("Exam: Bio", "Lab", "2027-06-08 09:00:00", "2027-06-08 10:30:00"),
        ("Exam: Chem; a, b", "Lab", "2027-06-08 14:00:00", "2027-06-08 16:00:00"),
    ]
    timetable(*arguments, "--ics", "all.ics", "--time-zone", "Europe/Paris")
    art, bio, _ = events(Path("all.ics").read_bytes())
    assert art.start == datetime.datetime(2027, 6, 7, 7, tzinfo=datetime.UTC)
    assert bio["uid"] == own[0]["uid"] != art["uid"] and bio["location"] == "Hall: 2 + Lab: 1"

    untimed = "date,session / 2027-06-07,Morning / 2027-06-07,Afternoon"
    timetable(*office({"Ann": ["Art"]}, sessions=untimed, check="exam,period / Art,2"), "--ics", "all.ics")
    (art,) = events(Path("all.ics").read_bytes())
    assert (art["summary"], art.start) == ("Exam: Art, Afternoon", datetime.date(2027, 6, 7))


def test_the_example_workbook_needs_no_options(hallset_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert hallset_command("example")[0] == 0
    status, _, err = hallset_command("example")
    assert status == 2 and "it is there already" in err
    status, out, err = hallset_command("timetable", "school.xlsx", "--objective", "none", "--out", "out.csv")
    assert status == 0 and "24 exams, 120 students, 20 periods on 10 days, 4 rooms" in out and "warning" not in err
    assert re.findall(r'^Read school.xlsx, sheet "(\w+)"', err, re.M) == (
        "enrolments sessions availability rooms rules exams students invigilators".split()
    )
    assert periods()["French 10"] == periods()["French 11"] and periods()["Maths 11"] < periods()["Physics 11"]
