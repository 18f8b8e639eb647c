"""What overlap detection costs, or gains, on models written with plain all_different.

    python benchmarks/no_harm.py [--toronto FOLDER] [--seeds 3]

Each instance runs with and without --no-overlap-detection. Times are load plus solve, in geometric mean over a family.
FOLDER holds the Toronto .stu files with a reference.csv that gives their periods.
"""

import argparse
import csv
from pathlib import Path
from statistics import geometric_mean

from racing import Track, add_arguments, check_agreement, header, row

from hallset.toolchain.job import Job

MODELS = Path(__file__).parent / "plain"


def toronto_jobs(folder, scratch):
    for entry in csv.DictReader((folder / "reference.csv").read_text().splitlines()):
        lines = (folder / f"{entry['instance']}.stu").read_text().splitlines()
        students = dict.fromkeys(frozenset(map(int, line.split())) for line in lines)
        groups = ",".join(str(set(exams)) for exams in students if len(exams) > 1)
        data = scratch / f"{entry['instance']}.dzn"
        data.write_text(f"exams={entry['exams']}; periods={entry['periods']}; students=[{groups}];")
        yield Job(MODELS / "exams.mzn", (data,))


def families(arguments, scratch):
    seeds = range(1, arguments.seeds + 1)

    def jobs(model, settings):
        return [Job(MODELS / f"{model}.mzn", defines=(setting,)) for setting in settings]

    if arguments.toronto:
        yield "Toronto", list(toronto_jobs(arguments.toronto, scratch))
    yield "n-queens", jobs("queens", [f"n={n}; pairwise={form};" for n in (30, 60, 120) for form in ("false", "true")])
    yield "Sudoku", jobs("grid", [f"n={b * b}; box={b}; given=30; seed={seed};" for b in (3, 4, 5) for seed in seeds])
    yield (
        "Latin squares",
        jobs("grid", [f"n={n}; box=1; given=45; seed={seed};" for n in (15, 25, 35) for seed in seeds]),
    )
    yield (
        "Course groups",
        jobs("courses", [f"periods={periods}; seed={seed};" for periods in (15, 20, 30) for seed in seeds]),
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--toronto", type=Path)
    parser.add_argument("--seeds", type=int, default=3)
    add_arguments(parser, 10)
    arguments = parser.parse_args()
    track = Track(arguments)
    header("Family", "Instances", "Overlaps added", "With detection", "Without", "Ratio")
    for name, jobs in families(arguments, track.folder):
        pairs = [[track.run(job, *flags, repeats=3) for flags in ([], ["--no-overlap-detection"])] for job in jobs]
        for pair in pairs:
            check_agreement(name, pair)
        columns = list(zip(*pairs, strict=True))
        means = [geometric_mean(run.seconds for run in runs) for runs in columns]
        cut_off = [sum(run.answer is None for run in runs) for runs in columns]
        cells = [f"{mean:.3f} s" + f" ({cut} cut off)" * bool(cut) for mean, cut in zip(means, cut_off, strict=True)]
        row(
            name,
            len(jobs),
            sum(int(run["overlapsDetected"]) for run in columns[0]),
            *cells,
            f"{means[0] / means[1]:.2f}",
        )


if __name__ == "__main__":
    main()
