import itertools
import random
import re
import time
from dataclasses import replace

import pytest

from hallset.errors import HallsetError
from hallset.timetable.diagnosis.counting import periods_lower_bound, refute, refute_overlap
from hallset.timetable.diagnosis.explain import explain
from hallset.timetable.diagnosis.feasibility import fits
from hallset.timetable.diagnosis.impossibility import impossibility
from hallset.timetable.instance import Enrolments, Instance
from hallset.timetable.limit import Limit
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance
from hallset.timetable.rules.conflicts import large_clique

from ..sweeps import scaled


def later():
    return Limit(time.monotonic() + 600)


def instance_of(students, periods, windows=()):
    """Exams are letters, and a student is named after the exams they sit."""
    exams = tuple(sorted(set("".join(students))))
    enrolments = Enrolments(exams, {name: frozenset(map(exams.index, name)) for name in students})
    restricted = {exams.index(exam): frozenset(window) for exam, window in dict(windows).items()}
    return Instance(exams, enrolments.students, enrolments.sizes(), periods, restricted)


# Exam a needs period 1 for the first student's sake, and period 3 for the second's.
TWO_STUDENTS = instance_of(["abc", "ade", "ax", "xy"], 3, {"b": (2, 3), "c": (2, 3), "d": (1, 2), "e": (1, 2)})
RING = ["ab", "bc", "cd", "de", "ae"]


def pairs_with_little_choice(rng):
    """Mostly beyond counting: where these are impossible, it takes a chain of students to show it."""
    pairs = rng.sample([one + other for one, other in itertools.combinations("abcdefg", 2)], 11)
    windows = {exam: rng.sample([1, 2, 3], 2) for exam in sorted(set("".join(pairs))) if rng.random() < 0.8}
    return instance_of(pairs, 3, windows)


def assert_is_part_of(core, instance):
    place = [instance.exams.index(name) for name in core.exams]
    assert core.periods == instance.periods and core.seats in (None, instance.seats)
    assert list(core.sizes) == [instance.sizes[exam] for exam in place]
    assert all({place[exam] for exam in exams} <= instance.students[name] for name, exams in core.students.items())
    assert all(window == instance.windows[place[exam]] for exam, window in core.windows.items())


def with_one_thing_less(core):
    exams = set(range(len(core.exams)))
    yield from (core.with_exams(exams - {exam}) for exam in exams)
    yield from (core.with_students(core.students.keys() - {name}) for name in core.students)
    yield from (core.with_windows(core.windows.keys() - {exam}) for exam in core.windows)
    if core.seats is not None:
        yield replace(core, seats=None)


def test_explanations_are_impossible_and_irreducible(random_instance, brute_force):
    rng = random.Random(1)
    explained = needing_search = 0
    for index in range(scaled(500)):
        instance = random_instance(rng) if index % 2 else pairs_with_little_choice(rng)
        possible = any(brute_force(instance))
        assert fits(instance, later()) is possible
        counted = refute(instance, large_clique(instance))
        for part in filter(None, [counted, refute_overlap(instance)]):
            assert_is_part_of(part, instance)
            assert not any(brute_force(part))
        if possible:
            continue
        explanation = explain(counted or instance, later(), lambda _: None)
        assert explanation.irreducible
        assert_is_part_of(explanation.core, instance)
        assert not any(brute_force(explanation.core))
        assert all(list(itertools.islice(brute_force(part), 1)) for part in with_one_thing_less(explanation.core))
        assert impossibility(explanation, instance).startswith("Impossible")
        explained += 1
        needing_search += counted is None
    assert explained > scaled(100) and needing_search > scaled(30)


def test_the_lower_bound_on_periods_is_sound_and_knows_windows(random_instance, brute_force):
    rng = random.Random(2)
    above_clique = 0
    for _ in range(scaled(500)):
        instance = random_instance(rng)
        if fewest := min(map(max, brute_force(instance)), default=None):
            clique = large_clique(instance)
            bound = periods_lower_bound(instance, clique)
            assert len(clique) <= bound <= fewest
            above_clique += bound > len(clique)
    assert above_clique > scaled(8)


def test_a_plain_shortage_of_seats_is_told_as_a_sum(timetable, enrol):
    ran = timetable(enrol({"Ann": "ab", "Bob": "cd", "Cy": "e"}), "--periods", 2, "--seats", 2)
    assert ran.status == 3 and "That takes 5 seats in all, and there are only 4." in ran.out and "Ann" not in ran.out


def test_the_overlap_gives_a_cause_that_no_single_student_accounts_for(brute_force):
    assert all(any(brute_force(TWO_STUDENTS.with_students([name]))) for name in TWO_STUDENTS.students)
    assert refute(TWO_STUDENTS, large_clique(TWO_STUDENTS)) is None
    cycle = refute_overlap(TWO_STUDENTS)
    assert set(cycle.students) == {"abc", "ade"}
    assert not any(brute_force(cycle))


@pytest.mark.parametrize("step", range(1, 5))
def test_ctrl_c_leaves_a_true_explanation(brute_force, step):
    instance = instance_of([*RING, "af", "fg", "gh", "hc", "hi", "ia"], 2)
    steps = itertools.count(1)
    limit = later()

    def press(_):
        if next(steps) == step:
            limit.cancel.set()

    explanation = explain(instance, limit, press)
    assert not any(brute_force(explanation.core))
    assert limit.cancel.is_set() and not explanation.irreducible


def test_an_explanation_cut_short_says_so(brute_force):
    explanation = explain(instance_of([*RING, "ac"], 2), Limit(0), lambda _: None)
    assert not any(brute_force(explanation.core))
    assert "cut off" in impossibility(explanation, explanation.core)


def test_a_false_claim_of_impossibility_is_caught():
    with pytest.raises(HallsetError, match="a second search found one"):
        explain(instance_of(RING, 3), later(), lambda _: None)


@pytest.mark.parametrize(
    ("instance", "exams", "students"),
    [
        (instance_of(["abc", "cd"], 2), "abc", 1),
        (instance_of([*RING, "af", "fg"], 2), "abcde", 5),
        (TWO_STUDENTS, "abcde", 2),
    ],
    ids=["one student", "ring of students", "two students"],
)
def test_the_printed_explanation_is_itself_impossible(
    timetable, enrol, write_csv, brute_force, instance, exams, students
):
    rows = [(instance.exams[exam], period, period) for exam, window in instance.windows.items() for period in window]
    availability = write_csv("a.csv", [("exam", "first", "last"), *rows])
    out = availability.with_name("out.csv")
    enrolments = enrol({name: name for name in instance.students})
    ran = timetable(enrolments, "--periods", instance.periods, "--availability", availability, "--out", out)
    assert ran.status == 3 and ran.out.startswith("Impossible") and not out.exists()

    groups = [listed.replace(", ", "") for listed in re.findall(r"^  student \w+, who sits (.*)", ran.out, re.M)]
    windows = {
        exam: range(int(first), int(last or first) + 1)
        for exam, first, last in re.findall(r"^  (\w)  only periods? (\d)-?(\d?)$", ran.out, re.M)
    }
    printed = instance_of(groups, instance.periods, windows)
    assert ("".join(printed.exams), len(groups)) == (exams, students)
    assert not any(brute_force(printed))


def test_too_few_seats_are_explained_by_sizes(timetable, enrol):
    enrolments = enrol({f"{exam}{index}": [exam] for exam in "abc" for index in range(3)} | {"z": ["d"]})
    ran = timetable(enrolments, "--periods", 2, "--seats", 5)
    assert ran.status == 3
    assert "These 3 exams cannot all be placed in 2 periods of 5 seats" in ran.out
    assert "  a  any period; 3 students" in ran.out
    assert "This exam cannot be placed" in timetable(enrolments, "--periods", 9, "--seats", 2).out


def test_real_data_with_too_few_periods_comes_down_to_a_clique(shared):
    instance = read_instance(shared / "data" / "toronto" / "hec-s-92.stu", Reading(print), periods=12)
    core = explain(refute(instance, large_clique(instance)), later(), lambda _: None).core
    assert_is_part_of(core, instance)
    pairs = {pair for exams in core.students.values() for pair in itertools.combinations(sorted(exams), 2)}
    assert pairs == set(itertools.combinations(range(13), 2)) and len(core.exams) == 13
