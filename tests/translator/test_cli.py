"""Flags, output and messages of `fzn-hallset`."""

import re
import subprocess
import sys

import pytest

from translator.flags import usual_flags
from translator.usage import parse_flags

from ..sweeps import COMPILED, Sweep
from .commands import COMMAND, solve

THREE = "var 1..3: x :: output_var;\n"
SEARCH = "solve :: int_search([x], input_order, indomain_min, complete)"
SATISFY = f"{THREE}{SEARCH} satisfy;"
MAXIMIZE = f"{THREE}{SEARCH} maximize x;"
COMPLETE = "=========="


@pytest.mark.parametrize(
    ("text", "flags", "values", "end"),
    [
        (SATISFY, "", [1], ""),
        (SATISFY, "-i", [1], ""),
        (SATISFY, "-a", [1, 2, 3], COMPLETE),
        (SATISFY, "-n 0", [1, 2, 3], COMPLETE),
        (SATISFY, "-a -n 2", [1, 2], ""),
        (SATISFY, "-n 4", [1, 2, 3], COMPLETE),
        (SATISFY, "-a --check --no-learning --no-overlap-detection -t 0 -r 18446744073709551611", [1, 2, 3], COMPLETE),
        (MAXIMIZE, "", [3], COMPLETE),
        (MAXIMIZE, f"-f -r -5 -t {10**30}", [3], COMPLETE),
        (MAXIMIZE, "-a", [1, 2, 3], COMPLETE),
        (MAXIMIZE, "-i", [1, 2, 3], COMPLETE),
        (MAXIMIZE, "-n 2", [1, 2], ""),
        (f"{THREE}{SEARCH} minimize 7;", "-a", [1], COMPLETE),
        (f"{THREE}constraint int_lt(x, 1); solve satisfy;", "-a", [], "=====UNSATISFIABLE====="),
        ("var 1..0: x :: output_var; solve minimize x;", "", [], "=====UNSATISFIABLE====="),
    ],
    ids=lambda value: str(value)[-20:],
)
def test_flags_choose_what_is_printed(write, text, flags, values, end):
    printed = solve(write(text), *flags.split())
    assert (printed.status, printed.messages) == (0, [])
    assert printed.solutions == [f"x = {value};\n" for value in values]
    assert printed.end == end


def test_every_kind_of_output(write):
    text = """
        var bool: b :: output_var = true; var -5..-5: x; var 1..9: '50%' :: output_var = 9;
        var set of int: s :: output_var = {1,3};
        array [1..4] of var int: m :: output_array([0..1,2..3]) = [x,6,x,8];
        array [1..2] of var bool: bs :: output_array([1..2]) = [false,b];
        array [1..0] of var int: e :: output_array([1..0,1..2]) = [];
        array [1..3] of set of int: t :: output_array([1..3]) = [{},2..4,{1,2,4}];
        solve satisfy;"""
    assert solve(write(text), "-a").stdout.splitlines() == [
        "b = true;",
        "'50%' = 9;",
        "s = {1,3};",
        "m = array2d(0..1, 2..3, [-5, 6, -5, 8]);",
        "bs = array1d(1..2, [false, true]);",
        "e = array2d(1..0, 1..2, []);",
        "t = array1d(1..3, [{}, 2..4, 1..2 union 4..4]);",
        "----------",
        COMPLETE,
    ]


def test_a_model_without_variables_has_one_solution(write):
    assert solve(write("solve satisfy;"), "-a").stdout == f"----------\n{COMPLETE}\n"


def test_statistics(write):
    printed = solve(write(MAXIMIZE), "-s", "-v")
    figures = printed.statistics
    assert (figures["nSolutions"], figures["objective"], figures["objectiveBound"]) == ("3", "3", "3")
    assert min(float(figures[key]) for key in ("initTime", "solveTime", "nodes")) > 0
    assert "failures" in figures
    assert printed.stdout.endswith("%%%mzn-stat-end\n")
    assert printed.messages[-1].endswith("objective 3, bound 3, gap 0.0%")


@pytest.mark.parametrize("processes", ["1", "2"])
@pytest.mark.parametrize(
    ("item", "words"),
    [("constraint int_le(x y);", "syntax error"), ("constraint elsewhere_defined(x);", "elsewhere_defined")],
)
def test_bad_input_gives_one_line_with_file_line_and_cause(write, item, words, processes):
    path = write(f"{THREE}{item}\nsolve satisfy;")
    printed = solve(path, "-p", processes)
    assert (printed.status, printed.stdout) == (1, "")
    [message] = printed.messages
    assert message.startswith(f"fzn-hallset: error: {path}:2: ")
    assert words in message


def test_control_codes_in_a_file_do_not_reach_the_terminal(write):
    assert solve(write("constraint f('\x1b[2J');")).messages[0].endswith("undefined name '\\x1b[2J'")


@pytest.mark.parametrize("flags", ["-n -1", "-t soon", "-p 100000", "--unheard-of"])
def test_a_bad_flag_gives_one_line(write, flags):
    printed = solve(write(SATISFY), *flags.split())
    assert (printed.status, printed.stdout, len(printed.messages)) == (2, "", 1)
    assert flags.split()[0] in printed.messages[0]


def test_an_unknown_annotation_is_a_warning(write):
    printed = solve(write(f"{THREE}solve :: be_clever(x) satisfy;"))
    assert (printed.status, len(printed.solutions)) == (0, 1)
    [message] = printed.messages
    assert "warning" in message and "be_clever" in message


def test_an_optimum_beyond_64_bits_is_not_claimed(write):
    printed = solve(write("var int: x :: output_var; solve :: int_search([x], smallest, indomain_max) maximize x;"))
    assert (printed.status, printed.end) == (0, "")
    assert "proves nothing" in printed.messages[0]


def test_version():
    assert subprocess.check_output([*COMMAND, "--version"], text=True).startswith("fzn-hallset ")


def test_only_an_uncompiled_engine_says_so(write):
    stderr = subprocess.run([*COMMAND, write(SATISFY)], capture_output=True, text=True).stderr
    assert ("not compiled" in stderr) != COMPILED


def test_check_stops_a_wrong_solution(write):
    engine_that_ignores_constraints = """
import translator.cli, translator.problem
real = translator.problem.Problem
def careless(model, options):
    constraints, model.constraints = model.constraints, []
    problem = real(model, options)
    model.constraints = constraints
    return problem
translator.problem.Problem = careless
translator.cli.main()
"""
    path = write(f"{THREE}constraint int_ne(x, 2);\n{SEARCH} satisfy;")
    command = [sys.executable, "-P", "-c", engine_that_ignores_constraints, "-a", "--check", path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "x = 1;\n----------\n")
    assert f"{path}:2: --check" in done.stderr and "int_ne is false" in done.stderr


def test_each_member_has_a_line_of_statistics_unless_it_is_switched_off(write):
    path = write("var 1..9: x :: output_var; solve maximize x;")
    assert re.fullmatch(r'"work \d+, solutions \d+, bounds \d+"', solve(path, "-s").statistics["treeSearch"])
    assert solve(path, "--without", "cores,probing", "--without", "cuts").end == "=========="
    refused = solve(path, "--without", "core")
    assert refused.status == 2 and "cores" in refused.messages[0] and "found 'core'" in refused.messages[0]


def test_the_usual_flags_mean_the_same_without_argparse():
    pieces = [*"-a|-i|-f|-s|-v|-n 0|-n 3|-r 7|-r -7|-t 500|-t|-t ²|-p 2|-as|--check|-|b.fzn".split("|"), ""]
    for rng in (sweep := Sweep("flags", 400, quick=50, left=50)):
        chosen = [*rng.choices(pieces, k=rng.randint(0, 3)), "a.fzn"]
        arguments = " ".join(rng.sample(chosen, len(chosen))).split(" ")
        flags = usual_flags(arguments)
        assert flags is None or vars(flags) == vars(parse_flags(arguments)), arguments
        sweep.met["left" if flags is None else "quick"] += 1
