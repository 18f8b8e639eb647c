import csv
import itertools
import random

from hallset.timetable.instance import Instance
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance
from hallset.timetable.rules import check

from ..sweeps import sample, scaled

INSTANCE = Instance(("Art", "Bio", "Chem"), {"Ann": {0, 1}, "Bob": {0, 1}, "Cy": {2}}, (2, 2, 1), 8, {2: {1, 8}}, 2)


def test_each_broken_rule_is_named():
    assert check.faults(INSTANCE, [2, 3, 1]) == []
    assert check.faults(INSTANCE, [2, 3]) == ["it places 2 exams, and there are 3"]
    assert check.faults(INSTANCE, [0, 9, 1]) == ["Art may not take period 0", "Bio may not take period 9"]
    assert check.faults(INSTANCE, [2, 3, 4]) == ["Chem may not take period 4"]
    assert check.faults(INSTANCE, [1, 2, 1]) == ["period 1 needs 3 seats, and there are 2"]
    assert "Ann and Bob sit Art and Bio in period 2" in check.faults(INSTANCE, [2, 2, 1])


def test_spread_cost_halves_with_each_period_between():
    assert [check.spread_cost(INSTANCE, [7 - gap, 7, 8]) for gap in range(1, 7)] == [32, 16, 8, 4, 2, 0]


def test_the_checker_accepts_exactly_the_timetables(random_instance, brute_force):
    rng = random.Random(1)
    for _ in range(scaled(12)):
        instance = random_instance(rng)
        candidates = map(list, itertools.product(range(1, instance.periods + 1), repeat=len(instance.exams)))
        assert [periods for periods in candidates if not check.faults(instance, periods)] == sorted(
            brute_force(instance)
        )


def test_the_published_timetables_have_their_reference_costs(shared):
    folder = shared / "data" / "toronto"
    references = list(csv.DictReader((folder / "reference.csv").read_text().splitlines()))
    assert len(references) == 13
    for reference in sample("toronto", references):
        path = folder / f"{reference['instance']}.stu"
        instance = read_instance(path, Reading(print), periods=int(reference["periods"]))
        numbers = list(map(int, path.with_suffix(".sol").read_text().split()))
        published = dict(zip(numbers[::2], numbers[1::2], strict=True))
        timetable = [published[int(name)] + 1 for name in instance.exams]
        assert check.faults(instance, timetable) == []
        assert check.spread_cost(instance, timetable) == int(reference["cost"])
