"""Annealing and its construction, judged by the meanings of the constraints and not by their own books."""

import time
from collections import Counter
from itertools import product

import pytest

from propagator.parameters import PHASES_BEFORE_FRESH_START
from propagator.search.base import SOLVED
from propagator.search.local.proposals import complete
from propagator.search.local.timetabling.construction.sketch import days_of
from propagator.search.local.timetabling.construction.sketching import Sketching
from propagator.search.local.timetabling.state.cost_model import NO_MOVE, NONE
from translator.checking import first_violation
from translator.options import Options
from translator.reading import parse_model
from translator.searches.timetabling import build
from translator.searches.timetabling.reader import find_cost_model

from ..sweeps import Sweep, generator
from ..translator.drafts import problem_of
from .bench import vector
from .planted import FEATURES, Planted


def constructed(model, turns=3, options=None):
    problem = problem_of(model, options or Options())
    search = build.construction(problem.run.space)
    assert any(search.take_turn(vector([])) == SOLVED for _ in range(turns))
    assert not search.is_misled
    assert first_violation(model, list(search.solution)[: len(model.variables)]) is None
    return problem, search.solution


def annealing(model, options=None):
    problem, solution = constructed(model, options=options)
    search = build.annealing(problem.run.space)
    search.improve(solution, 1)
    return search, solution


def true_cost(search, model):
    """Of the walk's present state, which must break nothing."""
    tree = search.tree
    positions, values = zip(*search.snapshots.assignments(search.snapshots.take()), strict=True)
    solution = complete(tree, vector(tree.plan.items[position] for position in positions), vector(values))
    assert len(solution) and first_violation(model, list(solution)[: len(model.variables)]) is None
    return -tree.plan.objective_value(solution)


def parse(text):
    return parse_model(text.encode(), lambda: None)


@pytest.mark.parametrize("feature", FEATURES)
def test_the_walk_keeps_every_rule_and_knows_its_cost(feature):
    for rng in Sweep(f"walk {feature}", 1):
        features = {feature, *rng.sample(FEATURES, 6)} | ({"rooms"} if feature in FEATURES[:8] else set())
        model = Planted(rng, features).model()
        search, _ = annealing(model)
        walk, placement = search.walk, search.placement
        assert search.cost_model.has_all_costs
        offset = true_cost(search, model) - placement.cost()
        for temperature in (100.0, 10.0, 0.0):
            walk.set_temperature(temperature)
            taken = walk.taken
            for _ in range(300):
                before = placement.cost()
                walk.step()
                assert temperature or placement.cost() <= before
            assert walk.taken > taken or not temperature
            assert true_cost(search, model) == placement.cost() + offset, features


@pytest.mark.parametrize("features", [{"own_costs"}, {"lopsided", "pinned"}])
def test_a_chain_is_priced_at_what_it_changes(features):
    for rng in Sweep("chains", 2):
        search, _ = annealing(Planted(rng, features).model())
        chain, placement, lengths = search.walk.chain, search.placement, set()
        for _ in range(300):
            first, second = rng.sample(range(search.walk.count), 2)
            source, target, before = placement.values[first], placement.values[second], placement.cost()
            change = chain.grow(first, rng.choice([NONE, second]), target, NO_MOVE) if source != target else NO_MOVE
            if change != NO_MOVE:
                for variable in list(chain.members)[: chain.length]:
                    placement.lift(variable)
                    placement.put(variable, source + target - placement.kept[variable])
                placement.keep()
                lengths.add(chain.length)
                assert placement.cost() == before + change
        assert min(lengths) == 1 and max(lengths) > 3


@pytest.mark.parametrize("features", [{"seats"}, {"rooms"}, {"rooms", "splits", "day_limit"}])
def test_a_planted_timetable_is_found_when_nearly_every_seat_is_needed(features):
    for rng in Sweep("tight", 2):
        constructed(Planted(rng, features, fill=0.97, density=0.15).model(), turns=10)


@pytest.mark.parametrize(
    "features", [{"seats"}, {"rooms", "seats", "one_a_day"}, {"rooms", "splits", "alone", "before"}]
)
@pytest.mark.parametrize("phases", [0, PHASES_BEFORE_FRESH_START])
def test_overflowing_bins_end_in_a_placement_that_breaks_nothing(features, phases):
    for rng in Sweep("overflow", 1):
        model = Planted(rng, features, fill=0.97, density=0.15).model()
        problem = problem_of(model, Options())
        search = build.construction(problem.run.space)
        construction = search.construction
        construction.steps = 10**6  # as if ejection had stalled before it began
        search.phases.count = phases
        assert any(search.take_turn(vector([])) == SOLVED for _ in range(20)) and not search.is_misled
        assert search.phases.overflow.steps > 0 or phases
        assert (search.sketching is not None) == bool(phases and search.cost_model.limits)
        assert first_violation(model, list(search.solution)[: len(model.variables)]) is None


@pytest.mark.parametrize("feature", ["one_a_day", "day_limit"])
def test_a_sketch_keeps_each_days_limits_and_ends_with_no_day_overfull(feature):
    for rng in Sweep(f"sketch {feature}", 2):
        model = Planted(rng, {"seats", feature}, fill=0.97, density=0.15).model()
        problem = problem_of(model, Options())
        search = build.construction(problem.run.space)
        sketching = Sketching(search.tree, search.construction.placement, search.loosened)
        sketch, seating = sketching.draw(sketching.loose, 10**7), sketching.seating
        assert sketch.excess() and sketch.balance(10**7)
        values = [sketch.choices(variable)[0] for variable in range(search.cost_model.count)]
        for limit in search.cost_model.limits:
            loads = Counter()
            for term in limit.terms:
                loads[term.bins[values[term.variable]]] += term.weights[values[term.variable]]
            assert all(load <= limit.capacities[bin] for bin, load in loads.items())
        room = Counter()
        for value, day in enumerate(days_of(search.cost_model)):
            room[day] += seating.bins.capacity[value]
            room[day] -= sum(seating.bulk[variable] for variable, own in enumerate(values) if own == value)
        assert len(room) > 1 and min(room.values()) >= 0


def test_a_covering_fills_no_bin_past_its_capacity_and_keeps_rivals_apart():
    for rng in Sweep("covering", 5):
        thirds = [(rng.randint(20, 40), rng.randint(20, 40)) for _ in range(6)]
        sizes = [size for first, second in thirds for size in (first, second, 99 - first - second)]
        pairs = [(a, b) for a in range(18) for b in range(a) if a // 3 != b // 3 and rng.random() < 0.3]
        x = [f"x{item}" for item in range(18)]
        text = "".join(f"var 1..6: {name};" for name in x) + "".join(f"constraint int_ne(x{a},x{b});" for a, b in pairs)
        text += f"constraint hallset_bin_packing_capa({[100] * 6}, [{','.join(x)}], {sizes}, 1); solve satisfy;"
        problem = problem_of(parse(text), Options())
        search = build.construction(problem.run.space)
        search.phases.count = PHASES_BEFORE_FRESH_START
        assert search.take_turn(vector([])) == SOLVED and search.phases.overflow.steps == 0
        bins = list(search.solution)
        assert all(bins[a] != bins[b] for a, b in pairs)
        assert all(sum(size for size, own in zip(sizes, bins, strict=True) if own == bin) <= 100 for bin in bins)


def test_displacement_moves_the_fewest_variables_from_where_they_were():
    for rng in (sweep := Sweep("displacement", 3, improvements=1)):
        count, width = 8, 3
        hidden, earlier = ([rng.randrange(width) for _ in range(count)] for _ in range(2))
        pairs = [(a, b) for a in range(count) for b in range(a) if hidden[a] != hidden[b] and rng.random() < 0.7]
        x, moved = ([f"{name}{place}" for place in range(count)] for name in "xm")
        text = "".join(f"var 1..{width}: {name};" for name in x) + "var 0..9: cost;"
        text += "".join(f"var 0..1: {name} :: var_is_introduced;" for name in moved)
        text += "".join(f"constraint int_ne(x{a}, x{b});" for a, b in pairs)
        for place, had in enumerate(earlier):
            text += f"constraint array_int_element(x{place}, {[int(v != had) for v in range(width)]}, m{place});"
        text += f"constraint int_lin_eq({[1] * count + [-1]}, [{','.join(moved)}, cost], 0);"
        fewest = min(
            sum(new != had for new, had in zip(values, earlier, strict=True))
            for values in product(range(width), repeat=count)
            if all(values[a] != values[b] for a, b in pairs)
        )
        problem = problem_of(parse(text + "solve minimize cost;"), Options())
        assert problem.next_solution()
        best = problem.run.scheduler.best
        space = problem.run.space
        space.built["annealing"] = build.annealing(space)
        search = build.displacement(space)
        search.turn = 300000
        if search.take_turn(best) == SOLVED:
            best = search.solution
            sweep.met["improvements"] += 1
        assert best[-1] == fewest and search.statistics()["displacements"]


def test_annealing_reaches_the_optimum_of_a_small_model():
    for rng in Sweep("optimum", 2):
        table = [rng.randint(0, 9) for _ in range(16)]
        pairs = [(*rng.sample(range(6), 2), rng.randint(1, 5)) for _ in range(12)]
        lists = [[a + 1 for a, _, _ in pairs], [b + 1 for _, b, _ in pairs], [w for _, _, w in pairs], table]
        x = "[a,b,c,d,e,f]"
        model = parse(
            "".join(f"var 0..3: {name};" for name in "abcdef")
            + f"var 0..999: cost; constraint hallset_pair_cost({x}, {str(lists)[1:-1]}, 0, 0, 4, cost);"
            + f"constraint hallset_bin_packing_capa([2,2,2,2], {x}, [1,1,1,1,1,1], 0); solve minimize cost;"
        )
        search, best = annealing(model)
        for _ in range(8):
            best = search.solution if search.improve(best, 25000) else best
        rows = [row for row in product(range(4), repeat=6) if max(map(row.count, row)) <= 2]
        assert best[-1] == min(sum(w * table[4 * row[a] + row[b]] for a, b, w in pairs) for row in rows)


def test_a_warm_start_is_kept_where_it_fits():
    model = parse(
        "var 1..9: a; var 1..9: b; var 1..9: c;"
        "constraint hallset_bin_packing_capa([5,5,5,5,5,5,5,5,5], [a,b,c], [4,3,2], 1);"
        "solve :: warm_start([a,b,c], [7,4,4]) satisfy;"
    )
    assert list(constructed(model)[1]) == [7, 4, 4]


def test_the_last_cooling_ends_before_the_deadline():
    options = Options()
    options.deadline = time.time() + 1000
    search, _ = annealing(Planted(generator("deadline"), set()).model(), options)
    cooling = search.cooling
    cooling.reheat(0)
    cooling.start_time -= 100
    cooling.reheat(0)
    assert options.deadline - 20 < cooling.start_time + cooling.seconds < options.deadline - 0.3
    assert cooling.temperature(0.0) > cooling.temperature(0.9) > cooling.temperature(1.0) == 0


def test_temperatures_follow_the_scale_of_the_costs():
    def temperatures(factor):
        planted = Planted(generator("scale"), {"own_costs"})
        planted.terms = [(factor * weight // 2, term) for weight, term in planted.terms]
        cooling = annealing(planted.model())[0].cooling
        cooling.reheat(0)
        return cooling.hot, cooling.cold

    assert temperatures(200) == pytest.approx([100 * heat for heat in temperatures(2)], rel=0.7)


@pytest.mark.parametrize(
    "constraint",
    [
        "hallset_distance_cost([a,far], [1], [2], [1], [0,1], cost)",
        f"hallset_distance_cost([a,b], [1], [2], [{2**50}], [0,1], cost)",
        "hallset_global_cardinality([a,b], [1], [cost])",
    ],
)
def test_a_model_that_does_not_suit_has_no_cost_model(constraint):
    text = f"var 1..3: a; var 1..3: b; var 9000..9001: far; var int: cost; constraint {constraint};solve minimize cost;"
    problem = problem_of(parse(text), Options())
    assert find_cost_model(problem.run.space.facts()) is None
