"""Who won, against scores and gaps worked out from the rule in docs/compare.md."""

import csv
import json

import pytest

from hallset import Comparison, Disagreement, Run, compare
from hallset.comparison.execution import objective_progress
from hallset.comparison.reporting.ranking import headline
from hallset.comparison.standings import Standings, gap
from hallset.toolchain.outcome import Outcome, Solution

PROOFS = ("optimal", "unsatisfiable")


def run(name, status, objective=None, seconds=10, instance="i", seed=None, **more):
    solutions = int(objective is not None)
    return Run(instance, name, seed, status, status in PROOFS, objective, solutions, solve_seconds=seconds, **more)


def race(*runs, goal="minimize", **more):
    return Comparison("m.mzn", {"goal": goal}, list(runs), **more)


def table(comparison):
    return [(row.rank, row.contender, row.score) for row in Standings(comparison).table]


@pytest.mark.parametrize(
    ("objective", "best", "expected"),
    [(10, 8, 0.2), (8, 10, 0.2), (-8, -10, 0.2), (0, 0, 0), (3, 0, 1), (0, -3, 1), (5, -1, 1), (1.00000001, 1.0, 0)],
)
def test_the_gap(objective, best, expected):
    assert gap(objective, best) == expected


def test_large_objectives_that_differ_have_a_gap():
    assert gap(2**62 + 1, 2**62) > 0


@pytest.mark.parametrize(("goal", "sign"), [("minimize", 1), ("maximize", -1)])
@pytest.mark.parametrize("best", [7, 0, -7])
def test_a_proof_beats_an_objective_which_beats_nothing(goal, sign, best):
    comparison = race(
        run("none", "timeout"),
        run("absent", "missing"),
        run("worse", "satisfied", best + sign),
        run("late", "satisfied", best, best_seconds=9),
        run("early", "satisfied", best, seconds=11, best_seconds=0.5),
        run("slow", "optimal", best, seconds=3, best_seconds=2),
        run("fast", "optimal", best, seconds=1, best_seconds=1),
        goal=goal,
    )
    assert table(comparison) == [
        *[(1, "fast", 4.75), (2, "slow", 4.25), (3, "early", 2.5), (3, "late", 2.5), (5, "worse", 1)],
        *[(None, "none", 0), (None, "absent", 0)],
    ]
    assert headline(comparison, Standings(comparison)) == (
        f"Winner: fast, with 4.75 points. Best objective {best} (proved optimal), first reached by early in 0.50 s."
    )


def test_seeds_are_contests_of_their_own_and_share_the_instances_best():
    comparison = race(
        *(run("a", "satisfied", 8, seed=1), run("b", "satisfied", 10, seed=1)),
        *(run("a", "timeout", seed=2), run("b", "satisfied", 16, seed=2)),
        *(run("a", "unsatisfiable", None, 1, "j"), run("b", "unsatisfiable", None, 4, "j")),
        *(run("a", "timeout", instance="k"), run("b", "error", instance="k")),
    )
    assert table(comparison) == [(1, "a", 1.8), (2, "b", 1.2)]
    assert [(row.reached_best, row.mean_gap) for row in Standings(comparison).table] == [(1, 0.5), (0, 0.35)]


def test_a_wrong_answer_scores_nothing_and_sets_no_best():
    wrong = Disagreement("i", "liar", None, "the model rejects it", {})
    comparison = race(run("liar", "optimal", 1), run("honest", "satisfied", 5), disagreements=[wrong])
    assert table(comparison) == [(1, "honest", 1), (None, "liar", 0)]
    assert Standings(comparison).bests["i"].objective == 5


def test_webassembly_times_decide_nothing():
    comparison = race(run("native", "optimal", 1, 1), run("web", "optimal", 1, 9, webassembly=True))
    assert headline(comparison, Standings(comparison)).startswith("Tie: native, web, with 0.50 points each.")


def test_a_contest_that_was_interrupted_is_not_scored():
    runs = [run(name, "optimal", 1, seed=1) for name in "abc"] + [run(name, "optimal", 1, seed=2) for name in "ab"]
    assert table(race(*runs, pending=1)) == [(1, name, 1) for name in "abc"]


def test_with_no_answer_there_is_no_winner():
    comparison = race(run("a", "timeout"), run("b", "error"))
    assert headline(comparison, Standings(comparison)).startswith("No winner")


def test_progress_is_thinned_and_keeps_its_ends():
    solutions = [Solution({}, 50_000 - k, 2 + k / 5000) for k in range(1, 50_001)] + [Solution({}, 0, 20)]
    progress = objective_progress(Outcome(solutions=solutions, flatten_seconds=2))
    assert (progress[0], progress[-1]) == ((0.0002, 49_999), (10, 0)) and 100 < len(progress) < 250


@pytest.mark.needs("any_minizinc")
def test_a_real_race_records_each_improvement(write):
    model = write("m.mzn", "var -3..0: x; solve :: int_search([x], input_order, indomain_min) maximize x;")
    [found] = compare(model, solvers="hallset:no-learning").runs
    assert (found.progress[0][1], found.progress[-1], found.verified) == (-3, (found.best_seconds, 0), 1)
    assert 0 <= found.best_seconds <= found.solve_seconds


@pytest.mark.needs("native_minizinc")
def test_a_flood_of_improvements_is_noted_and_can_be_left_out(write, tmp_path):
    model = write("m.mzn", "var 1..2500: x; solve :: int_search([x], input_order, indomain_min) maximize x;")
    settings = {"solvers": "hallset:no-learning", "seconds": 60, "journal": tmp_path / "runs.jsonl"}
    [flooded], [quiet] = compare(model, **settings).runs, compare(model, final_only=True, **settings).runs
    assert flooded.objective == quiet.objective == 2500 and "--final-only" in flooded.note
    assert (quiet.note, quiet.progress, quiet.best_seconds) == ("", (), None)


def test_every_output_leads_with_the_winner(pair_model, scripted_solver, tmp_path, hallset_command):
    poor = scripted_solver("poor", "x = 1;", "y = 3;", "----------")
    good = scripted_solver("good", "x = 1;", "y = 3;", "----------", "x = 1;", "y = 2;", "----------", "==========")
    outputs = [word for kind in ("json", "csv") for word in (f"--{kind}", tmp_path / f"out.{kind}")]
    code, output, _ = hallset_command("compare", pair_model("minimize y"), "--only", f"{poor},{good}", *outputs)
    lines = output.splitlines()
    assert code == 0 and lines[0].startswith("Winner: good, with 1.00 points. Best objective 2 (proved optimal)")
    assert lines[4].split()[:5] == ["2", "poor", "0.00", "3", "33.33%"]
    saved = json.loads((tmp_path / "out.json").read_text())
    assert [row["contender"] for row in saved["standings"]] == ["good", "poor"] and saved["best"][0]["objective"] == 2
    assert [[value for _, value in row["progress"]] for row in saved["runs"]] == [[3], [3, 2]]
    with (tmp_path / "out.csv").open(newline="") as file:
        rows = [(row["contender"], row["rank"], row["best_objective"], row["gap"][:4]) for row in csv.DictReader(file)]
    assert rows == [("good", "1", "2", "0.0"), ("poor", "2", "2", "0.33")]
