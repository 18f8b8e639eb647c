"""From the options of `hallset timetable` to an instance, and the earlier timetable if one is given."""

import argparse
import sys
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError
from hallset.timetable.collector import without_collector
from hallset.timetable.goals import Weights
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.reading.competition import is_competition, read_competition, read_solution
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.reading.earlier.timetable import read_timetable
from hallset.timetable.reading.kinds import GIVEN
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance
from hallset.timetable.wording import counted, listed

TABLES = tuple(kind.option[2:].replace("-", "_") for kind in GIVEN)
_MOST_WARNINGS = 5  # about an earlier timetable's periods and rooms


def warn(warning: str) -> None:
    print(f"hallset: warning: {warning}", file=sys.stderr)


def read(args: argparse.Namespace) -> tuple[Instance, Stored | None]:
    """Says what was read on standard error, which leaves standard output to the result."""
    account: list[str] = []
    reading = _reading(args, account)
    instance = _read_instance(args, reading)
    stored = _read_stored(path, instance, reading, args) if (path := args.replan or args.check) else None
    if stored and instance.open_ended:
        instance = _read_instance(args, replace(reading, warn=lambda _: None, tell=lambda _: None), stored.plan)
    print(*account, sep="\n", file=sys.stderr)
    return replace(instance, max_per_day=args.max_per_day, split_reasons=stored.reasons if stored else {}), stored


def _reading(args: argparse.Namespace, account: list[str]) -> Reading:
    columns: dict[str, dict[str, str]] = {}
    given = [("enrolments", "student", args.student_column), ("enrolments", "exam", args.exam_column), *args.column]
    for table, field, heading in given:
        if heading is not None and columns.setdefault(table, {}).setdefault(field, heading) != heading:
            raise HallsetError(f"two different columns are given for {table}.{field}")
    if "timetable" in columns and not (args.replan or args.check):
        raise HallsetError("--column names a column of the timetable, but neither --check nor --replan gives one")
    return Reading(
        warn=warn,
        tell=account.append,
        code_page=args.code_page,
        date_order=args.date_order,
        columns=columns,
        student_column=columns.get("enrolments", {}).pop("student", None),
        exam_column=columns.get("enrolments", {}).pop("exam", None),
        sheets=tuple(args.sheet),
        header_row=args.header_row,
        separator=args.separator,
        marks=args.marks,
        delimiter=args.delimiter,
    )


def _read_instance(args: argparse.Namespace, reading: Reading, earlier: Plan | None = None) -> Instance:
    tables = {name: vars(args)[name] for name in TABLES}
    if not any(map(is_competition, args.enrolments)):
        taken = max(earlier.periods) if earlier else 0
        instance = read_instance(
            args.enrolments, reading, periods=args.periods, seats=args.seats, taken=taken, **tables
        )
        return replace(instance, weights=Weights(**dict(args.weights or [])))
    if len(args.enrolments) > 1 or any(tables.values()) or args.periods or args.weights:
        raise HallsetError("an .exam file has its own periods, rooms, rules and weights, so it takes no others")
    return replace(read_competition(args.enrolments[0], reading), seats=args.seats)


@without_collector()
def _read_stored(path: Path, instance: Instance, reading: Reading, args: argparse.Namespace) -> Stored:
    if path.suffix.lower() == ".sln" and is_competition(args.enrolments[0]):
        return read_solution(path, instance, reading)
    stored = read_timetable(path, instance, replace(reading), by_date=bool(args.replan))
    if moves := [
        f"{student} to {instance.rooms[stored.plan.places[exam][student].room].name} for {instance.exams[exam]}"
        for exam, student in stored.edits
    ]:
        reading.tell(f"  Moved by hand: {listed(moves, 50)}.")
    if args.replan:
        if stored.refusals:
            raise HallsetError("\n  ".join([f"{path} has edits that cannot be kept:", *stored.refusals]))
        unknown = [doubt for doubt in stored.doubts if "unknown exam" in doubt]
        others = [doubt for doubt in stored.doubts if "unknown exam" not in doubt]
        for doubt in [*unknown, *others[:_MOST_WARNINGS]]:
            warn(f"{path}, {doubt}")
        if len(others) > _MOST_WARNINGS:
            warn(f"{path}: {counted(len(others) - _MOST_WARNINGS, 'more row')} of these kinds")
    return stored
