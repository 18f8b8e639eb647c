"""The parts of neighbourhood search: what is set free, what is kept, and how the work is shared."""

from itertools import combinations

import pytest
from librt.vecs import vec

from propagator.search.base import SOLVED
from propagator.search.local.neighbourhood.aims import ELSEWHERE, TERM
from propagator.search.local.neighbourhood.bandit import Bandit
from propagator.search.local.neighbourhood.shapes import NONE
from propagator.search.local.neighbourhood.viewpoints import BRIEF, Nearby, Ordered, Sparse
from translator.searches.neighbourhood.build import neighbourhoods

from ..sweeps import Sweep, generator
from ..translator.drafts import Draft, Run
from ..translator.test_bounds import random_model, with_cost


def started(text):
    """The run, and its neighbourhood search at the first solution; or None."""
    run = Run(text, free_search=True)
    tree = run.problem.run.tree
    search = neighbourhoods(run.problem.run.space) if tree.search(10**15) == SOLVED else None
    if search is not None:
        search.improve(tree.solution(), 0)
    return run, search


def shop(rng, is_global, jobs=5, machines=4):
    """A job shop, whose starts are printed as a matrix."""
    draft = Draft()
    starts = [[draft.variable(range(150)) for _ in range(machines)] for _ in range(jobs)]
    lengths = {start: rng.randint(1, 7) for job in starts for start in job}
    end = draft.variable(range(150))
    for job in starts:
        route = rng.sample(job, machines)
        for start, following in zip(route, [*route[1:], end], strict=True):
            draft.add("int_lin_le", [1, -1], [start, following], -lengths[start])
    for tasks in zip(*starts, strict=True):
        if is_global:
            draft.add("hallset_disjunctive", list(tasks), [lengths[task] for task in tasks])
        for pair in [] if is_global else combinations(tasks, 2):
            flags = [draft.variable([0, 1], is_bool=True) for _ in pair]
            draft.hidden.update(flag.index for flag in flags)
            for flag, tasks_in_order in zip(flags, (pair, pair[::-1]), strict=True):
                draft.add("int_lin_le_reif", [1, -1], list(tasks_in_order), -lengths[tasks_in_order[0]], flag)
            draft.add("bool_clause", flags, [])
    names = ",".join(start.name for start in lengths)
    matrix = f"array [1..{len(lengths)}] of var int: start :: output_array([1..{jobs},1..{machines}]) = [{names}];"
    search = "int_search(start, input_order, indomain_max, complete)"
    return draft.text(f"solve :: {search} minimize {end.name};").replace("constraint", matrix + "constraint", 1)


def test_it_finds_only_solutions_and_ever_better_ones():
    for rng in (sweep := Sweep("neighbourhoods", 150, better=10, optima=10)):
        text, rows = with_cost(rng, random_model(rng), "minimize")
        run, search = started(text)
        costs = []
        for _ in range(0 if search is None else 6):
            search.improve(search.solution, 20000)
            for solution in (search.current, search.solution):
                assert tuple(solution[variable.index] for variable in run.variables) in rows, text
            costs.append(search.solution[-1])
        assert costs == sorted(costs, reverse=True)
        sweep.met.update(better=len(set(costs)) > 1, optima=bool(costs) and costs[-1] == rows[0][-1])


def test_every_neighbourhood_holds_the_solution_that_it_is_drawn_from():
    kinds = ["Viewpoint", "Sparse", "Nearby", "Ordered"]
    for rng in (sweep := Sweep("holds", 100, **dict.fromkeys(kinds, 20))):
        text = shop(rng, rng.random() < 0.5) if rng.random() < 0.3 else with_cost(rng, random_model(rng))[0]
        _, search = started(text)
        for viewpoint in [] if search is None else search.viewpoints * 4:
            tree, current = search.tree, search.current
            centre = viewpoint.draw(BRIEF, rng.choice([NONE, rng.randrange(len(current))]))
            viewpoint.bandit.review(0.0, 100)
            assert viewpoint.shapes.is_free(centre) and viewpoint.assume(), text
            assert all(map(tree.assume_value, tree.plan.items, current)) and tree.search(10**15) == SOLVED, text
            tree.retract()
            sweep.met[type(viewpoint).__name__] += 1


def test_each_shape_frees_its_share_and_whole_rows_or_columns():
    _, search = started(shop(generator("shapes"), True, jobs=6, machines=5))
    viewpoint = search.viewpoints[0]
    shapes, slices = viewpoint.shapes, set()
    for kind in viewpoint.kinds:
        for centre in range(30):
            shapes.draw(kind.shape, kind.axis, centre, 0.3)
            free = {member for member in range(30) if shapes.is_free(member)}
            assert centre in free and 10 <= len(free) <= 12
            if kind.axis is not shapes.singles:
                shapes.draw(kind.shape, kind.axis, centre, 0.0)
                slices.add(frozenset(member for member in range(30) if shapes.is_free(member)))
    rows, columns = (range(5 * row, 5 * row + 5) for row in range(6)), (range(column, 30, 5) for column in range(5))
    assert slices == set(map(frozenset, [*rows, *columns]))


@pytest.mark.parametrize("is_global", [False, True])
@pytest.mark.parametrize("kind", [Ordered, Nearby])
def test_a_loose_schedule_can_shift_with_one_task_set_free(kind, is_global):
    """The first solution starts every task as late as it can, so no task alone can shorten it."""
    _, search = started(shop(generator("shift"), is_global))
    (viewpoint,) = [each for each in search.viewpoints if isinstance(each, kind)]
    viewpoint.shapes.draw(0, viewpoint.shapes.singles, 0, 0.0)
    tree = search.tree
    assert viewpoint.assume() and tree.assume_goal(tree.plan.objective_value(search.current) + 1)
    assert tree.search(10**15) == SOLVED


def choice_of_two():
    """Two of twelve items, at first the dearest."""
    draft = Draft()
    chosen, cost = [draft.variable([0, 1]) for _ in range(12)], draft.variable(range(99))
    draft.add("int_lin_eq", [1] * 12, chosen, 2)
    draft.add("int_lin_eq", [*range(1, 13), -1], [*chosen, cost], 0)
    names = ",".join(each.name for each in chosen)
    return started(draft.text(f"solve :: int_search([{names}], input_order, indomain_min, complete) minimize v12;"))[1]


def test_any_item_can_replace_one_that_is_set_free():
    search = choice_of_two()
    (viewpoint,) = [each for each in search.viewpoints if isinstance(each, Sparse)]
    tree, taken = search.tree, [member for member in range(12) if viewpoint.values[member]]
    viewpoint.shapes.draw(0, viewpoint.shapes.singles, taken[0], 0.0)
    assert viewpoint.assume() and tree.engine.propagate()
    assert [member for member in range(12) if tree.engine.is_fixed(viewpoint.items[member])] == taken[1:]


@pytest.mark.parametrize("aim", [TERM, ELSEWHERE])
def test_an_aim_that_asks_for_no_gain_asks_for_a_change(aim):
    search = choice_of_two()
    tree, aims, current = search.tree, search.aims, search.current
    aims.since_gain = 1000
    aims.bandit.work = vec[float]([0.0 if each == aim else 1e9 for each in range(4)])
    for position in range(12):
        aims.draw(current)
        changed = aims.focus if aim == TERM else position
        assert aims.aim == aim and (aim != TERM or current[changed] == 1)
        assert aims.assume(current, tree.plan.items[position], current[position]) and tree.search(10**15) == SOLVED
        assert tree.solution()[changed] != current[changed]
        tree.retract()


def test_work_follows_gains_and_no_option_starves():
    bandit, costs = Bandit([1.0, 1.0, 0.5]), [10, 1000, 100]
    for gainer, expected in ((None, [0.4, 0.4, 0.2]), (2, [0.13, 0.13, 0.74])):
        work = [0, 0, 0]
        for _ in range(20000):
            option = bandit.choose()
            work[option] += costs[option]
            bandit.review(0.02 * (option == gainer), costs[option])
        assert [each / sum(work) for each in work] == pytest.approx(expected, abs=0.05)
