"""Learnt clauses against brute force, and search that stays exact while clauses are forgotten."""

from itertools import permutations

import pytest

from propagator.constraints.all_different_bounds import AllDifferentBounds
from propagator.constraints.exclusion import Exclusion
from propagator.constraints.linear import Linear
from propagator.learning.activity import Activity
from propagator.learning.analysis import Analysis
from propagator.learning.database import ClauseDatabase
from propagator.literals import ALWAYS, AT_LEAST, FALSE, KIND_BITS, KIND_MASK, OPEN, TRUE
from propagator.search.base import EXHAUSTED, SOLVED
from propagator.search.complete.enumeration import Enumeration
from propagator.search.complete.restarts import luby
from propagator.search.complete.tree import Tree
from propagator.search.plan import Plan

from ..sweeps import Sweep
from .bench import Bench, vector


def post_sum(bench, weights, views, limit):
    Linear(vector(weights), vector(views), vector([]), vector([]), limit, ALWAYS).post(bench.engine)


def assert_bound_literals_agree(engine):
    for literal in range(len(engine.truth)):
        if engine.meaning[literal] & KIND_MASK == AT_LEAST:
            is_true = engine.lows[engine.meaning[literal] >> KIND_BITS] >= engine.threshold[literal]
            assert (engine.truth[literal] == TRUE) == is_true


def tangled_model(bench, rng):
    views = [bench.variable(0, 4) for _ in range(5)]
    for view in views:
        Exclusion(view, vector(views), vector([0] * 5), False).post(bench.engine)
    if rng.random() < 0.5:
        AllDifferentBounds(vector(views), 0).post(bench.engine)
    sums = [
        ([rng.randint(1, 3) for _ in range(3)], [v ^ rng.randrange(2) for v in rng.sample(views, 3)]) for _ in range(4)
    ]
    limits = [sum(w * (-1 if v & 1 else 2) for w, v in zip(*terms, strict=True)) for terms in sums]
    for terms, limit in zip(sums, limits, strict=True):
        post_sum(bench, *terms, limit)
    return bench.solutions(
        lambda row: (
            len(set(row.numbers)) == 5
            and all(sum(w * row[v] for w, v in zip(*t, strict=True)) <= c for t, c in zip(sums, limits, strict=True))
        )
    )


def test_each_learnt_clause_is_implied_and_asserting():
    for rng in (sweep := Sweep("learnt", 60, learnt=200, released=20)):
        bench = Bench(rng)
        engine = bench.engine
        solutions = tangled_model(bench, rng)
        database = ClauseDatabase(engine)
        analysis = Analysis(engine, database, Activity() if rng.random() < 0.5 else None)
        for _ in range(150):
            if engine.propagate():
                if bench.decide() is None:
                    engine.backtrack(0)
                continue
            if not engine.level or not analysis.analyse(0):
                assert not solutions
                break
            clause = list(analysis.clause)[: analysis.size]
            assert all(any(row.holds(literal) for literal in clause) for row in solutions)
            engine.backtrack(analysis.jump_level)
            assert_bound_literals_agree(engine)
            assert engine.truth[clause[0]] >= OPEN
            assert all(engine.truth[literal] == FALSE for literal in clause[1:])
            database.allowance = database.literal_allowance = rng.choice([0, 1000])
            assert engine.assign(clause[0], database.learn(analysis.clause, analysis.size, analysis.glue))
            assert_bound_literals_agree(engine)
            sweep.met.update(learnt=1, released=len(engine.released))


@pytest.mark.parametrize("is_free", [False, True])
def test_enumeration_is_exact_while_clauses_are_forgotten(is_free):
    size = 8
    bench = Bench(None)
    views = [bench.variable(0, size - 1, dense=True) for _ in range(size)]
    for row, view in enumerate(views):
        offsets = [slope * (row - other) for slope in (0, 1, -1) for other in range(size)]
        Exclusion(view, vector(views * 3), vector(offsets), False).post(bench.engine)
    plan = Plan()
    plan.items = plan.outputs = plan.decisions = vector(views)
    plan.degrees = vector([1] * size)
    plan.is_free, plan.is_enumerating = is_free, True
    tree = Tree(bench.engine, plan)
    search = Enumeration(tree)
    found = []
    while (status := search.take_turn(search.solution)) != EXHAUSTED:
        found += [tuple(search.solution)] if status == SOLVED else []
        tree.database.allowance = 4
    expected = [
        queens
        for queens in permutations(range(size))
        if all(len({queen + slope * row for row, queen in enumerate(queens)}) == size for slope in (1, -1))
    ]
    assert sorted(found) == expected
    assert tree.database.count < tree.database.clock / 2


def test_the_luby_sequence():
    assert [luby(index) for index in range(1, 16)] == [1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]
