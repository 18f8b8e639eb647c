"""Solutions of every type are checked, and against what the globals are documented to mean."""

import itertools
import threading

import pytest

from hallset import compare
from hallset.comparison.assignments import condition, identity
from hallset.comparison.interface import read_interface
from hallset.comparison.verification import Verifier
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Solution
from hallset.toolchain.runner import run

STRUCTURES = """enum E = {A, 'b c'}; enum F = anon_enum(1); enum G = K(2..2) ++ L(E);
    tuple(var 1..2, var bool): t;
    record(var E: e): like_an_enum;
    record(var 1..1: 'set', var opt 1..1: i): like_a_set;
    array[0..0, E] of tuple(var 1..1, array[-1..0] of var opt E): grid;
    record(array[E, 3..3] of var 1..2: m, var set of E: s, tuple(var G, tuple(var F)): n): deep;
    constraint t.2 = (t.1 = 1) /\\ like_an_enum.e = A /\\ absent(like_a_set.i);
    constraint forall (cell in grid) (absent(cell.2[-1]) /\\ cell.2[0] = 'b c');
    constraint deep.m[A, 3] < deep.m['b c', 3] /\\ deep.s = {A} /\\ deep.n.1 = L(A);"""


@pytest.mark.needs("webassembly")
def test_tuples_and_records_are_verified_down_to_each_field(write, monkeypatch):
    monkeypatch.setenv("HALLSET_MINIZINC", "wasm")
    job = Job(write("model.mzn", STRUCTURES))
    cell = [1, [None, {"e": "b c"}]]
    deep = {"m": [[1], [2]], "s": {"set": [{"e": "A"}]}, "n": [{"c": "L", "e": {"e": "A"}}, [{"e": "F", "i": 1}]]}
    right = {
        "t": [1, True],
        "like_an_enum": {"e": {"e": "A"}},
        "like_a_set": {"set": 1, "i": None},
        "grid": [[cell, cell]],
        "deep": deep,
    }
    types = read_interface(job)[1]
    solutions = [Solution(values, None, 0) for values in (right, right | {"t": [2, False]})]
    assert Verifier().verify(job, types, solutions, threading.Event()) == ([True, True], "")
    changes = [
        {"grid": [[cell, [1, [{"e": "A"}, {"e": "b c"}]]]]},
        {"deep": deep | {"m": [[1], [1]]}},
        {"t": [1, False]},
    ]
    assert condition(right, types) not in [condition(right | change, types) for change in changes]


def test_solutions_are_the_same_however_their_sets_are_written():
    assert identity({"r": {"s": {"set": [1, 2, [3, 4]]}}}) == identity({"r": {"s": {"set": [[1, 4]]}}})
    assert identity({"r": {"set": 1}}) != identity({"r": {"set": 2}})
    assert identity({"t": [1, {"set": [1, 3]}]}) != identity({"t": [1, {"set": [[1, 3]]}]})


@pytest.mark.needs("any_minizinc")
def test_each_form_of_a_repeated_cover_is_solved_and_verified_as_documented(write):
    model = write(
        "model.mzn",
        """include "globals.mzn"; array[1..2] of var 1..3: x; array[1..2] of var 1..2: y; array[1..2] of var 0..2: c;
        array[1..3] of var bool: b;
        constraint global_cardinality(x, [1, 1], c) /\\ global_cardinality_closed(y, [1, 1, 2], [1, 1, 1], [1, 2, 1]);
        constraint b[1] <-> global_cardinality(x, [2, 2], [2, 2]);
        constraint b[2] <-> global_cardinality_closed(x, [3, 3], [2, 2], [2, 2]);
        constraint b[3] <-> table(x ++ y ++ c, [|1, 1, 1, 2, 2, 2|]);""",
    )
    expected = [
        {"x": list(x), "y": y, "c": [x.count(1)] * 2, "b": [x == (2, 2), x == (3, 3), (*x, *y) == (1, 1, 1, 2)]}
        for x in itertools.product((1, 2, 3), repeat=2)
        for y in ([1, 2], [2, 1])
    ]
    solutions = [Solution(values, None, 0) for values in expected]
    assert Verifier().verify(Job(model), {}, solutions, threading.Event()) == ([True] * 18, "")
    model.write_text(model.read_text().replace("table(x ++ y ++ c, [|1, 1, 1, 2, 2, 2|])", "x ++ y = [1, 1, 1, 2]"))
    found = [solution.values for solution in run(Job(model, all_solutions=True)).solutions]
    assert sorted(map(identity, found)) == sorted(map(identity, expected))


@pytest.mark.parametrize(
    ("constraint", "lines", "verb"),
    [
        ("global_cardinality([x, y], [1, 1], [2, 2])", ["=====UNSATISFIABLE====="], "rejects"),
        ("not global_cardinality([x, y], [1, 1], [2, 2])", ["x = 1;", "y = 1;", "----------"], "accepts"),
        ("global_cardinality([x, y], [1], [2])", ["=====UNSATISFIABLE====="], None),
    ],
)
def test_the_standard_library_is_named_only_when_it_is_the_cause(constraint, lines, verb, write, scripted_solver):
    model = write("m.mzn", f'include "global_cardinality.mzn"; var 1..2: x; var 1..2: y; constraint {constraint};')
    [item] = compare(model, solvers=["hallset:free", scripted_solver("peer", *lines)]).disagreements
    assert (item.contender, item.solution) == ("peer", {"x": 1, "y": 1})
    assert f"decomposition of global_cardinality {verb} this" in item.cause if verb else item.cause == ""
