"""Data of each format that --write-data has written still solves."""

from pathlib import Path

import pytest

from hallset.resources import model_path
from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance
from hallset.timetable.rules import check
from hallset.timetable.solving.data import MODELS, OFFICE_MODEL, SEATING_MODEL
from hallset.toolchain import runner
from hallset.toolchain.job import Job

FORMAT_1 = Path(__file__).parent / "data" / "format_1.dzn"  # written by 0.1.0, from this instance
INSTANCE = Instance(
    exams=("Art", "Biology", 'Chimie "générale"', "Drama"),
    students={"Ann": {0, 1}, "Bob": {1, 2}, "Cy": {0, 2, 3}},
    sizes=(2, 2, 2, 1),
    periods=5,
    windows={0: {1, 4, 5}},
    seats=3,
)


@pytest.mark.parametrize("objective", [Objective.NONE, Objective.PERIODS, Objective.SPREAD])
def test_format_1_solves_on_every_model(brute_force, objective):
    best = runner.run(Job(model_path(MODELS[objective]), (FORMAT_1,))).solutions[-1]
    timetables = list(brute_force(INSTANCE))
    assert best.values["period"] in timetables
    if objective is not Objective.NONE:
        assert best.objective == min(check.cost(INSTANCE, timetable, objective) for timetable in timetables)


def test_format_2_solves():
    """Only period 3 has the time and both rooms for the second exam, and its students may have no other that day."""
    best = runner.run(Job(model_path(OFFICE_MODEL), (FORMAT_1.with_name("format_2.dzn"),))).solutions[-1].values
    art, biology, chemistry = best["period"]
    assert biology == 3 and {art, chemistry} <= {1, 2} and best["cost"] == 0
    assert sorted(zip(best["room"][1:3], best["taken"][1:3], strict=True)) == [(1, 2), (2, 1)]


def test_format_2_solves_with_seats_kept(write):
    data = FORMAT_1.with_name("format_2.dzn").read_text().replace("earlier_room = []", "earlier_room = [2, 0, 0, 0]")
    job = Job(model_path("timetable_repair.mzn"), (write("kept.dzn", data + "kept_seats = [1, -1, -1, -1];"),))
    assert runner.run(job).solutions[-1].values["room"][0] == 2


def test_format_3_solves(every_minizinc):
    """Art has extra time that only periods 1 and 3 allow, a seat in room 3, and must otherwise be in room 2."""
    best = runner.run(Job(model_path(SEATING_MODEL), (FORMAT_1.with_name("format_3.dzn"),))).solutions[-1].values
    assert best["period"][0] in (1, 3) and (best["room"][0], best["taken"][0]) == (2, 3)
