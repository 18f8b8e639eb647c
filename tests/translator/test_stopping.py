"""Time limits, signals and closed pipes. How fast a stop is belongs to benchmarks/loading.py."""

import os
import signal
import subprocess

import pytest

from .commands import COMMAND, PATIENCE, finish, pigeons, running, solve, wait_for_log

SIGNALS = [signal.SIGTERM, signal.SIGINT]
ENDLESS_ENUMERATION = "var 1..1000000000: x :: output_var; solve satisfy;"


@pytest.mark.parametrize("flags", [(), ("-i",), ("-p", "2")])
@pytest.mark.parametrize("number", SIGNALS)
def test_a_signal_prints_the_best_solution_once(write, number, flags):
    with running(write(pigeons(16, 19, "minimize top")), "-s", *flags) as process:
        wait_for_log(process, "objective 16")
        os.killpg(process.pid, number)
        printed = finish(process)
    assert (printed.status, printed.end, printed.statistics["objective"]) == (0, "", "16")
    assert ["top = 16;" in solution for solution in printed.solutions].count(True) == 1
    assert not any("Traceback" in message for message in printed.messages)


@pytest.mark.parametrize("flags", [(), ("-p", "2")])
def test_a_time_limit_without_a_solution_is_unknown(write, flags):
    printed = solve(write(pigeons(16, 15, "satisfy")), "-t", "300", "-s", *flags)
    assert (printed.status, printed.solutions, printed.end) == (0, [], "=====UNKNOWN=====")
    assert printed.statistics["nSolutions"] == "0"


def test_a_time_limit_ends_a_long_propagation(write):
    creeping = """var 0..1000000000000: x :: output_var; var 0..1000000000000: y; var 1..2: k; var 0..2000000000000: z;
        constraint int_times(x, k, z); constraint int_lt(z, y); constraint int_lt(y, x); solve satisfy;"""
    assert solve(write(creeping), "-t", "300").end == "=====UNKNOWN====="  # a proof would mean that it no longer creeps


@pytest.mark.parametrize("number", SIGNALS)
def test_a_signal_ends_loading(tmp_path, number):
    path = tmp_path / "pipe.fzn"
    os.mkfifo(path)
    with running(path, "-s") as process, path.open("w"):  # opening waits until the solver reads
        process.send_signal(number)
        printed = finish(process)
    assert (printed.status, printed.end, printed.statistics["nodes"]) == (0, "=====UNKNOWN=====", "0")


def test_a_stop_never_cuts_a_solution_short(write):
    wide = "var 1..1000000: x; array [1..50000] of var int: a :: output_array([1..50000]) = [%s]; solve satisfy;"
    with running(write(wide % ",".join(["x"] * 50000)), "-a") as process:
        first = process.stdout.read(1)  # the solver is now inside a write that is larger than the pipe
        process.terminate()
        printed = finish(process)
    assert (first, printed.status, len(printed.solutions), printed.end) == (b"a", 0, 1, "")
    assert printed.solutions[0].count(",") == 50000


def test_a_closed_pipe_is_quiet(write):
    with running(write(ENDLESS_ENUMERATION), "-a") as process:
        wait_for_log(process, "searching")
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(PATIENCE), process.stderr.read()) == (0, b"")


def test_output_that_cannot_be_written_is_an_error(write):
    path = write(ENDLESS_ENUMERATION)
    with path.open() as read_only:
        done = subprocess.run([*COMMAND, "-a", path], stdout=read_only, stderr=subprocess.PIPE, timeout=PATIENCE)
    assert done.returncode == 1
    assert b"cannot write the output" in done.stderr
