import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from hallset import model_path

# Its first solution is immediate, and the proof that 14 pigeons need 14 holes is out of reach.
ENDLESS = """array[1..14] of var 1..14: x;
constraint forall(i, j in 1..14 where i < j)(abs(x[i] - x[j]) > 0);
solve minimize max(x); output ["best \\(max(x))\\n"];"""
ALL_OF_MANY = "array[1..30] of var 1..9: x;"


def start(*arguments, **options):
    command = [sys.executable, "-m", "hallset", "solve", *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, **options)


def processes_naming(text):
    def command_line(path):
        try:
            return path.read_bytes()
        except OSError:
            return b""

    return [path for path in Path("/proc").glob("[0-9]*/cmdline") if str(text).encode() in command_line(path)]


@pytest.mark.parametrize("flags", [[], ["-a"], ["-i"], ["--output-mode", "dzn", "--output-objective"]])
@pytest.mark.needs("native_gecode")
def test_the_output_is_minizincs(flags, write, hallset_command):
    model = write("model.mzn", 'int: n; var 1..n: x; solve maximize x; output ["x is \\(x)"];')
    data = write("data.dzn", "n = 3;")
    command = ["minizinc", "--solver", "gecode", *flags, model, data]
    expected = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert hallset_command("solve", model, *flags, data, "--solver", "gecode")[:2] == (0, expected)


def test_flags_reach_the_solver(hallset_command):
    arguments = ["solve", model_path("separation.mzn"), "-D", "n=2", "-s", "-f", "-r", "3", "--no-learning"]
    _, native, _ = hallset_command(*arguments)
    _, plain, _ = hallset_command(*arguments, "--encoding", "alldiff", "--no-overlap-detection")
    assert "=====UNSATISFIABLE=====" in native and "=====UNSATISFIABLE=====" in plain
    assert "%%%mzn-stat: nodes=0\n" in native and "%%%mzn-stat: nodes=0\n" not in plain
    assert hallset_command("solve", model_path("seven_exams.mzn"), "-n", "1", "-p", "2")[1].count("day") == 1


def test_flatzinc_needs_no_minizinc(write, hallset_command, monkeypatch):
    monkeypatch.setenv("HALLSET_MINIZINC", "/nowhere")
    model = write("model.fzn", "var 1..2: x :: output_var;\nsolve maximize x;\n")
    assert hallset_command("solve", model)[:2] == (0, "x = 2;\n----------\n==========\n")
    code, _, message = hallset_command("solve", write("bad.fzn", "constraint nosuch(1);\nsolve satisfy;\n"))
    assert code == 2 and "bad.fzn" in message and "nosuch" in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_saved_on_windows_read_as_clean_ones(encoding, write, hallset_command):
    write("parts/x.mzn", "int: n;\r\nvar n..n: x;\r\n".encode(encoding))
    model = write("model.mzn", 'include "parts/x.mzn";\r\noutput ["é\\(x)"];'.encode(encoding))
    assert hallset_command("solve", model, write("n.dzn", "n = 4;".encode(encoding)))[:2] == (0, "é4\n----------\n")
    data = write("n.dzn", "\r\nn = four;".encode(encoding))
    assert hallset_command("solve", model, data)[2].startswith(f"hallset: {data}:2: type error")


def test_extensions_in_capitals_are_read_and_bad_json_is_named(write, hallset_command):
    model = write("MODEL.MZN", "int: n; var n..n: x;")
    assert hallset_command("solve", model, "-d", write("N.JSON", '{"n": 4}'))[:2] == (0, "x = 4;\n----------\n")
    for content in ('{"n": "four"}', '{"n": 4,}'):
        assert "bad.json: " in hallset_command("solve", model, write("bad.json", content))[2]


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        ("var 1..2: x;\nconstraint x >;", [], "model.mzn:2: syntax error"),
        ("int: n;", [], "model.mzn:1: type error"),
        ('\ninclude "absent.mzn";', [], "model.mzn:2: Cannot open file 'absent.mzn'"),
        ("var 0.0..1.0: x;", [], "float"),
        ("", ["absent.dzn"], "cannot read absent.dzn"),
        ("", ["--solver", "nosuch"], "no solver named 'nosuch'"),
        ("", ["--solver", "gecode", "--encoding", "native"], "only Hallset has the native encoding"),
        ("", ["--solver", "gecode", "--no-learning"], "--no-learning is a flag of Hallset's"),
        ("", ["-n", "many"], "expected a whole number"),
        ("", ["-I", "absent"], "absent: there is no such folder"),
    ],
)
def test_bad_input_gets_one_message(text, flags, message, write, hallset_command):
    code, output, errors = hallset_command("solve", write("model.mzn", text), *flags)
    lines = [line for line in errors.splitlines() if "compiled" not in line]
    assert (code, output, len(lines)) == (2, "", 1) and message in lines[0]


@pytest.mark.needs("native_gecode")
def test_a_time_limit_keeps_the_best_solution(write, hallset_command):
    code, output, _ = hallset_command("solve", write("model.mzn", ENDLESS), "--solver", "gecode", "-t", "1500")
    assert (code, output) == (0, "best 14\n----------\n")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('{\n"time-limit": }', "bad.mpc:2: this is not JSON"),
        ("[]", "must hold one JSON object"),
        (b"\xff{}", "bad.mpc: this is not JSON in UTF-8"),
        ('{"time-limit": "soon"}', "expected a whole number"),
        ('{"data": null}', "bad.mpc: data must be text"),
        ('{"param-file": "bad.mpc"}', "includes itself"),
        ('{"no-such-flag": true}', "--no-such-flag"),
    ],
)
def test_a_bad_parameter_file_gets_one_message(content, message, write, hallset_command):
    code, output, errors = hallset_command("solve", write("model.mzn", ""), write("bad.mpc", content))
    assert (code, output, errors.count("\n")) == (2, "", 1) and message in errors


def test_a_compiled_checker_is_run(native_minizinc, write, hallset_command):
    source = write("check.mzc.mzn", 'int: x; output ["saw \\(x)"];')
    subprocess.run([native_minizinc, "--compile-solution-checker", source], check=True)
    output = hallset_command("solve", write("model.mzn", "var 3..4: x; constraint x < 4;"), source.with_suffix(""))[1]
    assert output.startswith("% Solution checker report:\n% saw 3\nx = 3;\n")


def test_a_time_limit_also_ends_flattening(write, hallset_command):
    model = write("model.mzn", "var 0..sum(i, j, k in 1..100000 where i + j + k < 0)(1): x;")
    assert hallset_command("solve", model, "--time-limit", "300")[:2] == (0, "=====UNKNOWN=====\n")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_solutions_stream_and_a_signal_leaves_nothing_behind(every_minizinc, number, write, tmp_path):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    environment = os.environ | {"TMPDIR": str(scratch)}
    process = start(write("model.mzn", ENDLESS), "-i", "--no-overlap-detection", env=environment)
    assert process.stdout.readline() == "best 14\n"
    process.send_signal(number)
    _, errors = process.communicate(timeout=60)
    assert process.returncode == 0 and "Traceback" not in errors
    assert not processes_naming(tmp_path) and not list(scratch.iterdir())


@pytest.mark.needs("native_gecode")
def test_the_solver_ends_even_if_we_are_killed_outright(write, tmp_path):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    process = start(write("model.mzn", ENDLESS), "-i", "--solver", "gecode", env=environment)
    assert process.stdout.readline() == "best 14\n" and len(processes_naming(tmp_path)) >= 2
    process.kill()
    process.wait()
    deadline = time.monotonic() + 30
    while processes_naming(tmp_path):
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.needs("any_minizinc")
def test_a_closed_pipe_is_quiet(write, tmp_path):
    process = start(write("model.mzn", ALL_OF_MANY), "-a")
    assert process.stdout.readline().startswith("x = ")
    process.stdout.close()
    assert process.wait(timeout=60) == 0 and "Error" not in process.stderr.read()
    assert not processes_naming(tmp_path)
