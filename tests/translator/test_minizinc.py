"""From MiniZinc to Hallset: the solver's library, and the shared inputs that broke other solvers."""

import re
import subprocess
from collections import Counter

import pytest

from hallset.toolchain.configuration import write_configuration

from .commands import PATIENCE, Printed, solve


@pytest.fixture
def minizinc(tmp_path, native_minizinc):
    configuration = write_configuration(tmp_path)

    def run(*arguments):
        command = ["minizinc", "--solver", configuration, *arguments]
        done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE)
        return Printed(done.returncode, done.stdout, done.stderr)

    return run


X = "array[-1..2] of var -1..2: x;"
AUTOMATON = "2, 2, [|2, 1|0, 2|], 1, {2}"  # exactly one 1, among 2s
ONE_ONE = "count(x, 1) = 1 /\\ count(x, 2) = 3"
PAIRS = "forall(i, j in -1..2 where i < j)"
# The file to include, the call, the same in plain MiniZinc, and the native constraint that the call should become.
GLOBALS = [
    ("all_different", "all_different(x)", f"{PAIRS}(x[i] != x[j])", "all_different"),
    ("alldifferent_except_0", "alldifferent_except_0(x)", f"{PAIRS}(x[i] = 0 \\/ x[i] != x[j])", "except_0"),
    ("alldifferent_except", "alldifferent_except(x, {2, 9})", f"{PAIRS}(x[i] = 2 \\/ x[i] != x[j])", "except_0"),
    ("alldifferent_except", "alldifferent_except(x, {-1, 1})", f"{PAIRS}(abs(x[i]) = 1 \\/ x[i] != x[j])", "except_0"),
    (
        "global_cardinality",
        "global_cardinality(x, [2, 0], [x[0], 1])",
        "count(x, 2) = x[0] /\\ count(x, 0) = 1",
        "global_cardinality",
    ),
    (
        "global_cardinality_closed",
        "global_cardinality_closed(x, [0, 1], [-1, 2], [1, 9])",
        "count(x, 0) <= 1 /\\ forall(v in x)(v in 0..1)",
        "global_cardinality",
    ),
    ("table", "table([x[0], x[1]], [|1, 2|-1, 0|7, 0|])", "abs(x[0]) = 1 /\\ x[1] = x[0] + 1", "table"),
    ("table", "table([x[0] > 0, x[1] > 0], [|true, false|false, true|])", "x[0] > 0 xor x[1] > 0", "table"),
    ("regular", f"regular(x, {AUTOMATON})", ONE_ONE, "regular"),
    ("regular", f"(regular(x, {AUTOMATON}) xor x[0] = 1)", f"({ONE_ONE}) xor x[0] = 1", None),
    (
        "inverse",
        "inverse(array1d(0..1, [x[-1], x[0]]), [x[1], x[2]])",
        "array1d(x) = [1, 2, 0, 1] \\/ array1d(x) = [2, 1, 1, 0]",
        None,
    ),
    (
        "cumulative",
        "cumulative(array1d(x), [2, 1, 2, 0], [1, 2, 1, 2], 2)",
        "forall(i in {-1, 1})(x[0] < x[i] \\/ x[0] > x[i] + 1)",
        "cumulative",
    ),
    ("disjunctive", "disjunctive([x[0], x[1], x[2]], [2, 2, 0])", "abs(x[0] - x[1]) >= 2", "disjunctive"),
    ("disjunctive_strict", "disjunctive_strict([x[0], x[1]], [2, 0])", "x[1] != x[0] + 1", "disjunctive_strict"),
    ("circuit", "circuit(x)", f"{PAIRS}(x[i] != x[j]) /\\ forall(i in -1..2)(x[x[i]] != i)", "circuit"),
    (
        "subcircuit",
        "subcircuit(x)",
        f"{PAIRS}(x[i] != x[j]) /\\ exists(i in -1..2)(x[i] = i \\/ x[x[i]] != i)",
        "subcircuit",
    ),
]


@pytest.mark.sampled
@pytest.mark.parametrize(("file", "call", "plain", "native"), GLOBALS, ids=[row[1][:40] for row in GLOBALS])
def test_a_global_becomes_native_and_keeps_its_meaning(minizinc, write, file, call, plain, native):
    def solutions(constraint):
        model = write(f'include "{file}.mzn"; include "count_fn.mzn"; {X} constraint {constraint};', "model.mzn")
        assert minizinc("-c", model).status == 0
        return sorted(solve(model.with_suffix(".fzn"), "-a", "--check").solutions), model.with_suffix(
            ".fzn"
        ).read_text()

    expected, _ = solutions(plain)
    found, flat = solutions(call)
    assert found == expected != []
    assert native is None or any(
        line.startswith("constraint hallset_") and f"{native}(" in line for line in flat.splitlines()
    )


def test_every_global_becomes_native(minizinc, write):
    rows = [(file, call, native) for file, call, _, native in GLOBALS if native]
    lines = [
        f'include "{file}.mzn"; ' + re.sub(r"\bx\b", f"x{number}", f"{X} constraint {call};")
        for number, (file, call, _) in enumerate(rows)
    ]
    model = write("\n".join(lines), "model.mzn")
    assert minizinc("-c", model).status == 0
    names = re.findall(r"^constraint hallset_(\w+)", model.with_suffix(".fzn").read_text(), re.MULTILINE)
    found = Counter(name.removeprefix("all_different_") for name in names)
    assert not Counter(native for _, _, native in rows) - found


def test_the_index_of_a_two_dimensional_element_keeps_its_holes(minizinc, write):
    model = write("array[1..3, 1..3] of var 1..9: m; var 1..3: i; var 1..3: j; constraint m[i, j] > i;", "model.mzn")
    minizinc("-c", model)
    assert any("int_lin_eq" in line and "domain" in line for line in model.with_suffix(".fzn").read_text().splitlines())


def test_sets_are_solved_as_booleans_with_every_global_included(minizinc, write):
    text = 'include "globals.mzn"; var set of 1..3: s; constraint card(s) = 2 /\\ max(s) = 3;'
    printed = minizinc("-a", write(text, "model.mzn"))
    assert (sorted(printed.solutions), printed.end) == (["s = 2..3;\n", "s = {1,3};\n"], "==========")


def test_a_comparison_inside_an_array_index_counts_both_ways(minizinc, write):
    text = "var 1..3: x; constraint [10, 0][(x > 2) + 1] >= 9 /\\ [10, 0][(x in {0, 2}) + 1] >= 9;"
    assert minizinc("-a", write(text, "model.mzn")).solutions == ["x = 1;\n"]


def test_a_reified_clause_survives_the_compiler_fixing_its_literals(minizinc, write):
    text = "var bool: p; var bool: q; constraint not (not (false xor p) -> ((p -> q) xor false));"
    assert minizinc(write(text, "model.mzn")).end == "=====UNSATISFIABLE====="
