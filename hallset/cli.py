"""The `hallset` command. Its subcommands, flags and exit codes are public."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from hallset import __version__
from hallset.errors import BAD_INPUT, HallsetError

INTERRUPTED = 130

# Each module has add_arguments(parser), run(args) -> exit code, and perhaps parse_arguments(parser, words).
# It is imported only when called for.
_COMMANDS = {
    "solve": ("commands.solve", "solve a MiniZinc or FlatZinc model"),
    "explain": ("commands.explain", "say why a model has no solution"),
    "propagate": ("commands.propagate", "show domains before and after propagation, with no search"),
    "compare": ("commands.compare", "cross-check and race solvers and encodings on a model"),
    "timetable": ("commands.timetable", "make an exam timetable from enrolments"),
    "example": ("commands.example", "write an example workbook for `hallset timetable`"),
    "experiments": ("commands.experiments", "reproduce the experiments of Bessiere et al. (AAAI 2010)"),
    "register": ("commands.register", "make Hallset known to MiniZinc and its IDE"),
    "lib-path": ("commands.lib_path", "print the folder to give MiniZinc's -I"),
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message} (see {self.prog} --help)\n")


def _dispatch(arguments: list[str]) -> int:
    listing = "\n".join(f"  {name:<13}{summary}" for name, (_, summary) in _COMMANDS.items())
    top = _Parser(
        prog="hallset",
        usage="hallset [--version] COMMAND [--help] ...",
        description=f"A MiniZinc solver for overlapping all-different constraints.\n\ncommands:\n{listing}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    top.add_argument("--version", action="version", version=f"hallset {__version__}")
    top.add_argument("command", metavar="COMMAND", choices=_COMMANDS, help=argparse.SUPPRESS)
    name = top.parse_args(arguments[:1] or ["--help"]).command
    module, summary = _COMMANDS[name]
    command = import_module(f"hallset.{module}")
    # No abbreviations: a flag added later would break the scripts that used one.
    parser = _Parser(prog=f"hallset {name}", description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False)
    command.add_arguments(parser)
    parse = getattr(command, "parse_arguments", _Parser.parse_intermixed_args)
    return int(command.run(parse(parser, arguments[1:])))


def main(arguments: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a terminal that lacks a character should not end the run
    try:
        code = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        sys.stdout.flush()
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python complains as it exits
        return 0
    except (HallsetError, OSError) as error:
        print(f"hallset: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    return code
