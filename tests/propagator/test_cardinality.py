"""The flow behind global cardinality: soundness, every reason, and domain consistency."""

from propagator.constraints.cardinality import UNCOUNTED, Cardinality
from propagator.literals import FALSE, NEVER

from ..sweeps import Sweep
from .bench import Bench, vector


def explore(rng, shares_variables):
    bench, width = Bench(rng), rng.randint(2, 4)
    engine = bench.engine
    views = [bench.within(0, width - 1, dense=True) for _ in range(rng.randint(2, 5 if width < 4 else 4))]
    counts = [bench.within(0, 2, dense=False, longest=1) if rng.random() < 0.8 else UNCOUNTED for _ in range(width)]
    if shares_variables:
        views.append(rng.choice(views))
        counts[0] = rng.choice(views)
    literals = [
        engine.equality(view, value) if engine.may_equal(view, value) else NEVER
        for view in views
        for value in range(width)
    ]
    Cardinality(vector(views), vector(literals), vector(counts), 0).post(engine)

    def meaning(row):
        taken = [row[view] for view in views]
        return all(count == UNCOUNTED or row[count] == taken.count(value) for value, count in enumerate(counts))

    def every_value_has_support(rows):
        for position, literal in enumerate(literals):
            assert engine.truth[literal] == FALSE or any(row.holds(literal) for row in rows), divmod(position, width)

    bench.explore(meaning, check_strength=None if shares_variables else every_value_has_support)
    return bench.explained


def test_cardinality_on_distinct_variables():
    for rng in (sweep := Sweep("cardinality", 300, reasons=100)):
        sweep.met["reasons"] += explore(rng, shares_variables=False)


def test_cardinality_on_shared_variables():
    for rng in (sweep := Sweep("shared cardinality", 100, reasons=100)):
        sweep.met["reasons"] += explore(rng, shares_variables=True)
