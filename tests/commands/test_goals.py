"""Several goals and `on_restart`, as a MiniZinc user meets them."""

import re

import pytest

from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Status
from hallset.toolchain.runner import run

TRADE = """enum Kind = {Cheap, Good}; array[Kind, 1..1] of var 0..4: x; var 0..9: spare; var int: gain = x[Good, 1];
constraint 2 * gain <= x[Cheap, 1] + 1;
output ["\\(x[Cheap, 1]) \\(gain)\\n"];"""


@pytest.mark.parametrize("goal", ["satisfy", "maximize spare"])
def test_pareto_lists_the_best_trade_offs(every_minizinc, hallset_command, write, goal):
    code, out, _ = hallset_command(
        "solve", write("m.mzn", f"{TRADE} solve {goal};"), "--pareto", "x[Cheap, 1],max:gain"
    )
    assert (code, re.findall(r"\d \d", out)) == (0, ["0 0", "1 1", "3 2"]) and out.endswith("==========\n")


@pytest.mark.parametrize(
    ("goals", "message"),
    [("gain,loss", "--pareto: .*loss"), ("gain]); x", "expected variables"), ("gain,", "expected variables")],
)
def test_a_goal_that_names_no_variable_gets_one_message(any_minizinc, hallset_command, write, goals, message):
    code, out, err = hallset_command("solve", write("m.mzn", TRADE), "--pareto", goals)
    assert code and not out and re.search(message, err)


def test_a_hierarchy_ends_optimal(every_minizinc, write):
    text = 'include "experimental.mzn"; var 0..7: a; var 0..7: b; var bool: c; constraint a + b + 4 * c <= 12;'
    outcome = run(
        Job(write("m.mzn", text + "solve :: goal_hierarchy([int_max_goal(a), sat_goal(c), max_goal(b)]) satisfy;"))
    )
    assert (outcome.status, [each.values for each in outcome.solutions]) == (
        Status.OPTIMAL,
        [{"a": 7, "b": 1, "c": True}],
    )


def test_a_neighbourhood_search_written_in_the_model_is_followed(webassembly, monkeypatch, write):
    monkeypatch.setenv("HALLSET_MINIZINC", "wasm")
    text = """include "experimental/on_restart.mzn"; array[1..3] of var 0..2: x;
        predicate one_at_a_time() =
          let { var 1..3: free = uniform_on_restart(1, 3) } in
          basic_lns(forall(i in 1..3)(i != free -> x[i] = sol(x[i])));
        solve :: on_restart("one_at_a_time") :: int_search(x, input_order, indomain_min) maximize sum(x);"""
    outcome = run(Job(write("m.mzn", text), intermediate=True))
    rows = [solution.values["x"] for solution in outcome.solutions]
    assert outcome.status is Status.OPTIMAL and (rows[0], rows[-1]) == ([0, 0, 0], [2, 2, 2])
    assert all(sum(map(int.__ne__, *pair)) == 1 for pair in zip(rows, rows[1:], strict=False))
