"""The `hallset timetable` command."""

import argparse
import math
import shlex
import time
from dataclasses import dataclass, replace
from pathlib import Path

from hallset.commands.timetable.inputs import TABLES, read, warn
from hallset.commands.timetable.options import add_arguments as add_arguments
from hallset.errors import HallsetError
from hallset.files import write_atomically
from hallset.resources import model_path
from hallset.timetable.collector import without_collector
from hallset.timetable.diagnosis.impossibility import impossibility
from hallset.timetable.goals import Objective
from hallset.timetable.instance import MAX_PERIODS, Instance, Plan
from hallset.timetable.limit import Limit
from hallset.timetable.progress import progress
from hallset.timetable.publishing import report
from hallset.timetable.publishing.changes import change_rows
from hallset.timetable.publishing.outputs import Outputs
from hallset.timetable.publishing.revisions import Revisions
from hallset.timetable.reading.earlier.stored import Stored
from hallset.timetable.reading.problem import NEEDS_DAYS
from hallset.timetable.rules import check
from hallset.timetable.rules.conflicts import large_clique
from hallset.timetable.rules.inspection import inspect
from hallset.timetable.rules.seats import seated
from hallset.timetable.solving.data import MODELS, as_dzn
from hallset.timetable.solving.invigilation import with_rota
from hallset.timetable.solving.planner import find_timetable
from hallset.timetable.solving.replanning import moves_question
from hallset.timetable.solving.search import Search, failed_check, question_for
from hallset.timetable.wording import counted, listed
from hallset.toolchain.processes import signals_set

FOUND = 0
FAULTY = 1
IMPOSSIBLE = 3
NONE_IN_TIME = 4
UNSTAFFED = 5
INTERRUPTED = 130

_MOST_FOR_WRITING = 0.25  # of the time
_MOST_FOR_ROTA = 0.1  # likewise
_ROTA_SECONDS = 2.0, 10.0  # at least, even past the limit, and at most


def run(args: argparse.Namespace) -> int:
    started = time.monotonic()
    outputs = _outputs(args)
    instance, stored = read(args)
    objective = _objective(instance, args)
    outputs.check_suits(instance)
    earlier = stored.plan if stored and args.replan else None
    if outputs.data:
        _write_data(outputs.data, instance, objective, earlier, args.seconds)
        if not (outputs.results() or args.check):
            return FOUND
    seconds = args.seconds - min(outputs.seconds_needed(instance), _MOST_FOR_WRITING * args.seconds)
    search = Search(objective, Limit(started + seconds), args.solver, args.seed, args.processes)
    delivery = _Delivery(outputs, search, stored, _revisions(instance, stored, args), is_replan=bool(earlier))
    with signals_set(search.limit.cancel):
        if stored and args.check:
            return _check(instance, stored, delivery, args.check)
        with progress("looking for a first timetable", started) as tell:
            left = search.limit.left() - min(_MOST_FOR_ROTA * args.seconds, _ROTA_SECONDS[1]) * bool(
                instance.invigilators
            )
            answer = find_timetable(instance, earlier, search.within(left), tell)
        if answer.explanation:
            print(impossibility(answer.explanation, instance))
            return IMPOSSIBLE
        if answer.plan is None:
            stopped = search.limit.cancel.is_set()
            when = "before the search was stopped" if stopped else f"in {args.seconds:g} seconds"
            print(f"No timetable was found {when}. One may still exist: allow more --seconds, or loosen the rules.")
            return INTERRUPTED if stopped else NONE_IN_TIME
        plan = seated(instance, answer.plan, earlier)
        changes = report.changes(instance, plan, earlier, answer.optimal) if earlier else []
        if earlier:
            kept = dict.fromkeys(range(len(instance.exams)), "so that its students keep their rooms")
            instance = replace(instance, split_reasons=kept | dict(instance.split_reasons))
        if objective is Objective.PERIODS:
            instance = replace(instance, periods=max(plan.periods))
        verdict = report.verdict(instance, plan, objective, None if earlier else answer.optimal, answer.lower_bound)
        return delivery.deliver(instance, plan, "Timetable found and checked", verdict, changes)


def _outputs(args: argparse.Namespace) -> Outputs:
    if (args.periods or 0) > MAX_PERIODS:
        raise HallsetError(f"--periods is over the limit of {MAX_PERIODS:,}")
    if args.changes and not (args.replan or args.check):
        raise HallsetError("--changes needs --replan or --check, with the timetable that the students were given")
    if args.sent and not args.ics:
        raise HallsetError("--sent needs --ics, for the calendars that are to follow those")
    outputs = Outputs(
        args.out, args.html, args.ics, args.write_data, not args.no_students, args.time_zone, args.changes
    )
    outputs.check_paths([*args.enrolments, *filter(None, (vars(args)[name] for name in (*TABLES, "replan", "check")))])
    return outputs


@without_collector()
def _revisions(instance: Instance, stored: Stored | None, args: argparse.Namespace) -> Revisions:
    sent = args.sent or (args.ics if args.ics and args.ics.is_file() else None)
    revisions = Revisions(instance, stored, sent, cancels=bool(args.replan or args.sent))
    if args.sent and not revisions.knows_file:
        raise HallsetError(f"{args.sent}: it is no calendar that Hallset wrote for these exams and sessions")
    if args.ics and args.replan and revisions.is_blind:
        warn("it is not known what calendars were sent out, so every event counts as revised. If any were, give --sent")
    return revisions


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
    write_atomically(path, as_dzn(instance, clique) if question.model in MODELS.values() else question.data)
    limit = ["--time-limit", str(math.ceil(seconds * 1000))] if question.cost else []
    command = shlex.join(["hallset", "solve", "-f", *limit, str(model_path(question.model)), str(path)])
    print(f"Wrote {path}. To solve it:\n  {command}")


def _check(instance: Instance, stored: Stored, delivery: "_Delivery", path: Path) -> int:
    found, objective = inspect(instance, stored.plan), delivery.search.objective
    faults = [*stored.doubts, *stored.refusals, *found.faults]
    if not faults:
        plan = seated(found.instance, found.plan, stored.plan)
        verdict = report.verdict(found.instance, plan, objective, None)
        return delivery.deliver(found.instance, plan, f"{path} breaks no rule", verdict, [])
    print(f"{path} has {counted(len(faults), 'fault')}:", *report.indented(faults), sep="\n")
    if figures := report.figure_lines(found.instance, found.plan):
        print("As it stands:", *figures, sep="\n")
    if objective is not Objective.NONE and len(found.plan.periods) == len(instance.exams):
        print(report.verdict(found.instance, found.plan, objective, None))
    if delivery.outputs.results():
        print("Nothing was written.")
    return FAULTY


@dataclass(frozen=True)
class _Delivery:
    outputs: Outputs
    search: Search
    stored: Stored | None
    revisions: Revisions
    is_replan: bool

    @without_collector()
    def deliver(self, instance: Instance, plan: Plan, news: str, verdict: str, changes: list[str]) -> int:
        outputs, stored = self.outputs, self.stored
        for fault in check.place_faults(instance, plan):
            raise failed_check(self.search.solver, fault)
        duties = stored.plan.rota if stored else {}
        if instance.invigilators:
            seconds = min(max(self.search.limit.left(), _ROTA_SECONDS[0]), _ROTA_SECONDS[1])
            limit = Limit(time.monotonic() + seconds, self.search.limit.cancel)
            plan = with_rota(instance, plan, duties, replace(self.search, limit=limit))
        rows = change_rows(instance, plan, stored) if stored else []
        if told := {row[0] for row in rows[1:]}:
            changes = [*changes, f"Students to tell: {len(told):,}." + " --changes lists them." * (not outputs.changes)]
        for exam, student in stored.edits if stored else ():
            if stored and plan.places[exam][student].room != stored.plan.places[exam][student].room:
                warn(f"{student} was moved by hand for {instance.exams[exam]}, but cannot keep that room")
        saved = False
        try:
            outputs.write(instance, plan, verdict, self.revisions, rows)
            saved = bool(outputs.results())
        finally:
            # Also after a failed write, so that the search is not lost.
            if (self.is_replan or not stored) and not (saved and outputs.results() != [outputs.changes]):
                print(report.grid(instance, plan), end="\n\n")
            if plan.rota and not (saved and outputs.shows_rota()):
                print(report.rota_grid(instance, plan), end="\n\n")
        lines = [*report.figure_lines(instance, plan), verdict, *changes, *report.rota_lines(instance, plan, duties)]
        print(f"{news}: {report.overview(instance)}.", *lines, sep="\n")
        if saved:
            print(f"Wrote {listed([str(path) for path in outputs.results()])}.")
        if private := [str(path) for path in outputs.private()]:
            holds = f"{listed(private)} hold{'s' * (len(private) == 1)} every student's exams"
            print(f"{holds}. For a page that is safe to put up, give --html with --no-students.")
        return UNSTAFFED if report.empty_posts(instance, plan) else FOUND
