"""The deepest branch, which free search heads back to until it has a solution."""

from propagator.literals import TRUE
from propagator.search.complete.values import Chooser
from propagator.search.randomness import Random
from propagator.variables import bound_literal

from ..sweeps import Sweep
from ..translator.drafts import Draft, Run
from .bench import Bench
from .test_learning import tangled_model


def test_decisions_follow_the_longest_stretch_that_met_no_conflict():
    for rng in (sweep := Sweep("deepest", 60, literals=300, shallower=30)):
        bench = Bench(rng)
        engine = bench.engine
        tangled_model(bench, rng)
        for view in range(0, len(engine.lows), 2):
            bound_literal(engine, view, 2)
        chooser, longest, held = Chooser(engine, Random(0)), 0, []
        chooser.grow()
        chooser.deepest.is_followed = True
        for _ in range(8 if engine.propagate() else 0):
            while bench.decide() is not None and engine.propagate():
                pass
            if engine.level:
                chooser.deepest.note_conflict()
                engine.backtrack(engine.level - 1)
                sweep.met["shallower"] += engine.top < longest
                if engine.top > longest:
                    longest, held = engine.top, [at for at, state in enumerate(engine.truth) if state == TRUE]
            engine.backtrack(0)
        for literal in filter(engine.is_open, held):
            chooser.polarise(literal >> 1)
            assert chooser.fact == literal
            sweep.met["literals"] += 1


def test_it_is_followed_in_free_search_until_the_first_solution():
    for is_free in (False, True):
        draft = Draft()
        pigeons = [draft.variable(range(7)) for _ in range(8)]
        crowded = draft.variable([0, 1], is_bool=True)
        for place, pigeon in enumerate(pigeons):
            for other in pigeons[:place]:
                draft.add("int_lin_ne_imp", [1, -1], [pigeon, other], 0, crowded)
        search = f"bool_search([{crowded.name}], input_order, indomain_max, complete)"
        text = draft.text(f"solve :: {search} :: restart_constant(2) maximize v0;")
        tree = Run(text, free_search=is_free, overlap_detection=False).problem.run.tree
        tree.search(10**12, 10)
        assert tree.chooser.deepest.is_followed == is_free
        tree.search(10**12)
        tree.hear(tree.solution())
        assert not tree.chooser.deepest.is_followed
