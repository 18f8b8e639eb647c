"""A timetabling problem in the user's terms. Exams are positions in `Instance.exams`; periods count from 1."""

import datetime
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum

MAX_PERIODS = 2_000

Timetable = list[int]  # the period of each exam


class Objective(StrEnum):
    NONE = "none"
    PERIODS = "periods"
    SPREAD = "spread"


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

    def period_label(self, period: int) -> str:
        """Its name, or else its date and time, or nothing."""
        return self.period_names.get(period) or (str(self.sessions[period - 1]) if self.sessions else "")

    def exam_label(self, exam: int) -> str:
        return _with_name(self.exams[exam], self.exam_names)

    def student_label(self, student: str) -> str:
        return _with_name(student, self.student_names)

    def available(self, exam: int) -> Collection[int]:
        return self.windows.get(exam, range(1, self.periods + 1))

    def with_exams(self, kept: Collection[int]) -> "Instance":
        """The part that concerns these exams, renumbered in order, without students who have no clash left to avoid."""
        place = {exam: index for index, exam in enumerate(sorted(kept))}
        keys = frozenset(place)
        students = {
            name: frozenset(place[exam] for exam in left)
            for name, exams in self.students.items()
            if len(left := exams & keys) > 1
        }
        return replace(
            self,
            exams=tuple(self.exams[exam] for exam in place),
            students=students,
            sizes=tuple(self.sizes[exam] for exam in place),
            windows={place[exam]: window for exam, window in self.windows.items() if exam in place},
        )

    def with_students(self, kept: Collection[str]) -> "Instance":
        names = set(kept)
        return replace(self, students={name: exams for name, exams in self.students.items() if name in names})

    def with_windows(self, kept: Collection[int]) -> "Instance":
        return replace(self, windows={exam: self.windows[exam] for exam in sorted(kept)})


def _with_name(key: str, names: Mapping[str, str]) -> str:
    return f"{key} ({names[key]})" if key in names else key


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
