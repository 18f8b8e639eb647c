"""Shrinking, slicing, conflicts and repairs against brute force."""

from functools import partial

import pytest

from hallset.explanation.conflict import Conflict
from hallset.explanation.engine import Engine
from hallset.explanation.repair import Repairer
from hallset.explanation.shrinking import Verdict, shrink

from ..sweeps import Sweep
from .puzzles import FAMILIES, Puzzle, can_hold, is_minimal_conflict, never


def test_shrinking_leaves_just_one_sufficient_set():
    sweep = Sweep("shrink", 400, several=100)
    for random in sweep:
        sufficient = [set(random.sample(range(12), random.randint(1, 5))) for _ in range(3)]
        refines = random.random() < 0.5

        def attempt(items, sufficient=sufficient, refines=refines):
            used = next((each for each in sufficient if each <= set(items)), None)
            return Verdict.NEEDS_MORE if used is None else used if refines else items

        cut = random.randint(0, 12)
        kept, is_minimal = shrink([list(range(cut)), list(range(cut, 12))], attempt)
        assert is_minimal and set(kept) in sufficient and not any(each < set(kept) for each in sufficient)
        sweep.met["several"] += len(kept) > 1


def test_shrinking_claims_nothing_that_was_left_open():
    assert shrink([[1, 2]], lambda rest: rest if 1 in rest else Verdict.UNDECIDED) == ([1], False)
    assert shrink([[1, 2]], lambda rest: rest, lambda: True) == ([1, 2], False)


def test_a_slice_answers_as_the_whole_model_does():
    sweep = Sweep("slice", 200, smaller=100, refuted=20, satisfied=50)
    for random in sweep:
        puzzle = random.choice(FAMILIES)(random)
        parts = [part for part in puzzle.guards if random.random() < 0.8]
        oracle = puzzle.oracle().about(parts)
        holds = can_hold(parts, puzzle.satisfied_sets())
        assert (oracle.decide(parts, never) is Verdict.NEEDS_MORE) == holds
        sweep.met.update(["satisfied" if holds else "refuted"])
        sweep.met["smaller"] += len(oracle.model.constraints) < len(puzzle.model.constraints)


def test_a_slice_keeps_a_definition_that_restricts_its_arguments():
    puzzle = Puzzle([range(1, 6)])
    puzzle.entry_at_most(0, [1, 2, 3], 9)  # x[0] is an index, whether or not this part is on
    puzzle.within(0, [4, 5])
    (_, last) = puzzle.guards
    assert puzzle.oracle().about([last]).decide([last], never) == [last]


@pytest.mark.parametrize("gives_cores", [True, False])
def test_conflicts_are_minimal(gives_cores):
    """Without cores, the questions fall to the solver that has the parts as plain constraints."""
    sweep = Sweep("conflict", 200, large=30, satisfiable=20)
    for random in sweep:
        puzzle = random.choice(FAMILIES)(random)
        satisfied, oracle = puzzle.satisfied_sets(), puzzle.oracle()
        if not gives_cores:
            oracle.engine.solutions = partial(impatiently, oracle.engine)
        core = oracle.decide(list(puzzle.guards), never)
        assert (core is Verdict.NEEDS_MORE) == can_hold(puzzle.guards, satisfied)
        if core is Verdict.NEEDS_MORE:
            sweep.met["satisfiable"] += 1
            continue
        conflict = Conflict(core, oracle.about(core) if gives_cores else oracle)
        conflict.minimise(never)
        assert conflict.is_minimal and is_minimal_conflict(conflict.parts, satisfied)
        sweep.met["large"] += len(conflict.parts) > 2


def impatiently(engine, _patience, *arguments):
    return Engine.solutions(engine, 0, *arguments)


def test_a_conflict_that_is_cut_off_is_still_a_conflict():
    sweep = Sweep("cut off", 100, unfinished=20)
    for random in sweep:
        puzzle = random.choice(FAMILIES)(random)
        satisfied, calls = puzzle.satisfied_sets(), iter(range(random.randint(1, 12)))
        if not can_hold(puzzle.guards, satisfied):
            conflict = Conflict(list(puzzle.guards), puzzle.oracle())
            conflict.minimise(lambda calls=calls: next(calls, None) is None)
            assert not can_hold(conflict.parts, satisfied)
            assert not conflict.is_minimal or is_minimal_conflict(conflict.parts, satisfied)
            sweep.met["unfinished"] += not conflict.is_minimal


@pytest.mark.parametrize("search", ["_hit_cores", "_optimise"])
def test_each_search_alone_finds_a_smallest_repair(search, monkeypatch):
    def idle(repairer, *_):
        repairer._oracle.was_impatient = True

    monkeypatch.setattr(Repairer, "_optimise" if search == "_hit_cores" else "_hit_cores", idle)
    sweep = Sweep("repair", 150, several=20)
    for random in sweep:
        puzzle = random.choice(FAMILIES)(random)
        fewest = len(puzzle.guards) - max(map(len, puzzle.satisfied_sets()))
        repairer = Repairer(puzzle.oracle(), [], lambda least, most: None)
        repairer.run(never)
        assert len(repairer.dropped) == repairer.at_least == fewest
        values = tuple(repairer.solution[: len(puzzle.x)])
        assert all(holds(values) for part, holds in puzzle.meanings.items() if part not in repairer.dropped)
        sweep.met["several"] += fewest > 1
