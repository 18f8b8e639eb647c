"""Violation search on any model: its measure is each constraint's meaning, however it came to a state."""

import random
from itertools import permutations

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from propagator.clock import Clock
from propagator.search.base import SOLVED
from propagator.search.local.violation.moves import MEND, RELINK, SWAP, TURN_ROUND
from translator.checking import holds
from translator.searches.violation.any_model import violation_search
from translator.searches.violation.presumptions import presumed_definitions

from ..sweeps import Sweep
from .calls import ARGUMENTS
from .drafts import Draft, Run
from .test_constraints import lone_call
from .test_random_models import GrowingModel

UNMEASURED = ("_imp", "int_pow", "_cost", "rooted", "connected")
PARTLY_MEASURED = ("cumulative", "disjunctive", "int_div", "int_mod", "bin_packing", "inverse")


def search_for(run):
    return violation_search(run.problem.run.space)


def wander(search, rng, count):
    """The variables' values after each of some moves, of which half are taken back."""
    moves, violations = search.walk.moves, search.walk.violations
    for _ in range(count):
        kind = rng.choice([kind for kind in moves.kinds() if kind != MEND or violations.violated.count])
        if moves.begin(kind):
            violations.settle()
            if violations.violated.count and moves.extend(violations.violated.members[0]):
                violations.settle()
            rng.choice([violations.keep, violations.undo])()
        yield tuple(violations.value[variable] for variable in moves.variables)


@pytest.mark.parametrize("name", [name for name in ARGUMENTS if not any(part in name for part in UNMEASURED)])
def test_it_sees_a_fault_just_where_a_constraint_has_one(name):
    is_exact = not any(part in name for part in PARTLY_MEASURED)
    for rng in (sweep := Sweep(f"wander {name}", 30, states=10)):
        draft = lone_call(name, rng)
        run = Run(draft.text())
        search = search_for(run)
        sweep.met["states"] += search is None
        if search is not None:
            solutions = {tuple(row[index] for index in search.positions) for row in draft.brute_force()}
            for values in wander(search, rng, 30):
                is_clean = not search.walk.violations.violated.count
                assert is_clean or values not in solutions, run.text
                assert values in solutions or not (is_clean and is_exact), run.text
                sweep.met["states"] += 1


def test_whatever_it_proposes_on_a_random_model_is_a_better_solution():
    for rng in (sweep := Sweep("violation search", 200, improvements=20)):
        model = GrowingModel(rng, rng.randint(4, 15))
        calls = model.draft.constraints
        calls[:] = [call for call in calls if not any(part in call.name for part in UNMEASURED)]
        integers = [variable for variable in model.draft.variables if not variable.is_bool]
        objective = max(integers, key=lambda variable: len({row[variable.index] for row in model.rows}))
        run = Run(model.draft.text(f"solve maximize {objective.name};"), free_search=True)
        run.rows(rng.randint(0, 1))
        search = search_for(run)
        if search is None:
            continue
        best, search.turn = run.problem.run.scheduler.best, 5000
        for _ in range(6):
            if search.take_turn(best) == SOLVED:
                assert all(holds(constraint, list(search.solution)) for constraint in run.model.constraints), run.text
                assert not len(best) or search.solution[-1] > best[-1], run.text
                sweep.met["improvements"] += len(best) > 0
                best = search.solution


def costs_by_choice(run):
    """Where the walk sees no fault, its cost for each of the variables' values that it comes upon."""
    search = search_for(run)
    seen = {}
    for values in wander(search, random.Random(0), 400):
        seen[values] = None if search.walk.violations.violated.count else search.walk.cost()
    return list(search.positions), seen


def check_presumed(draft, objective, followers):
    """The followers are no longer moved, and take the values that are best for each choice of the others."""
    run = Run(draft.text(f"solve minimize {objective.name};"))
    space = run.problem.run.space
    defined = {variable.name for variable in presumed_definitions(space.facts(), Clock(lambda: None)).of}
    assert {variable.name for variable in followers} <= defined, run.text
    rows = draft.brute_force()
    if search_for(run) is None:
        return 0
    positions, seen = costs_by_choice(run)
    for values, cost in seen.items():
        fitting = [row[objective.index] for row in rows if tuple(row[at] for at in positions) == values]
        assert cost == min(fitting, default=None), run.text
    return sum(cost is not None for cost in seen.values())


def flag_of(draft, name, *arguments):
    flag = draft.variable(range(2), True)
    draft.add(name, *arguments, flag).defines = flag
    return flag


def test_a_variable_given_by_if_then_else_follows_its_conditions():
    for rng in (sweep := Sweep("by cases", 40, solutions=100)):
        draft = Draft()
        x, y = draft.variable(range(4)), draft.variable(range(4))
        result = draft.variable(range(rng.randint(-3, 1), rng.randint(3, 7)))
        test = flag_of(draft, "int_lin_le_reif", [1, -1], [x, y], rng.randint(-1, 1))
        suffix = rng.choice(["_reif", "_imp"])
        then = flag_of(draft, "int_lin_eq" + suffix, [1, -2], [result, x], rng.randint(-2, 2))
        otherwise = flag_of(draft, "int_lin_eq" + suffix, [-1, -1], [result, y], rng.randint(-3, 1))
        draft.add("bool_clause", [then], [test])
        draft.add("bool_clause", [otherwise, test], [])
        sweep.met["solutions"] += check_presumed(draft, result, [result])


def test_a_variable_that_the_objective_presses_rests_on_its_bounds():
    for rng in (sweep := Sweep("pressed", 40, solutions=100)):
        draft, sign = Draft(), rng.choice([1, -1])
        x, y = draft.variable(range(4)), draft.variable(range(4))
        pressed, cost = draft.variable(range(-2, 4)), draft.variable(range(-3, 4))
        draft.add("int_lin_eq", [sign, -1], [pressed, cost], 0).defines = cost
        draft.add("int_lin_le", [-sign * rng.randint(1, 3), 2, -1], [pressed, x, y], rng.randint(-1, 3))
        bound = flag_of(draft, "int_lin_le_reif", [-sign, 1], [pressed, y], rng.randint(-1, 2))
        draft.add("bool_clause", [bound], [flag_of(draft, "int_eq_reif", x, rng.randrange(4))])
        sweep.met["solutions"] += check_presumed(draft, cost, [pressed])


def test_an_inverse_and_the_cost_in_a_table_follow_too():
    for rng in (sweep := Sweep("restated", 20, solutions=20)):
        draft = Draft()
        forward, backward = ([draft.variable(range(1, 4)) for _ in range(3)] for _ in range(2))
        cost = draft.variable(range(5))
        draft.add("hallset_inverse", forward, 1, backward, 1)
        rows = [[a, b, rng.randrange(5)] for a, b in permutations(range(1, 4), 2) if rng.random() < 0.9]
        draft.add("hallset_table", [forward[0], backward[1], cost], [cell for row in rows for cell in row])
        sweep.met["solutions"] += check_presumed(draft, cost, [*backward, cost]) if rows else 0


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        *[(name, kind) for name in ("circuit", "subcircuit") for kind in (RELINK, TURN_ROUND)],
        *[("all_different", kind) for kind in range(SWAP, RELINK)],
    ],
)
def test_a_move_keeps_the_constraint_that_it_is_made_for(name, kind):
    draft, count = Draft(), 7
    row = [draft.variable(range(1, count + 1)) for _ in range(count)]
    draft.add(f"hallset_{name}", row, *[1] * (name != "all_different"))
    search = search_for(Run(draft.text()))
    walk, seen = search.walk, set()
    walk.go_to(vec[i64]([*range(2, count + 1), 1]))
    for _ in range(300):
        if walk.moves.begin(kind):
            walk.violations.settle()
            values = tuple(walk.violations.value[variable] for variable in walk.moves.variables)
            assert holds(draft.constraints[0], values), values
            seen.add(values)
    assert len(seen) > 10


def test_it_finds_the_shortest_tour_of_points_on_a_line():
    for rng in Sweep("tour", 8):
        draft, places = Draft(), rng.sample(range(100), 12)
        after = [draft.variable(range(1, 13)) for _ in places]
        legs = [draft.variable(range(100)) for _ in places]
        length = draft.variable(range(1200))
        for place, successor, leg in zip(places, after, legs, strict=True):
            draft.add("array_int_element", successor, [abs(place - other) for other in places], leg)
        draft.add("hallset_circuit", after, 1)
        draft.add("int_lin_eq", [1] * 12 + [-1], [*legs, length], 0)
        run = Run(draft.text(f"solve minimize {length.name};"))
        search, best, shortest = search_for(run), run.problem.run.scheduler.best, 2 * (max(places) - min(places))
        search.turn = 20000
        for _ in range(200):
            if (not len(best) or best[-1] > shortest) and search.take_turn(best) == SOLVED:
                best = search.solution
        assert (best[-1], search.rejections) == (shortest, 0)
