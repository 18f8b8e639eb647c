"""Goals in order, Pareto fronts and `on_restart`, against brute force."""

import re

import pytest

from translator.checking import first_violation
from translator.drivers.choice import choose_driver
from translator.model.table import typed_model
from translator.options import Options
from translator.reading import parse_model

from ..sweeps import Sweep
from .commands import solve
from .drafts import spell
from .test_random_models import GrowingModel


def driven(text, most=10_000, **settings):
    """The driver after its search, and the solutions that it gave."""
    flatzinc = parse_model(text.encode(), lambda: None)
    options = Options()
    for name, value in settings.items():
        setattr(options, name, value)
    driver, rows = choose_driver(typed_model(flatzinc, options.poll))(options), []
    while len(rows) < most and driver.next_solution():
        rows.append(tuple(driver.values()))
        assert first_violation(flatzinc, rows[-1]) is None, text
    return driver, rows


def settings(rng):
    return {"free_search": rng.random() < 0.5, "head_starts": rng.random() < 0.5, "learning": rng.random() < 0.9}


def test_goals_are_met_in_their_order():
    for rng in (sweep := Sweep("hierarchy", 100, later_gains=10)):
        model = GrowingModel(rng, rng.randint(4, 14))
        goals = [(rng.choice([1, -1]), variable) for variable in rng.choices(model.draft.variables, k=3)]
        goals = [(-1 if variable.is_bool else sign, variable) for sign, variable in goals]
        names = [f"{'sat' if v.is_bool else 'min' if sign > 0 else 'int_max'}_goal({v.name})" for sign, v in goals]
        text = model.draft.text(f"solve :: goal_hierarchy([{','.join(names)}, min_goal(3)]) satisfy;")
        driver, rows = driven(text, **settings(rng))
        found, every = (
            [tuple(sign * row[v.index] for sign, v in goals) for row in some] for some in (rows, model.rows)
        )
        assert found == sorted(set(found), reverse=True) and found[-1:] == sorted(every)[:1], text
        assert driver.is_exhaustive(), text
        sweep.met["later_gains"] += len({costs[0] for costs in found}) < len(found)


def test_the_front_is_each_non_dominated_vector_once():
    for rng in (sweep := Sweep("pareto", 100, trade_offs=10)):
        model = GrowingModel(rng, rng.randint(4, 14))
        costs = rng.choices([variable for variable in model.draft.variables if not variable.is_bool], k=3)
        text = model.draft.text(f"constraint hallset_pareto({spell(costs)}); solve satisfy;")
        driver, rows = driven(text, **settings(rng))
        found, every = ([tuple(row[cost.index] for cost in costs) for row in some] for some in (rows, model.rows))
        front = {a for a in every if not any(b != a and all(map(int.__le__, b, a)) for b in set(every))}
        assert found == sorted(front) and driver.is_exhaustive(), text
        sweep.met["trade_offs"] += len(front) > 1


def test_random_neighbourhoods_end_in_the_optimum():
    """A variable keeps its value unless its draw is 0, so every neighbourhood has its chance."""
    for rng in (sweep := Sweep("on restart", 60, improvements=20)):
        model = GrowingModel(rng, rng.randint(4, 10))
        draft, count = model.draft, len(model.draft.variables)
        numbers = [variable for variable in draft.variables if not variable.is_bool]
        objective = max(numbers, key=lambda variable: len({row[variable.index] for row in model.rows}))
        for variable in rng.sample(numbers, min(3, len(numbers))):
            old, draw = draft.variable(draft.values[variable.index]), draft.variable(range(2))
            keeps = draft.variable([0, 1], is_bool=True)
            draft.add("fzn_on_restart_sol_int", variable, old)
            draft.add("fzn_on_restart_uniform_int", 0, 1, draw)
            draft.add("bool2int", keeps, draw)
            draft.add("int_eq_imp", variable, old, keeps)
        text = draft.text(f"solve :: restart_constant(2) maximize {objective.name};")
        driver, rows = driven(text, seed=rng.randrange(9), free_search=rng.random() < 0.5)
        steps = [row[objective.index] for row in rows]
        assert {row[:count] for row in rows} <= set(model.rows) and steps == sorted(set(steps)), text
        assert steps[-1:] == sorted(row[objective.index] for row in model.rows)[-1:] and driver.is_exhaustive(), text
        for before, after in zip(rows, rows[1:], strict=False):
            for call in (call for call in draft.constraints if call.name == "fzn_on_restart_sol_int"):
                assert after[call.args[1].index] == before[call.args[0].index], text
        sweep.met["improvements"] += len(rows) > 1


# Every other restart has no better solution.
COUNTER = """var 0..99: x; var 0..99: turn; var -1..99: last; var 1..5: status; var 0..1: odd; var bool: is_first;
    var bool: is_done;
    constraint fzn_on_restart_status(status); constraint fzn_on_restart_last_val_int(turn, last);
    constraint fzn_on_restart_complete(is_done); constraint int_le_reif(7, turn, is_done);
    constraint int_eq_reif(status, 1, is_first); constraint int_eq_imp(turn, 0, is_first);
    constraint int_lin_eq([1,-1], [turn,last], 1); constraint int_mod(turn, 2, odd);
    constraint int_lin_le([1,99], [x,odd], 99);
    solve :: int_search([x], input_order, indomain_min, complete) maximize x;"""


def test_a_counter_moves_on_past_empty_neighbourhoods_until_the_model_calls_a_halt():
    driver, rows = driven(COUNTER)
    assert [(x, turn, status) for x, turn, _, status, *_ in rows] == [(0, 0, 1), (1, 2, 3), (2, 4, 3), (3, 6, 3)]
    assert driver.is_exhaustive()


def test_a_marker_that_the_search_chose_ends_nothing():
    text = "var 1..3: x; var bool: done :: var_is_introduced; constraint fzn_on_restart_complete(done);"
    order = "bool_search([done], input_order, indomain_max, complete)"
    order += ":: int_search([x], input_order, indomain_min, complete)"
    assert [row[0] for row in driven(text + f"solve :: {order} maximize x;")[1]] == [1, 2, 3]


def test_restarts_that_can_only_repeat_themselves_end_with_no_claim(write):
    text = "var 1..9: x :: output_var; var 1..9: old; constraint fzn_on_restart_sol_int(x, old);"
    text += "constraint int_eq(x, old); solve :: int_search([x], input_order, indomain_min, complete) maximize x;"
    printed = solve(write(text))
    assert (printed.solutions, printed.end) == (["x = 1;\n"], "") and "proves nothing" in printed.messages[0]


PAIR = "var 0..7: a :: output_var; var 0..7: b :: output_var; constraint int_lin_le([1,1], [a,b], 9);"


@pytest.mark.parametrize("flags", [[], ["-p", "2", "--check"], ["-f", "-s"]])
def test_only_the_best_of_a_hierarchy_is_printed_and_then_the_end(write, flags):
    printed = solve(write(PAIR + "solve :: goal_hierarchy([max_goal(a)]) maximize b;"), *flags)
    assert (printed.solutions, printed.end, printed.messages) == (["a = 7;\nb = 2;\n"], "==========", [])


def test_a_front_is_printed_whole(write):
    text = PAIR + "constraint int_lin_le([-1,-1], [a,b], -9); constraint hallset_pareto([a,b]); solve satisfy;"
    printed = solve(write(text))
    assert [re.findall(r"\d", solution) for solution in printed.solutions] == [
        [f"{a}", f"{9 - a}"] for a in range(2, 8)
    ]
    assert printed.end == "=========="


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("solve :: goal_hierarchy([best_goal(a)]) satisfy;", "a goal must be one of min_goal"),
        ("solve :: goal_hierarchy(min_goal(a)) satisfy;", "one array of goals"),
        ("var 0.0..9.0: f; constraint int2float(a, f); solve :: goal_hierarchy([min_goal(f)]) satisfy;", "no float"),
        ("constraint fzn_on_restart_status(a); solve :: goal_hierarchy([min_goal(b)]) satisfy;", "several goals"),
    ],
)
def test_goals_that_cannot_be_followed_are_refused(write, rest, cause):
    printed = solve(write(PAIR + rest))
    assert printed.status == 1 and cause in printed.messages[0]
