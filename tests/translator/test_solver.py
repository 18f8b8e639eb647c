"""The solver that lasts: random sequences of add, assume, optimise and solve, against brute force."""

from itertools import combinations

import pytest

from translator.model.flatzinc import Call
from translator.model.global_records import AllDifferent
from translator.model.model import Model
from translator.model.records import AT_MOST, EQUAL, UNEQUAL, Linear, compare
from translator.model.table import record_of
from translator.model.variables import MAXIMIZE, MINIMIZE, SATISFY, IntSet, Output
from translator.options import Options
from translator.solver import Solver

from ..sweeps import Sweep
from .calls import ARGUMENTS, Source
from .drafts import Draft, int_set
from .test_random_models import GLOBALS, LOOSE, GrowingModel

CONDITIONAL = [name for name in ARGUMENTS if name.endswith("_imp")]


def new_solver(model=None, **settings):
    options = Options()
    options.free_search = True
    for name, value in settings.items():
        assert hasattr(options, name)
        setattr(options, name, value)
    return Solver(model or Model(), options)


class Dialogue(GrowingModel):
    """Tells a solver of each variable and constraint as it comes, and keeps all the solutions beside it."""

    def __init__(self, rng):
        Source.__init__(self, rng)
        self.draft, self.rows, self.used = Draft(), [()], set()
        self.names = rng.sample(list(ARGUMENTS), 4) + rng.sample(GLOBALS, 3) + rng.sample(CONDITIONAL, 4) + LOOSE[:4]
        self.solver = new_solver(
            free_search=rng.random() < 0.8, head_starts=rng.random() < 0.4, learning=rng.random() < 0.9
        )
        self.log = []
        for is_bool in (True, True, False, False):
            self.declare([0, 1] if is_bool else self.some_values(range(5)), is_bool)

    def declare(self, values, is_bool):
        variable = self.solver.new_variable(None if is_bool else int_set(values), is_bool)
        variable.name = f"v{variable.index}"
        unseen = variable.index - len(self.draft.values)  # those that the solver made, whose places stay empty
        self.draft.values += [[0]] * unseen
        self.rows = [(*row, *[0] * unseen) for row in self.rows]
        self.solver.model.outputs.append(Output(variable.name, [variable], None))
        self.draft.variables.append(variable)
        self.draft.values.append(sorted(values))
        self.rows = [(*row, value) for row in self.rows for value in sorted(values)]
        return variable

    def state(self, call, at_least=0):
        kept = self._kept(call, self.rows)
        if len(kept) >= at_least:
            self.rows = kept
            self.draft.constraints.append(call)
            self.solver.add([record_of(call)])

    def grow(self):
        rng = self.rng
        if len(self.rows) < 300 and rng.random() < 0.6:
            is_bool = rng.random() < 0.4
            self.declare([0, 1] if is_bool else self.some_values(rng.choice([None, range(4), range(1, 5)])), is_bool)
        for _ in range(rng.randint(0, 2)):
            self.state(self._candidate(self.names), at_least=0 if rng.random() < 0.01 else 4)

    def ask(self):
        """Gives the kind of answer that was checked."""
        rng, solver, variables = self.rng, self.solver, self.draft.variables
        flags = [variable for variable in variables if variable.is_bool]
        assumptions = [(flag, rng.random() < 0.75) for flag in rng.choices(flags, k=rng.choice([0, 1, 2, 4]))]
        numbers = rng.choices([variable for variable in variables if not variable.is_bool], k=rng.random() < 0.3)
        assumptions += [(number, rng.randint(0, 3)) for number in numbers]
        if rng.random() < 0.2:
            solver.suggest([(variable, rng.randint(0, 1)) for variable in rng.sample(variables, 3)])
        goal, enumerates = rng.choice([SATISFY, SATISFY, MINIMIZE, MAXIMIZE]), rng.random() < 0.5
        objective = rng.choice([variable for variable in variables if not variable.is_bool])
        self.log.append((len(self.draft.constraints), [(f.name, v) for f, v in assumptions], goal, objective.name))
        story = f"{self.draft.text()}{self.log}"

        run, found, left = solver.solve(assumptions, goal, objective, None, enumerates), [], self.under(assumptions)
        most = 1 if rng.random() < 0.2 else len(left) + 1  # a run may be left unfinished
        while len(found) < most and run.next_solution():
            values, declared = run.values(), {variable.index for variable in variables}
            found.append(tuple(values[index] * (index in declared) for index in range(len(self.draft.values))))
        assert set(found) <= set(left) and bool(found) == bool(left), story
        if len(found) == most:
            return "unfinished"
        if left and goal == SATISFY and not enumerates:
            assert len(found) == 1, story
            return "solution"
        assert run.is_exhaustive(), story
        if not left:
            core = solver.core()
            assert set(core) <= set(assumptions) and not self.under(core), story
            return "smaller_core" if 0 < len(set(core)) < len(set(assumptions)) else "core"
        if goal != SATISFY:
            best = (min if goal == MINIMIZE else max)(row[objective.index] for row in left)
            assert found[-1][objective.index] == best == run.objective_bound(), story
            return "optimum"
        assert sorted(found) == sorted(left), story
        return "enumeration"

    def under(self, assumptions):
        return [row for row in self.rows if all(row[flag.index] == value for flag, value in assumptions)]


def test_every_answer_in_a_random_sequence_agrees_with_brute_force():
    wanted = dict.fromkeys(["unfinished", "smaller_core", "optimum", "enumeration", "solution"], 40)
    for rng in (sweep := Sweep("lasting", 150, **wanted)):
        dialogue = Dialogue(rng)
        for _ in range(15):
            dialogue.grow()
            sweep.met.update(dialogue.ask() for _ in range(rng.randint(0, 2)))


def test_symmetry_breaking_ends_with_its_run():
    """Colourings, whose values and twin vertices are interchangeable until a later constraint tells them apart."""
    for rng in (sweep := Sweep("lasting symmetry", 40, pinned=10, ordered=3)):
        solver = new_solver(head_starts=False)
        x = [solver.new_variable(IntSet([1, 4])) for _ in range(6)]
        groups = [rng.sample(x, rng.randint(2, 3)) for _ in range(3)]
        solver.add([AllDifferent(group) for group in groups])
        for _ in range(3):
            run = solver.solve()
            assert run.next_solution()
            sweep.met.update(name for name in ("pinned", "ordered") if run.statistics().get(name))
        recolouring = [0, *rng.sample(range(1, 5), 4)]
        wanted = [recolouring[value] for value in run.values()[:6]]
        solver.add([compare(variable, EQUAL, value) for variable, value in zip(x, wanted, strict=True)])
        run = solver.solve()
        assert run.next_solution() and run.values()[:6] == wanted


def pigeons(solver, count, holes):
    return [solver.new_variable(IntSet([1, holes])) for _ in range(count)]


def test_what_was_learnt_is_kept():
    solver = new_solver()
    x, flag = pigeons(solver, 7, 6), solver.new_variable(None, True)
    zero = solver.new_variable(IntSet([0, 1]))  # hides the all-different
    solver.add([Linear([1, -1, 7], [a, b, zero], UNEQUAL, 0) for a, b in combinations(x, 2)])
    solver.add([compare(zero, AT_MOST, 0).enforced_by(flag)])
    failures = []
    for _ in range(2):
        run = solver.solve([(flag, True)])
        assert not run.next_solution() and solver.core() == [(flag, True)]
        failures.append(run.statistics()["failures"])
    assert failures[0] > 100 and failures[1] - failures[0] < 3
    assert solver.solve().next_solution()


def test_a_hint_that_is_a_solution_is_the_first_one_found():
    solver = new_solver()
    x = pigeons(solver, 8, 2000)
    solver.add([AllDifferent(x)])
    for rng in Sweep("hints", 20):
        wanted = rng.sample(range(1, 2001), 8)
        solver.suggest(list(zip(x, wanted, strict=True)))
        run = solver.solve()
        assert run.next_solution() and run.values()[:8] == wanted


def test_changing_the_objective_leaves_nothing_behind():
    solver, sizes = new_solver(), set()
    x = pigeons(solver, 3, 4)
    solver.add([AllDifferent(x)])
    for turn in range(12):
        run = solver.solve([], MINIMIZE if turn % 2 else MAXIMIZE, x[turn % 3])
        while run.next_solution():
            pass
        sizes.add(len(solver.tree.engine.cells))
    assert len(sizes) == 1


def test_a_stopped_run_proves_nothing_and_does_no_harm():
    solver = new_solver(head_starts=False)
    x = pigeons(solver, 5, 9)
    solver.add([AllDifferent(x), *(compare(variable, AT_MOST, x[0]) for variable in x)])
    for turns in range(12):
        asked = iter(range(turns + 1))
        run = solver.solve([], MINIMIZE, x[0], lambda asked=asked, turns=turns: next(asked, turns) == turns)
        while run.next_solution():
            pass
        assert not run.is_exhaustive() or run.values()[0] == 5
        assert turns or not run.is_exhaustive()
    run = solver.solve([], MAXIMIZE, x[1])
    while run.next_solution():
        pass
    assert run.values()[1] == 8 and run.is_exhaustive()


@pytest.mark.parametrize("is_pairwise", [False, True])
def test_a_clique_across_conditional_groups_is_refuted_by_counting_and_blames_only_its_groups(is_pairwise):
    """Twelve variables on eleven values, each two of which share one of three groups. Search alone takes hours."""
    model = Model()
    x = [model.new_variable(IntSet([1, 11]), False, False) for _ in range(14)]
    groups = [x[:8], x[4:12], x[:4] + x[8:12], x[10:]]
    flags = [model.new_variable(None, True, False) for _ in groups]
    for group, flag in zip(groups, flags, strict=True):
        pairs = [Call("int_ne_imp", [a, b, flag], "", 0) for a, b in combinations(group, 2)]
        calls = pairs if is_pairwise else [Call("hallset_all_different_imp", [group, flag], "", 0)]
        model.constraints += map(record_of, calls)
    solver, turns = new_solver(model, head_starts=False), iter(range(300))
    run = solver.solve([(flag, True) for flag in flags], should_stop=lambda: next(turns, None) is None)
    assert not run.next_solution() and run.is_exhaustive()
    assert solver.core() == [(flag, True) for flag in flags[:3]]
    for spared in flags[:3]:
        assert solver.solve([(flag, True) for flag in flags if flag is not spared]).next_solution()


@pytest.mark.parametrize("is_stated", [False, True])
def test_the_papers_overlap_is_refuted_without_search_under_its_conditions(is_stated):
    """Its family I: neither group alone has a Hall set."""
    n, model = 6, Model()
    spans = [(1, 2 * n - 1)] * n + [(1, 4 * n - 1)] * 2 * n + [(2 * n, 4 * n - 1)] * n
    x = [model.new_variable(IntSet(list(span)), False, False) for span in spans]
    flags = [model.new_variable(None, True, False) for _ in range(2)]
    stated = [AllDifferent(x, [IntSet([1, 3 * n]), IntSet([n + 1, 4 * n])]).enforced_by(flags[0])]
    found = [AllDifferent(x[: 3 * n]).enforced_by(flags[0]), AllDifferent(x[n:]).enforced_by(flags[1])]
    model.constraints += stated if is_stated else found
    solver = new_solver(model)
    run = solver.solve([(flag, True) for flag in flags])
    assert not run.next_solution() and run.statistics()["nodes"] == 0
    assert solver.core() == [(flag, True) for flag in flags[: 1 if is_stated else 2]]
    assert solver.solve([(flags[1], True)]).next_solution()
