"""Annealing reads its cost model from any model. Whatever it makes of a strange one, it gives only solutions."""

from librt.vecs import vec
from mypy_extensions import i64

from propagator.search.base import SOLVED
from translator.checking import first_violation
from translator.searches.timetabling import build

from ..sweeps import Sweep
from .calls import LARGE, random_call
from .drafts import Run
from .test_constraints import FreshSource

SEEDS = "hallset_pair_cost hallset_distance_cost hallset_bin_packing_capa hallset_bin_packing_load".split()
OTHERS = """
    hallset_mixing_cost hallset_cumulative hallset_global_cardinality hallset_all_different hallset_overlapping_alldiff
    int_eq int_ne int_lt int_plus int_lin_eq int_lin_ne int_lin_le set_in set_in_reif int_eq_reif bool2int int_div
    int_abs int_max array_int_element array_bool_element
""".split()


def strange_model(rng):
    source = FreshSource(rng, far=LARGE if rng.random() < 0.1 else ())
    source.aliases = 0.4
    draft = source.draft
    for name in [rng.choice(SEEDS), *rng.choices(SEEDS + OTHERS, k=rng.randint(0, 3))]:
        draft.constraints.append(random_call(name, source))
    goals = [variable.name for variable in draft.variables if not variable.is_bool] or ["0"]
    run = Run(
        draft.text(f"solve {rng.choice(['minimize', 'minimize', 'maximize'])} {rng.choice([*goals, goals[-1]])};")
    )
    for variable in run.model.variables:
        variable.introduced = rng.random() < 0.3
    return run


def test_strange_models_give_only_solutions():
    for rng in (sweep := Sweep("landscapes", 700, constructed=10, annealed=10)):
        run = strange_model(rng)
        problem, count = run.problem, len(run.model.variables)
        searches = list(filter(None, [build.construction(problem.run.space)]))
        if not problem.next_solution():
            continue
        for search in searches:
            search.turn = 10000
            if search.take_turn(vec[i64]()) == SOLVED:
                assert first_violation(run.model, list(search.solution)[:count]) is None, run.text
                sweep.met["constructed"] += 1
        space = problem.run.space
        space.built["annealing"] = build.annealing(space)
        for search in filter(None, [space.built["annealing"], build.displacement(space)]):
            search.turn = 10000
            first = problem.run.scheduler.best
            if search.take_turn(first) == SOLVED:
                assert first_violation(run.model, list(search.solution)[:count]) is None, run.text
                assert space.plan.objective_value(search.solution) > space.plan.objective_value(first), run.text
                sweep.met["annealed"] += 1
