"""Textbook problems that are too large to prove: the cost that each solver reaches on one core.

    python benchmarks/large_models.py --cpsat build/cpsat.msc [--seed 101] [--without NAME ...]

The models are in benchmarks/large. CP-SAT runs with eight workers, which include its own local searches.
"""

import argparse
import os
from pathlib import Path

from racing import Track, add_arguments, header, row

from hallset.toolchain.job import Job


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cpsat", help="its .msc file")
    parser.add_argument("--seed", type=int, default=101)
    parser.add_argument("--without", nargs="+", default=[], metavar="NAME", help="also switch off each in turn")
    add_arguments(parser, 10)
    arguments = parser.parse_args()
    track = Track(arguments)
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rivals = {"Hallset": ["hallset", "--check"]}
    rivals |= {f"Without `{name}`": ["hallset", "--without", name] for name in arguments.without}
    rivals |= {"CP-SAT": [arguments.cpsat]} if arguments.cpsat else {}
    header("Problem", *rivals)
    for model in sorted((Path(__file__).parent / "large").glob("*.mzn")):
        defines = (f"seed={arguments.seed}",)
        runs = [track.run(Job(model, solver=solver, defines=defines), "-f", *rest) for solver, *rest in rivals.values()]
        row(model.stem, *(f"{run['objective']:,.0f}" if run.has_solution else "none" for run in runs))


if __name__ == "__main__":
    main()
