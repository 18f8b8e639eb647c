"""A timetabling problem in the user's terms. Exams and rooms are positions in their tuples; periods count from 1."""

import datetime
import math
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, groupby
from typing import NamedTuple, TypeVar

from hallset.timetable.goals import Competition, Weights

MAX_PERIODS = 2_000
MINUTES_A_DAY = 24 * 60
_DIGITS = re.compile("[0-9]+")

GONE = -1  # in an earlier timetable, a period or room that no longer exists

Timetable = list[int]  # the period of each exam
Seating = Sequence[Mapping[int, int]]  # for each exam, the seats that it takes in each of its rooms
Rota = Mapping[tuple[int, int], Sequence[str]]  # for each period and room in use, its invigilators
Value = TypeVar("Value")


class Place(NamedTuple):
    room: int
    seat: int  # from 1. In an earlier timetable, 0 is for none, and -n for a seat n that cannot be kept


Places = Sequence[Mapping[str, Place]]  # for each exam, where each of its students sits


@dataclass(frozen=True)
class Plan:
    periods: Timetable
    seating: Seating = ()  # empty where there are no rooms
    places: Places = ()  # empty until students are given seats
    rota: Rota = field(default_factory=dict)

    def with_exams(self, kept: Sequence[int]) -> "Plan":
        seating = [self.seating[exam] for exam in kept if self.seating]
        return Plan([self.periods[exam] for exam in kept], seating, [self.places[e] for e in kept if self.places])


@dataclass(frozen=True)
class Session:
    date: datetime.date
    start: datetime.time | None = None
    end: datetime.time | None = None
    name: str = ""  # such as "Morning", where there is no time

    def __str__(self) -> str:
        return f"{self.date:%a} {self.date} {self.when()}".rstrip()

    def when(self) -> str:
        return self.name if self.start is None else f"{self.start:%H:%M}"


@dataclass(frozen=True)
class Room:
    name: str
    seats: int
    closed: frozenset[int] = frozenset()
    invigilators: int = 1  # that it needs when in use


@dataclass(frozen=True)
class Invigilator:
    name: str
    periods: frozenset[int]  # in which they are available
    most: int | None = None  # duties


@dataclass(frozen=True)
class ExtraTime:
    percent: Fraction = Fraction(0)
    minutes: int = 0

    def __str__(self) -> str:
        return f"{float(self.percent):.4g}%" if self.percent else f"{self.minutes} min"

    def added_to(self, minutes: int) -> int:
        return minutes + self.minutes + math.ceil(minutes * self.percent.numerator / (100 * self.percent.denominator))


class Relation(StrEnum):
    BEFORE = "before"
    WITH = "with"
    NOT_WITH = "not with"
    SAME_DAY = "same day"
    ALONE = "alone"  # in its room, or in its period where there are no rooms


@dataclass(frozen=True)
class Rule:
    exam: int
    relation: Relation
    other: int  # for ALONE, the exam itself
    row: int = field(default=0, compare=False)  # in the user's file


@dataclass(frozen=True)
class Enrolments:
    exams: tuple[str, ...]
    students: Mapping[str, frozenset[int]]
    student_names: Mapping[str, str] = field(default_factory=dict)  # by id, for display only
    exam_names: Mapping[str, str] = field(default_factory=dict)

    def sizes(self) -> tuple[int, ...]:
        counts = Counter(exam for exams in self.students.values() for exam in exams)
        return tuple(counts[exam] for exam in range(len(self.exams)))


@dataclass(frozen=True)
class Instance:
    exams: tuple[str, ...]
    students: Mapping[str, frozenset[int]]
    sizes: tuple[int, ...]  # kept apart from `students`: a part of an instance has fewer students, and the same sizes
    periods: int
    windows: Mapping[int, frozenset[int]] = field(default_factory=dict)  # only for exams barred from some period
    seats: int | None = None
    period_names: Mapping[int, str] = field(default_factory=dict)
    sessions: tuple[Session, ...] = ()  # none, or that of each period in turn
    student_names: Mapping[str, str] = field(default_factory=dict)  # by id, for display only
    exam_names: Mapping[str, str] = field(default_factory=dict)
    day_names: tuple[str, ...] = ()  # with no sessions, each period's day, if the periods' names tell it
    max_per_day: int | None = None
    minutes: Mapping[int, int] = field(default_factory=dict)  # of the exams whose length is known
    period_minutes: Mapping[int, int] = field(default_factory=dict)  # likewise
    rooms: tuple[Room, ...] = ()
    splits: Mapping[int, int] = field(default_factory=dict)  # how many rooms, for each exam that takes more than one
    rules: tuple[Rule, ...] = ()
    open_ended: bool = False  # the user gave no number of periods, and `periods` is merely enough
    weights: Weights | Competition = Weights()
    # Arrangements are by exam and student. Like sizes, they stay when a part of an instance drops students.
    extra_time: Mapping[int, Mapping[str, ExtraTime]] = field(default_factory=dict)
    needed_rooms: Mapping[int, Mapping[str, int]] = field(default_factory=dict)
    exam_rooms: Mapping[int, frozenset[int]] = field(default_factory=dict)  # for exams that may take only some
    settled: Mapping[int, Mapping[int, int]] = field(default_factory=dict)  # the seating of exams that must keep theirs
    split_reasons: Mapping[int, str] = field(default_factory=dict)  # these exams may have more rooms than they need
    invigilators: tuple[Invigilator, ...] = ()
    staffed: bool = False  # the rooms in use may need no more invigilators than there are

    def period_label(self, period: int) -> str:
        """Its name, or else its date and time, or nothing."""
        return self.period_names.get(period) or (str(self.sessions[period - 1]) if self.sessions else "")

    def day_label(self, period: int) -> str:
        return f"{self.sessions[period - 1].date:%a %Y-%m-%d}" if self.sessions else self.day_names[period - 1]

    def exam_label(self, exam: int) -> str:
        return _with_name(self.exams[exam], self.exam_names)

    def student_label(self, student: str) -> str:
        return _with_name(student, self.student_names)

    @cached_property
    def days(self) -> Mapping[int, int]:
        """Each period's day, in days from the first; or nothing. Named days are taken to follow one another."""
        if self.sessions:
            first = min(session.date for session in self.sessions)
            numbers = [(session.date - first).days for session in self.sessions]
        else:
            numbers = [day for day, (_, periods) in enumerate(groupby(self.day_names)) for _ in periods]
        return dict(enumerate(numbers[: self.periods], 1))

    @cached_property
    def starts(self) -> Mapping[int, int]:
        """In minutes from the first midnight. A day's periods with no time count as 9:00, 13:00, 17:00 and 21:00."""
        starts = {}
        for day, periods in groupby(self.days, self.days.__getitem__):
            for place, period in enumerate(periods):
                time = self.sessions[period - 1].start if self.sessions else None
                minute = 60 * time.hour + time.minute if time else 60 * (9 + 4 * min(place, 3))
                starts[period] = day * MINUTES_A_DAY + minute
        return starts

    @cached_property
    def alone(self) -> frozenset[int]:
        return frozenset(rule.exam for rule in self.rules if rule.relation is Relation.ALONE)

    @cached_property
    def capacity(self) -> int | None:
        """No period seats more."""
        limits = [sum(room.seats for room in self.rooms)] if self.rooms else []
        return min(limits if self.seats is None else [*limits, self.seats], default=None)

    @cached_property
    def reserved(self) -> Mapping[int, Mapping[int, int]]:
        """For some exams, the seats in each room that are not the solver's to choose."""
        return {exam: Counter(rooms.values()) for exam, rooms in self.needed_rooms.items()} | dict(self.settled)

    def unreserved(self, exam: int) -> int:
        return self.sizes[exam] - sum(self.reserved.get(exam, {}).values())

    def rooms_needed(self, exam: int) -> int:
        """For its unreserved seats."""
        return 0 if exam in self.reserved and not self.unreserved(exam) else self.splits.get(exam, 1)

    def room_choice(self, exam: int) -> Collection[int]:
        return self.exam_rooms.get(exam, range(len(self.rooms)))

    def longest_sitting(self, exam: int) -> tuple[int, str]:
        """Its minutes with the most extra time, and who has that. Where its length is not known, 0."""
        minutes = self.minutes.get(exam, 0)
        lengths = [(extra.added_to(minutes), student) for student, extra in self.extra_time.get(exam, {}).items()]
        return max(lengths, key=lambda pair: pair[0]) if minutes and lengths else (minutes, "")

    @cached_property
    def closures(self) -> Mapping[int, frozenset[int]]:
        """For each period, the rooms that are closed."""
        shut = [(number, room.closed) for number, room in enumerate(self.rooms) if room.closed]
        return {p: frozenset(number for number, closed in shut if p in closed) for p in range(1, self.periods + 1)}

    @cached_property
    def largest_rooms(self) -> Mapping[int, list[int]]:
        """For each period, the seats in its largest 0, 1, 2 ... open rooms."""
        return self._largest(range(len(self.rooms)), {})

    def space_for(self, exam: int) -> Mapping[int, list[int]]:
        """Likewise for its unreserved students. There is no entry for a period that lacks its reserved seats."""
        if exam not in self.reserved and exam not in self.exam_rooms:
            return self.largest_rooms
        return self._largest(self.room_choice(exam), self.reserved.get(exam, {}))

    def _largest(self, choice: Collection[int], taken: Mapping[int, int]) -> dict[int, list[int]]:
        free = {room: self.rooms[room].seats - taken.get(room, 0) for room in {*choice, *taken}}
        totals = {
            closed: [0, *accumulate(sorted((free[r] for r in choice if r not in closed and free[r]), reverse=True))]
            for closed in set(self.closures.values())
            if all(free[room] >= 0 and room not in closed for room in taken)
        }
        return {period: totals[closed] for period, closed in self.closures.items() if closed in totals}

    @cached_property
    def confined(self) -> Mapping[int, frozenset[int]]:
        """The periods left to each exam that its window, its length or the rooms keep out of some."""
        if not (self.minutes or self.rooms):
            return self.windows
        confined = {}
        for exam in range(len(self.exams)):
            minutes, _ = self.longest_sitting(exam)
            left = [period for period in self.window(exam) if minutes <= self.period_minutes.get(period, minutes)]
            if self.rooms:
                space, rooms, students = self.space_for(exam), self.rooms_needed(exam), self.unreserved(exam)
                left = [p for p in left if rooms < len(space.get(p, ())) and space[p][rooms] >= students]
            if len(left) < self.periods:
                confined[exam] = frozenset(left)
        return confined

    @cached_property
    def staff(self) -> Mapping[int, int]:
        """How many invigilators each period has."""
        return Counter(period for person in self.invigilators for period in person.periods)

    @cached_property
    def most_duties(self) -> int:
        return sum(min(len(person.periods), person.most or MAX_PERIODS) for person in self.invigilators)

    def window(self, exam: int) -> Collection[int]:
        return self.windows.get(exam, range(1, self.periods + 1))

    def available(self, exam: int) -> Collection[int]:
        return self.confined.get(exam, range(1, self.periods + 1))

    def with_exams(self, kept: Collection[int]) -> "Instance":
        """The part that concerns these exams, renumbered in order, without students who have no clash left to avoid."""
        place = {exam: index for index, exam in enumerate(sorted(kept))}
        keys = frozenset(place)
        students = {
            name: frozenset(place[exam] for exam in left)
            for name, exams in self.students.items()
            if len(left := exams & keys) > 1
        }

        def renumbered(values: Mapping[int, Value]) -> dict[int, Value]:
            return {place[exam]: value for exam, value in values.items() if exam in place}

        return replace(
            self,
            exams=tuple(self.exams[exam] for exam in place),
            students=students,
            sizes=tuple(self.sizes[exam] for exam in place),
            windows=renumbered(self.windows),
            minutes=renumbered(self.minutes),
            splits=renumbered(self.splits),
            extra_time=renumbered(self.extra_time),
            needed_rooms=renumbered(self.needed_rooms),
            exam_rooms=renumbered(self.exam_rooms),
            settled=renumbered(self.settled),
            split_reasons=renumbered(self.split_reasons),
            rules=tuple(
                replace(rule, exam=place[rule.exam], other=place[rule.other])
                for rule in self.rules
                if rule.exam in place and rule.other in place
            ),
        )

    def with_students(self, kept: Collection[str]) -> "Instance":
        names = set(kept)
        return replace(self, students={name: exams for name, exams in self.students.items() if name in names})

    def with_windows(self, kept: Collection[int]) -> "Instance":
        return replace(self, windows={exam: self.windows[exam] for exam in sorted(kept)})

    def with_minutes(self, kept: Collection[int]) -> "Instance":
        return replace(self, minutes={exam: self.minutes[exam] for exam in sorted(kept)})

    def with_exam_rooms(self, kept: Collection[int]) -> "Instance":
        return replace(self, exam_rooms={exam: self.exam_rooms[exam] for exam in sorted(kept)})

    def with_rules(self, kept: Collection[Rule]) -> "Instance":
        return replace(self, rules=tuple(kept))

    def with_closures(self, kept: Collection[int]) -> "Instance":
        """All other rooms are always open."""
        rooms = (room if index in kept else replace(room, closed=frozenset()) for index, room in enumerate(self.rooms))
        return replace(self, rooms=tuple(rooms))

    def without_rooms(self) -> "Instance":
        """Being alone in a room goes too: with no rooms it would mean more."""
        rules = tuple(rule for rule in self.rules if not self.rooms or rule.relation is not Relation.ALONE)
        return replace(self, rooms=(), splits={}, rules=rules, needed_rooms={}, exam_rooms={}, settled={})


def _with_name(key: str, names: Mapping[str, str]) -> str:
    return f"{key} ({names[key]})" if key in names else key


def natural_order(name: str) -> tuple[str, str]:
    """Puts "Maths 2" before "Maths 10"."""
    if name.isascii() and name.isdigit():
        return name.zfill(20), name
    return _DIGITS.sub(lambda digits: digits[0].zfill(20), name.casefold()), name


def runs(periods: Collection[int]) -> list[tuple[int, int]]:
    """The first and last of each stretch of consecutive periods."""
    found: list[tuple[int, int]] = []
    for period in sorted(periods):
        if found and found[-1][1] == period - 1:
            found[-1] = (found[-1][0], period)
        else:
            found.append((period, period))
    return found


def exams_by_period(instance: Instance, timetable: Timetable) -> dict[int, list[int]]:
    """Every period in order, also the empty ones, with its exams."""
    grid: dict[int, list[int]] = {period: [] for period in range(1, instance.periods + 1)}
    for exam, period in enumerate(timetable):
        grid[period].append(exam)
    return grid


def exams_by_room(plan: Plan) -> dict[tuple[int, int], list[int]]:
    """Each period and room that is in use, in order, with its exams."""
    slots: dict[tuple[int, int], list[int]] = {}
    for exam, rooms in enumerate(plan.seating):
        for room in rooms:
            slots.setdefault((plan.periods[exam], room), []).append(exam)
    return dict(sorted(slots.items()))
