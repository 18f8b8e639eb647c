"""Load plus solve time and peak memory beside native Chuffed and Gecode, with each model's own search.

    python benchmarks/general_speed.py MINIZINC_BENCHMARKS --chuffed CHUFFED.msc [MODEL:DATA ...]

MINIZINC_BENCHMARKS is a checkout of MiniZinc/minizinc-benchmarks, and other problems can be named by paths within it.
Every solver flattens with its own library. A run that is cut off counts as the limit.
"""

import argparse
from pathlib import Path
from statistics import geometric_mean

from racing import Track, add_arguments, check_agreement, header, row

from hallset.toolchain.job import Job

PROBLEMS = [
    "golomb/golomb.mzn:golomb/10.dzn",
    "golfers/golfers1.mzn:golfers/golfers_5_5_6.dzn",
    "talent_scheduling/talent_scheduling.mzn:talent_scheduling/easy/concert.dzn",
    "rcpsp/rcpsp.mzn:rcpsp/data_psplib/j90/J90_46_3.dzn",
    "nonogram/non.mzn:nonogram/dom_08.dzn",
    "radiation/radiation.mzn:radiation/i6-11.dzn",
    "fast-food/fastfood.mzn:fast-food/ff85.dzn",
    "tpp/tpp.mzn:tpp/tpp_6_5_30_1.dzn",
]


def cell(run):
    return f"{run.seconds:.2f} s, {run.megabytes:.0f} MB" if run.answer else "cut off"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("problems", nargs="*", default=PROBLEMS)
    parser.add_argument("--chuffed", required=True, help="the .msc file of a native Chuffed")
    parser.add_argument("--no-gecode", action="store_true")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("-f", dest="flags", action="append_const", const="-f", default=[], help="free search instead")
    add_arguments(parser, 30)
    arguments = parser.parse_intermixed_args()
    track = Track(arguments)
    solvers = ["hallset", arguments.chuffed, *([] if arguments.no_gecode else ["gecode"])]
    header(
        "Problem", *["Hallset", "Chuffed", "Gecode"][: len(solvers)], "Failures, Hallset / Chuffed", "Time / Chuffed's"
    )
    times = []
    for problem in arguments.problems:
        model, *data = [arguments.folder / part for part in problem.split(":")]
        jobs = [Job(model, tuple(data), solver) for solver in solvers]
        runs = [track.run(job, *arguments.flags, repeats=arguments.repeats) for job in jobs]
        check_agreement(problem, runs)
        times.append([run.seconds for run in runs])
        failures = f"{runs[0]['failures']:,.0f} / {runs[1]['failures']:,.0f}"
        name = " ".join([model.parent.name, *[path.stem for path in data]])
        row(name, *map(cell, runs), failures, f"{runs[0].seconds / runs[1].seconds:.2f}")
    means = [geometric_mean(column) for column in zip(*times, strict=True)]
    row("Geometric mean", *[f"{mean:.2f} s" for mean in means], "", f"{means[0] / means[1]:.2f}")


if __name__ == "__main__":
    main()
