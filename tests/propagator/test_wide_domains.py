"""Over wide domains, neither bounds nor the objective may creep."""

from itertools import accumulate, combinations, permutations

import pytest

from propagator.constraints.element import Element
from propagator.constraints.equality import Equality
from propagator.constraints.exact_linear import ExactLinear
from propagator.constraints.linear import Linear
from propagator.constraints.maximum import Maximum
from propagator.constraints.precedence import Precedences
from propagator.cycles import skip_creep
from propagator.literals import LIMIT, NEVER
from translator.options import Options
from translator.reading import parse_model

from ..sweeps import Sweep, generator
from ..translator.drafts import problem_of
from .bench import Bench, vector


def problem(text, **settings):
    options = Options()
    for name, value in settings.items():
        setattr(options, name, value)
    return problem_of(parse_model(text.encode(), lambda: None), options)


def objectives(solver, most):
    found = []
    while solver.next_solution():
        found.append(solver.snapshot()[-1])
        assert len(found) <= most
    return found


def post_step(bench, rng, source, target):
    """Posts some constraint of the kind `source + constant <= target`, and gives its meaning."""
    engine, gap, when, kind = bench.engine, rng.randint(0, 1), bench.condition(), rng.choice([*range(7), 4, 4])
    if kind == 0:
        arcs = Precedences(source)
        arcs.post(engine)
        arcs.add_arc(engine, target, gap, when)
        return lambda row: row[source] + gap <= row[target] or not row.holds(when)
    if kind == 5:
        Equality(source, gap, target, when, NEVER).post(engine)
        return lambda row: row[source] + gap == row[target] or not row.holds(when)
    if kind == 6:
        index, third = bench.variable(0, 1, dense=True), bench.within(4, 9, dense=False)
        result, entry = rng.sample([source, target], 2)
        Element(result, vector(engine.equality(index, k) for k in range(2)), vector([entry, third])).post(engine)
        return lambda row: row[result] == row[third if row[index] else entry]
    extra, weight = bench.variable(0, 1), rng.randint(1, 2)
    if kind == 4:
        third = rng.choice([source, bench.within(4, 9, dense=False)])
        Maximum(target ^ 1, vector([source ^ 1, third ^ 1])).post(engine)
        return lambda row: row[target] == min(row[source], row[third])
    if kind == 1:
        Maximum(target, vector([source, extra])).post(engine)
        return lambda row: row[target] == max(row[source], row[extra])
    weights, views = [weight, rng.choice([weight, weight, 1]), 1], vector([source, target ^ 1, extra])
    if kind == 2:
        Linear(vector(weights), views, vector([]), vector([]), -gap, when).post(engine)
    else:
        ExactLinear(weights, views, -gap, when).post(engine)
    return lambda row: sum(w * row[v] for w, v in zip(weights, views, strict=True)) <= -gap or not row.holds(when)


def test_the_reason_for_skipping_a_creep_holds():
    """Propagation is stopped part of the way, as it is when it has gone on for long."""
    for rng in (sweep := Sweep("cycles", 1500, refuted=10, raised=4)):
        bench = Bench(rng)
        engine = bench.engine
        left, right = bench.variable(0, 9, dense=False), bench.variable(0, 9, dense=False)
        meanings = [post_step(bench, rng, left, right), post_step(bench, rng, right, left)]
        held = engine.propagate()
        while held and bench.decide():
            for _ in range(rng.randint(2, 12)):
                number = rng.randrange(len(engine.queue.propagators))
                held = held and engine.queue.propagators[number].propagate(engine)
            before = engine.now()
            failed = held and not skip_creep(engine, engine.queue)
            if failed or engine.now() != before:
                sweep.met["refuted" if failed else "raised"] += 1
                bench.check_explanations(bench.solutions(lambda row, ms=meanings: all(m(row) for m in ms)), failed)
                break


@pytest.mark.parametrize(
    ("third", "optimum"), [("north", None), ("5", 5), ("low", 700)], ids=["no end", "a constant", "a narrow variable"]
)
def test_bounds_do_not_creep_through_a_maximum(third, optimum):
    text = "".join(f"var 0..{10**15}: {name};" for name in ("north", "south", "top")) + "var 0..700: low;"
    text += f"constraint array_int_maximum(top, [north, south, {third}]);"
    solver = problem(text + "constraint int_lt(north, top); constraint int_lt(south, top); solve maximize top;")
    assert objectives(solver, 100)[-1:] == ([] if optimum is None else [optimum]) and solver.is_exhaustive()


@pytest.mark.parametrize("link", ["array_var_int_element(next, [here, far], there)", "int_eq_reif(here, there, stays)"])
def test_bounds_do_not_creep_through_a_look_up_or_an_equality(link):
    text = (
        "".join(f"var 0..{10**15}: {name};" for name in ("here", "there", "far")) + "var 1..2: next; var bool: stays;"
    )
    text += f"constraint int_eq_reif(next, 1, stays); constraint int_lt(here, there); constraint {link};"
    solver = problem(text + "solve :: int_search([next], input_order, indomain_min) minimize next;")
    assert objectives(solver, 1) == [2] and solver.is_exhaustive()


@pytest.mark.parametrize("domain", ["0..1000000000", "int"])
@pytest.mark.parametrize("learning", [True, False])
def test_a_conditional_cycle_is_refuted(domain, learning):
    text = "".join(f"var {domain}: {x}; var bool: b{x}; var 0..1: i{x};" for x in "xyz") + "var 0..3: held;"
    text += "".join(
        f"constraint int_lt_reif({x},{y},b{x}); constraint bool2int(b{x},i{x});" for x, y in ("xy", "yz", "zx")
    )
    text += "constraint int_lin_eq([1,1,1,-1],[ix,iy,iz,held],0);"
    text += "solve :: bool_search([bx,by,bz],input_order,indomain_max) maximize held;"
    solver = problem(text, learning=learning)
    assert objectives(solver, 3)[-1] == 2 and solver.is_exhaustive()


@pytest.mark.parametrize("free_search", [False, True])
def test_weighted_completion_time_does_not_creep(free_search):
    rng = generator("completion")
    lengths, weights = [rng.randint(10**6, 10**7) for _ in range(5)], [rng.randint(1, 9) for _ in range(5)]
    pairs = list(combinations(range(5), 2))
    text = "".join(f"var {length}..1000000000: e{job};" for job, length in enumerate(lengths))
    text += "".join(f"var bool: b{i}{j}; var bool: c{i}{j};" for i, j in pairs) + "var 0..99000000000: cost;"
    for i, j in pairs:
        text += f"constraint int_lin_le_reif([1,-1],[e{i},e{j}],{-lengths[j]},b{i}{j});"
        text += f"constraint bool_not(b{i}{j},c{i}{j});"
        text += f"constraint int_lin_le_reif([1,-1],[e{j},e{i}],{-lengths[i]},c{i}{j});"
    text += f"constraint int_lin_eq({[*weights, -1]},[e0,e1,e2,e3,e4,cost],0);"
    text += f"solve :: bool_search([{','.join(f'b{i}{j}' for i, j in pairs)}],input_order,indomain_min) minimize cost;"
    best = min(
        sum(weights[job] * end for job, end in zip(order, accumulate(lengths[job] for job in order), strict=True))
        for order in permutations(range(5))
    )
    assert objectives(problem(text, free_search=free_search), 300)[-1] == best


def test_a_solution_adopted_at_the_end_of_the_range_proves_nothing():
    solver = problem("var int: x; solve maximize x;")
    solver.adopt([LIMIT, LIMIT])
    assert not solver.next_solution() and not solver.is_exhaustive()


def test_bounds_stated_after_a_constraint_keep_its_proof():
    text = "var 0..300: b; var int: e; var int: r; constraint int_pow(b, e, r);"
    text += "constraint int_le(0, r); constraint int_le(r, 9); constraint int_le(2, e); solve maximize r;"
    solver = problem(text)
    assert objectives(solver, 9)[-1] == 9 and solver.is_exhaustive()
