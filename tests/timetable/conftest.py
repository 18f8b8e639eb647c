import csv
import datetime
import itertools
from collections import Counter
from dataclasses import dataclass, replace

import openpyxl
import pytest

from hallset.cli import main
from hallset.resources import model_path
from hallset.timetable.instance import Enrolments, ExtraTime, Instance, Plan, Relation, Room, Rule, Session
from hallset.timetable.solving.splitting import with_splits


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


@pytest.fixture
def random_office():
    """Tiny instances with days, lengths, rooms and rules, about half of them impossible."""

    def make(rng):
        count, periods = rng.randint(2, 4), rng.randint(2, 4)
        groups = [rng.sample(range(count), rng.randint(2, min(3, count, periods))) for _ in range(rng.randint(0, 2))]
        groups += [[exam] for exam in range(count) for _ in range(rng.randint(1, 2))]
        students = {f"s{index}": frozenset(group) for index, group in enumerate(groups)}
        enrolments = Enrolments(tuple(f"e{exam}" for exam in range(count)), students)
        moments = sorted(rng.sample(list(itertools.product((7, 8, 10), (9, 13, 17))), periods))
        sessions = tuple(Session(datetime.date(2027, 6, day), datetime.time(hour)) for day, hour in moments)

        def some_periods():
            return frozenset(rng.sample(range(1, periods + 1), rng.randint(1, periods - 1)))

        rules = []
        for relation in rng.choices(list(Relation), k=rng.randint(0, 2)):
            exam, other = rng.sample(range(count), 2)
            rules.append(Rule(exam, relation, exam if relation is Relation.ALONE else other))
        rooms = [
            Room(f"r{room}", rng.randint(2, 4), some_periods() if rng.random() < 0.3 else frozenset())
            for room in range(rng.choice([0, 1, 2, 2, 3]))
        ]
        instance = Instance(enrolments.exams, students, enrolments.sizes(), periods, sessions=sessions)
        instance = replace(
            instance,
            windows={exam: some_periods() for exam in range(count) if rng.random() < 0.2},
            seats=rng.choice([None, None, None, 5]),
            max_per_day=rng.choice([None, None, 1, 2]),
            minutes={exam: rng.choice([60, 90, 120]) for exam in range(count) if rng.random() < 0.7},
            period_minutes={period: rng.choice([90, 120, 120]) for period in range(1, periods + 1)},
            rooms=tuple(rooms),
            rules=tuple(dict.fromkeys(rules)),
        )
        extra_time, needed_rooms = {}, {}
        for student, exams in students.items():
            room = rng.randrange(len(rooms)) if rooms and rng.random() < 0.12 else None
            for exam in exams if room is not None else ():
                needed_rooms.setdefault(exam, {})[student] = room
            for exam in exams if rng.random() < 0.05 else ():
                extra_time.setdefault(exam, {})[student] = ExtraTime(minutes=30)
        exam_rooms = {
            exam: frozenset(rng.sample(range(len(rooms)), len(rooms) - 1))
            for exam in range(count)
            if len(rooms) > 1 and rng.random() < 0.15
        }
        return with_splits(replace(instance, extra_time=extra_time, needed_rooms=needed_rooms, exam_rooms=exam_rooms))

    return make


def seatings(instance, exam):
    """Every way to share among its number of rooms those of an exam's students who need no certain one."""
    needed = Counter(instance.needed_rooms.get(exam, {}).values())
    size = instance.sizes[exam] - needed.total()
    parts = instance.splits.get(exam, 1) if size else 0
    shares = [share for share in itertools.product(range(1, size + 1), repeat=parts) if sum(share) == size]
    choices = itertools.combinations(sorted(instance.exam_rooms.get(exam, range(len(instance.rooms)))), parts)
    return [dict(needed + Counter(dict(zip(rooms, share, strict=True)))) for rooms in choices for share in shares]


def periods_obey(instance, periods):
    date = [instance.sessions[period - 1].date for period in periods]
    for exams in instance.students.values():
        if max(Counter(date[exam] for exam in exams).values()) > (instance.max_per_day or 99):
            return False
    meanings = {
        "before": lambda a, b: periods[a] < periods[b],
        "with": lambda a, b: periods[a] == periods[b],
        "not with": lambda a, b: periods[a] != periods[b],
        "same day": lambda a, b: date[a] == date[b],
        "alone": lambda a, _: instance.rooms or periods.count(periods[a]) == 1,
    }
    extra = {exam: max(own.minutes for own in students.values()) for exam, students in instance.extra_time.items()}
    fit = all(n + extra.get(exam, 0) <= instance.period_minutes[periods[exam]] for exam, n in instance.minutes.items())
    return fit and all(meanings[rule.relation](rule.exam, rule.other) for rule in instance.rules)


def rooms_obey(instance, periods, seating):
    alone = {rule.exam for rule in instance.rules if rule.relation == "alone"}
    for period, (number, room) in itertools.product(set(periods), enumerate(instance.rooms)):
        inside = {exam for exam, rooms in enumerate(seating) if periods[exam] == period and number in rooms}
        if sum(seating[exam][number] for exam in inside) > room.seats * (period not in room.closed):
            return False
        if inside & alone and len(inside) > 1:
            return False
    return True


@pytest.fixture
def all_plans(brute_force):
    """Yields every timetable with its rooms, by the plain meaning of the rules."""

    def plans(instance):
        choices = [seatings(instance, exam) for exam in range(len(instance.exams)) if instance.rooms]
        for periods in brute_force(instance):
            if periods_obey(instance, periods):
                for seating in itertools.product(*choices):
                    if rooms_obey(instance, periods, seating):
                        yield Plan(periods, list(seating) or ())

    return plans


@pytest.fixture
def office(tmp_path, monkeypatch, enrol):
    """Writes tables, with " / " between their rows, and gives the arguments that read them."""
    monkeypatch.chdir(tmp_path)

    def write(students, /, **tables):
        arguments = [enrol(students).name]
        for name, text in tables.items():
            (tmp_path / f"{name}.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
            arguments += [f"--{name.replace('_', '-')}", f"{name}.csv"]
        return arguments

    return write


@pytest.fixture
def two_days():
    """Four sessions, on a Monday and a Tuesday. The mornings have 180 minutes, and the afternoons 120."""
    return "date,start,end / " + " / ".join(f"2027-06-0{d},{t}" for d in (7, 8) for t in ("9:00,12:00", "14:00,16:00"))


@pytest.fixture
def college(office, two_days):
    """Eight students. Law is too large for one room, and `sound` is a timetable for them."""

    def write(late=(), gone=(), **tables):
        students = {f"C{number}": ["Law", "Art" if number < 4 else "Geo"] for number in range(1, 7)}
        students |= {"C7": ["Art"], "C8": ["Mus"]} | dict(late)
        usual = {"sessions": two_days, "rooms": "room,seats / Hall,5 / Gym,4 / Den,1"}
        return office({name: exams for name, exams in students.items() if name not in gone}, **(usual | tables))

    write.sound = "exam,period,room,seats / Art,2,Hall,4 / Geo,2,Gym,3 / Law,1,Hall,3 / Law,1,Gym,3 / Mus,4,Hall,1"
    return write


@pytest.fixture
def sheet_rows():
    """Gives a sheet's rows, each by its headings."""

    def read(path, title):
        header, *rows = openpyxl.load_workbook(path)[title].values
        return [dict(zip(header, row, strict=True)) for row in rows]

    return read


@pytest.fixture
def places(sheet_rows):
    """Gives the period, room and seat of each student and exam in a workbook."""
    return lambda path: {
        (row["student"], row["exam"]): (row["period"], row["room"], row["seat"])
        for row in sheet_rows(path, "by student")
    }


@pytest.fixture
def published(timetable, college):
    """The college's timetable, as old.xlsx and sent.zip."""
    assert timetable(*college(check=college.sound), "--out", "old.xlsx", "--ics", "sent.zip").status == 0
