"""Re-plan Toronto timetables after large changes, and count the exams that move.

    python benchmarks/timetable_replan.py TORONTO [NAME ...] [--seconds 30]

TORONTO is the folder of the .stu and .crs files, with a timetable for each in a .sol file.
Two changes are tried: the middle period closes, and one student in twenty takes one more exam.
With OR-Tools installed, CP-SAT gets as long on two cores to bound the fewest moves, from a model of its own.
"""

import argparse
import csv
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from racing import header, row


def closed_period(students, periods, rng):
    return students, {periods // 2}


def late_enrolments(students, periods, rng):
    """Each takes an exam of someone with whom they share one."""
    sitting = {}
    for exams in students:
        for exam in exams:
            sitting.setdefault(exam, []).append(exams)
    changed = []
    for exams in students:
        other = rng.choice(sitting[rng.choice(sorted(exams))])
        changed.append(exams | {rng.choice(sorted(other))} if rng.random() < 0.05 else exams)
    return changed, set()


def moves_by_hallset(students, earlier, periods, closed, seconds, folder):
    tables = {
        "enrolments": [
            "student,exam",
            *[f"S{s},E{exam}" for s, exams in enumerate(students) for exam in sorted(exams)],
        ],
        "availability": [
            "exam,period",
            *[f"E{e},{p}" for e in earlier for p in range(1, periods + 1) if p not in closed],
        ],
        "earlier": ["exam,period", *[f"E{exam},{period}" for exam, period in earlier.items()]],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    command = [sys.executable, "-P", "-m", "hallset", "timetable", "enrolments.csv", f"--periods={periods}"]
    command += ["--availability=availability.csv", "--replan=earlier.csv", "--out=new.csv", f"--seconds={seconds}"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if run.returncode:
        return f"exit status {run.returncode}"
    with (folder / "new.csv").open(encoding="utf-8-sig") as new:
        return sum(earlier[int(line["exam"][1:])] != int(line["period"]) for line in csv.DictReader(new))


def bounds_by_cpsat(students, earlier, periods, closed, seconds):
    try:
        from ortools.sat.python import cp_model
    except ImportError:
        return "-"
    model = cp_model.CpModel()
    usable = [period for period in range(1, periods + 1) if period not in closed]
    takes = {exam: {period: model.new_bool_var("") for period in usable} for exam in earlier}
    for choices in takes.values():
        model.add_exactly_one(choices.values())
    for exams in set(map(frozenset, students)):
        for period in usable:
            model.add_at_most_one(takes[exam][period] for exam in exams)
    model.minimize(sum(1 - takes[exam].get(period, 0) for exam, period in earlier.items()))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = 8  # with fewer it leaves out its neighbourhoods and cores
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return f"{solver.best_objective_bound:.0f} to {round(solver.objective_value) if found else '?'}"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", metavar="NAME", default=["ear-f-83", "tre-s-92", "kfu-s-93", "car-s-91"])
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--no-peer", action="store_true", help="leave CP-SAT out")
    arguments = parser.parse_args()
    header("Instance", "Exams", "Change", "Hallset moves", "CP-SAT: the fewest lies in")
    for name in arguments.names:
        lines = (arguments.folder / f"{name}.stu").read_text().splitlines()
        students = [set(map(int, line.split())) for line in lines if line.strip()]
        pairs = [map(int, line.split()) for line in (arguments.folder / f"{name}.sol").read_text().splitlines()]
        sat = set().union(*students)
        earlier = {exam: period + 1 for exam, period in pairs if exam in sat}
        periods = max(earlier.values())
        for change in (closed_period, late_enrolments):
            changed, closed = change(students, periods, random.Random(name))
            case = (changed, earlier, periods, closed, arguments.seconds)
            with tempfile.TemporaryDirectory() as folder:
                moves = moves_by_hallset(*case, Path(folder))
            peer = "-" if arguments.no_peer else bounds_by_cpsat(*case)
            row(name, len(earlier), change.__name__.replace("_", " "), moves, peer)


if __name__ == "__main__":
    main()
