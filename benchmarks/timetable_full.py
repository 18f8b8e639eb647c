"""Run `hallset timetable` on offices whose rooms or seats are 99% full, each built round a timetable that is known.

    python benchmarks/timetable_full.py [NAME ...] [--seeds 1 2 3] [--seconds 60]

The time is that of the whole command, which asks for any timetable and checks it. A dash means none in time.
"""

import argparse
import datetime
import random
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from racing import header, row

from hallset.commands.timetable import NONE_IN_TIME

FULLNESS = 0.99
TIMES = ["09:00,11:00", "12:00,14:00", "15:00,17:00"]


@dataclass
class Office:
    days: int
    rooms: list[int]  # with only one, it is given as --seats
    sizes: tuple[int, int]  # of exams
    exams_each: int  # that a student sits
    one_a_day: bool = False
    reach: int = 12  # how far a student's exams lie from the first, by number


OFFICES = {
    "seats": Office(6, [600], (10, 150), 4),
    "few seats": Office(7, [200], (30, 110), 3),
    "halls": Office(6, [300, 200, 120], (10, 120), 4),
    "classrooms": Office(6, [60, 50, 40, 30], (10, 35), 3),
    "many rooms": Office(5, [150, 100, 80, 60, 60, 40, 40, 30, 30, 25], (8, 60), 3),
    "free choice": Office(8, [200, 120, 80], (10, 80), 3, reach=1000),
    "one a day": Office(12, [150, 80, 50], (10, 70), 3, one_a_day=True, reach=5),
    "one a day, free choice": Office(8, [200, 120, 80], (10, 80), 3, one_a_day=True, reach=1000),
    "one a day, no day spare": Office(8, [200, 120, 80], (10, 80), 3, one_a_day=True),
}


def planted_exams(office, rng):
    """Each exam's period and size."""
    places = [(period, seats) for period in range(office.days * len(TIMES)) for seats in office.rooms]
    loads = [seats for _, seats in places]
    for place in rng.choices(range(len(places)), loads, k=int((1 - FULLNESS) * sum(loads))):
        loads[place] -= 1
    exams = []
    for (period, _), left in zip(places, loads, strict=True):
        while left:
            size = rng.randint(*office.sizes)
            size = left if left - size < office.sizes[0] else size
            exams.append((period, size))
            left -= size
    rng.shuffle(exams)
    return exams


def enrolments(office, exams, rng):
    """Students choose among exams with nearby numbers, as within a department, until every seat is taken."""
    left = {exam: size for exam, (_, size) in enumerate(exams)}
    step = len(TIMES) if office.one_a_day else 1
    student = 0
    while left:
        student += 1
        home = rng.choice(list(left))
        nearby = [exam for exam in left if abs(exam - home) <= office.reach]
        by_time = defaultdict(list)
        for exam in nearby:
            by_time[exams[exam][0] // step].append(exam)
        for when in rng.sample(list(by_time), min(office.exams_each, len(by_time))):
            exam = rng.choice(by_time[when])
            yield f"S{student},E{exam}"
            left[exam] -= 1
            if not left[exam]:
                del left[exam]


def write_office(office, exams, rng, folder):
    """Gives the command's arguments."""
    dates = [datetime.date(2027, 5, 13) + datetime.timedelta(day) for day in range(office.days)]
    tables = {
        "enrolments": ["student,exam", *enrolments(office, exams, rng)],
        "sessions": ["date,start,end", *[f"{date},{times}" for date in dates for times in TIMES]],
        "rooms": ["room,seats", *[f"R{room},{seats}" for room, seats in enumerate(office.rooms)]],
    }
    for name, lines in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")
    space = f"--rooms={folder / 'rooms.csv'}" if len(office.rooms) > 1 else f"--seats={office.rooms[0]}"
    limit = ["--max-per-day=1"] * office.one_a_day
    return [folder / "enrolments.csv", f"--sessions={folder / 'sessions.csv'}", space, *limit]


def seconds_taken(arguments, seconds):
    command = [sys.executable, "-P", "-m", "hallset", "timetable", "--objective=none", f"--seconds={seconds}"]
    started = time.monotonic()
    run = subprocess.run([*command, *arguments], capture_output=True, text=True)
    if run.returncode not in (0, NONE_IN_TIME):
        sys.exit(f"exit status {run.returncode}, though a timetable exists\n{run.stdout}{run.stderr}")
    return "-" if run.returncode else f"{time.monotonic() - started:.1f} s"


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", default=list(OFFICES), help=", ".join(OFFICES))
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--seconds", type=float, default=60)
    arguments = parser.parse_args()
    header("Office", "Periods", "Rooms", "Exams", *[f"Seed {seed}" for seed in arguments.seeds])
    for name in arguments.names:
        office, cells = OFFICES[name], []
        for seed in arguments.seeds:
            rng = random.Random(f"{name} {seed}")
            exams = planted_exams(office, rng)
            with tempfile.TemporaryDirectory() as folder:
                cells.append(seconds_taken(write_office(office, exams, rng, Path(folder)), arguments.seconds))
        row(name, office.days * len(TIMES), len(office.rooms), f"about {round(len(exams), -1)}", *cells)


if __name__ == "__main__":
    main()
