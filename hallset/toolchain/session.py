"""One job on its way through MiniZinc and a solver, as a stream of MiniZinc's JSON messages."""

import os
import re
import tempfile
import threading
import time
from collections.abc import Container, Generator, Iterator
from contextlib import contextmanager
from pathlib import Path

from hallset.errors import HallsetError, SolverFailedError
from hallset.resources import library_path
from hallset.toolchain import webassembly
from hallset.toolchain.configuration import solver_command, write_configuration
from hallset.toolchain.gecode import gecode_arguments
from hallset.toolchain.installation import find_solver
from hallset.toolchain.job import Job
from hallset.toolchain.messages import Message, describe, parse_line
from hallset.toolchain.processes import Pipeline
from hallset.toolchain.sources import needs_plain_copies, pack, source_files, unpack

Arguments = list[str | Path]

_OVERRUN_SECONDS = 2.0  # MiniZinc stops a solver itself one second past the limit; this is for when it cannot
_SCRATCH_FLATZINC = re.compile(r"(?<=^fzn-hallset: ).*?(flat|mznfile\w+)\.fzn(:\d+)?: ")
_UNCOMPILED_NOTICE = "fzn-hallset: the engine is not compiled"


@contextmanager
def open_session(job: Job, cancel: threading.Event, library: Path | None = None) -> Iterator["Session"]:
    """Setting `cancel` stops the solver, which may still report. `library` replaces Hallset's own globals."""
    job.check()
    with tempfile.TemporaryDirectory(prefix="hallset-") as scratch:
        session = Session(job, cancel, Path(scratch).resolve(), library)
        try:
            yield session
        finally:
            session.close()


class Session:
    def __init__(self, job: Job, cancel: threading.Event, scratch: Path, library: Path | None) -> None:
        self._copies = scratch / "sources"
        if needs_plain_copies(job):
            job = unpack(job, pack(job), self._copies)
        self.job = job
        self.solver = find_solver(job.solver)
        if job.encoding == "native" and not self.solver.is_hallset:
            raise HallsetError(f"only Hallset has the native encoding; for {job.solver} use paper, compact or alldiff")
        if job.strength and not self.solver.is_gecode:
            raise HallsetError("the strength of all-different can be chosen only for Gecode")
        self.flatzinc = scratch / "flat.fzn"
        self.started = time.monotonic()
        self._epoch = time.time() - self.started
        self._flattened: float | None = None
        self._cancel = cancel
        self._scratch = scratch
        self._library = library
        self._sources = source_files(job)
        self._pipeline: Pipeline | None = None

    @property
    def flattened(self) -> float | None:
        """When flattening ended. An installed MiniZinc holds its statistics back, so the FlatZinc's age tells first."""
        if self.job.model.suffix == ".fzn":
            return self.started
        if self._flattened is None and self.flatzinc.exists():
            return max(self.started, self.flatzinc.stat().st_mtime - self._epoch)
        return self._flattened

    def flatten(self, output_flags: list[str]) -> Iterator[Message]:
        """Leave the FlatZinc in `self.flatzinc`, and the output model beside it."""
        yield from self._compile([*self._model_arguments(), *output_flags])

    def solve(self, output_flags: list[str], solver_statistics: bool, verbose: bool = False) -> Iterator[Message]:
        """The compiler's statistics always come: they mark the end of flattening."""
        model = [*self._model_arguments(), *output_flags]
        # MiniZinc drops these for an outside solver that lacks them, but a built-in one would refuse to run.
        lacking = {"-f", "-r", "-p"} - set(self.solver.configuration.get("stdFlags", []))
        search = [*search_flags(self.job, lacking), *(["-s"] if solver_statistics else [])]
        if self.solver.minizinc.executable is None and self.solver.is_hallset:
            yield from self._solve_beside_webassembly(model, [*search, *(["-v"] if verbose else [])])
            return
        if verbose:
            search.append("--verbose-solving")
        if self.job.seconds is not None:
            limit = "--time-limit" if self.job.flatten_seconds is None else "--solver-time-limit"
            search += [limit, _milliseconds(self.job.seconds)]
        if self.job.model.suffix != ".fzn":
            model += ["--compiler-statistics", "--fzn", self.flatzinc]
        job = self.job
        if self.solver.minizinc.executable or job.all_solutions or job.intermediate or job.solution_limit is not None:
            yield from self._run(self._minizinc([*model, *search], [self.flatzinc]))
        else:  # a WebAssembly solver cannot be asked for its best solution when it is stopped
            yield from _last_solution_only(self._run(self._minizinc([*model, *search, "-i"], [self.flatzinc])))

    def close(self) -> None:
        if self._pipeline:
            self._pipeline.close()

    def _compile(self, model: Arguments) -> Generator[Message, None, bool]:
        output = self.flatzinc.with_suffix(".ozn")
        arguments = [*model, "-c", "--compiler-statistics", "--fzn", self.flatzinc, "--ozn", output]
        return (yield from self._run(self._minizinc(arguments, [self.flatzinc, output])))

    def _solve_beside_webassembly(self, model: Arguments, search: list[str]) -> Iterator[Message]:
        """That build cannot start a solver, so it flattens, and then formats what our solver pipes to it."""
        if (yield from self._compile(model)):
            if (deadline := self._deadline()) is not None:
                search = [*search, "-t", _milliseconds(deadline - time.monotonic())]
            output = self.flatzinc.with_suffix(".ozn")
            formatter = webassembly.command(self._scratch, ["--ozn-file", output], [output])
            yield from self._run([*solver_command(), *search, str(self.flatzinc)], formatter)

    def _model_arguments(self) -> Arguments:
        job = self.job
        arguments = self._solver_arguments()
        include = list(job.include)
        if self.solver.minizinc.executable is None:  # there, a folder exists only if it has a file to give
            include = [f for f in include if any(path.is_relative_to(os.path.abspath(f)) for path in self._sources)]
        for folder in (*include, library_path()):
            arguments += ["-I", folder]
        for define in job.defines:
            arguments += ["-D", define]
        arguments += [job.model, *job.data]
        if job.encoding:
            # Not -D, which would be an error in a model that does not include the library.
            choice = self._scratch / "encoding.mzn"
            choice.write_text(f'include "overlapping_alldiff.mzn";\noverlap_encoding = "{job.encoding}";\n')
            arguments.append(choice)
        return arguments

    def _solver_arguments(self) -> Arguments:
        if self.solver.is_gecode:
            return gecode_arguments(self.solver, self.job.strength, self._scratch)
        if not self.solver.is_hallset:
            return ["--solver", self.solver.selector]
        library = self._library or library_path() / "hallset"
        name = str(library) if self.solver.minizinc.executable else webassembly.inner_path(library)
        return ["--solver", write_configuration(self._scratch, self.solver.configuration | {"mznlib": name})]

    def _minizinc(self, arguments: Arguments, outputs: list[Path]) -> list[str]:
        if executable := self.solver.minizinc.executable:
            absolute = (os.path.abspath(word) if isinstance(word, Path) else word for word in arguments)
            return [str(executable), "--json-stream", *absolute]
        generated = [path for path in self._scratch.rglob("*") if path.is_file()]
        libraries = [path for folder in (library_path(), self._library) if folder for path in folder.rglob("*.mzn")]
        inputs = [*self._sources, *generated, *libraries]
        return webassembly.command(self._scratch, arguments, inputs, outputs)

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

    def _run(self, *commands: list[str]) -> Generator[Message, None, bool]:
        """Pass the commands' messages on, and say whether they ran to their end. Any failure raises HallsetError."""
        if self._pipeline is None:
            self.started = time.monotonic()  # preparing a peer's library is not its flattening time
        self.close()
        pipeline = self._pipeline = Pipeline(*commands)
        own_files = {str(path) for path in self._sources}
        json_data = ", ".join(path.name for path in self.job.data if path.suffix == ".json")
        errors: list[str] = []
        last_words: list[str] = []
        failed = False
        for from_stderr, line in pipeline.lines():
            if self._must_stop():
                pipeline.stop()
            if not line.strip():
                continue
            message = parse_line(from_stderr, line)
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
                yield message
        if not pipeline.stopped and (errors or failed or pipeline.exit_code()):
            if errors:
                raise HallsetError(self._as_user_named(errors[0]))
            if last_words:
                raise SolverFailedError(f"{self.job.solver} failed: {' '.join(last_words)}")
            raise HallsetError(f"{self.job.solver} failed, and gave no message")
        return not pipeline.stopped

    def _as_user_named(self, text: str) -> str:
        return text.removeprefix(str(self._copies)).removeprefix(os.path.join(os.getcwd(), ""))


def search_flags(job: Job, lacking: Container[str] = ()) -> list[str]:
    """The flags that MiniZinc and a FlatZinc solver have in common."""
    switches = {"-a": job.all_solutions, "-i": job.intermediate, "-f": job.free_search}
    flags = [flag for flag, wanted in switches.items() if wanted and flag not in lacking]
    for flag, value in (("-n", job.solution_limit), ("-r", job.seed), ("-p", job.processes)):
        if value is not None and flag not in lacking:
            flags += [flag, str(value)]
    return [*flags, *job.solver_flags]


def _last_solution_only(messages: Iterator[Message]) -> Iterator[Message]:
    held: list[Message] = []
    for message in messages:
        if message["type"] == "solution":
            held = [message]
        elif held and message["type"] != "stderr":
            held.append(message)
        else:
            yield message
    yield from held


def _milliseconds(seconds: float) -> str:
    return str(max(1, round(seconds * 1000)))
