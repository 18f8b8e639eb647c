"""Assumptions, cores, and a model that grows between phases of search, all against brute force."""

from propagator.literals import NARROW
from propagator.search.base import EXHAUSTED, SOLVED
from propagator.search.complete.tree import Tree
from propagator.search.plan import Plan
from propagator.variables import bound_literal

from ..sweeps import Sweep
from .bench import Bench, vector
from .test_learning import assert_bound_literals_agree, post_sum, tangled_model


def tree_over(bench, rng, is_forgetful=False):
    plan = Plan()
    plan.items = plan.decisions = vector(range(0, len(bench.engine.lows), 2))
    plan.degrees = vector([1] * len(plan.items))
    plan.is_free = rng.random() < 0.5
    return Tree(bench.engine, plan, is_forgetful)


def random_literal(bench, rng, views):
    view = rng.choice(views)
    value = rng.randint(1, 4)
    if bench.engine.is_dense(view) and bench.engine.root_low(view) <= value <= bench.engine.root_high(view):
        if rng.random() < 0.5:
            return bench.engine.equality(view, value) ^ (rng.random() < 0.7)
    return bound_literal(bench.engine, view, value) ^ rng.randrange(2)


def test_assumptions_give_a_solution_or_a_true_core():
    for rng in (sweep := Sweep("cores", 40, solutions=30, smaller_cores=30)):
        bench = Bench(rng)
        solutions = tangled_model(bench, rng)
        tree = tree_over(bench, rng)
        for _ in range(12):
            wanted = [(random_literal(bench, rng, [0, 2, 4, 6, 8]), 0) for _ in range(rng.randint(1, 3))]
            wanted += [
                (~view, rng.randint(-4, -1) if view & 1 else rng.randint(0, 3)) for view in rng.sample(range(10), 2)
            ]
            left = [row for row in solutions if all(row.meets(*fact) for fact in wanted)]
            if all(tree.assume(*fact) for fact in wanted) and tree.search(NARROW) == SOLVED:
                assert tuple(tree.solution()) in [row.numbers for row in left]
                sweep.met["solutions"] += 1
            else:
                core = tree.core()
                assert not any(all(row.meets(*fact) for fact in core) for row in solutions)
                assumed = [row for row in bench.solutions(lambda _: True) if all(row.meets(*fact) for fact in wanted)]
                assert all(row.meets(*fact) for row in assumed for fact in core)
                sweep.met["smaller_cores"] += 0 < len(core) < len(wanted)
            tree.retract()


def test_a_forgetful_tree_keeps_nothing_that_rests_on_its_assumptions():
    for rng in (sweep := Sweep("forgetful", 40, learnt=300)):
        bench = Bench(rng)
        solutions = tangled_model(bench, rng)
        tree = tree_over(bench, rng, is_forgetful=True)
        for _ in range(25):
            wanted = [(random_literal(bench, rng, [0, 2, 4, 6, 8]), 0) for _ in range(rng.randint(1, 3))]
            left = [row.numbers for row in solutions if all(row.meets(*fact) for fact in wanted)]
            is_solved = all(tree.assume(*fact) for fact in wanted) and tree.search(NARROW) == SOLVED
            assert tuple(tree.solution()) in left if is_solved else not left
            tree.retract()
            assert tree.database.count == 0
        sweep.met["learnt"] += tree.database.clock


def test_what_is_added_between_spells_of_search_outlives_forgetting():
    for rng in (sweep := Sweep("growth", 25, forgotten=100)):
        bench = Bench(rng)
        engine = bench.engine
        base = {row.numbers for row in tangled_model(bench, rng)}
        tree = tree_over(bench, rng)
        extra = None
        found = set()
        while True:
            tree.database.allowance = tree.database.literal_allowance = 0
            if tree.search(NARROW) == EXHAUSTED:
                break
            assert all(engine.is_fixed(view) for view in range(len(engine.lows)))
            assert_bound_literals_agree(engine)
            numbers = tuple(engine.low(view) for view in range(0, len(engine.lows), 2))
            tree.retract()
            if extra is None:
                extra = bench.variable(0, 2)
                post_sum(bench, [1, 1], [extra, 0], 3)
                continue
            assert numbers not in found
            found.add(numbers)
            sides = [
                side for place, value in enumerate(numbers) for side in ((2 * place, value), (2 * place + 1, -value))
            ]
            engine.add_clause(vector(bound_literal(engine, view, value + 1) for view, value in sides))
        assert found == {(*numbers, value) for numbers in base for value in range(3) if value + numbers[0] <= 3}
        sweep.met["forgotten"] += tree.database.clock - tree.database.count
