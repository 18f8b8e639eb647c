"""One run of MiniZinc on the guarded model, and what it tells about the parts."""

import contextlib
import json
import os
import re
import time
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from hallset.errors import HallsetError
from hallset.explanation.names import Names
from hallset.explanation.parts import Part, Selector, Statement
from hallset.explanation.shrinking import Verdict, shrink
from hallset.explanation.source.guarding import Source
from hallset.timetable.limit import Limit
from hallset.toolchain.job import MAX_SECONDS, Job
from hallset.toolchain.messages import Message
from hallset.toolchain.runner import JSON_OUTPUT, run
from hallset.toolchain.session import open_session
from hallset.toolchain.sources import pack, unpack
from translator.assumptions import require_assumptions
from translator.errors import FlatZincError
from translator.model.flatzinc import FlatZinc
from translator.model.model import Model
from translator.model.records import Parity
from translator.model.table import typed_model
from translator.model.variables import SATISFY, Variable
from translator.presolve.pipeline import presolve
from translator.printing import SolutionFormat
from translator.reading import read_model

_ABOUT_A_COPY = "but also exists in current working directory"
_MARKERS = ("hallset_guard", "hallset_integers", "hallset_booleans")


class CutOffError(Exception):
    """The time limit or Ctrl-C has ended a step half way."""


@dataclass
class Guarded:
    job: Job  # of the rewritten files
    model: Model
    guards: dict[Part, Variable | None]  # None where MiniZinc found that the part cannot hold
    kept: list[Statement]  # left without guards, as the user asked
    unguardable: list[Statement]  # left without guards, as MiniZinc would not flatten the model with them
    names: Names
    warnings: list[str]
    seconds: float
    solution_format: SolutionFormat
    is_contradictory: bool  # MiniZinc found that by itself, and left nothing else


class Flattener:
    def __init__(self, job: Job, limit: Limit, scratch: Path) -> None:
        """Raises HallsetError for bad input, in MiniZinc's words where it has any."""
        job.check()
        if job.model.suffix == ".fzn":
            raise HallsetError(f"{job.model} is already flattened, so it has no parts to name; give the .mzn model")
        data = tuple(path for path in job.data if not Job(path).has_checker)
        # With a seed, a model that draws random numbers is the same each time that it is flattened.
        self._job = replace(job, data=data, seconds=None, seed=job.seed or 0)
        self._limit = limit
        self._scratch = scratch
        files = pack(self._job)
        self._shown_names = {path: _shown_name(path, job) for path in files}
        try:
            self.source = Source(files, self._shown_names)
        except HallsetError:
            self.run(self._job)
            raise

    def flatten(self, keep: Collection[Selector], on_news: Callable[[str], None]) -> Guarded:
        statements = self.source.statements
        kept = [statement for statement in statements if any(each.picks_all_of(statement) for each in keep)]
        with contextlib.suppress(HallsetError):
            return self._guarded(kept, [])
        self.run(self._job)  # most likely the fault is the model's own
        on_news("finding the constraints that MiniZinc cannot switch off")
        return self._guarded_where_possible(kept, [each for each in statements if each not in kept])

    def _guarded_where_possible(self, kept: list[Statement], others: list[Statement]) -> Guarded:
        """Some calls compile only at the root, and others only with the bounds that a constraint gives."""

        @lru_cache(maxsize=2)
        def flattened(*unguardable: Statement) -> Guarded | None:
            with contextlib.suppress(HallsetError):
                return self._guarded(kept, list(unguardable))
            return None

        if not flattened(*others):
            self.source.declarations = []  # only the sentences need their names
            self._guarded(kept, others)
            flattened.cache_clear()
        while True:
            needed, _ = shrink([others], lambda rest: rest if flattened(*rest) else Verdict.NEEDS_MORE)
            best = flattened(*needed) or self._guarded(kept, needed)
            # A contradiction among them ends flattening before the trouble comes, and mends nothing.
            suspects = reversed(needed) if best.is_contradictory else ()
            fewer = ([other for other in others if other is not suspect] for suspect in suspects)
            if (rest := next((rest for rest in fewer if flattened(*rest)), None)) is None:
                return best
            others = rest

    def copy(self, files: dict[Path, bytes], more: str) -> Job:
        """A job on these contents of the user's files, and on the helpers and `more` items."""
        root = self._scratch / str(len(list(self._scratch.iterdir())))
        job = unpack(self._job, files, root)
        addition = root / "hallset_addition.mzn"
        addition.write_text(f'include "hallset_guards.mzn";\n{more}', "utf-8", "surrogateescape")
        return replace(job, data=(*job.data, addition))

    def poll(self) -> None:
        if self._limit.is_reached():
            raise CutOffError

    def run(self, job: Job) -> tuple[FlatZinc, list[Message]]:
        self.poll()
        left = min(max(self._limit.deadline - time.monotonic(), 0.001), MAX_SECONDS)
        with open_session(replace(job, seconds=left), self._limit.cancel) as session:
            messages = list(session.flatten(JSON_OUTPUT, as_text=False))
            self.poll()
            with self._refusals():
                return read_model(str(session.flatzinc), self.poll), messages

    def in_users_terms(self, guarded: Guarded, values: list[int]) -> dict[str, Any]:
        """Only MiniZinc can put a solution's sets, options and enums together, so it is asked whatever the time."""
        answer, form = self._scratch / "answer.txt", guarded.solution_format
        answer.write_text(form.text([values[variable.index] for variable in form.variables]), "utf-8")
        solutions = run(guarded.job, answer=answer).solutions
        if not solutions:  # a second Ctrl-C
            raise CutOffError
        return solutions[0].values

    @contextlib.contextmanager
    def _refusals(self) -> Iterator[None]:
        try:
            yield
        except FlatZincError as error:
            raise HallsetError(f"{self._job.model}: {error.cause}") from None

    def _guarded(self, kept: list[Statement], unguardable: list[Statement]) -> Guarded:
        started = time.monotonic()
        job = self.copy(self.source.guarded({*kept, *unguardable}), self.source.additions())
        flatzinc, messages = self.run(job)
        told = traces(messages)
        markers = [call for call in flatzinc.constraints if call.name in _MARKERS]
        flatzinc.constraints = [call for call in flatzinc.constraints if call.name not in _MARKERS]
        arrays = [call.args for call in markers if call.name != "hallset_guard"]
        names = Names(self.source.declarations, arrays, told["hallset_indices"], told["hallset_values"])
        guards = self._guards(told["hallset_part"], [c.args[0] for c in markers if c.name == "hallset_guard"], names)
        seconds, form = time.monotonic() - started, SolutionFormat(flatzinc)
        with self._refusals():
            model = typed_model(flatzinc, self.poll, consumes=True)
            failed = any(isinstance(first, Parity) and first.terms == [False, True] for first in model.constraints[:1])
            require_assumptions(model)
            model.goal, model.objective = SATISFY, 0
            if model.has_floats:  # a guard on the equation that determines a float leaves it undetermined
                form.units = presolve(model, self.poll).units
        return Guarded(job, model, guards, kept, unguardable, names, self._warnings(messages), seconds, form, failed)

    def _guards(self, told: list[list[str]], marked: list[object], names: Names) -> dict[Part, Variable | None]:
        if not marked:  # there are no parts, or MiniZinc found a contradiction without them
            return {}
        variables = {guard.name: guard for guard in marked if isinstance(guard, Variable)}
        guards = {}
        for number, guard, name, *texts in sorted(told, key=lambda texts: int(texts[0])):
            statement = self.source.statements[int(number)]
            values = dict(zip(statement.loop_variables, map(names.loop_value, texts), strict=True))
            part = Part(statement, name or None, {variable: text for variable, text in values.items() if text})
            guards[part] = variables.pop(guard, None)
        if variables or any(guard is True for guard in marked):
            raise HallsetError(f"{self._job.model}: MiniZinc merged the switches of its parts")
        return guards

    def _warnings(self, messages: list[Message]) -> list[str]:
        lines = [" ".join(message["text"].split()) for message in messages if message["type"] == "stderr"]
        own = (line for line in lines if line.startswith("Warning") and _ABOUT_A_COPY not in line)
        return list(dict.fromkeys(map(self._as_user_named, own)))

    def _as_user_named(self, warning: str) -> str:
        place = re.match(rf"Warning: .*?{re.escape(self._scratch.name)}[/\\]\d+(.*?)(?=:\d+: |: )", warning)
        if place is None:
            return warning
        file = next((name for path, name in self._shown_names.items() if str(path).endswith(place[1])), place[1])
        return f"Warning: {file}{warning[place.end() :]}"


def traces(messages: list[Message]) -> defaultdict[str, list[list[str]]]:
    """By section, the lists of strings that hallset_guards.mzn sent."""
    told = defaultdict(list)
    for message in messages:
        if message["type"] == "trace" and message.get("section", "").startswith("hallset_"):
            told[message["section"]].append(json.loads(message["message"], strict=False))
    return told


def _shown_name(path: Path, job: Job) -> str:
    """As the user gave it, or else by the way from a folder that the user gave."""
    for given in (job.model, *job.data):
        if Path(os.path.abspath(given)) == path:
            return str(given)
    for folder in (job.model.parent, *job.include):
        if path.is_relative_to(os.path.abspath(folder)):
            return str(folder / path.relative_to(os.path.abspath(folder)))
    return str(path)
