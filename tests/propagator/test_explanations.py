"""Each propagator alone, against a plain statement of its meaning: soundness, every reason, and promised strength."""

import itertools
from itertools import combinations

import pytest
from librt.vecs import vec
from mypy_extensions import i64

from propagator.constraints.all_different_bounds import AllDifferentBounds
from propagator.constraints.all_different_domain import AllDifferentDomain
from propagator.constraints.at_most_one import AtMostOne
from propagator.constraints.bin_packing import BinPacking
from propagator.constraints.circuit import Circuit
from propagator.constraints.cumulative import Cumulative
from propagator.constraints.edge_finding import EdgeFinding
from propagator.constraints.element import Element
from propagator.constraints.energy import Energy
from propagator.constraints.equality import Equality
from propagator.constraints.exact_linear import ExactLinear
from propagator.constraints.exclusion import Exclusion
from propagator.constraints.fewest_values import FewestValues
from propagator.constraints.lexicographic import Lexicographic
from propagator.constraints.linear import Linear
from propagator.constraints.linear_not_equal import LinearNotEqual
from propagator.constraints.long_linear import LongLinear
from propagator.constraints.lookup import Lookup, SortedTable
from propagator.constraints.maximum import Maximum
from propagator.constraints.mirror import Mirror
from propagator.constraints.mixing_cost import MixingCost
from propagator.constraints.occurs_first import OccursFirst
from propagator.constraints.overlap.sunflower import Sunflower
from propagator.constraints.pair_cost import PairCost
from propagator.constraints.pair_table import Pairing, block_table, distance_table
from propagator.constraints.power import Power
from propagator.constraints.precedence import Precedences
from propagator.constraints.product import Product
from propagator.constraints.reachable import Reachable
from propagator.constraints.table import Table
from propagator.literals import ALWAYS, NEVER

from ..sweeps import Sweep
from .bench import Bench, ConditionalBench, vector

CASES = {}


def case(function):
    CASES[function.__name__] = function
    return function


def differ(row, views):
    return len({row[view] for view in views}) == len(views)


def bounds_consistent(bench, views):
    """Holds only where no domain has holes."""

    def check(rows):
        for view in views:
            assert bench.bounds(view) == (min(row[view] for row in rows), max(row[view] for row in rows))

    return check


def post_exclusions(bench, views):
    for view in views:
        Exclusion(view, vector(views), vector([0] * len(views)), False).post(bench.engine)


@case
def linear(bench, rng, kind=Linear):
    views = [bench.signed(-3, 3) for _ in range(rng.randint(1, 3))]
    literals = [bench.literal() for _ in range(rng.randint(0, 3))]
    weights = [rng.randint(1, 4) for _ in views]
    literal_weights = sorted((rng.randint(1, 5) for _ in literals), reverse=True)
    limit, condition = rng.randint(-4, 6), bench.condition()
    kind(vector(weights), vector(views), vector(literal_weights), vector(literals), limit, condition).post(bench.engine)

    def total(row):
        values = [row[view] for view in views] + [row.holds(literal) for literal in literals]
        return sum(weight * value for weight, value in zip(weights + literal_weights, values, strict=True))

    bench.explore(
        lambda row: total(row) <= limit or not row.holds(condition), check_strength=bounds_consistent(bench, views)
    )


@case
def long_linear(bench, rng):
    linear(bench, rng, LongLinear)


@case
def at_most_one(bench, rng):
    view = bench.variable(0, 3, dense=True)
    literals = [bench.literal() for _ in range(3)] + [bench.engine.equality(view, 2)]
    AtMostOne(vector(literals)).post(bench.engine)

    def check(rows):
        for literal in literals:
            assert bench.engine.is_false(literal) or any(row.holds(literal) for row in rows)

    bench.explore(lambda row: sum(map(row.holds, literals)) <= 1, check_strength=check)


@case
def table(bench, rng):
    views = [bench.variable(0, 3, dense=True) for _ in range(3)]
    rows = rng.sample(list(itertools.product(range(4), repeat=3)), rng.choice([5, 15, 30]))
    literals = [bench.engine.equality(view, value) for view in views for value in range(4)]
    cells = [4 * column + value for row in rows for column, value in enumerate(row)]
    Table(vector(views), vector([0, 4, 8, 12]), vector(literals), vector(cells)).post(bench.engine)

    def check(left):
        for view, value in itertools.product(views, range(4)):
            assert bench.engine.may_equal(view, value) == any(row[view] == value for row in left)

    bench.explore(lambda row: tuple(row[view] for view in views) in rows, check_strength=check)


@case
def reachable(bench, rng):
    nodes = [bench.literal() for _ in range(4)]
    arcs = [(*rng.sample(range(4), 2), bench.literal()) for _ in range(4)]
    roots = rng.choice([[], [bench.condition(), NEVER, bench.literal(), NEVER]])
    arcs += [] if roots else [(head, tail, arc) for tail, head, arc in arcs]
    ends = [(arc, nodes[end]) for *pair, arc in arcs for end in pair]
    for arc, end in ends:
        bench.engine.add_implication(arc, end)
    Reachable(*map(vector, zip(*arcs, strict=True)), vector(nodes), vector(roots)).post(bench.engine)

    def meaning(row):
        chosen = [node for node in range(4) if row.holds(nodes[node])]
        reached = {node for node, root in enumerate(roots) if row.holds(root)} if roots else set(chosen[:1])
        for _ in nodes:
            reached |= {head for tail, head, arc in arcs if tail in reached and row.holds(arc)}
        return set(chosen) <= reached and all(row.holds(end) for arc, end in ends if row.holds(arc))

    bench.explore(meaning)


@case
def exact_linear(bench, rng):
    views = [bench.signed(-3, 3) for _ in range(3)]
    weights = [rng.randint(1, 4) * 10**19 + rng.randint(0, 1) for _ in views]
    limit, condition = rng.randint(-4, 6) * 10**19, bench.condition()
    ExactLinear(weights, vector(views), limit, condition).post(bench.engine)
    bench.explore(
        lambda row: sum(w * row[v] for w, v in zip(weights, views, strict=True)) <= limit or not row.holds(condition),
        check_strength=bounds_consistent(bench, views),
    )


@case
def precedences(bench, rng):
    source = bench.signed(-3, 3)
    arcs = [(bench.signed(-3, 3), rng.randint(-3, 2), bench.condition()) for _ in range(2)]
    for tail, heads in [(source, arcs), *[(target ^ 1, [(source ^ 1, *rest)]) for target, *rest in arcs]]:
        propagator = Precedences(tail)
        propagator.post(bench.engine)
        for arc in heads:
            propagator.add_arc(bench.engine, *arc)
    bench.explore(
        lambda row: all(row[source] + gap <= row[target] or not row.holds(when) for target, gap, when in arcs)
    )


@case
def exclusion(bench, rng):
    views = [bench.within(0, 3) for _ in range(4)]
    spares_zero = rng.random() < 0.3
    shifts = [0 if spares_zero else rng.randint(0, 1) for _ in views]
    for view, shift in zip(views, shifts, strict=True):
        Exclusion(view, vector(views), vector(shift - other for other in shifts), spares_zero).post(bench.engine)

    def meaning(row):
        values = [row[view] + shift for view, shift in zip(views, shifts, strict=True) if row[view] or not spares_zero]
        return len(set(values)) == len(values)

    bench.explore(meaning)


@case
def linear_not_equal(bench, rng):
    views = [bench.within(-1, 2) for _ in range(3)]
    weights, total, condition = [rng.choice([-2, -1, 1, 3]) for _ in views], rng.randint(-2, 2), bench.condition()
    LinearNotEqual(vector(weights), vector(views), total, condition).post(bench.engine)
    bench.explore(
        lambda row: sum(w * row[v] for w, v in zip(weights, views, strict=True)) != total or not row.holds(condition)
    )


@case
def equality(bench, rng):
    left, gap, right, control = bench.signed(-3, 3), rng.randint(-1, 1), bench.signed(-3, 3), bench.literal()
    equal, unequal = rng.choice([(control, control ^ 1), (control, NEVER), (NEVER, control)])
    Equality(left, gap, right, equal, unequal).post(bench.engine)
    bench.explore(lambda row: not row.holds(unequal if row[left] + gap == row[right] else equal))


@case
def mirror(bench, rng):
    engine = bench.engine
    source, *targets = (bench.variable(0, 4, dense=True) for _ in range(3))
    links = [(target, rng.randint(-1, 1), bench.condition()) for target in targets]
    propagator = Mirror(source)
    for link in links:
        propagator.add_link(*link)
    propagator.post(engine)

    def check_holes(rows):
        low, high = bench.bounds(source)
        holes = [value for value in range(low, high) if not engine.may_equal(source, value)]
        for target, gap, condition in links:
            assert not (engine.is_true(condition) and any(engine.may_equal(target, hole + gap) for hole in holes))

    def meaning(row):
        return all(row[source] + gap == row[target] or not row.holds(when) for target, gap, when in links)

    bench.explore(meaning, check_strength=check_holes, is_complete=False)


@case
def lexicographic(bench, rng):
    earlier, later = ([bench.within(0, 2, dense=False) for _ in range(3)] for _ in range(2))
    relation = rng.choice([list.__lt__, list.__le__])
    Lexicographic(vector(earlier), vector(later), relation is list.__lt__).post(bench.engine)
    bench.explore(
        lambda row: relation([row[view] for view in earlier], [row[view] for view in later]),
        check_strength=bounds_consistent(bench, earlier + later),
    )


@case
def occurs_first(bench, rng):
    views = [bench.variable(0, 2, dense=True) for _ in range(rng.randint(2, 5))]
    earlier, later = (vector(bench.engine.equality(view, value) for view in views) for value in (1, 2))
    OccursFirst(vector(views), earlier, later).post(bench.engine)

    def check(rows):
        for view, value in itertools.product(views, range(3)):
            assert bench.engine.may_equal(view, value) == any(row[view] == value for row in rows)

    bench.explore(lambda row: [row[view] for view in views if row[view]][:1] != [2], check_strength=check)


@case
def fewest_values(bench, rng):
    engine, count = bench.engine, bench.within(1, 3)
    views = [bench.variable(low, min(3, low + rng.randint(1, 2)), dense=True) for low in rng.choices(range(3), k=3)]
    flags = [bench.literal() for _ in range(4)]
    rows = [[(value, engine.equality(view, value)) for value in bench.ranges[view >> 1]] for view in views]
    for value, literal in itertools.chain(*rows):
        engine.add_implication(literal, flags[value])
    FewestValues(vector(views), vec[vec[i64]]([vector(itertools.chain(*r)) for r in rows]), vector(flags), count).post(
        engine
    )
    bench.explore(
        lambda row: all(row.holds(flags[row[v]]) for v in views) and sum(map(row.holds, flags)) <= row[count],
        is_complete=False,
    )


@case
def maximum(bench, rng):
    result, *views = (bench.within(0, 4, dense=False) for _ in range(4))
    Maximum(result, vector(views)).post(bench.engine)
    bench.explore(
        lambda row: row[result] == max(row[v] for v in views), check_strength=bounds_consistent(bench, [result, *views])
    )


@case
def absolute_value(bench, rng):
    view, result = bench.signed(-4, 4), bench.within(0, 4)
    Maximum(result, vector([view, view ^ 1])).post(bench.engine)
    bench.explore(lambda row: row[result] == abs(row[view]))


@case
def element(bench, rng):
    index = bench.variable(0, 2, dense=True)
    result, *entries = (bench.within(0, 3) for _ in range(4))
    Element(result, vector(bench.engine.equality(index, k) for k in range(3)), vector(entries)).post(bench.engine)
    bench.explore(lambda row: row[result] == row[entries[row[index]]])


@case
def lookup(bench, rng):
    entries = [rng.randint(-4, 4) for _ in range(rng.randint(1, 12))]
    index, result = bench.within(1, len(entries)), bench.signed(-5, 5)
    Lookup(index, SortedTable(entries), SortedTable([-entry for entry in entries]), result).post(bench.engine)
    is_plain = not bench.engine.is_dense(index) and not bench.engine.is_dense(result)
    strength = bounds_consistent(bench, [index, result]) if is_plain else None
    bench.explore(lambda row: row[result] == entries[row[index] - 1], check_strength=strength)


@case
def product(bench, rng):
    left, right, result = bench.signed(-3, 4), bench.signed(-3, 4), bench.signed(-9, 12)
    Product(left, right, result).post(bench.engine)
    bench.explore(lambda row: row[left] * row[right] == row[result])


@case
def power(bench, rng):
    exponent = rng.randint(1, 3)
    base, result, condition = bench.within(-3 * (exponent % 2), 3), bench.within(-28, 28), bench.condition()
    Power(base, exponent, result, condition).post(bench.engine)
    bench.explore(lambda row: row[base] ** exponent == row[result] or not row.holds(condition))


@case
def all_different_bounds(bench, rng):
    has_holes = rng.random() < 0.3
    views = [bench.within(0, 5, dense=has_holes, longest=4) for _ in range(5)]
    AllDifferentBounds(vector(views), 0).post(bench.engine)
    bench.explore(lambda row: differ(row, views), check_strength=None if has_holes else bounds_consistent(bench, views))


@case
def all_different_domain(bench, rng):
    views = [bench.within(0, rng.randint(4, 5), dense=True, longest=4) for _ in range(5)]
    edges = [(view, value) for view in views for value in bench.ranges[view >> 1]]
    first_edge = [sum(view < limit for view, _ in edges) for limit in [*views, 99]]
    literals = vector(bench.engine.equality(*edge) for edge in edges)
    AllDifferentDomain(vector(views), vector(first_edge), vector(v for _, v in edges), literals, 6).post(bench.engine)

    def check(rows):
        assert {edge for edge in edges if bench.engine.may_equal(*edge)} == {(v, row[v]) for row in rows for v in views}

    bench.explore(lambda row: differ(row, views), check_strength=check)


def _sunflower(bench, rng, is_counted):
    has_holes = rng.random() < 0.3
    group = [0, 0, 1, 2, *[rng.randint(0, 3) for _ in range(rng.randint(1, 2))]]
    views = [bench.within(0, 4, dense=has_holes, longest=3) for _ in group]
    core = [view for view, number in zip(views, group, strict=True) if number == 0]
    groups = [
        core + [view for view, number in zip(views, group, strict=True) if number == petal] for petal in (1, 2, 3)
    ]
    counts = []
    if is_counted:
        counts = [bench.variable(len(core) * (value == 5), len(core) * (value > 0), dense=False) for value in range(6)]
        del bench.ranges[len(views) :]  # they follow from the others
        bench.derive = lambda numbers: tuple(sum(numbers[view >> 1] < value for view in core) for value in range(6))
    Sunflower(vector(views), vector(group), vector(counts), 0, False).post(bench.engine)
    bench.explore(
        lambda row: all(differ(row, members) for members in groups),
        check_strength=None if has_holes else bounds_consistent(bench, views + counts),
    )


@case
def sunflower(bench, rng):
    _sunflower(bench, rng, False)


@case
def sunflower_with_counts(bench, rng):
    _sunflower(bench, rng, True)


def _fits(row, starts, durations, demands, capacity):
    tasks = [(row[s], row[s] + row[d], row[r]) for s, d, r in zip(starts, durations, demands, strict=True)]
    return all(sum(need for begin, end, need in tasks if begin <= time < end) <= row[capacity] for time, _, _ in tasks)


@case
def cumulative(bench, rng):
    starts = [bench.within(0, 4, longest=3) for _ in range(3)]
    durations = [bench.within(rng.randint(0, 1), 3, longest=rng.randint(0, 1)) for _ in starts]
    demands = [bench.within(rng.randint(0, 1), 2, longest=rng.randint(0, 1)) for _ in starts]
    capacity = bench.within(1, 3, longest=1)
    Cumulative(vector(starts), vector(durations), vector(demands), capacity).post(bench.engine)
    bench.explore(lambda row: _fits(row, starts, durations, demands, capacity))


@case
def cumulative_with_stretchy_tasks(bench, rng):
    starts, one = [bench.within(0, 3, longest=2) for _ in range(3)], bench.variable(1, 1)
    durations = [bench.within(0, 4, longest=3) for _ in starts]
    capacity = bench.within(1, 2, longest=0)
    Cumulative(vector(starts), vector(durations), vector([one] * 3), capacity).post(bench.engine)
    bench.explore(lambda row: _fits(row, starts, durations, [one] * 3, capacity), steps=12)


@case
def cumulative_with_optional_tasks(bench, rng):
    engine, capacity = bench.engine, bench.within(1, 3, longest=rng.randint(0, 1))
    starts = [bench.within(0, 5, longest=3, dense=False) for _ in range(3)]
    durations = [bench.within(1, 3, longest=0) for _ in starts]
    demands = [bench.within(0, 2, dense=False) for _ in starts]
    Cumulative(vector(starts), vector(durations), vector(demands), capacity).post(engine)

    def check_absence(rows):
        """Beside fixed tasks, one that may be absent keeps no demand for which there is no room."""
        if rows and all(engine.is_fixed(view) for view in [*starts[1:], *demands[1:]]) and not engine.low(demands[0]):
            most = max(row[demands[0]] for row in rows)
            assert engine.high(demands[0]) == most or engine.high(demands[0]) > engine.high(capacity)

    bench.explore(lambda row: _fits(row, starts, durations, demands, capacity), check_strength=check_absence)


@case
def energy(bench, rng):
    engine, capacity = bench.engine, bench.variable(rng.randint(0, 2), 3)
    starts = [bench.within(0, 5, longest=3, dense=False) for _ in range(4)]
    durations = [bench.within(1 - (task == 0), 4, longest=task == 0) for task in range(4)]
    demands = [bench.within(1 - (task == 1), 2, longest=task == 1) for task in range(4)]
    propagator = Energy(vector(starts), vector(durations), vector(demands), capacity)
    propagator.backoff.longest_rest = 0
    propagator.post(engine)

    def check_windows(rows):
        tasks = [
            (bench.bounds(start), engine.low(duration), engine.low(demand))
            for start, duration, demand in zip(starts, durations, demands, strict=True)
        ]
        for begin, end in itertools.product([t[0][0] for t in tasks], [t[0][1] + t[1] for t in tasks]):
            work = sum(
                need * min(len(range(max(start, begin), min(start + length, end))) for start in ends)
                for ends, length, need in tasks
            )
            assert work <= engine.low(capacity) * max(0, end - begin)

    bench.explore(
        lambda row: _fits(row, starts, durations, demands, capacity), check_strength=check_windows, is_complete=False
    )


@case
def cumulative_with_a_long_task(bench, rng):
    starts, one = [bench.variable(8, 20), bench.variable(0, 70)], bench.variable(1, 1)
    durations = [bench.variable(40, 40), bench.within(1, 2)]
    Cumulative(vector(starts), vector(durations), vector([one, one]), one).post(bench.engine)
    bench.explore(lambda row: _fits(row, starts, durations, [one, one], one), steps=10)


@case
def edge_finding(bench, rng):
    starts, one = [bench.within(0, 7, longest=5) for _ in range(4)], bench.variable(1, 1)
    durations = [bench.within(1 - (task == 0), 3, longest=task == 0) for task in range(4)]
    for side in range(2):
        EdgeFinding(vector(starts), vector(durations), side).post(bench.engine)
    bench.explore(lambda row: _fits(row, starts, durations, [one] * 4, one), is_complete=False)


@case
def circuit(bench, rng):
    engine, nodes, may_skip = bench.engine, range(rng.randint(3, 5)), rng.random() < 0.5
    views = [bench.variable(0, nodes[-1], dense=True) for _ in nodes]
    loops = [engine.equality(views[node], node) for node in nodes]
    arcs = [(node, head) for node in nodes for head in nodes if head != node]
    for loop in loops:
        engine.add_implication(NEVER if may_skip else ALWAYS, loop ^ 1)
    post_exclusions(bench, views)
    first_arc = vector(range(0, len(arcs) + 1, len(nodes) - 1))
    literals = vector(engine.equality(views[node], head) for node, head in arcs)
    Circuit(vector(views), first_arc, vector(head for _, head in arcs), literals, vector(loops)).post(engine)

    def meaning(row):
        moving = [node for node in nodes if row[views[node]] != node]
        tour = moving[:1]
        while 0 < len(tour) < len(moving):
            tour.append(row[views[tour[-1]]])
        return differ(row, views) and sorted(tour) == moving and (may_skip or len(moving) == len(nodes))

    bench.explore(meaning)


def _pair_cost(bench, rng, tables, price):
    views = [bench.within(1, 4, dense=True) for _ in range(3)]
    total = bench.variable(0, rng.randint(3, 14), dense=False)
    weights = {pair: rng.randint(1, 2) for pair in combinations(range(3), 2) if rng.random() < 0.8}
    pairings = [Pairing(table, 3) for table in tables]
    for (a, b), weight in weights.items():
        pairings[0].add(a, b, weight)
        pairings[-1].add(b, a, weight)
    PairCost(vector(views), 1, pairings, total).post(bench.engine)
    bench.explore(
        lambda row: row[total] == sum(w * price(row[views[a]], row[views[b]]) for (a, b), w in weights.items())
    )


@case
def distance_cost(bench, rng):
    penalty = [rng.randint(0, 4) for _ in range(rng.randint(1, 3))]
    _pair_cost(bench, rng, [distance_table(penalty, 4)], lambda a, b: [*penalty, 0, 0, 0][abs(a - b)])


@case
def pair_cost(bench, rng):
    costs = {(a, b): rng.choice([0, 0, 1, 2, 4]) for a in range(1, 5) for b in range(1, 5)}
    tables = [block_table(rows, 0, 0, 4, 4) for rows in (list(costs.values()), [costs[b, a] for a, b in costs])]
    _pair_cost(bench, rng, tables, lambda a, b: costs[a, b])


@case
def mixing_cost(bench, rng):
    views, total = [bench.within(0, 2) for _ in range(5)], bench.within(0, 3)
    kinds = sorted(rng.randrange(3) for _ in views)
    MixingCost(vector(views), vector(kinds), total).post(bench.engine)

    def meaning(row):
        bins = [row[view] for view in views]
        return row[total] == sum(len({k for k, b in zip(kinds, bins, strict=True) if b == n}) - 1 for n in set(bins))

    bench.explore(meaning)


@case
def bin_packing(bench, rng):
    views = [bench.within(1, 4) for _ in range(4)]
    views.insert(rng.randrange(5), rng.choice([views[0], bench.within(1, 4)]))
    weights, capacities = sorted((rng.randint(1, 4) for _ in views), reverse=True), rng.choices(range(8), k=4)
    BinPacking(vector(views), vector(weights), 1, vector(capacities)).post(bench.engine)
    engine, items = bench.engine, list(zip(views, weights, strict=True))

    def check(rows):
        for number, capacity in enumerate(capacities, 1):
            space = capacity - sum(weight for view, weight in items if bench.bounds(view) == (number, number))
            for view in (view for view, weight in items if weight > space and not engine.is_fixed(view)):
                assert not engine.may_equal(view, number) if engine.is_dense(view) else number not in bench.bounds(view)

    bench.explore(
        lambda row: all(sum(w for v, w in items if row[v] == n) <= most for n, most in enumerate(capacities, 1)),
        check_strength=check,
    )


@case
def clauses(bench, rng):
    views = [bench.variable(0, 3, dense=True) for _ in range(3)]
    pool = [bench.literal() for _ in range(3)] + [
        bench.engine.equality(view, value) for view in views for value in range(4)
    ]
    formula = [[literal ^ rng.randrange(2) for literal in rng.choices(pool, k=rng.randint(2, 5))] for _ in range(10)]
    for clause in formula:
        bench.engine.add_clause(vector(clause))
    bench.engine.add_implication(pool[0], pool[1])
    formula.append([pool[0] ^ 1, pool[1]])
    bench.explore(lambda row: all(any(row.holds(literal) for literal in clause) for clause in formula))


@pytest.mark.parametrize("name", CASES)
def test_propagator_is_sound_and_explains_itself(name):
    for rng in (sweep := Sweep(name, 100, reasons=100)):
        bench = Bench(rng)
        CASES[name](bench, rng)
        sweep.met["reasons"] += bench.explained


# These post clauses too, or derive variables, which only the lowering puts under a condition.
UNGUARDED = ("clauses", "circuit", "fewest_values", "reachable", "sunflower_with_counts")


@pytest.mark.parametrize("name", [name for name in CASES if name not in UNGUARDED])
def test_under_a_condition_it_is_as_strong_and_its_reasons_hold(name):
    for rng in (sweep := Sweep(f"conditional {name}", 40, reasons=20)):
        bench = ConditionalBench(rng)
        CASES[name](bench, rng)
        sweep.met["reasons"] += bench.explained
