"""`hallset.solve`, as a program calls it."""

import asyncio
import enum
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import hallset
from hallset import HallsetError

HEAVIEST = "int: n; array[int] of int: w; var 1..n: x; solve maximize w[x];"
# Rulers come at once, and the proof would take days.
RULER = """include "all_different.mzn"; array[1..17] of var 0..400: mark;
constraint mark[1] = 0 /\\ forall (i in 1..16) (mark[i] < mark[i + 1]);
constraint all_different([mark[j] - mark[i] | i, j in 1..17 where i < j]);
solve :: int_search(mark, input_order, indomain_min) minimize mark[17];"""
Colour = enum.Enum("Colour", ["red", "dark green", "int"])


def echo(**declared):
    """Gives each parameter, declared with its type, back as a result. Those of type `enum` are not given back."""
    lines = [
        f"enum {name};" if kind == "enum" else f"{kind}: {name} :: add_to_output;"
        for name, (kind, _) in declared.items()
    ]
    return hallset.solve(text="\n".join(lines), data={name: value for name, (_, value) in declared.items()})


@pytest.mark.needs("webassembly")
def test_it_solves_with_no_minizinc_on_the_path(tmp_path):
    program = f"""
import hallset
r = hallset.solve(text={HEAVIEST!r}, data={{"n": 3, "w": [4, 9, 2]}})
from hallset.toolchain.installation import find_minizinc
print((r.status, r.objective, r["x"], r.bound), find_minizinc().executable)"""
    environment = os.environ | {"PATH": str(tmp_path), "HALLSET_MINIZINC": ""}
    done = subprocess.run([sys.executable, "-c", program], env=environment, capture_output=True, text=True)
    assert done.stdout == "('optimal', 9, 2, 9) None\n", done.stderr


def test_values_come_back_as_they_went_in(every_minizinc):
    same = {
        "flag": ("bool", True),
        "wide": ("int", -(2**62)),
        "wide_rows": ("array[1..2, 1..2] of int", [[1, 2**40], [3, 4]]),
        "wide_set": ("set of int", {1, 2**40}),
        "floats": ("array[int] of float", [1e-07, -2.5, 1e22, 3.0]),
        "from_zero": ("array[0..1, 3..4] of int", [[1, 2], [3, -4]]),
        "sets": ("array[int] of set of int", [{1, 3, 4, 5}, set(), {-2, 7}]),
        "holes": ("array[int] of opt int", [1, None]),
        "nothing": ("array[int] of int", []),
        "colour": ("Colour", Colour["dark green"]),
        "colours": ("set of Colour", {Colour.red, Colour.int}),
        "by_colour": ("array[Colour] of Colour", [Colour.int, Colour.red, Colour.red]),
        "teacher": ("Teacher", "Bo Li"),
        "teachers": ("set of Teacher", {"Ada", "Zoë"}),
    }
    changed = {
        "run": ("set of int", range(2, 5), {2, 3, 4}),
        "no_run": ("set of int", range(0), set()),
        "odd": ("set of int", range(1, 6, 2), {1, 3, 5}),
        "up": ("array[int] of int", range(3), [0, 1, 2]),
        "down": ("array[int] of int", range(3, 0, -1), [3, 2, 1]),
        "pair": ("array[1..2] of int", (7, 8), [7, 8]),
        "matrix": ("array[int, int] of int", np.arange(4).reshape(2, 2), [[0, 1], [2, 3]]),
        "rows": ("array[int, int] of bool", [np.array([True]), np.array([False])], [[True], [False]]),
        "scalar": ("int", np.int8(5), 5),
        "half": ("float", np.float32(0.5), 0.5),
    }
    given = same | {name: entry[:2] for name, entry in changed.items()}
    result = echo(Colour=("enum", Colour), Teacher=("enum", ["Ada", "Bo Li", "Zoë"]), **given)
    assert result.solutions == [{name: entry[-1] for name, entry in (same | changed).items()}]


@pytest.mark.needs("webassembly")
def test_records_and_tuples(monkeypatch):
    monkeypatch.setenv("HALLSET_MINIZINC", "wasm")
    result = echo(p=("tuple(int, string)", (1, "a")), q=("record(int: e, set of int: s)", {"e": 1, "s": {2}}))
    assert result.solutions == [{"p": [1, "a"], "q": {"e": 1, "s": {2}}}]


def test_strings_stay_text(every_minizinc):
    texts = ['"; constraint false; %', "\\(1 div 0)", "a\\", "two\nlines\tand é 😀", "\\n", "/* */ ----------", ""]
    assert echo(texts=("array[int] of string", texts))["texts"] == texts


def test_a_name_with_an_apostrophe_stays_a_name(every_minizinc):
    names = ["O'Brien", "a'}; constraint false; %", 'say "x"']
    result = hallset.solve(text="enum E; var E: e;", data={"E": names}, all_solutions=True)
    assert sorted(solution["e"] for solution in result.solutions) == sorted(names)


def test_files_and_dicts_together_and_includes_beside_the_program(write, every_minizinc, monkeypatch):
    model, data = write("m.mzn", HEAVIEST), write("d.dzn", "n = 2;")
    assert hallset.solve(str(model), [data, {"w": [4, 9, 20]}])["x"] == 2
    monkeypatch.chdir(model.parent)
    assert hallset.solve(text='include "m.mzn"; w = [5, 1];', data="d.dzn").objective == 5


def test_statuses(any_minizinc):
    listing = hallset.solve(text="var 1..3: x; constraint x != 2;", all_solutions=True, workers=2, seed=-5)
    assert (listing.status, sorted(s["x"] for s in listing.solutions)) == ("all solutions", [1, 3])
    assert (listing.objective, listing.bound, "x" in listing, "y" in listing) == (None, None, True, False)
    assert "failures" in listing.statistics
    with pytest.raises(KeyError, match="^the solution has no 'y', only x$"):
        listing["y"]
    none = hallset.solve(text="var 1..3: x; constraint x > 3;", free_search=True)
    assert (none.status, none.solutions) == ("unsatisfiable", [])
    assert none.warnings and all("hallset-" not in warning for warning in none.warnings)
    with pytest.raises(HallsetError, match="no solution to take 'x' from"):
        none["x"]


def test_a_time_limit_leaves_no_proof(any_minizinc):
    result = hallset.solve(text=RULER, seconds=1)
    assert result.status in ("satisfied", "unknown") and not result.interrupted


def test_ctrl_c_returns_the_best_so_far_and_no_handler_is_touched(every_minizinc, capfd):
    def handlers():
        return [signal.getsignal(number) for number in (signal.SIGINT, signal.SIGTERM)]

    before, seen = handlers(), []

    def interrupt(found):
        seen.append((found.objective == found["mark"][-1], handlers(), threading.current_thread()))
        signal.raise_signal(signal.SIGINT)

    result = hallset.solve(text=RULER, on_solution=interrupt)
    assert (result.status, result.interrupted, len(result.solutions)) == ("satisfied", True, 1)
    assert result.bound < result.objective == result["mark"][-1]
    assert seen == [(True, before, threading.current_thread())] and capfd.readouterr().out == ""


def test_an_error_in_the_callback_ends_the_search_and_is_raised(any_minizinc):
    with pytest.raises(ZeroDivisionError):
        hallset.solve(text=RULER, on_solution=lambda _: 1 / 0)
    assert "hallset" not in [thread.name for thread in threading.enumerate()]


def test_it_works_off_the_main_thread_and_inside_an_event_loop(any_minizinc):
    async def as_in_a_notebook(weights):
        return hallset.solve(text=HEAVIEST, data={"n": 2, "w": weights}).objective

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda w: asyncio.run(as_in_a_notebook(w)), [[1, 2], [4, 3]])) == [2, 4]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"text": None}, "give either the path"),
        ({"model": "m.mzn"}, "give either the path"),
        ({"text": None, "model": HEAVIEST}, "model must be a path; the model itself goes in text="),
        ({"text": None, "model": "absent.mzn"}, "cannot read absent.mzn"),
        ({"text": b"var bool: b;"}, "text must be a string"),
        ({"text": "var bool: b;\nconstraint c;"}, "text:2: type error: undefined identifier `c'"),
        ({"data": 5}, "data must be a path, a dict"),
        ({"data": {"n": "three", "w": [1]}}, "data: type error"),
        ({"data": {"n": 1}}, "text:1: .*`w' must be defined"),
        ({"data": [{"n": 1}, {"n": 2}]}, r"data\['n'\]: it is given twice"),
        ({"data": {1: 1}}, r"data\[1\]: 1 cannot be a name"),
        ({"data": {"n' = 1; 'm": 2**40}}, "data.* cannot be a name"),
        ({"data": {"n": 2**63}}, "data.* is outside the supported range"),
        ({"data": {"n": float("nan")}}, "data.* cannot hold the number nan"),
        ({"data": {"n": object()}}, "data.* no value of type object"),
        ({"data": {"n": "a\0"}}, "data.* cannot hold the string"),
        ({"data": {"w": [[1, 2], [3], [4, 5, 6]]}}, "data.* rows differ in length"),
        ({"data": {"w": {1, "a"}}}, "data.* must be of one kind"),
        ({"seconds": "1"}, "seconds must be a number"),
        ({"seconds": 0}, "a time limit must be above 0"),
        ({"workers": 0}, "workers must be a whole number from 1 to 256"),
        ({"seed": 1.5}, "seed must be a whole number"),
        ({"on_solution": 1}, "on_solution must be a function"),
    ],
)
def test_bad_input_gets_one_message(arguments, message, any_minizinc):
    with pytest.raises(HallsetError, match=f"^{message}"):
        hallset.solve(**{"text": HEAVIEST} | arguments)
