"""Run `hallset timetable` on the examination sets of ITC 2007, and print a Markdown table.

FOLDER holds NAME.exam for each set, and reference.csv with the columns instance, exams, winner and published.
SCORER is a separate Python program: given an instance and a solution, it prints `total: COST` as its last line, and
fails if a hard rule is broken. The seconds are wall clock for the whole command. Every solver runs the same model.
"""

import argparse
import csv
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from hallset.commands.timetable import NONE_IN_TIME

HALLSET = [sys.executable, "-P", "-m", "hallset"]


def scored_run(args: argparse.Namespace, name: str, solver: str, seed: int) -> int | None:
    """The cost, or None if there was no timetable in time."""
    instance = args.folder / f"{name}.exam"
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, f"{name}.sln")
        options = [f"--out={out}", f"--seconds={args.seconds}", f"--solver={solver}", f"--seed={seed}"]
        run = subprocess.run([*HALLSET, "timetable", instance, *options], capture_output=True, text=True)
        if run.returncode == NONE_IN_TIME:
            return None
        if run.returncode:
            sys.exit(f"{name} on {solver}: exit status {run.returncode}\n{run.stderr}")
        score = subprocess.run([sys.executable, args.scorer, instance, out], capture_output=True, text=True)
    if score.returncode:
        sys.exit(f"{name} on {solver}: the scorer refused the timetable\n{score.stdout}{score.stderr}")
    return int(score.stdout.splitlines()[-1].removeprefix("total:"))


def mean_cost(args: argparse.Namespace, name: str, solver: str) -> float | None:
    costs = [scored_run(args, name, solver, seed) for seed in args.seeds]
    print(name, solver, costs, file=sys.stderr)
    return None if None in costs else statistics.mean(costs)


def mean_ratio(costs: list[float | None], references: list[int]) -> str:
    ratios = [cost / reference for cost, reference in zip(costs, references, strict=True) if cost is not None]
    if not ratios:
        return "none"
    partial = "" if len(ratios) == len(costs) else f" on {len(ratios)} of {len(costs)}"
    return f"{statistics.geometric_mean(ratios) if all(ratios) else 0:.3f}{partial}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("scorer", type=Path, metavar="SCORER")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--solvers", nargs="+", default=["hallset"], help="names or .msc files")
    parser.add_argument("--instances", nargs="+", help="default: all in reference.csv")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0], help="each cell is the mean over these")
    args = parser.parse_args()

    known = {row["instance"]: row for row in csv.DictReader((args.folder / "reference.csv").read_text().splitlines())}
    if unknown := set(args.instances or ()) - known.keys():
        parser.error(f"not in reference.csv: {', '.join(sorted(unknown))}")
    names = args.instances or list(known)
    winner, published = ([int(known[name][column]) for name in names] for column in ("winner", "published"))
    columns = [winner, published, *([mean_cost(args, name, solver) for name in names] for solver in args.solvers)]

    header = [
        "Set",
        "Exams",
        "Winner",
        "Published",
        *(Path(solver).name.removesuffix(".msc") for solver in args.solvers),
    ]
    rows = [header, ["---", *["---:"] * (len(header) - 1)]]
    for name, costs in zip(names, zip(*columns, strict=True), strict=True):
        rows.append(
            [name, known[name]["exams"], *("none in time" if cost is None else f"{cost:.0f}" for cost in costs)]
        )
    for label, references in (("winner", winner), ("published", published)):
        rows.append([f"Geometric mean, against {label}", "", *(mean_ratio(column, references) for column in columns)])
    for row in rows:
        print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
