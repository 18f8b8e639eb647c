"""One job on its way through MiniZinc and a solver, as a stream of MiniZinc's JSON messages."""

import math
import os
import re
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from hallset.errors import HallsetError, SolverFailedError
from hallset.toolchain.configuration import replay_command, solver_command
from hallset.toolchain.flags import prints_each, search_flags, seed_flags
from hallset.toolchain.installation import find_solver
from hallset.toolchain.invocation import Arguments, Invocation
from hallset.toolchain.job import Job
from hallset.toolchain.messages import Message, describe, last_solution_only, parse_line, parse_plain_line
from hallset.toolchain.node import START_SOLVER
from hallset.toolchain.processes import Child, Pipeline
from hallset.toolchain.sources import needs_plain_copies, pack, unpack
from translator import system

_OVERRUN_SECONDS = 2.0  # MiniZinc stops a solver itself one second past the limit; this is for when it cannot
_SCRATCH_FLATZINC = re.compile(r"(?<=^fzn-hallset: ).*?(flat|mznfile\w+)(\.fzn|\.json)+(:\d+)?: ")
_UNCOMPILED_NOTICE = "fzn-hallset: the engine is not compiled"


@contextmanager
def open_session(
    job: Job, cancel: threading.Event, library: Path | None = None, answer: Path | None = None
) -> Iterator["Session"]:
    """Setting `cancel` stops the solver, which may still report. `library` replaces Hallset's own globals.

    `answer` holds what Hallset would print, if that is known. MiniZinc then only puts it in the user's terms.
    """
    job.check()
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch:
        session = Session(job, cancel, Path(scratch).resolve(), library, answer)
        try:
            yield session
        finally:
            session.close()


class Session:
    def __init__(
        self, job: Job, cancel: threading.Event, scratch: Path, library: Path | None, answer: Path | None
    ) -> None:
        self._copies = scratch / "sources"
        if needs_plain_copies(job):
            job = unpack(job, pack(job), self._copies)
        self.job = job
        self.solver = find_solver(job.solver)
        self._command = replay_command(answer) if answer else solver_command()
        if answer:
            self.solver = replace(self.solver, configuration=self.solver.configuration | {"executable": self._command})
        if job.encoding == "native" and not self.solver.is_hallset:
            raise HallsetError(f"only Hallset has the native encoding; for {job.solver} use paper, compact or alldiff")
        if job.strength and not self.solver.is_gecode:
            raise HallsetError("the strength of all-different can be chosen only for Gecode")
        self.flatzinc = scratch / "flat.fzn"
        self._output_model = scratch / "flat.ozn"
        self.started = time.monotonic()
        self._epoch = time.time() - self.started
        self._flattened: float | None = None
        self._method: str | None = None  # satisfy, minimize or maximize, once the compiler has told
        self._cancel = cancel
        self._invocation = Invocation(job, self.solver, self.flatzinc, library)
        self._pipeline: Pipeline | None = None

    @property
    def flattened(self) -> float | None:
        """When flattening ended. An installed MiniZinc holds its statistics back, so its files tell first."""
        if self.job.model.suffix == ".fzn":
            return self.started
        for path in (self.flatzinc, self._output_model):
            if self._flattened is None and path.exists():
                return max(self.started, path.stat().st_mtime - self._epoch)
        return self._flattened

    def flatten(self, output_flags: list[str], as_text: bool = True) -> Iterator[Message]:
        """Leave the FlatZinc in `self.flatzinc`, and the output model beside it."""
        arguments = [*self._invocation.model_arguments(as_text), *output_flags, "-c", "--compiler-statistics"]
        arguments += ["--fzn", self.flatzinc, "--ozn", self._output_model]
        yield from self._run(self._invocation.child(arguments, [self.flatzinc, self._output_model]))

    def solve(
        self, output_flags: list[str], solver_statistics: bool, verbose: bool = False, for_display: bool = False
    ) -> Iterator[Message]:
        """The compiler's statistics come even unasked. `for_display` keeps no FlatZinc, and may give plain text."""
        model = [*self._invocation.model_arguments(as_text=False), *output_flags]
        reports = ["-s"] if solver_statistics else []
        if self.solver.minizinc.executable is None and self.solver.is_hallset:
            messages = self._solve_beside_webassembly(model, [*reports, *(["-v"] if verbose else [])])
        else:
            messages = self._solve_within(model, [*reports, *(["--verbose-solving"] if verbose else [])], for_display)
        yield from self._up_to_limit(messages)

    def close(self) -> None:
        if self._pipeline:
            self._pipeline.close()

    def _solve_within(self, model: Arguments, reports: list[str], for_display: bool) -> Iterator[Message]:
        """MiniZinc runs the solver."""
        job = self.job
        search = search_flags(job, self.solver.configuration.get("stdFlags", []))
        arguments = [*model, *search, *reports]
        if job.seconds is not None:
            limit = "--time-limit" if job.flatten_seconds is None else "--solver-time-limit"
            arguments += [limit, _milliseconds(job.seconds)]
        # The JSON stream of an older MiniZinc drops a checker's report.
        plain = for_display and job.has_checker and not self.solver.minizinc.is_at_least(2, 8)
        if job.model.suffix != ".fzn":
            # Either file tells when flattening ended. MiniZinc would write the FlatZinc a second time, for the solver.
            small = for_display and self.solver.minizinc.executable
            arguments += ["--ozn", self._output_model] if small else ["--fzn", self.flatzinc]
            arguments += [] if plain else ["--compiler-statistics"]
        if plain:
            command = [word for word in self._invocation.child(arguments, []).command if word != "--json-stream"]
            return self._run(Child(command), parse_plain_line)
        if self.solver.minizinc.executable or prints_each(job):
            return self._run(self._invocation.child(arguments, [self.flatzinc]))
        # A WebAssembly solver cannot be asked for its best solution when it is stopped.
        return last_solution_only(self._run(self._invocation.child([*arguments, "-i"], [self.flatzinc])))

    def _solve_beside_webassembly(self, model: Arguments, reports: list[str]) -> Iterator[Message]:
        """That build cannot start a solver, so we do when it asks."""
        ends_abruptly = not system.CAN_SIGNAL_GROUPS and not prints_each(self.job)
        statistics = "--statistics" if "-s" in reports else "--compiler-statistics"
        call = self._invocation.webassembly_call([*model, statistics], [])
        messages = self._run(call)
        for message in last_solution_only(messages) if ends_abruptly else messages:
            if message["type"] != START_SOLVER:
                yield message
            elif self._pipeline and not self._pipeline.stopped:
                self._pipeline.add_source(self._solver_command([*reports, *["-i"] * ends_abruptly]), call.feed)

    def _solver_command(self, flags: list[str]) -> list[str]:
        flags = [*search_flags(self.job), *seed_flags(self.job), *flags]
        if self._method == "satisfy" and "--all-satisfaction" in self.job.minizinc_flags:
            flags.append("-a")
        if (deadline := self._deadline()) is not None:
            flags += ["-t", _milliseconds(deadline - time.monotonic())]
        return [*self._command, *flags, str(self.flatzinc)]

    def _up_to_limit(self, messages: Iterator[Message]) -> Iterator[Message]:
        """MiniZinc passes -n on only to a solver that lists it, and never when optimising."""
        remaining = self.job.solution_limit or math.inf
        for message in messages:
            if remaining or message["type"] in ("statistics", "stderr"):
                yield message
            if remaining and message["type"] == "solution":
                remaining -= 1
                ends_itself = self._method == "satisfy" and "-n" in self.solver.configuration.get("stdFlags", [])
                if not remaining and not ends_itself and self._pipeline:
                    self._pipeline.stop()

    def _deadline(self) -> float | None:
        job = self.job
        if job.flatten_seconds is not None and self.flattened is None:
            return self.started + job.flatten_seconds
        start = self.started if job.flatten_seconds is None or self.flattened is None else self.flattened
        return None if job.seconds is None else start + job.seconds

    def _must_stop(self) -> bool:
        deadline = self._deadline()
        if deadline is None or time.monotonic() < deadline:
            return self._cancel.is_set()
        return self._cancel.is_set() or self.flattened is None or time.monotonic() > deadline + _OVERRUN_SECONDS

    def _run(self, child: Child, parse: Callable[[bool, str], Message] = parse_line) -> Iterator[Message]:
        """Pass the child's messages on. Any failure raises HallsetError."""
        if self._pipeline is None:
            self.started = time.monotonic()  # preparing a peer's library is not its flattening time
        self.close()
        pipeline = self._pipeline = Pipeline(child)
        own_files = {str(path) for path in self._invocation.sources}
        json_data = ", ".join(path.name for path in self.job.data if path.suffix == ".json")
        errors: list[str] = []
        last_words: list[str] = []
        failed = abandoned = False
        for from_stderr, line in pipeline.lines():
            if self._must_stop():
                pipeline.stop()
            elif pipeline.has_lost_its_reader() and not pipeline.stopped:
                abandoned = True
                pipeline.stop()
            if not line or (line.isspace() and (from_stderr or parse is parse_line)):
                continue
            message = parse(from_stderr, line)
            if message["type"] == "error":
                errors.append(describe(message, own_files, json_data))
            elif message["type"] == "warning":
                yield {"type": "stderr", "text": f"Warning: {self._as_user_named(describe(message, own_files))}\n"}
            elif message["type"] == "status" and message["status"] == "ERROR":
                failed = True
            else:
                if from_stderr:  # the FlatZinc's name and line mean nothing to the model's author
                    message["text"] = _SCRATCH_FLATZINC.sub("", line)
                    if not line.startswith(("Warning", _UNCOMPILED_NOTICE)):
                        last_words = [*last_words[-4:], message["text"].strip()]
                elif message["type"] == "statistics" and "flatTime" in message["statistics"]:
                    self._flattened = self.flattened or time.monotonic()
                    self._method = message["statistics"].get("method")
                yield message
        if abandoned or (not pipeline.stopped and (errors or failed or pipeline.exit_code())):
            if errors:
                raise HallsetError(self._as_user_named(errors[0]))
            if last_words:
                raise SolverFailedError(f"{self.job.solver} failed: {' '.join(last_words)}")
            raise HallsetError(f"{self.job.solver} failed, and gave no message")

    def _as_user_named(self, text: str) -> str:
        return text.removeprefix(str(self._copies)).removeprefix(os.path.join(os.getcwd(), ""))


def _milliseconds(seconds: float) -> str:
    return str(max(1, round(seconds * 1000)))
