"""Time and peak memory to read 500,000 made-up enrolments, in each shape.

    python benchmarks/large_enrolments.py [--keep FOLDER]

Each file is read in a process of its own, and must give back every enrolment.
"""

import argparse
import csv
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from openpyxl import Workbook
from racing import header, row

STUDENTS, EACH, EXAMS = 62_500, 8, 250
READ = """
import sys
from pathlib import Path
from hallset.timetable.reading.problem import read_instance
from hallset.timetable.reading.options import Reading
print(sum(read_instance(Path(sys.argv[1]), Reading(print)).sizes))
"""


def shapes():
    """Each is a file's name, and its sheets."""
    rng = random.Random(0)
    codes = [f"MOD{number:04}" for number in range(EXAMS)]
    sits = {f"S{number:07}": rng.sample(codes, EACH) for number in range(STUDENTS)}
    takers = {code: [] for code in codes}
    for student, exams in sits.items():
        for exam in exams:
            takers[exam].append(student)
    long = [["Student ID", "Name", "Course code"], *[[s, f"Name {s}", e] for s, exams in sits.items() for e in exams]]
    yield "a row for each enrolment.csv", {"": long}
    yield "a row for each enrolment.xlsx", {"Sheet": long}
    once = [[student * (place == 0), exam] for student, exams in sits.items() for place, exam in enumerate(exams)]
    yield "a student written once for a block.csv", {"": [["student", "exam"], *once]}
    wide = [["student", *[f"exam {place + 1}" for place in range(EACH)]], *[[s, *exams] for s, exams in sits.items()]]
    yield "exams across the columns.xlsx", {"Sheet": wide}
    yield "exams in one cell.csv", {"": [["student", "exams"], *[[s, "; ".join(exams)] for s, exams in sits.items()]]}
    blocks = [line for code in codes for line in ([f"Course: {code}"], ["Student ID"], *zip(takers[code]), [])]
    yield "a block for each exam.csv", {"": blocks}
    marks = [[student, *["x" * (code in exams) for code in codes]] for student, exams in sits.items()]
    yield "a matrix of marks.csv", {"": [["student", *codes], *marks]}
    yield "a sheet for each exam.xlsx", {code: [["Student ID"], *zip(takers[code])] for code in codes}


def write(path, sheets):
    if path.suffix == ".csv":
        with path.open("w", newline="") as file:
            csv.writer(file).writerows(sheets[""])
        return
    book = Workbook(write_only=True)
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        for line in lines:
            sheet.append(line)
    book.save(path)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--keep", type=Path, help="a folder in which to keep, and find again, the files")
    arguments = parser.parse_args()
    header("Shape", "Time", "Peak memory")
    with tempfile.TemporaryDirectory() as scratch:
        for name, sheets in shapes():
            path = (arguments.keep or Path(scratch)) / name
            if not path.exists():
                write(path, sheets)
            started = time.perf_counter()
            done = subprocess.run(
                ["time", "-f", "%M", sys.executable, "-c", READ, path], capture_output=True, text=True
            )
            if done.stdout.split()[-1:] != [str(STUDENTS * EACH)]:
                raise SystemExit(f"{name} was misread:\n{done.stdout}{done.stderr}")
            row(name, f"{time.perf_counter() - started:.1f} s", f"{int(done.stderr.split()[-1]) / 1024:.0f} MB")


if __name__ == "__main__":
    main()
