"""Arguments that several subcommands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path

from hallset.toolchain.job import ENCODINGS, MAX_SECONDS, Job


def whole_number(lowest: int, highest: int = 2**31 - 1) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 20 and lowest <= int(text) <= highest):
            raise argparse.ArgumentTypeError(f"expected a whole number from {lowest} to {highest}, and found {text!r}")
        return int(text)

    return read


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value <= MAX_SECONDS:
        raise argparse.ArgumentTypeError(f"expected seconds, above 0 and at most {MAX_SECONDS}, and found {text!r}")
    return value


def add_model_arguments(parser: argparse.ArgumentParser, data_help: str = "data files, .dzn or .json") -> None:
    add = parser.add_argument
    add("model", type=Path, metavar="MODEL")
    add("data", type=Path, nargs="*", default=[], metavar="DATA", help=data_help)
    add("-D", "--cmdline-data", dest="defines", action="append", default=[], metavar="TEXT", help="data, such as n=8")
    add("-I", "--search-dir", dest="include", type=Path, action="append", default=[], metavar="DIR", help="to include")


def add_data_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-d", "--data", dest="more_data", type=Path, action="append", default=[], metavar="FILE", help="data"
    )


def add_engine_arguments(parser: argparse.ArgumentParser) -> None:
    add_data_flag(parser)
    parser.add_argument("--encoding", choices=ENCODINGS, help="of overlapping_alldiff (native; paper on other solvers)")
    add_solver_flag(parser, "--no-overlap-detection", "do not look for all-different constraints that share variables")


def add_solver_flag(parser: argparse.ArgumentParser, flag: str, text: str) -> None:
    parser.add_argument(flag, dest="solver_flags", action="append_const", const=flag, default=[], help=text)


def model_job(args: argparse.Namespace) -> Job:
    return Job(
        args.model,
        (*args.data, *args.more_data),
        encoding=args.encoding,
        defines=tuple(args.defines),
        include=tuple(args.include),
        solver_flags=tuple(args.solver_flags),
    )


def add_campaign_arguments(parser: argparse.ArgumentParser, default_seconds: float) -> None:
    add = parser.add_argument
    add("--seconds", type=seconds, default=default_seconds, help="limit for each run's solving (%(default)s)")
    add("--jobs", type=whole_number(1, 256), default=1, metavar="N", help="runs at a time on this machine (1)")
    add("--cluster", metavar="ADDRESS", help="send the runs to the Dask scheduler at this address")
    add("--fresh", action="store_true", help="run everything again, whatever was saved")
