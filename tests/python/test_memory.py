"""A program may solve for as long as it runs."""

import gc
import os
import threading
import tracemalloc

import cpmpy as cp
import pytest

import hallset.cpmpy

from ..sweeps import generator, scaled

SOLVES = max(100, scaled(1000))


def growth(solve, count):
    """Bytes gained over so many solves, once as many again have filled every cache."""
    tracemalloc.start()
    try:
        held = []
        for _ in range(2):
            for _ in range(count):
                solve()
            gc.collect()
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    return held[1] - held[0]


@pytest.mark.parametrize("is_lasting", [True, False])
def test_a_thousand_solves_under_cpmpy(is_lasting):
    rng, x, flags = generator("memory"), cp.intvar(1, 3, shape=5), list(cp.boolvar(shape=6))
    model = cp.Model(
        [flag.implies(cp.AllDifferent(x[[i % 5, (i + 1) % 5, (i + 2) % 5]])) for i, flag in enumerate(flags)]
    )
    lasting, answers = cp.SolverLookup.get("hallset", model), set()

    def solve():
        solver = lasting if is_lasting else cp.SolverLookup.get("hallset", model)
        solver.objective(x[0] + rng.choice([1, 2]) * x[1], minimize=rng.random() < 0.5)
        answers.add(solver.solve(assumptions=rng.sample(flags, rng.randint(1, 5))))

    assert growth(solve, SOLVES) < 16_000 and answers == {True, False}


def test_solves_through_minizinc_leave_nothing_behind(native_minizinc, tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    def solve():
        assert len(hallset.solve(text="array[int] of int: w :: add_to_output;", data={"w": range(2000)})["w"]) == 2000

    def resources():
        return len(os.listdir("/dev/fd")), [thread for thread in threading.enumerate() if thread.name == "hallset"]

    solve()
    before = resources()
    assert growth(solve, 3 + scaled(12)) < 16_000
    assert resources() == before and list(tmp_path.iterdir()) == []
