"""Shared by the engine's benchmarks: flatten once for each solver, and then time the solver's own process."""

import hashlib
import json
import re
import shutil
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, replace
from pathlib import Path

from hallset.toolchain.configuration import solver_command
from hallset.toolchain.installation import find_solver
from hallset.toolchain.session import open_session


@dataclass
class Run:
    seconds: float  # the whole process
    megabytes: float
    answer: str | None  # "unsatisfiable", "solved" or "optimal"; None if the time ran out
    statistics: dict
    has_solution: bool
    goal: str  # "satisfy", "minimize" or "maximize"

    def __getitem__(self, name):
        return float(self.statistics.get(name, "nan"))


def add_arguments(parser, seconds):
    parser.add_argument("--seconds", type=float, default=seconds, help="the limit for each run")
    parser.add_argument("--keep", type=Path, help="a folder in which to keep, and find again, the FlatZinc")


def _executable(solver):
    if solver == "hallset":
        return solver_command()
    if solver.endswith(".msc"):
        # MiniZinc's JSON is laxer than Python's, so only this field is read.
        command = json.loads(re.search(r'"executable"\s*:\s*(\[.*?\]|".*?")', Path(solver).read_text(), re.S)[1])
        first, *rest = command if isinstance(command, list) else [command]
        return [str(Path(solver).parent / first), *rest]
    return [find_solver(solver).configuration["extraInfo"]["executable"]]


class Track:
    def __init__(self, arguments):
        self.seconds = arguments.seconds
        self.scratch = tempfile.TemporaryDirectory()
        self.folder = arguments.keep or Path(self.scratch.name)
        self.folder.mkdir(parents=True, exist_ok=True)

    def flatten(self, job):
        digest = hashlib.sha256(repr(job).encode()).hexdigest()[:8]
        path = self.folder / f"{job.model.stem}.{Path(job.solver).stem}.{digest}.fzn"
        if not path.exists():
            with open_session(replace(job, flatten_seconds=120), threading.Event()) as session:
                list(session.flatten([]))
                shutil.copy(session.flatzinc, path)
        return path

    def run(self, job, *flags, repeats=1):
        """The quickest of some runs. GNU time gives the peak memory, which a child of this process would inflate."""
        path = self.flatten(job)
        limit = str(round(1000 * self.seconds))
        command = ["time", "-f", "%M", *_executable(job.solver), "-s", "-t", limit, *flags, path]
        optimises = re.search(r"(minimize|maximize)\s+\S+\s*;\s*$", path.read_text()[-200:])
        goal = optimises[1] if optimises else "satisfy"
        runs = []
        while len(runs) < repeats and all(run.answer for run in runs):
            started = time.perf_counter()
            done = subprocess.run(command, capture_output=True, text=True, check=True)
            seconds = time.perf_counter() - started
            statistics = dict(re.findall(r"%%%mzn-stat: (\w+)=(\S+)", done.stdout))
            megabytes = int(done.stderr.split()[-1]) / 1024
            answer = _answer(done.stdout, optimises)
            runs.append(Run(seconds, megabytes, answer, statistics, "----------" in done.stdout, goal))
        return min(runs, key=lambda run: run.seconds)


def _answer(output, optimises):
    if "=====UNSATISFIABLE=====" in output:
        return "unsatisfiable"
    if optimises:
        return "optimal" if "\n==========" in output else None
    return "solved" if "----------" in output else None


def check_agreement(name, runs):
    finished = [run for run in runs if run.answer]
    optima = {
        run.statistics["objective"] for run in finished if run.answer == "optimal" and "objective" in run.statistics
    }
    if len({run.answer for run in finished}) > 1 or len(optima) > 1:
        raise SystemExit(f"{name}: the answers differ")


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells):
    row(*cells)
    print("|" + "---|" * len(cells))
