"""The propagator that the manual works through, as it is printed there."""

import re
from pathlib import Path

from ..sweeps import COMPILED, Sweep
from .bench import Bench, vector

# An interpreted class cannot extend a compiled one, so this belongs to the uncompiled run alone.
__test__ = not COMPILED
PAGE = Path(__file__).resolve().parents[2] / "docs" / "engine.md"


def test_the_worked_propagator_is_sound_and_explains_itself():
    (source,) = re.findall(r"```python\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec(source, names)
    for rng in (sweep := Sweep("manual", 40, reasons=100)):
        bench = Bench(rng)
        literals, limit = [bench.literal() for _ in range(5)], rng.randint(0, 3)
        for literal in literals[:2]:  # so that one decision can pass the limit
            bench.engine.add_implication(literals[2], literal)
        names["AtMost"](vector(literals), limit).post(bench.engine)

        def meaning(row, literals=literals, limit=limit):
            flags = [row.holds(literal) for literal in literals]
            return sum(flags) <= limit and flags[2] <= min(flags[:2])

        bench.explore(meaning)
        sweep.met["reasons"] += bench.explained
