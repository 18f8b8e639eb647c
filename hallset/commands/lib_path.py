"""`hallset lib-path`."""

import argparse

from hallset.resources import library_path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = 'For example: minizinc --solver gecode -I "$(hallset lib-path)" model.mzn'


def run(args: argparse.Namespace) -> int:
    print(library_path())
    return 0
