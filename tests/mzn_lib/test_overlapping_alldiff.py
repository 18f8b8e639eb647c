import itertools
import random
import re
import threading

import pytest

from hallset import HallsetError, model_path
from hallset.toolchain.job import Job
from hallset.toolchain.runner import run
from hallset.toolchain.session import open_session

INCLUDE = 'include "overlapping_alldiff.mzn";\n'
WAYS = [("hallset", "native"), ("hallset", "paper"), ("gecode", "paper"), ("gecode", "compact"), ("gecode", "alldiff")]


def as_set(values):
    return "{" + ", ".join(map(str, sorted(values))) + "}"


def differ(values, groups):
    return all(len({values[i] for i in group}) == len(group) for group in groups)


def random_case(seed):
    """A model over holed, negative domains and shifted indices, with the solutions it should have."""
    rng = random.Random(seed)
    form = ("sets", "arrays", "groups")[seed % 3]
    context = ("plain", "plain", "reified", "plain", "negated", "implied", "plain")[seed % 7]
    size, offset, low = rng.randint(4, 5), rng.randint(-3, 3), rng.randint(-4, 2)
    domains = [rng.sample(range(low, low + 4), rng.randint(2, 4)) for _ in range(size)]
    groups = [[0, 1, 2], rng.sample(range(1, size), 3)]
    if form == "groups":
        groups += [rng.sample(range(size), rng.randint(0, 3)) for _ in range(3)] + [[], [0, 1]]
    sets = ", ".join(as_set(i + offset for i in group) for group in groups)
    arrays = ", ".join("[" + ", ".join(f"x[{i + offset}]" for i in group) + "]" for group in groups)
    call = "overlapping_alldiff(" + {"sets": f"x, {sets}", "arrays": arrays, "groups": f"x, [{sets}]"}[form] + ")"
    statement, holds = {
        "plain": (f"b /\\ {call}", lambda b, truth: b and truth),
        "reified": (f"b <-> {call}", lambda b, truth: b == truth),
        "negated": (f"b /\\ not {call}", lambda b, truth: b and not truth),
        "implied": (f"b -> {call}", lambda b, truth: truth or not b),
    }[context]
    text = f"{INCLUDE}array[{offset}..{offset + size - 1}] of var {low}..{low + 3}: x; var bool: b;\n"
    text += "".join(f"constraint x[{i + offset}] in {as_set(domain)};\n" for i, domain in enumerate(domains))
    expected = {(*x, b) for x in itertools.product(*domains) for b in (False, True) if holds(b, differ(x, groups))}
    return f"{text}constraint {statement};\n", expected


def flatten(model, **settings):
    """The FlatZinc, and the warnings."""
    with open_session(Job(model, **settings), threading.Event()) as session:
        messages = list(session.flatten([]))
        return session.flatzinc.read_text(), "".join(m["text"] for m in messages if m["type"] == "stderr")


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(12))
def test_every_form_and_encoding_matches_brute_force(seed, write, all_solutions):
    text, expected = random_case(seed)
    model = write("model.mzn", text)
    for solver, encoding in WAYS:
        assert all_solutions(model, "xb", solver=solver, encoding=encoding) == expected, (solver, encoding)


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("seed", "solver", "encoding"), [(1, "chuffed", "paper"), (8, "chuffed", "compact"), (9, "hallset", "native")]
)
def test_minizinc_2_10_matches_brute_force(seed, solver, encoding, write, all_solutions, monkeypatch):
    monkeypatch.setenv("HALLSET_MINIZINC", "wasm")
    text, expected = random_case(seed)
    assert all_solutions(write("a folder/é.mzn", text), "xb", solver=solver, encoding=encoding) == expected


@pytest.mark.parametrize("solver", ["hallset", "gecode", "chuffed"])
def test_enum_indices_and_values(solver, write):
    model = write(
        "model.mzn",
        f"""{INCLUDE}enum Exam = {{Art, Biology, Chemistry}}; enum Day = {{Mon, Tue}};
        array[Exam] of var Day: x;
        constraint overlapping_alldiff(x, {{Art, Biology}}, {{Biology, Chemistry}});
        constraint overlapping_alldiff(x, [{{Art, Biology}}]);
        constraint overlapping_alldiff([x[Art], x[Biology]], [x[Biology], x[Chemistry]]);""",
    )
    outcome = run(Job(model, solver=solver, all_solutions=True))
    days = sorted([day["e"] for day in solution.values["x"]] for solution in outcome.solutions)
    assert days == [["Mon", "Tue", "Mon"], ["Tue", "Mon", "Tue"]]
    assert not [warning for warning in outcome.warnings if "Warning" in warning]


@pytest.mark.sampled
@pytest.mark.parametrize(("solver", "encoding"), WAYS[::2])
@pytest.mark.parametrize(
    ("call", "count"),
    [
        ("[a, b], [b, c, b]", 0),  # twice in one array, and shared with the other
        ("[a, b, a], [b, c]", 0),
        ("[a, 1], [1, b, c]", 4),
        ("[a, b, c, a], {1, 2}, {2, 3, 4}", 6),  # one variable in both petals
        ("[a, b, c], {}, {}", 27),
    ],
)
def test_repeated_variables_constants_and_empty_groups(solver, encoding, call, count, write, all_solutions):
    model = write(
        "model.mzn", f"{INCLUDE}var 1..3: a; var 1..3: b; var 1..3: c; constraint overlapping_alldiff({call});"
    )
    assert len(all_solutions(model, "abc", solver=solver, encoding=encoding)) == count


@pytest.mark.parametrize("context", ["", "b \\/ "])
def test_an_index_outside_the_array_is_named(context, write):
    text = f"{INCLUDE}array[0..2] of var 1..3: x; var bool: b;\nconstraint {context}overlapping_alldiff(x, 0..1, 1..3);"
    with pytest.raises(HallsetError, match=r"model.mzn:3: .*index 3 is outside the array's index set 0..2"):
        run(Job(write("model.mzn", text)))


def test_an_unknown_encoding_is_refused():
    with pytest.raises(HallsetError, match='overlap_encoding is "best"'):
        run(Job(model_path("seven_exams.mzn"), defines=('overlap_encoding="best"',)))


@pytest.mark.sampled
@pytest.mark.parametrize("encoding", ["paper", "compact"])
@pytest.mark.parametrize("domain", ["int", "1..1000000", "-4000000000000000000..4000000000000000000"])
@pytest.mark.needs("native_gecode")
def test_wide_domains_fall_back_with_a_warning(domain, encoding, write):
    model = write(
        "model.mzn", f"{INCLUDE}array[1..3] of var {domain}: x; constraint overlapping_alldiff(x, 1..2, 2..3);"
    )
    flatzinc, warnings = flatten(model, solver="gecode", encoding=encoding)
    assert "falls back to all_different" in warnings
    assert re.findall(r"^constraint (\w+)", flatzinc, re.MULTILINE) == ["all_different_int"] * 2


@pytest.mark.needs("native_gecode")
def test_the_budget_goes_to_the_tightest_pair(write):
    """Groups 3 and 4 are I_2, which only the decomposition refutes; the pair before them has room to spare."""
    model = write(
        "model.mzn",
        f"""{INCLUDE}array[1..11] of var 1..7: x;
        constraint forall(i in 4..5)(x[i] <= 3) /\\ forall(i in 10..11)(x[i] >= 4);
        constraint overlapping_alldiff(x, [1..2, 2..3, 4..9, 6..11]);""",
    )
    one, none = (run(Job(model, solver="gecode", defines=(f"overlap_max_pairs={n}",))) for n in (1, 0))
    assert one.status == none.status == "unsatisfiable"
    assert one.statistics["nodes"] <= 1 < none.statistics["nodes"]
    assert flatten(model, solver="gecode", defines=("overlap_max_pairs=1",))[0].count("constraint all_different") == 2


@pytest.mark.needs("native_gecode")
def test_two_arrays_are_decomposed_with_their_shared_variables(write):
    text = f"""{INCLUDE}array[1..2] of var 1..3: X; array[1..4] of var 1..7: Y; array[1..2] of var 4..7: Z;
        constraint overlapping_alldiff(X ++ Y, Z ++ reverse(Y));"""
    for solver in ("gecode", "hallset"):
        outcome = run(Job(write("model.mzn", text), solver=solver))
        assert outcome.status == "unsatisfiable" and outcome.statistics["failures"] <= 1


def test_the_decomposition_prunes_the_running_example_as_the_paper_shows(hallset_command):
    output = hallset_command("propagate", model_path("seven_exams.mzn"), "--encoding", "paper")[1]
    assert [line.split()[-1] for line in output.splitlines()[1:-1]] == ["4", "2", "1..3", "1..3", "5", "2", "4"]


def test_the_native_form_is_one_constraint_whatever_its_size():
    flatzinc, _ = flatten(model_path("separation.mzn"), defines=("n=3000",))
    assert re.findall(r"^constraint (\w+)", flatzinc, re.MULTILINE) == ["hallset_overlapping_alldiff"]
