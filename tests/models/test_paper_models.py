"""On each model, every solver and encoding must give the set that brute force gives."""

import itertools

import pytest

from hallset import model_path
from hallset.toolchain.job import Job
from hallset.toolchain.runner import run

WAYS = [("hallset", "native"), ("hallset", "paper"), ("gecode", "paper"), ("chuffed", "paper")]


def brute_force(domains, groups, ordered=()):
    found = [()]
    for last, domain in enumerate(domains):
        rivals = {i for group in groups if last in group for i in group if i < last}
        found = [(*x, value) for x in found for value in domain if all(x[i] != value for i in rivals)]
    return {x for x in found if all(x[a] < x[b] for a, b in ordered)}


def shuffled(count, seed, stream):
    def scramble(value, times):
        for _ in range(times):
            value = (value * value * 48271 + value * 16807 + 12345) % 2147483647
        return value

    start = scramble(scramble(seed, 2) + stream, 1)
    return sorted(range(count), key=lambda k: scramble(start + k + 1, 3))


def three_petals(n, d, o, seed, relations):
    if relations == "chain":
        ordered = [(i, i + n) for i in range(2 * n)]
    else:
        pairs = [(a, b) for a, b in itertools.combinations(shuffled(3 * n, seed, 1), 2) if a // n != b // n]
        ordered = [pairs[k] for k in shuffled(len(pairs), seed, 2)[: 3 * n]]
    groups = [[*range(p * n, p * n + n), *range(3 * n, 3 * n + o)] for p in range(3)]
    defines = (f'n={n}; d={d}; o={o}; seed={seed}; relations="{relations}"',)
    return "three_petals.mzn", defines, "XYZW", brute_force([range(1, d + 1)] * (3 * n + o), groups, ordered)


def separation(n, extra):
    domains = [range(1, 2 * n)] * n + [range(1, 4 * n + extra)] * 2 * n + [range(2 * n, 4 * n + extra)] * n
    expected = brute_force(domains, [range(3 * n), range(n, 4 * n)])
    return "separation.mzn", (f"n={n}; extra_values={extra}",), "XYZ", expected


def seven_exams():
    windows = [(1, 4), (1, 2), (1, 3), (1, 3), (1, 5), (2, 3), (2, 5)]
    return "seven_exams.mzn", (), ["day"], brute_force([range(a, b + 1) for a, b in windows], [range(5), range(2, 7)])


CASES = {
    "seven exams": (seven_exams, True),
    "I_2": (lambda: separation(2, 0), False),
    "I_1 with two more values": (lambda: separation(1, 2), True),
    "tight chain": (lambda: three_petals(2, 5, 2, 1, "chain"), False),
    "loose chain": (lambda: three_petals(2, 6, 2, 2, "chain"), True),
    "random relations": (lambda: three_petals(2, 6, 2, 3, "random"), True),
}


@pytest.mark.sampled
@pytest.mark.parametrize("case", CASES)
def test_solution_sets_agree(case, all_solutions):
    make, satisfiable = CASES[case]
    name, defines, variables, expected = make()
    assert bool(expected) == satisfiable
    for solver, encoding in WAYS:
        found = all_solutions(model_path(name), variables, solver=solver, encoding=encoding, defines=defines)
        assert found == expected, (solver, encoding)


@pytest.mark.sampled
@pytest.mark.parametrize("strength", ["default", "bounds", "domain"])
def test_plain_all_different_states_the_same_problem(strength, all_solutions):
    name, defines, variables, expected = three_petals(2, 5, 1, 4, "random")
    assert all_solutions(model_path(name), variables, defines=(*defines, f'plain="{strength}"')) == expected != set()


def test_a_seed_gives_one_search_order_on_every_minizinc():
    order = shuffled(8, 5, 3)
    name, defines, variables, expected = three_petals(2, 6, 2, 5, "random")
    first = min(expected, key=lambda x: [x[i] for i in order])
    for solver in ("gecode", "chuffed"):
        values = run(Job(model_path(name), solver=solver, encoding="alldiff", defines=defines)).solutions[0].values
        assert tuple(value for part in variables for value in values[part]) == first


def test_i_3000_is_refuted_with_no_branching():
    outcome = run(Job(model_path("separation.mzn"), defines=("n=3000",)))
    assert outcome.status == "unsatisfiable"
    assert outcome.statistics["nodes"] == 0
    assert {"failures", "initTime", "solveTime"} <= outcome.statistics.keys()
