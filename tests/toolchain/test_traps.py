"""Small inputs of kinds that broke other solvers, or ours. The first line of each states the right result.

test_known_faults.py has each kind on data of our own.
"""

from pathlib import Path

import pytest

from hallset.toolchain.job import Job
from hallset.toolchain.runner import run

TRAPS = Path(__file__).resolve().parents[3] / "shared" / "traps"
DONE, UNSATISFIABLE = "==========\n", "=====UNSATISFIABLE=====\n"


def traps(pattern):
    """With no ../shared, one stand-in, for the fixture to skip."""
    return pytest.mark.parametrize("name", sorted(path.name for path in TRAPS.glob(pattern)) or [pattern])


def stated(path):
    kind, _, value = path.read_text().splitlines()[0].removeprefix("% expect: ").partition("=")
    return kind, int(value or 0)


@traps("*.mzn")
def test_a_model_gives_its_stated_result(name, shared, every_minizinc):
    kind, value = stated(TRAPS / name)
    settings = {"solver_flags": ("--check",), "minizinc_flags": ("--non-unique",), "seconds": 100}
    outcome = run(Job(TRAPS / name, all_solutions=kind != "optimum", **settings))
    if kind == "optimum":
        assert (outcome.status, outcome.solutions[-1].values["objective"]) == ("optimal", value)
    else:
        assert (outcome.status, len(outcome.solutions)) == ("all solutions" if value else "unsatisfiable", value)


@traps("*.fzn")
def test_flatzinc_gives_its_stated_result(name, shared, hallset_command):
    kind, value = stated(TRAPS / name)
    code, output, _ = hallset_command("solve", "-a", "--check", TRAPS / name)
    *solutions, end = output.split("----------\n")
    expected = {"solutions": (0, value, DONE), "unsat": (0, 0, UNSATISFIABLE), "error": (2, 0, "")}
    assert (code, len(solutions), end) == expected[kind]
