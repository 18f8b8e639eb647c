"""The `hallset timetable` command."""

import argparse
import contextlib
import math
import shlex
import sys
import time
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from hallset.commands.arguments import whole_number
from hallset.errors import HallsetError
from hallset.files import check_writable, write_atomically
from hallset.resources import model_path
from hallset.timetable import report
from hallset.timetable.conflicts import large_clique
from hallset.timetable.counting import periods_lower_bound, refute
from hallset.timetable.data import MODELS, as_dzn
from hallset.timetable.explain import explain
from hallset.timetable.export import as_csv, as_xlsx
from hallset.timetable.instance import MAX_PERIODS, Instance, Objective, Timetable
from hallset.timetable.limit import Limit
from hallset.timetable.page import as_html
from hallset.timetable.progress import progress
from hallset.timetable.reading.dates import ORDERS
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import read_instance
from hallset.timetable.search import Search, solve
from hallset.timetable.wording import counted
from hallset.toolchain.processes import signals_set

FOUND = 0
IMPOSSIBLE = 3
NONE_IN_TIME = 4
INTERRUPTED = 130

MAX_SECONDS = 1_000_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("enrolments", type=Path, nargs="+", metavar="ENROLMENTS", help="who sits what: CSV, workbooks or Toronto .stu")

    add = parser.add_argument_group("rules").add_argument
    add("--periods", type=_count, metavar="N", help="how many periods there are (default: those named, or the fewest)")
    add("--sessions", type=Path, metavar="FILE", help="the periods' dates: date,start,end, or dates by slots")
    add("--period-names", type=Path, metavar="FILE", help="CSV or xlsx with the columns period,name")
    add("--availability", type=Path, metavar="FILE", help="exam,first,last or exam,period, by period or date")
    add("--seats", type=_count, metavar="N", help="the most students that one period can seat")

    add = parser.add_argument_group("reading (needed only where a message asks)").add_argument
    add("--student-column", metavar="COLUMN", help="a heading or position (3), several (3-7, 3-), or joined (1+2)")
    add("--exam-column", metavar="COLUMN", help="likewise; or `sheet` or `header`, where those name the exams")
    add("--sheet", action="append", default=[], metavar="NAME", help="read enrolments from this sheet; may be repeated")
    add("--header-row", type=whole_number(0), metavar="N", help="the row of the enrolments' headings, or 0 for none")
    add("--separator", metavar="MARKS", help="what parts a list in one cell, or `none`, `space` or `newline`")
    add("--marks", metavar="LIST", help="what means an enrolment in a matrix, such as x,R; or `any`")
    add("--date-order", choices=ORDERS, help="for dates such as 01/06/2027")
    add("--code-page", metavar="NAME", help="for CSV files that are not Unicode, such as cp1250 (default: cp1252)")

    add = parser.add_argument_group("search").add_argument
    add(
        "--objective",
        choices=[objective.value for objective in Objective],
        help="none: any timetable (default, given periods); periods: end soonest; spread: space out students' exams",
    )
    add("--seconds", type=_seconds, default=60.0, metavar="S", help="stop with the best so far by then (default: 60)")
    add("--solver", default="hallset", metavar="NAME", help="run the model on another MiniZinc solver, such as gecode")
    add("-p", "--processes", type=_count, metavar="N", help="search with N processes")
    add("-r", "--seed", type=int, metavar="N", help="the random seed")

    add = parser.add_argument_group("output").add_argument
    add("--out", type=Path, metavar="FILE", help="write exam,period as .csv or .xlsx")
    add("--html", type=Path, metavar="FILE", help="write a page to search and to print")
    add(
        "--write-data", type=Path, metavar="FILE", help="write MiniZinc data (.dzn); solve only if --out or --html asks"
    )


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


def run(args: argparse.Namespace) -> int:
    started = time.monotonic()
    open_ended = not (args.periods or args.period_names or args.sessions)
    objective = Objective(args.objective or (Objective.PERIODS if open_ended else Objective.NONE))
    if open_ended and objective is not Objective.PERIODS:
        raise HallsetError(f"--objective {objective} needs --periods N. Leave both out to find the fewest periods")
    if (args.periods or 0) > MAX_PERIODS:
        raise HallsetError(f"--periods is over the limit of {MAX_PERIODS:,}")
    _check_outputs(args)
    instance = _read(args)
    clique = large_clique(instance)
    if args.write_data:
        write_atomically(args.write_data, as_dzn(instance, clique))
        flags = [] if objective is Objective.NONE else ["-f", "--time-limit", str(math.ceil(args.seconds * 1000))]
        command = shlex.join(["hallset", "solve", *flags, str(model_path(MODELS[objective])), str(args.write_data)])
        print(f"Wrote {args.write_data}. To solve it:\n  {command}")
        if not (args.out or args.html):
            return FOUND
    search = Search(objective, Limit(started + args.seconds), args.solver, args.seed, args.processes)
    with signals_set(search.limit.cancel):
        return _search_and_show(instance, clique, search, started, args)


def _read(args: argparse.Namespace) -> Instance:
    """Says what was read on standard error, which leaves standard output to the result."""
    account: list[str] = []
    reading = Reading(
        warn=lambda warning: print(f"hallset: warning: {warning}", file=sys.stderr),
        tell=account.append,
        code_page=args.code_page,
        date_order=args.date_order,
        student_column=args.student_column,
        exam_column=args.exam_column,
        sheets=tuple(args.sheet),
        header_row=args.header_row,
        separator=args.separator,
        marks=args.marks,
    )
    instance = read_instance(
        args.enrolments,
        reading,
        periods=args.periods,
        availability=args.availability,
        period_names=args.period_names,
        sessions=args.sessions,
        seats=args.seats,
    )
    print(*account, sep="\n", file=sys.stderr)
    return instance


def _check_outputs(args: argparse.Namespace) -> None:
    outputs = [path for path in (args.out, args.html, args.write_data) if path]
    inputs = [path for path in (*args.enrolments, args.availability, args.period_names, args.sessions) if path]
    for path in outputs:
        check_writable(path)
        if any(_same_file(path, other) for other in inputs):
            raise HallsetError(f"cannot write {path}: it is one of the input files")
    for one, other in combinations(outputs, 2):
        if _same_file(one, other):
            raise HallsetError(f"cannot write {one}: it is named for two outputs")
    if args.out and args.out.suffix.lower() not in ("", ".csv", ".txt", ".xlsx"):
        raise HallsetError(f"cannot write {args.out}: --out takes a name that ends in .csv or .xlsx")
    if args.write_data and args.write_data.suffix != ".dzn":
        raise HallsetError(f"cannot write {args.write_data}: MiniZinc needs the name of a data file to end in .dzn")


def _same_file(one: Path, other: Path) -> bool:
    return one.samefile(other) if one.exists() and other.exists() else one.resolve() == other.resolve()


def _search_and_show(
    instance: Instance, clique: list[int], search: Search, started: float, args: argparse.Namespace
) -> int:
    if (impossible := refute(instance, clique)) is not None:
        return _say_why(impossible, search.limit, started)
    lower_bound = periods_lower_bound(instance, clique) if search.objective is Objective.PERIODS else 0
    news = {
        Objective.NONE: "found a timetable",
        Objective.PERIODS: f"best so far: {{}} periods (lower bound {lower_bound})",
        Objective.SPREAD: "best so far: spread cost {}",
    }[search.objective]
    with progress("looking for a first timetable", started) as tell:
        result = solve(instance, clique, lower_bound, search, lambda cost: tell(news.format(cost)))
    if result.timetable is None:
        if result.proved:
            return _say_why(instance, search.limit, started)
        stopped = search.limit.cancel.is_set()
        when = "before the search was stopped" if stopped else f"in {args.seconds:g} seconds"
        print(f"No timetable was found {when}. One may still exist: allow more --seconds, or loosen the rules.")
        return INTERRUPTED if stopped else NONE_IN_TIME
    if search.objective is Objective.PERIODS:
        instance = replace(instance, periods=max(result.timetable))
    verdict = report.verdict(instance, result.timetable, search.objective, result.proved, lower_bound)
    _deliver(instance, result.timetable, verdict, args.out, args.html)
    return FOUND


def _say_why(impossible: Instance, limit: Limit, started: float) -> int:
    with progress("there is no timetable; finding out why", started) as tell:
        explanation = explain(
            impossible,
            limit,
            lambda core: tell(f"there is no timetable; narrowing the cause: {counted(len(core.exams), 'exam')}"),
        )
    print(report.impossibility(explanation))
    return IMPOSSIBLE


def _deliver(instance: Instance, timetable: Timetable, verdict: str, out: Path | None, html: Path | None) -> None:
    saved = False
    try:
        if out:
            write_atomically(out, (as_xlsx if out.suffix.lower() == ".xlsx" else as_csv)(instance, timetable))
        if html:
            write_atomically(html, as_html(instance, timetable, verdict))
        saved = bool(out or html)
    finally:
        if not saved:  # also after a failed write, so that the search is not lost
            print(report.grid(instance, timetable), end="\n\n")
    print(f"Timetable found and checked: {report.overview(instance)}.\n{verdict}")
    if saved:
        print(f"Wrote {' and '.join(str(path) for path in (out, html) if path)}.")
