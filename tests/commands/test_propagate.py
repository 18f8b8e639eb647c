import re
import signal

import pytest

from hallset import model_path


def rows(output):
    return [re.split(r"  +", line) for line in output.splitlines()[1:-1]]


def test_the_running_example_becomes_bounds_consistent(hallset_command):
    code, output, _ = hallset_command("propagate", model_path("seven_exams.mzn"))
    assert code == 0
    assert [row[1] for row in rows(output)] == ["1..4", "1..2", "1..3", "1..3", "1..5", "2..3", "2..5"]
    after = [row[2].replace("{1, 3}", "1..3") for row in rows(output)]
    assert after == ["4", "2", "1..3", "1..3", "5", "2", "4"]


@pytest.mark.parametrize("call", ["x, 1..3, 2..4", "x[1..3], x[2..4]"])
def test_theorem_4_separates_the_native_constraint_from_the_decomposition(call, write, hallset_command):
    model = write(
        "model.mzn",
        f"""include "overlapping_alldiff.mzn"; array[1..4] of var 1..4: x;
        constraint x[1] in 2..3 /\\ x[2] >= 2 /\\ x[3] <= 3 /\\ x[4] <= 2 /\\ overlapping_alldiff({call});""",
    )
    assert rows(hallset_command("propagate", model, "--changed")[1]) == [["x[2]", "2..4", "3..4"]]
    assert rows(hallset_command("propagate", model, "--changed", "--encoding", "paper")[1]) == []


def test_failure_is_reported_whoever_finds_it(write, hallset_command):
    for arguments in ([model_path("separation.mzn"), "-D", "n=2"], [write("m.mzn", "var 1..2: x; constraint x > 2;")]):
        assert hallset_command("propagate", *arguments)[1].endswith("Propagation fails: there is no solution.\n")


def test_flatzinc_is_read_directly(write, hallset_command):
    model = write("model.fzn", "var {1, 3, 4, 9}: x :: output_var;\nconstraint int_le(x, 5);\nsolve satisfy;\n")
    assert rows(hallset_command("propagate", model)[1]) == [["x", "{1, 3..4, 9}", "{1, 3..4}"]]


def test_ctrl_c_is_raised_from_the_engines_poll_and_nowhere_else(hallset_command, monkeypatch):
    reached = []

    def engine(_model, options):
        signal.raise_signal(signal.SIGINT)
        reached.append("the poll")
        options.poll()
        reached.append("past it")

    monkeypatch.setattr("hallset.commands.propagate.Root", engine)
    assert hallset_command("propagate", model_path("seven_exams.mzn"))[:2] == (130, "")
    assert reached == ["the poll"]
