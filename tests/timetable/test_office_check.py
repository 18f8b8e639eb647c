"""The checker on days, lengths, rooms and rules."""

import datetime
import itertools
import random
from dataclasses import replace

import pytest

from hallset.timetable.goals import Weights
from hallset.timetable.instance import Instance, Plan, Relation, Room, Rule, Session
from hallset.timetable.rules import check, scoring

from ..sweeps import scaled

MOMENTS = [(7, 9), (7, 13), (7, 17), (8, 9), (8, 17), (11, 9)]
OFFICE = Instance(
    exams=("Art", "Bio", "Chem", "Drama"),
    students={"Ann": {0, 1, 2}, "Bob": {0, 1}, "Cy": {0, 3}, "Di": {0}},
    sizes=(4, 2, 1, 1),
    periods=6,
    sessions=tuple(Session(datetime.date(2027, 6, day), datetime.time(hour)) for day, hour in MOMENTS),
    minutes={0: 120, 2: 60, 3: 90},
    period_minutes={1: 120, 4: 90},
    rooms=(Room("Hall", 3), Room("Lab", 2), Room("Gym", 2, frozenset([2]))),
)
PERIODS = [1, 2, 4, 4]
SEATING = [{0: 3, 1: 1}, {1: 2}, {0: 1}, {0: 1}]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"max_per_day": 1}, "Ann and Bob sit Art and Bio on Mon 2027-06-07, and the limit is 1 a day"),
        ({"period_minutes": {1: 119}}, "Art lasts 120 minutes, and period 1 (Mon 2027-06-07 09:00) has 119"),
        ({"rules": (Rule(1, Relation.BEFORE, 0),)}, "Bio must be before Art, but they are in period 2"),
        ({"rules": (Rule(2, Relation.BEFORE, 3),)}, "Chem must be before Drama, but they are in period 4"),
        ({"rules": (Rule(1, Relation.WITH, 3),)}, "Bio must be in the same period as Drama, but"),
        ({"rules": (Rule(2, Relation.NOT_WITH, 3),)}, "Chem must not be in the same period as Drama, but"),
        ({"rules": (Rule(1, Relation.SAME_DAY, 2),)}, "Bio must be on the same day as Chem, but"),
        ({"rules": (Rule(2, Relation.ALONE, 2),)}, "Chem must be alone in its room, but is with Drama"),
        ({"rules": (Rule(2, Relation.ALONE, 2),), "rooms": ()}, "Chem must be alone in its period, but is with Drama"),
    ],
)
def test_a_breach_of_each_rule_is_caught(changes, message):
    assert check.faults(OFFICE, PERIODS, SEATING) == []
    (fault,) = check.faults(replace(OFFICE, **changes), PERIODS, SEATING)
    assert fault.startswith(message)


@pytest.mark.parametrize(
    ("exam", "rooms", "message"),
    [
        (0, {0: 4}, "Hall has 3 seats, but holds 4 students in period 1"),
        (0, {0: 3}, "Art has 4 students, but is given 3 seats"),
        (0, {0: 2, 1: 1, 2: 1}, "Art is split over 3 rooms, and fewer would hold it"),
        (1, {0: 1, 1: 1}, "Bio is split over 2 rooms, and fewer would hold it"),
        (1, {2: 2}, "Gym is closed in period 2 (Mon 2027-06-07 13:00), but holds Bio"),
        (1, {}, "Bio has no room"),
    ],
)
def test_a_breach_of_each_rule_of_rooms_is_caught(exam, rooms, message):
    (fault,) = check.faults(OFFICE, PERIODS, [*SEATING[:exam], rooms, *SEATING[exam + 1 :]])
    assert fault.startswith(message)


def test_exams_that_share_a_room_add_up():
    (fault,) = check.faults(OFFICE, [1, 3, 4, 3], [SEATING[0], {1: 2}, {0: 1}, {1: 1}])
    assert fault == "Lab has 2 seats, but holds 3 students in period 3 (Mon 2027-06-07 17:00): Bio and Drama"
    assert check.faults(OFFICE, PERIODS) == ["it gives the exams no rooms"]


def test_the_checker_accepts_exactly_the_plans(random_office, all_plans):
    rng = random.Random(1)
    accepted = 0
    for _ in range(scaled(120)):
        instance = replace(random_office(rng), splits={})
        rooms = [[{room: size} for room in range(len(instance.rooms))] for size in instance.sizes if instance.rooms]
        every = itertools.product(range(1, instance.periods + 1), repeat=len(instance.exams))
        plans = [Plan(list(p), list(seating) or ()) for p in every for seating in itertools.product(*rooms)]
        valid = list(all_plans(instance))
        for plan in rng.sample(plans, min(40, len(plans))) + valid[:20]:
            assert (plan in valid) == (not check.faults(instance, plan.periods, plan.seating))
        accepted += bool(valid)
    assert accepted > scaled(24)


def test_the_comfort_cost_worked_by_hand():
    # Ann and Bob have two in a row. Ann's third is 24 and 20 hours after those, and Cy's two are 24 hours apart.
    assert scoring.comfort_parts(OFFICE, Plan(PERIODS, SEATING)) == {
        "back-to-back": 2 * 40,
        "same-day": 2 * 40,
        "close": 2 * 8 + 4 + 8 + 4,
        "large-late": 0,
        "mixed-lengths": 10,
    }
    # Art, the largest, is in the last third. It is 96 hours after period 1, and 88 after period 3.
    late = scoring.comfort_parts(replace(OFFICE, weights=Weights(1, 2, 3, 5, 7)), Plan([6, 1, 3, 5], SEATING))
    assert late == {"back-to-back": 0, "same-day": 2, "close": 3 * (8 + 1 + 2), "large-late": 5, "mixed-lengths": 0}


def test_figures_count_students_and_not_pairs():
    assert [count for count, _ in scoring.student_figures(OFFICE, [1, 2, 3, 3])] == [3, 2, 1, 0]
    assert [count for count, _ in scoring.student_figures(OFFICE, [3, 4, 6, 5])] == [0, 0, 0, 2]
