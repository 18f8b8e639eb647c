"""What makes one timetable better than another."""

from dataclasses import dataclass
from enum import StrEnum


class Objective(StrEnum):
    NONE = "none"
    PERIODS = "periods"
    SPREAD = "spread"
    COMFORT = "comfort"


@dataclass(frozen=True)
class Weights:
    """The parts of the comfort cost. The first three count for each student and each pair of their exams."""

    back_to_back: int = 40
    same_day: int = 40
    close: int = 1  # times 8, 4, 2 or 1, where the two start less than 1, 2, 3 or 4 days apart
    large_late: int = 20  # for each of the largest tenth of the exams that is in the last third of the periods
    mixed_lengths: int = 10  # for each length after the first in one room and period
    needed_rooms: int = 10  # for each exam that puts other students in a room that some student needs


@dataclass(frozen=True)
class Competition:
    """The cost that an instance of ITC 2007 states for itself, in place of the comfort cost."""

    two_in_a_row: int
    two_in_a_day: int
    spread_periods: int
    mixed_lengths: int
    large_exams: int
    late_periods: int
    large_late: int
    period_penalties: tuple[int, ...]
    room_penalties: tuple[int, ...]
