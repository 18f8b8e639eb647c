"""Make up a school's enrolments. The defaults give models/timetable_school/enrolments.csv."""

import argparse
import csv
import random
import sys

COMPULSORY = ["English", "Maths"]
# A student takes one subject from each option block. A subject in two blocks still has one exam.
BLOCKS = [
    ["Biology", "Chemistry", "Physics"],
    ["Geography", "History"],
    ["French", "Spanish", "Computing"],
    ["Art", "Music", "Chemistry", "History"],
]


def enrolments(students_a_year: int, seed: int) -> list[tuple[str, str]]:
    rng = random.Random(seed)
    rows = []
    for number in range(2 * students_a_year):
        year = 10 + number // students_a_year
        exams = {f"{subject} {year}" for subject in [*COMPULSORY, *map(rng.choice, BLOCKS)]}
        if year == 11 and rng.random() < 0.1:  # a resit ties the two years together
            exams.add(f"{rng.choice(COMPULSORY)} 10")
        rows += [(f"{number + 1:03}", exam) for exam in sorted(exams)]
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students-a-year", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rows = enrolments(args.students_a_year, args.seed)
    csv.writer(sys.stdout, lineterminator="\n").writerows([("student", "exam"), *rows])


if __name__ == "__main__":
    main()
