"""The Table 1 family under free search: Hallset on plain all_different, beside Chuffed and CP-SAT.

    python benchmarks/three_petals.py [--chuffed CHUFFED.msc] [--cpsat CPSAT.msc] [--seeds 50] [--peer-seeds 3]

Times are each solver's own solveTime. The peers run on the first few seeds, and Hallset's total on those same seeds
stands beside theirs. A run that is cut off counts as the limit.
"""

import argparse

from racing import Track, add_arguments, check_agreement, header, row

from hallset.resources import model_path
from hallset.toolchain.job import Job

ROWS = [(n, n + o + 1, o) for n in (4, 5, 6) for o in (10, 11, 12)]


def job(size, relations, seed, solver, encoding):
    data = "n={}; d={}; o={}; ".format(*size) + f'seed={seed}; relations="{relations}";'
    plain = 'plain="default";' if encoding is None else ""
    return Job(model_path("three_petals.mzn"), solver=solver, encoding=encoding, defines=(data + plain,))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--chuffed", help="the .msc file of a native Chuffed")
    parser.add_argument("--cpsat", help="the .msc file that benchmarks/cpsat writes")
    parser.add_argument("--seeds", type=int, default=50)
    parser.add_argument("--peer-seeds", type=int, default=3)
    add_arguments(parser, 4)
    arguments = parser.parse_args()
    track = Track(arguments)
    peers = {}
    if arguments.chuffed:
        peers |= {"Chuffed, (3)-(12)": (arguments.chuffed, "paper"), "Chuffed, compact": (arguments.chuffed, "compact")}
    if arguments.cpsat:
        peers |= {"CP-SAT, plain": (arguments.cpsat, None)}
    sampled = {name: [] for name in ("Hallset", *peers)}
    header("n, d, o", "Relations", "Decided", "Satisfiable", "Mean failures", "Mean solve time", "Longest whole run")
    for size in ROWS:
        for relations in ("chain", "random"):
            runs = [track.run(job(size, relations, seed + 1, "hallset", None), "-f") for seed in range(arguments.seeds)]
            for seed, run in enumerate(runs[: arguments.peer_seeds]):
                sampled["Hallset"].append(run)
                for name, peer in peers.items():
                    sampled[name].append(track.run(job(size, relations, seed + 1, *peer), "-f"))
                check_agreement(f"{size} {relations} {seed + 1}", [column[-1] for column in sampled.values()])
            row(
                ", ".join(map(str, size)),
                relations,
                sum(run.answer is not None for run in runs),
                sum(run.answer == "solved" for run in runs),
                f"{sum(run['failures'] for run in runs) / len(runs):.0f}",
                f"{1000 * sum(run['solveTime'] for run in runs) / len(runs):.1f} ms",
                f"{max(run.seconds for run in runs):.2f} s",
            )
    print()
    header("Solver", "Decided", "Total solve time", "Total of whole runs")
    for name, runs in sampled.items():
        solving = sum(run["solveTime"] if run.answer else track.seconds for run in runs)
        decided = f"{sum(run.answer is not None for run in runs)} of {len(runs)}"
        row(name, decided, f"{solving:.2f} s", f"{sum(run.seconds for run in runs):.1f} s")


if __name__ == "__main__":
    main()
