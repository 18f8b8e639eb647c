"""Time to a proof with `-p 2` against one process, on MiniZinc Challenge problems.

    python benchmarks/two_workers.py MZN_CHALLENGE RESULTS.csv --journal FILE

FILE is a journal of challenge.py under -f. The runs taken are all those in it that ended in a proof after 2 s or more.
Both are run again here, on a machine with two idle cores. A run that is cut off counts as the limit.
The mean is given for all, and for those in which one process again takes 2 s or more.
"""

import argparse
import json
import re
from pathlib import Path
from statistics import geometric_mean

from challenge import PROOFS, cases
from racing import Track, add_arguments, check_agreement, header, row

from hallset.toolchain.job import Job

LEAST_SECONDS = 2


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("--journal", type=Path, required=True)
    parser.add_argument("--only", default="", help="a regular expression over `year/problem`")
    add_arguments(parser, 30)
    arguments = parser.parse_args()
    track = Track(arguments)
    runs = [json.loads(line) for line in arguments.journal.read_text().splitlines()]
    proved = {key.split()[0] for key, run in runs if run["state"] in PROOFS and run["seconds"] >= LEAST_SECONDS}
    header("Instance", "One process", "`-p 2`", "Gain")
    gains, long_gains = [], []
    for entry, files in cases(arguments.folder, arguments.results, range(1, 6)):
        name = "/".join(entry[field] for field in ("year", "problem", "instance"))
        if name in proved and re.search(arguments.only, name):
            job = Job(files[0], tuple(files[1:]), "hallset")
            one, two = track.run(job, "-f", "--check"), track.run(job, "-f", "-p", "2", "--check")
            check_agreement(name, [one, two])
            gains.append(one.seconds / two.seconds)
            long_gains += gains[-1:] * (one.seconds >= LEAST_SECONDS)
            row(name, f"{one.seconds:.1f} s", f"{two.seconds:.1f} s", f"{gains[-1]:.2f}")
    row("Geometric mean", "", "", f"{geometric_mean(gains):.2f}")
    row(f"The same, from {LEAST_SECONDS} s", "", "", f"{geometric_mean(long_gains or gains):.2f}")


if __name__ == "__main__":
    main()
