"""`hallset experiments`."""

import argparse
from functools import partial
from pathlib import Path

from hallset.commands.arguments import add_campaign_arguments, whole_number
from hallset.commands.compare import exit_code
from hallset.comparison.campaign import compare
from hallset.comparison.reporting.terminal import print_findings, progress_bar, table_text
from hallset.comparison.results import Comparison
from hallset.errors import HallsetError
from hallset.experiments.separation import SIZES, run_separation, separation_plot, separation_table
from hallset.experiments.table_one import ROWS, run_table_one, table_one
from hallset.files import write_atomically

_RELATIONS = ("random", "chain")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, default=Path("experiments"), metavar="DIR", help="for results and saved runs (%(default)s)")
    add("--seeds", type=whole_number(1, 1000), default=10, metavar="N", help="Table 1 uses seeds 1 to N (%(default)s)")
    add("--relations", choices=_RELATIONS, default=_RELATIONS[0], help="Table 1's variant (%(default)s)")
    add("--rows", type=whole_number(0, len(ROWS)), default=len(ROWS), metavar="N", help="Table 1's first N rows")
    add("--largest", type=whole_number(0), default=SIZES[-1], metavar="N", help="Theorem 9 up to this n (%(default)s)")
    add_campaign_arguments(parser, default_seconds=2)


def _report(comparison: Comparison, title: str, table: str, stem: Path) -> int:
    comparison.save_json(stem.with_suffix(".json"))
    comparison.save_html(stem.with_suffix(".html"))
    write_atomically(stem.with_suffix(".txt"), f"{title}\n{table}\n")
    print(f"{title}\n{table}")
    print_findings(comparison)
    print(flush=True)
    return exit_code(comparison)


def run(args: argparse.Namespace) -> int:
    try:
        args.out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise HallsetError(f"cannot make the folder {args.out}: {error.strerror}") from None
    journal = args.out / "runs.jsonl"
    campaign = partial(
        compare, seconds=args.seconds, jobs=args.jobs, cluster=args.cluster, journal=journal, fresh=args.fresh
    )
    code = 0
    if args.largest:
        with progress_bar() as advance:
            found = run_separation(partial(campaign, on_run=advance), args.largest)
        if plot := separation_plot(found):
            write_atomically(args.out / "separation.svg", plot)
        else:  # nothing to draw, and an earlier plot would not belong with these results
            (args.out / "separation.svg").unlink(missing_ok=True)
        title = f"Theorem 9: the largest I_n refuted within {args.seconds:g} s"
        code |= _report(found, title, table_text(separation_table(found)), args.out / "separation")
    if args.rows:
        with progress_bar() as advance:
            found = run_table_one(partial(campaign, on_run=advance), args.relations, args.seeds, args.rows)
        title = (
            f"Table 1, {args.relations} relations, seeds 1 to {args.seeds}, {args.seconds:g} s a run: "
            "solved / mean backtracks / mean seconds"
        )
        code |= _report(found, title, table_text(table_one(found)), args.out / f"table1-{args.relations}")
    print(f"The results are in {args.out}.")
    return code
