"""The fewest periods for the Toronto instances, from a plain model with one all_different for each student.

    python benchmarks/fewest_periods.py TORONTO [--seconds 10] [--command HALLSET]

Beside it stands `hallset timetable` with the same time, which for that command includes reading and flattening.
"""

import argparse
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from native_globals import configuration_without
from no_harm import MODELS, toronto_jobs
from racing import Track, add_arguments, header, row


def by_command(command, path, seconds):
    arguments = [*command, "timetable", path, "--seconds", str(seconds)]
    output = subprocess.run(arguments, capture_output=True, text=True, check=True).stdout
    periods, verdict = re.search(r"Periods needed: (\d+) \((.*)\)", output).groups()
    return periods + (", proved" if verdict.startswith("proved") else "")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--command", help="another installation's hallset")
    parser.add_argument("--decomposed", action="store_true", help="run the plain model alone, with `max` decomposed")
    add_arguments(parser, 10)
    arguments = parser.parse_args()
    track = Track(arguments)
    command = [arguments.command] if arguments.command else [sys.executable, "-m", "hallset"]
    solver = str(configuration_without("maximum", track.folder)) if arguments.decomposed else "hallset"
    header("Instance", "Plain model", "Bound", "Time", "`hallset timetable`")
    for job in toronto_jobs(arguments.folder, track.folder):
        name = job.data[0].stem
        run = track.run(replace(job, model=MODELS / "fewest_periods.mzn", solver=solver))
        periods = f"{run['objective']:.0f}" + (", proved" if run.answer else "")
        other = "" if arguments.decomposed else by_command(command, arguments.folder / f"{name}.stu", arguments.seconds)
        row(name, periods, f"{run['objectiveBound']:.0f}", f"{run.seconds:.1f} s", other)


if __name__ == "__main__":
    main()
