"""Ejection search: its measure agrees with each constraint's meaning, and it solves tight timetables by itself."""

from collections import Counter
from itertools import combinations

import pytest

from propagator.clock import Clock
from propagator.search.base import SOLVED
from propagator.search.local.violation.search import MANNERS
from translator.analysis.large_cliques import CliqueSearch
from translator.checking import holds
from translator.lowering.overlap.cliques import as_bits
from translator.searches import networks

from ..sweeps import Sweep
from .calls import ARGUMENTS
from .drafts import Draft, Run, int_set
from .test_constraints import lone_call

# The engine alone sees to these, and a bool2int by itself leaves nothing to move.
UNMEASURED = ("_imp", "int_pow", "_cost", "rooted", "connected", "bool2")
PARTLY_MEASURED = ("cumulative", "disjunctive", "int_div", "int_mod", "bin_packing")
# These become the options of a block, so that no placement can break them.
BUILT_IN = "int_eq bool_eq bool_lt bool_not set_in set_in_reif array_int_element array_bool_element".split()


def ejection_for(run):
    space = run.problem.run.space
    space.suits_ejection = True
    return networks.ejection(space)


@pytest.mark.parametrize("name", [name for name in ARGUMENTS if not any(part in name for part in UNMEASURED)])
def test_the_walk_sees_no_fault_in_a_solution_and_few_non_solutions_without_one(name):
    is_exact = not any(part in name for part in PARTLY_MEASURED)
    for rng in (sweep := Sweep(f"measure {name}", 30, solutions=4, faults=0 if name in BUILT_IN else 4)):
        draft = lone_call(name, rng)
        run = Run(draft.text())
        search = ejection_for(run)
        if search is None:
            continue
        walk, layout = search.walk, search.walk.layout
        items = list(run.problem.run.lowered.plan.items)
        indices = [items.index(item) for item in search.items]
        solutions = {tuple(row[index] for index in indices) for row in draft.brute_force()}
        for _ in range(10):
            walk.begin(MANNERS[0])
            ends = list(layout.first_option)
            options = [rng.randrange(first, end) for first, end in zip(ends, ends[1:], strict=False)]
            for option in options:
                walk.place(option)
            is_solution = tuple(layout.value[option] for option in options) in solutions
            is_clean = not walk.faults() and not set(options) & set(layout.self_clashing)
            assert is_clean or not is_solution, run.text
            assert is_solution or not (is_clean and is_exact), run.text
            assert is_solution or name not in BUILT_IN, run.text
            sweep.met.update(solutions=is_solution, faults=not is_clean)


def planted_school(rng, classes=4, days=3, per_day=4):
    """Every class and teacher is busy in every period. Rules are read off one timetable, which so meets them all."""
    draft, periods = Draft(), range(1, days * per_day + 1)
    planted, by_class, by_teacher = [], {}, {}
    for period in periods:
        for form, teacher in enumerate(rng.sample(range(classes), classes)):
            lesson = draft.variable({period, *rng.sample(periods, len(periods) - 2)})
            planted.append(period)
            by_class.setdefault(form, []).append(lesson)
            by_teacher.setdefault(teacher, []).append(lesson)
    lessons = list(draft.variables)
    groups = [int_set(lesson.index + 1 for lesson in group) for group in [*by_class.values(), *by_teacher.values()]]
    draft.add("hallset_overlapping_alldiff", lessons, groups)
    for own in by_class.values():
        draft.add("int_lin_eq", [1, -1], [own[1], own[0]], 1)
        apart = [draft.variable(range(days)) for _ in range(days)]
        for day, variable in enumerate(apart):
            draft.add("array_int_element", own[day * per_day + 2], [(p - 1) // per_day for p in periods], variable)
        draft.add("hallset_all_different", apart)
        gap, distance = draft.variable(range(-20, 20)), draft.variable(range(3, 20))
        draft.hidden |= {gap.index, distance.index}
        draft.add("int_lin_eq", [1, -1, -1], [own[3], own[-1], gap], 0)
        draft.add("int_abs", gap, distance)
        draft.add("int_lt", own[4], own[5])
    sizes = [rng.randint(1, 3) for _ in lessons]
    loads = Counter()
    for period, size in zip(planted, sizes, strict=True):
        loads[period] += size
    draft.add("hallset_cumulative", lessons, [1] * len(lessons), sizes, max(loads.values()))
    some = rng.sample(lessons, len(lessons) // 2)
    counts = Counter(planted[lesson.index] for lesson in some)
    draft.add("hallset_global_cardinality", some, [1, 2, 3], [counts[1], counts[2], counts[3]])
    return draft


def solve_by_ejection(run):
    search = ejection_for(run)
    nothing = run.problem.run.scheduler.best
    assert any(search.take_turn(nothing) == SOLVED for _ in range(200))
    assert all(holds(constraint, list(search.solution)) for constraint in run.model.constraints)
    return search


def test_it_honours_doubles_days_capacities_counts_and_distances():
    for rng in Sweep("planted school", 10):
        assert solve_by_ejection(Run(planted_school(rng).text())).rejections == 0


def test_the_engine_turns_down_what_the_measure_misses():
    for rng in (sweep := Sweep("unmeasured", 30, rejections=4)):
        draft = Draft()
        ring = [draft.variable(range(1, 9)) for _ in range(8)]
        draft.add("hallset_all_different", ring)
        draft.add("hallset_circuit_imp", ring, 1, flag := draft.variable(range(2), True))
        draft.add("bool_clause", [flag], [])
        sweep.met["rejections"] += solve_by_ejection(Run(draft.text(), seed=rng.randrange(1000))).rejections


def test_the_largest_clique_is_found():
    for rng in Sweep("cliques", 100):
        count, density = rng.randint(1, 11), rng.random()
        edges = {pair for pair in combinations(range(count), 2) if rng.random() < density}
        adjacent = [as_bits([a + b - vertex for a, b in edges if vertex in (a, b)]) for vertex in range(count)]
        among = [vertex for vertex in range(count) if rng.random() < 0.9]
        cliques = [
            c for size in range(count + 1) for c in combinations(among, size) if set(combinations(c, 2)) <= edges
        ]
        found = CliqueSearch(adjacent, Clock(lambda: None)).largest(as_bits(among), 0, 10**9)
        assert tuple(sorted(found)) in cliques and len(found) == len(cliques[-1])
