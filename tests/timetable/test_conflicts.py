import itertools
import random
from dataclasses import replace

from hallset.timetable.instance import Instance
from hallset.timetable.rules.conflicts import large_clique, maximal_students
from hallset.timetable.solving.first_fit import ample_periods


def test_maximal_students_are_those_inside_no_other(random_instance):
    rng = random.Random(1)
    for _ in range(200):
        instance = random_instance(rng)
        groups = {exams for exams in instance.students.values() if len(exams) > 1}
        expected = [group for group in groups if not any(group < other for other in groups)]
        found = maximal_students(instance)
        assert sorted(map(sorted, found.values())) == sorted(map(sorted, expected))
        assert all(instance.students[name] == exams for name, exams in found.items())


def test_the_clique_is_a_largest_one():
    rng = random.Random(2)
    for _ in range(100):
        pairs = [pair for pair in itertools.combinations(range(12), 2) if rng.random() < 0.55]
        sizes, seats = tuple(rng.randint(1, 9) for _ in range(12)), rng.choice([None, 14])
        students = {str(pair): frozenset(pair) for pair in pairs}
        apart = {
            (a, b)
            for a, b in itertools.combinations(range(12), 2)
            if (a, b) in pairs or (seats and sizes[a] + sizes[b] > seats)
        }
        clique = large_clique(Instance(tuple("abcdefghijkl"), students, sizes, 12, seats=seats))
        assert apart.issuperset(itertools.combinations(clique, 2))
        larger = itertools.combinations(range(12), len(clique) + 1)
        assert not any(apart.issuperset(itertools.combinations(exams, 2)) for exams in larger)


def test_ample_periods_are_enough_if_any_number_is(random_instance, brute_force):
    rng = random.Random(4)
    for _ in range(150):
        instance = random_instance(rng).with_exams(range(3))
        assert any(brute_force(replace(instance, periods=ample_periods(instance)))) == any(
            brute_force(replace(instance, periods=8))
        )
