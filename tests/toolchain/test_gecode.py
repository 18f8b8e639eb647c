"""Debian's Gecode library hides Gecode's propagators. The stand-in must reach them and keep their meaning."""

import pytest

from hallset import model_path
from hallset.toolchain.job import Job
from hallset.toolchain.runner import run


@pytest.mark.needs("native_gecode")
def test_all_different_is_the_real_propagator_at_the_strength_asked_for(write):
    def failures(model, strength, **settings):
        return run(Job(model, solver="gecode", strength=strength, **settings)).statistics["failures"]

    for strength, expected in (("domain", 60), ("bounds", 19662)):
        assert failures(model_path("separation.mzn"), strength, encoding="alldiff", defines=("n=3",)) == expected
    hall_interval = write(
        "model.mzn",
        """include "globals.mzn"; array[1..6] of var 1..9: x;
        constraint all_different(x) /\\ forall(i in 2..6)(x[i] <= 5);
        solve :: int_search(x, input_order, indomain_min) satisfy;""",
    )
    assert failures(hall_interval, None) == 0  # disequalities would try 1 to 5 for x[1]


@pytest.mark.parametrize(
    "constraint",
    [
        "circuit(array1d(-1..2, x))",
        "circuit(array1d(0..2, x[1..3]))",
        "x[1] = x[2] /\\ circuit(x[1..0])",
        "inverse(array1d(-1..0, x[1..2]), array1d(1..2, x[3..4]))",
        "table(x, [| 0, 1, 2, -1 | 2, 2, 0, 0 | 5, 0, 0, 0 |])",
        "regular(x, 2, 2, [| 1, 2 | 0, 1 |], 1, {2})",
        "global_cardinality(x[1..3], [0, 2], [x[4], 1])",
        "global_cardinality(x[1..3], [0, 0], [x[4], 1])",
        "cumulative([x[1], x[2], 0], [abs(x[3]), 2, 1], [3, abs(x[4]), 1], 2)",
    ],
)
def test_the_other_globals_keep_their_meaning(constraint, write, all_solutions):
    model = write("model.mzn", f'include "globals.mzn"; array[1..4] of var -1..2: x; constraint {constraint};')
    assert all_solutions(model, "x", solver="gecode") == all_solutions(model, "x") != set()


def test_the_webassembly_gecode_takes_the_edge_cases(write, all_solutions, monkeypatch):
    monkeypatch.setenv("HALLSET_MINIZINC", "wasm")
    model = write(
        "model.mzn",
        """include "globals.mzn"; array[1..4] of var -1..2: x; var 0..1: length;
        constraint inverse(array1d(-1..0, x[1..2]), array1d(1..2, x[3..4])) /\\ circuit(x[1..0]);
        constraint cumulative([x[1], x[2], x[3]], [length, 1, 1], [3, 1, 1], 2);""",
    )
    assert all_solutions(model, ["x", "length"], solver="gecode") == {(1, 2, -1, 0, 0), (2, 1, 0, -1, 0)}
