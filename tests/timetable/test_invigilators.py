"""The rota of invigilators."""

import itertools
import random
import time
from collections import Counter

import pytest

from hallset.timetable.goals import Objective
from hallset.timetable.instance import Instance, Invigilator, Plan, Room
from hallset.timetable.limit import Limit
from hallset.timetable.rules import check
from hallset.timetable.solving import invigilation
from hallset.timetable.solving.search import Search

ROOMS = "room,seats,invigilators / Hall,5,2 / Gym,4, / Den,1,0"
STAFF = "invigilator,available,unavailable,duties / Ann,,, / Bob,Mondays,, / Cy,,2027-06-07 am, / Di,,,2"


@pytest.fixture
def duties(sheet_rows):
    return lambda path: {(row["invigilator"], row["period"], row["room"]) for row in sheet_rows(path, "by invigilator")}


def best_rota(instance, plan, earlier):
    """By trying every rota: the fewest empty posts, then the fewest duties dropped, then the evenest loads."""
    posts, people = check.posts(instance, plan), instance.invigilators
    choices = [
        [set(own) for n in range(1 + (one.most or 9)) for own in itertools.combinations(one.periods, n)]
        for one in people
    ]
    return min(
        score(dict(zip((one.name for one in people), rota, strict=True)), earlier)
        for rota in itertools.product(*choices)
        if Counter(period for own in rota for period in own) <= posts
    )


def score(rota, earlier):
    dropped = sum(period not in rota[name] for (period, _), names in earlier.items() for name in names)
    return -sum(map(len, rota.values())), dropped, sum(len(own) ** 2 for own in rota.values())


def assert_best(seed, monkeypatch):
    rng = random.Random(seed)
    periods = range(1, 5)
    people = [
        Invigilator(name, frozenset(rng.sample(periods, rng.randint(1, 4))), rng.choice([None, 1, 2]))
        for name in "abcd"
    ]
    rooms = (Room("Hall", 9, invigilators=2), Room("Lab", 9))
    instance = Instance(tuple("vwxyz"), {}, (1,) * 5, 4, rooms=rooms, invigilators=tuple(people))
    plan = Plan([rng.choice(periods) for _ in range(5)], [{rng.randrange(2): 1} for _ in range(5)])
    earlier = {(period, 0): [rng.choice("abcd")] for period in periods if seed % 2}
    monkeypatch.setattr(invigilation, "_first_rota", lambda *_: [set() for _ in people])  # so the model does it all
    rota = invigilation.with_rota(instance, plan, earlier, Search(Objective.NONE, Limit(time.monotonic() + 600))).rota
    found = {one.name: {period for (period, _), names in rota.items() if one.name in names} for one in people}
    assert score(found, earlier) == best_rota(instance, plan, earlier)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(1, 9))
def test_the_rota_is_as_good_as_brute_force(seed, monkeypatch):
    assert_best(seed, monkeypatch)


@pytest.mark.sampled
def test_the_model_solves_on_every_minizinc(every_minizinc, monkeypatch):
    assert_best(0, monkeypatch)


def test_the_checker_catches_each_breach():
    instance = Instance(("Art",), {}, (1,), 2, invigilators=(Invigilator("Ann", frozenset([1]), 2),))
    rota = {(1, 0): ["Ann"], (1, 1): ["Ann"], (2, 0): ["Ann"]}
    assert list(check.rota_faults(instance, Plan([1], rota=rota))) == [
        "Ann is in two rooms at once",
        "Ann is not available in period 2",
        "Ann has 3 duties, and may have 2",
    ]


def test_each_room_gets_its_number_and_keeps_them_in_a_replan(timetable, college, duties):
    ran = timetable(*college(rooms=ROOMS, invigilators=STAFF, check=college.sound), "--out", "old.xlsx")
    before = duties("old.xlsx")
    assert ran.status == 0 and "Invigilators: 4 share 8 duties, 2 each." in ran.out
    assert Counter(duty[1:] for duty in before) == {
        (1, "Hall"): 2,
        (1, "Gym"): 1,
        (2, "Hall"): 2,
        (2, "Gym"): 1,
        (4, "Hall"): 2,
    }
    assert len({duty[:2] for duty in before}) == 8 and {("Cy", 1), ("Bob", 4)}.isdisjoint(duty[:2] for duty in before)
    staff = STAFF.replace("Bob,Mondays", "Eve,Mondays")
    ran = timetable(*college(rooms=ROOMS, invigilators=staff), "--replan", "old.xlsx", "--out", "new.xlsx")
    assert duties("new.xlsx") == {(name.replace("Bob", "Eve"), *where) for name, *where in before}
    assert "Duties have changed for Bob and Eve." in ran.out


def test_the_timetable_makes_do_with_the_invigilators_that_there_are(timetable, office, two_days, duties):
    tables = {"sessions": two_days, "rooms": "room,seats / Hall,9 / Gym,9", "exams": "exam,minutes / Art,60 / Bio,90"}
    tables |= {"rules": "exam,rule,other / Art,with,Bio", "invigilators": "name,available / Ann,2"}
    ran = timetable(*office({"A1": ["Art"], "B1": ["Bio"]}, **tables), "--out", "out.xlsx")
    assert ran.status == 0 and [duty[:2] for duty in duties("out.xlsx")] == [("Ann", 2)]


def test_a_post_that_nobody_can_fill_is_told(timetable, college, duties):
    ran = timetable(*college(invigilators="invigilator / =Ann", check=college.sound), "--out", "out.xlsx")
    assert ran.status == 5 and "Gym in period 1 (Mon 2027-06-07 09:00) lacks 1 invigilator" in ran.out
    assert {(None, 1, "Gym"), ("=Ann", 1, "Hall")} <= duties("out.xlsx")


@pytest.mark.parametrize(
    ("staff", "message"),
    [
        ("invigilator,duties / Ann,few", 'row 2: the "duties" cell, "few", is not a number'),
        ("invigilator,available / Ann,soon", 'row 2: "soon" is not a period'),
        ("invigilator,duties / Ann,1 / Ann,2", 'row 3: "Ann" already has a limit of 1'),
        ("who / Ann", "--column invigilators.invigilator=HEADING"),
    ],
)
def test_a_fault_in_the_table(timetable, college, staff, message):
    ran = timetable(*college(invigilators=staff))
    assert ran.status == 2 and message in ran.err
