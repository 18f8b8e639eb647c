"""What the user said about their files, and where word of the reading goes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from hallset.timetable.reading.formats.cells import Sheet


@dataclass(frozen=True)
class Request:
    """One cell that asks for an arrangement."""

    sheet: Sheet
    row: int
    student: str
    exam: str  # or "" for all of theirs
    field: str
    heading: str
    cell: str


@dataclass(frozen=True)
class Reading:
    warn: Callable[[str], None]
    code_page: str | None = None  # for text that is not Unicode
    tell: Callable[[str], None] = lambda _: None  # hears what was read, and what was left out
    date_order: str | None = None
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)  # headings by table and field; "" for none
    # These settle doubts about the enrolments.
    student_column: str | None = None
    exam_column: str | None = None
    sheets: tuple[str, ...] = ()
    header_row: int | None = None  # 0 for none
    separator: str | None = None
    marks: str | None = None
    delimiter: str | None = None
    # For each kind of table that was found beside the enrolments, the places of the sheets that may hold it.
    beside: dict[str, list[str]] = field(default_factory=dict, init=False, repr=False, compare=False)
    # Arrangements that were found among the enrolments, and rows that name unknown exams, wait for the other tables.
    requests: list[Request] = field(default_factory=list, init=False, repr=False, compare=False)
    unknown: list[tuple[str, str]] = field(default_factory=list, init=False, repr=False, compare=False)
    # One workbook may hold every table, and is opened once.
    opened: dict[Path, list[Sheet]] = field(default_factory=dict, init=False, repr=False, compare=False)
