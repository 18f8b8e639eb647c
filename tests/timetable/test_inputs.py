import datetime
import random
import re
import unicodedata
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from hallset.errors import HallsetError
from hallset.timetable.instance import Enrolments
from hallset.timetable.reading.enrolments import merge
from hallset.timetable.reading.formats import text, workbook
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance

QUIET = Reading(warn=lambda _: None)

TABLES = {
    "enrolments": [["student", "exam"], ["007", "Français"], ["007", "Maths"], ["Zoë", "Maths"], ["Zoë", "010"]],
    "availability": [["exam", "first", "last"], ["Français", "1", "2"], ["Français", "4", "4"], ["010", "2", "3"]],
    "periods": [["period", "name"], ["1", "Mié am"], ["4", "Thu pm"]],
}


def read_enrolments(path, reading):
    return merge.read_enrolments([path], replace(reading))


def joined(rows, delimiter=",", end="\n"):
    return "".join(delimiter.join(row) + end for row in rows)


def save_workbook(path, sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def assert_is_the_example(instance):
    assert instance.exams == ("010", "Français", "Maths")
    assert instance.students == {"007": {1, 2}, "Zoë": {0, 2}}
    assert instance.sizes == (1, 1, 2)
    assert instance.windows == {0: {2, 3}, 1: {1, 2, 4}}
    assert (instance.periods, instance.period_names) == (4, {1: "Mié am", 4: "Thu pm"})


LAYOUTS = {
    "clean": lambda rows: rows,
    "upper-case header": lambda rows: [[cell.upper() for cell in rows[0]], *rows[1:]],
    "longer headings": lambda rows: [[f"{cell.title()} ID" for cell in rows[0]], *rows[1:]],
    "columns reversed": lambda rows: [row[::-1] for row in rows],
    "extra columns": lambda rows: [["room", *rows[0], "exam board"], *(["B2", *row, "x"] for row in rows[1:])],
    "trailing separators": lambda rows: [rows[0], *([*row, "", ""] for row in rows[1:])],
    "title": lambda rows: [["Students, exams; periods"], ["Students", "exams"], [], *rows],
    "blank rows": lambda rows: [line for row in rows for line in ([], row, ["", " "])],
    "stray spaces": lambda rows: [[f"  {cell}\xa0 " for cell in row] for row in rows],
    "repeated rows": lambda rows: [*rows, *rows[:0:-1]],
    "repeated header": lambda rows: [*rows[:2], rows[0], *rows[2:]],
}
ENCODINGS = {
    "UTF-8": lambda rows: joined(rows).encode(),
    "BOM and CRLF": lambda rows: joined(rows, end="\r\n").encode("utf-8-sig"),
    "UTF-16 with tabs": lambda rows: joined(rows, "\t", "\r\n").encode("utf-16"),
    "UTF-16 LE, unmarked": lambda rows: joined(rows).encode("utf-16-le"),
    "UTF-16 BE, unmarked": lambda rows: joined(rows).encode("utf-16-be"),
    "Windows-1252 with semicolons": lambda rows: joined(rows, ";", "\r\n").encode("cp1252"),
    "separator line": lambda rows: ("sep=;\n" + joined(rows, ";")).encode(),
    "CR, and no last line end": lambda rows: joined(rows, end="\r")[:-1].encode(),
    "all quoted": lambda rows: joined([[f'"{cell}"' for cell in row] for row in rows], ", ").encode(),
    "decomposed accents": lambda rows: unicodedata.normalize("NFD", joined(rows)).encode(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_way_of_saving_gives_the_same_instance(tmp_path, layout):
    for encoding in [*ENCODINGS, "xlsx"]:
        paths = {name: tmp_path / f"{name}, {encoding}" for name in TABLES}
        for name, rows in TABLES.items():
            if encoding == "xlsx":
                save_workbook(paths[name], {"Sheet1": LAYOUTS[layout](rows)})
            else:
                paths[name].write_bytes(ENCODINGS[encoding](LAYOUTS[layout](rows)))
        assert_is_the_example(
            read_instance(paths["enrolments"], QUIET, availability=paths["availability"], period_names=paths["periods"])
        )


def test_one_workbook_may_hold_all_three_tables(tmp_path):
    path = save_workbook(tmp_path / "all.xlsx", {"Notes": [["hello"]], "Last year": TABLES["enrolments"][:2], **TABLES})
    assert_is_the_example(read_instance(path, QUIET, availability=path, period_names=path))


def test_workbook_cells_read_as_they_are_shown(tmp_path):
    book = openpyxl.Workbook()
    for row in [["student", "exam", "note"], [7, 101.0, "=1/0"], [7, datetime.datetime(2030, 6, 3)], [8, "=1+1"]]:
        book.active.append(row)
    book.active["A2"].number_format = book.active["A3"].number_format = "000"
    book.active["B4"].data_type = "s"
    book.save(tmp_path / "e.xlsx")
    assert read_enrolments(tmp_path / "e.xlsx", QUIET) == Enrolments(
        ("101", "2030-06-03", "=1+1"), {"007": {0, 1}, "8": {2}}
    )


def test_a_formula_gives_its_saved_result(tmp_path):
    rows = [["student", "exam"], ["Ann", "=100+1"], ["=T(1)", "=T(1)"]]
    source = save_workbook(tmp_path / "source.xlsx", {"S": rows})
    with zipfile.ZipFile(source) as before, zipfile.ZipFile(tmp_path / "e.xlsx", "w") as after:
        for name in before.namelist():
            content = re.sub(rb"(<f>100\+1</f>)<v ?(/>|></v>)", rb"\1<v>101</v>", before.read(name))
            content = content.replace(b"><f>T(1)", b' t="str"><f>T(1)')
            after.writestr(name, re.sub(rb'<dimension ref="[^"]*"', b'<dimension ref="A1"', content))
    assert read_enrolments(tmp_path / "e.xlsx", QUIET) == Enrolments(("101",), {"Ann": {0}})


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ({"S": [["student", "exam"], ["Ann", "=B9"]]}, 'sheet "S", row 2: the "exam" cell is a formula with no saved'),
        ({"S": [[], ["student", "exam"], ["#N/A", "Art"]]}, 'row 3: the "student" cell holds the error #N/A'),
        ({"S": []}, "it is empty"),
    ],
)
def test_workbook_faults(tmp_path, sheets, message):
    with pytest.raises(HallsetError, match=re.escape(message)):
        read_enrolments(save_workbook(tmp_path / "e.xlsx", sheets), QUIET)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "e.csv: it is empty"),
        (b"student,exam\n", "e.csv: it holds no enrolments"),
        (b"student,colour\nAnn,red\n", "e.csv: no column has a known heading for the exam"),
        (b"title\nstudent,exam\n\nAnn,\n", 'e.csv, row 4: the "exam" cell is empty'),
        (b"student,exam\nLee, Ann,Art\n", "e.csv, row 2: more cells than the header has"),
        (b'student,exam\nAnn,"Art\nBob,Bio\n', "e.csv, row 2: a cell opens with a quote mark"),
        (b'student,exam\nAnn,"Art\nBob,"Bio\nCy,Art\n', "e.csv, row 2: a cell opens with a quote mark"),
        (b'student,exam\nAnn,Art\nBob,"Bio', "e.csv, row 3: a cell opens with a quote mark"),
        (b"student,exam\nAnn," + b"x" * 1001, 'e.csv, row 2: the "exam" cell is over the limit'),
        ("student,exam\nAnn,Art\nИван,Art\n".encode("cp1251"), "e.csv, row 3: neither UTF-8 nor Western European"),
        ("student,exam\nZoë,Art\n".encode() + b"Zo\xeb,Bio\n", "e.csv, row 2: this row is UTF-8 and others are not"),
        (b"\xef\xbb\xbfstudent,exam\nZo\xeb,Art\n", "e.csv, row 2: this is not utf-8 text"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "e.csv: not a text file"),
        (b"PK\x03\x04 cut short", "e.csv: damaged, or not a workbook"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "or it has a password"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_enrolment_faults(tmp_path, content, message):
    (tmp_path / "e.csv").write_bytes(content)
    with pytest.raises(HallsetError, match=re.escape(message)):
        read_enrolments(tmp_path / "e.csv", QUIET)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("maths,1,2", 'unknown exam "maths": nobody is enrolled in it. Did you mean "Maths"?'),
        ("10,1,2", 'unknown exam "10": nobody is enrolled in it. Did you mean "010"?'),
        ("Maths,3,2", 'the window of "Maths" is reversed: first is 3 and last is 2'),
        ("Maths,0,2", "period 0 is out of range: periods run from 1 to 4"),
        ("Maths,1,5", "period 5 is out of range: periods run from 1 to 4"),
        ("Maths,1.5,2", '"1.5" is not a period\'s number'),
        ("Maths,1,1.000", '"1.000" is not a period\'s number'),
        (",1,2", 'the "exam" cell is empty'),
    ],
)
def test_availability_faults_give_file_row_and_cause(tmp_path, write_csv, row, message):
    (tmp_path / "a.csv").write_text(f"exam,first,last\n\nMaths,1,1\n{row}\n")
    with pytest.raises(HallsetError, match=re.escape(f"a.csv, row 4: {message}")):
        read_instance(write_csv("e.csv", TABLES["enrolments"]), QUIET, periods=4, availability=tmp_path / "a.csv")


def test_periods_may_be_written_as_decimals_or_by_name(write_csv):
    rows = [["exam", "first", "last"], ["Maths", "2.0", "3,00"], ["010", "3E+00", "thu PM"], ["Français", "1", "4"]]
    files = {"availability": write_csv("a.csv", rows), "period_names": write_csv("p.csv", TABLES["periods"])}
    instance = read_instance(write_csv("e.csv", TABLES["enrolments"]), QUIET, **files)
    assert instance.windows == {0: {3, 4}, 2: {2, 3}}


def test_period_names_must_not_be_ambiguous(write_csv):
    enrolments = write_csv("e.csv", TABLES["enrolments"])
    twice = write_csv("twice.csv", [["period", "name"], [1, "Mon"], [1, "Tue"]])
    with pytest.raises(HallsetError, match='row 3: period 1 is already named "Mon"'):
        read_instance(enrolments, QUIET, period_names=twice)
    same = write_csv("same.csv", [["period", "name"], [1, "Mon"], [2, "Mon"]])
    windows = write_csv("a.csv", [["exam", "first", "last"], ["Maths", "Mon", "Mon"]])
    with pytest.raises(HallsetError, match='row 2: 2 periods are named "Mon"'):
        read_instance(enrolments, QUIET, period_names=same, availability=windows)


def test_a_code_page_is_never_guessed_silently(tmp_path):
    path = tmp_path / "e.csv"
    path.write_bytes("student,exam\nŁukasz,Art\nŁukasz,Bio\n".encode("cp1250"))
    warnings = []
    assert list(read_enrolments(path, Reading(warnings.append, "cp1250")).students) == ["Łukasz"]
    assert not warnings
    read_enrolments(path, Reading(warnings.append))
    assert 'row 2 "£ukasz,Art"' in warnings[0] and "--code-page" in warnings[0]
    with pytest.raises(HallsetError, match="not a known code page"):
        read_enrolments(path, Reading(warnings.append, "klingon"))


@pytest.mark.parametrize("other", ["007 MATHS", "7 Maths", "007 Maths.", "007Maths"])
def test_names_that_look_alike_stay_apart_with_a_warning(enrol, other):
    warnings = []
    assert len(read_enrolments(enrol({"Ann": ["007 Maths", other]}), Reading(warnings.append)).exams) == 2
    assert len(warnings) == 1 and "count as two different exams" in warnings[0]


def test_a_line_break_in_a_cell_is_a_space(enrol):
    assert read_enrolments(enrol({"Ann": ["Art\nHistory", "Art History"]}), QUIET).exams == ("Art History",)


def test_toronto_files(tmp_path):
    path = tmp_path / "t.stu"
    path.write_bytes(b"0001 0010 \r\n\r\n0002\t1 0002\r\n")
    assert read_enrolments(path, QUIET) == Enrolments(("0001", "0002", "0010"), {"1": {0, 2}, "3": {0, 1}})
    path.write_text("0001\n0002 x3\n")
    with pytest.raises(HallsetError, match='t.stu, row 2: "x3" is not an exam number'):
        read_enrolments(path, QUIET)


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (merge, "MAX_EXAMS"),
        (merge, "MAX_EXAM_PAIRS"),
        (text, "MAX_FILE_BYTES"),
        (workbook, "MAX_UNPACKED_BYTES"),
        (workbook, "MAX_CELLS"),
    ],
)
def test_input_past_a_limit_is_refused(tmp_path, monkeypatch, module, limit):
    monkeypatch.setattr(module, limit, 1)
    with pytest.raises(HallsetError, match="the limit of"):
        read_enrolments(save_workbook(tmp_path / "e.xlsx", {"S": TABLES["enrolments"]}), QUIET)


def test_damaged_files_give_a_result_or_a_message(tmp_path):
    rng = random.Random(1)
    path = tmp_path / "damaged"
    samples = [encode(TABLES["enrolments"]) for encode in ENCODINGS.values()]
    samples.append(save_workbook(path, {"S": TABLES["enrolments"]}).read_bytes())
    refused = 0
    for _ in range(600):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(data))
            data[at : at + rng.randint(0, 2)] = rng.choice([b'"', b",", b"\n", b"\0", b"", rng.randbytes(2)])
        path.write_bytes(data)
        try:
            assert read_enrolments(path, QUIET).exams
        except HallsetError as error:
            assert str(path) in str(error)
            refused += 1
    assert 40 < refused < 560
