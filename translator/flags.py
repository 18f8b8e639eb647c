"""The command line of `fzn-hallset`. Its flags are public."""

import argparse
from collections.abc import Callable, Sequence
from typing import NoReturn

from translator.model.variables import SATISFY, Declarations
from translator.options import Options

PROGRAM = "fzn-hallset"
MAX_PROCESSES = 256


class Flags(argparse.Namespace):
    file: str
    all_solutions: bool
    intermediate: bool
    count: int | None
    free_search: bool
    statistics: bool
    verbose: bool
    seed: int
    milliseconds: int
    processes: int
    learning: bool
    overlap_detection: bool
    check: bool
    without: list[str]

    def solution_limit(self, model: Declarations) -> int:
        """How many solutions to find; 0 for no limit."""
        if self.count is not None:
            return self.count
        return 1 if model.goal == SATISFY and not self.all_solutions else 0

    def prints_each(self, model: Declarations) -> bool:
        return model.goal == SATISFY or self.all_solutions or self.intermediate or self.count is not None

    def options(self, model: Declarations, deadline: float) -> Options:
        options = Options()
        options.learning = self.learning
        options.overlap_detection = self.overlap_detection
        options.free_search = self.free_search
        options.enumerating = model.goal == SATISFY and self.solution_limit(model) != 1
        options.seed = self.seed % ((1 << 31) - 1)  # MiniZinc sends a negative seed as an unsigned 64-bit one
        options.deadline = deadline
        options.without += self.without
        return options


def parse_flags(arguments: Sequence[str]) -> Flags:
    parser = _Parser(
        prog=PROGRAM,
        description="Solve a FlatZinc model, as text or JSON.",
        allow_abbrev=False,
        # A stated width spares argparse an import that costs a tenth of our start-up.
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
    add("-r", "--random-seed", dest="seed", type=int, default=0, metavar="N", help="seed for random choices")
    add(
        "-t",
        "--time-limit",
        dest="milliseconds",
        type=_up_to(None),
        default=0,
        metavar="MS",
        help="wall-clock limit, loading included; 0 for none",
    )
    add(
        "-p",
        "--parallel",
        dest="processes",
        type=_up_to(MAX_PROCESSES),
        default=1,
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
        default=[],
        metavar="NAMES",
        help="switch off these members of the portfolio, separated by commas",
    )
    add("--check", action="store_true", help="evaluate every constraint on each solution before printing it")
    add("--version", action=_Version, nargs=0, help="print the version")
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
