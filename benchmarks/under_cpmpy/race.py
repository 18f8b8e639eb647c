"""What the races under CPMpy share: a school's timetable as a model, and a process for each solver."""

import argparse
import json
import multiprocessing
import random
import re
import time
from ast import literal_eval
from functools import partialmethod
from pathlib import Path

import cpmpy as cp
from cpmpy.solvers.ortools import CPM_ortools

import hallset.cpmpy  # noqa: F401

SOLVERS = {"hallset": "Hallset", "ortools": "CP-SAT"}
# The best of those tried. With its defaults, CP-SAT takes several times as long.
PEER_SETTINGS = {
    "num_workers": 1,
    "cp_model_presolve": False,
    "cp_model_probing_level": 0,
    "symmetry_level": 0,
    "linearization_level": 0,
}


class School:
    """A data file of `clash.mzn`: a period for each lesson, and a group for each teacher, class and room."""

    def __init__(self, path):
        data = {name: literal_eval(value) for name, value in re.findall(r"(\w+)=([^;]*);", path.read_text())}
        self.lessons = cp.intvar(1, data["periods"], shape=data["n"], name="period")
        self.allowed = [sorted(data["domains"][kind - 1]) for kind in data["domain_of"]]
        self.groups = [sorted(lesson - 1 for lesson in group) for group in data["groups"]]
        self.clashes = [cp.AllDifferent(self.lessons[group]) for group in self.groups]
        self.availability = [
            cp.InDomain(lesson, allowed)
            for lesson, allowed in zip(self.lessons, self.allowed, strict=True)
            if len(allowed) < data["periods"]
        ]

    def requests(self, count, seed):
        """Each asks for one lesson in one of its periods."""
        rng = random.Random(seed)
        lessons = rng.choices(range(len(self.allowed)), k=count)
        return [self.lessons[lesson] == rng.choice(self.allowed[lesson]) for lesson in lessons]


def parser_for(description):
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("schools", nargs="+", type=Path, help="data files of clash.mzn")
    parser.add_argument("--seconds", type=float, default=100, help="after which a solver is stopped")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--peer", type=json.loads, default=PEER_SETTINGS, help="CP-SAT's parameters, in JSON")
    return parser


def configure_peer(settings):
    CPM_ortools.solve = partialmethod(CPM_ortools.solve, **settings)  # `mus` has no way to pass them on


def timed(work, *arguments):
    started = time.perf_counter()
    answer = work(*arguments)
    return time.perf_counter() - started, answer


def race(contest, path, arguments):
    """Seconds and answer by solver, from `contest(solver, path, arguments)`. One that is stopped has no answer."""
    results = {}
    for solver in SOLVERS:
        with multiprocessing.Pool(1, configure_peer, [arguments.peer]) as pool:
            try:
                results[solver] = pool.apply_async(contest, (solver, path, arguments)).get(arguments.seconds)
            except multiprocessing.TimeoutError:
                results[solver] = arguments.seconds, None
    return results


def header(*last):
    row("School", *SOLVERS.values(), "Times faster", *last)
    row(*["---"] * (len(SOLVERS) + len(last) + 2))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def report(path, results, *last):
    (ours, answer), (theirs, other) = results.values()
    times = [f"{'over ' * (found is None)}{seconds:.2f} s" for seconds, found in results.values()]
    row(path.stem, *times, "-" if answer is None else f"{'over ' * (other is None)}{theirs / ours:.1f}", *last)
