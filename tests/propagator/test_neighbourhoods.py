"""Neighbourhood search: whatever it finds is a solution, and it does find better ones."""

from itertools import combinations

import pytest

from propagator.search.base import SOLVED
from translator.analysis.distances import find_distances
from translator.checking import holds
from translator.options import Options
from translator.reading import parse_model
from translator.searches.neighbourhood.build import neighbourhoods
from translator.searches.timetabling import build

from ..sweeps import Sweep, generator
from ..translator.drafts import problem_of

COUNT, PERIODS, PENALTY = 12, 7, [9, 4, 2, 1]
NAMES = ",".join(f"x{index}" for index in range(COUNT))
SIDE_RULES = {
    "none": "",
    "seats": f"constraint hallset_cumulative([{NAMES}], {[1] * COUNT}, {[1] * COUNT}, 2);",
    "unknown to the walk": "".join(f"constraint int_max(x{k}, x{k + 1}, x{k + 1});" for k in (0, 1, 4, 7)),
    "precedences": "".join(f"constraint int_lt(x{index}, x{index + 1});" for index in (0, 1, 4, 7)),
}


def spread_model(rng, is_written_out, rules=""):
    pairs = {pair: rng.randint(1, 9) for pair in combinations(range(COUNT), 2) if rng.random() < 0.5}
    variables = [f"var 1..{PERIODS}: x{index} :: output_var;" for index in range(COUNT)] + ["var 0..9999: cost;"]
    constraints = [f"constraint int_ne(x{a}, x{b});" for a, b in pairs if rng.random() < 0.7] + [rules]
    if is_written_out:
        for k, (a, b) in enumerate(pairs):
            variables += [f"var -9..9: {name}{k} :: var_is_introduced;" for name in "daip"]
            constraints.append(
                f"constraint int_lin_eq([1,-1,-1], [x{a},x{b},d{k}], 0); constraint int_abs(d{k}, a{k});"
                f"constraint int_lin_eq([1,-1], [a{k},i{k}], -1);"
                f"constraint array_int_element(i{k}, {PENALTY + [0, 0, 0]}, p{k});"
            )
        prices = "".join(f"p{k}," for k in range(len(pairs)))
        constraints.append(f"constraint int_lin_eq({[*pairs.values(), -1]}, [{prices}cost], 0);")
    else:
        lists = [[a + 1 for a, _ in pairs], [b + 1 for _, b in pairs], list(pairs.values()), PENALTY]
        constraints.append(f"constraint hallset_distance_cost([{NAMES}], {str(lists)[1:-1]}, cost);")
    return parse_model("\n".join([*variables, *constraints, "solve minimize cost;"]).encode(), lambda: None), pairs


def improvements(model, slices):
    """The first solution of the complete search, and then what the neighbourhoods alone make of it."""
    problem = problem_of(model, Options())
    assert problem.run.tree.search(10**15) == SOLVED
    found = [problem.run.tree.solution()]
    search = build.annealing(problem.run.space) or neighbourhoods(problem.run.space)
    for _ in range(slices):
        if search.improve(found[-1], 30000):
            found.append(search.solution)
    for solution in found:
        assert all(holds(constraint, list(solution)) for constraint in model.constraints)
    return [solution[-1] for solution in found], search


@pytest.mark.parametrize("rules", SIDE_RULES)
@pytest.mark.parametrize("is_written_out", [False, True])
def test_annealing_lowers_a_distance_cost(is_written_out, rules):
    for rng in Sweep(f"chains {rules}", 2):
        model, pairs = spread_model(rng, is_written_out, SIDE_RULES[rules])
        costs, search = improvements(model, 6)
        assert len(costs) > 1 and costs == sorted(set(costs), reverse=True)
        values = dict(zip(search.cost_model.positions, search.placement.values, strict=True))
        prices = PENALTY + [0] * PERIODS
        assert search.placement.cost() == sum(w * prices[abs(values[a] - values[b])] for (a, b), w in pairs.items())
        assert is_written_out or search.cost_model.has_all_rules == (rules != "unknown to the walk")


def test_a_written_out_distance_cost_is_recognised():
    model, pairs = spread_model(generator("recognise"), True)
    distances = find_distances(problem_of(model, Options()).run.space.facts())
    assert distances.penalty == PENALTY
    assert {(first.index, second.index): weight for first, second, weight in distances.pairs} == pairs


@pytest.mark.parametrize("annotation", ["", ":: relax_and_reconstruct([{}], 70)"])
def test_plain_neighbourhoods_improve_a_knapsack(annotation):
    for rng in Sweep("knapsack", 2):
        names = ",".join(f"x{index}" for index in range(25))
        sizes, gains = ([rng.randint(5, 40) for _ in range(25)] for _ in range(2))
        text = "".join(f"var 0..2: x{index};" for index in range(25)) + (
            f"var 0..9999: gain; constraint int_lin_le({sizes}, [{names}], 300);"
            f"constraint int_lin_eq({[*gains, -1]}, [{names},gain], 0); solve {annotation.format(names)} maximize gain;"
        )
        values, _ = improvements(parse_model(text.encode(), lambda: None), 40)
        assert values == sorted(set(values)) and values[-1] > 300 * sum(gains) / sum(sizes)
