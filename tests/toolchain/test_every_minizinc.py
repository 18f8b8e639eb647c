"""One suite of models and flags, which must give the same results on every MiniZinc that is present."""

import json
import re

import pytest

from hallset import compare
from hallset.errors import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.runner import run

pytestmark = pytest.mark.usefixtures("every_minizinc")

END, DONE = "----------\n", "==========\n"
PAIR = "var 1..3: x; var 1..3: y; constraint x < y; solve :: int_search([x, y], input_order, indomain_min) satisfy;"
CLIMB = """var 0..9: x; var 0..9: y; constraint x * y = 0;
    solve :: int_search([x, y], input_order, indomain_min) maximize x; output ["\\(x)"];"""
# Name: a model, and all of its solutions as `solve -a` prints them.
MODELS = {
    "optional": (
        """var opt 1..2: o; var opt bool: b; array[0..1] of var opt 3..3: a;
        constraint absent(b) /\\ occurs(a[0]) /\\ (occurs(o) <-> absent(a[1])); output ["\\(o) \\(b) \\(a[1])"];""",
        ["1 <> <>", "2 <> <>", "<> <> 3"],
    ),
    "enums and sets": (
        """enum E = {A, 'b c'}; var E: e; var set of E: s; array[-1..0, E] of var bool: grid;
        constraint e in s /\\ card(s) = 1 /\\ forall(i in -1..0, j in E)(grid[i, j] = (i < 0 /\\ j = e));
        output ["\\(e) \\(A in s) \\(grid[-1, A]) \\(grid[0, A])"];""",
        ["A true true false", "b c false false false"],
    ),
    "enum names in library functions": (
        """enum Day = {Mon, Tue}; array[1..1, 1..2] of var Day: d; constraint d[1, 1] < d[1, 2];
        output ["\\(array1d(d)) \\(d[1, 2]) ", show(reverse(array1d(d)))];""",
        ["[Mon, Tue] Tue [Tue, Mon]"],
    ),
    "membership settled late": (
        """var 1..6: k; var bool: odd; constraint odd <-> k in {1, 3, 5}; constraint odd \\/ k = 4; constraint not odd;
        output ["\\(k)"];""",
        ["4"],
    ),
    "holes and open ranges": (
        """var -300000..9: x; var bool: low; constraint x != 2 /\\ (low <-> x in -infinity..1) /\\ x * x in {1, 4, 9};
        constraint low -> x > 0; output ["\\(x)"];""",
        ["1", "3"],
    ),
}


@pytest.mark.parametrize("name", MODELS)
def test_solve_prints_every_solution(name, write, hallset_command):
    text, expected = MODELS[name]
    code, output, messages = hallset_command("solve", "-a", write("model.mzn", text))
    assert [line for line in messages.splitlines() if "not compiled" not in line] == []
    *solutions, end = output.split(END)
    assert (code, sorted(solution.strip() for solution in solutions), end) == (0, expected, DONE)


def test_propagate_keeps_names_indices_and_enums(write, hallset_command):
    model = write(
        "model.mzn",
        """enum Exam = {Art, Biology}; enum Day = {Mon, Tue, Wed};
        array[Exam] of var Day: day; array[0..0, 4..5] of var bool: b; var 5..5: five; var int: free;
        constraint day[Art] < day[Biology] /\\ b[0, 4];""",
    )
    assert [re.split(r"  +", line) for line in hallset_command("propagate", model)[1].splitlines()[1:-1]] == [
        ["day[Art]", "Mon..Wed", "Mon..Tue"],
        ["day[Biology]", "Mon..Wed", "Tue..Wed"],
        ["b[0,4]", "true", "true"],
        ["b[0,5]", "false..true", "false..true"],
        ["five", "5", "5"],
        ["free", "int", "int"],
    ]


def test_compare_sees_the_proof_of_an_optimum_and_verifies_it(write):
    model = write("model.mzn", "var opt 1..3: o; var 1..3: x; constraint x != o; solve maximize x + (o default 0);")
    [result] = compare(model, solvers="hallset:free", seconds=100).runs
    assert (result.status, result.objective, result.finished, result.verified) == ("optimal", 5, True, 1)


def test_timetable_sees_the_proof_of_an_optimum(write, hallset_command):
    """A ring of five exams needs three periods, which no group of clashing exams shows."""
    ring = "".join(f"s{i},e{i}\ns{i},e{(i + 1) % 5}\n" for i in range(5))
    code, output, messages = hallset_command("timetable", write("ring.csv", "student,exam\n" + ring))
    assert code == 0 and set(re.findall(r"^Period (\d)", output, re.MULTILINE)) == {"1", "2", "3"}
    assert "not proved" not in output + messages and re.search("optimal|fewest", output + messages)


def test_a_limit_holds_beside_all_solutions_and_while_optimising(write, hallset_command):
    assert hallset_command("solve", "-a", "-n", "1", write("pair.mzn", PAIR))[1] == "x = 1;\ny = 2;\n" + END
    assert hallset_command("solve", "-n", "2", write("climb.mzn", CLIMB))[1] == f"0\n{END}1\n{END}"


def test_a_refusal_names_no_scratch_file(write):
    with pytest.raises(HallsetError, match="^hallset failed: fzn-hallset: [^/]*nosuch[^/]*$"):
        run(Job(write("model.mzn", "predicate nosuch(var int: x); var 1..2: x; constraint nosuch(x);")))


def test_statistics_come_from_the_compiler_and_the_solver(write):
    outcome = run(Job(write("climb.mzn", CLIMB)))
    assert {"flatTime", "nodes", "solveTime"} <= outcome.statistics.keys() and outcome.statistics["objective"] == 9


def test_a_seed_reaches_flattening(write):
    model = write("model.mzn", "int: k = uniform(1, 1000000000); var k..k + 1: x;")
    first, again, other = (run(Job(model, seed=seed)).solutions[0].values for seed in (-7, -7, 8))
    assert first == again != other


def test_traces_and_sections_are_printed(write, hallset_command):
    model = write(
        "model.mzn",
        """var 2..2: x; constraint trace_to_section("notes", "noted\\n") /\\ trace("warned\\n");
        output ["plain\\n"]; output :: "more" ["more \\(x)\\n"];""",
    )
    _, output, messages = hallset_command("solve", model)
    assert output.startswith("noted\nplain\nmore 2\n" + END) and "warned\n" in messages


def test_text_in_the_json_section_is_printed_but_not_taken_for_values(write, hallset_command):
    model = write("model.mzn", 'var 1..2: x; constraint x > 1; output :: "json" ["just \\(x)\\n"];')
    assert hallset_command("solve", model)[1].startswith("just 2\n" + END)
    with pytest.raises(HallsetError, match="model.mzn: .*output section named json"):
        run(Job(model, all_solutions=True))


def test_a_checker_reports_on_each_solution(write, hallset_command):
    checker = write("pair.mzc.mzn", 'int: y; constraint trace_stdout("y is \\(y)\\n", y < 3); output ["CORRECT"];')
    code, output, messages = hallset_command("solve", "-n", "2", write("pair.mzn", PAIR), checker)
    if "need built-in Gecode" in messages:  # a MiniZinc built without it says so, and solves all the same
        assert (code, output.count(END)) == (0, 2)
        return
    assert output.split(END) == [
        "% Solution checker report:\n% y is 2\n% CORRECT\nx = 1;\ny = 2;\n",
        "% Solution checker report:\n% y is 3\n% =====UNSATISFIABLE=====\nx = 1;\ny = 3;\n",
        "",
    ]


def test_a_parameter_file_from_the_ide_sets_flags_and_data(write, hallset_command):
    model = write("model.mzn", 'int: n; int: m; var 1..n: x; var 1..m: hidden; output ["\\(x)"];')
    write("saved/n.dzn", "n = 1;")
    settings = {
        "solver": "org.hallset.hallset@0.1.0",
        "all-satisfaction": True,
        "intermediate-solutions": False,
        "data": ["n.dzn"],
        "cmdline-data": "m = 2",
        "-O": 1,
        "backend-flags": {"--no-learning": True},
    }
    parameters = write("saved/settings.mpc", json.dumps(settings).encode("utf-8-sig"))
    assert hallset_command("solve", parameters, model)[:2] == (0, f"1\n{END}{DONE}")


def test_a_fault_in_the_output_item_ends_the_search(write, hallset_command):
    model = write("model.mzn", 'array[1..30] of var 0..9: x; output [assert(fix(x[1]) > 9, "too small", "")];')
    code, _, messages = hallset_command("solve", "-a", model)
    assert code == 2 and "too small" in messages
