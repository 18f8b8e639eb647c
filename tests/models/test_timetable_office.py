"""The model of an exam office, against brute force."""

import random

import pytest

from hallset.resources import model_path
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Status
from hallset.toolchain.runner import run

from .office import as_dzn, judge, least_cost, tiny_office

MODEL = model_path("timetable_office.mzn")


@pytest.mark.parametrize(
    ("solver", "seed"), [*(("hallset", seed) for seed in range(14)), *(("gecode", seed) for seed in range(14, 18))]
)
def test_the_optimum_and_impossibility_are_exact(solver, seed, write):
    data = tiny_office(random.Random(seed))
    outcome = run(Job(MODEL, (write("office.dzn", as_dzn(data)),), solver=solver, free_search=True))
    least = least_cost(data)
    assert outcome.status is (Status.UNSATISFIABLE if least is None else Status.OPTIMAL)
    if least is not None:
        found = outcome.solutions[-1].values
        assert judge(data, found["period"], found["room"], found["taken"]) == found["cost"] == least


def test_the_example_solves_on_every_minizinc(every_minizinc):
    outcome = run(Job(MODEL, (model_path("timetable_office.dzn"),), free_search=True))
    assert outcome.solutions[-1].objective == 264
    assert [warning for warning in outcome.warnings if "not compiled" not in warning] == []
