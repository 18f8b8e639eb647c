"""ITC 2007."""

import csv
import re
import runpy

import pytest

from hallset.errors import HallsetError
from hallset.timetable.goals import Objective
from hallset.timetable.instance import Plan
from hallset.timetable.reading.competition import read_competition, read_solution
from hallset.timetable.reading.options import Reading
from hallset.timetable.rules import check, scoring
from hallset.timetable.solving.prices import goal_prices

from ..sweeps import sample

SMALL = """[Exams:5]
120, 1, 2, 3
60, 1, 4
90,2,4
60, 5
60
[Periods:4]
15:04:2005, 09:00:00, 120, 0
15:04:2005, 13:00:00, 90, 3
15:04:2005, 17:00:00, 120, 0
18:04:2005, 09:00:00, 120, 0
[Rooms:2]
3, 0
2, 11
[PeriodHardConstraints]
2, AFTER, 1
3, EXAM_COINCIDENCE, 2
3, EXAM_COINCIDENCE, 3
0, EXAM_COINCIDENCE, 1
0, EXCLUSION, 4
[RoomHardConstraints]
1, ROOM_EXCLUSIVE
[InstitutionalWeightings]
TWOINAROW, 7
TWOINADAY, 5
PERIODSPREAD, 2
NONMIXEDDURATIONS,10
FRONTLOAD,2,1,100
"""


def test_each_part_of_the_cost_worked_by_hand(write):
    instance = read_competition(write("small.exam", SMALL.replace("\n", "\r\n")), Reading(print))
    plan = Plan([4, 1, 2, 2, 1], [{0: 3}, {0: 2}, {0: 2}, {0: 1}, {1: 0}])
    assert check.faults(instance, plan.periods, plan.seating) == []
    assert list(scoring.comfort_parts(instance, plan).values()) == [7, 0, 2, 10, 100, 11, 6]


def test_the_solution_file_is_optimal_and_reads_back(timetable, write, tmp_path):
    path, out = write("small.exam", SMALL), tmp_path / "small.sln"
    ran = timetable(path, "--out", out)
    assert "ITC 2007 cost: 17 (proved optimal)" in ran.out and "the rule does not count" in ran.err
    assert re.fullmatch(r"([0-3], [01]\n){5}", out.read_text())
    assert "ITC 2007 cost: 17," in timetable(path, "--check", out).out
    ran = timetable(path, "--check", write("bad.sln", "0, 0\n" * 5))
    assert ran.status == 1 and "1 must be before 2" in ran.out


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("[Exams:5]", "[Exams:6]", "line 1: it promises 6 lines, and 5 follow"),
        ("[Exams:5]\n", "", "line 1: an instance of ITC 2007 starts with [Exams:N]"),
        ("[Rooms:2]", "[Halls:2]", "line 12: expected one of the sections"),
        ("18:04:2005", "31:04:2005", 'line 11: "31:04:2005, 09:00:00" is not a date and time'),
        ("2, 11", "2", 'line 14: expected "seats, penalty"'),
        ("2, AFTER, 1", "5, AFTER, 1", "line 16: expected a whole number from 0 to 4"),
        ("2, AFTER, 1", "2, NEAR, 1", 'line 16: "NEAR" is not one of AFTER'),
        ("TWOINADAY, 5\n", "", "has no line for TWOINADAY"),
    ],
)
def test_a_fault_names_its_line(write, old, new, message):
    with pytest.raises(HallsetError, match=re.escape(message)):
        read_competition(write("small.exam", SMALL.replace(old, new)), Reading(print))


def test_the_published_timetables_have_their_costs_by_the_checker_and_by_the_models_tables(shared):
    folder = shared / "data" / "itc2007"
    references = list(csv.DictReader((folder / "reference.csv").read_text().splitlines()))
    score = runpy.run_path(str(folder / "score.py"))["score"]
    assert len(references) == 8
    for reference in sample("itc", references):
        path = folder / f"{reference['instance']}.exam"
        instance = read_competition(path, Reading(pytest.fail))
        plan = read_solution(path.with_suffix(".sln"), instance, Reading(pytest.fail)).plan
        assert check.faults(instance, plan.periods, plan.seating) == []
        assert scoring.comfort_parts(instance, plan) == score(path, path.with_suffix(".sln"))[1]
        prices, pairs = goal_prices(instance, Objective.COMFORT), scoring.period_pairs(instance, plan.periods)
        total = sum(count * prices.pair[early - 1][late - 1] for (early, late), count in pairs.items())
        total += sum(prices.period[e][p - 1] + prices.room[e][min(plan.seating[e])] for e, p in enumerate(plan.periods))
        assert total + prices.mixed * scoring.extra_lengths(instance, plan) == int(reference["published"])
