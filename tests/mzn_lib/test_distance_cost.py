import itertools
import random

import pytest

from hallset import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.runner import run

INCLUDE = 'include "distance_cost.mzn";\n'


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("solver", "low"), [("hallset", -1), ("hallset", 5000), ("gecode", -1), ("gecode", 5000), ("chuffed", 0)]
)
def test_the_cost_matches_its_definition(solver, low, write, all_solutions):
    rng = random.Random(low)
    pairs = [(rng.randrange(3), rng.randrange(3), rng.randint(0, 4)) for _ in range(5)]
    penalty = [7, 0, 3]
    first, second, weight = map(list, zip(*pairs, strict=True))
    model = write(
        "model.mzn",
        f"""{INCLUDE}array[0..2] of var {low}..{low + 4}: x; var int: cost;
        constraint cost = distance_cost(x, {first}, {second}, {weight}, {penalty});""",
    )
    expected = {
        (*x, sum(w * (penalty + [0, 0])[abs(x[a] - x[b])] for a, b, w in pairs))
        for x in itertools.product(range(low, low + 5), repeat=3)
    }
    assert all_solutions(model, ["x", "cost"], solver=solver) == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [("[1], [3], [1], [1]", "must hold indices"), ("[1], [2], [-1], [1]", "negative"), ("[1], [], [1], [1]", "length")],
)
def test_bad_arguments_are_named(arguments, cause, write):
    model = write("model.mzn", f"{INCLUDE}array[1..2] of var 1..3: x; solve minimize distance_cost(x, {arguments});")
    with pytest.raises(HallsetError, match=f"distance_cost: .*{cause}"):
        run(Job(model))
