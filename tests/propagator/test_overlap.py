"""The sunflower propagator against brute force, at the root."""

from itertools import combinations_with_replacement, product

import pytest

from propagator.constraints.overlap.certificate import infeasible_subset
from propagator.constraints.overlap.sunflower import Sunflower

from ..sweeps import Sweep, sample
from .bench import Bench, vector


def propagated(parts):
    """The bounds of the core's intervals and then the petals', or None on failure."""
    bench = Bench(None)
    views = [bench.variable(low, high, dense=False) for part in parts for low, high in part]
    group = [number for number, part in enumerate(parts) for _ in part]
    Sunflower(vector(views), vector(group), vector([]), 0, False).post(bench.engine)
    return [bench.bounds(view) for view in views] if bench.engine.propagate() else None


def placements(intervals, taken):
    rows = [()]
    for low, high in intervals:
        rows = [
            (*row, value) for row in rows for value in range(low, high + 1) if value not in row and value not in taken
        ]
    return rows


def brute_force(parts):
    """Once the core is placed, the petals are independent."""
    core, *petals = parts
    supported = [set() for part in parts for _ in part]
    for placed in placements(core, ()):
        options = [placements(petal, placed) for petal in petals]
        if all(options):
            columns = [{value} for value in placed] + [
                set(column) for rows in options for column in zip(*rows, strict=True)
            ]
            for values, column in zip(supported, columns, strict=True):
                values |= column
    return [(min(values), max(values)) for values in supported] if all(supported) else None


@pytest.mark.parametrize(
    "sizes", [(c, s, t) for c in (1, 2, 3) for s in (1, 2, 3) for t in (1, 2) if t <= s and c + s + t <= 5]
)
def test_every_instance_of_five_variables_on_four_values(sizes):
    intervals = list(combinations_with_replacement(range(1, 5), 2))
    for parts in sample("small", list(product(*(combinations_with_replacement(intervals, size) for size in sizes)))):
        assert propagated(parts) == brute_force(parts), parts


def planted(rng, petal_count):
    """Intervals around a solution that leaves few values free, with a few of them then moved."""
    values = rng.randint(5, 9)
    order = rng.sample(range(values), values)
    core_size = rng.randint(1, 4)
    free = order[core_size:]
    parts = [order[:core_size], *[rng.sample(free, max(1, len(free) - rng.randint(0, 2))) for _ in range(petal_count)]]
    centres = [[value if rng.random() < 0.9 else rng.randrange(values) for value in part] for part in parts]
    return [[(max(0, v - rng.randint(0, 2)), min(values - 1, v + rng.randint(0, 2))) for v in part] for part in centres]


@pytest.mark.parametrize("petal_count", [2, 3, 4])
def test_larger_instances(petal_count):
    for rng in (sweep := Sweep(f"petals {petal_count}", 400, failures=10, narrowings=10)):
        parts = planted(rng, petal_count)
        expected = brute_force(parts)
        assert propagated(parts) == expected, parts
        sweep.met["narrowings" if expected else "failures"] += expected != sum(parts, [])


def test_the_running_example():
    parts = [[(1, 3), (1, 3), (1, 5)], [(1, 4), (1, 2)], [(2, 3), (2, 5)]]
    assert propagated(parts) == [(1, 3), (1, 3), (5, 5), (4, 4), (2, 2), (2, 2), (4, 4)]


def test_rule_3a():
    assert propagated([[(2, 4), (1, 3)], [(2, 3)], [(1, 2)]])[0] == (3, 4)


def test_the_simultaneous_hall_condition_is_not_enough():
    assert propagated([[(2, 4), (3, 3)], [(2, 3), (1, 2)], [(3, 4)]]) is None


def test_width_costs_nothing():
    far = 10**17
    parts = [[(2, far), (1, 3)], [(2, 3), (-far, far)], [(1, 2)]]
    assert propagated(parts) == [(3, far), (1, 3), (2, 3), (-far, far), (1, 2)]


def test_a_certificate_is_itself_infeasible():
    for rng in (sweep := Sweep("certificate", 400, certificates=10)):
        parts = planted(rng, 3)
        intervals = [interval for part in parts for interval in part]
        numbers = iter(range(len(intervals)))
        indices = [[next(numbers) for _ in part] for part in parts]
        subset = infeasible_subset(intervals, indices[0], indices[1:])
        assert bool(subset) == (brute_force(parts) is None)
        if subset:
            sweep.met["certificates"] += 1
            assert brute_force([[intervals[index] for index in part if index in subset] for part in indices]) is None
