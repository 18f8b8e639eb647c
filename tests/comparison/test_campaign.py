import csv
import os
import signal

import pytest

from hallset import Comparison, HallsetError, Run, compare, model_path
from hallset.comparison.reporting.tables import summary_table

SETTINGS = {"goal": "satisfy", "all_solutions": False}


@pytest.fixture
def counting_solver(scripted_solver, tmp_path):
    """A solver that says "unsatisfiable", and how often it has been started."""
    tally = tmp_path / "tally"
    solver = scripted_solver("counted", "=====UNSATISFIABLE=====", then=f"echo >> '{tally}'")
    return solver, lambda: len(tally.read_text())


def test_an_interrupted_campaign_resumes_by_itself(pair_model, counting_solver):
    solver, starts = counting_solver

    def interrupt(_run, done, _total):
        if done == 2:
            os.kill(os.getpid(), signal.SIGINT)

    first = compare(pair_model(), solvers=solver, seeds=range(5), on_run=interrupt)
    assert (len(first.runs), first.pending, starts()) == (2, 3, 2)
    second = compare(pair_model(), solvers=solver, seeds=range(5))
    assert (second.runs[:2], [run.seed for run in second.runs], starts()) == (first.runs, [0, 1, 2, 3, 4], 5)
    compare(pair_model(), solvers=solver, seeds=range(5))
    assert starts() == 10  # a finished campaign is measured afresh


def test_a_journal_survives_a_torn_line_and_never_answers_for_a_changed_model(write, counting_solver, tmp_path):
    solver, starts = counting_solver
    journal = tmp_path / "runs.jsonl"
    write("part.mzn", "var 1..3: x; var 1..3: y; constraint x < y;")
    model = write("model.mzn", 'include "part.mzn";')

    def total_starts(**settings):
        assert len(compare(model, solvers=solver, seeds=[1, 2], journal=journal, **settings).runs) == 2
        return starts()

    assert total_starts() == 2
    journal.write_bytes(journal.read_bytes()[:-20])
    assert total_starts() == total_starts() == 3
    assert total_starts(seconds=5) == 5
    write("part.mzn", "var 1..4: x; var 1..3: y; constraint x < y;")
    assert total_starts() == 7
    assert total_starts(fresh=True) == 9


@pytest.mark.parametrize(
    ("content", "message"),
    [("my notes", "not a hallset-journal"), ('{"format": "hallset-journal", "version": 3}', "newer Hallset")],
)
def test_another_file_is_never_taken_for_a_journal(content, message, pair_model, write):
    journal = write("notes.txt", content)
    with pytest.raises(HallsetError, match=message):
        compare(pair_model(), journal=journal)
    assert journal.read_text() == content


def test_data_files_sweeps_and_outputs(write, tmp_path, hallset_command):
    model = write("model.mzn", "int: n; int: k; int: top; var 0..top: x; constraint x <= n + k; solve maximize x;")
    data = [write("=1+1.dzn", "n = 1;"), write("b.json", '{"n": 10}')]
    outputs = [word for kind in ("json", "csv") for word in (f"--{kind}", tmp_path / f"out.{kind}")]
    options = ["--sweep", "k=1..2", "--common-data", write("top.dzn", "top = 11;"), "--only", "gecode:bounds"]
    code, output, _ = hallset_command("compare", model, *data, *options, "--jobs", "2", *outputs)
    assert code == 0 and "No disagreement. 4 of 4 runs finished. 4 of 4 solutions verified" in output
    runs = Comparison.load(tmp_path / "out.json").runs
    assert [(run.instance, run.size, run.objective) for run in runs] == [
        ("=1+1.dzn k=1", 1, 2),
        ("=1+1.dzn k=2", 2, 3),
        ("b.json k=1", 1, 11),
        ("b.json k=2", 2, 11),
    ]
    with (tmp_path / "out.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["instance"], row["objective"]) for row in rows[::2]] == [("'=1+1.dzn k=1", "2"), ("b.json k=1", "11")]


def test_ratios_leave_out_webassembly_and_unfinished_runs():
    times = {"first": [1, 2, 5], "second": [2, 16, None], "web": [1, 1, 1]}
    runs = [
        Run(str(k), name, None, "optimal", time is not None, solve_seconds=time or 60, webassembly=name == "web")
        for name, row in times.items()
        for k, time in enumerate(row)
    ]
    rows = summary_table(Comparison("m.mzn", SETTINGS, runs)).rows
    assert [(row[0], row[2], row[-1]) for row in rows] == [
        ("first", "3 of 3", "1.00 on 3"),
        ("second", "2 of 3", "4.00 on 2"),
        ("web*", "3 of 3", ""),
    ]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([], "separation.mzn:6: type error"),
        (["--only", "gecode:native"], "only hallset has"),
        (["--only", "gecode:fast"], "unknown setting 'fast'"),
        (["--only", "hallset:paper:compact"], "at most one"),
        (["--seconds", "nan"], "expected seconds"),
        (["--sweep", "n=1..999999999999"], "from 1 to 100000"),
        (["--sweep", "n=1..1000", "--seeds", "1..1000"], "the limit for one campaign"),
        (["--sweep", "n;solve=1"], "not a MiniZinc name"),
        (["--html", "absent/page.html"], "no folder absent"),
        (["--json", model_path("separation.mzn")], "will not write"),
        (["-D", "n=1", "--only", "nosuch"], "no run succeeded"),
    ],
)
def test_bad_input_gets_one_message(flags, message, hallset_command):
    code, _, errors = hallset_command("compare", model_path("separation.mzn"), *flags)
    assert code == 2 and message in errors and errors.count("\n") == 1


@pytest.mark.needs("native_gecode")
def test_the_papers_experiments_at_a_small_size(tmp_path, hallset_command):
    flags = ["--out", tmp_path, "--largest", "2", "--rows", "1", "--seeds", "1", "--seconds", "1", "--jobs", "2"]
    code, output, _ = hallset_command("experiments", *flags)
    assert code == 0 and "4, 15, 10" in output
    failures = {run.contender: run.failures for run in Comparison.load(tmp_path / "separation.json").runs}
    assert failures["gecode:alldiff:bounds"] > failures["gecode:alldiff:domain"] > failures["gecode:paper"]
    assert "Hallset, native" in (tmp_path / "separation.svg").read_text()
    assert len(Comparison.load(tmp_path / "table1-random.json").runs) == 6
