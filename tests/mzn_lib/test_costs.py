"""pair_cost and mixing_cost against their definitions, native and decomposed."""

import itertools
import random

import pytest

from hallset import HallsetError
from hallset.toolchain.job import Job
from hallset.toolchain.runner import run

INCLUDES = 'include "pair_cost.mzn"; include "mixing_cost.mzn";\n'
SOLVERS = ["hallset", "gecode", "chuffed"]


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_pair_cost_matches_its_definition(solver, write, all_solutions):
    rng = random.Random(solver)
    pairs = [(rng.randrange(3), rng.randrange(3), rng.randint(0, 4)) for _ in range(5)]
    table = {(row, column): rng.randint(0, 9) for row in range(-1, 2) for column in range(1, 3)}
    first, second, weight = map(list, zip(*pairs, strict=True))
    model = write(
        "model.mzn",
        f"""{INCLUDES}array[0..2] of var -2..3: x; var int: cost;
        constraint cost = pair_cost(x, {first}, {second}, {weight}, array2d(-1..1, 1..2, {list(table.values())}));""",
    )
    expected = {
        (*x, sum(w * table.get((x[a], x[b]), 0) for a, b, w in pairs))
        for x in itertools.product(range(-2, 4), repeat=3)
    }
    assert all_solutions(model, ["x", "cost"], solver=solver) == expected


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_mixing_cost_matches_its_definition(solver, write, all_solutions):
    kinds = [7, -1, 7, 3]
    model = write(
        "model.mzn", f"{INCLUDES}array[1..4] of var -1..1: x; var int: cost; constraint cost = mixing_cost(x, {kinds});"
    )
    expected = {
        (*x, len(set(zip(x, kinds, strict=True))) - len(set(x))) for x in itertools.product(range(-1, 2), repeat=4)
    }
    assert all_solutions(model, ["x", "cost"], solver=solver) == expected


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("pair_cost(x, [1], [3], [1], [| 1 |])", "pair_cost: .*must hold indices"),
        ("pair_cost(x, [1], [2], [1], [| -1 |])", "pair_cost: .*negative"),
        ("pair_cost(x, [1], [], [1], [| 1 |])", "pair_cost: .*length"),
        ("mixing_cost(x, [1])", "mixing_cost: .*length"),
    ],
)
def test_bad_arguments_are_named(call, cause, write):
    model = write("model.mzn", f"{INCLUDES}array[1..2] of var 1..3: x; solve minimize {call};")
    with pytest.raises(HallsetError, match=cause):
        run(Job(model))
