"""The files that a run writes."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from pathlib import Path

from hallset.errors import HallsetError
from hallset.files import check_writable, write_atomically
from hallset.timetable.goals import Competition
from hallset.timetable.instance import Instance, Plan
from hallset.timetable.publishing.export import as_solution, exam_rows, workbook_sheets
from hallset.timetable.publishing.page import as_html
from hallset.timetable.publishing.revisions import Revisions
from hallset.timetable.publishing.spreadsheets import Rows, as_csv, as_xlsx
from hallset.timetable.reading.formats.sheets import file_and_sheet

# Rough seconds for each enrolment, which the search must leave for what follows it.
_TO_CHECK, _TO_WRITE_SHEET, _TO_WRITE_OTHER = 2e-5, 3e-5, 3e-5


@dataclass(frozen=True)
class Outputs:
    out: Path | None = None
    html: Path | None = None
    ics: Path | None = None
    data: Path | None = None  # written before the search
    with_students: bool = True
    zone: datetime.tzinfo | None = None
    changes: Path | None = None

    def results(self) -> list[Path]:
        return [path for path in (self.out, self.html, self.ics, self.changes) if path]

    def check_paths(self, inputs: Sequence[Path]) -> None:
        """Refuse now what would fail after a long search."""
        paths = [*self.results(), *filter(None, [self.data])]
        for path in paths:
            check_writable(path)
            if any(_same_file(path, file_and_sheet(other)[0]) for other in inputs):
                raise HallsetError(f"cannot write {path}: it is one of the input files")
        for one, other in combinations(paths, 2):
            if _same_file(one, other):
                raise HallsetError(f"cannot write {one}: it is named for two outputs")
        if _kind(self.out) not in ("", ".csv", ".txt", ".xlsx", ".sln"):
            raise HallsetError(f"cannot write {self.out}: --out takes a name that ends in .csv or .xlsx")
        if self.ics and _kind(self.ics) not in (".ics", ".zip"):
            raise HallsetError(f"cannot write {self.ics}: --ics takes a name that ends in .ics, or .zip for students")
        if _kind(self.ics) == ".zip" and not self.with_students:
            raise HallsetError(
                f"cannot write {self.ics}: it is a calendar for each student, and --no-students is given"
            )
        if self.changes and _kind(self.changes) not in (".csv", ".xlsx"):
            raise HallsetError(f"cannot write {self.changes}: --changes takes a name that ends in .csv or .xlsx")
        if self.data and self.data.suffix != ".dzn":
            raise HallsetError(f"cannot write {self.data}: MiniZinc needs the name of a data file to end in .dzn")

    def check_suits(self, instance: Instance) -> None:
        if _kind(self.out) == ".sln" and not isinstance(instance.weights, Competition):
            raise HallsetError(f"cannot write {self.out}: .sln is for an .exam file of ITC 2007. Give .csv or .xlsx")
        if self.ics and not instance.sessions:
            raise HallsetError(f"cannot write {self.ics}: a calendar needs dates. Give --sessions")

    def seconds_needed(self, instance: Instance) -> float:
        each = _TO_CHECK + _TO_WRITE_SHEET * (_kind(self.out) == ".xlsx" and self.with_students)
        return sum(instance.sizes) * (each + _TO_WRITE_OTHER * (bool(self.html) + (_kind(self.ics) == ".zip")))

    def shows_rota(self) -> bool:
        return self.with_students and bool(self.html or _kind(self.out) == ".xlsx")

    def private(self) -> list[Path]:
        """The files that someone might put up, though they hold every student's exams."""
        return [
            path
            for path in (self.html, self.out)
            if path and self.with_students and (path is self.html or _kind(path) == ".xlsx")
        ]

    def write(self, instance: Instance, plan: Plan, verdict: str, revisions: Revisions, changes: Rows) -> None:
        for path, content in list(self._contents(instance, plan, verdict, revisions, changes)):
            write_atomically(path, content)

    def _contents(
        self, instance: Instance, plan: Plan, verdict: str, revisions: Revisions, changes: Rows
    ) -> Iterator[tuple[Path, str | bytes]]:
        if self.ics:  # first, so that the workbook can record what it holds
            from hallset.timetable.publishing.calendars import Calendars  # slow to import

            calendars = Calendars(instance, plan, self.zone, revisions)
            yield self.ics, calendars.as_zip() if _kind(self.ics) == ".zip" else calendars.as_ics()
        if self.out and _kind(self.out) == ".xlsx":
            sheets = workbook_sheets(instance, plan, with_students=self.with_students)
            record = revisions.record(instance, with_students=self.with_students)
            yield self.out, as_xlsx(sheets | ({"calendar": record} if record else {}))
        elif self.out:
            yield self.out, as_solution(plan) if _kind(self.out) == ".sln" else as_csv(exam_rows(instance, plan))
        if self.html:
            yield self.html, as_html(instance, plan, verdict, with_students=self.with_students)
        if self.changes:
            yield self.changes, as_xlsx({"changes": changes}) if _kind(self.changes) == ".xlsx" else as_csv(changes)


def _kind(path: Path | None) -> str:
    return path.suffix.lower() if path else ""


def _same_file(one: Path, other: Path) -> bool:
    return one.samefile(other) if one.exists() and other.exists() else one.resolve() == other.resolve()
