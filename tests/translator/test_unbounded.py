"""`var int` without bounds: every answer is right, and the 64-bit range is never taken for a proof."""

import pytest

from translator.checking import holds
from translator.errors import FlatZincError

from ..sweeps import Sweep
from .calls import LARGE
from .drafts import Run, Unfinished
from .test_constraints import WITH_INTEGERS, lone_call

ENOUGH = 40
TOP = 2**63 - 1


@pytest.mark.parametrize("name", WITH_INTEGERS)
def test_a_call_on_unbounded_variables(name):
    for rng in (sweep := Sweep(f"unbounded {name}", 15, solved=3)):
        draft = lone_call(name, rng, far=rng.choice([(), LARGE]))
        known = draft.brute_force()
        for variable in rng.sample(draft.variables, min(len(draft.variables), rng.randint(1, 2))):
            variable.domain = None
        text = draft.text()
        try:
            run = Run(text, most_polls=3, enumerating=True, learning=rng.random() < 0.7)
            found = run.rows(ENOUGH)
        except FlatZincError as refusal:
            assert "bounds" in refusal.cause, text
            continue
        except Unfinished:  # some calls amount to factoring, or to a search of all integers
            sweep.met["unfinished"] += 1
            continue
        assert len(set(found)) == len(found) and all(holds(draft.constraints[0], row) for row in found), text
        assert len(found) == ENOUGH or set(known) <= set(found), text
        sweep.met["solved" if found else "unsolved"] += 1
    assert sweep.met["unfinished"] <= 4 + sweep.met["solved"] + sweep.met["unsolved"]


@pytest.mark.parametrize(
    "constraints",
    [
        "int_times(v0, v0, v1)",
        "int_pow(v0, 3, v1)",
        f"int_plus(v0, {TOP}, v1)",
        f"int_lin_eq([{2**40}, -1], [v0, v1], 0)",
        f"int_lin_le([{2**40}, 1], [v0, v1], 0)",
        f"int_lt({TOP}, v1)",
        f"int_div(v1, v0, {2**40})",
        f"int_le({TOP}, v2); constraint int_lt(v2, v1)",
        f"int_le({TOP}, v2); constraint int_le({TOP}, v1); constraint hallset_all_different([v1, v2])",
        f"int_le({TOP}, v2); constraint hallset_disjunctive([v1, v2], [1, 1]); constraint int_le(v2, v1)",
    ],
)
def test_solutions_beyond_64_bits_are_not_called_unsatisfiable(constraints):
    text = f"var {2**32}..{2**32 + 1}: v0; var int: v1; var int: v2; constraint {constraints}; solve satisfy;"
    run = Run(text)
    assert (run.rows(1), run.problem.is_exhaustive()) == ([], False)


@pytest.mark.parametrize("free_search", [False, True])
@pytest.mark.parametrize(
    ("constraints", "goal", "optimum"),
    [
        ("int_times(v0, v0, v1)", "maximize", 3_000_000_001**2),
        ("int_lin_le([1, -3], [v1, v0], 5)", "maximize", 9_000_000_008),
        ("int_abs(v2, v1)", "minimize", 0),
        ("int_times(v2, v2, v1); constraint int_le(1000, v1)", "minimize", 1024),
        ("int_lt(v0, v2); constraint int_lt(v2, v1)", "minimize", 3_000_000_002),
    ],
)
def test_optima_of_unbounded_objectives(constraints, goal, optimum, free_search):
    text = f"var 3000000000..3000000001: v0; var int: v1; var int: v2; constraint {constraints}; solve {goal} v1;"
    run = Run(text, free_search=free_search)
    assert run.rows(100_000)[-1][1] == optimum


def test_a_cycle_of_unbounded_variables_is_refuted():
    run = Run("var int: v0; var int: v1; constraint int_lt(v0, v1); constraint int_lt(v1, v0); solve satisfy;")
    assert (run.rows(1), run.problem.is_exhaustive()) == ([], True)
