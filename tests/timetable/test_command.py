import csv
import itertools
import random
import re
import shlex
import signal
import subprocess
import sys
from collections import defaultdict

import openpyxl
import pytest

from hallset.errors import HallsetError
from hallset.timetable.publishing import outputs
from hallset.timetable.rules import check
from hallset.toolchain import runner
from hallset.toolchain.outcome import Outcome, Solution, Status

HALLSET = [sys.executable, "-P", "-m", "hallset"]
TRIANGLE = {"Ann": ["Art", "Bio"], "Bob": ["Bio", "Chem"], "Cy": ["Art", "Chem"]}


def read_rows(path):
    with path.open(newline="", encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


def assert_valid(out, enrolments, periods, availability=None):
    """Judges the written file against the input files, with none of the product's code."""
    period = {row["exam"]: int(row["period"]) for row in read_rows(out)}
    if enrolments.suffix == ".stu":
        sittings = [(row, exam) for row, line in enumerate(enrolments.read_text().split("\n")) for exam in line.split()]
    else:
        sittings = {(row["student"], row["exam"]) for row in read_rows(enrolments)}
    assert period.keys() == {exam for _, exam in sittings}
    assert set(period.values()) <= set(range(1, periods + 1))
    assert len({(student, period[exam]) for student, exam in sittings}) == len(sittings)
    allowed = defaultdict(set)
    for row in read_rows(availability) if availability else []:
        allowed[row["exam"]].update(range(int(row["first"]), int(row["last"]) + 1))
    assert all(period[exam] in window for exam, window in allowed.items())
    return [period[exam] for _, exam in sittings]


@pytest.fixture
def hard_to_spread(enrol):
    rng = random.Random(1)
    return enrol({f"s{student}": rng.sample(range(40), 3) for student in range(80)})


@pytest.mark.sampled
@pytest.mark.parametrize("solver", ["hallset", "gecode", "chuffed"])
def test_the_school_needs_the_same_periods_on_every_solver(timetable, school, tmp_path, solver):
    out = tmp_path / "out.csv"
    ran = timetable(*school, "--objective", "periods", "--solver", solver, "--out", out)
    assert ran.status == 0 and "Periods needed: 10 (proved optimal)." in ran.out
    seated = assert_valid(out, school[0], 10, school[2])
    assert max(map(seated.count, seated)) <= 100
    names = {row["period"]: row["name"] for row in read_rows(school[4])}
    assert all(row["period_name"] == names[row["period"]] for row in read_rows(out))


def test_with_no_options_it_prints_a_timetable_with_the_fewest_periods(timetable, enrol):
    ran = timetable(enrol(TRIANGLE))
    assert ran.status == 0 and "Periods needed: 3 (proved optimal)." in ran.out
    assert sorted(re.findall(r"^Period \d  2 students  (\w+)$", ran.out, re.M)) == ["Art", "Bio", "Chem"]


def test_spread_is_proved_optimal_where_it_can_be(timetable, enrol):
    ran = timetable(enrol(TRIANGLE), "--periods", 5, "--objective", "spread")
    assert "Spread cost: 18, or 6.00 a student (proved optimal)." in ran.out


@pytest.mark.parametrize("objective", ["none", "periods", "spread"])
def test_one_exam_alone(timetable, enrol, tmp_path, objective):
    ran = timetable(enrol({"Ann": ["Art"]}), "--periods", 1, "--objective", objective, "--out", tmp_path / "out.csv")
    assert ran.status == 0 and (tmp_path / "out.csv").read_bytes() == b"exam,period\nArt,1\n"


def test_a_time_limit_keeps_the_best_so_far(timetable, hard_to_spread, tmp_path):
    ran = timetable(
        hard_to_spread, "--periods", 12, "--objective", "spread", "--seconds", 5, "--out", tmp_path / "o.csv"
    )
    assert ran.status == 0 and "(not proved optimal)" in ran.out
    assert_valid(tmp_path / "o.csv", hard_to_spread, 12)
    costs = [int(cost) for cost in re.findall(r"best so far: spread cost (\d+)", ran.err)]
    assert int(re.search(r"Spread cost: (\d+)", ran.out)[1]) <= min(costs)


def test_ctrl_c_keeps_the_best_so_far(hard_to_spread, tmp_path):
    arguments = ["timetable", hard_to_spread, "--periods=12", "--objective=spread", "--seconds=600", "--out=o.csv"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*HALLSET, *arguments], cwd=tmp_path, **pipes) as process:
        assert any("best so far" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=120)
    assert process.returncode == 0 and "(not proved optimal)" in out and "Traceback" not in err
    assert_valid(tmp_path / "o.csv", hard_to_spread, 12)


def test_a_second_ctrl_c_does_not_lose_the_timetable(timetable, enrol, tmp_path, monkeypatch):
    def press_while_checking(*arguments):
        signal.raise_signal(signal.SIGINT)
        return faults(*arguments)

    faults = check.faults
    monkeypatch.setattr(check, "faults", press_while_checking)
    enrolments = enrol(TRIANGLE)
    assert timetable(enrolments, "--periods", 3, "--out", tmp_path / "out.csv").status == 0
    assert_valid(tmp_path / "out.csv", enrolments, 3)


def test_none_in_time_is_not_called_impossible(timetable, enrol, tmp_path):
    (tmp_path / "out.csv").write_text("last year's")
    ran = timetable(enrol(TRIANGLE), "--periods", 3, "--seconds", 0.001, "--out", tmp_path / "out.csv")
    assert ran.status == 4 and "One may still exist" in ran.out and "mpossible" not in ran.out
    assert (tmp_path / "out.csv").read_text() == "last year's"


@pytest.mark.parametrize(
    ("periods", "message"), [([1, 1, 2], "Ann sits Art and Bio in period 1"), ([1, 2, 3], "it costs 40, not the 7")]
)
def test_a_wrong_answer_is_never_written(timetable, enrol, tmp_path, monkeypatch, periods, message):
    monkeypatch.setattr(
        runner, "run", lambda *_, cancel: Outcome(Status.OPTIMAL, [Solution({"period": periods}, 7, 0.0)])
    )
    ran = timetable(enrol(TRIANGLE), "--periods", 3, "--objective", "spread", "--out", tmp_path / "out.csv")
    assert ran.status == 2 and message in ran.err and not (tmp_path / "out.csv").exists()


def test_a_failed_write_prints_the_timetable(timetable, enrol, tmp_path, monkeypatch):
    def fail(*_):
        raise HallsetError("the disk is full")

    monkeypatch.setattr(outputs, "write_atomically", fail)
    ran = timetable(enrol(TRIANGLE), "--periods", 3, "--out", tmp_path / "out.csv")
    assert ran.status == 2 and "the disk is full" in ran.err and ran.out.count("2 students") == 3


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--out enrolments.csv", "it is one of the input files"),
        ("--out both --html both", "it is named for two outputs"),
        ("--out missing/out.csv", "there is no folder"),
        ("--out out.xls", "ends in .csv or .xlsx"),
        ("--write-data data.txt", "end in .dzn"),
        ("--objective spread", "needs --periods"),
        ("--periods 2001", "over the limit"),
        ("--availability missing.csv", "cannot read missing.csv"),
        ("--solver nonesuch", "nonesuch"),
    ],
)
def test_bad_options_get_one_message(timetable, enrol, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    enrolments = enrol(TRIANGLE)
    before = enrolments.read_bytes()
    ran = timetable(enrolments, *arguments.split())
    assert ran.status == 2 and message in ran.err.splitlines()[-1] and ran.err.count("hallset: ") == 1
    assert list(tmp_path.iterdir()) == [enrolments] and enrolments.read_bytes() == before


def test_names_stay_text_in_every_output(timetable, enrol, write_csv, tmp_path, awkward_names):
    enrolments = enrol({name: [name, other] for name, other in itertools.pairwise(awkward_names)})
    names = write_csv("periods.csv", [("period", "name"), (1, "=2+2"), (2, "=2+2")])

    ran = timetable(
        enrolments, "--period-names", names, "--out", tmp_path / "o.csv", "--write-data", tmp_path / "d.dzn"
    )
    rows = read_rows(tmp_path / "o.csv")
    assert {row["exam"] for row in rows} == {"'" * (name[0] in "=+-@") + name for name in awkward_names}
    assert {row["period_name"] for row in rows} == {"'=2+2"}
    assert '\n"a;=1+1",' in (tmp_path / "o.csv").read_text(encoding="utf-8")

    suggested = shlex.split(ran.out.splitlines()[1])
    solved = subprocess.run([*HALLSET, *suggested[1:]], cwd=tmp_path, capture_output=True, encoding="utf-8", check=True)
    assert set(re.findall(r"^[12]\t(.*)", solved.stdout, re.M)) == set(awkward_names)

    timetable(enrolments, "--period-names", names, "--out", tmp_path / "o.xlsx")
    book = openpyxl.load_workbook(tmp_path / "o.xlsx")
    assert {exam: period for exam, period, _ in book["timetable"].iter_rows(min_row=2, values_only=True)} == {
        row["exam"].removeprefix("'"): int(row["period"]) for row in rows
    }
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"s", "n"}

    ran = timetable(enrol({"[red]": awkward_names}), "--periods", len(awkward_names) - 1)
    assert ran.status == 3 and all(name in ran.out for name in ["[red]", *awkward_names])


@pytest.mark.sampled
@pytest.mark.parametrize(("name", "periods"), [("D3-1-17", 188), ("D5-1-17", 122), ("D6-1-16", 66)])
def test_udine_solves_within_its_availability(timetable, shared, tmp_path, name, periods):
    enrolments, availability = (
        shared / "data" / "udine" / name / f"{file}.csv" for file in ("enrolments", "availability")
    )
    ran = timetable(enrolments, "--availability", availability, "--periods", periods, "--out", tmp_path / "out.csv")
    assert ran.status == 0
    assert_valid(tmp_path / "out.csv", enrolments, periods, availability)


@pytest.mark.sampled
@pytest.mark.parametrize(("name", "periods"), [("hec-s-92", 18), ("sta-f-83", 13), ("ute-s-92", 10)])
def test_toronto_solves_at_its_standard_periods(timetable, shared, tmp_path, name, periods):
    enrolments = shared / "data" / "toronto" / f"{name}.stu"
    assert timetable(enrolments, "--periods", periods, "--out", tmp_path / "out.csv").status == 0
    assert_valid(tmp_path / "out.csv", enrolments, periods)
