import csv
import datetime
import re

import openpyxl
import pytest

from hallset.errors import HallsetError
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance

FOUR = ["2027-06-03 09:00", "2027-06-03 14:00", "2027-06-14 09:00", "2027-06-14 14:00"]
PLAIN = "date,start\n" + "\n".join(session.replace(" ", ",") for session in FOUR)


@pytest.fixture
def read(tmp_path, enrol):
    def run(date_order=None, warn=lambda _: None, periods=None, **texts):
        for name, text in texts.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        files = {name: tmp_path / name for name in texts}
        reading = Reading(warn, date_order=date_order)
        return read_instance(enrol({"Ann": ["Art", "Bio"]}), reading, periods=periods, **files)

    return run


def moments(instance):
    return [f"{session.date} {session.when()}" for session in instance.sessions]


@pytest.mark.parametrize(
    "days",
    [
        "03/06/2027|14/06/2027",
        "6/3/2027|6/14/2027",
        "3/6/27|14/6/27",
        "03.06.2027|14.06.2027",
        "3. 6. 2027|14. 6. 2027",
        "03:06:2027|14:06:2027",
        "2027/6/3|2027/6/14",
        "20270603|20270614",
        "2027-06-03 00:00:00|2027-06-14T00:00:00",
        "46541|46552",
        "3-Jun-27|14-JUN-2027",
        "03Jun2027|14Jun2027",
        "Thursday 3rd June 2027|Mon, 14th of June, 2027",
        "June 3, 2027|Monday, Jun. 14, 2027",
        "Thu 03/06/2027|14/06/2027 (Monday)",
        "jeudi 3 juin 2027|Montag, 14. Juni 2027",
        "3 de junio de 2027|14 июня 2027 г.",
        "2027年6月3日|٢٠٢٧/٠٦/١٤",
    ],
)
def test_spellings_of_dates(read, days):
    rows = [f'"{day}",{time}' for day in reversed(days.split("|")) for time in ("14:00", "9:00")]
    assert moments(read(sessions="\n".join(["Date,Start", *rows]))) == FOUR


@pytest.mark.parametrize(
    "times",
    [
        "09:00:00,11:30:00|14:00:00,16:30:00",
        "9am,11.30am|2pm,4.30 p.m.",
        "9:00 AM,11:30 AM|2:00 PM,4:30",
        "9.00,11.30|14.00,16.30",
        "9h,11h30|14h00,16 h 30",
        "9:00 Uhr,11:30 Uhr|14 Uhr,16:30 Uhr",
        "900,1130|1400 hrs,1630",
        "9,11:30|14,16:30",
        "0.375,0.479166667|0.583333333,0.6875",
        "1899-12-30 09:00,1899-12-30 11:30|1899-12-30 14:00,1899-12-30 16:30",
        "9:00-11:30,|2 – 4:30pm,",
    ],
)
def test_spellings_of_times(read, times):
    instance = read(sessions="Date,Start,End\n" + "\n".join(f"2027-06-03,{time}" for time in times.split("|")))
    assert moments(instance) == FOUR[:2]
    assert [session.end for session in instance.sessions] == [datetime.time(11, 30), datetime.time(16, 30)]


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(FOUR),
        "start,end\n" + "\n".join(f"{s.replace(' ', 'T')}:00+01:00,{s[:11]}{int(s[11:13]) + 2}:00" for s in FOUR),
        "Exported,2027-01-05\n\n" + PLAIN + "\nTotal,4",
        "Datum;Beginn;Dauer\n3.6.2027;9:00;2h\n;14:00;90\n14.6.2027;9:00;1:30\n;14:00;1 hr 30 min",
        "No,Day,Exam Date,Session,Time\n1,Thu,3/6/27,AM,9:00\n2,Thu,3/6/27,PM,2:00\n"
        "3,Mon,14/6/27,AM,9\n4,Mon,14/6/27,PM,2",
        "2027-06-03,9:00,11:00\n2027-06-03,14:00,16:00\n2027-06-14,9:00,11:00\n2027-06-14,14:00,16:00",
        "Date,Morning,Afternoon\n2027-06-03,9:00-11:00,2:00-4:00\n2027-06-04,Holiday,-\n2027-06-14,9:00,14:00",
        "Date,09:00,11:30,14:00-16:00\n2027-06-03,x,,x\n2027-06-14,yes,no,yes",
        "Date,9:00,14:00\n2027-06-03\n2027-06-14",
        "Date,AM start,AM end,PM start,PM end\n2027-06-03,9:00,11:00,14:00,16:00\n2027-06-14,9:00,11:00,14:00,16:00",
        "Date,Start 1,Start 2\n2027-06-03,9:00,14:00\n2027-06-14,9:00,14:00",
        ",2027-06-03,2027-06-14\nSlot 1,9:00,9:00\nSlot 2,14:00,14:00",
        "Time,2027-06-03,2027-06-14\n9:00,x,x\n14:00,x,x",
        'Date,Times\n2027-06-03,"9:00, 14:00"\n2027-06-14,9:00; 14:00',
    ],
)
def test_layouts(read, text):
    assert moments(read(sessions=text)) == FOUR


def test_sessions_may_have_names_in_place_of_times(read):
    expected = ["2027-06-03 Morning", "2027-06-03 Afternoon"]
    assert moments(read(sessions="date,session\n2027-06-03,Afternoon\n2027-06-03,Morning")) == expected
    assert moments(read(sessions="date,Morning,Afternoon\n2027-06-03,x,x")) == expected


def test_an_ambiguous_date_gets_a_question(read):
    text = "date,start\n01/06/2027,9:00\n02/06/2027,9:00"
    with pytest.raises(HallsetError, match="--date-order dmy for 1 June 2027, or --date-order mdy for 6 January 2027"):
        read(sessions=text)
    assert moments(read("dmy", sessions=text)) == ["2027-06-01 09:00", "2027-06-02 09:00"]
    assert moments(read("mdy", sessions=text)) == ["2027-01-06 09:00", "2027-02-06 09:00"]
    assert moments(read(sessions="day,date,start\nTuesday,01/06/2027,9:00")) == ["2027-06-01 09:00"]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("2027-06-31,9:00", '"2027-06-31" is not a date in the calendar'),
        ("3 Juen 2027,9:00", '"3 Juen 2027" is not a date'),
        ("3 June,9:00", "has no year"),
        ("Friday 3 June 2027,9:00", "a day of the week that is not that date's"),
        ("2027-06-03,25:00", "is not a time of day"),
        ("2027-06-03,soon", '"soon" is not a time'),
        ("2027-06-03,2:00", "add pm or use the 24-hour clock"),
        ("2027-06-03,14:00,13:00", "starts at 14:00, and ends at 13:00"),
        ("2027-06-01,10:00,12:00", "overlaps that of row 2"),
        ("6/13/2027,9:00\n13/6/2027,9:00", "is not a date in the order"),
    ],
)
def test_faults_in_sessions(read, rows, message):
    with pytest.raises(HallsetError, match=f"sessions, row [34]: .*{re.escape(message)}"):
        read(sessions=f"date,start,end\n2027-06-01,9:00,11:00\n{rows}")


def test_two_times_with_no_headings_could_be_one_session_or_two(read):
    with pytest.raises(HallsetError, match="a start and an end, or sessions"):
        read(sessions="2027-06-03,9:00,14:00\n2027-06-14,9:00,14:00")


@pytest.mark.parametrize("periods", ["sessions", "period_names"])
@pytest.mark.parametrize(
    ("table", "window"),
    [
        ("exam,first,last\nArt,2027-06-14,2027-06-14", {3, 4}),
        ("exam,first,last\nArt,2027-06-03 14:00,14 June 9am", {2, 3}),
        ("exam,first,last\nArt,2027-06-05,", {3, 4}),
        ("exam,first,last\nArt,,2027-06-13", {1, 2}),
        ("exam,first,last\nArt,2,", {2, 3, 4}),
        ("Course,Not before\nArt,4", {4}),
        ("exam,period\nArt,3", {3}),
        ('exam,period\nArt,"1, 3-"', {1, 3, 4}),
        ('exam,period\nArt,"1,2"', {1, 2}),
        ("exam,session\nArt,2027-06-14 pm", {4}),
        ("exam,date\nArt,03/06/2027", {1, 2}),
        ("exam,date,start\nArt,14 Jun,14:00\nArt,2027-06-03,", {1, 2, 4}),
        ("exam,date,start,end\nArt,2027-06-03,9:00,16:00", {1, 2}),
        ("exam,date,start,end\nArt,2027-06-03,9:00,11:00", {1}),
        ("exam,period,date,start\nArt,2,2027-06-03,14:00", {2}),
    ],
)
def test_availability_by_day_session_pin_or_open_range(read, periods, table, window):
    text = PLAIN if periods == "sessions" else "period,name\n" + "\n".join(f"{n},{s}" for n, s in enumerate(FOUR, 1))
    assert read(availability=table, **{periods: text}).windows == {0: window}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("exam,date\nArt,2027-06-04", 'there is no session at "2027-06-04"'),
        ("exam,first,last\nArt,2027-06-04,2027-06-04", 'there is no session at "2027-06-04"'),
        ("exam,first,last\nArt,2027-07-01,", "there is no session on or after"),
        ("exam,period,date\nArt,1,2027-06-14", "disagree"),
        ("exam,unavailable\nArt,1", 'no column is headed "first" or "last"'),
        ("exam,period,available\nArt,1,no", 'it says "no"'),
    ],
)
def test_faults_in_availability(read, table, message):
    with pytest.raises(HallsetError, match=re.escape(message)):
        read(sessions=PLAIN, availability=table)


def test_a_day_may_be_the_start_of_periods_names(read):
    names = "period,name\n1,Mon am\n2,Mon pm\n3,Tue am"
    assert read(period_names=names, availability="exam,day\nArt,mon").windows == {0: {1, 2}}


def test_an_open_end_needs_no_more_periods_than_it_must(read):
    instance = read(availability="exam,first,last\nArt,5,\nBio,5,")
    assert (instance.periods, instance.windows) == (6, {0: {5, 6}, 1: {5, 6}})


def test_periods_with_no_name_get_a_warning(read):
    warnings = []
    assert read(warn=warnings.append, period_names="period,name\n1,Mon\n4,Thu").periods == 4
    assert "does not name periods 2 and 3" in warnings[0]


def test_periods_may_cut_the_sessions_short_but_not_add_to_them(read):
    assert moments(read(sessions=PLAIN, periods=3)) == FOUR[:3]
    with pytest.raises(HallsetError, match="has only 4 sessions"):
        read(sessions=PLAIN, periods=5)


def test_from_one_workbook_to_a_dated_timetable(timetable, tmp_path):
    book = openpyxl.Workbook()
    sheets = {
        "Entries": [["Roll No", "Name", "Course Code", "Title"], [7, "Ann", "A1", "Art"], [7, "Ann", "B1", "Biology"]],
        "Days": [["Date", "Slot 1", "Slot 2"], [datetime.date(2027, 6, 3), datetime.time(9), datetime.time(14)]],
        "Pins": [["Exam", "Date", "Time"], ["Art", datetime.date(2027, 6, 3), datetime.time(14)]],
    }
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "all.xlsx")
    out, page = tmp_path / "out.csv", tmp_path / "out.html"
    ran = timetable(path, "--sessions", path, "--availability", path, "--out", out, "--html", page)
    assert ran.status == 0 and "Read " not in ran.out
    assert "1 student, 2 exams, 2 enrolments" in ran.err and "2 sessions on 1 day" in ran.err
    assert list(csv.reader(out.read_text().splitlines())) == [
        ["exam", "period", "date", "start"],
        ["A1", "2", "2027-06-03", "14:00"],
        ["B1", "1", "2027-06-03", "09:00"],
    ]
    assert all(text in page.read_text() for text in ("7 (Ann)", "B1 (Biology)", "Thu 3 Jun 2027, 14:00"))
