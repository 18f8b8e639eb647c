"""The back end for CPMpy, as its users and its tools call it."""

import signal
from concurrent.futures import ThreadPoolExecutor
from itertools import combinations, product

import cpmpy as cp
import pytest
from cpmpy.exceptions import NotSupportedError
from cpmpy.expressions.globalfunctions import FloatSum
from cpmpy.solvers.solver_interface import ExitStatus
from cpmpy.tools.explain import mus

from hallset import HallsetError
from hallset.cpmpy import OverlappingAllDifferent

from ..sweeps import Sweep


def solver_for(*constraints, **objective):
    return cp.SolverLookup.get("hallset", cp.Model(list(constraints), **objective))


def ruler(size):
    """Rulers come at once, and with many marks the proof would take days."""
    marks = cp.intvar(0, 2**size, shape=size)
    gaps = [later - earlier for earlier, later in combinations(marks, 2)]
    return marks, solver_for(marks[0] == 0, cp.IncreasingStrict(marks), cp.AllDifferent(gaps), minimize=marks[-1])


def test_it_is_listed_once_and_is_not_the_default():
    names = [name for name, _ in cp.SolverLookup.base_solvers()]
    assert names.count("hallset") == 1 and names[0] != "hallset" and "hallset" in cp.SolverLookup.supported()


def test_the_overlap_has_the_same_solutions_on_another_solver():
    x = cp.intvar(1, 3, shape=4)
    overlap = OverlappingAllDifferent([x[:3], (x[i] for i in (1, 2, 3)), [x[0], 1], []])
    expected = [row for row in product((1, 2, 3), repeat=4) if len({*row[:3]}) == len({*row[1:]}) == 3 and row[0] != 1]
    assert overlap.value() is None
    for name in ("hallset", "ortools"):
        rows = []
        cp.Model(overlap).solveAll(solver=name, display=lambda rows=rows: rows.append((*x.value(), overlap.value())))
        assert sorted(rows) == [(*row, True) for row in expected]


@pytest.mark.parametrize("is_added_later", [False, True])
def test_the_papers_overlap_stays_whole_under_an_assumption(is_added_later):
    """Its family I. Decomposed, it would outlast any test."""
    n, flag, solver = 12, cp.boolvar(), solver_for()
    x = [cp.intvar(*span) for span in [(1, 2 * n - 1)] * n + [(1, 4 * n - 1)] * 2 * n + [(2 * n, 4 * n - 1)] * n]
    assert not is_added_later or solver.solve()
    solver += flag.implies(OverlappingAllDifferent([x[: 3 * n], x[n:]]))
    assert not solver.solve(assumptions=[flag], time_limit=60) and solver.get_core() == [flag]
    assert x[0].value() is None and solver.solve() and flag.value() is False


def test_mus_finds_a_minimal_conflict():
    for rng in (sweep := Sweep("cpmpy mus", 20, conflicts=12)):
        x = cp.intvar(1, 3, shape=5)
        groups = rng.sample([*combinations(range(5), 2), *combinations(range(5), 3)], 6)
        soft = {cp.AllDifferent(x[list(group)]): group for group in groups}

        def can_hold(chosen):
            rows = product(range(3), repeat=5)
            return any(all(len({row[i] for i in group}) == len(group) for group in chosen) for row in rows)

        if not can_hold(groups):
            sweep.met["conflicts"] += 1
            blamed = [soft[constraint] for constraint in mus(list(soft), solver="hallset")]
            assert not can_hold(blamed) and all(map(can_hold, combinations(blamed, len(blamed) - 1)))


def test_hints_are_followed_replaced_and_never_binding():
    x, flag = cp.intvar(1, 9, shape=4), cp.boolvar()
    solver = solver_for(cp.AllDifferent(x), flag | (x[0] > 1))
    for values, truth in (([7, 2, 9, 4], True), ([3, 8, 1, 6], False)):
        solver.solution_hint([x, ~flag], [values, not truth])
        assert solver.solve() and (list(x.value()), flag.value()) == (values, truth)
    solver.solution_hint(x, [5, 5, 99, None])
    assert solver.solve() and len(set(x.value())) == 4


def test_listing_leaves_the_solver_as_it_was():
    x, y = cp.intvar(1, 3), cp.intvar(1, 2)
    solver = solver_for(x != 2)
    assert (solver.solveAll(solution_limit=1), solver.status().exitstatus) == (1, ExitStatus.FEASIBLE)
    assert (solver.solveAll(), solver.status().exitstatus) == (2, ExitStatus.OPTIMAL)
    solver += y >= 1
    assert solver.solveAll(seed=3) == 4


def test_fractional_weights_are_exact():
    x = cp.intvar(0, 3, shape=2)
    solver = solver_for(cp.sum(x) <= 4)
    solver.maximize(FloatSum([0.25, 1 / 3], x, 0.5))
    assert solver.solve() and (list(x.value()), solver.objective_value()) == ([1, 3], 1.75)


def test_wide_integers_are_exact_and_beyond_them_nothing_is_proved():
    x, y = cp.intvar(0, 2**62, shape=2)
    assert solver_for(x - 2**61 == 3 * y + 1, y == 2**58).solve() and x.value() == 2**61 + 3 * 2**58 + 1
    solver = solver_for(x >= 2**40, y >= 2**40, x * y != 5)
    assert solver.solve() or solver.status().exitstatus == ExitStatus.UNKNOWN


def test_a_time_limit_proves_nothing_and_leaves_no_core():
    _, solver = ruler(16)
    solver.solve(time_limit=0.2)
    assert solver.status().exitstatus in (ExitStatus.FEASIBLE, ExitStatus.UNKNOWN)
    with pytest.raises(HallsetError, match="core only after"):
        solver.get_core()


def test_ctrl_c_returns_the_best_so_far_and_does_no_harm():
    marks, solver = ruler(12)
    assert solver.solve(display=lambda: signal.raise_signal(signal.SIGINT))
    assert solver.status().exitstatus == ExitStatus.FEASIBLE and solver.objective_value() == marks[-1].value()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    solver += marks[-1] < 11
    assert not solver.solve() and solver.status().exitstatus == ExitStatus.UNSATISFIABLE


def test_ctrl_c_is_raised_where_nothing_was_cut_short():
    with pytest.raises(KeyboardInterrupt):
        solver_for(cp.boolvar()).solve(display=lambda: signal.raise_signal(signal.SIGINT))


def test_it_works_off_the_main_thread():
    _, solver = ruler(4)
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(solver.solve).result() and solver.objective_value() == 6


def test_a_refused_constraint_leaves_no_trace():
    x, y = cp.intvar(1, 3, shape=2)
    solver = solver_for(x > 1)
    with pytest.raises(NotSupportedError, match="Hallset has no AddAllDifferent"):
        solver += [abs(x - 5) == 2, y > 1, cp.DirectConstraint("AddAllDifferent", [x, y])]
    assert solver.solveAll() == 2
    solver += abs(x - 5) == 3
    assert solver.solveAll() == 1 and x.value() == 2


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s, x: s.solve(time_limit=0), "time_limit must be"),
        (lambda s, x: s.solve(num_workers=2), "no setting 'num_workers'"),
        (lambda s, x: s.solve(assumptions=[x == 1]), "an assumption is a Boolean variable"),
        (lambda s, x: s.solveAll(solution_limit=0), "solution_limit must be"),
        (lambda s, x: s.solution_hint([x], [1, 2]), "2 values are hinted for 1"),
        (lambda s, x: s.solution_hint([x + 1], [1]), "a hint is for a variable"),
        (lambda s, x: s.minimize([x, x]), "one expression"),
        (lambda s, x: s.add(cp.AllDifferent(x, 1.5)), "whole numbers"),
        (lambda s, x: s.add(cp.AllDifferent(x, 2**70)), "outside the supported range"),
        (lambda s, x: s.add(cp.AllDifferent(x, cp.sum([x - x, 2**62, 2**62, 2**62]))), "outside the supported range"),
        (lambda s, x: OverlappingAllDifferent([x, x]), "a list of groups"),
        (lambda s, x: cp.SolverLookup.get("hallset:fast"), "no subsolver 'fast'"),
    ],
)
def test_bad_input_gets_one_message(call, message):
    with pytest.raises(HallsetError, match=message):
        call(solver_for(), cp.intvar(1, 3))
