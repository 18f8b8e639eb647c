"""The command line of `fzn-hallset`. Its flags are public."""

import argparse
from collections.abc import Callable, Sequence
from typing import NoReturn

from translator.flags import PROGRAM, Flags

MAX_PROCESSES = 256


def parse_flags(arguments: Sequence[str]) -> Flags:
    parser = _Parser(
        prog=PROGRAM,
        description="Solve a FlatZinc model, as text or JSON.",
        allow_abbrev=False,
        formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=32, width=100),
    )
    add = parser.add_argument
    add("file", metavar="FILE")
    add("-a", "--all-solutions", action="store_true", help="print every solution, or every improvement")
    add("-i", "--intermediate", action="store_true", help="print every improvement when optimising")
    add("-n", "--num-solutions", dest="count", type=_up_to(None), metavar="N", help="stop after N solutions; 0 for all")
    add("-f", "--free-search", action="store_true", help="allow any search order")
    add("-s", "--statistics", action="store_true", help="print statistics at the end")
    add("-v", "--verbose", action="store_true", help="log progress on stderr")
    add("-r", "--random-seed", dest="seed", type=int, metavar="N", help="seed for random choices")
    add(
        "-t",
        "--time-limit",
        dest="milliseconds",
        type=_up_to(None),
        metavar="MS",
        help="wall-clock limit, loading included; 0 for none",
    )
    add(
        "-p",
        "--parallel",
        dest="processes",
        type=_up_to(MAX_PROCESSES),
        metavar="N",
        help="run a portfolio of N processes",
    )
    add("--no-learning", dest="learning", action="store_false", help="search depth first, without learning clauses")
    add(
        "--no-overlap-detection",
        dest="overlap_detection",
        action="store_false",
        help="do not look for all-different constraints that share variables",
    )
    add(
        "--without",
        type=lambda text: [name for name in text.split(",") if name],
        action="extend",
        metavar="NAMES",
        help="switch off these members of the portfolio, separated by commas",
    )
    add("--check", action="store_true", help="evaluate every constraint on each solution before printing it")
    add("--version", action=_Version, nargs=0, default=argparse.SUPPRESS, help="print the version")
    return parser.parse_args(arguments, Flags())


def _up_to(limit: int | None) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit()):
            raise argparse.ArgumentTypeError(f"expected a whole number, 0 or more, and found {text!r}")
        if limit is not None and int(text) > limit:
            raise argparse.ArgumentTypeError(f"the limit is {limit}")
        return int(text)

    return read


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{PROGRAM}: {message} (see --help)\n")


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib import metadata  # slow to import

        try:
            version = metadata.version("hallset")
        except metadata.PackageNotFoundError:
            version = "(not installed)"
        print(PROGRAM, version)
        parser.exit()
