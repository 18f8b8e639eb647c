"""Cores, the linear relaxation and what workers share, each against all the solutions of a random model."""

from itertools import permutations, product
from unittest.mock import Mock

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from propagator.parameters import FAILURES_BEFORE_SPLIT
from propagator.search import items
from propagator.search.base import EXHAUSTED, PAUSED, SOLVED
from propagator.search.bounds.combination import Combination
from propagator.search.bounds.rows import HELPERS
from propagator.search.bounds.simplex import Simplex
from translator.searches import bounding
from translator.searches.lp.model_rows import model_rows

from ..sweeps import Sweep, generator
from .calls import ARGUMENTS
from .drafts import Draft, Run
from .test_random_models import GrowingModel, OverlapModel


def with_cost(rng, model, goal=None):
    """The model's text with a weighted sum to optimise, in two layers; and each solution with its cost last."""
    draft = model.draft
    numbers = [variable for variable in draft.variables if not variable.is_bool]
    flags = [variable for variable in draft.variables if variable.is_bool]
    weights = {variable: rng.choice([1, 1, 2, 5, -1, -7]) for variable in numbers + flags}
    part, cost = draft.variable(range(-999, 999)), draft.variable(range(-1999, 1999))
    draft.add("bool_lin_eq", [weights[flag] for flag in flags], flags, part)
    draft.add("int_lin_eq", [*[weights[number] for number in numbers], 1, -1], [*numbers, part, cost], 0)

    def total(row, variables):
        return sum(weights[variable] * row[variable.index] for variable in variables)

    rows = [(*row, total(row, flags), total(row, weights)) for row in model.rows]
    goal = goal or rng.choice(["minimize", "maximize"])
    return draft.text(f"solve {goal} {cost.name};"), sorted(rows, key=lambda row: row[-1], reverse=goal == "maximize")


class Knapsacks:
    """Sums with unlike weights, whose relaxations have fractions for cuts to remove."""

    def __init__(self, rng):
        self.draft = draft = Draft()
        draft.variable([0, 1], is_bool=True)
        numbers = [draft.variable(rng.choice([range(2), range(2), range(-1, 3)])) for _ in range(7)]
        planted = [rng.choice(values) for values in draft.values[1:]]
        self.rows = list(product(*draft.values))
        for name in ["int_lin_le"] * 3 + ["int_lin_eq"] * (rng.random() < 0.3):
            weights = [rng.randint(-9, 14) for _ in numbers]
            limit = sum(map(int.__mul__, weights, planted))
            draft.add(name, weights, numbers, limit)
            excesses = [(row, sum(map(int.__mul__, weights, row[1:])) - limit) for row in self.rows]
            self.rows = [row for row, excess in excesses if not excess or (excess < 0 and name == "int_lin_le")]


def random_model(rng):
    kind = rng.randrange(4)
    if kind == 0:
        return OverlapModel(rng, rng.randint(6, 10)).respell()
    return Knapsacks(rng) if kind == 1 else GrowingModel(rng, rng.randint(4, 16))


def built(builder, run):
    return list(filter(None, [builder(run.problem.run.space)]))


def optimum_by(search, run):
    """Lets one search work alone, and gives the costs that it finds on the way to its proof."""
    tree, best, costs = run.problem.run.tree, vec[i64](), []
    search.turn = 20000
    while (status := search.take_turn(best)) != EXHAUSTED:
        if status == SOLVED:
            best = search.solution
            tree.hear(best)
            costs.append(tuple(best[variable.index] for variable in run.variables))
    return costs


@pytest.mark.parametrize("technique", ["cores", "relaxations"])
def test_each_search_alone_proves_the_optimum(technique):
    for rng in (sweep := Sweep(technique, 150, uses=4)):
        text, rows = with_cost(rng, random_model(rng))
        run = Run(text, free_search=True)
        for search in built(bounding.cores if technique == "cores" else bounding.relaxation, run):
            found = optimum_by(search, run)
            assert set(found) <= set(rows) and [row[-1] for row in found[-1:]] == [row[-1] for row in rows[:1]], text
            sweep.met["uses"] += search.statistics()[technique]


def test_the_scheduler_reaches_every_search_and_reports_only_true_bounds():
    for rng in (sweep := Sweep("scheduled bounds", 150, cores=1, relaxations=1, probed=1, briefNeighbourhoods=1)):
        text, rows = with_cost(rng, random_model(rng), "minimize")
        run = Run(text, free_search=True, head_starts=False, worker=rng.randrange(2), seed=rng.randrange(3))
        found = []
        while row := run.rows(1):
            found += row
            assert run.problem.statistics().get("objectiveBound", rows[0][-1]) <= rows[0][-1], text
        assert set(found) <= set(rows) and [row[-1] for row in found[-1:]] == [row[-1] for row in rows[:1]], text
        sweep.met.update(name for name, count in run.problem.statistics().items() if count)


def test_a_member_that_is_switched_off_does_no_work_and_the_optimum_stands():
    names = ["cores", "relaxation", "probing", "neighbourhoods", "violations"]
    for rng in (sweep := Sweep("without", 100, **dict.fromkeys(names, 2))):
        text, rows = with_cost(rng, random_model(rng), "minimize")
        off = rng.sample(names, 2)
        run = Run(text, free_search=True, head_starts=False, without=off)
        assert [row[-1] for row in run.rows(len(rows) + 1)[-1:]] == [row[-1] for row in rows[:1]], text
        working = [name for name in names if f"{name}.work" in run.problem.statistics()]
        assert not set(off) & set(working), text
        sweep.met.update(working)


def test_probing_loses_no_solution():
    for rng in (sweep := Sweep("probing", 150, narrowings=1)):
        model = random_model(rng)
        run = Run(model.draft.text(), free_search=True, enumerating=True)
        for search in built(bounding.probing, run):
            assert search.take_turn(vec[i64]()) != EXHAUSTED or not model.rows
            sweep.met["narrowings"] += search.statistics()["probed"]
        assert sorted(run.rows(len(model.rows) + 1)) == sorted(model.rows), model.draft.text()


def test_subtour_cuts_keep_every_tour_and_raise_the_bound():
    for rng in Sweep("subtours", 10):
        draft, nodes = Draft(), range(6)
        places = [rng.randrange(9) + 40 * (node % 2) for node in nodes]  # two clusters
        distances = [[abs(here - there) for there in places] for here in places]
        successors, legs = [draft.variable(range(1, 7)) for _ in nodes], [draft.variable(range(50)) for _ in nodes]
        cost = draft.variable(range(300))
        draft.add("hallset_circuit", successors, 1)
        for node in nodes:
            draft.add("array_int_element", successors[node], distances[node], legs[node])
        draft.add("int_lin_eq", [1] * 6 + [-1], [*legs, cost], 0)
        run = Run(draft.text(f"solve minimize {cost.name};"), free_search=True)
        (search,) = built(bounding.relaxation, run)
        points = []
        for order in permutations(nodes[1:]):
            following = dict(zip((0, *order), (*order, 0), strict=True))
            lengths = [distances[node][following[node]] for node in nodes]
            solution = [*[following[node] + 1 for node in nodes], *lengths, sum(lengths)]
            points.append(column_values(run, search.program.rows, solution))
        search.cut_rounds = 0
        while search.is_at_root and run.problem.run.tree.settle():
            search.root_round()
        assert all(can_meet(search.program.rows, point) for point in points)
        assert search.root_bound > 2 * (40 - 9)


def column_values(run, rows, solution):
    """What the engine makes of each column when the model's variables take these values."""
    tree, context = run.problem.run.tree, run.problem.run.lowered.context
    assert all(tree.assume_value(context.item(v), value) for v, value in zip(run.variables, solution, strict=True))
    assert tree.search(2**60) == SOLVED
    values = [None if item >= HELPERS else items.low(tree.engine, item) for item in rows.items]
    tree.retract()
    return values


def can_meet(rows, values):
    """Whether 0 or 1 for each helper meets every row: propagation on the rows, and else each case in turn."""
    values, is_changed = list(values), True
    while is_changed:
        is_changed = False
        for row, limit in enumerate(rows.limits):
            entries = [(rows.weights[at], rows.columns[at]) for at in range(rows.starts[row], rows.starts[row + 1])]
            for sign in (1, -1) if rows.is_equation[row] else (1,):
                least = sum(min(sign * w, 0) if values[c] is None else sign * w * values[c] for w, c in entries)
                if least > sign * limit:
                    return False
                for weight, column in entries:
                    if values[column] is None and least + abs(weight) > sign * limit:
                        values[column], is_changed = int(sign * weight < 0), True
    if None not in values:
        return True
    first = values.index(None)
    return any(can_meet(rows, [*values[:first], bit, *values[first + 1 :]]) for bit in (1, 0))


@pytest.mark.parametrize("name", ARGUMENTS)
def test_every_solution_meets_the_rows_of_every_constraint(name):
    class Only(GrowingModel):
        def _candidate(self, names):
            return super()._candidate([name] if self.rng.random() < 0.7 else ["int_eq_reif", "int_le_reif"])

    for rng in (sweep := Sweep(f"rows {name}", 6, solutions=8)):
        model = Only(rng, 4)
        model.draft.constraints.append(model._candidate([name]))
        model.rows = model._kept(model.draft.constraints[-1], model.rows)
        text, solutions = with_cost(rng, model)
        run = Run(text)
        if run.problem.run.tree.settle():
            rows = model_rows(run.problem.run.lowered.context, run.problem.run.space.facts())
            for solution in rng.sample(solutions, min(8, len(solutions))):
                assert can_meet(rows, column_values(run, rows, solution)), text
                sweep.met["solutions"] += 1
        else:
            assert not solutions, text


def test_cuts_and_combinations_lose_no_solution_whatever_the_multipliers():
    for rng in (sweep := Sweep("cuts", 40, cuts=4)):
        text, solutions = with_cost(rng, Knapsacks(rng))
        run = Run(text, free_search=True)
        problem = run.problem
        for search in built(bounding.relaxation, run):
            rows = search.program.rows
            points = [column_values(run, rows, solution) for solution in solutions[:30]]
            count = len(rows.limits)
            while search.is_at_root and problem.run.tree.settle():
                search.root_round()
            sweep.met["cuts"] += len(rows.limits) - count
            assert all(can_meet(rows, point) for point in points), text

            duals = vec[float]([rng.uniform(-1, 1) * 10.0 ** rng.randint(-9, 9) for _ in rows.limits])
            everything = (vec[i64](range(len(rows.limits))), duals, vec[i64](range(len(rows.items))))
            linear = Combination(rows).inequality(*everything)
            for point in points:
                value = dict(zip(rows.items, point, strict=True))
                views = [-value[view ^ 1] if view & 1 else value[view] for view in linear.scope]
                flags = [value[~(literal & ~1)] ^ literal & 1 for literal in linear.literals]
                assert sum(map(int.__mul__, [*linear.weights, *linear.literal_weights], views + flags)) <= linear.limit


def test_the_relaxation_proves_what_propagation_cannot():
    """An odd cycle of 41 has a cover of 21, and the relaxation's bound is 20.5."""
    draft = Draft()
    chosen, cost = [draft.variable([0, 1]) for _ in range(41)], draft.variable(range(42))
    for place, variable in enumerate(chosen):
        draft.add("int_lin_le", [-1, -1], [variable, chosen[place - 1]], -1)
    draft.add("int_lin_eq", [1] * 41 + [-1], [*chosen, cost], 0)
    run = Run(draft.text(f"solve minimize {cost.name};"), without=["cuts"])
    problem, (search,) = run.problem, built(bounding.relaxation, run)
    assert problem.statistics()["objectiveBound"] < 3
    while search.is_at_root:
        search.root_round()
        problem.run.tree.settle()
    assert problem.statistics()["objectiveBound"] == 21


def test_each_worker_has_a_job_of_its_own_and_reaches_the_optimum_alone():
    for rng in (sweep := Sweep("jobs", 25, cores=1, relaxation=1, probing=1, neighbourhoods=1)):
        text, rows = with_cost(rng, random_model(rng), "minimize")
        jobs = set()
        for worker in range(8):
            run = Run(text, free_search=True, head_starts=False, is_in_portfolio=True, worker=worker)
            jobs.add(frozenset(entry.name for entry in run.problem.run.scheduler.unbuilt))
            assert [row[-1] for row in run.rows(len(rows) + 1)[-1:]] == [row[-1] for row in rows[:1]], text
            sweep.met.update(name.removesuffix(".work") for name in run.problem.statistics() if "." in name)
        assert len(jobs) == 8


def test_the_relaxation_starts_early_only_where_the_model_is_all_sums():
    def head_start(rule):
        text = f"var 0..9: v0; var 0..9: v1; constraint int_lin_le([2,3], [v0,v1], 20); {rule} solve maximize v0;"
        (entry,) = [e for e in Run(text).problem.run.scheduler.unbuilt if e.name == "relaxation" and e.improves]
        return entry.head_start

    assert 10 * head_start("") < head_start("constraint int_times(v0, v1, v0);")


def test_a_cut_counts_the_items_that_must_be_paid_for():
    """No 39 items cover all three needs, though no single row says so, and each costs at least 1,000."""
    rng, draft = generator("counting"), Draft()
    copies, cost = [draft.variable(range(500)) for _ in range(30)], draft.variable(range(10**5))
    first = [(rng.randint(0, 20), rng.randint(0, 20)) for _ in copies]
    shares = [(50, 0, 0), (0, 50, 0), (0, 0, 50)] + [(a, b, 50 - a - b) for a, b in first[3:]]
    for need, column in zip([651, 652, 653], zip(*shares, strict=True), strict=True):
        draft.add("int_lin_le", [-share for share in column], copies, -need)
    draft.add("int_lin_eq", [1000 + rng.randrange(9) for _ in copies] + [-1], [*copies, cost], 0)
    run = Run(draft.text(f"solve minimize {cost.name};"))
    (search,) = built(bounding.relaxation, run)
    while search.is_at_root and run.problem.run.tree.settle():
        search.root_round()
    assert 40000 <= search.root_bound <= 40 * 1008


def test_the_simplex_signs_its_ray_like_its_duals():
    simplex = Simplex()
    simplex.add_columns(vec[i64]([1, 0]), vec[i64]([0, 0]), vec[i64]([1, 1]))
    simplex.add_rows(*map(vec[i64], ([-1], [0], [0], [0, 1], [-2, -2])))
    simplex.set_bounds(*map(vec[i64], ([1], [0], [0])))
    simplex.solve(100)
    assert simplex.solution()[1][0] < 0
    simplex.set_bounds(*map(vec[i64], ([0], [0], [0])))
    simplex.solve(100)
    assert simplex.ray()[0] < 0


def test_workers_that_share_what_they_learn_keep_the_optimum():
    for rng in (sweep := Sweep("sharing", 100, shared=1)):
        text, rows = with_cost(rng, random_model(rng), "minimize")
        runs = [Run(text, free_search=True, is_in_portfolio=True, worker=k, head_starts=k == 0) for k in range(2)]
        found, turn = [], rng.randrange(2)
        while row := runs[turn].rows(1):
            found += row
            giver, taker = runs[turn].problem, runs[turn ^ 1].problem
            taker.adopt(giver.snapshot())
            if giver.exchange is not None:
                taker.exchange.deliver(giver.exchange.collect())
            turn ^= 1
        assert set(found) <= set(rows) and [row[-1] for row in found[-1:]] == [row[-1] for row in rows[:1]], text
        sweep.met["shared"] += sum(run.problem.statistics().get("shared", 0) for run in runs)


def test_workers_part_on_one_literal_after_another():
    draft = Draft()
    pigeons = [[draft.variable([0, 1], is_bool=True) for _ in range(6)] for _ in range(7)]
    for number, holes in enumerate(pigeons):
        draft.add("bool_clause", holes, [])
        for other, hole in product(pigeons[:number], range(6)):
            draft.add("bool_clause", [], [holes[hole], other[hole]])
    runs = [Run(draft.text(), 10**6, free_search=True, is_in_portfolio=True, worker=k) for k in range(2)]
    trees, splits = [run.problem.run.tree for run in runs], set()
    for tree in trees:
        tree.failures = FAILURES_BEFORE_SPLIT
    while all((status := tree.search(2**60, tree.failures + 20)) == PAUSED for tree in trees):
        for tree, other in (trees, trees[::-1]):
            other.exchange.deliver(tree.exchange.collect())
        trees[1].settle()
        assert trees[0].exchange.split == trees[1].exchange.split
        splits.add(tuple(trees[0].exchange.split))
    assert status == EXHAUSTED and len(splits) > 2


def test_a_solve_is_never_charged_more_iterations_than_it_was_allowed():
    """HiGHS leaves any number in its count after a failed solve, and such a charge ended the relaxation's turns."""
    simplex = Simplex()
    simplex.highs = Mock(**{"getInfoValue.return_value": (0, 2**31 - 1), "getModelStatus.return_value": 0})
    simplex.solve(500)
    assert simplex.iterations == 500
