"""Fractional weights on integer decisions, from MiniZinc, against brute force on fractions."""

import itertools
import math
import operator
import random
from fractions import Fraction

import pytest

from hallset.errors import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.outcome import Status
from hallset.toolchain.runner import run

from ..sweeps import FIRST_SEED, scaled
from .batches import Case, faults, report

WEIGHTS = {text: Fraction(text) for text in ("0.1", "0.2", "0.3", "0.7", "1.1", "0.25", "2.5", "0.05", "1/3", "2/7")}
WEIGHTS |= {"0.1+0.2": Fraction(3, 10), "0.7*0.1": Fraction(7, 100), "100.1-100.0": Fraction(1, 10)}
RELATIONS = {"<=": operator.le, "<": operator.lt, ">=": operator.ge, ">": operator.gt, "=": operator.eq}
RELATIONS["!="] = operator.ne
POINTS = [dict(zip("xyb", point, strict=True)) for point in itertools.product(range(-2, 4), range(1, 4), (0, 1))]


def weight(rng):
    text, sign = rng.choice(list(WEIGHTS)), rng.choice((1, 1, -1))
    return f"({'-' * (sign < 0)}({text}))", sign * WEIGHTS[text]


def expression(rng, depth):
    """Its text, and a function for its value."""
    if depth == 0:
        (text, factor), name = weight(rng), rng.choice("xxyb")
        return f"{text}*{name}@", lambda point: factor * point[name]
    (left, f), (right, g) = expression(rng, depth - 1), expression(rng, rng.randrange(depth))
    texts, constants = zip(*(weight(rng) for _ in range(3)), strict=True)
    total = f"({left} + {right})", lambda p: f(p) + g(p)
    return rng.choice(
        [
            *[total] * 5,
            (f"({left} + {texts[0]})", lambda p: f(p) + constants[0]),
            (f"({left} / 3.0)", lambda p: f(p) / 3),
            (f"({left} * y@)", lambda p: f(p) * p["y"]),
            (f"abs({left})", lambda p: abs(f(p))),
            (f"min({left}, {right})", lambda p: min(f(p), g(p))),
            (f"max([{left}, {right}, {texts[0]}])", lambda p: max(f(p), g(p), constants[0])),
            (f"[{', '.join(texts)}][y@]", lambda p: constants[p["y"] - 1]),
            (f"[{left}, {texts[0]}, {right}][y@]", lambda p: (f(p), constants[0], g(p))[p["y"] - 1]),
            (f"(if b@ then {left} else {right} endif)", lambda p: f(p) if p["b"] else g(p)),
            (f"(if x@ > 1 then {texts[0]} else {texts[1]} endif)", lambda p: constants[p["x"] <= 1]),
        ]
    )


def random_case(seed):
    """The limit is a value that the expression takes, which is where rounding would show.

    It is not the least or the greatest, on which MiniZinc rules by itself, in floating point.
    """
    rng = random.Random(seed)
    text, value = expression(rng, rng.randint(0, 2))
    values = sorted({value(point) for point in POINTS})
    limit, relation = rng.choice(values[1:-1] or [values[0] + Fraction(1, 1000)]), rng.choice(list(RELATIONS))
    claim = f"{text} {relation} {limit.numerator}/{limit.denominator}"
    context, allows = rng.choice(
        [("{}", lambda holds, r: holds), ("r@ <-> {}", operator.eq), ("r@ -> {}", operator.ge)]
    )
    return Case(
        f"var -2..3: x@; var 1..3: y@; var bool: b@; var bool: r@; constraint {context.format(claim)};",
        ["x@", "y@", "b@", "r@"],
        {(*p.values(), r) for p in POINTS for r in (0, 1) if allows(RELATIONS[relation](value(p), limit), r)},
    )


def test_random_weighted_constraints_agree_with_fractions(every_minizinc, tmp_path):
    cases = [random_case(seed) for seed in range(FIRST_SEED, FIRST_SEED + scaled(150))]
    found = faults([case for case in cases if case.expected], tmp_path)
    assert not found, report(found)


def test_the_objective_and_printed_floats_are_the_users(every_minizinc, write):
    text = """var 0..9: x; var 0..9: y; var 0.0..0.9: load :: add_to_output = 0.1*x + 0.2*y;
              array[0..1] of var float: shares :: add_to_output = array1d(0..1, [x/3, 0.5*y - 1.0]);
              constraint x <= 5; solve maximize 1.5*x + 0.25*y;"""
    outcome = run(Job(write("model.mzn", text), solver_flags=("--check",)))
    best = outcome.solutions[-1]
    assert best.objective == outcome.statistics["objective"] == outcome.statistics["objectiveBound"] == 8
    assert best.values == {"load": 0.9, "shares": [pytest.approx(5 / 3), 0]}


def test_a_tour_with_square_roots_for_distances(native_minizinc, write):
    places = [(0, 0), (900, 13), (901, 14), (13, 702), (455, 388), (870, 651)]
    xs, ys = (list(axis) for axis in zip(*places, strict=True))
    text = f"""include "circuit.mzn"; array[1..6] of var 1..6: next; constraint circuit(next);
               solve minimize sum(i in 1..6)(
                 [sqrt(pow({xs}[i] - {xs}[j], 2) + pow({ys}[i] - {ys}[j], 2)) | j in 1..6][next[i]]);"""
    outcome = run(Job(write("model.mzn", text), solver_flags=("--check",)))
    shortest = min(sum(map(math.dist, tour, tour[1:] + tour[:1])) for tour in itertools.permutations(places))
    assert (outcome.status, outcome.solutions[-1].objective) == (Status.OPTIMAL, pytest.approx(shortest, rel=1e-10))


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("array[1..3] of var 0.0..1.0: share; constraint max(share) < 0.5;", "an element of share is a float decision"),
        ("var 0.0..9.0: speed; solve minimize 2.0*speed + 0.5*x;", "speed is a float decision"),
        ("constraint let { var 0.0..1.0: slack } in 0.5*x + slack = 1.7;", None),
        ("constraint let { var 0.0..1.0: slack } in 0.5*x + slack <= 1.7;", "a value in a constraint on x is a float"),
        ("constraint sqrt(0.5*x) <= 1.7;", "float_sqrt cannot be applied to x"),
    ],
)
def test_a_refusal_names_something_in_the_users_model(native_minizinc, write, text, named):
    job = Job(write("model.mzn", f"var 0..9: x; {text}"), all_solutions=True)
    if named is None:
        assert sorted(solution.values["x"] for solution in run(job).solutions) == [2, 3]
    else:
        with pytest.raises(HallsetError, match=named):
            run(job)
