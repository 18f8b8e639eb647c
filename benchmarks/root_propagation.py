"""The cost of the overlap propagator at the root, and of refuting I_n.

    python benchmarks/root_propagation.py

Tight instances are intervals drawn around a planted solution in which each of two groups uses every value, so they
are feasible and nearly every bound is distinct. `reach` is how far an interval may extend on each side. Beside the
sunflower stands our bounds all-different on the same two groups, which prunes less.
"""

import argparse
import random
import time
import tracemalloc

from librt.vecs import vec
from mypy_extensions import i64
from racing import Track, add_arguments, header, row

from hallset.resources import model_path
from hallset.toolchain.job import Job
from propagator.constraints.all_different_bounds import AllDifferentBounds
from propagator.constraints.overlap.sunflower import Sunflower
from propagator.engine import Engine
from propagator.variables import new_variable


def tight_instance(count, reach, rng):
    """The intervals of the core and of two petals, a third of the variables each."""
    third = count // 3
    values = rng.sample(range(2 * third), 2 * third)
    parts = [values[:third], values[third:], values[third:]]
    return [
        [(max(0, v - rng.randint(0, reach)), min(2 * third - 1, v + rng.randint(0, reach))) for v in p] for p in parts
    ]


def propagate(parts, jointly):
    """Seconds, and the number of bounds that moved."""
    engine = Engine(lambda: None)
    views = [[new_variable(engine, *interval) for interval in part] for part in parts]
    before = list(engine.lows)
    started = time.process_time()
    if jointly:
        numbers = vec[i64]([number for number, part in enumerate(parts) for _ in part])
        Sunflower(vec[i64](sum(views, [])), numbers, vec[i64](), 0, False).post(engine)
    else:
        for petal in views[1:]:
            AllDifferentBounds(vec[i64](views[0] + petal), 0).post(engine)
    if not engine.propagate():
        raise SystemExit("a feasible instance was refuted")
    return time.process_time() - started, sum(old != new for old, new in zip(before, engine.lows, strict=True))


def peak_kilobytes(parts):
    tracemalloc.start()
    propagate(parts, True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1000


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seeds", type=int, default=5)
    add_arguments(parser, 60)
    arguments = parser.parse_args()
    header("Reach", "Variables", "Sunflower", "Bounds moved", "Peak memory", "Two all-different", "Bounds moved")
    for label, reach in (("3", lambda _: 3), ("8", lambda _: 8), ("a tenth of the values", lambda count: count // 15)):
        for count in (30, 300, 3000):
            instances = [tight_instance(count, reach(count), random.Random(seed)) for seed in range(arguments.seeds)]
            cells = []
            for jointly in (True, False):
                seconds, moved = map(sum, zip(*[propagate(parts, jointly) for parts in instances], strict=True))
                cells += [f"{1000 * seconds / len(instances):.2f} ms", round(moved / len(instances))]
            row(label, count, *cells[:2], f"{peak_kilobytes(instances[0]):.0f} kB", *cells[2:])
    print()
    track = Track(arguments)
    header("Instance", "Nodes", "initTime", "solveTime")
    for size, plain in ((300, ""), (3000, ""), (30000, ""), (100, 'plain="default";')):
        run = track.run(Job(model_path("separation.mzn"), defines=(f"n={size};{plain}",)), repeats=5)
        if run.answer != "unsatisfiable":
            raise SystemExit(f"I_{size} was not refuted")
        name = f"I_{size}" + ", plain `all_different`" * bool(plain)
        row(name, int(run["nodes"]), f"{run['initTime']:.3f} s", f"{run['solveTime']:.4f} s")


if __name__ == "__main__":
    main()
