"""`hallset explain` from the source to the answer."""

import codecs
import json
import os
import re
import signal
import subprocess
import sys
import textwrap
from itertools import product
from pathlib import Path

import pytest

from hallset.explanation import flattening
from hallset.explanation.diagnosis import explain
from hallset.toolchain.job import Job

from ..sweeps import SCALE, Sweep
from .puzzles import can_hold, is_minimal_conflict

HERE = Path(__file__).parent
ROOT = HERE.parents[1]
ON_BOTH = pytest.mark.parametrize("every_minizinc", ["native", "wasm"] if SCALE >= 1 else ["native"], indirect=True)
pytestmark = pytest.mark.needs("any_minizinc")


@pytest.fixture(autouse=True)
def no_progress(monkeypatch):
    monkeypatch.setattr("hallset.commands.explain._QUIET_SECONDS", 3600)


@pytest.fixture
def explained(write, hallset_command, tmp_path, monkeypatch):
    """Gives the JSON for a model, with `places` added: each part of the conflict as its line and its loop values."""
    monkeypatch.chdir(tmp_path)

    def call(text, *flags):
        write("m.mzn", text)
        code, output, message = hallset_command("explain", "m.mzn", "--json", *flags)
        assert code == 0, message
        found = json.loads(output)
        return found | {"places": [(part["line"], *part["with"].values()) for part in found["conflict"]]}

    return call


@ON_BOTH
def test_the_stored_format(every_minizinc, hallset_command, monkeypatch):
    monkeypatch.chdir(HERE)
    output = hallset_command("explain", "week.mzn", "--repair", "--json", "--keep", "week.mzn:9-10")[1]
    stored = json.loads((HERE / "week.json").read_text())
    assert json.loads(output) == stored
    manual = (ROOT / "docs" / "explain.md").read_text()
    assert [key for key in {*stored, *stored["repair"], *stored["conflict"][0]} if f"`{key}`" not in manual] == []


def test_the_manuals_example_prints_what_it_says(write, hallset_command, tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "explain.md").read_text()
    model, printed = re.search(
        r"`week.mzn`:\n\n(.*?)\n\n\S.*?\$ hallset explain week.mzn\n(.*?)\n\n\S", manual, re.S
    ).groups()
    monkeypatch.chdir(tmp_path)
    write("week.mzn", textwrap.dedent(model))
    assert hallset_command("explain", "week.mzn") == (0, textwrap.dedent(printed) + "\n", "")


@ON_BOTH
def test_the_shared_models(every_minizinc, shared):
    expected = json.loads((shared / "explain" / "expected.json").read_text())
    for name, answer in expected.items():
        found = explain(Job(shared / "explain" / f"{name}.mzn"), repair=True).to_json()
        assert [{"line": part["line"], "with": part["with"]} for part in found["conflict"]] in answer["conflicts"]
        assert found["minimal"] and found["repair"]["fewest"]
        assert len(found["repair"]["drop"]) == answer["fewest_to_drop"]
    assert len(expected) >= 8


# Each has its MiniZinc and its meaning. Some are forms that MiniZinc folds away, or that may be undefined.
FORMS = [
    ("x[i] = x[{a}]", lambda x, i, a, c: x[i] == x[a]),
    ("x[i] != x[{a}] + {c} - 2", lambda x, i, a, c: x[i] != x[a] + c - 2),
    ("x[i] < x[{a}]", lambda x, i, a, c: x[i] < x[a]),
    ("x[i] >= {c}", lambda x, i, a, c: x[i] >= c),
    ("x[i] * x[{a}] <= 2 * {c}", lambda x, i, a, c: x[i] * x[a] <= 2 * c),
    ("x[i] * x[{a}] >= 3 * {c}", lambda x, i, a, c: x[i] * x[a] >= 3 * c),
    ("[3, 1, 2][x[i]] <= x[{a}] + 1", lambda x, i, a, c: x[i] <= 3 and [3, 1, 2][x[i] - 1] <= x[a] + 1),
    ("4 div (x[i] - {c}) >= 0", lambda x, i, a, c: x[i] > c),
    ("(x[i] = {c} \\/ x[{a}] = 1)", lambda x, i, a, c: x[i] == c or x[a] == 1),
    ("all_different([x[j] | j in 1..4 where j != i])", lambda x, i, a, c: len({x[j] for j in x if j != i}) == 3),
    ("sum(x) <= 6 + i + {c}", lambda x, i, a, c: sum(x.values()) <= 6 + i + c),
    ("(let {{ var 1..2: h }} in x[i] = 2 * h)", lambda x, i, a, c: x[i] % 2 == 0),
]


def random_model(random):
    """The text, and the meaning of each part by its line and loop value."""
    lines, meanings = ['include "all_different.mzn"; array[1..4] of var 1..4: x;'], {}
    for _ in range(random.randint(2, 3)):
        loop = sorted(random.sample(range(1, 5), random.randint(1, 2)))
        lines.append(f"constraint forall(i in {loop})(")
        for joint in [" /\\"] * random.randint(0, 1) + [");"]:
            (text, meaning), a, c = random.choice(FORMS), random.randint(1, 4), random.randint(1, 4)
            lines.append(text.format(a=a, c=c) + joint)
            meanings |= {(len(lines), str(i)): (meaning, i, a, c) for i in loop}
    return "\n".join(lines), meanings


@ON_BOTH
def test_random_models_agree_with_brute_force(every_minizinc, explained):
    def satisfied_by(values):
        x = dict(enumerate(values, 1))
        return frozenset(place for place, (meaning, *arguments) in meanings.items() if meaning(x, *arguments))

    sweep = Sweep("explain", 24, several_in_conflict=8, several_to_drop=4)
    for random in sweep:
        text, meanings = random_model(random)
        satisfied = set(map(satisfied_by, product(range(1, 5), repeat=4)))
        found = explained(text, "--repair")
        assert found["status"] == ("satisfiable" if can_hold(meanings, satisfied) else "unsatisfiable"), text
        if found["status"] == "unsatisfiable":
            assert found["minimal"] and is_minimal_conflict(found["places"], satisfied), text
        dropped = {(part["line"], part["with"]["i"]) for part in found["repair"]["drop"]}
        assert found["repair"]["fewest"] and len(dropped) == len(meanings) - max(map(len, satisfied)), text
        assert satisfied_by(found["repair"]["solution"]["x"]) == meanings.keys() - dropped, text
        sweep.met.update(several_in_conflict=len(found["places"]) > 1, several_to_drop=len(dropped) > 1)


@ON_BOTH
def test_names_and_loop_values(every_minizinc, explained):
    found = explained(r"""enum Crew = {Ann, 'Bo B'}; array[Crew] of var 0..3: x; var set of Crew: team;
        constraint :: "cap \(1 + 1) %" forall(c in team, s in [{Ann}], t in ["a\"é"])(x[c] <= 1);
        constraint forall(v in x)((v >= 2) :: "floor");
        constraint forall(c in Crew where x[c] > 0 /\ c != Ann)(c in team);""")
    assert found["places"] == [(2, "Bo B", "{Ann}", 'a"é'), (3, "x[Bo B]"), (4, "Bo B")]
    assert [part["name"] for part in found["conflict"]] == ["cap 2 %", "floor", None]


@ON_BOTH
def test_a_repairs_solution_is_in_the_users_terms(every_minizinc, write, hallset_command):
    text = """enum E = {A, B, C}; var set of E: s; var opt 1..2: o; array[0..1, 1..1] of var E: e; var 1..3: k;
        var 0.0..9.0: f; constraint f = 0.5 * k; constraint f > 1.2;
        constraint s = {A, C} /\\ absent(o) /\\ e[0, 1] > A /\\ e[0, 1] < e[1, 1] /\\ k > 3;"""
    output = hallset_command("explain", write("m.mzn", text), "--repair")[1]
    assert "drop 1 part (no fewer will do)" in output and "The bounds cannot meet: k is at most 3." in output
    assert output.endswith("  s = {A, C};\n  o = <>;\n  e = [[B], [C]];\n  k = 3;\n  f = 1.5;\n")
    assert re.search(r"taken as given.*\n.*m.mzn:2: f = 0.5 \* k\n\n", output)


@ON_BOTH
def test_included_files_are_unfolded_as_people_save_them(every_minizinc, explained, write, tmp_path):
    write("rules/low.mzn", codecs.BOM_UTF8 + b'include "../high.mzn"; % caf\xe9\r\n\r\nconstraint\tx < y;')
    write("high.mzn", "constraint y ≤ z;".encode("utf-16"))
    far = write("far/last.mzn", "% old Mac\rconstraint z < x + n;")
    write("n.json", '{"n": 1}')
    text = f'int: n; var 1..9: x; var 1..9: y; var 1..9: z; include "low.mzn"; include "{far}";'
    found = explained(text, "-I", "rules", "n.json")
    places = {(Path(part["file"]).as_posix(), part["line"], part["text"]) for part in found["conflict"]}
    assert places == {("rules/low.mzn", 3, "x < y"), ("high.mzn", 1, "y ≤ z"), ("far/last.mzn", 2, "z < x + n")}


@pytest.mark.parametrize(
    ("text", "sentence"),
    [
        (
            "array[1..3] of var 1..3: q; constraint all_different(i in 1..3)(q[i] + i);"
            "constraint forall(i in 1..3)(q[i] + i in 3..4)",
            "These 3 variables (q[1] + 1, q[2] + 2 and q[3] + 3) must all differ, and only 2 values are open",
        ),
        (
            "enum S = {Day, Night}; array[1..4] of var S: s; constraint count(s, Day) >= 3 /\\ count(s, Night) >= 2",
            "2 sums together must be at least 5, but their variables can make at most 4.",
        ),
        (
            "enum S = {Day, Night}; array[1..3] of var S: s; constraint sum(v in s)(v = Day) > 2 /\\ s[1] != Day",
            "(s[1] = Day) + (s[2] = Day) + (s[3] = Day) must be at least 3, but can be at most 2.",
        ),
        (
            "array[1..3] of var 0..4: s; constraint cumulative(s, [3, 3, 3], [2, 2, 2], 3)",
            "and must run for 9 units between times 0 and 7, where there is room for only 7.",
        ),
    ],
    ids=["expressions", "counts", "comparisons", "cumulative"],
)
@ON_BOTH
def test_sentences_see_through_flattening(text, sentence, every_minizinc, explained):
    includes = "".join(f'include "{name}.mzn";' for name in ("all_different", "count_fn", "cumulative"))
    assert sentence in explained(includes + text)["sentence"]


@ON_BOTH
def test_a_global_in_an_index_holds_in_both_directions(every_minizinc, explained):
    found = explained("""include "all_different.mzn"; array[1..3] of var 1..3: x; var -1..1: y;
        constraint x = [1, 2, 3] /\\ y < 0;
        constraint [1, 0][1 + all_different(x)] > 0 \\/ y * all_different(x) >= 0;""")
    assert found["places"] == [(2,), (2,), (3,)]


LADDER = """array[1..3] of var 1..3: x;
constraint :: "rise" forall(i in 1..2)(x[i] < x[i + 1]);
constraint x[1] > 1;
"""


def test_kept_parts_are_not_blamed(explained):
    found = explained(LADDER, "--keep", "3", "--keep", "rise,i=1", "--repair")
    assert found["places"] == [(2, "2")] and found["repair"]["drop"] == found["conflict"]
    found = explained(LADDER, "--keep", "rise", "--keep", "m.mzn:3", "--repair")
    assert (found["status"], found["cause"], found["conflict"], found["repair"]) == ("unsatisfiable", "given", [], None)


@pytest.mark.parametrize(
    "declarations", ["var 5..9: x; var 0..4: y = x;", "var 1..3: x; var 1..3: y; var 7..7: z = x * y;"]
)
def test_the_domains_alone_may_be_at_fault(declarations, explained):
    found = explained(f"{declarations}\nconstraint x != y /\\ x > 99;")
    assert (found["status"], found["cause"], found["conflict"]) == ("unsatisfiable", "domains", [])


def test_a_constraint_that_gives_needed_bounds_is_taken_as_given(explained):
    found = explained("""var int: x;
        constraint x in 1..4;
        constraint forall(v in lb(x)..ub(x))(x != v);""")
    assert found["places"] == [(3, value) for value in "1234"]
    assert found["given"] == [{"file": "m.mzn", "line": 2, "text": "x in 1..4"}]


@pytest.mark.parametrize(
    "text",
    [
        "var 1..2: x;\nconstraint (x > 1;",
        "var 1..2: x;\nconstraint x > 1 /\\ ;",
        'var 1..2: x;\nconstraint forall(i in 1..2)(x > "a");',
        'int: n = 1;\nconstraint assert(n > 1, "too few");',
    ],
)
def test_an_error_is_minizincs_own(text, write, hallset_command):
    model = write("m.mzn", text)
    code, output, message = hallset_command("explain", model)
    assert (code, output) == (2, "") and "m.mzn:2: " in message
    assert message == hallset_command("solve", model)[2]


def test_other_bad_input_gets_one_line(write, hallset_command):
    model = write("m.mzn", LADDER)
    for arguments, cause in [
        ([model, "--keep", "fall"], "--keep fall: no part"),
        ([write("m.fzn", "solve satisfy;")], "already flattened"),
        ([model, "absent.dzn"], "cannot read absent.dzn"),
    ]:
        code, _, message = hallset_command("explain", *arguments)
        assert code == 2 and cause in message and message.count("\n") == 1


def test_a_model_is_flattened_once(explained, monkeypatch):
    sessions, real = [], flattening.open_session
    monkeypatch.setattr(flattening, "open_session", lambda *arguments: sessions.append(1) or real(*arguments))
    assert len(explained(LADDER)["places"]) == 3 and len(sessions) == 1


def test_solve_points_to_explain(write, hallset_command):
    model = write("my model.mzn", "int: n; var 1..2: x; constraint x > n;")
    assert hallset_command("solve", model, "-D", "n=2")[2].endswith(f"hallset explain '{model}' -D n=2\n")
    assert "explain" not in hallset_command("solve", model, "-D", "n=1")[2]


# No search here can tell that 14 pigeons need 14 holes.
PIGEONS = "array[1..14] of var 1..13: x; var int: p = sum(i, j in 1..14 where i < j)(abs(x[i] - x[j]) < 1);\n"


def test_a_time_limit_may_leave_the_answer_unknown(explained):
    found = explained(PIGEONS + "constraint p mod 100 = 0;", "-t", "700", "--repair")
    assert (found["status"], found["minimal"], found["conflict"], found["repair"]) == ("unknown", False, [], None)


def test_ctrl_c_gives_the_conflict_so_far(write):
    """To know whether the second part is needed, one must know that the pigeons do not fit."""
    model = write("m.mzn", PIGEONS + "var bool: b; constraint p mod 100 = 0 /\\ p mod 100 != 0;")
    command = [sys.executable, "-P", "-m", "hallset", "explain", model]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert any("shrinking a conflict of 2 parts" in line for line in process.stderr)
        os.kill(process.pid, signal.SIGINT)
        output = process.communicate()[0]
    assert process.returncode == 0 and "These 2 parts" in output and "may not be minimal" in output
