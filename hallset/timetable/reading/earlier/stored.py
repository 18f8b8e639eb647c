"""All that an earlier timetable's file says."""

import datetime
from dataclasses import dataclass, field

from hallset.timetable.instance import Plan


@dataclass
class Stored:
    plan: Plan  # period 0 is for an exam with no row; a period or room may be GONE
    doubts: list[str] = field(default_factory=list)  # what in it does not match the other files
    refusals: list[str] = field(default_factory=list)  # edits that cannot be kept
    reasons: dict[int, str] = field(default_factory=dict)  # for exams that take more rooms than they need
    edits: list[tuple[int, str]] = field(default_factory=list)  # exams, each with a student who was moved by hand
    # What its students were told, where today's files have no name for it.
    gone_times: dict[int, str] = field(default_factory=dict)
    gone_rooms: dict[int, str] = field(default_factory=dict)
    withdrawn: list[tuple[str, str, str]] = field(default_factory=list)  # student, exam, and when and where
    overtaken: dict[tuple[int, str], str] = field(default_factory=dict)  # by an edit on the sheet "timetable"
    newcomers: set[tuple[int, str]] = field(default_factory=set)
    has_seats: bool = False  # the seat numbers are the file's own
    first_day: datetime.date | None = None  # of its sessions
    calendar: list[dict[str, str]] = field(default_factory=list)  # the rows of that sheet
