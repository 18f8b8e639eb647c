"""`hallset explain`: why a model has no solution."""

import argparse
import contextlib
import json
import sys
import textwrap
import threading
import time
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Any

from hallset.commands.arguments import add_data_flag, add_model_arguments, whole_number
from hallset.explanation.diagnosis import explain
from hallset.explanation.parts import Part, Statement
from hallset.explanation.result import Cause, Explanation, Repair, Status
from hallset.timetable.wording import counted
from hallset.toolchain.job import MAX_SECONDS, Job
from hallset.toolchain.processes import signals_set

_QUIET_SECONDS = 2.0
_QUIET_FLATTENING_SECONDS = 15.0  # so that an error in the model is, as a rule, the only message
_NEWS_SECONDS = 0.25
_WIDTH = 100
_LONGEST_TEXT = 300


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_model_arguments(parser)
    add_data_flag(parser)
    add = parser.add_argument
    add("--repair", action="store_true", help="also find the fewest parts to drop, and a solution of the rest")
    add(
        "--keep",
        action="append",
        default=[],
        metavar="PARTS",
        help="parts that may not be blamed: a constraint's name, FILE, [FILE:]LINE or [FILE:]FIRST-LAST, "
        "perhaps with values of loop variables, as in 9,s=Ada",
    )
    add("--json", action="store_true", help="print one JSON object")
    add("-t", "--time-limit", type=whole_number(0, MAX_SECONDS * 1000), metavar="MS", help="flattening included")
    add("-r", "--random-seed", type=int, metavar="N", help="seed for random choices")


def run(args: argparse.Namespace) -> int:
    job = Job(
        args.model,
        (*args.data, *args.more_data),
        seconds=args.time_limit / 1000 if args.time_limit else None,
        seed=args.random_seed,
        defines=tuple(args.defines),
        include=tuple(args.include),
    )
    cancel = threading.Event()
    with signals_set(cancel), _progress_if_long() as on_news:
        explanation = explain(job, repair=args.repair, keep=args.keep, cancel=cancel, on_news=on_news)
    for warning in explanation.warnings:
        print(warning, file=sys.stderr)
    if args.json:
        print(json.dumps(explanation.to_json(), indent=2))
    else:
        print("\n\n".join(_paragraphs(explanation, args.repair, bool(args.keep))))
    return 0


@contextlib.contextmanager
def _progress_if_long() -> Iterator[Callable[[str], None]]:
    started, news, done = time.monotonic(), ["reading"], threading.Event()

    def show() -> None:
        done.wait(_QUIET_SECONDS)
        while news[0] in ("reading", "flattening") and time.monotonic() < started + _QUIET_FLATTENING_SECONDS:
            if done.wait(_NEWS_SECONDS):
                break
        if not done.is_set():
            from hallset.timetable.progress import progress

            with progress(news[0], started) as tell:
                while not done.wait(_NEWS_SECONDS):
                    tell(news[0])

    display = threading.Thread(target=show, daemon=True)
    display.start()
    try:
        yield lambda latest: news.__setitem__(0, latest)
    finally:
        done.set()
        display.join()


def _paragraphs(found: Explanation, wants_repair: bool, keeps: bool) -> Iterator[str]:
    if found.status is Status.UNKNOWN:
        yield "It is not known whether the model has a solution: the search ended before it could tell."
    elif found.status is Status.SATISFIABLE:
        yield "The model has a solution, so there is nothing to explain."
    else:
        yield from _unsatisfiable(found, keeps)
    if found.repair:
        yield from _repair(found.repair)
    elif wants_repair and found.cause is Cause.CONFLICT:
        yield "The search was cut off before it found a repair."


def _unsatisfiable(found: Explanation, keeps: bool) -> Iterator[str]:
    size = len(found.conflict)
    if found.cause is Cause.DOMAINS:
        opening = "No constraint is to blame: the declared domains and the definitions of variables allow none."
    elif found.cause is Cause.GIVEN:
        opening = f"The constraints that {'are kept' if keeps else 'are taken as given'} allow none by themselves."
    else:
        opening = f"These {size:,} parts cannot hold together" if size > 1 else "This part cannot hold"
        opening += ", given those that are kept:" if keeps else ":" if size > 1 else " in the declared domains:"
    yield "\n".join([f"There is no solution. {opening}", *_listing(found.conflict)])
    if found.sentence:
        yield textwrap.fill(found.sentence, _WIDTH, break_long_words=False, break_on_hyphens=False)
    if not found.is_minimal:
        yield "That is certain, but the search was cut off, so this conflict may not be minimal."
    elif size > 1:
        yield "The conflict is minimal: without any one of its parts, the others can hold."
    if found.unguardable:
        heading = "MiniZinc cannot switch these off, so they are taken as given, and may share the blame:"
        yield "\n".join([heading, *map(_place, found.unguardable)])


def _repair(repair: Repair) -> Iterator[str]:
    if repair.drop:
        bound = "no fewer will do" if repair.is_fewest else f"cut off: as few as {repair.at_least:,} may do"
        yield "\n".join([f"To repair it, drop {counted(len(repair.drop), 'part')} ({bound}):", *_listing(repair.drop)])
    values = (f"  {name} = {_data(value)};" for name, value in repair.solution.items())
    yield "\n".join(["A solution of the rest:" if repair.drop else "One solution:", *values])


def _place(statement: Statement) -> str:
    text = statement.text if len(statement.text) <= _LONGEST_TEXT else f"{statement.text[:_LONGEST_TEXT]} ..."
    return f"  {statement.file}:{statement.line}: {text}"


def _listing(parts: list[Part]) -> Iterator[str]:
    for statement, instances in groupby(parts, lambda part: part.statement):
        yield _place(statement)
        for part in instances:
            values = ", ".join(f"{variable} = {value}" for variable, value in part.values.items())
            details = [f'"{part.name}"'] * bool(part.name) + [f"with {values}"] * bool(values)
            if details:
                yield f"      {' '.join(details)}"


def _data(value: Any) -> str:
    """MiniZinc's JSON for a value, in the notation of the language."""
    match value:
        case list():
            return f"[{', '.join(map(_data, value))}]"
        case {"set": members}:
            runs = ("..".join(map(_data, run)) if isinstance(run, list) else _data(run) for run in members)
            return f"{{{', '.join(runs)}}}"
        case {"c": constructor, "e": argument}:
            return f"{constructor}({_data(argument)})"
        case {"e": enum, "i": position}:
            return f"to_enum({enum}, {position})"
        case {"e": member}:
            return str(member)
        case dict():
            return f"({', '.join(f'{field}: {_data(entry)}' for field, entry in value.items())})"
    return "<>" if value is None else json.dumps(value, ensure_ascii=False)
