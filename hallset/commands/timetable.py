"""The `hallset timetable` command."""

import argparse
import math
import shlex
import sys
import time
from dataclasses import replace
from pathlib import Path

from hallset.commands.timetable_options import add_arguments as add_arguments
from hallset.errors import HallsetError
from hallset.files import write_atomically
from hallset.resources import model_path
from hallset.timetable.diagnosis.impossibility import impossibility
from hallset.timetable.goals import Objective, Weights
from hallset.timetable.instance import MAX_PERIODS, Instance, Plan
from hallset.timetable.limit import Limit
from hallset.timetable.progress import progress
from hallset.timetable.publishing import report
from hallset.timetable.publishing.outputs import Outputs
from hallset.timetable.reading.competition import is_competition, read_competition, read_solution
from hallset.timetable.reading.options import Reading
from hallset.timetable.reading.problem import NEEDS_DAYS, read_instance
from hallset.timetable.reading.tables.timetables import Stored, read_timetable
from hallset.timetable.rules.conflicts import large_clique
from hallset.timetable.rules.inspection import inspect
from hallset.timetable.solving.data import OFFICE_MODEL, as_dzn
from hallset.timetable.solving.planner import find_timetable
from hallset.timetable.solving.replanning import moves_question
from hallset.timetable.solving.search import Search, question_for
from hallset.timetable.wording import counted, listed
from hallset.toolchain.processes import signals_set

FOUND = 0
FAULTY = 1
IMPOSSIBLE = 3
NONE_IN_TIME = 4
INTERRUPTED = 130

_TABLES = ("availability", "period_names", "sessions", "exams", "rooms", "rules")
_MOST_FOR_WRITING = 0.25  # of the time
_MOST_WARNINGS = 5  # about an earlier timetable


def run(args: argparse.Namespace) -> int:
    started = time.monotonic()
    if (args.periods or 0) > MAX_PERIODS:
        raise HallsetError(f"--periods is over the limit of {MAX_PERIODS:,}")
    outputs = Outputs(args.out, args.html, args.ics, args.write_data, not args.no_students, args.time_zone)
    outputs.check_paths([*args.enrolments, *filter(None, (vars(args)[name] for name in (*_TABLES, "replan", "check")))])
    instance, stored = _read(args)
    objective = _objective(instance, args)
    outputs.check_suits(instance)
    earlier = stored.plan if stored and args.replan else None
    if outputs.data:
        _write_data(outputs.data, instance, objective, earlier, args.seconds)
        if not (outputs.results() or args.check):
            return FOUND
    if stored and args.check:
        return _check(instance, stored, objective, outputs, args.check)
    seconds = args.seconds - min(outputs.seconds_needed(instance), _MOST_FOR_WRITING * args.seconds)
    search = Search(objective, Limit(started + seconds), args.solver, args.seed, args.processes)
    with signals_set(search.limit.cancel):
        with progress("looking for a first timetable", started) as tell:
            answer = find_timetable(instance, earlier, search, tell)
        if answer.explanation:
            print(impossibility(answer.explanation))
            return IMPOSSIBLE
        if answer.plan is None:
            stopped = search.limit.cancel.is_set()
            when = "before the search was stopped" if stopped else f"in {args.seconds:g} seconds"
            print(f"No timetable was found {when}. One may still exist: allow more --seconds, or loosen the rules.")
            return INTERRUPTED if stopped else NONE_IN_TIME
        changes = report.changes(instance, answer.plan, earlier, answer.optimal) if earlier else []
        if objective is Objective.PERIODS:
            instance = replace(instance, periods=max(answer.plan.periods))
        optimal = None if earlier else answer.optimal
        verdict = report.verdict(instance, answer.plan, objective, optimal, answer.lower_bound)
        _deliver(instance, answer.plan, "Timetable found and checked", verdict, changes, outputs)
    return FOUND


def _warn(warning: str) -> None:
    print(f"hallset: warning: {warning}", file=sys.stderr)


def _read(args: argparse.Namespace) -> tuple[Instance, Stored | None]:
    """Says what was read on standard error, which leaves standard output to the result."""
    account: list[str] = []
    reading = Reading(
        warn=_warn,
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
    instance = _read_instance(args, reading)
    stored = _read_stored(path, instance, reading, args) if (path := args.replan or args.check) else None
    if stored and instance.open_ended:
        instance = _read_instance(args, replace(reading, warn=lambda _: None, tell=lambda _: None), stored.plan)
    print(*account, sep="\n", file=sys.stderr)
    return replace(instance, max_per_day=args.max_per_day), stored


def _read_instance(args: argparse.Namespace, reading: Reading, earlier: Plan | None = None) -> Instance:
    tables = {name: vars(args)[name] for name in _TABLES}
    if not any(map(is_competition, args.enrolments)):
        taken = max(earlier.periods) if earlier else 0
        instance = read_instance(
            args.enrolments, reading, periods=args.periods, seats=args.seats, taken=taken, **tables
        )
        return replace(instance, weights=Weights(**dict(args.weights or [])))
    if len(args.enrolments) > 1 or any(tables.values()) or args.periods or args.weights:
        raise HallsetError("an .exam file has its own periods, rooms, rules and weights, so it takes no others")
    return replace(read_competition(args.enrolments[0], reading), seats=args.seats)


def _read_stored(path: Path, instance: Instance, reading: Reading, args: argparse.Namespace) -> Stored:
    if path.suffix.lower() == ".sln" and is_competition(args.enrolments[0]):
        return read_solution(path, instance, reading)
    stored = read_timetable(path, instance, reading, by_date=bool(args.replan))
    if args.replan:
        for doubt in stored.doubts[:_MOST_WARNINGS]:
            _warn(f"{path}, {doubt}")
        if len(stored.doubts) > _MOST_WARNINGS:
            _warn(f"{path}: {counted(len(stored.doubts) - _MOST_WARNINGS, 'more row')} of these kinds")
    return stored


def _objective(instance: Instance, args: argparse.Namespace) -> Objective:
    usual = Objective.COMFORT if instance.sessions or args.weights else Objective.NONE
    objective = Objective(args.objective or (Objective.PERIODS if instance.open_ended else usual))
    if not instance.days:
        for option, given in (
            ("--max-per-day", args.max_per_day),
            ("--weights", args.weights),
            ("--objective comfort", objective is Objective.COMFORT),
        ):
            if given:
                raise HallsetError(f"{option} {NEEDS_DAYS}")
    if instance.open_ended and objective is not Objective.PERIODS:
        raise HallsetError(f"--objective {objective} needs --periods N. Leave both out to find the fewest periods")
    if args.weights and objective is not Objective.COMFORT:
        raise HallsetError(f"--weights is for --objective comfort, and means nothing to --objective {objective}")
    return objective


def _write_data(path: Path, instance: Instance, objective: Objective, earlier: Plan | None, seconds: float) -> None:
    clique = large_clique(instance)
    question = moves_question(instance, clique, earlier) if earlier else question_for(instance, clique, objective)
    write_atomically(path, question.data if question.model == OFFICE_MODEL else as_dzn(instance, clique))
    limit = ["--time-limit", str(math.ceil(seconds * 1000))] if question.cost else []
    command = shlex.join(["hallset", "solve", "-f", *limit, str(model_path(question.model)), str(path)])
    print(f"Wrote {path}. To solve it:\n  {command}")


def _check(instance: Instance, stored: Stored, objective: Objective, outputs: Outputs, path: Path) -> int:
    found = inspect(instance, stored)
    if not found.faults:
        verdict = report.verdict(found.instance, found.plan, objective, None)
        _deliver(found.instance, found.plan, f"{path} breaks no rule", verdict, [], outputs, show_grid=False)
        return FOUND
    print(f"{path} has {counted(len(found.faults), 'fault')}:", *report.indented(found.faults), sep="\n")
    if figures := report.figure_lines(found.instance, found.plan):
        print("As it stands:", *figures, sep="\n")
    if objective is not Objective.NONE and len(found.plan.periods) == len(instance.exams):
        print(report.verdict(found.instance, found.plan, objective, None))
    if outputs.results():
        print("Nothing was written.")
    return FAULTY


def _deliver(
    instance: Instance,
    plan: Plan,
    news: str,
    verdict: str,
    changes: list[str],
    outputs: Outputs,
    show_grid: bool = True,
) -> None:
    saved = False
    try:
        outputs.write(instance, plan, verdict)
        saved = bool(outputs.results())
    finally:
        if show_grid and not saved:  # also after a failed write, so that the search is not lost
            print(report.grid(instance, plan), end="\n\n")
    print(f"{news}: {report.overview(instance)}.", *report.figure_lines(instance, plan), verdict, *changes, sep="\n")
    if saved:
        print(f"Wrote {listed([str(path) for path in outputs.results()])}.")
