"""If-then-else on integers, whose library file is our own, against brute force."""

import itertools
import operator
import random

from ..sweeps import FIRST_SEED, scaled
from .batches import Case, faults, report

POINTS = list(itertools.product(range(-1, 3), range(3), (0, 1)))
CONDITIONS = {
    "b@": lambda x, y, b: b,
    "x@ < y@": lambda x, y, b: x < y,
    "x@ = 1": lambda x, y, b: x == 1,
    "y@ != 0": lambda x, y, b: y != 0,
}
# None where a branch has no value, which makes the nearest Boolean expression false if that branch is taken.
BRANCHES = {
    "2": lambda x, y, b: 2,
    "x@": lambda x, y, b: x,
    "3 - y@": lambda x, y, b: 3 - y,
    "x@ * y@": lambda x, y, b: x * y,
    "4 div y@": lambda x, y, b: 4 // y if y else None,
    "[5, -1][x@]": lambda x, y, b: {1: 5, 2: -1}.get(x),
}
RELATIONS = {"<=": operator.le, ">": operator.gt, "=": operator.eq, "!=": operator.ne}


def conditional(rng, depth):
    """Its text, and a function for its value."""
    if not depth:
        return rng.choice(list(BRANCHES.items()))
    conditions = rng.sample(list(CONDITIONS), rng.randint(1, 3))
    texts, values = zip(*(conditional(rng, rng.randrange(depth)) for _ in range(len(conditions) + 1)), strict=True)
    cases = " elseif ".join(f"{condition} then {text}" for condition, text in zip(conditions, texts, strict=False))

    def value(*point):
        return values[next((at for at, text in enumerate(conditions) if CONDITIONS[text](*point)), -1)](*point)

    return f"(if {cases} else {texts[-1]} endif)", value


def random_case(seed):
    rng = random.Random(seed)
    text, value = conditional(rng, rng.randint(1, 2))
    limit, relation = rng.randint(0, 2), rng.choice(list(RELATIONS))
    context, allows = rng.choice(
        [("{}", lambda holds, r: holds), ("r@ <-> {}", operator.eq), ("r@ -> {}", operator.ge)]
    )
    holds = {point: value(*point) is not None and RELATIONS[relation](value(*point), limit) for point in POINTS}
    claim = context.format(f"{text} {relation} {limit}")
    return Case(
        f"var -1..2: x@; var 0..2: y@; var bool: b@; var bool: r@; constraint {claim};",
        ["x@", "y@", "b@", "r@"],
        {(*point, r) for point in POINTS for r in (0, 1) if allows(holds[point], r)},
    )


def test_random_conditionals_have_just_their_solutions(every_minizinc, tmp_path):
    cases = [random_case(seed) for seed in range(FIRST_SEED, FIRST_SEED + scaled(200))]
    found = faults([case for case in cases if case.expected], tmp_path)
    assert not found, report(found)
