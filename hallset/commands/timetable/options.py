"""The options of `hallset timetable`."""

import argparse
import contextlib
import zoneinfo
from dataclasses import asdict
from pathlib import Path

from hallset.commands.arguments import whole_number
from hallset.timetable.goals import Objective, Weights
from hallset.timetable.reading.dates import ORDERS
from hallset.timetable.reading.kinds import ENROLMENTS, GIVEN, TIMETABLE
from hallset.timetable.reading.words import folded

MAX_SECONDS = 1_000_000
MAX_WEIGHT = 100_000

_DEFAULT_WEIGHTS = {name.replace("_", "-"): weight for name, weight in asdict(Weights()).items()}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "One workbook can hold every table, and then needs no option. `hallset example` writes one. "
    parser.epilog += "Any table may be given as FILE.xlsx:SHEET."
    parser.add_argument(
        "enrolments",
        type=Path,
        nargs="+",
        metavar="ENROLMENTS",
        help="who sits what: CSV, workbooks or Toronto .stu; or an .exam of ITC 2007",
    )

    add = parser.add_argument_group("rules").add_argument
    add("--periods", type=_count, metavar="N", help="how many periods there are (default: those named, or the fewest)")
    add("--sessions", type=Path, metavar="FILE", help="the periods' dates: date,start,end, or dates by slots")
    add("--period-names", type=Path, metavar="FILE", help="CSV or xlsx with the columns period,name")
    add("--availability", type=Path, metavar="FILE", help="exam,first,last or exam,period, by period or date")
    add("--exams", type=Path, metavar="FILE", help="exam, and any of minutes, room, date, start and size")
    add("--rooms", type=Path, metavar="FILE", help="room,seats, and perhaps closed and invigilators")
    add("--rules", type=Path, metavar="FILE", help="exam,rule,other: before, with, not with, same day or alone")
    add("--students", type=Path, metavar="FILE", help="student,extra time,room: arrangements, such as 25%% or 30 min")
    add("--invigilators", type=Path, metavar="FILE", help="invigilator, and perhaps available, unavailable and duties")
    add("--seats", type=_count, metavar="N", help="the most students that one period can seat")
    add("--max-per-day", type=_count, metavar="N", help="the most exams that a student sits in a day")

    add = parser.add_argument_group("reading (needed only where a message asks)").add_argument
    add(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="TABLE.FIELD=HEADING",
        help="which column holds a field, as in rooms.seats=Cap; with no heading, none does. May be repeated",
    )
    add("--student-column", metavar="COLUMN", help="a heading or position (3), several (3-7, 3-), or joined (1+2)")
    add("--exam-column", metavar="COLUMN", help="likewise; or `sheet` or `header`, where those name the exams")
    add("--sheet", action="append", default=[], metavar="NAME", help="read enrolments from this sheet; may be repeated")
    add("--header-row", type=whole_number(0), metavar="N", help="the row of the enrolments' headings, or 0 for none")
    add("--separator", metavar="MARKS", help="what parts a list in one cell, or `none`, `space` or `newline`")
    add("--delimiter", type=_delimiter, metavar="MARK", help="what parts the cells of CSV enrolments, or `tab`")
    add("--marks", metavar="LIST", help="what means an enrolment in a matrix, such as x,R; or `any`")
    add("--date-order", choices=ORDERS, help="for dates such as 01/06/2027")
    add("--code-page", metavar="NAME", help="for CSV files that are not Unicode, such as cp1250 (default: cp1252)")

    search = parser.add_argument_group("search")
    add = search.add_argument
    add(
        "--objective",
        choices=[objective.value for objective in Objective],
        help="comfort: what students feel (default, given sessions); none: any timetable (default, given periods); "
        "periods: end soonest; spread: space out students' exams by period",
    )
    defaults = ", ".join(f"{name}={weight}" for name, weight in _DEFAULT_WEIGHTS.items())
    add("--weights", type=_weights, action="extend", metavar="NAME=N,...", help=f"of comfort (default: {defaults})")
    either = search.add_mutually_exclusive_group().add_argument
    either(
        "--replan",
        type=Path,
        metavar="FILE",
        help="move as few exams and students as can be from this earlier --out file",
    )
    either("--check", type=Path, metavar="FILE", help="do not search, but give this timetable's faults and figures")
    add("--seconds", type=_seconds, default=60.0, metavar="S", help="stop with the best so far by then (default: 60)")
    add("--solver", default="hallset", metavar="NAME", help="run the model on another MiniZinc solver, such as gecode")
    add("-p", "--processes", type=_count, metavar="N", help="search with N processes")
    add("-r", "--seed", type=int, metavar="N", help="the random seed")

    add = parser.add_argument_group("output").add_argument
    add("--out", type=Path, metavar="FILE", help="write the timetable as .csv or .xlsx; or .sln, for ITC 2007")
    add("--html", type=Path, metavar="FILE", help="write a page to search and to print")
    add("--ics", type=Path, metavar="FILE", help="write a calendar (.ics), or one for each student (.zip)")
    add(
        "--time-zone",
        type=_zone,
        metavar="NAME",
        help="of the calendars, such as Europe/London (default: the reader's)",
    )
    add(
        "--sent",
        type=Path,
        metavar="FILE",
        help="the calendars sent out before (default: the --ics file, if it exists)",
    )
    add("--changes", type=Path, metavar="FILE", help="write whom to tell, student,exam,was,now, as .csv or .xlsx")
    add("--no-students", action="store_true", help="make the page and the workbook safe to put up: list no people")
    add("--write-data", type=Path, metavar="FILE", help="write MiniZinc data (.dzn); solve only if another output asks")


def _column(text: str) -> tuple[str, str, str]:
    name, equals, heading = text.partition("=")
    table, _, field = (folded(part).replace("periodnames", "periods") for part in name.partition("."))
    kinds = {kind.name: kind for kind in (ENROLMENTS, *GIVEN, TIMETABLE)}
    if not equals or table not in kinds:
        raise argparse.ArgumentTypeError(f"{text!r} is not TABLE.FIELD=HEADING. The tables are {', '.join(kinds)}")
    fields = {folded(known): known for known in kinds[table].fields}
    if field not in fields:
        raise argparse.ArgumentTypeError(f"the fields of {table} are {', '.join(fields.values())}")
    if not heading.strip() and fields[field] not in kinds[table].optional:
        raise argparse.ArgumentTypeError(f"{name} needs a heading after the =")
    return table, fields[field], heading.strip()


def _delimiter(text: str) -> str:
    mark = {"tab": "\t", "space": " "}.get(text, text)
    if len(mark) != 1 or mark in '"\r\n':
        raise argparse.ArgumentTypeError(f"{text!r} is not one character, `tab` or `space`")
    return mark


def _count(text: str) -> int:
    with contextlib.suppress(ValueError):
        if int(text) > 0:
            return int(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a whole number above 0")


def _seconds(text: str) -> float:
    with contextlib.suppress(ValueError):
        if 0 < float(text) <= MAX_SECONDS:
            return float(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0 and at most {MAX_SECONDS:,}")


def _weights(text: str) -> list[tuple[str, int]]:
    weights = []
    for part in text.split(","):
        name, _, number = (word.strip() for word in part.partition("="))
        if name not in _DEFAULT_WEIGHTS:
            raise argparse.ArgumentTypeError(f"{name!r} is not one of {', '.join(_DEFAULT_WEIGHTS)}")
        weights.append((name.replace("-", "_"), whole_number(0, MAX_WEIGHT)(number)))
    return weights


def _zone(text: str) -> zoneinfo.ZoneInfo:
    with contextlib.suppress(zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        return zoneinfo.ZoneInfo(text)
    raise argparse.ArgumentTypeError(f"{text!r} is not a time zone, such as Europe/London")
