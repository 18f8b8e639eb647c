"""The back end for CPMpy against brute force."""

import cpmpy as cp
import pytest

import hallset.cpmpy  # noqa: F401

from ..sweeps import Sweep
from .expressions import CONNECTIVES, GLOBALS, NUMBERS, UNDEFINED, Source


def solver_for(source):
    solver = cp.SolverLookup.get("hallset")
    solver += [variable >= variable.lb for variable in source.variables]
    return solver


def current(source):
    return tuple(variable.value() for variable in source.variables)


def listed(solver, source, **settings):
    rows = []
    assert solver.solveAll(display=lambda: rows.append(current(source)), **settings) == len(rows)
    return sorted(rows)


CONTEXTS = [
    (lambda c, b: c, lambda c, b: c),
    (lambda c, b: ~c, lambda c, b: not c),
    (lambda c, b: b.implies(c), lambda c, b: c or not b),
    (lambda c, b: c.implies(b), lambda c, b: b or not c),
    (lambda c, b: c == b, lambda c, b: c == b),
]


@pytest.mark.parametrize("place", range(len(GLOBALS + CONNECTIVES)))
def test_each_constraint_in_each_context(place):
    for rng in (sweep := Sweep(f"cpmpy constraint {place}", 8, telling=2)):
        source = Source(rng)
        (constraint, holds), (flag, is_true) = source.relation((GLOBALS + CONNECTIVES)[place], 2), source.literal()
        sweep.met["telling"] += len(set(map(holds, source.rows))) == 2
        for put, meaning in CONTEXTS:
            solver = solver_for(source).add(stated := put(constraint, flag))
            assert listed(solver, source) == [row for row in source.rows if meaning(holds(row), is_true(row))], stated


@pytest.mark.parametrize("place", range(len(NUMBERS)))
def test_each_function_in_each_context(place):
    for rng in Sweep(f"cpmpy function {place}", 8):
        source = Source(rng)
        kinds, make, meaning = NUMBERS[place]
        equation = (kinds + "i", lambda *a, f=make: f(*a[:-1]) == a[-1], lambda *a, f=meaning: f(*a[:-1]) == a[-1])
        (constraint, holds), (flag, is_true) = source.relation(equation, rng.randint(1, 2)), source.literal()
        for put, meaning in CONTEXTS:
            solver = solver_for(source).add(stated := put(constraint, flag))
            assert listed(solver, source) == [row for row in source.rows if meaning(holds(row), is_true(row))], stated


class Dialogue:
    """One solver, with all its solutions beside it."""

    def __init__(self, rng):
        self.rng, self.source = rng, Source(rng)
        self.solver, self.rows, self.cost, self.story = solver_for(self.source), self.source.rows, None, []
        self.switches = [self.source.literal() for _ in range(3)]

    def grow(self):
        rng = self.rng
        constraint, holds = self.source.boolean(3)
        if sum(map(holds, self.rows)) >= 3 or rng.random() < 0.05:
            self.solver += constraint
            self.rows = list(filter(holds, self.rows))
            self.story.append(constraint)
        if rng.random() < 0.2:
            (objective, value), sign = self.source.applied(rng.choice(NUMBERS), 2), rng.choice([1, -1])
            self.solver.objective(objective, minimize=sign > 0)
            self.cost, self.sign = value, sign
            self.story.append((sign, objective))

    def costs(self, assumed):
        """Of the solutions. One in which the objective is undefined does not count."""
        found = {}
        for row in self.rows:
            try:
                cost = self.sign * self.cost(row) if self.cost else 0
            except UNDEFINED:
                continue
            if all(holds(row) for _, holds in assumed):
                found[row] = cost
        return found

    def ask(self):
        """Gives the kind of answer that was checked."""
        solver, assumed = self.solver, self.rng.sample(self.switches, self.rng.randint(0, 3))
        literals, costs = [literal for literal, _ in assumed], self.costs(assumed)
        best = [row for row, cost in costs.items() if cost == min(costs.values())]
        story = f"{self.story} under {literals}"
        if self.rng.random() < 0.4:
            assert listed(solver, self.source, assumptions=literals) == best, story
            return "listing"
        assert solver.solve(assumptions=literals) == bool(best), story
        if not best:
            core = {literal.name for literal in solver.get_core()}
            assert core <= {literal.name for literal in literals}, story
            assert not self.costs([pair for pair in assumed if pair[0].name in core]), story
            return "core"
        assert current(self.source) in best, story
        assert solver.objective_value() == (self.cost(best[0]) if self.cost else None), story
        return "optimum" if self.cost else "solution"


def test_every_answer_in_a_random_sequence_agrees_with_brute_force():
    for rng in (sweep := Sweep("cpmpy dialogue", 200, listing=100, core=50, optimum=50, solution=50)):
        dialogue = Dialogue(rng)
        for _ in range(8):
            dialogue.grow()
            sweep.met.update(dialogue.ask() for _ in range(rng.randint(0, 2)))
