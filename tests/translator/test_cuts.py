"""Every cut of every kind, against all the solutions of a random model."""

from collections import Counter
from itertools import combinations, product

import pytest

from propagator.search.bounds.cutting import cuts
from propagator.search.bounds.cutting.cliques import clique_cuts
from propagator.search.bounds.cutting.connectivity import add_connectivity_cuts
from propagator.search.bounds.cutting.rounding import Shifted
from propagator.search.bounds.simplex import OPTIMAL
from translator.searches import bounding

from ..sweeps import Sweep
from .drafts import Draft, Run
from .test_bounds import Knapsacks, built, can_meet, column_values, with_cost

AMPLE = 10**12


class Quarrels:
    def __init__(self, rng):
        self.draft = draft = Draft()
        flags = [draft.variable([0, 1], is_bool=True) for _ in range(4)]
        numbers = [draft.variable(rng.choice([[0, 1], [0, 1], [3, 4]])) for _ in range(5)]
        for first, second in combinations(flags, 2):
            if rng.random() < 0.7:
                draft.add("bool_clause", *rng.choice([([first, second], []), ([], [first, second])]))
        sign = rng.choice([1, -1])
        for some in [*combinations(numbers, 2), rng.sample(numbers, 3)]:
            if rng.random() < 0.7:
                least = sum(min(sign * value for value in draft.values[number.index]) for number in some)
                draft.add("int_lin_le", [sign] * len(some), list(some), least + 1)
        self.rows = draft.brute_force()


class Batches:
    """Balances of wide variables, some of which a flag switches on."""

    def __init__(self, rng):
        self.draft = draft = Draft()
        draft.variable([0, 1], is_bool=True)
        most, demands = rng.randint(4, 6), [rng.randint(1, 3) for _ in range(3)]
        started, made, stored = ([draft.variable(range(size)) for _ in demands] for size in (2, most + 1, 7))
        for week, demand in enumerate(demands):
            draft.add("int_lin_le", [1, -most], [made[week], started[week]], 0)
            draft.add("int_lin_eq", [1, -1, 1], [made[week], stored[week], stored[week - 1] if week else 0], demand)
        self.rows = []
        for row in product(*draft.values[:7]):
            stocks = [sum(row[4 : 5 + week]) - sum(demands[: week + 1]) for week in range(3)]
            if all(0 <= stocks[week] < 7 and row[4 + week] <= most * row[1 + week] for week in range(3)):
                self.rows.append((*row, *stocks))


def relaxed(text, solutions):
    """The programme with all its rows solved, and each solution by its columns; or nothing."""
    run = Run(text, free_search=True)
    for search in built(bounding.relaxation, run):
        program = search.program
        points = [column_values(run, program.rows, solution) for solution in solutions]
        while (state := program.solve(1000)) == OPTIMAL and program.add_violated(1000):
            pass
        if state == OPTIMAL:
            yield program, points


def is_met(cut, values):
    return sum(weight * values[column] for column, weight in cut[0].items()) <= cut[1] + 1e-6


def pull_anywhere(rng, program):
    """Cuts must hold whichever point they are meant to cut off."""
    rows = program.rows
    for column, item in enumerate(rows.items):
        program.values[column] = rng.uniform(rows.low(item), rows.high(item))


@pytest.mark.parametrize("family", [Knapsacks, Quarrels, Batches])
def test_roundings_and_covers_hold_whatever_the_rows_and_the_point(family):
    for rng in (sweep := Sweep(f"roundings {family.__name__}", 25, rounded=10, covers=4)):
        text, solutions = with_cost(rng, family(rng))
        for program, points in relaxed(text, solutions):
            count = len(program.rows.limits)
            for _ in range(20):
                pull_anywhere(rng, program)
                scale = rng.choice([1, 1, 10**6])
                multipliers = {rng.randrange(count): rng.randint(-3 * scale, 3 * scale) for _ in range(3)}
                rounded = Shifted(program, multipliers).rounded(rng.randint(2, 15 * scale), rng.choice([0, 1]))
                cover = Shifted(program, {rng.randrange(count): 1}).cover()
                assert all(is_met(cut, point) for cut in (rounded, cover) for point in points), text
                sweep.met.update(rounded=not is_met(rounded, program.values), covers=not is_met(cover, program.values))


def test_cliques_hold_whatever_the_point():
    for rng in (sweep := Sweep("clique cuts", 40, triangles=10)):
        text, solutions = with_cost(rng, Quarrels(rng))
        for program, points in relaxed(text, solutions):
            pull_anywhere(rng, program)
            for cut in clique_cuts(program, AMPLE):
                assert all(is_met(cut, point) for point in points), text
                sweep.met["triangles"] += len(cut[0]) > 2


@pytest.mark.parametrize("family", [Knapsacks, Batches])
def test_the_cuts_that_are_chosen_lose_no_solution(family):
    for rng in (sweep := Sweep(f"chosen {family.__name__}", 30, cuts=8)):
        text, solutions = with_cost(rng, family(rng))
        for program, points in relaxed(text, solutions):
            count = len(program.rows.limits)
            cuts.add_cuts(program, AMPLE)
            sweep.met["cuts"] += len(program.rows.limits) - count
            assert all(can_meet(program.rows, point) for point in points), text


class Graph:
    def __init__(self, rng, name):
        self.draft = draft = Draft()
        if name in ("hallset_circuit", "hallset_subcircuit"):
            draft.variable([0, 1], is_bool=True)
            draft.add(name, [draft.variable({2, 3, 4, 5, 6} - {rng.choice([2, node])}) for node in range(2, 7)], 2)
        else:
            draft.variable([0, 1])
            nodes = [True, *[draft.variable([0, 1], is_bool=True) for _ in range(4)]]
            edges = [draft.variable([0, 1], is_bool=True) for _ in range(7)]
            roots = [[True, False, False, False, draft.variable([0, 1], is_bool=True)]] * (name == "hallset_rooted")
            draft.add(name, *[[rng.randint(1, 5) for _ in edges] for _ in range(2)], nodes, edges, *roots)
        self.rows = draft.brute_force()


@pytest.mark.parametrize("name", ["hallset_circuit", "hallset_subcircuit", "hallset_connected", "hallset_rooted"])
def test_connectivity_cuts_hold_whatever_the_point(name):
    for rng in (sweep := Sweep(f"connectivity {name}", 8, cuts=8)):
        text, solutions = with_cost(rng, Graph(rng, name))
        for program, points in relaxed(text, rng.sample(solutions, min(len(solutions), 100))):
            count = len(program.rows.limits)
            for _ in range(4):
                pull_anywhere(rng, program)
                for column in range(1, len(program.values)):
                    program.values[column] *= rng.random() < 0.4
                add_connectivity_cuts(program, AMPLE)
            sweep.met["cuts"] += len(program.rows.limits) - count
            assert all(can_meet(program.rows, point) for point in points), text


def test_paths_of_rows_close_the_gap_of_lot_sizing():
    """Twelve weeks each need 10, a batch costs 35, and a unit 1 for each week in store: three weeks a batch is best."""
    draft, weights = Draft(), Counter()
    stored = 0
    for _ in range(12):
        before, (started, made, stored) = stored, [draft.variable(range(size)) for size in (2, 201, 201)]
        draft.add("int_lin_le", [1, -200], [made, started], 0)
        draft.add("int_lin_eq", [1, 1, -1], [before, made, stored], 10)
        weights.update({started: 35, stored: 1})
    draft.add("int_lin_eq", [*weights.values(), -1], [*weights, cost := draft.variable(range(9999))], 0)
    run = Run(draft.text(f"solve minimize {cost.name};"))
    (search,) = built(bounding.relaxation, run)
    while search.is_at_root and run.problem.run.tree.settle():
        search.root_round()
    assert search.root_bound == pytest.approx(4 * (35 + 20 + 10))
