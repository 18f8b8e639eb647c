"""Textbook problems, modelled plainly, beside CP-SAT.

    python benchmarks/textbook.py --cpsat build/cpsat.msc [--seeds 1 2 3 4 5] [--without NAME ...] [PROBLEM ...]

The models are in benchmarks/textbook. Every run has one core, and CP-SAT's runs with one worker and with eight.
Times leave out loading, count as at least 0.1 s, and as the limit without a proof.
"""

import argparse
import os
from dataclasses import replace
from pathlib import Path
from statistics import geometric_mean

from racing import Track, add_arguments, check_agreement, header, row

from hallset.toolchain.job import Job

MODELS = Path(__file__).parent / "textbook"
SHORTEST = 0.1


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("problems", nargs="*", default=sorted(path.stem for path in MODELS.glob("*.mzn")))
    parser.add_argument("--cpsat", help="its .msc file")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4, 5])
    parser.add_argument("--without", nargs="+", default=[], metavar="NAME", help="also switch off each in turn")
    add_arguments(parser, 10)
    arguments = parser.parse_args()
    track = Track(arguments)
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rivals = {"Hallset": ("hallset",)}
    rivals |= {f"Without {name}": ("hallset", "--without", name) for name in arguments.without}
    if arguments.cpsat:
        rivals |= {f"CP-SAT, `-p {workers}`": (arguments.cpsat, "-p", workers) for workers in "18"}

    def cell(runs):
        mean = geometric_mean(max(SHORTEST, run["solveTime"]) if run.answer else arguments.seconds for run in runs)
        unproved = sum(not run.answer for run in runs)
        return f"{mean:.2f}" + f" ({unproved} open)" * bool(unproved)

    header("Problem", *rivals)
    table = []
    for problem in arguments.problems:
        for seed in arguments.seeds:
            job = Job(MODELS / f"{problem}.mzn", defines=(f"seed={seed}",))
            runs = [track.run(replace(job, solver=solver), "-f", *flags) for solver, *flags in rivals.values()]
            check_agreement(f"{problem}, seed {seed}", runs)
            table.append(runs)
        row(problem, *map(cell, zip(*table[-len(arguments.seeds) :], strict=True)))
    row("All", *map(cell, zip(*table, strict=True)))
    print("Proved only by a rival:", sum(not ours.answer and any(r.answer for r in rest) for ours, *rest in table))


if __name__ == "__main__":
    main()
