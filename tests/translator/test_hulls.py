"""The relaxation's rows for a variable that one other decides through several steps."""

from translator.searches import bounding
from translator.searches.lp.model_rows import model_rows

from ..sweeps import Sweep
from .drafts import Draft, Run
from .test_bounds import built, can_meet, column_values


def add_step(rng, draft, argument, values):
    """A random function of the argument, with its value in each case."""
    result, number = draft.variable(range(-9, 60)), rng.randint(2, 5)
    kind = rng.randrange(4)
    if kind == 0:
        draft.add("int_max", argument, number, result)
        images = [max(value, number) for value in values]
    elif kind == 1:
        draft.add("int_div", argument, number, result)
        images = [int(value / number) for value in values]
    elif kind == 2:
        draft.add("int_times", argument, argument, result)
        images = [value * value for value in values]
    else:
        draft.add("int_lin_eq", [1, 1], [argument, result], number)
        images = [number - value for value in values]
    return result, images


def test_every_solution_meets_the_rows_of_a_chain_of_functions():
    for rng in (sweep := Sweep("hulls", 150, solutions=400, listed=20, unlisted=20)):
        draft = Draft()
        keys = list(range(rng.randint(-4, 0), rng.randint(3, 9)))
        variable, columns = draft.variable(keys), [keys]
        for _ in range(rng.randint(1, 3)):
            variable, images = add_step(rng, draft, variable, columns[-1])
            columns.append(images)
        rows = [row for row in zip(*columns, strict=True) if all(-9 <= value < 60 for value in row[1:])]
        spare, cost = draft.variable([0, 1]), draft.variable(range(-20, 70))
        draft.add("int_lin_eq", [1, 1, -1], [variable, spare, cost], 0)
        if rng.random() < 0.5:
            draft.add("hallset_table", [draft.variables[0]], keys)
        run = Run(draft.text(f"solve minimize {cost.name};"))
        context = run.problem.run.lowered.context
        if run.problem.run.tree.settle():
            sweep.met["listed" if context.is_dense(context.view(run.variables[0])) else "unlisted"] += 1
            relaxed = model_rows(context, run.problem.run.space.facts())
            for row in rows:
                assert can_meet(relaxed, column_values(run, relaxed, (*row, 0, row[-1]))), run.text
                sweep.met["solutions"] += 1


def test_a_tariff_by_bands_is_bounded_by_its_convex_hull():
    """Each of four loads is free up to 100, and then costs 3 a unit. They add up to 700, so 300 units are dear."""
    draft = Draft()
    loads, prices = [draft.variable(range(301)) for _ in range(4)], []
    for load in loads:
        is_free, flag = draft.variable([0, 1], is_bool=True), draft.variable([0, 1])
        band, dear, price = draft.variable([1, 2]), draft.variable(range(-300, 601)), draft.variable(range(601))
        draft.add("int_le_reif", load, 100, is_free).defines = is_free
        draft.add("bool2int", is_free, flag).defines = flag
        draft.add("int_lin_eq", [1, -1], [band, flag], 1).defines = band
        draft.add("int_lin_eq", [3, -1], [load, dear], 300).defines = dear
        draft.add("array_var_int_element", band, [dear, 0], price).defines = price
        prices.append(price)
    cost = draft.variable(range(2401))
    draft.add("int_lin_eq", [1] * 4, loads, 700)
    draft.add("int_lin_eq", [1] * 4 + [-1], [*prices, cost], 0).defines = cost
    run = Run(draft.text(f"solve minimize {cost.name};"), without=["cuts"])
    (search,) = built(bounding.relaxation, run)
    while search.is_at_root:
        search.root_round()
        run.problem.run.tree.settle()
    assert run.problem.statistics()["objectiveBound"] == 900
