"""`hallset example`."""

import argparse
import shlex
from pathlib import Path

from hallset.errors import HallsetError
from hallset.files import check_writable, write_atomically
from hallset.timetable.example import example_workbook


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("workbook", type=Path, nargs="?", default=Path("school.xlsx"), help="a new file (school.xlsx)")


def run(args: argparse.Namespace) -> int:
    path = args.workbook
    if path.suffix.lower() != ".xlsx":
        raise HallsetError(f"cannot write {path}: the example is a workbook, so its name must end in .xlsx")
    if path.exists():  # by now it may hold the user's own data
        raise HallsetError(f"cannot write {path}: it is there already. Give another name")
    check_writable(path)
    write_atomically(path, example_workbook())
    command = f"hallset timetable {shlex.quote(str(path))} --seconds 20 --out timetable.xlsx --html timetable.html"
    print(f"Wrote {path}, a made-up school with a sheet for each table. To make its timetable:\n  {command}")
    return 0
