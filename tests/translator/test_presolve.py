"""What presolve adds or assumes never changes an answer, and makes light work of models that need it."""

from itertools import combinations

import pytest

from translator.analysis.facts import Facts
from translator.analysis.objective import objective_equation
from translator.checking import first_violation
from translator.model.global_records import Loads
from translator.model.records import Clause
from translator.model.table import typed_model
from translator.options import Options
from translator.reading import parse_model

from ..sweeps import Sweep
from .drafts import Draft, Run
from .test_random_models import GrowingModel


def names(prefix, count):
    return "[" + ",".join(f"v{prefix + index}" for index in range(count)) + "]"


def finish(run, most=10_000):
    """The best objective and the statistics of a run that must end in a proof."""
    rows = run.rows(most)
    assert run.problem.is_exhaustive()
    assert not rows or first_violation(run.model, run.problem.values()) is None
    return rows[-1][run.model.objective.index] if rows else None, run.problem.statistics()


def one_machine(constraint, domain, count=14):
    lengths = [1 + task * 7 % 11 for task in range(count)]
    text = "".join(f"var {domain}: v{task};" for task in range(count + 1))
    for task, length in enumerate(lengths):
        text += f"constraint int_le(0, v{task}); constraint int_lin_le([1,-1], [v{task},v{count}], {-length});"
    return text + f"constraint {constraint.format(names(0, count), lengths, [1] * count)}; solve minimize v{count};"


@pytest.mark.parametrize("free_search", [False, True])
@pytest.mark.parametrize(
    ("constraint", "count"),
    [("hallset_disjunctive({}, {})", 14), ("hallset_cumulative({}, {}, {}, 2)", 6), ("hallset_all_different({})", 14)],
)
def test_leaving_out_the_horizon_costs_little(constraint, count, free_search):
    stated, effort = finish(Run(one_machine(constraint, "0..1000", count), free_search=free_search))
    optimum, statistics = finish(Run(one_machine(constraint, "int", count), free_search=free_search))
    assert optimum == stated == statistics["objectiveBound"]
    assert statistics["failures"] <= 50 + 3 * effort["failures"]
    assert statistics["propagators"] == effort["propagators"]


def test_a_task_with_no_horizon_leaves_the_reasoning_on_the_others():
    text = "".join(f"var 0..25: v{task};" for task in range(14)) + "var int: v14;"
    run = Run(text + f"constraint hallset_disjunctive({names(0, 15)}, {[2] * 15}); solve satisfy;", enumerating=True)
    assert run.rows(1) == [] and run.problem.is_exhaustive() and run.problem.statistics()["nodes"] == 0


@pytest.mark.parametrize(
    ("rest", "optimum"),
    [
        (f"constraint int_lin_le([{2**30},-1], [v0,v1], 0); constraint int_le({2**20}, v0); solve minimize v1;", 2**50),
        (f"constraint int_times(v0,v0,v1); constraint int_le_reif(v1,{2**50},true); solve maximize v0;", 2**25),
        (f"constraint int_le_reif({2**45},v0,v2); constraint bool2int(v2,v1); solve maximize v1;", 1),
    ],
)
def test_a_better_solution_beyond_the_horizon_is_found(rest, optimum):
    run = Run("var int: v0; var int: v1; var bool: v2; constraint int_le(0, v0); constraint int_le(0, v1);" + rest)
    assert run.rows(1000)[-1][run.model.objective.index] == optimum


def test_stretchy_tasks_fill_the_machines_and_no_more():
    week = 604800
    text = "".join(f"var 0..{week}: v{index};" for index in range(12)) + "var int: v12;"
    text += "".join(f"constraint int_lin_le([1,1], [v{task},v{6 + task}], {week});" for task in range(6))
    text += f"constraint hallset_cumulative({names(0, 6)}, {names(6, 6)}, {[1] * 6}, 3);"
    text += f"constraint int_lin_eq({[1] * 6 + [-1]}, {names(6, 7)}, 0); solve maximize v12;"
    optimum, statistics = finish(Run(text))
    assert optimum == 3 * week and statistics["failures"] < 100


def test_energy_rows_and_objective_bounds_keep_the_optimum():
    for rng in (sweep := Sweep("implied rows", 300, added=10)):
        draft = Draft()
        starts = [draft.variable(range(rng.randint(-1, 1), 3)) for _ in range(2)]
        durations = [draft.variable(range(rng.randint(0, 1), 4)) for _ in starts]
        for start, duration in zip(starts, durations, strict=True):
            draft.add(
                rng.choice(["int_lin_le", "int_lin_le", "int_lin_eq"]), [1, 1], [start, duration], rng.randint(2, 4)
            )
        if rng.random() < 0.5:
            draft.add("hallset_cumulative", starts, durations, [rng.randint(0, 2) for _ in starts], rng.randint(1, 3))
        else:
            draft.add(rng.choice(["hallset_disjunctive", "hallset_disjunctive_strict"]), starts, durations)
        for terms in rng.sample(list(combinations(draft.variables, 3)), 2):
            name = rng.choice(["int_lin_le", "int_lin_le", "int_lin_eq"])
            draft.add(name, [rng.randint(-3, 3) for _ in terms], list(terms), rng.randint(0, 5))
        rows = draft.brute_force()
        gains, own = [rng.randint(-3, 3) for _ in range(4)], rng.choice([-2, -1, 1, 2])
        draft.add("int_lin_eq", [*gains, own], [*draft.variables, draft.variable(range(-40, 41))], 1)
        draft.constraints.reverse()
        rests = [1 - sum(gain * value for gain, value in zip(gains, row, strict=True)) for row in rows]
        values = [rest // own for rest in rests if rest % own == 0]
        goal, best = rng.choice([("minimize", min), ("maximize", max)])
        run = Run(draft.text(f"solve {goal} v4;"))
        assert finish(run)[0] == best(values, default=None), run.text
        sweep.met["added"] += len(run.problem.model.constraints) > len(run.model.constraints)


def test_remainders_refute_only_what_has_no_solution_and_steps_skip_no_value():
    for rng in (sweep := Sweep("divisibility", 400, refuted=20, steps=20)):
        draft = Draft()
        numbers = [draft.variable(rng.choice([range(-3, 4), range(6), range(6), [2]])) for _ in range(4)]
        for _ in range(rng.randint(1, 2)):
            terms, factor = rng.choices(numbers, k=rng.randint(2, 4)), rng.choice([2, 3, -4])
            weights = [rng.choice([1, -1, 2, 3]), *[factor * rng.randint(-2, 2) for _ in terms[1:]]]
            draft.add("int_lin_eq", weights, terms, rng.randint(-4, 4))
        if rng.random() < 0.5:
            draft.add("int_mod", rng.choice(numbers), rng.choice([2, -3, 0, numbers[0]]), rng.choice([1, *numbers]))
        rows, goal = draft.brute_force(), rng.choice(numbers)
        run = Run(draft.text(f"solve maximize {goal.name};"))
        model = run.problem.model
        for variable, step in model.steps.items():
            assert len({row[variable.index] % step for row in rows}) <= 1, run.text
        assert finish(run)[0] == max([row[goal.index] for row in rows], default=None), run.text
        sweep.met["refuted"] += isinstance(model.constraints[-1], Clause)
        sweep.met["steps"] += bool(rows) and run.problem.run.plan.step > 1


def test_two_sums_that_disagree_on_a_remainder_need_no_search():
    text = "".join(f"var 0..900: v{index};" for index in range(22)) + "constraint int_mod(v20, 5, 2);"
    weights = [10 * (index + 1) for index in range(20)] + [1, -5]
    _, statistics = finish(Run(text + f"constraint int_lin_eq({weights}, {names(0, 22)}, 3004); solve satisfy;"))
    assert statistics["nodes"] == 0


def test_many_look_ups_in_a_long_array_share_it():
    prices = [position * 7919 % 10007 for position in range(1, 20001)]
    text = f"array [1..20000] of int: price = {prices};"
    text += "".join(f"var 1..20000: v{k}; var 0..10006: v{30 + k};" for k in range(30))
    text += "".join(f"constraint array_int_element(v{k}, price, v{30 + k});" for k in range(30))
    text += "".join(f"constraint int_lt(v{30 + k}, v{31 + k});" for k in range(29))
    run = Run(text + "solve satisfy;")
    assert run.rows(1) and first_violation(run.model, run.problem.values()) is None
    assert run.problem.statistics()["boolVariables"] < 300_000


def test_no_second_engine_is_built_when_the_first_solution_is_optimal():
    text = "".join(f"var 1..400: v{index};" for index in range(400)) + "var 0..0: v400;"
    _, statistics = finish(Run(text + f"constraint hallset_all_different({names(0, 400)}); solve minimize v400;"))
    assert "neighbourhoods" not in statistics


def test_definitions_come_in_an_order_whatever_the_model_says_it_defines():
    poll = Options().poll
    for rng in (sweep := Sweep("definitions", 200, disputed=5)):
        draft = GrowingModel(rng, rng.randint(4, 12)).draft
        objective, *others = rng.sample([v for v in draft.variables if not v.is_bool] + [draft.variable(range(9))], 2)
        terms = [objective, *others, draft.variable(range(9))]
        draft.add("int_lin_eq", [1, -1, -1], terms, 0).defines = rng.choice(terms)
        model = typed_model(parse_model(draft.text(f"solve minimize {objective.name};").encode(), poll), poll)
        definitions, known = Facts(model, poll).definitions(), set()
        for record in definitions.order:
            assert all(variable in known or variable not in definitions.of for variable in definitions.inputs(record))
            assert len(definitions.results[record]) == 1 or isinstance(record, Loads)
            known.update(definitions.results[record])
        equation = objective_equation(model)
        sweep.met["disputed"] += equation.defines not in (None, model.objective)
