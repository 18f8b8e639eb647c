"""Where the evidence is not clear, the run asks, and the option that it names settles the matter."""

import re
import shlex
from pathlib import Path

import openpyxl
import pytest

RIGHT = "In all: 3 students, 3 exams, 5 enrolments."  # P1 sits GEO1 and LAW2, P2 sits LAW2 and MUS3, P3 sits GEO1


@pytest.fixture
def read(timetable, tmp_path, monkeypatch):
    """Reads and does not solve."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: timetable(*arguments, "--write-data", "data.dzn")


def text(name, content):
    Path(name).write_text(content.replace(" / ", "\n"), encoding="utf-8")
    return name


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, content in sheets.items():
        sheet = book.create_sheet(title)
        for row in content.split(" / "):
            sheet.append(row.split(","))
    book.save("book.xlsx")
    return "book.xlsx"


@pytest.mark.parametrize(
    ("content", "named"),
    [
        ("Centre ID,Name,Subject / 71,Ann,GEO1 / 71,Ann,LAW2 / 72,Ann,LAW2 / 72,Ann,MUS3 / 73,Bo,GEO1", '"Centre ID"'),
        ("Name,Handle,Subject / Ann,al,GEO1 / Ann,al,LAW2 / Ann,am,LAW2 / Ann,am,MUS3 / Ann,an,GEO1", '"Handle"'),
        ("Student,Bus,GEO1,LAW2,MUS3,Meals,EAL / P1,,1,1,0,1,1 / P2,,0,1,1,0,1 / P3,,1,0,0,1,0", '"Meals" and "EAL"'),
        ("Exam,Oral,P1,Art room,P2,P3 / GEO1,Y,Y,N,N,Y / LAW2,N,Y,Y,Y,N / MUS3,Y,N,N,Y,N", '"Art room"'),
        ("Exam,Students / GEO1,yes,P1,P3 / LAW2,no,P1,P2 / MUS3,no,P2", '"no" and "yes"'),
        ("Exam,Students / GEO1,Maps,P1,P3 / LAW2,Torts,P1,P2 / MUS3,Song,P2", '"Maps"'),
        ("GEO1~P1,P3 / LAW2~P1,P2 / MUS3~P2", '"~"'),
        ("GEO1/P1,P3 / LAW2/P1,P2 / MUS3/P2", '"/"'),
    ],
)
def test_the_first_option_that_a_doubt_offers_gives_the_right_enrolments(read, content, named):
    ran = read(text("in.csv", content))
    assert ran.status == 2 and named in ran.err
    option = re.search(r"(?:give|as in) (--[\w-]+ (?:'[^']*'|\S+))(?: if so|$)", ran.err.splitlines()[-1])[1]
    assert RIGHT in read("in.csv", *shlex.split(option)).err


@pytest.mark.parametrize("line", ["{e}:Title:{s}", "{e} Title {s}", "{e}§Title§{s}", "{e}-{s}"])
def test_lines_that_are_cut_at_the_wrong_mark_are_refused(read, line):
    lists = {"GEO1": "P1,P3", "LAW2": "P1,P2", "MUS3": "P2,P4", "ART4": "P3,P4"}
    assert read(text("in.csv", " / ".join(line.format(e=e, s=s) for e, s in lists.items()))).status == 2


@pytest.mark.parametrize("header", ["", "Roll No,Course / "])
def test_a_code_may_end_as_an_id_does(read, header):
    rows = "1001,CS 1001 / 1001,LAW-1002 / 1002,LAW-1002 / 1002,MUS 1003 / 1003,CS 1001"
    assert RIGHT in read(text("in.csv", header + rows)).err


def test_namesakes_are_seen_across_sheets(read):
    lists = {"GEO1": "71,Ann / 73,Bo", "LAW2": "71,Ann / 74,Cy", "MUS3": "72,Ann / 74,Cy"}
    ran = read(workbook(**{exam: f"Badge,Name / {rows}" for exam, rows in lists.items()}))
    assert ran.status == 2 and '"Badge" suggests that several students are called "Ann"' in ran.err


def test_a_column_of_flags_among_subjects_is_warned_of(read):
    ran = read(text("in.csv", "Student,Art,Music,Boarder / P1,x,x,x / P2,,x,"))
    assert ran.status == 0 and 'warning: in.csv: "Boarder" is not like the other exams' in ran.err


@pytest.mark.parametrize("mark", "#~^:")
def test_known_headings_show_any_delimiter(read, mark):
    content = "Exam#Title#Students / GEO1#Maps#P1,P3 / LAW2#Torts#P1,P2 / MUS3#Song#P2".replace("#", mark)
    assert RIGHT in read(text("in.csv", content)).err


TABLES = {
    "sessions": ("Frist,Dato,Fra,Til / 2027-05-01,2027-06-07,9:00,11:00", "date=Dato start=Fra end=Til"),
    "exams": ("Emnet,Tid,Sted / Art,60,Hall", "exam=Emnet minutes=Tid room=Sted"),
    "rooms": ("seats,Lokale,Plass / 1,Hall,9", "room=Lokale seats=Plass"),
    "rules": ("En,Regel,To / Art,before,Law", "exam=En rule=Regel other=To"),
    "availability": ("Hva,Tidligst,Senest / Art,1,2", "exam=Hva first=Tidligst last=Senest"),
    "period-names": ("Nr,Tekst / 1,Dawn", "period=Nr name=Tekst"),
    "students": ("Hvem,Tillegg / C1,25%", "student=Hvem extra_time=Tillegg"),
    "invigilators": ("Vakt,Maks / Ann,3", "invigilator=Vakt duties=Maks"),
}


@pytest.mark.parametrize("table", TABLES)
def test_every_table_takes_named_columns_and_a_named_sheet(read, college, table):
    content, fields = TABLES[table]
    book = workbook(Winter=content, Summer="A title / " + content)
    arguments = [*college(), f"--{table}", f"{book}:summer"]
    ran = read(*arguments)
    assert ran.status == 2 and f"--column {table.replace('period-names', 'periods')}." in ran.err
    ran = read(*arguments, *(f"--column={table}.{field}" for field in fields.split()))
    sample = re.search(r'sheet "Summer": .*\n  For example, row 3 gives (.*)', ran.err)[1]
    cells = dict(zip(*(row.split(",") for row in content.split(" / ")), strict=True))
    for field, heading in (pair.split("=") for pair in fields.split()):
        assert f'{field.replace("_", " ")} "{cells[heading]}" (under "{heading}")' in sample


def test_enrolments_and_timetables_take_them_too(timetable, read):
    book = workbook(Old="student,exam / Z,Z", New="Hvem,Hva,Når / P1,Art,x / P1,Law,x", Plan="Hva,Økt / Art,1 / Law,2")
    columns = ["enrolments.student=Hvem", "enrolments.exam=Hva", "timetable.exam=Hva", "timetable.period=Økt"]
    ran = timetable(f"{book}:New", "--check", f"{book}:Plan", *(f"--column={column}" for column in columns))
    assert ran.status == 0 and 'For example, student "P1" sits "Art" and "Law".' in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--column rooms.colour=Hue", "the fields of rooms are room, seats"),
        ("--column halls.room=Hall", "is not TABLE.FIELD=HEADING"),
        ("--column rooms.seats=Cap", '--column gives "Cap" for the rooms, but no row near the top has that'),
        ("--column rules.exam=En", "no such table is given"),
        ("--column enrolments.room=Sted", "no spare column of the enrolments"),
        ("--rules book.xlsx:Autumn", 'there is no visible sheet "Autumn". It has "Winter"'),
        ("--rules book.xlsx:Winter --out book.xlsx", "it is one of the input files"),
        ("--changes changes.csv", "--changes needs --replan"),
    ],
)
def test_a_mistaken_option_is_never_ignored(hallset_command, college, arguments, message):
    tables = college()
    workbook(Winter="exam,rule,other")
    status, _, err = hallset_command("timetable", *tables, *arguments.split())
    assert status == 2 and message in err


def test_two_columns_of_dates_need_a_heading_to_choose(read, college):
    rows = "2027-05-01,2027-06-07,9:00,2027-06-07 11:00"
    assert "from Mon 2027-06-07" in read(*college(sessions=f"Entries close,Exam date,start,end / {rows}")).err
    for header in ("Date,Exam date,start,end / ", "A,B,start,end / ", ""):
        assert "columns 1 and 2 both hold dates" in read(*college(sessions=header + rows + " / " + rows)).err


def test_one_run_names_every_unknown_exam(read, college):
    tables = {"rules": "exam,rule,other / X1,before,X2 / X3,alone,", "availability": "exam,period / X4,1 / X5,2"}
    ran = read(*college(**tables, exams="exam,minutes / art,60 / Law,60", students="student,exam,room / C1,X6,Den"))
    assert ran.status == 2 and sorted(re.findall(r'unknown exam "(\w+)"', ran.err)) == "X1 X2 X3 X4 X5 X6 art".split()
