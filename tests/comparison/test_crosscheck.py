"""Real solvers agree, and every kind of wrong answer is caught and blamed on whoever gave it."""

import pytest

from hallset import compare, library_path, model_path

END, DONE = "----------", "=========="


def blamed(comparison):
    return [(item.contender, item.problem, item.solution) for item in comparison.disagreements]


def test_every_solver_and_encoding_lists_the_same_timetables():
    data = model_path("timetable_tiny.dzn")
    comparison = compare(model_path("timetable.mzn"), data, all_solutions=True, seconds=60, jobs=2)
    assert [run.contender for run in comparison.runs] == [
        *(f"hallset:{encoding}" for encoding in ("native", "paper", "compact", "alldiff")),
        *(f"gecode:{words}" for words in ("paper", "compact", "alldiff:bounds", "alldiff:domain")),
        *(f"chuffed:{encoding}" for encoding in ("paper", "compact", "alldiff")),
    ]
    count = comparison.runs[0].solutions
    assert comparison.agreed and count > 1
    assert {(run.status, run.solutions, run.verified) for run in comparison.runs} == {("all solutions", count, count)}
    assert all(run.solver_version and run.minizinc_version and run.flatzinc_bytes for run in comparison.runs)


def test_the_solvers_agree_on_the_fewest_periods():
    solvers = ["hallset:native", "gecode:alldiff:domain"]
    data = model_path("timetable_school.dzn")
    comparison = compare(model_path("timetable_periods.mzn"), data, solvers=solvers, seconds=60, jobs=2)
    assert comparison.agreed
    assert {(run.status, run.objective, run.verified) for run in comparison.runs} == {
        ("optimal", comparison.runs[0].objective, 1)
    }


@pytest.mark.parametrize(
    ("peer", "bound", "problem"),
    [("gecode:paper", "u - l + 2", "the model rejects it"), ("chuffed:paper", "max(1, u - l)", "there is no solution")],
)
def test_a_wrong_decomposition_is_caught(peer, bound, problem, write, tmp_path, hallset_command):
    right = (library_path() / "overlap" / "paper.mzn").read_text()
    write("wrong/overlap/paper.mzn", right.replace("c_st + c_t <= u - l + 1", f"c_st + c_t <= {bound}"))
    folders = ["-I", tmp_path / "wrong", "-I", write("unused/notes.txt", "").parent]
    arguments = [model_path("seven_exams.mzn"), *folders, "-a", "--only", f"hallset:native,{peer}"]
    code, output, _ = hallset_command("compare", *arguments)
    accusations = [line for line in output.splitlines() if line.startswith("DISAGREEMENT")]
    assert code == 1 and len(accusations) == 1 and peer in accusations[0] and problem in accusations[0]
    assert "    day = [" in output


@pytest.mark.parametrize(
    ("goal", "lines", "problem", "solution"),
    [
        ("satisfy", ["x = 2;", "y = 1;", END], "rejects it", {"x": 2, "y": 1}),
        ("satisfy", ["x = 2;", "y = 7;", END], "rejects it", {"x": 2, "y": 7}),
        ("minimize y", ["=====UNSATISFIABLE====="], "says there is no solution", {"x": 1, "y": 2}),
        ("minimize y", ["x = 1;", "y = 3;", END, DONE], "says 3 is optimal", {"x": 1, "y": 2}),
        ("maximize x", ["x = 1;", "y = 3;", END, DONE], "says 1 is optimal", {"x": 2, "y": 3}),
        ("maximize x", ["x = 3;", "y = 3;", END, DONE], "rejects it", {"x": 3, "y": 3}),
        ("maximize x", ["=====UNBOUNDED====="], "unbounded", None),
    ],
)
def test_a_wrong_solver_is_caught(goal, lines, problem, solution, pair_model, scripted_solver):
    comparison = compare(pair_model(goal), solvers=["gecode:bounds", scripted_solver("liar", *lines)])
    [(contender, text, shown)] = blamed(comparison)
    assert (contender, shown) == ("liar", solution) and problem in text


def test_a_wrong_decomposition_of_a_standard_global_does_not_judge_itself(write):
    wrong = write("wrong/fzn_all_equal_int.mzn", "predicate fzn_all_equal_int(array[int] of var int: x) = x[1] < x[2];")
    model = write("model.mzn", 'include "all_equal.mzn"; array[1..2] of var 1..2: x; constraint all_equal(x);')
    [(_, text, shown)] = blamed(compare(model, include=wrong.parent, solvers="hallset:free"))
    assert "rejects it" in text and shown == {"x": [1, 2]}


def test_a_missed_solution_is_shown(pair_model, scripted_solver):
    liar = scripted_solver("liar", "x = 1;", "y = 2;", END, "x = 2;", "y = 3;", END, DONE)
    [(contender, text, shown)] = blamed(compare(pair_model(), solvers=["gecode:bounds", liar], all_solutions=True))
    assert (contender, shown) == ("liar", {"x": 1, "y": 3}) and "missed 1" in text


def test_a_false_objective_is_caught_with_no_second_solver(write, scripted_solver):
    model = write(
        "model.mzn", "var 1..3: x :: add_to_output; var 1..9: cost; constraint cost > x; solve minimize cost;"
    )
    [(_, text, _)] = blamed(compare(model, solvers=scripted_solver("liar", "x = 2;", "cost = 2;", END)))
    assert "with objective 2" in text


def test_a_timeout_a_crash_and_a_missing_solver_are_rows_and_no_disagreement(pair_model, scripted_solver):
    solvers = [
        scripted_solver("slow", then="exec sleep 60"),
        scripted_solver("crash", then="echo out of memory >&2; exit 3"),
        scripted_solver("garbled", "x = ;", END),
        scripted_solver("unproved", "x = 1;", "y = 3;", END),
        "nosuch",
        "gecode:bounds",
    ]
    comparison = compare(pair_model("minimize y"), solvers=solvers, seconds=1, jobs=2)
    assert [run.status for run in comparison.runs] == ["timeout", "error", "error", "satisfied", "missing", "optimal"]
    assert [run.finished for run in comparison.runs] == [False] * 5 + [True]
    assert comparison.agreed and "out of memory" in comparison.runs[1].note


def test_enums_sets_and_absent_values_compare_across_minizinc_versions(write):
    model = write(
        "model.mzn",
        """enum E = {A, 'b c'}; enum F = anon_enum(1); enum G = K(2..2);
        var E: e; var F: f; var G: g; var set of 1..3: s; var set of E: t; var opt 1..1: o;
        array[0..0, E] of var bool: b; array[1..0] of var 1..2: none;
        constraint card(s) >= 2 /\\ t = {e} /\\ b[0, A] != b[0, 'b c'];""",
    )
    comparison = compare(model, solvers=["gecode:bounds", "chuffed"], all_solutions=True, seconds=60)
    assert comparison.agreed and [(run.solutions, run.verified) for run in comparison.runs] == [(32, 32)] * 2
