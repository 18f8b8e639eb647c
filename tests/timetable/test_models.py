import random
import re
import runpy
from pathlib import Path

import pytest

from hallset.resources import model_path
from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance
from hallset.timetable.rules import check
from hallset.timetable.rules.conflicts import large_clique
from hallset.timetable.solving.data import MODELS, as_dzn
from hallset.toolchain import runner
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Status

# models/timetable_tiny.dzn, stated again so that brute force owes nothing to MiniZinc.
TINY = Instance(
    exams=("Art", "Biology", "Chemistry", "Drama", "English", "French"),
    students={"1": {0, 1, 2}, "2": {1, 2, 3}, "3": {2, 3, 4}, "4": {0, 5}},
    sizes=(2, 2, 3, 2, 1, 1),
    periods=4,
    windows={0: {1, 2, 3}, 1: {1, 2, 4}, 3: {2, 3, 4}, 5: {1, 4}},
    seats=4,
)
SOLVERS = [("hallset", "native"), ("hallset", "paper"), ("gecode", "paper"), ("chuffed", "paper")]


def tiny_job(objective, solver, encoding, **options):
    data = (model_path("timetable_tiny.dzn"),)
    return Job(model_path(MODELS[objective]), data, solver=solver, encoding=encoding, **options)


@pytest.mark.sampled
@pytest.mark.parametrize(("solver", "encoding"), SOLVERS)
def test_every_solver_lists_the_same_timetables_as_brute_force(brute_force, solver, encoding):
    outcome = runner.run(tiny_job(Objective.NONE, solver, encoding, all_solutions=True))
    expected = sorted(brute_force(TINY))
    assert outcome.status is Status.ALL_SOLUTIONS and len(expected) > 10
    assert sorted(solution.values["period"] for solution in outcome.solutions) == expected


@pytest.mark.sampled
@pytest.mark.parametrize("objective", [Objective.PERIODS, Objective.SPREAD])
@pytest.mark.parametrize(("solver", "encoding"), SOLVERS)
def test_every_solver_proves_the_optimum_of_brute_force(brute_force, objective, solver, encoding):
    outcome = runner.run(tiny_job(objective, solver, encoding))
    timetables = list(brute_force(TINY))
    assert outcome.status is Status.OPTIMAL
    assert outcome.solutions[-1].values["period"] in timetables
    assert outcome.solutions[-1].objective == min(check.cost(TINY, periods, objective) for periods in timetables)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(12))
def test_written_data_means_what_the_instance_does(tmp_path, random_instance, brute_force, seed):
    instance = random_instance(random.Random(seed))
    objective = list(MODELS)[seed % 3]
    (tmp_path / "data.dzn").write_text(as_dzn(instance, large_clique(instance)))
    listing = objective is Objective.NONE
    outcome = runner.run(Job(model_path(MODELS[objective]), (tmp_path / "data.dzn",), all_solutions=listing))
    timetables = sorted(brute_force(instance))
    if not timetables:
        assert outcome.status is Status.UNSATISFIABLE
    elif listing:
        assert sorted(solution.values["period"] for solution in outcome.solutions) == timetables
    else:
        assert outcome.solutions[-1].objective == min(
            check.cost(instance, periods, objective) for periods in timetables
        )


def test_the_school_data_file_holds_the_school_spreadsheets(timetable, school, tmp_path):
    assert timetable(*school, "--write-data", tmp_path / "school.dzn").status == 0
    written, kept = (  # any clique of that size will do
        re.sub(r"(?m)^clique = .*", lambda line: re.sub(r"\d", "", line[0]), path.read_text())
        for path in (tmp_path / "school.dzn", model_path("timetable_school.dzn"))
    )
    assert written == kept


def test_the_school_enrolments_are_what_the_generator_makes(school):
    generator = runpy.run_path(str(Path(__file__).parents[2] / "benchmarks" / "timetable_school.py"))
    assert school[0].read_text().splitlines()[1:] == [",".join(row) for row in generator["enrolments"](60, 1)]
