"""`hallset compare`."""

import argparse
import re
from pathlib import Path

from hallset.commands.arguments import add_campaign_arguments, add_model_arguments
from hallset.comparison.campaign import MAX_RUNS, compare
from hallset.comparison.contenders import DEFAULT_SOLVERS
from hallset.comparison.findings import ERROR, MISSING
from hallset.comparison.reporting.terminal import print_comparison, progress_bar
from hallset.comparison.results import Comparison
from hallset.errors import HallsetError
from hallset.files import check_writable

DISAGREEMENT = 1


def _values(text: str) -> list[int | str]:
    values: list[int | str] = []
    for part in (part.strip() for part in text.split(",")):
        if numbers := re.fullmatch(r"(-?[0-9]{1,18})(?:\.\.(-?[0-9]{1,18}))?", part):
            span = range(int(numbers[1]), int(numbers[2] or numbers[1]) + 1)
            if not 0 < len(span) <= MAX_RUNS - len(values):
                raise argparse.ArgumentTypeError(f"{part} must hold from 1 to {MAX_RUNS} values")
            values += span
        elif part:
            values.append(part.strip('"'))
    return values


def _seeds(text: str) -> list[int | str]:
    values = _values(text)
    if not values or not all(isinstance(value, int) and 0 <= value < 2**31 for value in values):
        raise argparse.ArgumentTypeError(f"expected seeds such as 1..5 or 1,4,9, and found {text!r}")
    return values


def _sweep(text: str) -> tuple[str, list[int | str]]:
    name, equals, values = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUES, such as n=2..8, and found {text!r}")
    return name.strip(), _values(values)


def _names(text: str) -> list[str]:
    return [text] if Path(text).is_file() else [name for name in text.split(",") if name.strip()]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser, "data files, each an instance of its own")
    add = parser.add_argument
    add("--common-data", type=Path, action="append", default=[], metavar="FILE", help="data for every instance")
    add(
        "--sweep",
        type=_sweep,
        action="append",
        default=[],
        metavar="NAME=VALUES",
        help="an instance for each, as n=2..8",
    )
    add("--solver", type=_names, action="extend", default=[], metavar="NAME", help="add a solver, or a .msc file")
    add("--only", type=_names, action="extend", metavar="LIST", help="in place of the usual, as hallset:native,gecode")
    add("--seeds", type=_seeds, default=[], metavar="LIST", help="the solvers' random seeds, as 1..5")
    add("-f", "--free-search", action="store_true", help="let solvers ignore the model's search")
    add("-a", "--all-solutions", action="store_true", help="compare whole solution sets")
    add("--final-only", action="store_true", help="when optimising, do not ask for each improvement")
    add_campaign_arguments(parser, default_seconds=10)
    add("--journal", type=Path, metavar="FILE", help="keep finished runs here, and reuse those it holds")
    for kind in ("json", "csv", "html"):
        add(f"--{kind}", type=Path, metavar="FILE", help=f"write the results as {kind.upper()}")
    parser.epilog = "Exit code: 0 if all agree, 1 on a disagreement, 2 on bad input, 130 if interrupted."


def _check_outputs(args: argparse.Namespace) -> None:
    taken = {path.resolve() for path in (args.model, *args.data, *args.common_data)}
    for path in filter(None, (args.json, args.csv, args.html, args.journal)):
        check_writable(path)
        if path.resolve() in taken:
            raise HallsetError(f"will not write {path}: this command also uses it for something else")
        taken.add(path.resolve())


def run(args: argparse.Namespace) -> int:
    _check_outputs(args)
    if len(dict(args.sweep)) < len(args.sweep):
        raise HallsetError("--sweep names one parameter twice; give its values in one list, as n=2,4,8")
    with progress_bar() as advance:
        comparison = compare(
            args.model,
            args.data,
            solvers=[*(DEFAULT_SOLVERS if args.only is None else args.only), *args.solver],
            common_data=args.common_data,
            defines=args.defines,
            include=args.include,
            sweep=dict(args.sweep),
            seeds=args.seeds,
            seconds=args.seconds,
            free_search=args.free_search,
            all_solutions=args.all_solutions,
            final_only=args.final_only,
            jobs=args.jobs,
            cluster=args.cluster,
            journal=args.journal,
            fresh=args.fresh,
            on_run=advance,
        )
    for path, save in (
        (args.json, comparison.save_json),
        (args.csv, comparison.save_csv),
        (args.html, comparison.save_html),
    ):
        if path:
            save(path)
    print_comparison(comparison)
    return exit_code(comparison)


def exit_code(comparison: Comparison) -> int:
    if not comparison.agreed:
        return DISAGREEMENT
    if comparison.pending:
        raise KeyboardInterrupt
    if all(run.status in (ERROR, MISSING) for run in comparison.runs):
        raise HallsetError(f"no run succeeded: {comparison.runs[0].note}")
    return 0
