"""Solving, re-planning and explaining with days, lengths, rooms and rules, against brute force."""

import itertools
import random
import time
from dataclasses import replace

import pytest

from hallset.timetable.diagnosis.counting import periods_lower_bound, refute
from hallset.timetable.diagnosis.explain import explain
from hallset.timetable.diagnosis.feasibility import fits
from hallset.timetable.diagnosis.impossibility import impossibility
from hallset.timetable.goals import Objective
from hallset.timetable.instance import GONE, Instance, Plan, Relation
from hallset.timetable.limit import Limit
from hallset.timetable.rules import check, scoring
from hallset.timetable.rules.conflicts import large_clique
from hallset.timetable.rules.seats import seated
from hallset.timetable.solving.first_fit import ample_periods
from hallset.timetable.solving.planner import find_timetable
from hallset.timetable.solving.search import Search, question_for, solve
from hallset.timetable.solving.splitting import with_splits

from ..sweeps import Sweep, scaled

PARTS = ("max_per_day", "minutes", "rooms", "splits", "extra_time", "needed_rooms", "exam_rooms")


def later():
    return Limit(time.monotonic() + 600)


def with_one_thing_less(core):
    exams = set(range(len(core.exams)))
    closures = {number for number, room in enumerate(core.rooms) if room.closed}
    yield from (core.with_exams(exams - {exam}) for exam in exams)
    yield from (core.with_students(core.students.keys() - {name}) for name in core.students)
    yield from (core.with_windows(core.windows.keys() - {exam}) for exam in core.windows)
    yield from (core.with_minutes(core.minutes.keys() - {exam}) for exam in core.minutes)
    yield from (core.with_exam_rooms(core.exam_rooms.keys() - {exam}) for exam in core.exam_rooms)
    yield from (core.with_rules([other for other in core.rules if other != rule]) for rule in core.rules)
    yield from (core.with_closures(closures - {room}) for room in closures)
    yield from (replace(core, **{limit: None}) for limit in ("seats", "max_per_day") if getattr(core, limit))
    yield from [core.without_rooms()] if core.rooms else []


def test_explanations_are_impossible_and_irreducible(random_office, all_plans):
    sweep = Sweep("explanations", 600, **dict.fromkeys([*Relation, *PARTS], 1))
    for rng in sweep:
        instance = random_office(rng)
        plan = next(all_plans(instance), None)
        assert fits(instance, later()) is (plan is not None)
        clique = large_clique(instance)
        if plan:
            assert periods_lower_bound(instance, clique) <= max(plan.periods)
            continue
        explanation = explain(refute(instance, clique) or instance, later(), lambda _: None)
        core = explanation.core
        assert explanation.irreducible and not any(all_plans(core))
        assert all(any(all_plans(part)) for part in with_one_thing_less(core))
        assert "To get past this, ." not in impossibility(explanation, instance)
        sweep.met.update([*(rule.relation for rule in core.rules), *(part for part in PARTS if getattr(core, part))])


def test_a_clique_with_too_few_days_needs_no_search():
    students = {f"{one} {other}": frozenset([one, other]) for one, other in itertools.combinations(range(14), 2)}
    days = tuple(f"day {period // 2}" for period in range(26))
    instance = Instance(tuple("abcdefghijklmn"), students, (13,) * 14, 26, day_names=days, max_per_day=1)
    assert refute(instance, large_clique(instance)).exams == instance.exams
    assert refute(replace(instance, max_per_day=2), large_clique(instance)) is None


def test_ample_periods_are_enough_if_any_number_is(random_office):
    rng = random.Random(2)
    for _ in range(scaled(200)):
        instance = random_office(rng)
        rules = [rule for rule in instance.rules if rule.relation is not Relation.SAME_DAY]
        instance = with_splits(
            replace(instance.with_rules(rules), periods=9, sessions=(), max_per_day=None, minutes={})
        )
        assert fits(replace(instance, periods=ample_periods(instance)), later()) is fits(instance, later())


def roomy(random_office, all_plans, rng):
    """An instance with rooms and some choice, and its plans."""
    while True:
        instance = random_office(rng)
        if len(instance.rooms) > 1 and instance.rules and any(len(exams) > 1 for exams in instance.students.values()):
            if len(plans := list(all_plans(instance))) > 5:
                return instance, plans


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("seed", "objective", "solver"),
    [
        *((seed, Objective.COMFORT, "hallset") for seed in range(5)),
        *((5, objective, "hallset") for objective in (Objective.NONE, Objective.PERIODS, Objective.SPREAD)),
        (6, Objective.COMFORT, "gecode"),
        (7, Objective.COMFORT, "chuffed"),
    ],
)
def test_the_optimum_is_that_of_brute_force(random_office, all_plans, seed, objective, solver):
    instance, plans = roomy(random_office, all_plans, random.Random(seed))
    question = question_for(instance, large_clique(instance), objective)
    result = solve(instance, question, Search(objective, later(), solver), lambda _: None)
    costs = [check.cost(instance, plan.periods, objective, plan.seating) for plan in plans]
    assert result.proved and costs[plans.index(result.plan)] == min(costs)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(16))
def test_replanning_moves_as_few_exams_and_then_students_as_brute_force(random_office, all_plans, seed):
    rng = random.Random(seed)
    instance, plans = roomy(random_office, all_plans, rng)
    periods = [rng.choice([0, GONE, *range(1, instance.periods + 1)]) for _ in instance.exams]
    earlier = Plan(periods, [{rng.choice([GONE, 0, 1]): size} for size in instance.sizes])
    if seed % 2:  # a sound timetable, but for one exam
        sound = rng.choice(plans)
        earlier = Plan([sound.periods[-1], *sound.periods[1:]], [sound.seating[-1], *sound.seating[1:]])
    earlier = seated(instance, earlier)

    def told(plan):
        """The exams that move, and then the students with a new time or a room that they did not ask for."""
        moved, now = scoring.moves(plan, earlier), seated(instance, plan, earlier).places
        rehoused = sum(
            now[exam][student].room != place.room and student not in instance.needed_rooms.get(exam, ())
            for exam, had in enumerate(earlier.places)
            for student, place in (had.items() if plan.periods[exam] == earlier.periods[exam] else ())
        )
        return len(moved), rehoused + sum(instance.sizes[exam] for exam in moved)

    answer = find_timetable(instance, earlier, Search(Objective.COMFORT, later()), lambda _: None)
    assert answer.optimal and answer.plan in plans and told(answer.plan) == min(map(told, plans))
