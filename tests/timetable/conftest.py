import csv
import itertools
from dataclasses import dataclass

import pytest

from hallset.cli import main
from hallset.resources import model_path
from hallset.timetable.instance import Enrolments, Instance


@dataclass
class Ran:
    status: int
    out: str
    err: str


@pytest.fixture
def timetable(capsys):
    """Runs `hallset timetable` in this process."""

    def run(*arguments):
        status = main(["timetable", *map(str, arguments)])
        return Ran(status, *capsys.readouterr())

    return run


@pytest.fixture
def write_csv(tmp_path):
    def write(name, rows):
        with (tmp_path / name).open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream).writerows(rows)
        return tmp_path / name

    return write


@pytest.fixture
def enrol(write_csv):
    """Writes enrolments from each student's exams."""

    def write(students):
        rows = [(student, exam) for student, exams in students.items() for exam in exams]
        return write_csv("enrolments.csv", [("student", "exam"), *rows])

    return write


@pytest.fixture
def school():
    """The arguments that read the example school."""
    folder = model_path("timetable_school")
    files = ["--availability", folder / "availability.csv", "--period-names", folder / "periods.csv"]
    return [folder / "enrolments.csv", *files, "--seats", "100"]


@pytest.fixture
def awkward_names():
    return [
        "007",
        "<b>",
        "=1+1",
        '"; solve',
        "@SUM(A1)",
        "-2",
        "+3",
        "a;=1+1",
        "\\(1 div 0)",
        "back\\",
        "</script><script>window.ran = 1</script>",
        "<img src=x onerror='window.ran = 1'>",
        "[bold]$rows{0} &amp; % /*",
        "Zoë 数学 🎓",
    ]


@pytest.fixture
def random_instance():
    """Small instances, about half of them impossible."""

    def make(rng):
        count, periods = rng.randint(3, 7), rng.randint(2, 4)
        groups = [rng.sample(range(count), rng.randint(2, min(3, periods))) for _ in range(rng.randint(2, 8))]
        groups += [[exam] for exam in range(count)]
        students = {f"s{index}": frozenset(group) for index, group in enumerate(groups)}
        enrolments = Enrolments(tuple(f"e{exam}" for exam in range(count)), students)
        windows = {
            exam: frozenset(rng.sample(range(1, periods + 1), rng.randint(1, periods - 1)))
            for exam in range(count)
            if rng.random() < 0.3
        }
        seats = rng.choice([None, None, max(enrolments.sizes()) + rng.randint(-1, 4)])
        return Instance(enrolments.exams, students, enrolments.sizes(), periods, windows, seats)

    return make


@pytest.fixture
def brute_force():
    """Yields every timetable of an instance, by the plain meaning of the rules."""

    def timetables(instance):
        everything = range(1, instance.periods + 1)
        for periods in itertools.product(*(instance.windows.get(e, everything) for e in range(len(instance.exams)))):
            if all(len({periods[exam] for exam in exams}) == len(exams) for exams in instance.students.values()):
                loads = (sum(s for s, p in zip(instance.sizes, periods, strict=True) if p == q) for q in everything)
                if instance.seats is None or max(loads) <= instance.seats:
                    yield list(periods)

    return timetables
