"""Real models made infeasible: `hallset explain` beside CPMpy's `mus` on CP-SAT, in one run.

    python benchmarks/explaining.py DATA MZN_CHALLENGE [--seconds 8] [--only REGEX]

DATA holds toronto/, schools/ and challenge/results.csv. An exam or school timetable gets too few periods. A Challenge
model is asked for an objective that is better than the proved optimum by half of it. Both sides get the same parts
from the same flattening. The peer's time is that of `mus` alone. Hallset's is given from the same point, and also for
the whole command, which starts Python and runs MiniZinc. A run that is cut off counts as the limit.
"""

import argparse
import json
import math
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from challenge import cases
from cpmpy_mus import find_conflict
from racing import header, row
from under_cpmpy.race import PEER_SETTINGS

from hallset.explanation.conflict import Conflict
from hallset.explanation.flattening import Flattener
from hallset.explanation.oracle import Oracle
from hallset.timetable.limit import Limit
from hallset.toolchain.job import Job

PLAIN = Path(__file__).parent / "plain"
# One period fewer than the largest clique has exams.
EXAMS = {"ear-f-83": 20, "hec-s-92": 16, "sta-f-83": 12, "ute-s-92": 9, "yor-f-83": 17}
# The periods that are left open. The first school has no timetable as it is, and the others lose one period.
SCHOOLS = {"x_UK-SP-06": 25, "f_Brazil1": 24, "f_Denmark1": 3}
# Of those that flatten in about a second, the ones for which either side found a conflict within 2.5 s.
CHALLENGE = """
    2018/mapping 2018/neighbours 2018/seat-moving 2018/steiner-tree 2019/accap 2019/fox-geese-corn
    2019/stack-cuttingstock 2019/stochastic-vrp 2020/cable_tree_wiring 2020/radiation 2021/mapping 2021/neighbours
""".split()


class Result(NamedTuple):
    size: int | None  # of the minimal conflict; None if it was cut off
    wall: float
    cpu: float


def instances(data, challenge, folder):
    """Each one's name and files."""

    def written(name, text):
        (folder / name).write_text(text)
        return folder / name

    for name, periods in EXAMS.items():
        students = [{*map(int, line.split())} for line in (data / "toronto" / f"{name}.stu").read_text().splitlines()]
        students = [sat for sat in students if sat]
        text = f"exams = {max(map(max, students))}; periods = {periods}; students = {students};"
        yield name, [PLAIN / "exams.mzn", written(f"{name}.dzn", text)]
    for name, periods in SCHOOLS.items():
        yield (
            name,
            [PLAIN / "school.mzn", data / "schools" / f"{name}.dzn", written(f"{name}.dzn", f"open = {periods};")],
        )
    for entry, files in cases(challenge, data / "challenge" / "results.csv", [1]):
        name = f"{entry['year']}/{entry['problem']}"
        if name in CHALLENGE:
            assert entry["state"] == "optimal"
            best = int(entry["best"])
            margin = abs(best) // 2 + 1
            wish = f"<= {best - margin}" if entry["goal"] == "minimize" else f">= {best + margin}"
            yield name, [*files, written(f"{name.replace('/', '-')}.mzn", f"constraint objective {wish};")]


def whole_command(files, seconds):
    command = [sys.executable, "-P", "-m", "hallset", "explain", "--json", "-t", str(round(1000 * seconds)), *files]
    started, before = time.monotonic(), os.times()
    found = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    if found["status"] == "satisfiable":
        raise SystemExit(f"{files} has a solution")
    if not found["minimal"]:
        return Result(None, seconds, seconds)
    return Result(len(found["conflict"]), time.monotonic() - started, cpu)


def hallset_conflict(guarded, on_start):
    on_start()
    wall, cpu = time.monotonic(), time.process_time()
    oracle = Oracle(guarded.model, guarded.guards, 0, lambda: None)
    core = oracle.decide(list(guarded.guards), lambda: False)
    conflict = Conflict(core, oracle.about(core))
    conflict.minimise(lambda: False)
    assert conflict.is_minimal
    return len(conflict.parts), time.monotonic() - wall, time.process_time() - cpu


def in_time(seconds, find, *arguments):
    """Runs it in a fork, which ends when it has had so much CPU time since it called for the clock."""
    ours, theirs = multiprocessing.Pipe()
    fork = multiprocessing.get_context("fork").Process(
        target=lambda: theirs.send(find(*arguments, lambda: signal.setitimer(signal.ITIMER_PROF, seconds)))
    )
    fork.start()
    fork.join()
    if fork.exitcode not in (0, -signal.SIGPROF):
        raise SystemExit(f"{find.__name__} failed")
    return Result(None, seconds, seconds) if fork.exitcode else Result(*ours.recv())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path)
    parser.add_argument("challenge", type=Path)
    parser.add_argument("--seconds", type=float, default=8, help="the limit for each run")
    parser.add_argument("--only", default="", help="a regular expression over the names")
    parser.add_argument("--peer", type=json.loads, default=PEER_SETTINGS, help="CP-SAT's parameters, in JSON")
    arguments = parser.parse_args()
    seconds, runs = arguments.seconds, []
    header("Model", "Parts", "CPMpy: size", "wall, CPU", "Hallset: size", "wall, CPU", "Whole command: wall, CPU")
    with tempfile.TemporaryDirectory() as folder:
        for name, files in instances(arguments.data, arguments.challenge, Path(folder)):
            if re.search(arguments.only, name):
                with tempfile.TemporaryDirectory() as scratch:
                    flattener = Flattener(Job(files[0], tuple(files[1:])), Limit(math.inf), Path(scratch))
                    guarded = flattener.flatten([], lambda _: None)
                peer = in_time(seconds, find_conflict, guarded, arguments.peer)
                ours, whole = in_time(seconds, hallset_conflict, guarded), whole_command(files, seconds)
                runs.append((peer, ours, whole))
                sizes = ["-" if result.size is None else result.size for result in runs[-1]]
                times = ["-" if run.size is None else f"{run.wall:.2f} s, {run.cpu:.2f} s" for run in runs[-1]]
                row(name, len(guarded.guards), sizes[0], times[0], sizes[1], times[1], times[2])
    finished = [sum(result.size is not None for result in column) for column in zip(*runs, strict=True)]
    print(f"Of {len(runs)}, CPMpy finishes {finished[0]}, Hallset {finished[1]} and its whole command {finished[2]}.")
    both = [run for run in runs if run[0].size is not None and run[1].size is not None]
    for label, chosen in (("all", runs), (f"the {len(both)} that both finish", both)):
        for side, place in (("Hallset", 1), ("the whole command", 2)) if chosen else ():
            wall, cpu = (geometric_mean(run[0][clock] / run[place][clock] for run in chosen) for clock in (1, 2))
            print(f"Over {label}, CPMpy takes {wall:.1f} times the wall time of {side}, and {cpu:.1f} times the CPU.")
    print(
        "Parts in all, where both finish: CPMpy {}, Hallset {}.".format(*(sum(r[k].size for r in both) for k in (0, 1)))
    )


if __name__ == "__main__":
    main()
