"""Bounds on the bins that a packing needs, by rounding and by patterns, against trying every packing."""

from functools import cache

from propagator.search.base import EXHAUSTED, SOLVED
from translator.checking import first_violation
from translator.presolve.bins import fewest_bins
from translator.searches import bounding

from ..sweeps import Sweep
from .drafts import Draft, Run
from .test_presolve import finish


@cache
def fewest_by_trial(sizes, capacity, loads=()):
    if not sizes:
        return len(loads)
    places = {tuple(sorted([*loads[:at], load + sizes[0], *loads[at + 1 :]])) for at, load in enumerate([*loads, 0])}
    return min(fewest_by_trial(sizes[1:], capacity, each) for each in places if max(each) <= capacity)


def test_the_bound_on_bins_is_never_too_high():
    for rng in (sweep := Sweep("bins", 600, raised=60)):
        capacity = rng.randint(1, 24)
        sizes = [rng.randint(1 + capacity // 5, capacity - capacity // 3) for _ in range(rng.randint(1, 7))]
        assert (bound := fewest_bins(sizes, capacity)) <= fewest_by_trial(tuple(sizes), capacity), (sizes, capacity)
        sweep.met["raised"] += (bound - 1) * capacity >= sum(sizes)


def test_the_highest_bin_is_bounded_and_keeps_its_optimum():
    for rng in (sweep := Sweep("highest bin", 100, exact=20)):
        draft, first = Draft(), rng.randint(-1, 1)
        bins = [draft.variable(range(first, first + 4)) for _ in range(4)]
        sizes, capacities = [rng.randint(0, 5) for _ in bins], [rng.randint(4, 6) for _ in bins]
        draft.add("hallset_bin_packing_capa", capacities, bins, sizes, first)
        covered, gap, rows = bins[rng.randrange(2) :], rng.randint(-1, 1), draft.brute_force()
        top = draft.variable(range(-3, 9))
        for item in covered:
            draft.add("int_lin_le", [1, -1], [item, top], -gap)
        optimum = min([max(row[item.index] for item in covered) + gap for row in rows], default=None)
        run = Run(draft.text(f"solve minimize {top.name};"))
        sweep.met["exact"] += run.problem.statistics().get("objectiveBound") == optimum > first + gap if rows else 0
        assert finish(run)[0] == optimum, run.text


def test_patterns_bound_the_highest_bin_and_propose_only_packings():
    for rng in (sweep := Sweep("patterns", 200, past_rounding=4, packings=20, turned_down=4)):
        draft, first, capacity = Draft(), rng.randint(-1, 1), rng.randint(10, 40)
        sizes = tuple(rng.randint(capacity // 5, capacity * 2 // 3) for _ in range(rng.randint(5, 10)))
        bins, top = [draft.variable(range(first, first + 10)) for _ in sizes], draft.variable(range(-1, 12))
        draft.add("hallset_bin_packing_capa", [capacity] * 10, bins, list(sizes), first)
        draft.add("array_int_maximum", top, bins)
        if is_ordered := rng.random() < 0.3:  # a rule that patterns do not know, and that costs no bin
            draft.add("int_eq", bins[0], first)
        optimum = first - 1 + fewest_by_trial(sizes, capacity)
        run = Run(draft.text(f"solve minimize {top.name};"), free_search=True)
        search, best = bounding.patterns(run.problem.run.space), run.problem.run.scheduler.best
        while search.dives < 3 and (status := search.take_turn(best)) != EXHAUSTED:
            if status == SOLVED:
                assert first_violation(run.model, list(best := search.solution)[:-1]) is None, run.text
            assert -search.bound() <= optimum, run.text
        assert status != EXHAUSTED or best[-1] == optimum, run.text
        sweep.met["past_rounding"] += status == EXHAUSTED and optimum >= first + fewest_bins(list(sizes), capacity)
        sweep.met["packings"] += len(best) > 0
        sweep.met["turned_down"] += is_ordered and search.dives > 2
        assert finish(Run(run.text, free_search=True, head_starts=False))[0] == optimum, run.text
