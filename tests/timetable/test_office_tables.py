"""Reading the tables of exams, rooms and rules."""

import re
from pathlib import Path

import openpyxl
import pytest

from hallset.errors import HallsetError
from hallset.timetable.instance import Relation, Room, Rule
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance
from hallset.timetable.reading.tables.period_names import named_days

STUDENTS = {"Ann": ["Art", "Bio"], "Bob": ["Bio", "Chem"], "Cy": ["Bio"]}


@pytest.fixture
def warnings():
    return []


@pytest.fixture
def read(office, two_days, warnings):
    def read_tables(**tables):
        tables = {name: text for name, text in ({"sessions": two_days} | tables).items() if text}
        office(STUDENTS, **tables)
        files = {name: Path(f"{name}.csv") for name in tables}
        return read_instance(Path("enrolments.csv"), Reading(warnings.append), **files)

    return read_tables


@pytest.mark.parametrize(
    ("cell", "closed"),
    [
        ("", []),
        ("no", []),
        ("3", [3]),
        ('"1, 3-4"', [1, 3, 4]),
        ("2027-06-08", [3, 4]),
        ("8/6/2027 pm", [4]),
        ('"Mon, 7 June 2027 14:00; 8 June"', [2, 3, 4]),
        ("2027-06-05 to 2027-06-07", [1, 2]),
        ("Tuesdays", [3, 4]),
        ('"Mon pm, Tue am"', [2, 3]),
        ("always", [1, 2, 3, 4]),
    ],
)
def test_when_a_room_is_closed(read, warnings, cell, closed):
    assert read(rooms=f"room,seats,closed / Hall,5,{cell}").rooms == (Room("Hall", 5, frozenset(closed)),)
    assert warnings == []


@pytest.mark.parametrize("idle", ["2027-06-06", "Sunday", "2027-06-01 to 2027-06-02"])
def test_closing_a_room_when_there_is_no_session_is_only_a_warning(read, warnings, idle):
    assert read(rooms=f"room,seats,closed / Hall,5,{idle}; 2").rooms[0].closed == {2}
    assert 'closing "Hall" then changes nothing' in warnings[0]


def test_rooms_as_an_estates_office_lists_them(read, warnings):
    header = "Building,Venue Name,Capacity,Exam capacity,Closed from,Closed until,Available"
    rows = "East,1,90,40,2,2 / East,1,,,2027-06-08, / West,1,50,20 seats,, / West,Store,5,0,,"
    assert read(rooms=f"{header} / {rows}").rooms == (Room("East 1", 40, frozenset([2, 3, 4])), Room("West 1", 20))
    assert 'column "Available" is not read' in warnings[0]


@pytest.mark.parametrize("seats", ["1200", "1200.0", '"1,200"', "1.200", "1 200", "1.200E+03"])
def test_seats_as_spreadsheets_write_them(read, seats):
    assert read(rooms=f"room,seats / Hall,{seats}").rooms == (Room("Hall", 1200),)


def test_a_real_shape_of_rooms(shared):
    folder = shared / "exports"
    instance = read_instance(folder / "00_reference.csv", Reading(print), rooms=folder / "40_rooms.csv")
    assert instance.rooms == (Room("Hall A", 2), Room("Room B", 1))


def test_an_exam_takes_the_fewest_rooms_that_are_open_when_it_may_be_held(read):
    rooms = "room,seats,closed / Hall,3,Mon / A,1 / B,1 / C,1"
    assert read(rooms=rooms).splits == {}
    assert read(rooms=rooms, availability="exam,date / Bio,2027-06-07").splits == {1: 3}


def test_lengths(read, warnings):
    instance = read(exams="Exam,Duration / Art,1:30 / Bio,2h 30 / Latin,60")
    assert instance.minutes == {0: 90, 1: 150} and instance.confined == {1: {1, 3}}
    assert 'no length for "Chem"' in warnings[0]
    assert read(exams="Exam,Hours / Art,1.5").minutes == {0: 90}


def test_a_session_with_no_end_lasts_until_the_next(read, warnings):
    sessions = "date,start / 2027-06-07,9:00 / 2027-06-07,11:00 / 2027-06-08,9:00"
    assert read(sessions=sessions, exams="exam,minutes / Art,121 / Bio,120 / Chem,5").confined == {0: {2, 3}}
    assert "3 sessions with no end time" in warnings[0]


def test_rules(read):
    rows = "Art,After,Bio / Art,NOT-WITH,Chem / Art,with,Art / Chem,alone, / Bio,same_day,Chem / Bio,before,Art"
    assert read(rules=f"exam,rule,other exam / {rows}").rules == (
        Rule(1, Relation.BEFORE, 0),
        Rule(0, Relation.NOT_WITH, 2),
        Rule(2, Relation.ALONE, 2),
        Rule(1, Relation.SAME_DAY, 2),
    )


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"rooms": "room,seats / Hall,many"}, 'rooms.csv, row 2: "many" is not a number of seats'),
        ({"rooms": "room,seats / Hall,40.000"}, '"40.000" is not a number of seats'),
        ({"rooms": "room,seats / Hall,-3"}, '"-3" is not a number of seats'),
        ({"rooms": "room,seats / Hall,3 / Hall,4"}, 'row 3: "Hall" already has 3 seats'),
        ({"rooms": "room,seats / Hall,0"}, "it has no room with seats"),
        ({"rooms": "room,seats,closed / Hall,3,9"}, "row 2: period 9 is out of range"),
        ({"rooms": "room,seats,closed / Hall,3,2027-06-07", "sessions": ""}, "Give --sessions"),
        ({"exams": "exam,minutes / Art,long"}, 'exams.csv, row 2: "long" is not a length'),
        ({"exams": "exam,duration / Art,2"}, 'is "2" minutes or hours?'),
        ({"exams": "exam,hours / Art,1.30"}, "a decimal, or hours and minutes?"),
        ({"exams": "exam,minutes / Art,60 / Art,90"}, 'row 3: "Art" already has a length of 60 minutes'),
        ({"exams": "exam,minutes / Bio,60 / art,90"}, 'row 3: unknown exam "art"'),
        ({"rules": "exam,rule,other / Art,before,Boi"}, 'rules.csv, row 2: unknown exam "Boi"'),
        ({"rules": "exam,rule,other / Art,near,Bio"}, "The rules are: before, with, not with, same day, alone"),
        ({"rules": "exam,rule,other / Art,before,"}, '"before" needs a second exam'),
        ({"rules": "exam,rule,other / Art,before,Art"}, '"Art" cannot be "before" itself'),
        ({"rules": "exam,rule,other / Art,alone,Bio"}, '"alone" takes no other exam'),
        ({"rules": "exam,rule,other / Art,same day,Bio", "sessions": ""}, 'row 2: "same day" needs to know the days'),
    ],
)
def test_a_fault_names_its_row_and_cause(read, tables, message):
    with pytest.raises(HallsetError, match=re.escape(message)):
        read(**tables)


@pytest.mark.parametrize(
    ("names", "days"),
    [
        (["Week 1 Mon am", "Week 1 Mon pm", "Week 2 Mon am"], ("Week 1 Mon", "Week 1 Mon", "Week 2 Mon")),
        (["7 June, 9:00", "7 June, 2 pm", "8 June 9:00-11:00"], ("7 June", "7 June", "8 June")),
        (["Mon am", "Mon am"], ()),
        (["Mon am", "Spare"], ()),
        (["Slot 1", "Slot 2"], ()),
    ],
)
def test_days_from_names(names, days):
    assert named_days(dict(enumerate(names, 1)), len(names)) == days


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    entries = "student,exam / Ann,Art / Ann,Bio"
    for title, text in ({"Entries": entries} | sheets).items():
        sheet = book.create_sheet(title)
        for row in text.split(" / "):
            sheet.append(row.split(","))
    book.save(path)
    return path


def test_sheets_are_found_by_their_columns_and_an_option_wins(tmp_path, two_days, write_csv):
    sheets = {
        "Days": two_days,
        "Venues": "Venue,Capacity / Hall,9",
        "Papers": "Exam,Length / Art,90 / Bio,60",
        "Wishes": "exam,rule,other / Art,before,Bio",
        "Last year": "exam,period,date,start,room,seats / Art,4,2026-06-01,9:00,Shed,3",
    }
    path = workbook(tmp_path / "all.xlsx", **sheets)
    instance = read_instance(path, Reading(pytest.fail))
    assert (instance.periods, instance.rooms, instance.minutes) == (4, (Room("Hall", 9),), {0: 90, 1: 60})
    assert len(instance.rules) == 1 and instance.windows == {}
    rooms = write_csv("rooms.csv", [("room", "seats"), ("Lab", 2)])
    assert read_instance(path, Reading(pytest.fail), rooms=rooms).rooms == (Room("Lab", 2),)


def test_a_sheet_that_is_not_read_is_never_passed_over_in_silence(tmp_path, warnings):
    path = workbook(tmp_path / "all.xlsx", availability="exam,first,last / Art,1,1", rooms="where,how many / Hall,9")
    instance = read_instance(path, Reading(warnings.append), periods=3)
    assert instance.windows == {} and instance.rooms == ()
    assert "head its columns room,seats" in warnings[0] and "give --availability with that file" in warnings[1]
