"""Run `hallset timetable` on the Toronto instances with several solvers, and print a Markdown table.

FOLDER holds NAME.stu for each instance, and reference.csv with the columns instance, exams, periods and cost.
Times are wall clock for the whole command. Every timetable is checked again here, from the file that was written.
"""

import argparse
import csv
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from hallset.commands.timetable import NONE_IN_TIME
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance
from hallset.timetable.rules import check

HALLSET = [sys.executable, "-P", "-m", "hallset"]

Reference = dict[str, str]


@dataclass
class Run:
    seconds: float
    megabytes: float  # the peak of the largest process
    cost: int | None = None
    first_seconds: float | None = None
    failure: str = ""


def measure(args: argparse.Namespace, reference: Reference, solver: str, seed: int | None) -> Run:
    enrolments = args.folder / f"{reference['instance']}.stu"
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "timetable.csv")
        command = [*HALLSET, "timetable", str(enrolments), f"--periods={reference['periods']}", f"--out={out}"]
        command += [f"--objective={args.objective}", f"--seconds={args.seconds}", f"--solver={solver}"]
        command += [] if seed is None else [f"--seed={seed}"]
        started = time.monotonic()
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            log = process.stderr.read()
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
        run = Run(time.monotonic() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
        if process.returncode:
            run.failure = "none in time" if process.returncode == NONE_IN_TIME else f"exit {process.returncode}"
            print(log, end="", file=sys.stderr)
        else:
            run.cost = checked_cost(enrolments, int(reference["periods"]), out)
            run.first_seconds = float(re.search(r"^ *([\d.]+) s ", log, re.M)[1])
    print(reference["instance"], solver, seed, run, file=sys.stderr)
    return run


def averaged(runs: list[Run]) -> Run:
    """The mean over the seeds, or a failure if any of them failed."""
    if failed := [run for run in runs if run.failure]:
        return failed[0]
    return Run(
        statistics.mean(run.seconds for run in runs),
        max(run.megabytes for run in runs),
        round(statistics.mean(run.cost for run in runs)),
        statistics.mean(run.first_seconds for run in runs),
    )


def checked_cost(enrolments: Path, periods: int, out: Path) -> int:
    instance = read_instance(enrolments, Reading(print), periods=periods)
    written = {row["exam"]: int(row["period"]) for row in csv.DictReader(out.read_text().splitlines())}
    timetable = [written[name] for name in instance.exams]
    if faults := check.faults(instance, timetable):
        sys.exit(f"{enrolments}: a wrong timetable was written: {faults[0]}")
    return check.spread_cost(instance, timetable)


def time_table(references: list[Reference], solvers: list[str], runs: list[list[Run]]) -> list[list[str]]:
    rows = [["Instance", "Exams", "Periods", *solvers]]
    for reference, results in zip(references, runs, strict=True):
        cells = [run.failure or f"{run.seconds:.1f} s" for run in results]
        rows.append([reference["instance"], reference["exams"], reference["periods"], *cells])
    return [
        *rows,
        [
            "Geometric mean",
            "",
            "",
            *(mean([r.seconds for r in column], column, " s") for column in zip(*runs, strict=True)),
        ],
    ]


def cost_table(references: list[Reference], solvers: list[str], runs: list[list[Run]]) -> list[list[str]]:
    rows = [["Instance", "Exams", "Reference", *solvers, f"First timetable and memory, {solvers[0]}"]]
    for reference, results in zip(references, runs, strict=True):
        cells = [run.failure or f"{run.cost} ({run.cost / int(reference['cost']):.3f})" for run in results]
        first = results[0].failure or f"{results[0].first_seconds:.1f} s, {results[0].megabytes:.0f} MB"
        rows.append([reference["instance"], reference["exams"], reference["cost"], *cells, first])
    means = [
        mean([(run.cost or 0) / int(ref["cost"]) for run, ref in zip(column, references, strict=True)], column, "")
        for column in zip(*runs, strict=True)
    ]
    return [*rows, ["Geometric mean", "", "", *means, ""]]


def mean(values: list[float], runs: list[Run], unit: str) -> str:
    """Over the runs that gave a timetable, saying so where that is not all of them."""
    kept = [value for value, run in zip(values, runs, strict=True) if not run.failure]
    if not kept:
        return "none"
    partial = "" if len(kept) == len(runs) else f" on {len(kept)} of {len(runs)}"
    return f"{statistics.geometric_mean(kept):.{2 if unit else 3}f}{unit}{partial}"


def solver_label(solver: str) -> str:
    return Path(solver).stem if solver.endswith(".msc") else solver


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--objective", choices=["none", "spread"], default="none")
    parser.add_argument("--solvers", nargs="+", default=["hallset", "gecode"], help="names or .msc files")
    parser.add_argument("--instances", nargs="+", help="default: all in reference.csv")
    parser.add_argument("--min-exams", type=int, default=0)
    parser.add_argument("--max-exams", type=int, default=sys.maxsize)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=[None], help="each cell is the mean over these")
    parser.add_argument("--jobs", type=int, default=1, help="runs at once")
    args = parser.parse_args()

    known = {row["instance"]: row for row in csv.DictReader((args.folder / "reference.csv").read_text().splitlines())}
    if unknown := set(args.instances or ()) - known.keys():
        parser.error(f"not in reference.csv: {', '.join(sorted(unknown))}")
    references = [known[name] for name in args.instances or known]
    references = [row for row in references if args.min_exams <= int(row["exams"]) <= args.max_exams]
    with ThreadPoolExecutor(args.jobs) as pool:
        pending = [
            [[pool.submit(measure, args, row, solver, seed) for seed in args.seeds] for solver in args.solvers]
            for row in references
        ]
        runs = [[averaged([future.result() for future in cell]) for cell in row] for row in pending]

    table = cost_table if args.objective == "spread" else time_table
    header, *rows = table(references, list(map(solver_label, args.solvers)), runs)
    for row in [header, ["---", *["---:"] * (len(header) - 1)], *rows]:
        print(f"| {' | '.join(row)} |")


if __name__ == "__main__":
    main()
