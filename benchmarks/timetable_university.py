"""Solve, re-plan and publish a made-up university: 20,000 students, 800 exams, and 5% of students with arrangements.

    python benchmarks/timetable_university.py [--seconds 60] [--keep FOLDER]

Each run writes the workbook, the page and a calendar for each student. Before the re-plan a hall closes for a day, a
session goes, and a hundred students enrol late. The time beyond the search is all that is not spent in finding the
timetable: reading, seats, invigilators and writing. Memory is the peak of the command and its solver together (Linux).
"""

import argparse
import csv
import datetime
import random
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from racing import header, row

STUDENTS, EXAMS, DEPARTMENTS, EACH = 20_000, 800, 40, 5
DAYS = [datetime.date(2027, 5, 10) + datetime.timedelta(7 * week + day) for week in range(3) for day in range(5)]
TIMES = [("09:00", "13:00"), ("13:30", "16:30"), ("17:00", "19:30")]
HALLS = [500, 400, 300, 250, 200, 200, *[150] * 4, *[100] * 6, *[60] * 10, *[40] * 6]
QUIET_ROOMS = 6
# The command, with a note of how long it searched.
TIMED = """
import sys, time
from hallset import cli
from hallset.commands import timetable
find = timetable.find_timetable
def timed(*arguments):
    started = time.monotonic()
    answer = find(*arguments)
    print("searched", time.monotonic() - started)
    return answer
timetable.find_timetable = timed
sys.exit(cli.main())
"""


def university(rng):
    """A student takes most exams in their own department, where some are far more popular than others."""
    own = EXAMS // DEPARTMENTS
    enrolments = []
    for student in range(STUDENTS):
        home, exams = student % DEPARTMENTS, set()
        while len(exams) < EACH:
            department = home if rng.random() < 0.93 else (home + rng.choice([-1, 1])) % DEPARTMENTS
            exams.add(own * department + rng.choices(range(own), [1 / (rank + 2) for rank in range(own)])[0])
        enrolments += [[f"U{student:05}", f"EX{exam:03}"] for exam in sorted(exams)]
    rooms = [[f"Hall {number}", seats, "", 1 + seats // 100] for number, seats in enumerate(HALLS, 1)]
    rooms += [[f"Quiet {number}", 20, "", 1] for number in range(QUIET_ROOMS)]
    arranged = [
        [f"U{student:05}", rng.choice(["25%", "25%", "15", ""]), f"Quiet {student % QUIET_ROOMS}"]
        for student in rng.sample(range(STUDENTS), STUDENTS // 20)
    ]
    staff = [
        [f"Staff {number}", "; ".join(map(str, rng.sample(DAYS, 3))), rng.choice(["", "", 8])] for number in range(200)
    ]
    return {
        "enrolments": [["student", "exam"], *enrolments],
        "sessions": [["date", "start", "end"], *[[day, *times] for day in DAYS for times in TIMES]],
        "exams": [["exam", "minutes"], *[[f"EX{exam:03}", rng.choice([90, 120, 120, 180])] for exam in range(EXAMS)]],
        "rooms": [["room", "seats", "closed", "invigilators"], *rooms],
        "students": [
            ["student", "extra time", "room"],
            *[[s, e, r * (not e or rng.random() < 0.5)] for s, e, r in arranged],
        ],
        "invigilators": [["invigilator", "unavailable", "duties"], *staff],
    }


def change(tables, rng):
    tables["rooms"][3][2] = DAYS[4]
    del tables["sessions"][24]
    for student in range(STUDENTS, STUDENTS + 100):
        tables["enrolments"] += [[f"U{student}", f"EX{exam:03}"] for exam in rng.sample(range(EXAMS), 2)]


def resident_megabytes(pid):
    """Of a process and all below it."""
    try:
        children = [
            child for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()
        ]
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    except OSError:
        return 0
    return pages * resource.getpagesize() / 1e6 + sum(map(resident_megabytes, children))


def measure(name, tables, folder, *arguments):
    for table, lines in tables.items():
        with (folder / f"{table}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(lines)
    options = [f"--{table}={table}.csv" for table in tables if table != "enrolments"]
    command = [sys.executable, "-P", "-c", TIMED, "timetable", "enrolments.csv", *options, *arguments]
    started, before, peak = time.monotonic(), resource.getrusage(resource.RUSAGE_CHILDREN), 0
    with (folder / f"{name}.log").open("w") as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        while process.poll() is None:
            peak = max(peak, resident_megabytes(process.pid))
            time.sleep(0.1)
    wall, after = time.monotonic() - started, resource.getrusage(resource.RUSAGE_CHILDREN)
    lines = (folder / f"{name}.log").read_text().splitlines()
    if process.returncode:
        sys.exit("\n".join([f"{name}: exit status {process.returncode}", *lines[-20:]]))
    searched = sum(float(line.split()[1]) for line in lines if line.startswith("searched"))
    cpu = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    results = [
        line.partition(", of which")[0]
        for line in lines
        if line.startswith(("Comfort", "Exams moved", "Students to", "Invigilators"))
    ]
    row(name, f"{searched:.0f} s", f"{wall - searched:.0f} s", f"{cpu:.0f} s", f"{peak:.0f} MB", " ".join(results))


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the files")
    arguments = parser.parse_args()
    rng = random.Random(1)
    tables = university(rng)
    header("Run", "Search", "Beyond the search", "CPU in all", "Peak memory", "Result")
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(exist_ok=True)
        publish = [f"--seconds={arguments.seconds}", "--html=page.html", "--ics=calendars.zip"]
        measure("solve", tables, folder, *publish, "--out=first.xlsx")
        change(tables, rng)
        measure(
            "re-plan", tables, folder, *publish, "--replan=first.xlsx", "--out=second.xlsx", "--changes=changes.csv"
        )


if __name__ == "__main__":
    main()
